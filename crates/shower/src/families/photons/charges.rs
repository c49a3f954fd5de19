//! The electric charges of a system, and the antennae between opposite ones.

use antenna::photon::Pair;
use itertools::Itertools;
use kinematics::{Flavour, FourMomentum};
use phasespace::{DecayMap, Invariants, Map, Recoil};

use crate::event::configuration::Member;
use crate::{Configuration, PhotonSources};

/// Two charges whose masses enlarge their phase space by more than this are at rest with each other
/// to a thousandth of the speed of light, and do not radiate.
const MAX_MEASURE: f64 = 1e3;

/// A charged particle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Charged {
    /// `None` for the mother, which has the system's momentum and the charge that makes it neutral.
    pub(super) member: Option<Member>,
    pub(super) momentum: FourMomentum,
    pub(super) mass: f64,
    pub(super) charge: f64,
    pub(super) is_lepton: bool,
}

/// The antenna between two opposite charges. If one is the mother, it is A.
#[derive(Clone, Copy, Debug)]
pub(super) struct Antenna {
    /// The places of A and B among the charges.
    pub(super) ends: [usize; 2],
    pub(super) s: f64,
    /// C = −2 Q_A Q_B.
    pub(super) charge_factor: f64,
    /// The factor s/√λ by which masses enlarge its phase space.
    pub(super) measure: f64,
    /// The largest invariant that the photon can have with B.
    pub(super) reach: f64,
}

/// Charges that radiate together.
#[derive(Clone, Debug, Default)]
pub(super) struct Multipole {
    pub(super) charges: Vec<Charged>,
    pub(super) antennae: Vec<Antenna>,
}

impl Multipole {
    /// Becomes the multipole of the outgoing `sources` of a configuration.
    pub(super) fn gather(&mut self, configuration: &Configuration, sources: PhotonSources) {
        self.charges.clear();
        let charged = configuration.outgoing().filter(|(_, it)| sources.contains(it.flavour));
        self.charges.extend(charged.map(|(member, it)| Charged {
            member: Some(member),
            momentum: it.momentum,
            mass: it.mass,
            charge: it.flavour.charge(),
            is_lepton: it.flavour.is_lepton(),
        }));
        let charge = -self.charges.iter().map(|it| it.charge).sum::<f64>();
        if charge.abs() > 0.1 {
            let momentum: FourMomentum = configuration.outgoing().map(|(_, it)| it.momentum).sum();
            let mass = momentum.mass();
            self.charges
                .insert(0, Charged { member: None, momentum, mass, charge, is_lepton: false });
        }

        self.antennae.clear();
        let pairs = (0..self.charges.len()).tuple_combinations();
        self.antennae.extend(pairs.filter_map(|(a, b)| Antenna::between([a, b], &self.charges)));
    }

    /// The share of the antennae's radiation that is left once like charges interfere with it, for a
    /// `photon` after which the charges have these momenta.
    pub(super) fn coherence(
        &self,
        photon: FourMomentum,
        momentum: impl Fn(usize) -> FourMomentum,
    ) -> f64 {
        let (mut all, mut opposite) = (0.0, 0.0);
        for ((i, a), (j, b)) in self.charges.iter().enumerate().tuple_combinations() {
            let ends = [(momentum(i), a.mass), (momentum(j), b.mass)];
            let pair = Pair {
                with_photon: ends.map(|end| invariant(end, (photon, 0.0))),
                across: invariant(ends[0], ends[1]),
                masses: [a.mass, b.mass],
                has_mother: a.member.is_none(),
            };
            let term = -a.charge * b.charge * pair.function();
            all += term;
            opposite += if a.charge * b.charge < 0.0 { term } else { 0.0 };
        }
        all / opposite
    }
}

impl Antenna {
    fn between(ends: [usize; 2], charges: &[Charged]) -> Option<Self> {
        let [a, b] = ends.map(|end| &charges[end]);
        let charge_factor = Some(-2.0 * a.charge * b.charge).filter(|it| *it > 0.0)?;
        let s = 2.0 * a.momentum.dot(b.momentum);
        let measure = Map::emission(Recoil::Ariadne, a.mass, b.mass).measure(s);
        let reach = match a.member {
            Some(_) => s,
            None => DecayMap::emission(a.mass, b.mass).largest_s(s) - s,
        };
        (measure < MAX_MEASURE && reach > 0.0).then_some(Self {
            ends,
            s,
            charge_factor,
            measure,
            reach,
        })
    }

    /// The point at which the photon has this u and this p⊥², and its C f there, times the Jacobian
    /// to ln u and ln p⊥². `None` outside phase space.
    pub(super) fn density(
        &self,
        charges: &[Charged],
        u: f64,
        pt2: f64,
    ) -> Option<(Invariants, f64)> {
        let [a, b] = self.ends.map(|end| &charges[end]);
        let (s, masses, s_rb) = (self.s, [a.mass, b.mass], pt2 / u);
        let has_mother = a.member.is_none();
        let large_s = if has_mother { s + s_rb } else { s };
        let point @ Invariants { v, .. } = Invariants::new(u, s_rb / large_s);
        let (is_inside, across, jacobian) = if has_mother {
            let map = DecayMap::emission(a.mass, b.mass);
            (map.contains(s, point), 1.0 - u, map.measure(s, point) * (1.0 - v))
        } else {
            let map = Map::emission(Recoil::Ariadne, a.mass, b.mass);
            (map.contains(s, point), point.w(), self.measure)
        };
        let pair =
            Pair { with_photon: [u * large_s, s_rb], across: across * large_s, masses, has_mother };
        is_inside
            .then(|| (point, self.charge_factor * s * pair.function().max(0.0) * u * v * jacobian))
    }

    /// A bound on that density.
    pub(super) fn bound(&self) -> f64 {
        2.0 * self.charge_factor * self.measure
    }
}

/// 2 p·q of two particles with their masses, without the cancellation that would blur a dead cone.
fn invariant((p, m_p): (FourMomentum, f64), (q, m_q): (FourMomentum, f64)) -> f64 {
    let (norm_p, norm_q) = (p.spatial_norm(), q.spatial_norm());
    if norm_p * norm_q == 0.0 {
        return 2.0 * p.e * q.e;
    }
    let chord = p * norm_q - q * norm_p;
    chord.spatial_dot(chord) / (norm_p * norm_q)
        + 2.0 * ((m_p * q.e).powi(2) + (m_q * norm_p).powi(2)) / (p.e * q.e + norm_p * norm_q)
}

/// The outgoing charge that is nearest to a photon, with the s of the two.
pub(super) fn nearest(
    configuration: &Configuration,
    photon: FourMomentum,
    sources: PhotonSources,
) -> Option<(Member, f64)> {
    let charged = configuration.outgoing().filter(|(_, it)| sources.contains(it.flavour));
    let distances = charged.map(|(member, it)| (member, 2.0 * it.momentum.dot(photon)));
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|(_, s)| *s > 0.0)
}

/// Nc Q² of a fermion.
pub(super) fn squared_charges(fermion: Flavour) -> f64 {
    fermion.charge().powi(2) * if fermion.is_parton() { 3.0 } else { 1.0 }
}

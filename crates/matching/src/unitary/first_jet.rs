//! The correction of a collision's first branching to the matrix element of the boson with a jet.
//!
//! The branching gets the exact C f, which is s |M|²/(g_s² |M_Born|²), in place of the shower's.

use amplitudes::Electroweak;
use antenna::{Charge, crossed};
use itertools::Itertools;
use kinematics::{Event, FourMomentum, Particle, Parton, Status};
use phasespace::Invariants;
use shower::{
    Channel, Configuration, Correction, End, Hook, Reach, System, TrialBranching, Verdict,
};

use crate::{Boson, Collision};

const TRIPLET: f64 = Charge::Triplet.colour_factor();
const OCTET: f64 = Charge::Octet.colour_factor();
/// A Born event whose leptons' angle is so unlikely that it needs more trials than this takes the
/// average over that angle. Among W bosons that is one in 30,000.
const MAX_WIDENING: f64 = 1e3;

/// The [`Hook`] for one Born event in which two partons make a vector boson or a Higgs boson. Its
/// shower must start from the whole phase space.
#[derive(Clone, Copy, Debug)]
pub struct FirstJet(Made);

#[derive(Clone, Copy, Debug)]
enum Made {
    Higgs,
    /// With its decay, if the angles of that are known.
    Vector(Option<Fermions>),
}

/// The decay of a Born event's vector boson.
#[derive(Clone, Copy, Debug)]
struct Fermions {
    /// The fermion and the antifermion.
    momenta: [FourMomentum; 2],
    /// The weights of the helicities that send the fermion along the quark, and against it.
    asymmetry: [f64; 2],
    /// If the event lists no boson, their places among the system's spectators.
    spectators: Option<[usize; 2]>,
}

impl Fermions {
    /// The numerator of the matrix element, for fermions with these momenta.
    fn numerator(
        &self,
        [quark, antiquark]: [FourMomentum; 2],
        [minus, plus]: [FourMomentum; 2],
    ) -> f64 {
        let [forward, backward] = self.asymmetry;
        forward * (quark.dot(plus).powi(2) + antiquark.dot(minus).powi(2))
            + backward * (quark.dot(minus).powi(2) + antiquark.dot(plus).powi(2))
    }

    /// The trials do for the average over the fermions' angles. This is the most by which the ratio for
    /// these fermions can lie above that.
    fn widening(&self, quarks: [FourMomentum; 2]) -> f64 {
        let ([forward, backward], boson) = (self.asymmetry, self.momenta[0] + self.momenta[1]);
        0.5 * forward.max(backward) * boson.mass_squared().powi(2)
            / self.numerator(quarks, self.momenta)
    }
}

/// The two ends of the quark line with the quark's first, if the first is that of this Born parton.
fn quark_first(first: &Parton, [own, other]: [FourMomentum; 2]) -> [FourMomentum; 2] {
    if first.flavour.is_quark() { [own, other] } else { [other, own] }
}

impl FirstJet {
    /// The correction for a Born event of this boson.
    pub fn new(boson: &Boson, born: &Event) -> Self {
        match boson.electroweak() {
            Some(electroweak) => Self::of(born, electroweak).unwrap_or(Self(Made::Vector(None))),
            None => Self(Made::Higgs),
        }
    }

    /// The correction for any event that is gg → H or q q̄′ → V, with a boson of any mass, decayed or not.
    /// V may be γ*, Z, W, Z′ or W′, or a pair of leptons whose boson the event does not list.
    pub fn of(event: &Event, electroweak: &Electroweak) -> Option<Self> {
        let lines = &event.particles;
        let products = |mother| {
            lines.iter().enumerate().filter(move |(_, it)| {
                matches!(it.status, Status::Final | Status::Resonance)
                    && it.resonance(lines) == mother
            })
        };
        let [a, b] = event.incoming().collect_array()?;
        let code = |particle: &Particle| particle.flavour.pdg().unsigned_abs();
        let sole = products(None).exactly_one().ok();
        if a.flavour.is_gluon() && b.flavour.is_gluon() {
            return matches!(code(sole?.1), 25 | 35 | 36).then_some(Self(Made::Higgs));
        }
        let [quark, antiquark] = if a.flavour.is_quark() { [a, b] } else { [b, a] };
        let pair = products(sole.map(|(line, _)| line)).map(|(_, it)| it).collect_array();
        let is_vector = match (sole, pair) {
            (Some((_, boson)), _) => matches!(code(boson), 22..=24 | 32..=34),
            (None, Some(pair)) => pair.iter().all(|it| it.flavour.is_lepton()),
            (None, None) => false,
        };
        if !(is_vector && quark.flavour.is_quark() && antiquark.flavour.is_antiquark()) {
            return None;
        }

        let fermions = pair.and_then(|[first, second]| {
            let is_in_order = first.flavour.pdg() > 0;
            let [fermion, antifermion] =
                if is_in_order { [first, second] } else { [second, first] };
            let momenta = [fermion.momentum, antifermion.momentum];
            let asymmetry = match sole.map(|(_, boson)| code(boson)) {
                None | Some(22 | 23) if code(fermion) == code(antifermion) => {
                    fermion.flavour.lepton_mass()?;
                    electroweak.drell_yan(quark.flavour, (momenta[0] + momenta[1]).mass_squared())
                }
                None | Some(24) if matches!(code(fermion), 1..=5 | 11..=16) => [1.0, 0.0],
                _ => return None,
            };
            let spectators = sole.is_none().then_some(if is_in_order { [0, 1] } else { [1, 0] });
            Some(Fermions { momenta, asymmetry, spectators })
        });
        let is_likely =
            |it: &Fermions| it.widening([quark.momentum, antiquark.momentum]) < MAX_WIDENING;
        Some(Self(Made::Vector(fermions.filter(is_likely))))
    }

    /// The exact C f of a branching of the Born partons A and B, in which A emits a gluon or `converts`.
    /// If the boson is not listed, it needs the `spectators` after the branching.
    fn exact(
        &self,
        [born_a, born_b]: [&Parton; 2],
        (converts, point): (bool, Invariants),
        [a, r, b]: [FourMomentum; 3],
        spectators: &[FourMomentum],
    ) -> f64 {
        let (Invariants { u, v }, z) = (point, point.w());
        let Made::Vector(fermions) = &self.0 else {
            return if converts {
                // The shower has half of it in each of its two antennae.
                TRIPLET * (1.0 + v * v) / (2.0 * u * z)
            } else {
                OCTET * (1.0 + z.powi(4) + u.powi(4) + v.powi(4)) / (u * v * z)
            };
        };
        let (other, factor) = if converts { (r, 1.0 / u) } else { (a, TRIPLET / (u * v)) };
        let lines = [[born_b.momentum, born_a.momentum], [b, other]];
        let ([line_before, line_after], before, after) = (
            lines.map(|line| quark_first(born_b, line)),
            born_a.momentum + born_b.momentum,
            a + b - r,
        );
        let ratio = if let Some(it) = fermions {
            let moved = match it.spectators {
                Some(places) => places.map(|place| spectators[place]),
                None => it.momenta.map(|fermion| fermion.boost_along(before, after)),
            };
            it.numerator(line_after, moved) / it.numerator(line_before, it.momenta)
        } else {
            let averaged = |line: [FourMomentum; 2], boson| {
                line[0].dot(boson).powi(2) + line[1].dot(boson).powi(2)
            };
            averaged(line_after, after) / averaged(line_before, before)
        };
        2.0 * z * z * factor * ratio
    }
}

impl Collision {
    /// The correction of the first branching for one of its events, which is not yet showered.
    pub fn first_jet(&self, born: &Event) -> FirstJet {
        FirstJet::new(self.boson(), born)
    }
}

impl Hook for FirstJet {
    fn acts_on(&mut self, system: &System) -> Option<Reach> {
        system.mother().is_none().then(|| self.reach(system.configuration()))?
    }

    fn acts_on_decays(&self) -> bool {
        false
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        let (end, converts) = match trial.channel() {
            Channel::Emission => (End::Colour, false),
            Channel::Conversion { end, .. } => (end, true),
            // For qq̄ → Hg the shower's function is the matrix element.
            _ => return Verdict::Keep,
        };
        let born =
            end.first(trial.ends()).map(|index| &trial.system().configuration().partons()[index]);
        let ([first, r, last], branching) = (trial.momenta(), (converts, end.view(trial.point())));
        let [a, b] = end.first([first, last]);
        let is_unlisted =
            matches!(self.0, Made::Vector(Some(Fermions { spectators: Some(_), .. })));
        let spectators = if is_unlisted { trial.after().spectators() } else { &[] };
        let exact = self.exact(born, branching, [a, r, b], spectators);
        trial.match_to(exact);
        Verdict::Keep
    }
}

/// The shower uses the [`Hook`]. This form serves a caller who has only the partons before and after a
/// branching, and its R is that for the default finite terms.
impl Correction for FirstJet {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        let ([a, b], [_, ..]) = (configuration.partons(), configuration.spectators()) else {
            return None;
        };
        Some(Reach::new(match &self.0 {
            Made::Vector(Some(fermions)) => {
                fermions.widening(quark_first(a, [a.momentum, b.momentum]))
            }
            _ => 1.0,
        }))
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        let ([born_a, born_b], [a, b, r]) = (before.partons(), after.partons()) else { return };
        // A is the parton that has converted, if one has.
        let (born, [a, b]) = if a.flavour == born_a.flavour {
            ([born_b, born_a], [b, a])
        } else {
            ([born_a, born_b], [a, b])
        };
        if b.flavour != born[1].flavour {
            return;
        }
        let [u, v] =
            [a, b].map(|parton| parton.momentum.dot(r.momentum) / a.momentum.dot(b.momentum));
        let (point, is_gluon, converts) =
            (Invariants::new(u, v), b.flavour.is_gluon(), a.flavour != born[0].flavour);
        let shower = match (converts, is_gluon) {
            (false, false) => TRIPLET * crossed::initial_initial([false; 2], point),
            (false, true) => OCTET * crossed::initial_initial([true; 2], point),
            (true, false) => crossed::quark_from_gluon(u, point.w()),
            (true, true) => TRIPLET * crossed::gluon_from_quark(u, point.w()),
        };
        let momenta = [a, r, b].map(|parton| parton.momentum);
        factors.fill(self.exact(born, (converts, point), momenta, after.spectators()) / shower);
    }

    fn as_hook(&mut self) -> Option<&mut dyn Hook> {
        Some(self)
    }
}

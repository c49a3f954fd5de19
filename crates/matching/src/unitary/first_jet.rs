//! The correction of a collision's first branching to the matrix element of the boson with a jet.
//!
//! R is the exact C f, which is s |M|²/(g_s² |M_Born|²), over the shower's.

use antenna::crossed;
use kinematics::{Event, FourMomentum, Parton};
use phasespace::Invariants;
use shower::{Configuration, Correction, Reach};

use crate::{Boson, Collision};

/// The [`Correction`] for one Born event of a [`Collision`], whose shower must
/// start from the whole phase space.
#[derive(Clone, Copy, Debug)]
pub struct FirstJet {
    /// `None` for a Higgs boson.
    muons: Option<Muons>,
}

/// The decay of a Born event's γ*/Z.
#[derive(Clone, Copy, Debug)]
struct Muons {
    /// μ⁻ and μ⁺.
    momenta: [FourMomentum; 2],
    /// The weights of the helicities that send the μ⁻ along the quark, and against it.
    asymmetry: [f64; 2],
}

impl Muons {
    /// The numerator of the matrix element for the two ends of the quark line, of which the first
    /// comes in, once the muons have followed their boson to its new momentum.
    fn numerator(&self, partons: [&Parton; 2], boson: FourMomentum) -> f64 {
        let before = self.momenta[0] + self.momenta[1];
        let [minus, plus] = self.momenta.map(|muon| muon.boost_along(before, boson));
        let [first, second] = partons.map(|parton| parton.momentum);
        let [quark, antiquark] =
            if partons[0].flavour.is_quark() { [first, second] } else { [second, first] };
        let [forward, backward] = self.asymmetry;
        forward * (quark.dot(plus).powi(2) + antiquark.dot(minus).powi(2))
            + backward * (quark.dot(minus).powi(2) + antiquark.dot(plus).powi(2))
    }
}

impl FirstJet {
    /// The correction for a Born event. That of a Drell-Yan process lists its incoming partons, its
    /// boson, and the negative and the positive lepton.
    pub fn new(boson: &Boson, born: &Event) -> Self {
        let muons = match (boson, &born.particles[..]) {
            (Boson::DrellYan { electroweak, .. }, [parton, _, boson, minus, plus]) => Some(Muons {
                momenta: [minus.momentum, plus.momentum],
                asymmetry: electroweak.drell_yan(parton.flavour, boson.mass * boson.mass),
            }),
            _ => None,
        };
        Self { muons }
    }
}

impl Collision {
    /// The correction of the first branching for one of its events, which is not yet showered.
    pub fn first_jet(&self, born: &Event) -> FirstJet {
        FirstJet::new(self.boson(), born)
    }
}

impl Correction for FirstJet {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        let ([a, b], &[boson]) = (configuration.partons(), configuration.spectators()) else {
            return None;
        };
        // The trials cover the average over the muons' angles, and this is the most by which the
        // ratio for these muons can lie above that.
        let widening = self.muons.map_or(1.0, |muons| {
            let [forward, backward] = muons.asymmetry;
            0.5 * forward.max(backward) * boson.mass_squared().powi(2)
                / muons.numerator([a, b], boson)
        });
        Some(Reach::new(widening))
    }

    fn factors(&mut self, before: &Configuration, after: &Configuration, factors: &mut [f64]) {
        let ([born_a, born_b], [a, b, r]) = (before.partons(), after.partons()) else { return };
        // A is the parton that has converted, if one has.
        let [a, b] = if a.flavour == born_a.flavour { [b, a] } else { [a, b] };
        let large_s = a.momentum.dot(b.momentum);
        let [u, v] = [a, b].map(|parton| parton.momentum.dot(r.momentum) / large_s);
        let (point, z) = (Invariants::new(u, v), 1.0 - u - v);
        let gluons = [a, b].map(|parton| parton.flavour.is_gluon());

        factors.fill(if let Some(muons) = &self.muons {
            let boson = a.momentum + b.momentum - r.momentum;
            let born = muons.numerator([born_a, born_b], born_a.momentum + born_b.momentum);
            let (other, shower) = if gluons[0] {
                (r, u * crossed::quark_from_gluon(u, z))
            } else {
                (a, u * v * crossed::initial_initial(gluons, point))
            };
            2.0 * z * z * muons.numerator([b, other], boson) / (born * shower)
        } else {
            match gluons {
                [true, true] => {
                    (1.0 + z.powi(4) + u.powi(4) + v.powi(4))
                        / (u * v * z * crossed::initial_initial(gluons, point))
                }
                // The shower has half of it in each of its two antennae.
                [false, true] => (1.0 + v * v) / (2.0 * u * z * crossed::gluon_from_quark(u, z)),
                // For qq̄ → Hg the shower's function is the matrix element.
                _ => 1.0,
            }
        });
    }
}

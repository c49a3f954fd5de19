//! The correction of a collision's first branching to the matrix element of the boson with a jet.
//!
//! The branching gets the exact C f, which is s |M|²/(g_s² |M_Born|²), in place of the shower's.

use antenna::{Charge, crossed};
use kinematics::{Event, FourMomentum, Parton};
use phasespace::Invariants;
use shower::{
    Channel, Configuration, Correction, End, Hook, Reach, System, TrialBranching, Verdict,
};

use crate::{Boson, Collision};

/// The [`Hook`] for one Born event of a [`Collision`], whose shower must
/// start from the whole phase space.
#[derive(Clone, Copy, Debug)]
pub struct FirstJet {
    /// `None` for a Higgs boson.
    muons: Option<Muons>,
}

const TRIPLET: f64 = Charge::Triplet.colour_factor();
const OCTET: f64 = Charge::Octet.colour_factor();

/// The decay of a Born event's γ*/Z.
#[derive(Clone, Copy, Debug)]
struct Muons {
    /// μ⁻ and μ⁺.
    momenta: [FourMomentum; 2],
    /// The weights of the helicities that send the μ⁻ along the quark, and against it.
    asymmetry: [f64; 2],
}

impl Muons {
    /// The numerator of the matrix element for the two ends of the quark line, once the muons have
    /// followed their boson to its new momentum. The first end comes in, as the Born parton `first`.
    fn numerator(
        &self,
        first: &Parton,
        [p_first, p_second]: [FourMomentum; 2],
        boson: FourMomentum,
    ) -> f64 {
        let before = self.momenta[0] + self.momenta[1];
        let [minus, plus] = self.momenta.map(|muon| muon.boost_along(before, boson));
        let [quark, antiquark] =
            if first.flavour.is_quark() { [p_first, p_second] } else { [p_second, p_first] };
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

    /// The exact C f of a branching of the Born partons A and B, in which A emits a gluon or `converts`.
    fn exact(
        &self,
        [born_a, born_b]: [&Parton; 2],
        converts: bool,
        point: Invariants,
        [a, r, b]: [FourMomentum; 3],
    ) -> f64 {
        let (Invariants { u, v }, z) = (point, point.w());
        let Some(muons) = &self.muons else {
            return if converts {
                // The shower has half of it in each of its two antennae.
                TRIPLET * (1.0 + v * v) / (2.0 * u * z)
            } else {
                OCTET * (1.0 + z.powi(4) + u.powi(4) + v.powi(4)) / (u * v * z)
            };
        };
        let [p_a, p_b] = [born_a.momentum, born_b.momentum];
        let (other, factor) = if converts { (r, 1.0 / u) } else { (a, TRIPLET / (u * v)) };
        2.0 * z * z * factor * muons.numerator(born_b, [b, other], a + b - r)
            / muons.numerator(born_b, [p_b, p_a], p_a + p_b)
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
        let [first, r, last] = trial.momenta();
        let [a, b] = end.first([first, last]);
        trial.match_to(self.exact(born, converts, end.view(trial.point()), [a, r, b]));
        Verdict::Keep
    }
}

/// The shower uses the [`Hook`]. This form serves a caller who has only the partons before and after a
/// branching, and its R is that for the default finite terms.
impl Correction for FirstJet {
    fn reach(&mut self, configuration: &Configuration) -> Option<Reach> {
        let ([a, b], &[boson]) = (configuration.partons(), configuration.spectators()) else {
            return None;
        };
        // The trials do for the average over the muons' angles, and this is the most by which the
        // ratio for these muons can lie above that.
        let widening = self.muons.map_or(1.0, |muons| {
            let [forward, backward] = muons.asymmetry;
            0.5 * forward.max(backward) * boson.mass_squared().powi(2)
                / muons.numerator(a, [a.momentum, b.momentum], boson)
        });
        Some(Reach::new(widening))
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
        factors.fill(
            self.exact(born, converts, point, [a, r, b].map(|parton| parton.momentum)) / shower,
        );
    }

    fn as_hook(&mut self) -> Option<&mut dyn Hook> {
        Some(self)
    }
}

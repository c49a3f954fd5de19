//! The mass of a pair of leptons, bare and with the photons around them.

use std::f64::consts::PI;

use kinematics::{Event, Flavour, FourMomentum, Particle};

use crate::Observable::{self, DressedLeptonPairMass, LeptonPairMass};
use crate::clustering::{pt_squared, rapidity};
use crate::measurement::Measurement;

/// The ΔR within which a photon dresses a lepton.
const CONE: f64 = 0.1;

impl Observable {
    /// Those of a pair of charged leptons.
    pub const LEPTON_PAIR: [Self; 2] = [LeptonPairMass, DressedLeptonPairMass];
}

pub(crate) fn measure(event: &Event, measurement: &mut Measurement) {
    let hardest = |is_wanted: &dyn Fn(Flavour) -> bool| {
        let wanted = event.final_state().filter(|it| is_wanted(it.flavour));
        wanted.max_by(|a, b| pt_squared(a.momentum).total_cmp(&pt_squared(b.momentum)))
    };
    let Some(first) = hardest(&|flavour| flavour.lepton_mass().is_some()) else { return };
    let Some(second) = hardest(&|flavour| flavour.pdg() == -first.flavour.pdg()) else { return };
    let is_near = |photon: &&Particle| {
        [first, second].iter().any(|lepton| distance(photon.momentum, lepton.momentum) < CONE)
    };
    let photons = event.final_state().filter(|it| it.flavour == Flavour::PHOTON).filter(is_near);
    let bare = first.momentum + second.momentum;
    measurement.set(LeptonPairMass, bare.mass());
    measurement.set(DressedLeptonPairMass, photons.fold(bare, |sum, it| sum + it.momentum).mass());
}

/// ΔR in rapidity and azimuth.
fn distance(a: FourMomentum, b: FourMomentum) -> f64 {
    let turn = (a.py.atan2(a.px) - b.py.atan2(b.px)).abs();
    (PI - (turn - PI).abs()).hypot(rapidity(a) - rapidity(b))
}

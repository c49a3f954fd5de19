use std::sync::Arc;

use kinematics::Flavour;
use pdf::Pdf;

/// What takes the recoil when an incoming parton radiates with a final one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InitialRecoil {
    /// The whole event, if the new parton is on the side of the incoming one.
    #[default]
    Global,
    /// The final parton alone.
    Local,
}

/// A beam along the z axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Beam {
    /// Its particle.
    pub flavour: Flavour,
    /// That particle's energy, in GeV. A fixed target's is its mass.
    pub energy: f64,
}

impl Beam {
    /// The beam of this particle, with this energy.
    pub const fn new(flavour: Flavour, energy: f64) -> Self {
        Self { flavour, energy }
    }
}

/// What incoming partons need to radiate. Start from [`InitialState::new`], and assign to the fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InitialState {
    /// The densities of the beams' particle, which also serve its antiparticle.
    pub pdf: Arc<Pdf>,
    /// The beams along +z and −z, for events that do not list their own.
    pub beams: Option<[Beam; 2]>,
    /// How many flavours incoming partons convert from and into, up to 5.
    pub flavours: usize,
    /// The map between an incoming and a final parton.
    pub recoil: InitialRecoil,
}

impl InitialState {
    /// Five flavours and the global recoil, with these densities.
    pub fn new(pdf: Arc<Pdf>) -> Self {
        Self { pdf, beams: None, flavours: 5, recoil: InitialRecoil::Global }
    }
}

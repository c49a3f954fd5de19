//! The numbers of the `<init>` block.

use kinematics::{Flavour, FourMomentum};

/// One of the two beams.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beam {
    /// IDBMUP.
    pub flavour: Flavour,
    /// EBMUP, in GeV.
    pub energy: f64,
    /// PDFGUP and PDFSUP.
    pub pdf: [i32; 2],
}

impl Beam {
    pub(crate) fn is_hadron(&self) -> bool {
        self.flavour.is_hadron()
    }

    /// The x of a parton from this beam: its share of E + |p_z|, which no boost along z changes.
    pub(crate) fn fraction(&self, parton: FourMomentum) -> f64 {
        let beam = FourMomentum::of_beam(self.flavour, self.energy, 1.0);
        (parton.e + parton.pz.abs()) / (beam.e + beam.pz)
    }
}

/// One process line of the `<init>` block.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Subprocess {
    /// XSECUP, in pb.
    pub cross_section: f64,
    /// XERRUP.
    pub error: f64,
    /// XMAXUP.
    pub max_weight: f64,
    /// LPRUP.
    pub id: i32,
}

/// What a file says about all of its events.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Header {
    /// The beam along +z, and the one against it.
    pub beams: [Beam; 2],
    /// IDWTUP. With ±1 and ±4 the mean weight is the cross section. With ±2 and ±3 that is the sum
    /// over the processes. A minus sign allows negative weights.
    pub weighting: i32,
    /// The processes.
    pub processes: Vec<Subprocess>,
    /// The names of each event's named weights.
    pub weight_names: Vec<String>,
}

impl Header {
    /// A header without named weights.
    pub fn new(beams: [Beam; 2], weighting: i32, processes: Vec<Subprocess>) -> Self {
        Self { beams, weighting, processes, weight_names: Vec::new() }
    }
}

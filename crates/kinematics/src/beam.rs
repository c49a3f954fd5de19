//! The momentum of a beam particle, of which files give only the energy.

use crate::{Flavour, FourMomentum};

/// A beam counts as massless above this energy over its mass, which changes E + p by 10⁻⁶.
const MASSLESS_ABOVE: f64 = 500.0;

impl FourMomentum {
    /// A beam particle with this energy along +z, or along −z if `direction` is −1.
    ///
    /// Nucleons, pions and kaons have their mass unless it is negligible, and are at rest if the
    /// energy is no more than that. Other particles are massless.
    ///
    /// ```
    /// use kinematics::{Flavour, FourMomentum};
    ///
    /// let target = FourMomentum::of_beam(Flavour::from_pdg(2212), 0.938, -1.0);
    /// assert_eq!((target.e, target.pz), (0.93827, 0.0));
    /// ```
    pub fn of_beam(flavour: Flavour, energy: f64, direction: f64) -> Self {
        let mass = match flavour.pdg().unsigned_abs() {
            2212 => 0.93827,
            2112 => 0.93957,
            211 => 0.13957,
            321 => 0.49368,
            _ => 0.0,
        };
        if energy <= mass {
            Self::new(mass, 0.0, 0.0, 0.0)
        } else if energy < MASSLESS_ABOVE * mass {
            Self::new(energy, 0.0, 0.0, direction * ((energy - mass) * (energy + mass)).sqrt())
        } else {
            Self::new(energy, 0.0, 0.0, direction * energy)
        }
    }
}

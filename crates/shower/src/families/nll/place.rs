//! A point in the phase space of an antenna, with all that its event makes of it.

use phasespace::Invariants;

use super::density::Densities;
use super::map::{Fractions, Shape};
use crate::chain::coupling::BranchingCoupling;
use crate::{Channel, End};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub(crate) ends: [usize; 2],
    pub(crate) shape: Shape,
    pub(crate) fractions: Fractions,
    /// The [positions](super::segments) of the antenna's middle, and of the point.
    pub(crate) middle: f64,
    pub(crate) position: f64,
    pub(crate) colour_factor: f64,
    /// g, the [share](super::density::share) of the colour end.
    pub(super) share: f64,
    pub(crate) densities: Densities,
    /// The end whose spin the branching follows, once that has been picked.
    pub(super) emitter: Option<End>,
    /// Whether a caller's hook acts, and so needs the configuration's momenta up to date.
    pub(super) is_watched: bool,
}

impl Place {
    /// The factor that makes up for a coupling that is not taken at k_t. Only a soft gluon needs that,
    /// so it fades with the gluon's momentum fraction, which is `hardness` as each end sees it.
    #[inline(always)]
    pub(super) fn compensation(
        &self,
        channel: Channel,
        hardness: [f64; 2],
        coupling: &BranchingCoupling,
        scale: f64,
    ) -> f64 {
        if !coupling.needs_compensation() {
            return 1.0;
        }
        let softness = 1.0 - self.share * hardness[0] - (1.0 - self.share) * hardness[1];
        coupling.compensation(scale, f64::from(channel == Channel::Emission) * softness)
    }

    /// The global shower's invariants for this point if these ends come in, and the C f that has this
    /// `density` there. Both are exact for the first branching of two partons.
    pub(super) fn as_antenna(&self, are_incoming: [bool; 2], density: f64) -> (Invariants, f64) {
        let Fractions { a, b, .. } = self.fractions;
        let (u, v, measure) = match are_incoming {
            [false, false] => {
                let jacobian = 1.0 / (1.0 - a * b);
                (b * (1.0 - a) * jacobian, a * (1.0 - b) * jacobian, jacobian)
            }
            [true, false] => (b, a / (1.0 + a), 1.0 / (1.0 + a)),
            [false, true] => (b / (1.0 + b), a, 1.0 / (1.0 + b)),
            [true, true] => {
                let [of_i, of_j] = self.fractions.born_growths();
                (b / of_j, a / of_i, 1.0 / (of_i * of_j))
            }
        };
        (Invariants::new(u, v), 2.0 * density / (u * v * measure))
    }
}

#[test]
fn a_varied_scale_changes_a_soft_gluons_coupling_only_at_second_order() {
    use antenna::{Coupling, Running};

    // The part by which the coupling changes, in units of its square, for soft and for hard gluons.
    let changes = |alpha_s, factor| {
        let coupling = Coupling::new(Running::TwoLoop, alpha_s).unwrap().with_cmw(true);
        let [central, varied] = [0.5, factor].map(|factor| {
            BranchingCoupling::new(&crate::Radiation { coupling, factor, ..Default::default() })
        });
        let ratio = varied.at(10.0, 0.0) / central.at(10.0, 0.0);
        [1.0, 0.0]
            .map(|softness| (ratio * varied.compensation(10.0, softness) - 1.0) / alpha_s.powi(2))
    };
    for factor in [0.25, 1.0] {
        let ([soft, hard], [softer, harder]) = (changes(1e-5, factor), changes(1e-6, factor));
        assert!((softer / soft - 1.0).abs() < 0.01 && (harder / hard - 10.0).abs() < 0.1);
    }
}

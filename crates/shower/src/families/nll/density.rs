//! How dense the branchings of an antenna are, in units of αs/π dln k_t dη.

use kinematics::Flavour;

use super::map::{Fractions, Shape};
use crate::{Channel, End};

/// No sum over the channels is above this.
pub(super) const BOUND: f64 = 3.0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Densities {
    pub(crate) emission: f64,
    /// The part of it that belongs to the colour end.
    pub(super) of_colour_end: f64,
    /// For one flavour, of the colour end and of the anticolour end. A quark has 0.
    pub(crate) splittings: [f64; 2],
}

/// The part of a branching that belongs to the colour end. It is ½ where the angles to both ends
/// are equal in the event's frame.
#[inline(always)]
pub(super) fn share(Shape { s_i, s_j, .. }: Shape, Fractions { a, b, .. }: Fractions) -> f64 {
    a * s_i / (a * s_i + b * s_j)
}

/// The functions for the emission and the splitting of a final end that gives up the fraction z.
#[inline(always)]
pub(super) fn final_end(is_gluon: bool, z: f64) -> [f64; 2] {
    let (gluon, rest) = (f64::from(is_gluon), (1.0 - z) * (1.0 - z));
    [1.0 + rest * (1.0 - gluon * z), gluon * 0.25 * z * (z * z + rest)]
}

impl Densities {
    /// Each end's `functions` for the emission and the splitting, in its part of the antenna.
    #[inline(always)]
    pub(super) fn shower(functions: [[f64; 2]; 2], colour_factor: f64, share: f64) -> Self {
        let [i, j] = [functions[0].map(|f| share * f), functions[1].map(|f| (1.0 - share) * f)];
        Self {
            emission: colour_factor * (i[0] + j[0]),
            of_colour_end: colour_factor * i[0],
            splittings: [i[1], j[1]],
        }
    }

    /// The matrix element of H → gg or of a vector's decay into qq̄, with one more parton. The
    /// Jacobian 1/(1 − ab) of the map takes it past the [`BOUND`].
    pub(super) fn matched(
        are_gluons: bool,
        colour_factor: f64,
        Fractions { a, b, .. }: Fractions,
        share: f64,
    ) -> Self {
        let jacobian = 1.0 / (1.0 - a * b);
        let [u, v, w] = [b * (1.0 - a), a * (1.0 - b), (1.0 - a) * (1.0 - b)].map(|y| y * jacobian);
        let (emission, splittings) = if are_gluons {
            (w * (2.0 + u * u + v * v) + 8.0 / 3.0 * u * v, [v, u].map(|y| y * (y * y + w * w)))
        } else {
            (2.0 * w + u * u + v * v, [0.0; 2])
        };
        let emission = colour_factor * emission * jacobian;
        Self {
            emission,
            of_colour_end: share * emission,
            splittings: splittings.map(|f| 0.25 * f * jacobian),
        }
    }

    /// That of an emission, or of one end's splitting into one flavour.
    #[inline(always)]
    pub(crate) fn of(self, channel: Channel) -> f64 {
        match channel {
            Channel::Splitting { end, .. } => end.first(self.splittings)[0],
            _ => self.emission,
        }
    }

    /// The channels lie side by side under the `overestimate`: a splitting for each of these masses at each
    /// end, and the emission in the rest. Gives the one that a uniform `threshold` below it falls
    /// into, its slice, and the threshold within that.
    #[inline(always)]
    pub(super) fn channel(
        self,
        masses: &[f64],
        mut overestimate: f64,
        mut threshold: f64,
    ) -> (Channel, [f64; 2]) {
        for (end, slice) in [End::Colour, End::Anticolour].into_iter().zip(self.splittings) {
            let all = masses.len() as f64 * slice;
            if threshold < all {
                let index = ((threshold / slice) as usize).min(masses.len() - 1);
                let (quark, mass) = (Flavour::from_pdg(i32::from(index as u8) + 1), masses[index]);
                let channel = Channel::Splitting { end, quark, mass };
                return (channel, [slice, threshold - index as f64 * slice]);
            }
            (threshold, overestimate) = (threshold - all, overestimate - all);
        }
        (Channel::Emission, [overestimate, threshold])
    }
}

#[cfg(test)]
mod tests {
    use super::super::segments::{C_F, HALF_C_A};
    use super::*;

    /// The midpoints of a grid on the unit square.
    fn grid(steps: u32) -> impl Iterator<Item = Fractions> {
        let axis = move || (0..steps).map(move |step| (f64::from(step) + 0.5) / f64::from(steps));
        axis().flat_map(move |a| axis().map(move |b| Fractions::from_roots([a.sqrt(), b.sqrt()])))
    }

    fn sum(Densities { emission, splittings: [i, j], .. }: Densities) -> f64 {
        emission + 5.0 * (i + j)
    }

    #[test]
    fn the_bound_holds_with_five_flavours() {
        for fractions @ Fractions { a, b, .. } in grid(300) {
            for are_gluons in [true, false] {
                let functions = [a, b].map(|z| final_end(are_gluons, z));
                assert!(sum(Densities::shower(functions, HALF_C_A, 1.0)) <= BOUND);
                let matched = Densities::matched(are_gluons, HALF_C_A, fractions, 1.0);
                assert!(sum(matched) * (1.0 - a * b) <= BOUND);
            }
        }
    }

    #[test]
    fn the_matched_densities_give_the_leading_order_mean_thrust() {
        for (are_gluons, colour_factor, antennae, expected) in
            [(false, C_F, 1.0, 2.10347), (true, HALF_C_A, 2.0, 4.72439 + 0.56959)]
        {
            let term = |fractions @ Fractions { a, b, .. }| {
                let tau = (b * (1.0 - a)).min(a * (1.0 - b)).min((1.0 - a) * (1.0 - b));
                let density = sum(Densities::matched(are_gluons, colour_factor, fractions, 1.0));
                tau / (1.0 - a * b) * density / (a * b)
            };
            // The grid is in √a and √b, which tames the corner where both vanish.
            let in_roots =
                |Fractions { a, b, .. }| 4.0 * a * b * term(Fractions::from_roots([a, b]));
            let mean = antennae * grid(1000).map(in_roots).sum::<f64>() / 1e6;
            assert!((mean / expected - 1.0).abs() < 1e-4, "{mean}");
        }
    }
}

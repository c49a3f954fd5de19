//! The colour sum over the orderings of gluons.

use std::sync::OnceLock;

use itertools::Itertools;

use crate::{MAX_PARTONS, Squared};

pub(crate) const COLOURS: f64 = 3.0;

/// The orderings of some gluons after a fixed leg 0, with the products of their colour factors.
///
/// Leg 0 is one more gluon, which closes a trace of generators, or a quark pair, which ends a string.
pub(crate) struct ColourBasis {
    /// Each starts with 0, and the first is 0, 1, 2, ….
    orderings: Vec<Vec<usize>>,
    products: Vec<Vec<f64>>,
}

/// For each number of gluons. The largest take milliseconds, and most runs never need them.
type Bases = [OnceLock<ColourBasis>; MAX_PARTONS + 1];

impl ColourBasis {
    pub(crate) fn traces(gluons: usize) -> &'static Self {
        static ALL: Bases = [const { OnceLock::new() }; _];
        ALL[gluons].get_or_init(|| Self::new(gluons, 0))
    }

    pub(crate) fn strings(gluons: usize) -> &'static Self {
        static ALL: Bases = [const { OnceLock::new() }; _];
        ALL[gluons].get_or_init(|| Self::new(gluons + 1, 1))
    }

    fn new(legs: usize, first_gluon: usize) -> Self {
        let after_zero = (1..legs).permutations(legs.saturating_sub(1));
        let orderings: Vec<_> = after_zero.map(|rest| [vec![0], rest].concat()).collect();
        // By the Fierz identity, each gluon is half of a U(N) gluon less 1/N of a photon.
        let product = |a: &[usize], b: &[usize]| {
            let terms = (first_gluon..legs).powerset().map(|photons| {
                let [a, b] = [a, b]
                    .map(|ring| ring.iter().filter(|leg| !photons.contains(leg)).collect_vec());
                (-1.0 / COLOURS).powf(photons.len() as f64) * COLOURS.powi(closed_loops(&a, &b))
            });
            terms.sum::<f64>() / f64::from(1 << (legs - first_gluon))
        };
        let products =
            orderings.iter().map(|a| orderings.iter().map(|b| product(a, b)).collect()).collect();
        Self { orderings, products }
    }

    pub(crate) fn orderings(&self) -> &[Vec<usize>] {
        &self.orderings
    }

    /// Squares the amplitudes of each ordering: real numbers, which line up between orderings.
    pub(crate) fn square(&self, amplitudes: &[Vec<f64>]) -> Squared {
        let overlap = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
        let (mut full, mut all_flows) = (0.0, 0.0);
        for (i, (a, products)) in amplitudes.iter().zip(&self.products).enumerate() {
            let piece = overlap(a, a);
            let interference =
                amplitudes[..i].iter().zip(products).map(|(b, product)| product * overlap(a, b));
            full += products[i] * piece + 2.0 * interference.sum::<f64>();
            all_flows += piece;
        }
        Squared::new(full, overlap(&amplitudes[0], &amplitudes[0]), all_flows)
    }
}

/// The closed colour lines when one ring of U(N) gluons is joined to the conjugate of another.
fn closed_loops(a: &[&usize], b: &[&usize]) -> i32 {
    let count = a.len();
    if count == 0 {
        return 2;
    }
    let place =
        |ring: &[&usize], leg| ring.iter().position(|&other| other == leg).unwrap_or_default();
    let onward = |at: usize| place(a, b[(place(b, a[(at + 1) % count]) + count - 1) % count]);
    let is_lowest_of_its_loop = |&start: &usize| {
        std::iter::successors(Some(start), |&at| Some(onward(at))).take(count).all(|at| at >= start)
    };
    (0..count).filter(is_lowest_of_its_loop).fold(0, |loops, _| loops + 1)
}

/// Renumbers a state, whose bits follow the places in `ordering`, so that they follow the legs.
pub(crate) fn by_leg(ordering: &[usize], state: usize) -> usize {
    ordering.iter().enumerate().map(|(place, leg)| (state >> place & 1) << leg).sum()
}

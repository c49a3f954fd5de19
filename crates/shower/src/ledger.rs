//! Variation weights, worked out for several trials at once.

use antenna::{FiniteTerms, Kind};
use multiversion::multiversion;
use phasespace::Invariants;

use crate::odds::Odds;
use crate::variation::{Radiations, Variation};

/// The trials that are worked out together: two vectors of four.
const PAGE: usize = 8;

/// How much likelier a verdict is at another rate than at the central one: p′/p for an accepted trial,
/// and (1 − p′)/(1 − p) for a rejected one.
#[derive(Clone, Copy)]
pub(crate) struct Likelihood {
    /// The ceiling of a rejected trial, and 0 for an accepted one.
    ceiling: f64,
    inverse: f64,
}

impl Likelihood {
    #[inline(always)]
    pub(crate) fn new(rate: f64, ceiling: f64) -> Self {
        Self { ceiling, inverse: 1.0 / (rate - ceiling) }
    }

    #[inline(always)]
    pub(crate) fn at(self, rate: f64) -> f64 {
        (rate - self.ceiling) * self.inverse
    }
}

/// Trials that have been decided, and have yet to change the weights.
#[derive(Clone, Debug)]
pub(crate) struct Ledger {
    /// Each has the ceiling of its [`Likelihood`].
    page: [Odds; PAGE],
    len: usize,
    /// For each variation, four factors whose product is what the earlier pages do to its weight.
    products: Vec<[f64; 4]>,
}

impl Ledger {
    pub(crate) fn new(variations: usize) -> Self {
        Self { page: [Odds::default(); PAGE], len: 0, products: vec![[1.0; 4]; variations] }
    }

    /// Notes a trial with the ceiling of its [`Likelihood`].
    #[inline(always)]
    pub(crate) fn note(&mut self, radiations: &Radiations, odds: &Odds, ceiling: f64) {
        self.page[self.len % PAGE] = *odds;
        self.page[self.len % PAGE].ceiling = ceiling;
        self.len = (self.len + 1) % PAGE;
        if self.len == 0 {
            multiply(&self.page, &radiations.variations, &mut self.products);
        }
    }

    /// Multiplies the weights by what the trials so far do to them, and forgets those trials.
    pub(crate) fn settle(&mut self, radiations: &Radiations, weights: &mut [f64]) {
        let (page, len) = (&mut self.page, std::mem::take(&mut self.len));
        if len > 0 {
            // The rows that are left become rejected trials that nothing would have accepted.
            for odds in &mut page[len..] {
                let finite_terms = odds.finite_terms.map(|(kind, _)| (kind, 0.0));
                (odds.density, odds.ceiling, odds.finite_terms) = (0.0, 1.0, finite_terms);
            }
            multiply(page, &radiations.variations, &mut self.products);
        }
        for (weight, factors) in weights.iter_mut().zip(&mut self.products) {
            let [a, b, c, d] = std::mem::replace(factors, [1.0; 4]);
            *weight *= (a * c) * (b * d);
        }
    }
}

/// Multiplies each variation's factors by the likelihoods of a page.
#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn multiply(page: &[Odds; PAGE], variations: &[Variation], products: &mut [[f64; 4]]) {
    let mut columns = Columns::default();
    columns.fill(page);
    columns.multiply(variations, products);
}

/// A page as vector instructions need it.
#[derive(Default)]
struct Columns {
    scales: [f64; PAGE],
    log_s: [f64; PAGE],
    couplings: [f64; PAGE],
    densities: [f64; PAGE],
    ceilings: [f64; PAGE],
    inverses: [f64; PAGE],
    u: [f64; PAGE],
    v: [f64; PAGE],
    kinds: [u8; PAGE],
    colour_factors: [f64; PAGE],
}

impl Columns {
    #[inline(always)]
    fn fill(&mut self, page: &[Odds; PAGE]) {
        for (row, odds) in page.iter().enumerate() {
            let (kind, colour_factor) = odds.finite_terms.unwrap_or((Kind::GluonGluon, 0.0));
            (self.scales[row], self.log_s[row]) = (odds.scale, odds.log_s);
            (self.couplings[row], self.densities[row]) = (odds.alpha_s, odds.density);
            (self.ceilings[row], self.u[row], self.v[row]) =
                (odds.ceiling, odds.point.u, odds.point.v);
            (self.kinds[row], self.colour_factors[row]) = (kind as u8, colour_factor);
        }
        for row in 0..PAGE {
            self.inverses[row] =
                Likelihood::new(self.couplings[row] * self.densities[row], self.ceilings[row])
                    .inverse;
        }
    }

    #[inline(always)]
    fn multiply(&self, variations: &[Variation], products: &mut [[f64; 4]]) {
        // Mostly all trials are of one kind, and then nothing need be looked up for each.
        let is_one_kind = self.kinds == [self.kinds[0]; PAGE];
        for (factors, variation) in products.iter_mut().zip(variations) {
            let densities = match &variation.finite_terms {
                Some(excess) if is_one_kind => {
                    self.densities_with(|_| &excess[usize::from(self.kinds[0] % 4)])
                }
                Some(excess) => {
                    self.densities_with(|row| &excess[usize::from(self.kinds[row] % 4)])
                }
                None => self.densities,
            };
            let couplings = match &variation.coupling {
                Some(coupling) => coupling.at_each(self.scales, self.log_s),
                None => self.couplings,
            };
            let mut product = *factors;
            for row in 0..PAGE {
                let likelihood =
                    Likelihood { ceiling: self.ceilings[row], inverse: self.inverses[row] };
                product[row % 4] *= likelihood.at(couplings[row] * densities[row]);
            }
            *factors = product;
        }
    }

    #[inline(always)]
    fn densities_with<'a>(&self, excess: impl Fn(usize) -> &'a FiniteTerms) -> [f64; PAGE] {
        let mut densities = self.densities;
        for (row, density) in densities.iter_mut().enumerate() {
            let point = Invariants::new(self.u[row], self.v[row]);
            *density += self.colour_factors[row] * excess(row).value(point);
        }
        densities
    }
}

//! Variation weights, worked out for several trials of an event at once.

use antenna::Kind;
use multiversion::multiversion;
use phasespace::Invariants;

use super::couplings::at_each;
use crate::chain::accept::Decision;
use crate::chain::trial::Trial;
use crate::chain::variation::Variation;

/// The trials that are worked out together: two vectors of four.
const ROWS: usize = 8;

/// Trials that have been decided, and have yet to change the weights. Variations change them only
/// through the coupling and the final-final finite terms.
#[derive(Clone, Debug)]
pub(super) struct PendingWeights {
    rows: Rows,
    len: usize,
    /// For each variation, four factors whose product is what earlier trials do to its weight.
    products: Vec<[f64; 4]>,
}

#[derive(Clone, Debug)]
#[repr(C, align(32))]
struct Rows {
    scales: [f64; ROWS],
    log_s: [f64; ROWS],
    couplings: [f64; ROWS],
    densities: [f64; ROWS],
    offsets: [f64; ROWS],
    inverses: [f64; ROWS],
    u: [f64; ROWS],
    v: [f64; ROWS],
    colour_factors: [f64; ROWS],
    kinds: [Kind; ROWS],
}

impl PendingWeights {
    pub(super) fn new(variations: usize) -> Self {
        let [scales, log_s, couplings, densities, offsets, inverses, u, v, colour_factors] =
            Default::default();
        let kinds = [Kind::GluonGluon; ROWS];
        let rows = Rows {
            scales,
            log_s,
            couplings,
            densities,
            offsets,
            inverses,
            u,
            v,
            colour_factors,
            kinds,
        };
        Self { rows, len: 0, products: vec![[1.0; 4]; variations] }
    }

    /// Notes a trial that has these [finite terms](Trial::finite_terms) and this central coupling.
    #[inline(always)]
    pub(super) fn note(
        &mut self,
        variations: &[Variation],
        (trial, finite_terms, alpha_s): (&Trial, (Kind, f64), f64),
        decision: Decision,
    ) {
        let (rows, row) = (&mut self.rows, self.len % ROWS);
        (rows.scales[row], rows.log_s[row]) = (trial.scale, trial.log_s);
        (rows.couplings[row], rows.densities[row]) = (alpha_s, trial.density);
        (rows.offsets[row], rows.inverses[row]) = (decision.offset, decision.inverse);
        (rows.u[row], rows.v[row]) = (trial.point.u, trial.point.v);
        (rows.kinds[row], rows.colour_factors[row]) = finite_terms;
        self.len = (row + 1) % ROWS;
        if self.len == 0 {
            multiply(rows, variations, &mut self.products);
        }
    }

    /// Multiplies the weights by what the trials so far do to them, and forgets those trials.
    pub(super) fn settle(&mut self, variations: &[Variation], weights: &mut [f64]) {
        let (rows, len) = (&mut self.rows, std::mem::take(&mut self.len));
        if len > 0 {
            // The rows that are left become vetoed trials that nothing would have accepted.
            for row in len..ROWS {
                (rows.densities[row], rows.colour_factors[row]) = (0.0, 0.0);
                (rows.offsets[row], rows.inverses[row]) = (1.0, -1.0);
                rows.kinds[row] = rows.kinds[0];
            }
            multiply(rows, variations, &mut self.products);
        }
        for (weight, factors) in weights.iter_mut().zip(&mut self.products) {
            let [a, b, c, d] = std::mem::replace(factors, [1.0; 4]);
            *weight *= (a * c) * (b * d);
        }
    }
}

/// Multiplies each variation's factors by the weights of the rows.
#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn multiply(rows: &Rows, variations: &[Variation], products: &mut [[f64; 4]]) {
    // Mostly all trials are of one kind, and then nothing need be looked up for each.
    let is_one_kind = rows.kinds.map(|kind| kind as u8) == [rows.kinds[0] as u8; ROWS];
    let mut varied = [0.0; ROWS];
    for (factors, variation) in products.iter_mut().zip(variations) {
        let densities = match variation.finite_terms {
            None => rows.densities,
            Some(_) if is_one_kind => rows.densities_in(variation, |_| rows.kinds[0]),
            Some(_) => rows.densities_in(variation, |row| rows.kinds[row]),
        };
        let couplings = variation.coupling.as_ref().map_or(&rows.couplings, |coupling| {
            let (scales, log_s) = (rows.scales.as_chunks().0, rows.log_s.as_chunks().0);
            at_each(coupling, scales, log_s, varied.as_chunks_mut().0);
            &varied
        });
        let mut product = *factors;
        for row in 0..ROWS {
            let decision = Decision { offset: rows.offsets[row], inverse: rows.inverses[row] };
            product[row % 4] *= decision.weight(couplings[row] * densities[row]);
        }
        *factors = product;
    }
}

impl Rows {
    #[inline(always)]
    fn densities_in(&self, variation: &Variation, kind: impl Fn(usize) -> Kind) -> [f64; ROWS] {
        let mut densities = self.densities;
        for (row, density) in densities.iter_mut().enumerate() {
            let point = Invariants::new(self.u[row], self.v[row]);
            *density += variation.added_density((kind(row), self.colour_factors[row]), point);
        }
        densities
    }
}

#[test]
fn weights_are_the_same_singly_and_in_batches() {
    use antenna::{Coupling, Emission, FiniteTerms, Running};

    use crate::Settings;
    use crate::chain::accept::Weights;
    use crate::chain::variation::Radiations;

    let mut settings = Settings::default();
    settings.variations = vec![settings.radiation; 3];
    settings.variations[0].coupling = Coupling::new(Running::TwoLoop, 0.12).unwrap().with_cmw(true);
    settings.variations[1].freeze = 1.0;
    for (varied, kind) in [(1, Kind::GluonGluon), (2, Kind::QuarkGluon)] {
        let terms = FiniteTerms { c10: 3.0, c02: 5.0, ..FiniteTerms::constant(6.0) };
        let antennae = &mut settings.variations[varied].antennae;
        *antennae = antennae.with(Emission::new(kind, terms).unwrap());
    }
    let Radiations { coupling, variations, .. } = Radiations::new(&settings);

    let (mut singly, mut batched, mut pending) =
        (Weights::new(3), [1.0; 3], PendingWeights::new(3));
    for step in 0..21_u32 {
        // The first batch is of one kind, the second is mixed, and the third is not full.
        let (x, kind) = (f64::from(step), Kind::ALL[(step / 8 * step % 4) as usize]);
        let trial = Trial {
            scale: 8.0 - 0.3 * x,
            point: Invariants::new(0.02 * x + 0.01, 0.3),
            density: 40.0 + x,
            overestimate: 50.0,
            finite_terms: Some((kind, 3.0)),
            ..Trial::default()
        };
        let alpha_s = coupling.at(trial.scale, 0.0);
        let decision = Decision::new(&trial, alpha_s * trial.density, step % 3 == 0);
        let rates = variations.iter().map(|its| its.alpha_s(&trial, alpha_s) * its.density(&trial));
        singly.vary(decision, rates);
        pending.note(&variations, (&trial, (kind, 3.0), alpha_s), decision);
    }
    pending.settle(&variations, &mut batched);
    for (single, batched) in singly.varied.iter().zip(batched) {
        assert!((single / batched - 1.0).abs() < 1e-13 && (single - 1.0).abs() > 0.01, "{single}");
    }
}

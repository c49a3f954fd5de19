//! Bounds on the ratios of densities, for windows of the scale and cells of the momentum fraction.
//! Scales are ln p⊥².
//!
//! They come from samples, and so are estimates. The accept step makes up for a ratio above them.

use kinematics::Flavour;

use super::ratios::{Densities, MAX_FRACTION, MAX_SAME_RATIO};
use crate::variation::Radiations;

/// Cells are equal in ln ζ, where ζ = [`MAX_FRACTION`]/x − 1 is the most that x can still gain.
const CELL_WIDTH: f64 = 0.25;
const FIRST_CELL: f64 = -7.0;
const CELLS: usize = 112;
/// Where windows start above the cutoff, and above a threshold. Densities change fastest there.
const ABOVE_CUTOFF: [f64; 14] =
    [0.0, 0.4, 0.9, 1.5, 2.3, 3.3, 4.5, 6.0, 7.5, 9.0, 10.5, 12.0, 14.0, 17.0];
const ABOVE_THRESHOLD: [f64; 4] = [0.0, 0.05, 0.2, 0.6];
/// Covers what lies between the samples.
const MARGIN: f64 = 1.08;
/// The floor of a density is this part of the sum of all, and at least the second number.
const FLOOR: (f64, f64) = (1e-5, 1e-10);

/// A range of scales, up to the next one's lower end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) lower: f64,
    /// The p⊥² there.
    pub(super) pt2: f64,
    /// The coupling of its trials.
    pub(super) coupling: f64,
}

/// The most that a ratio reaches at any larger x.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bound {
    /// For a parton that keeps its flavour.
    pub(super) same: f64,
    /// For one that converts, summed over what it can come from.
    pub(super) conversion: f64,
}

#[derive(Debug)]
pub(super) struct Bounds {
    /// From the cutoff upwards.
    pub(super) windows: Vec<Window>,
    /// By flavour, cell and window.
    table: Vec<Bound>,
    floors: Vec<f64>,
}

impl Bounds {
    pub(super) fn new(densities: &Densities, radiations: &Radiations, cutoff: f64) -> Self {
        let near_thresholds =
            densities.thresholds.iter().flat_map(|its| ABOVE_THRESHOLD.map(|above| its + above));
        let mut edges: Vec<f64> =
            ABOVE_CUTOFF.iter().map(|above| cutoff + above).chain(near_thresholds).collect();
        edges.retain(|&edge| edge >= cutoff && edge.is_finite());
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let window = |&lower: &f64| Window {
            lower,
            pt2: lower.exp(),
            coupling: radiations.trial_coupling(lower + 4.0_f64.ln(), 0.0),
        };
        let windows: Vec<Window> = edges.iter().map(window).collect();
        // Past its end a grid is frozen.
        edges.push(
            (2.0 * densities.pdf.q_range().end().ln() - radiations.shift)
                .max(edges[edges.len() - 1] + 1.0),
        );

        // The edges and the middle of each cell, from large x to small.
        let log_xs: Vec<f64> = (0..=2 * CELLS)
            .map(|node| {
                (MAX_FRACTION / (1.0 + (FIRST_CELL + 0.5 * CELL_WIDTH * node as f64).exp())).ln()
            })
            .collect();
        let floor = |cell: usize| {
            let sum = |scale| {
                densities
                    .pdf
                    .at_scale(scale)
                    .at(log_xs[2 * cell])
                    .partons()
                    .iter()
                    .map(|xf| xf.abs())
                    .sum::<f64>()
            };
            (FLOOR.0 * sum(cutoff).min(sum(edges[edges.len() - 1]))).max(FLOOR.1)
        };
        let floors = (0..CELLS).map(floor).collect();

        let mut bounds =
            Self { table: vec![Bound::default(); 11 * CELLS * windows.len()], windows, floors };
        for (window, ends) in edges.windows(2).enumerate() {
            for part in [1e-9, 0.5, 1.0 - 1e-9] {
                bounds.sample(
                    densities,
                    &log_xs,
                    window,
                    ends[0] + part * (ends[1] - ends[0]),
                    radiations.shift,
                );
            }
        }
        bounds
    }

    /// Raises the bounds of a window to the ratios at one of its scales.
    fn sample(
        &mut self,
        densities: &Densities,
        log_xs: &[f64],
        window: usize,
        scale: f64,
        shift: f64,
    ) {
        let column = |flavour: Flavour, log_mu2: f64| -> Vec<f64> {
            let at = densities.pdf.at_scale(log_mu2);
            log_xs.iter().map(|&log_x| at.xf(flavour, log_x).max(0.0)).collect()
        };
        for flavour in
            (-5..=5).map(|pdg| if pdg == 0 { Flavour::GLUON } else { Flavour::from_pdg(pdg) })
        {
            let own = column(flavour, densities.factorisation(flavour, false, scale, shift));
            self.raise(flavour, window, &own, &own, |bound, ratio| {
                bound.same = bound.same.max((MARGIN * ratio.max(1.0)).min(MAX_SAME_RATIO));
            });
            if !densities.converts(flavour) {
                continue;
            }

            let log_mu2 = densities.factorisation(flavour, true, scale, shift);
            let mut own = column(flavour, log_mu2);
            if densities.has_vanished(flavour, log_mu2) {
                own.fill(0.0);
            }
            let mut sources = vec![0.0; log_xs.len()];
            let gluon = (!flavour.is_gluon()).then_some(Flavour::GLUON);
            for source in densities.quarks(f64::MAX).filter(|_| flavour.is_gluon()).chain(gluon) {
                sources.iter_mut().zip(column(source, log_mu2)).for_each(|(sum, xf)| *sum += xf);
            }
            self.raise(flavour, window, &sources, &own, |bound, ratio| {
                bound.conversion = bound.conversion.max(MARGIN * ratio);
            });
        }
    }

    /// Hands each cell the largest numerator at its x or above, over its own denominators.
    fn raise(
        &mut self,
        flavour: Flavour,
        window: usize,
        numerators: &[f64],
        denominators: &[f64],
        raise: impl Fn(&mut Bound, f64),
    ) {
        let mut highest = 0.0_f64;
        for cell in 0..CELLS {
            let place = self.first_place(flavour, cell) + window;
            for node in 2 * cell..=2 * cell + 2 {
                highest = highest.max(numerators[node]);
                raise(&mut self.table[place], highest / denominators[node].max(self.floors[cell]));
            }
        }
    }

    #[inline]
    fn first_place(&self, flavour: Flavour, cell: usize) -> usize {
        let row = if flavour.is_gluon() { 5 } else { (flavour.pdg() + 5) as usize };
        (row * CELLS + cell) * self.windows.len()
    }

    /// For a parton with this ln ζ, where its bounds start, and the floor of its density.
    #[inline]
    pub(super) fn locate(&self, flavour: Flavour, log_reach: f64) -> (usize, f64) {
        let cell = (((log_reach - FIRST_CELL) / CELL_WIDTH) as usize).min(CELLS - 1);
        (self.first_place(flavour, cell), self.floors[cell])
    }

    #[inline]
    pub(super) fn at(&self, first_place: usize, window: usize) -> Bound {
        self.table[first_place + window]
    }
}

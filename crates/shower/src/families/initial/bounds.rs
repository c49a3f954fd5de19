//! Bounds on the ratios of densities, for windows of the scale and cells of the momentum fraction.
//! Scales are ln p⊥².
//!
//! They come from samples, and so are estimates. The accept step makes up for a ratio above them.

use kinematics::Flavour;
use phasespace::Cutoff;

use super::floors::{self, ABOVE_THRESHOLD, CELLS};
use super::ratios::{Densities, Floor, MAX_SAME_RATIO};
use crate::chain::variation::{HEADROOM, Radiations};

/// Where windows start above the cutoff. Densities change fastest there, and above a threshold.
const ABOVE_CUTOFF: [f64; 14] =
    [0.0, 0.4, 0.9, 1.5, 2.3, 3.3, 4.5, 6.0, 7.5, 9.0, 10.5, 12.0, 14.0, 17.0];
const MAX_WINDOWS: usize = (ABOVE_CUTOFF.len() + 2 * ABOVE_THRESHOLD.len()).next_multiple_of(4);
/// Covers what lies between the samples.
const MARGIN: f64 = 1.08;

/// A range of scales, up to the next one's lower end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) lower: f64,
    /// The p⊥² there.
    pub(crate) pt2: f64,
    /// The coupling of its trials.
    pub(crate) coupling: f64,
}

/// The most that a ratio reaches at any larger x.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bound {
    /// For a parton that keeps its flavour.
    pub(crate) same: f64,
    /// For one that converts, summed over what it can come from.
    pub(crate) conversion: f64,
}

#[derive(Debug)]
pub(crate) struct Bounds {
    /// From the cutoff upwards.
    pub(crate) windows: Vec<Window>,
    /// Their lower ends once more, and then infinity, so that a search is a few comparisons.
    lower_ends: [f64; MAX_WINDOWS],
    /// By flavour, cell and window.
    table: Vec<Bound>,
    /// By cell and flavour.
    floors: Vec<[Floor; 11]>,
}

impl Bounds {
    pub(crate) fn new(densities: &Densities, radiations: &Radiations, cutoff: Cutoff) -> Self {
        // There are no densities below the grid's lowest scale.
        let cutoff = 2.0 * densities.pdf.q_range().start().max(0.5 * cutoff.q).ln();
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
        let lower_ends = std::array::from_fn(|window| *edges.get(window).unwrap_or(&f64::INFINITY));
        // Past its end a grid is frozen.
        edges.push(
            (2.0 * densities.pdf.q_range().end().ln() - radiations.shift)
                .max(edges[edges.len() - 1] + 1.0),
        );

        // The trials' coupling has headroom, which a variation's ratios may use up but not pass.
        let mut shifts = vec![(radiations.shift, MARGIN)];
        for shift in radiations.variations.iter().filter_map(|variation| variation.shift) {
            if !shifts.contains(&(shift, MARGIN / HEADROOM)) {
                shifts.push((shift, MARGIN / HEADROOM));
            }
        }

        let table = vec![Bound::default(); 11 * CELLS * windows.len()];
        let mut bounds =
            Self { table, windows, lower_ends, floors: floors::floors(densities, cutoff) };
        let log_xs = floors::nodes();
        for (window, ends) in edges.windows(2).enumerate() {
            for part in [1e-9, 0.5, 1.0 - 1e-9] {
                let scale = ends[0] + part * (ends[1] - ends[0]);
                for &(shift, margin) in &shifts {
                    let sample = Sample::new(densities, &log_xs, scale, shift);
                    bounds.raise(window, &sample, margin);
                }
            }
        }
        bounds
    }

    /// Raises the bounds of a window to the ratios at one of its scales, times a `margin`.
    fn raise(&mut self, window: usize, sample: &Sample, margin: f64) {
        for flavour in floors::flavours() {
            let floors: Vec<Floor> = self.floors.iter().map(|cell| cell[row(flavour)]).collect();
            let same = sample.highest_ratios(flavour, &floors, false);
            let conversion = if sample.densities.converts(flavour) {
                sample.highest_ratios(flavour, &floors, true)
            } else {
                vec![0.0; CELLS]
            };
            for (cell, (same, conversion)) in same.into_iter().zip(conversion).enumerate() {
                let place = self.first_place(flavour, cell) + window;
                let bound = &mut self.table[place];
                bound.same = bound.same.max((margin * same.max(1.0)).min(MAX_SAME_RATIO));
                bound.conversion = bound.conversion.max(margin * conversion);
            }
        }
    }

    /// The window that has this scale, unless it is below the cutoff.
    #[inline(always)]
    pub(crate) fn window_at(&self, scale: f64) -> Option<usize> {
        self.lower_ends.iter().filter(|&&lower| lower < scale).count().checked_sub(1)
    }

    #[inline]
    fn first_place(&self, flavour: Flavour, cell: usize) -> usize {
        (row(flavour) * CELLS + cell) * self.windows.len()
    }

    /// For a parton with this ln ζ, where its bounds start, and the floor of its density.
    #[inline]
    pub(crate) fn locate(&self, flavour: Flavour, log_reach: f64) -> (usize, Floor) {
        let cell = floors::cell(log_reach);
        (self.first_place(flavour, cell), self.floors[cell][row(flavour)])
    }

    #[inline]
    pub(crate) fn at(&self, first_place: usize, window: usize) -> Bound {
        self.table[first_place + window]
    }
}

/// A parton's place among the [`floors::flavours`].
#[inline]
fn row(flavour: Flavour) -> usize {
    if flavour.is_gluon() { 5 } else { (flavour.pdg() + 5) as usize }
}

/// The densities at the nodes of all cells, for one scale and one factor on it.
struct Sample<'a> {
    densities: &'a Densities,
    log_xs: &'a [f64],
    scale: f64,
    shift: f64,
    /// Each flavour's densities at the shifted scale, which most ratios need.
    usual: [Vec<f64>; 11],
}

impl<'a> Sample<'a> {
    fn new(densities: &'a Densities, log_xs: &'a [f64], scale: f64, shift: f64) -> Self {
        let usual = floors::flavours().map(|its| column(densities, its, scale + shift, log_xs));
        Self { densities, log_xs, scale, shift, usual }
    }

    /// For each cell, the largest numerator at its x or above, over its own denominators.
    fn highest_ratios(&self, flavour: Flavour, floors: &[Floor], converts: bool) -> Vec<f64> {
        let Self { densities, scale, shift, .. } = *self;
        let log_mu2 = |floor| densities.factorisation(flavour, floor, converts, scale, shift);
        let mut ratios = Vec::with_capacity(CELLS);
        for floors in floors.chunk_by(|&a, &b| log_mu2(a) == log_mu2(b)) {
            let (log_mu2, nodes) = (log_mu2(floors[0]), 2 * (ratios.len() + floors.len()) + 1);
            let own: Vec<f64> = self.column(flavour, log_mu2, nodes);
            let mut highest =
                if converts { self.sources(flavour, log_mu2, nodes) } else { own.clone() };
            for node in 1..nodes {
                highest[node] = highest[node].max(highest[node - 1]);
            }
            for &floor in floors {
                let is_there = f64::from(!densities.has_vanished(flavour, floor, log_mu2));
                let ratio = |node: usize| highest[node] / (is_there * own[node]).max(floor.density);
                let first = 2 * ratios.len();
                ratios.push((first..=first + 2).map(ratio).fold(0.0, f64::max));
            }
        }
        ratios
    }

    /// The sum of what a parton can convert from, at the first so many nodes.
    fn sources(&self, flavour: Flavour, log_mu2: f64, nodes: usize) -> Vec<f64> {
        let quarks = self.densities.quarks(f64::MAX).filter(|_| flavour.is_gluon());
        let mut sums = vec![0.0; nodes];
        for source in quarks.chain((!flavour.is_gluon()).then_some(Flavour::GLUON)) {
            let log_mu2 = self.densities.source_scale(source, log_mu2, self.scale);
            let column = self.column(source, log_mu2, nodes);
            sums.iter_mut().zip(column).for_each(|(sum, xf)| *sum += xf);
        }
        sums
    }

    /// A flavour's densities at the first so many nodes.
    fn column(&self, flavour: Flavour, log_mu2: f64, nodes: usize) -> Vec<f64> {
        if log_mu2 == self.scale + self.shift {
            self.usual[row(flavour)][..nodes].to_vec()
        } else {
            column(self.densities, flavour, log_mu2, &self.log_xs[..nodes])
        }
    }
}

fn column(densities: &Densities, flavour: Flavour, log_mu2: f64, log_xs: &[f64]) -> Vec<f64> {
    let at = densities.pdf.at_scale(log_mu2);
    log_xs.iter().map(|&log_x| at.xf(flavour, log_x).max(0.0)).collect()
}

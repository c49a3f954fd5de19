//! Trial branchings of an antenna with an incoming end. Scales are ln k_t².
//!
//! Densities are in αs/2π dln k_t² dy, with y = ½ ln(a/b). Emissions and splittings are flat in y, a quark
//! comes from a gluon flat in z = 1/(1 + a), and a gluon from a quark flat in ln z. The bounds on the
//! ratios of the parton densities are those of the global shower, and are constant within a window.

use std::f64::consts::TAU;

use kinematics::numerics::{exp, larger, smaller};

use crate::End;
use crate::families::initial::bounds::{Bound, Bounds};
use crate::families::initial::side::Side;
use crate::families::nll::density::BOUND;
use crate::families::nll::segments::C_F;
use crate::families::nll::{Fractions, Point};
use crate::numerics::ln;

/// Bounds on the densities without the ratios: of a quark from a gluon in z, of a gluon from a quark in
/// ln z, and of two gluons from a quark pair in y.
const FROM_GLUON: f64 = 0.5;
const FROM_QUARK: f64 = 2.0 * C_F;
const FROM_QUARK_PAIR: f64 = 4.0 / 9.0;

/// The channels that share a way to draw their point.
#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    EmissionOrSplitting,
    Conversion(End),
    /// Only a matrix element has this.
    DoubleConversion,
}

pub(crate) struct Proposal {
    pub(super) kind: Kind,
    /// Its coupling includes the bounds on the ratios.
    pub(super) point: Point,
}

/// What the trials need of an incoming end.
#[derive(Clone, Copy, Debug)]
struct Incoming {
    first_bound: usize,
    is_gluon: bool,
    /// That of 1 − z for a quark, and of ln z for a gluon.
    conversion_range: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Antenna {
    pub(super) log_s: f64,
    /// The largest ln a and ln b.
    pub(crate) log_reaches: [f64; 2],
    /// `None` for a final end.
    ends: [Option<Incoming>; 2],
    /// Whether it is the first antenna of two gluons, whose trials must do for their matrix elements.
    is_fusion: bool,
    headroom: f64,
    /// The window of its pending trial.
    window: usize,
    /// There, the heights in y of emissions and of double conversions, and the rate of each end's
    /// conversions.
    heights: [f64; 2],
    conversions: [f64; 2],
}

impl Antenna {
    #[inline(always)]
    pub(super) fn new(s: f64, sides: [Option<&Side>; 2], is_fusion: bool, headroom: f64) -> Self {
        let incoming = |side: &Side| Incoming {
            first_bound: side.first_bound,
            is_gluon: side.incoming.flavour.is_gluon(),
            conversion_range: side.conversion_range,
        };
        Self {
            log_s: ln(s),
            log_reaches: sides.map(|side| side.map_or(0.0, |side| side.log_reach)),
            ends: sides.map(|side| side.map(incoming)),
            is_fusion,
            headroom,
            window: 0,
            heights: [0.0; 2],
            conversions: [0.0; 2],
        }
    }

    /// The kinematic limit. The range of y is as long as the scale is below it.
    #[inline(always)]
    fn top(&self) -> f64 {
        self.log_s + self.log_reaches[0] + self.log_reaches[1]
    }

    /// Makes ready for the first trial below `scale`, and gives the scale that it starts from.
    #[inline(always)]
    pub(super) fn start(&mut self, bounds: &Bounds, scale: f64) -> Option<f64> {
        let scale = smaller(scale, self.top());
        self.window = bounds.window_at(scale)?;
        self.enter(bounds);
        Some(scale)
    }

    /// Works out the rates in the present window.
    #[inline(always)]
    fn enter(&mut self, bounds: &Bounds) {
        let of_end = |end: Option<Incoming>| {
            let Some(end) = end else { return (Bound { same: 1.0, conversion: 0.0 }, 0.0) };
            let height = if end.is_gluon { FROM_QUARK } else { FROM_GLUON };
            (bounds.at(end.first_bound, self.window), height * end.conversion_range)
        };
        let [(i, area_i), (j, area_j)] = [of_end(self.ends[0]), of_end(self.ends[1])];
        let pair = f64::from(self.is_fusion) * FROM_QUARK_PAIR;
        self.heights = [BOUND * i.same * j.same, pair * i.conversion * j.conversion];
        self.conversions = [area_i * i.conversion * j.same, area_j * j.conversion * i.same];
    }

    /// The scale of the next trial below a `scale` in the present window.
    #[inline(always)]
    pub(super) fn descend(&mut self, bounds: &Bounds, mut scale: f64, uniform: f64) -> Option<f64> {
        let mut left = -TAU / self.headroom * ln(uniform);
        loop {
            let window = &bounds.windows[self.window];
            let slope = window.coupling * (self.heights[0] + self.heights[1]);
            let rate = slope * larger(self.top() - scale, 0.0)
                + window.coupling * (self.conversions[0] + self.conversions[1]);
            let width = scale - window.lower;
            let whole = width * (rate + 0.5 * slope * width);
            if left < whole {
                return Some(
                    scale - 2.0 * left / (rate + (rate * rate + 2.0 * slope * left).sqrt()),
                );
            }
            (scale, left) = (window.lower, left - whole);
            self.window = self.window.checked_sub(1)?;
            self.enter(bounds);
        }
    }

    /// The kind and the point of the pending trial, which is at this scale.
    #[inline(always)]
    pub(super) fn propose(&self, bounds: &Bounds, scale: f64, uniform: f64) -> Option<Proposal> {
        let length = larger(self.top() - scale, 0.0);
        let ([emissions, pairs], [of_i, of_j]) =
            (self.heights.map(|it| it * length), self.conversions);
        let (goal, flat) = (uniform * (emissions + pairs + of_i + of_j), emissions + pairs);
        let coupling = self.headroom * bounds.windows[self.window].coupling;
        if goal < flat {
            let (kind, height, bound, below) = if goal < emissions {
                (Kind::EmissionOrSplitting, BOUND, self.heights[0], 0.0)
            } else {
                (Kind::DoubleConversion, FROM_QUARK_PAIR, self.heights[1], emissions)
            };
            let ([most_a, most_b], depth) = (self.log_reaches, (goal - below) / bound);
            let roots = [exp(0.5 * (most_a - depth)), exp(0.5 * (most_b - length + depth))];
            let (fractions, trial_coupling) =
                (Fractions::from_roots(roots), coupling * bound / height);
            return Some(Proposal { kind, point: Point { fractions, height, trial_coupling } });
        }

        let (end, rate, below) = if goal < flat + of_i {
            (End::Colour, of_i, flat)
        } else {
            (End::Anticolour, of_j, flat + of_i)
        };
        let Incoming { is_gluon, conversion_range, .. } = end.first(self.ends)[0]?;
        let drawn = (goal - below) / rate * conversion_range;
        // 1 − z, the derivative by y of what is drawn, and the bound in that.
        let (given, slope, bound) = if is_gluon {
            let given = 1.0 - exp(-drawn);
            (given, given, FROM_QUARK)
        } else {
            (drawn, drawn * (1.0 - drawn), FROM_GLUON)
        };
        let root = (given / (1.0 - given)).sqrt();
        let fractions =
            Fractions::from_roots(end.first([root, exp(0.5 * (scale - self.log_s)) / root]));
        let (height, trial_coupling) =
            (bound * slope, coupling * rate / (bound * conversion_range));
        Some(Proposal {
            kind: Kind::Conversion(end),
            point: Point { fractions, height, trial_coupling },
        })
    }
}

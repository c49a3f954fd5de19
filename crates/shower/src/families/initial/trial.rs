//! Trial branchings of an antenna with an incoming end. Scales are ln p⊥².
//!
//! At a fixed p⊥, each channel draws v so that what is left of its density is below a constant
//! times the ratio of densities. Within a window of scales, the trials' rate is constant.

use std::f64::consts::PI;

use kinematics::Flavour;
use kinematics::numerics::{exp, larger, smaller};
use phasespace::Invariants;

use super::bounds::Bounds;
use super::ratios::Densities;
use super::side::Side;
use crate::numerics::ln;
use crate::{Beam, System};

/// A bound on the density of [`Channel::GluonsFromQuarkPair`], without the ratios, for a flat v.
const QUARK_PAIR_HEIGHT: f64 = 32.0 / 9.0;

/// What an antenna does when it branches. The incoming parton that converts is called A.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Channel {
    Emission,
    QuarkFromGluon,
    GluonFromQuark,
    /// Two incoming gluons come from a quark pair. Only a matrix element has this.
    GluonsFromQuarkPair,
    /// The final gluon splits into the flavour at this place.
    Splitting(usize),
}

/// The factors by which the bounds on emissions make room for their finite terms.
#[derive(Clone, Copy, Debug)]
pub(super) struct FiniteHeadroom {
    pub(super) initial_initial: f64,
    pub(super) initial_final: f64,
}

/// What is kept about an antenna until that antenna changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Antenna {
    pub(super) s: f64,
    pub(super) log_s: f64,
    pub(super) a: Side,
    /// `None` if B is final.
    pub(super) b: Option<Side>,
    /// How many flavours B can split into.
    flavours: usize,
    /// A bound on the density of the emission in its logarithm, without the ratios.
    height: f64,
    /// Whether it is the first antenna of two gluons, whose trials must do for their matrix elements.
    is_fusion: bool,
    /// The kinematic limit of the scale.
    top: f64,
    /// The window of its pending trial.
    window: usize,
    /// There, the rates of the emission, of A's conversion, of B's conversion or splitting,
    /// and of the conversion of both.
    rates: [f64; 4],
    /// There, the range of the logarithm that the emission draws.
    length: f64,
}

/// A trial whose point is not yet known to be physical.
pub(crate) struct Proposal {
    pub(super) channel: Channel,
    /// Whether it sees the antenna from B, which converts.
    pub(super) is_mirrored: bool,
    pub(super) point: Invariants,
    /// du dv over d ln p⊥² and over the uniform number.
    pub(super) jacobian: f64,
    /// The channel's rate, with the coupling of the trials.
    pub(super) overestimate: f64,
}

impl Antenna {
    /// The antenna whose first end comes in, unless it has no phase space.
    #[inline(always)]
    pub(super) fn new(
        System { configuration, reach, .. }: &System,
        ends @ [a, b]: [usize; 2],
        split_flavours: usize,
        beams: &[Beam; 2],
        densities: &Densities,
        bounds: &Bounds,
        headroom: &FiniteHeadroom,
    ) -> Option<Self> {
        let s = Some(configuration.s(ends)).filter(|&s| s > 0.0)?;
        let side = |parton| Side::new(configuration, parton, beams, densities, bounds);
        let (mut side_a, log_s) = (side(a), ln(s));
        let (side_b, top, flavours) = if configuration.is_crossed(b) {
            let side_b = side(b).facing_a_beam();
            side_a = side_a.facing_a_beam();
            let growth = (1.0 + side_a.reach) * (1.0 + side_b.reach);
            (Some(side_b), log_s + ln((growth - 1.0).powi(2) / (4.0 * growth)), 0)
        } else {
            let b_is_gluon = configuration.partons()[b].flavour.is_gluon();
            (None, log_s + side_a.log_reach, if b_is_gluon { split_flavours } else { 0 })
        };
        let [c_a, c_b] = ends.map(|end| configuration.charge(end).colour_factor());
        let finite =
            if side_b.is_some() { headroom.initial_initial } else { headroom.initial_final };
        let height = 2.0 * c_a.max(c_b) * finite;
        let is_fusion = reach.is_some_and(|reach| !reach.only_vetoes)
            && side_b.is_some()
            && configuration.partons().iter().map(|parton| parton.flavour).eq([Flavour::GLUON; 2]);
        Some(Self {
            s,
            log_s,
            a: side_a,
            b: side_b,
            flavours,
            height,
            is_fusion,
            top,
            window: 0,
            rates: [0.0; 4],
            length: 0.0,
        })
    }

    /// Makes ready for the first trial below `scale`, and gives the scale that it starts from.
    #[inline(always)]
    pub(super) fn start(&mut self, bounds: &Bounds, scale: f64) -> Option<f64> {
        let scale = smaller(scale, self.top);
        self.window = bounds.window_at(scale)?;
        self.enter(bounds);
        Some(scale)
    }

    /// From a `scale` in the present window, the one at which the trials' exponent has grown by
    /// `growth`.
    #[inline(always)]
    pub(super) fn descend(&mut self, bounds: &Bounds, mut scale: f64, growth: f64) -> Option<f64> {
        let mut left = 4.0 * PI * growth;
        loop {
            let (window, [a, b, c, d]) = (&bounds.windows[self.window], self.rates);
            let rate = window.coupling * ((a + b) + (c + d));
            let whole = rate * (scale - window.lower);
            if left < whole {
                return Some(scale - left / rate);
            }
            (scale, left) = (window.lower, left - whole);
            self.window = self.window.checked_sub(1)?;
            self.enter(bounds);
        }
    }

    /// Whether an incoming gluon gives the emission a pole at small z. It is then drawn flat in
    /// ln(v/(1 − v)), and otherwise in ln v, with an offset between two incoming partons.
    #[inline(always)]
    fn has_pole(&self) -> bool {
        self.a.incoming.flavour.is_gluon() || self.b.is_some_and(|b| b.incoming.flavour.is_gluon())
    }

    /// Works out the rates in the present window.
    #[inline(always)]
    fn enter(&mut self, bounds: &Bounds) {
        let (window, bound_a) =
            (bounds.windows[self.window], bounds.at(self.a.first_bound, self.window));
        // A little above ln(1 + s/p⊥²), without a logarithm.
        let lesser = smaller(self.s, window.pt2) / larger(self.s, window.pt2);
        let depth = larger(self.log_s - window.lower, 0.0) + lesser * (1.0 - 0.3 * lesser);
        let Some(b) = &self.b else {
            self.length = if self.has_pole() {
                self.top - window.lower
            } else {
                depth + smaller(self.a.log_reach, 0.0)
            };
            let (emission, splitting) = (self.height * self.length, 0.5 * self.flavours as f64);
            self.rates = [
                bound_a.same * emission,
                self.a.conversion_rate(bound_a, 1.0),
                bound_a.same * splitting,
                0.0,
            ];
            return;
        };
        // Above the mass of the antenna, z is at most this. H + jet does not fall with it.
        let damping = if self.is_fusion { 1.0 } else { self.s / (self.s + window.pt2) };
        let bound_b = bounds.at(b.first_bound, self.window);
        let area;
        (self.length, area) = if self.has_pole() {
            let length = larger(self.a.log_reach + b.log_reach + depth, 0.0);
            (length, length * damping)
        } else {
            (depth, depth)
        };
        self.rates = [
            bound_a.same * bound_b.same * self.height * area,
            bound_b.same * self.a.conversion_rate(bound_a, damping),
            bound_a.same * b.conversion_rate(bound_b, damping),
            f64::from(self.is_fusion) * QUARK_PAIR_HEIGHT * bound_a.conversion * bound_b.conversion,
        ];
    }

    /// Picks the pending trial's channel in proportion to the rates. Gives the channel, whether B is
    /// the end that converts, the channel's rate, and a new uniform number made from what is left.
    #[inline(always)]
    fn pick_channel(&self, uniform: f64) -> (Channel, bool, f64, f64) {
        let [emission, first, second, both] = self.rates;
        let goal = uniform * (emission + first + second + both);
        let conversion = |side: &Side| {
            if side.incoming.flavour.is_gluon() {
                Channel::GluonFromQuark
            } else {
                Channel::QuarkFromGluon
            }
        };
        let (channel, is_mirrored, rate, below) = if goal < emission {
            (Channel::Emission, false, emission, 0.0)
        } else if goal < emission + first {
            (conversion(&self.a), false, first, emission)
        } else if self.is_fusion && goal >= emission + first + second {
            (Channel::GluonsFromQuarkPair, true, both, emission + first + second)
        } else if let Some(b) = &self.b {
            (conversion(b), true, second, emission + first)
        } else {
            let slice = second / self.flavours as f64;
            let flavour =
                (((goal - emission - first) / slice) as usize).min(self.flavours.saturating_sub(1));
            (Channel::Splitting(flavour), false, slice, emission + first + flavour as f64 * slice)
        };
        (channel, is_mirrored, rate, (goal - below) / rate)
    }

    /// The channel and the point of the pending trial, which has this p⊥².
    #[inline(always)]
    pub(super) fn propose(&self, bounds: &Bounds, pt2: f64, uniform: f64) -> Proposal {
        let (channel, is_mirrored, rate, uniform) = self.pick_channel(uniform);
        let converting = self.b.as_ref().filter(|_| is_mirrored).unwrap_or(&self.a);
        let from_gain = |gain: f64, range: f64| {
            let v = gain / (1.0 + gain);
            (v, v * (1.0 - v) * range)
        };
        // v, and its derivative by the uniform number.
        let (v, range) = match channel {
            Channel::Emission if self.has_pole() => {
                from_gain(exp(self.a.log_reach - uniform * self.length), self.length)
            }
            Channel::Emission => {
                let (top, offset) = if self.b.is_some() {
                    (0.0, pt2 / (self.s + pt2))
                } else {
                    (smaller(self.a.log_reach, 0.0), 0.0)
                };
                let (shifted, stretch) = (exp(top - uniform * self.length), 1.0 / (1.0 - offset));
                ((shifted - offset) * stretch, shifted * stretch * self.length)
            }
            Channel::GluonFromQuark => {
                let rest = exp(-uniform * converting.conversion_range);
                (1.0 - rest, rest * converting.conversion_range)
            }
            Channel::QuarkFromGluon => {
                (uniform * converting.conversion_range, converting.conversion_range)
            }
            Channel::GluonsFromQuarkPair => (uniform, 1.0),
            // A splitting is flat in u.
            Channel::Splitting(_) => from_gain(pt2 / (uniform * self.s), 1.0 / uniform),
        };

        let both_come_in = self.b.is_some();
        let u = pt2 * (1.0 - v) / (v * self.s + if both_come_in { pt2 } else { 0.0 });
        let slope = if both_come_in { u * (1.0 - u - v) / (1.0 - v) } else { u };
        Proposal {
            channel,
            is_mirrored,
            point: Invariants::new(u, v),
            jacobian: slope * range,
            overestimate: bounds.windows[self.window].coupling * rate,
        }
    }
}

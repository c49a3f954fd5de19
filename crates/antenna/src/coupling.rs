use std::f64::consts::PI;
use std::hint::select_unpredictable;

use kinematics::numerics::{larger, smaller};
use thiserror::Error;

/// Where the coupling is given, in GeV.
const Z_MASS: f64 = 91.188;
/// Where the fourth and the fifth flavour start to run in the loops, in GeV.
const THRESHOLDS: [f64; 2] = [1.5, 4.8];
const DEFAULT_MAX: f64 = 2.0;

/// How the coupling depends on the scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Running {
    /// Not at all.
    Fixed,
    /// αs = 1/(b₀ L), with L = ln(μ²/Λ²).
    OneLoop,
    /// αs = (1 − b₁ ln L / (b₀² L)) / (b₀ L).
    TwoLoop,
}

/// Why a coupling was refused.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum CouplingError {
    /// The value of αs is not perturbative, or not a number.
    #[error("the coupling must be above 0 and at most 1, not {0}")]
    Value(f64),
    /// The cap is out of range, or not a number.
    #[error("the coupling's cap must be above 0 and at most 10, not {0}")]
    Max(f64),
}

/// The strong coupling, continuous across the charm and bottom thresholds, and never above a cap.
///
/// It never rises with the scale, so its value at the lowest scale of a range bounds it there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coupling {
    running: Running,
    value: f64,
    max: f64,
    /// For three, four and five flavours.
    regions: [Region; 3],
    log_thresholds: [f64; 2],
}

/// The constants between two thresholds.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Region {
    b0: f64,
    /// b₁/b₀², or 0 at one loop.
    b1_ratio: f64,
    log_lambda2: f64,
    /// K/(2π), or 0 without CMW.
    cmw: f64,
}

impl Region {
    /// The region with `nf` flavours whose coupling is `alpha_s` at ln μ² = `log_mu2`.
    fn through(running: Running, nf: f64, log_mu2: f64, alpha_s: f64) -> Self {
        let b0 = (33.0 - 2.0 * nf) / (12.0 * PI);
        let b1 = (153.0 - 19.0 * nf) / (24.0 * PI * PI);
        let b1_ratio = if running == Running::TwoLoop { b1 / (b0 * b0) } else { 0.0 };
        let region = Self { b0, b1_ratio, log_lambda2: 0.0, cmw: 0.0 };
        // The coupling falls with L, so bisection finds the L that gives this value.
        let (mut low, mut high) = (0.0, 1.0 + 1.0 / (b0 * alpha_s));
        for _ in 0..100 {
            let middle = 0.5 * (low + high);
            if region.at(middle, &f64::ln) > alpha_s { low = middle } else { high = middle }
        }
        Self { log_lambda2: log_mu2 - high, ..region }
    }

    /// The coupling without its cap.
    #[inline(always)]
    fn at(&self, log_mu2: f64, ln: &impl Fn(f64) -> f64) -> f64 {
        // Below the pole it is taken just above, where it passes every cap.
        let log = larger(log_mu2 - self.log_lambda2, self.tiny());
        (log - self.b1_ratio * ln(log)) / (self.b0 * log * log)
    }

    /// A floor for denominators. A constant would be compiled into a branch.
    #[inline(always)]
    fn tiny(&self) -> f64 {
        1e-100 * self.b0
    }
}

impl Coupling {
    /// The coupling that is `alpha_s` at the Z mass, capped at 2.
    ///
    /// # Errors
    /// Unless 0 < `alpha_s` ≤ 1.
    pub fn new(running: Running, alpha_s: f64) -> Result<Self, CouplingError> {
        if alpha_s > 0.0 && alpha_s <= 1.0 {
            Ok(Self::unchecked(running, alpha_s))
        } else {
            Err(CouplingError::Value(alpha_s))
        }
    }

    fn unchecked(running: Running, alpha_s: f64) -> Self {
        let log_thresholds @ [charm, bottom] = THRESHOLDS.map(|mass| 2.0 * mass.ln());
        let five = Region::through(running, 5.0, 2.0 * Z_MASS.ln(), alpha_s);
        let four = Region::through(running, 4.0, bottom, five.at(bottom, &f64::ln));
        let three = Region::through(running, 3.0, charm, four.at(charm, &f64::ln));
        Self {
            running,
            value: alpha_s,
            max: DEFAULT_MAX,
            regions: [three, four, five],
            log_thresholds,
        }
    }

    /// This coupling, but `max` wherever it would be larger, and below the Landau pole.
    ///
    /// # Errors
    /// Unless 0 < `max` ≤ 10.
    pub fn with_max(self, max: f64) -> Result<Self, CouplingError> {
        if max > 0.0 && max <= 10.0 {
            Ok(Self { max, ..self })
        } else {
            Err(CouplingError::Max(max))
        }
    }

    /// This coupling with or without the Catani-Marchesini-Webber factor 1 + K αs/(2π).
    pub fn with_cmw(mut self, cmw: bool) -> Self {
        for (region, nf) in self.regions.iter_mut().zip([3.0, 4.0, 5.0]) {
            let k = 3.0 * (67.0 / 18.0 - PI * PI / 6.0) - 5.0 * nf / 9.0;
            region.cmw = if cmw { k / (2.0 * PI) } else { 0.0 };
        }
        self
    }

    /// How it depends on the scale.
    #[inline]
    pub fn running(&self) -> Running {
        self.running
    }

    /// Whether it has the [CMW factor](Self::with_cmw).
    #[inline]
    pub fn has_cmw(&self) -> bool {
        self.regions[0].cmw != 0.0
    }

    /// αs at the scale μ², in GeV².
    pub fn at(&self, mu2: f64) -> f64 {
        self.at_log(mu2.ln())
    }

    /// αs at ln(μ²/GeV²).
    #[inline]
    pub fn at_log(&self, log_mu2: f64) -> f64 {
        self.at_log_with(log_mu2, f64::ln)
    }

    /// The same, with a logarithm `ln` of your own for the two-loop term.
    ///
    /// It is always inlined, and neither branches on the scale nor looks anything up by it. So a
    /// loop over scales compiles to vector instructions if `ln` does.
    #[inline(always)]
    pub fn at_log_with(&self, log_mu2: f64, ln: impl Fn(f64) -> f64) -> f64 {
        let uncapped = match self.running {
            Running::Fixed => self.value,
            Running::OneLoop => {
                // 1/αs is steeper with fewer flavours, so it is the lowest of the three lines.
                let [three, four, five] = self.regions.map(|it| it.b0 * (log_mu2 - it.log_lambda2));
                1.0 / larger(smaller(smaller(three, four), five), self.regions[0].tiny())
            }
            Running::TwoLoop => self.region(log_mu2).at(log_mu2, &ln),
        };
        let alpha_s = smaller(uncapped, self.max);
        if !self.has_cmw() {
            return alpha_s;
        }
        smaller(alpha_s * (1.0 + self.region(log_mu2).cmw * alpha_s), self.max)
    }

    /// The first coefficient of the β function, b₀ = (33 − 2 nf)/(12π), for the nf flavours that
    /// are active at ln(μ²/GeV²).
    #[inline]
    pub fn b0_at_log(&self, log_mu2: f64) -> f64 {
        self.region(log_mu2).b0
    }

    /// The constants at a scale, by choices that vector instructions can make.
    #[inline(always)]
    fn region(&self, log_mu2: f64) -> Region {
        let [has_charm, has_bottom] = self.log_thresholds.map(|threshold| log_mu2 > threshold);
        let choose = |field: fn(Region) -> f64| {
            let [three, four, five] = self.regions.map(field);
            select_unpredictable(has_bottom, five, select_unpredictable(has_charm, four, three))
        };
        Region {
            b0: choose(|it| it.b0),
            b1_ratio: choose(|it| it.b1_ratio),
            log_lambda2: choose(|it| it.log_lambda2),
            cmw: choose(|it| it.cmw),
        }
    }
}

impl Default for Coupling {
    /// One-loop running from 0.118.
    fn default() -> Self {
        Self::unchecked(Running::OneLoop, 0.118)
    }
}

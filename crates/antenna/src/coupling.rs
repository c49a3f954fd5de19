use std::f64::consts::PI;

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
            if region.at(middle) > alpha_s { low = middle } else { high = middle }
        }
        Self { log_lambda2: log_mu2 - high, ..region }
    }

    /// The coupling, which is infinite from the Landau pole down.
    #[inline]
    fn at(&self, log_mu2: f64) -> f64 {
        let log = log_mu2 - self.log_lambda2;
        if log <= 0.0 {
            return f64::INFINITY;
        }
        let one_loop = 1.0 / (self.b0 * log);
        if self.b1_ratio == 0.0 {
            one_loop
        } else {
            one_loop * (1.0 - self.b1_ratio * log.ln() / log)
        }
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
        let four = Region::through(running, 4.0, bottom, five.at(bottom));
        let three = Region::through(running, 3.0, charm, four.at(charm));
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

    /// αs at the scale μ², in GeV².
    pub fn at(&self, mu2: f64) -> f64 {
        self.at_log(mu2.ln())
    }

    /// αs at ln(μ²/GeV²).
    #[inline]
    pub fn at_log(&self, log_mu2: f64) -> f64 {
        let region = self.region(log_mu2);
        let plain = if self.running == Running::Fixed { self.value } else { region.at(log_mu2) };
        // Unlike `f64::min`, this is one instruction.
        let capped = |value: f64| if value < self.max { value } else { self.max };
        let plain = capped(plain);
        if region.cmw == 0.0 { plain } else { capped(plain * (1.0 + region.cmw * plain)) }
    }

    /// b₀ for the flavours that are active at ln(μ²/GeV²).
    #[inline]
    #[doc(hidden)]
    pub fn b0_at_log(&self, log_mu2: f64) -> f64 {
        self.region(log_mu2).b0
    }

    #[inline]
    fn region(&self, log_mu2: f64) -> &Region {
        let [charm, bottom] = self.log_thresholds;
        &self.regions[usize::from(log_mu2 > charm) + usize::from(log_mu2 > bottom)]
    }
}

impl Default for Coupling {
    /// One-loop running from 0.118.
    fn default() -> Self {
        Self::unchecked(Running::OneLoop, 0.118)
    }
}

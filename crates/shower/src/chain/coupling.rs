//! The coupling of a branching. Scales are ln Q².

use std::f64::consts::LN_2;

use antenna::Coupling;
use kinematics::numerics::exp;

use crate::numerics::ln;
use crate::{Radiation, Scale};

/// ln(k_t²/Q²) for the `pt` variable.
const AT_KT: f64 = -2.0 * LN_2;
/// A cap on how far the NLL shower's compensated coupling may be from the one at k_t, which keeps the weights of
/// scale variations usable. It shapes a central result too, up to a large k_t if μ is far from k_t.
pub const MAX_SHIFT: f64 = 0.1;

/// A coupling as a function of a branching's ln Q² and ln s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BranchingCoupling {
    pub(crate) coupling: Coupling,
    pub(crate) scale: Scale,
    log_factor2: f64,
    pub(crate) freeze2: f64,
}

impl BranchingCoupling {
    pub(crate) fn new(&Radiation { coupling, scale, factor, freeze, .. }: &Radiation) -> Self {
        Self { coupling, scale, log_factor2: 2.0 * factor.ln(), freeze2: freeze * freeze }
    }

    /// αs at the renormalisation scale of eq. (49).
    #[inline(always)]
    pub(crate) fn at(&self, log_q2: f64, log_s: f64) -> f64 {
        self.at_log_mu2(self.log_mu2(log_q2, log_s))
    }

    #[inline(always)]
    pub(crate) fn log_mu2(&self, log_q2: f64, log_s: f64) -> f64 {
        let log_mu2 =
            self.log_factor2 + if self.scale == Scale::Evolution { log_q2 } else { log_s };
        if self.freeze2 == 0.0 { log_mu2 } else { ln(exp(log_mu2) + self.freeze2) }
    }

    #[inline(always)]
    pub(crate) fn at_log_mu2(&self, log_mu2: f64) -> f64 {
        self.coupling.at_log_with(log_mu2, ln)
    }

    /// Whether μ is k_t times a factor other than 1.
    #[inline]
    pub(crate) fn needs_compensation(&self) -> bool {
        self.scale == Scale::Evolution && self.log_factor2 != AT_KT
    }

    /// 1 + `softness` b₀ αs ln(μ²/k_t²), which takes the coupling back to k_t at first order. Its
    /// higher orders keep the result between the couplings at μ and k_t, and close to the second.
    #[inline]
    pub(crate) fn compensation(&self, log_q2: f64, softness: f64) -> f64 {
        let [own, at_kt] =
            [*self, Self { log_factor2: AT_KT, ..*self }].map(|it| it.at(log_q2, 0.0));
        let b0 = self.coupling.b0_at_log(log_q2 + AT_KT);
        let term = softness * b0 * own * (self.log_factor2 - AT_KT);
        let compensated = if self.log_factor2 > AT_KT {
            (own * (1.0 + term)).clamp(at_kt - MAX_SHIFT, at_kt)
        } else {
            (own / (1.0 - term)).clamp(at_kt, at_kt + MAX_SHIFT)
        };
        compensated / own
    }
}

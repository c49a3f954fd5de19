//! The coupling of a branching. Scales are ln Q².

use antenna::Coupling;

use crate::{Radiation, Scale};

/// A coupling as a function of a branching's ln Q² and ln s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BranchingCoupling {
    coupling: Coupling,
    scale: Scale,
    log_factor2: f64,
    freeze2: f64,
}

impl BranchingCoupling {
    pub(crate) fn new(&Radiation { coupling, scale, factor, freeze, .. }: &Radiation) -> Self {
        Self { coupling, scale, log_factor2: 2.0 * factor.ln(), freeze2: freeze * freeze }
    }

    #[inline]
    pub(crate) fn at(&self, log_q2: f64, log_s: f64) -> f64 {
        let log_mu2 =
            self.log_factor2 + if self.scale == Scale::Evolution { log_q2 } else { log_s };
        if self.freeze2 == 0.0 {
            self.coupling.at_log(log_mu2)
        } else {
            self.coupling.at(log_mu2.exp() + self.freeze2)
        }
    }
}

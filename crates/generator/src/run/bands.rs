//! The standard variations, with a pilot that tries their weights.

use card::{CardError, ProcessKind, Values};
use matching::Term;
use observables::Weights;
use shower::ShowerKind;

use super::pass::Pass;
use super::plan;
use crate::Card;
use crate::input::Showers;

const PILOT_EVENTS: u64 = 2000;
/// The least effective sample size, per event, for which the pilot trusts weights. It is well above
/// the tenth at which a run warns, because a short pilot misses the rarest weights.
const PILOT_THRESHOLD: f64 = 0.4;

impl Card {
    /// This card with the standard variations: the scale factor up and down by 2, soft and hard
    /// finite terms, the other ordering and the other recoil maps. With hadron beams, the
    /// factorisation scale and the other initial recoil take the place of the ordering.
    ///
    /// A short pilot run decides which of them get weights. Variations of the same name stay as
    /// they are.
    ///
    /// # Errors
    /// If a varied setting is out of range.
    pub fn with_bands(&self) -> Result<Self, CardError> {
        let has_hadrons = self.central().collides_protons() || self.reads_hadron_collisions();
        let mut kinds = vec![self.central().shower.kind];
        kinds.extend((!has_hadrons && self.falls_back()).then_some(ShowerKind::Global));
        let has_usable_weights = |varied: &Values| {
            kinds.iter().all(|&kind| {
                let [mut central, mut varied] =
                    [self.central(), varied].map(|its| unmatched(its, has_hadrons));
                (central.shower.kind, varied.shower.kind) = (kind, kind);
                pilot(&central, &varied).is_some_and(|share| share > PILOT_THRESHOLD)
            })
        };
        self.0.with_bands(has_hadrons, has_usable_weights).map(Self)
    }

    /// Whether the first events of the card's files have systems that get the global shower in place of
    /// the card's. Its weights can be far noisier than the NLL shower's.
    fn falls_back(&self) -> bool {
        let values = self.central();
        let is_enough =
            |showers: &Showers, events| showers.has_left_any() || events >= PILOT_EVENTS;
        values.shower.kind != ShowerKind::Global
            && values.reads_file()
            && Pass::new(values, &[], 0, false).is_ok_and(|pass| {
                plan::first_showers(self, &pass, is_enough).is_ok_and(|its| its.has_left_any())
            })
    }

    /// Whether incoming partons of the card's files will radiate. A pipe can be read only once, so
    /// that there only a set of densities other than the default says so.
    fn reads_hadron_collisions(&self) -> bool {
        let Values { process, pdf, .. } = self.central();
        if !self.central().reads_file() || process.final_state_only {
            false
        } else if process.file.iter().all(|path| path.is_file()) {
            let input = plan::open_input(self).ok().flatten();
            input.is_some_and(|input| {
                plan::beams(&input).iter().any(|beam| beam.flavour.is_hadron())
            })
        } else {
            *pdf != Self::default().central().pdf
        }
    }
}

/// The Born process of some values, or one that can stand for their files.
fn unmatched(values: &Values, has_hadrons: bool) -> Values {
    let mut values = values.clone();
    let matching = &mut values.matching;
    (matching.tree, matching.r#loop, matching.terms) = (0, false, vec![Term::Born]);
    if values.reads_file() && has_hadrons {
        (values.process.kind, values.process.energy) = (ProcessKind::GluonFusion, 13_000.0);
    } else if values.reads_file() {
        values.process.kind = ProcessKind::Annihilation;
    }
    values
}

/// The effective sample size per event of a variation's weights. Its seed is fixed, so that all
/// runs of a card decide alike.
fn pilot(central: &Values, varied: &Values) -> Option<f64> {
    let (mut pass, mut weights) =
        (Pass::new(central, &[varied], 0, false).ok()?, Weights::default());
    for index in 0..PILOT_EVENTS {
        pass.generate(index, None).ok()?;
        weights.fill(pass.variation_factors()[0]);
    }
    // The weights average 1. If the pilot falls short of that, it has missed the large ones.
    Some(weights.mean().value.min(1.0) * weights.effective_entries() / PILOT_EVENTS as f64)
}

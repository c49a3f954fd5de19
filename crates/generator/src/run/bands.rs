//! The standard variations, with a pilot that tries their weights.

use card::{CardError, ProcessKind, Values};
use observables::Weights;
use shower::ShowerKind;

use super::pass::Pass;
use super::plan;
use crate::Card;
use crate::input::{self, File, Files, Showers, run_card};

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
        kinds.extend(self.falls_back().then_some(ShowerKind::Global));
        let has_usable_weights = |varied: &Values| {
            kinds.iter().all(|&kind| {
                let [mut central, mut varied] =
                    [self.central(), varied].map(|its| unmatched(its, has_hadrons));
                (central.shower.kind, varied.shower.kind) = (kind, kind);
                pilot(&central, &varied).is_some_and(|share| share > PILOT_THRESHOLD)
            })
        };
        self.with_merging_scale()?.0.with_bands(has_hadrons, has_usable_weights).map(Self)
    }

    /// This card with the scale that its files give a merging, since the band starts from that.
    fn with_merging_scale(&self) -> Result<Self, CardError> {
        let files = self.central().process.file.iter().filter(|path| input::is_regular(path));
        let mut cuts =
            files.filter_map(|path| run_card::cut(File::open(path).ok()?.reader.preamble()));
        match self.central().merges().then(|| cuts.next()).flatten() {
            Some(cut) => self.changed(|values| input::complete_from_cut(Some(cut), values)),
            None => Ok(self.clone()),
        }
    }

    /// Whether the first events of the card's files have systems that get the global shower in place of
    /// the card's. Its weights can be far noisier than the NLL shower's.
    fn falls_back(&self) -> bool {
        let is_enough =
            |showers: &Showers, events| showers.has_left_any() || events >= PILOT_EVENTS;
        let showers = || {
            let (files, card) = Files::of(self).ok()?;
            let pass = Pass::new(card.central(), &[], 0, false).ok()?;
            plan::first_showers(&card, &files, &pass, is_enough).ok()
        };
        self.central().shower.kind != ShowerKind::Global
            && showers().is_some_and(|showers| showers.has_left_any())
    }

    /// Whether incoming partons of the card's files will radiate. A pipe can be read only once, so
    /// that there only a set of densities other than the default says so.
    fn reads_hadron_collisions(&self) -> bool {
        let Values { process, pdf, .. } = self.central();
        if !self.central().reads_file() || process.final_state_only {
            false
        } else if plan::reads_pipe(self) {
            *pdf != Self::default().central().pdf
        } else {
            let first = process.file.first().and_then(|path| File::open(path).ok());
            first.is_some_and(|its| {
                its.reader.header().beams.iter().any(|it| it.flavour.is_hadron())
            })
        }
    }
}

/// The Born process of some values, or one that can stand for their files.
fn unmatched(values: &Values, has_hadrons: bool) -> Values {
    let mut values = values.unmatched();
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

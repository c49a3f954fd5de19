//! The standard variations, with a pilot that tries their weights.

use card::{CardError, MergingMethod, ProcessKind, Values};
use formats::lhe::Record;
use observables::Weights;
use shower::Beam;

use super::pass::Pass;
use super::plan;
use crate::Card;
use crate::input::{self, File, run_card};

const PILOT_EVENTS: u64 = 2000;
/// Of a longer list of files, the pilot reads this many.
const PILOT_FILES: usize = 10;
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
        let pilot = Pilot::new(self, has_hadrons);
        let has_usable_weights = |varied: &Values| {
            pilot.effective_share(self.central(), varied).is_some_and(|it| it > PILOT_THRESHOLD)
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

/// A short run that tries the weights of a variation. Its events and its seed are fixed, so that all
/// runs of a card decide alike.
struct Pilot {
    /// The first events of the card's files and their beams, unless it makes its own or reads a pipe.
    records: Vec<Record>,
    beams: Option<[Beam; 2]>,
    has_hadrons: bool,
}

impl Pilot {
    fn new(card: &Card, has_hadrons: bool) -> Self {
        let mut pilot = Self { records: Vec::new(), beams: None, has_hadrons };
        if !card.central().reads_file() || plan::reads_pipe(card) {
            return pilot;
        }
        let paths = &card.central().process.file;
        let paths = paths.iter().step_by(paths.len().div_ceil(PILOT_FILES).max(1));
        let from_each = (PILOT_EVENTS as usize).div_ceil(paths.len().max(1));
        // The run itself reports what is wrong with a file or an event.
        for File { mut reader, .. } in paths.filter_map(|path| File::open(path).ok()) {
            pilot.beams = Some(reader.header().beams.map(|it| Beam::new(it.flavour, it.energy)));
            let groups = std::iter::from_fn(|| reader.next_group().ok()?).take(from_each).flatten();
            pilot.records.extend(groups.filter_map(|group| group.records.into_iter().next()));
        }
        pilot
    }

    /// The plain shower of some values. For a pipe, one of our own processes stands for its events.
    fn simplified(&self, values: &Values) -> Values {
        let mut values = values.unmatched();
        values.merging.method = MergingMethod::None;
        let stands_in = values.reads_file() && self.records.is_empty();
        if stands_in && self.has_hadrons {
            (values.process.kind, values.process.energy) = (ProcessKind::GluonFusion, 13_000.0);
        } else if stands_in {
            values.process.kind = ProcessKind::Annihilation;
        }
        values
    }

    /// The effective sample size of a variation's weights, per event.
    fn effective_share(&self, central: &Values, varied: &Values) -> Option<f64> {
        let mut pass =
            Pass::new(&self.simplified(central), &[&self.simplified(varied)], 0, false).ok()?;
        self.beams.map(|beams| pass.set_beams(beams)).transpose().ok()?;
        let given = |index: u64| {
            let place = (index as usize).checked_rem(self.records.len())?;
            Some((&self.records[place]).into())
        };
        let mut weights = Weights::default();
        for index in 0..PILOT_EVENTS {
            pass.look_ahead((index..PILOT_EVENTS).map(|index| (index, given(index))));
            if pass.generate(index, given(index)).is_ok() {
                weights.fill(pass.variation_factors()[0]);
            }
        }
        // The weights average 1. If the pilot falls short of that, it has missed the large ones.
        let share = weights.effective_entries() / weights.entries() as f64;
        Some(weights.mean().value.min(1.0) * share)
    }
}

//! The products of a run, added up in order.

use super::worker::Product;
use crate::Error;
use crate::input::Tally;
use crate::output::EventFile;
use crate::results::Sample;

#[derive(Default)]
pub(super) struct Totals {
    /// For each of the samples that add, and in it for each prediction.
    pub(super) samples: Vec<Vec<Sample>>,
    pub(super) tally: Tally,
    /// The samples and indices of the unusable events, of which some may come after the run has failed.
    pub(super) skipped: Vec<(usize, u64)>,
    pub(super) overshoots: u64,
    pub(super) has_massless_heavy_quark: bool,
    /// What ended the run early, but spoils none of its results.
    pub(super) failure: Option<Error>,
}

impl Totals {
    pub(super) fn events(&self) -> u64 {
        self.samples.iter().map(|predictions| predictions[0].events()).sum()
    }

    /// Adds a product, and appends its events to the files.
    ///
    /// # Errors
    /// If a file cannot be written. A pipe whose reader has left is only a failure.
    pub(super) fn add(
        &mut self,
        product: Product,
        files: &mut [EventFile],
        max_bad_events: u64,
    ) -> Result<(), Error> {
        for (sample, part) in
            self.samples.iter_mut().flatten().zip(product.samples.iter().flatten())
        {
            sample.add(part, 1.0);
        }
        self.tally.add(&product.tally);
        self.overshoots += product.overshoots;
        self.has_massless_heavy_quark |= product.has_massless_heavy_quark;
        for unusable in product.unusable {
            self.skipped.push(unusable.place);
            let skipped = self.tally.skip(&unusable.path, &unusable.problem, max_bad_events);
            self.failure = self.failure.take().or(skipped.err());
        }
        self.failure = self.failure.take().or(product.failure);
        for (file, block) in files.iter_mut().zip(product.blocks) {
            match file.append(block) {
                Err(error) if file.is_closed() => {
                    self.failure = self.failure.take().or(Some(error));
                }
                written => written?,
            }
        }
        Ok(())
    }
}

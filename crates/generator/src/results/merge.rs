//! Averages runs of the same terms, and adds runs of different ones.

use super::sample::term_names;
use super::{Results, Sample, Series};
use crate::Error;

impl Results {
    /// Merges runs: those of the same terms are averaged, and different terms are added.
    ///
    /// # Errors
    /// If there are none, their cards differ in physics, their terms overlap only in part, or they
    /// hold the same events twice.
    pub fn merge(runs: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let mut runs = runs.into_iter();
        let first = runs.next().ok_or_else(|| Error::Merge("there are no results".into()))?;
        let (mut card, mut input) = (first.card, first.input);
        let mut all: Vec<Series> =
            first.predictions.into_iter().map(|prediction| prediction.series).collect();
        for run in runs {
            card.0.merge(&run.card.0).map_err(|problem| Error::Merge(problem.to_string()))?;
            if let Some((input, its)) = input.as_mut().zip(run.input.as_ref()) {
                if (input.weighting, input.declared) != (its.weighting, its.declared) {
                    return Err(Error::Merge(
                        "the runs read different files under one process.file".into(),
                    ));
                }
                input.add(its.trials, its.silent_antennae);
            }
            for (place, series) in all.iter_mut().enumerate() {
                let its =
                    if place == 0 { Some(run.central()) } else { run.variation(&series.name) };
                let its = its.ok_or_else(|| {
                    Error::Merge(format!("only some runs have the weight `{}`", series.name))
                })?;
                for sample in &its.series.samples {
                    add(&mut series.samples, sample, input.is_some()).map_err(Error::Merge)?;
                }
            }
        }
        Ok(Self { is_merged: true, ..Self::new(card, input, all) })
    }
}

fn add(samples: &mut Vec<Sample>, new: &Sample, reads_file: bool) -> Result<(), String> {
    let terms = new.term_list();
    let Some(same) = samples
        .iter_mut()
        .find(|sample| sample.term_list().iter().any(|term| terms.contains(term)))
    else {
        samples.push(new.clone());
        samples.sort_by_key(Sample::term_list);
        return Ok(());
    };
    if same.term_list() != terms {
        let [old, new] = [same.term_list(), terms].map(|terms| term_names(&terms));
        return Err(format!(
            "matching.terms is [{old}] in one run and [{new}] in another; they must be the same or have none in common"
        ));
    }
    for (a, b) in same.runs.iter().flat_map(|a| new.runs.iter().map(move |b| (a, b))) {
        // Another seed showers a file's events anew, but they are still the same events.
        if (reads_file || a.seed == b.seed) && a.slice.overlaps(a.events, b.slice, b.events) {
            let remedy = if reads_file { "" } else { "; give independent runs different seeds" };
            return Err(format!(
                "the same events occur twice (seed {}, shard {}){remedy}",
                b.seed, b.slice.shard
            ));
        }
    }
    same.add(new);
    same.runs.sort_by_key(|run| (run.seed, run.slice.index(0)));
    Ok(())
}

//! Averages runs of the same terms or multiplicities, and adds runs of different ones.

use super::normalisation::InputSummary;
use super::sample::term_names;
use super::{Results, Sample, Series};
use crate::{Card, Error};

impl Results {
    /// Merges runs: those of the same terms or multiplicities are averaged, and different ones are added.
    ///
    /// # Errors
    /// If there are none, their cards differ in physics, their terms overlap only in part, their
    /// files are not of one process, or they hold the same events twice.
    pub fn merge(runs: impl IntoIterator<Item = Self>) -> Result<Self, Error> {
        let mut runs = runs.into_iter();
        let first = runs.next().ok_or_else(|| Error::Merge("there are no results".into()))?;
        let (mut card, mut input) = (first.card, first.input);
        let mut all: Vec<Series> =
            first.predictions.into_iter().map(|prediction| prediction.series).collect();
        for mut run in runs {
            if card.central().matching.decays != run.card.central().matching.decays {
                card = without_idle_matching(card, input.as_ref())?;
                run.card = without_idle_matching(run.card, run.input.as_ref())?;
            }
            card.0.merge(&run.card.0).map_err(|problem| Error::Merge(problem.to_string()))?;
            let files = input.as_mut().zip(run.input.as_ref());
            let factor =
                files.map_or(Ok(1.0), |(input, its)| input.add(its)).map_err(Error::Merge)?;
            let only_some =
                |name: &str| Error::Merge(format!("only some runs have the weight `{name}`"));
            if run.predictions.len() > all.len()
                && let Some(its) = (run.variations().iter())
                    .find(|its| all[1..].iter().all(|series| series.name != its.name()))
            {
                return Err(only_some(its.name()));
            }
            for (place, series) in all.iter_mut().enumerate() {
                let its =
                    if place == 0 { Some(run.central()) } else { run.variation(&series.name) };
                let its = its.ok_or_else(|| only_some(&series.name))?;
                for sample in &its.series.samples {
                    add(&mut series.samples, sample, factor).map_err(Error::Merge)?;
                }
            }
        }
        Ok(Self { is_merged: true, ..Self::new(card, input, all) })
    }
}

/// A run whose files had no decay to match is the same as one without `matching.decays`.
fn without_idle_matching(card: Card, input: Option<&InputSummary>) -> Result<Card, Error> {
    if input.is_none_or(|input| input.tally.matched_decays > 0) {
        return Ok(card);
    }
    Ok(card.changed(|values| {
        values.matching.decays = false;
        Ok(())
    })?)
}

fn add(samples: &mut Vec<Sample>, new: &Sample, factor: f64) -> Result<(), String> {
    let old = samples.iter().find_map(|sample| sample.densities.as_ref());
    old.zip(new.densities.as_ref()).map_or(Ok(()), |(old, new)| old.check_same(new))?;
    let terms = new.term_list();
    let Some(same) = samples
        .iter_mut()
        .filter(|sample| sample.multiplicity_list() == new.multiplicity_list())
        .find(|sample| sample.term_list().iter().any(|term| terms.contains(term)))
    else {
        samples.push(new.clone());
        samples.sort_by_key(|sample| (sample.term_list(), sample.multiplicity_list()));
        return Ok(());
    };
    if same.term_list() != terms {
        let [old, new] = [same.term_list(), terms].map(|terms| term_names(&terms));
        return Err(format!(
            "matching.terms is [{old}] in one run and [{new}] in another; they must be the same or have none in common"
        ));
    }
    // Runs that read files have been compared by those.
    for (a, b) in same.runs.iter().flat_map(|a| new.runs.iter().map(move |b| (a, b))) {
        if a.file.is_none() && a.seed == b.seed && a.slice.overlaps(a.events, b.slice, b.events) {
            return Err(format!(
                "the same events occur twice (seed {}, shard {}); give independent runs different seeds",
                b.seed, b.slice.shard
            ));
        }
    }
    same.add(new, factor);
    same.runs.sort_by_key(|run| (run.seed, run.slice.index(0)));
    Ok(())
}

//! Averages runs of the same terms, and adds runs of different ones.

use matching::Term;

use super::{Results, Sample, Series};
use crate::card::{Values, term_names};
use crate::{Card, Error};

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
            merge_cards(&mut card, &run.card).map_err(Error::Merge)?;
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
        let [old, new] = [same.term_list(), terms].map(|terms| term_names(&terms).join(", "));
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

fn merge_cards(card: &mut Card, other: &Card) -> Result<(), String> {
    merge_values(&mut card.central, &other.central, "")?;
    let lacks =
        |card: &Card, name: &str| card.variations.iter().all(|variation| variation.name != name);
    if let Some(lone) = card
        .variations
        .iter()
        .chain(&other.variations)
        .find(|v| lacks(card, &v.name) || lacks(other, &v.name))
    {
        return Err(format!("only some cards have variations.{}", lone.name));
    }
    for variation in &mut card.variations {
        for its in other.variations.iter().filter(|its| its.name == variation.name) {
            merge_values(
                &mut variation.values,
                &its.values,
                &format!("variations.{}.", variation.name),
            )?;
        }
    }
    Ok(())
}

/// Makes `values` describe the terms of both, if they agree on all that those terms depend on.
fn merge_values(values: &mut Values, other: &Values, prefix: &str) -> Result<(), String> {
    let depends_on = |values: &Values, key: &str| match key {
        "matching.tree" | "matching.loop" | "matching.terms" | "shower.method" => false,
        "matching.factor" => values.terms() != [Term::Born],
        "matching.regulator" | "matching.cut" => {
            values.terms().iter().any(|term| term.extra_partons() > 1)
        }
        _ => true,
    };
    let mut differences: Vec<_> =
        other.differences(values).map(|(key, value)| (key.clone(), value.clone())).collect();
    // Other defaults follow the process, so a difference there is the one to name.
    differences.sort_by_key(|(key, _)| (key != "process.kind", !key.starts_with("process.")));
    for (key, value) in differences {
        if depends_on(other, &key) && depends_on(values, &key) {
            let own = values.get(&key).map_or("absent".into(), toml::Value::to_string);
            return Err(format!(
                "the cards differ in {prefix}{key}: it is {own} in one and {value} in another"
            ));
        } else if depends_on(other, &key) {
            values.set(&key, value);
        }
    }
    let mut terms = [values.terms(), other.terms()].concat();
    terms.sort();
    terms.dedup();
    values.set("matching.terms", term_names(&terms));
    values.set(
        "matching.tree",
        values.count("matching.tree").max(other.count("matching.tree")) as u32,
    );
    values.set("matching.loop", values.flag("matching.loop") || other.flag("matching.loop"));
    Ok(())
}

//! What a user must know before trusting some results.

use card::{ProcessKind, Values};
use matching::Term;

use super::sample::term_names;
use super::{Method, Part, Prediction, Results};
use crate::input::listed;

/// The effective sample size per event below which weights are of little use.
const USABLE: f64 = 0.1;
const MAX_SHARDS_NAMED: usize = 200;

pub(crate) fn overshoot_warning(overshoots: u64) -> Option<String> {
    (overshoots > 0).then(|| format!(
        "{overshoots} trial branchings were likelier than their bound. Exact weights make up for them, so those events' weights are unequal, and can be negative"
    ))
}

impl Results {
    /// What is missing, doubtful or not matched, in sentences.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<String> =
            self.gaps().iter().map(|gap| format!("the results are incomplete: {gap}")).collect();
        warnings.extend(self.card.central().accuracy_warnings());
        warnings.extend(self.matching_limits());
        warnings.extend(self.input_warnings());
        if let Some(densities) = &self.central().total.densities {
            let readings = self.input.iter().flat_map(|input| &input.readings);
            warnings.extend(densities.warnings(readings.map(|reading| &reading.source)));
        }
        warnings.extend(overshoot_warning(self.overshoots()));
        warnings
            .extend(self.variations().iter().filter_map(|variation| self.poor_weights(variation)));
        warnings
    }

    /// The shards that a merge lacks, each as `K/N`. A shard on its own lacks none.
    pub fn missing_shards(&self) -> Vec<String> {
        let mut missing = Vec::new();
        for runs in self.central().series.samples.iter().map(|sample| &sample.runs) {
            let is_sibling = |a: &Part, b: &Part| {
                (a.slice.total, a.slice.shard.count) == (b.slice.total, b.slice.shard.count)
                    && a.file.zip(b.file).map_or(a.seed == b.seed, |(a, b)| a.matches(b))
            };
            let firsts = runs
                .iter()
                .enumerate()
                .filter(|(at, run)| !runs[..*at].iter().any(|earlier| is_sibling(earlier, run)));
            for (_, first) in firsts.filter(|_| self.is_merged) {
                let present: std::collections::HashSet<u64> = runs
                    .iter()
                    .filter(|run| is_sibling(first, run))
                    .map(|run| run.slice.shard.index)
                    .collect();
                let count = first.slice.shard.count;
                missing.extend(
                    (0..count)
                        .filter(|index| !present.contains(index))
                        .map(|index| format!("{index}/{count}")),
                );
            }
        }
        missing
    }

    /// The numbers of extra partons of which a merging has no events.
    fn missing_multiplicities(&self) -> Vec<usize> {
        let (values, present) = (self.card.central(), self.central().multiplicities());
        let wanted = values.merging.partons.filter(|_| values.merges()).map_or(0, |most| most + 1);
        let has = |count| present.iter().any(|its| its.extra_partons == count && its.events > 0);
        (0..wanted).filter(|&count| !has(count)).collect()
    }

    /// Whether it is a merge of runs that lacks shards, or that adds multiplicities and lacks one.
    pub fn lacks_runs(&self) -> bool {
        !self.missing_shards().is_empty() || self.lacks_multiplicities()
    }

    fn lacks_multiplicities(&self) -> bool {
        let adds = self.is_merged && self.central().series.samples.len() > 1;
        adds && !self.missing_multiplicities().is_empty()
    }

    pub(super) fn gaps(&self) -> Vec<String> {
        let ended_early = |run: &Part| {
            let which = if run.slice.shard.count > 1 {
                format!("shard {}", run.slice.shard)
            } else {
                "the run".into()
            };
            Some(format!(
                "{which} with seed {} ended after {} events: {}",
                run.seed,
                run.events,
                run.incomplete.as_ref()?
            ))
        };
        let mut gaps: Vec<String> =
            self.central().total.runs.iter().filter_map(ended_early).collect();
        let missing = self.missing_shards();
        if !missing.is_empty() {
            let named = missing[..missing.len().min(MAX_SHARDS_NAMED)].join(", ");
            gaps.push(format!(
                "missing shards: {named}{}",
                if missing.len() > MAX_SHARDS_NAMED { ", …" } else { "" }
            ));
        }
        if self.lacks_multiplicities() {
            let missing = listed(&self.missing_multiplicities());
            gaps.push(format!("a multiplicity is missing: no run has {missing} extra partons"));
        }
        gaps
    }

    fn matching_limits(&self) -> Vec<String> {
        let values = self.card.central();
        let (tree, terms) = (values.matching.tree, &values.matching.terms);
        let absent: Vec<Term> =
            values.all_terms().into_iter().filter(|term| !terms.contains(term)).collect();
        let unsampled: Vec<Term> =
            (self.central().series.samples.iter().flat_map(|sample| &sample.terms))
                .filter(|stratum| stratum.fraction > 0.0 && stratum.weights.entries() == 0)
                .map(|stratum| stratum.term)
                .collect();
        let limits = [
(self.central().weights().sumw2() == 0.0, "every central weight is zero: these terms vanish for this card".into()),
            (!absent.is_empty(), format!("this is only part of a prediction: merge it with a run of {}", term_names(&absent))),
            (!unsampled.is_empty(), format!("too few events: none belongs to {}", term_names(&unsampled))),
            (values.matching.r#loop && has_massive_quarks(values), "the one-loop term is that of massless quarks, so the total is right only far above their thresholds".into()),
            (tree > 1 && has_massive_quarks(values), "final states with massive quarks are matched to one extra parton only; beyond it the shower stands alone".into()),
            (tree > 2 && values.shower.split_flavours > 0, "five partons with two quark pairs are not matched; there the shower stands alone".into()),
        ];
        limits.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect()
    }

    fn input_warnings(&self) -> Vec<String> {
        let Some(input) = &self.input else { return Vec::new() };
        let (central, mut warnings) = (self.central(), Vec::new());
        if self.card.central().process.final_state_only {
            warnings.push(
                "only final-final antennae radiate: there is no initial-state radiation".into(),
            );
        }
        let missing = self.missing_multiplicities();
        if !missing.is_empty() && !self.lacks_multiplicities() {
            warnings.push(format!(
                "this is only part of a prediction: merge it with runs on events with {} extra partons",
                listed(&missing)
            ));
        }
        let is_short = |run: &Part| {
            run.incomplete.is_none()
                && Some(run.events.saturating_add(run.skipped)) < run.slice.len()
        };
        if central.total.runs.iter().any(is_short) && self.is_complete() {
            warnings.push("the file has fewer events than were asked for".into());
        }
        warnings.extend(input.warnings(self.card.central(), central.cross_section()));
        warnings.extend(input.tally.warnings(central.weights().entries()));
        warnings
    }

    fn poor_weights(&self, variation: &Prediction) -> Option<String> {
        if variation.method() != Method::Weights {
            return None;
        }
        let share = |weights: &observables::Weights| {
            weights.effective_entries() / weights.entries().max(1) as f64
        };
        let factors = &variation.total.shower_factors;
        let mean = factors.mean();
        // In an increment the weights cancel by design, and only the shower's factors can be judged.
        let judged =
            if share(self.central().weights()) < USABLE { factors } else { variation.weights() };
        let problem = if share(judged) < USABLE {
            format!("its effective sample size is only {:.2}% of the events", 100.0 * share(judged))
        } else if factors.entries() >= 100 && (mean.value - 1.0).abs() > 5.0 * mean.error + 1e-9 {
            format!(
                "its shower weights average {:.3} instead of 1, so the large ones are missing from the effective sample size",
                mean.value
            )
        } else {
            return None;
        };
        Some(format!(
            "variation `{}` is unreliable: {problem}. Give it events of its own with `separate = true` in its table",
            variation.name()
        ))
    }
}

/// Whether the process or the shower can make a quark with a mass.
fn has_massive_quarks(Values { process, shower, masses, .. }: &Values) -> bool {
    let from_boson =
        |pdg| process.kind == ProcessKind::Annihilation && process.flavours.contains(&pdg);
    [(4, masses.charm), (5, masses.bottom)]
        .into_iter()
        .any(|(pdg, mass)| mass > 0.0 && (from_boson(pdg) || pdg <= shower.split_flavours))
}

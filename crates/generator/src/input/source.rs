//! What is known of a file apart from its events: which file it is, and how it is normalised.

use card::{StartAt, Values};
use formats::lhe::{Group, Reader};
use observables::Estimate;
use serde::{Deserialize, Serialize};

use super::contents::Contents;
use super::run_card::{self, MERGEABLE, POWHEG_DECAYS};

/// What gives the cross section.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Convention {
    MeanWeight,
    Declared,
    /// The header has a placeholder, such as Sherpa's 1 ± 1, and the weights are per trial.
    PerTrial,
}

/// A file's content. It is taken from the numbers, so that compression and encoding do not count.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    /// The cross section in the header.
    pub(crate) declared: Estimate,
    /// The digest of its first event. Results of format 1 have none.
    pub(crate) start: Option<Digest>,
    /// That of all its events, if they were all read.
    pub(crate) whole: Option<Digest>,
}

impl Fingerprint {
    pub(crate) fn starts_like(self, other: Self) -> bool {
        self.declared == other.declared && agree(self.start, other.start)
    }

    /// Whether nothing that is known tells the files apart.
    pub(crate) fn matches(self, other: Self) -> bool {
        self.starts_like(other) && agree(self.whole, other.whole)
    }
}

fn agree<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
    a.zip(b).is_none_or(|(a, b)| a == b)
}

/// A hash that stays the same in every release, and fits into a number of JSON.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Digest(pub(super) u64);

impl Digest {
    fn mix(&mut self, numbers: impl IntoIterator<Item = f64>) {
        for number in numbers {
            // Adding zero makes −0 and 0 the same.
            let product = u128::from(self.0 ^ (number + 0.0).to_bits() ^ 1) * 0x9e37_79b9_7f4a_7c15;
            self.0 = ((product >> 64) as u64 ^ product as u64) >> 11;
        }
    }

    pub(super) fn add(&mut self, group: &Group) {
        for event in group.records.iter().map(|record| &record.event) {
            self.mix([event.weight]);
            for particle in &event.particles {
                let p = particle.momentum;
                self.mix([particle.flavour.pdg().into(), p.px, p.py, p.pz]);
            }
        }
    }
}

/// A Les Houches file. What is optional is missing from results of format 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Source {
    pub(crate) path: String,
    pub(crate) fingerprint: Fingerprint,
    /// IDWTUP.
    pub(crate) weighting: i32,
    pub(crate) processes: usize,
    pub(crate) process_ids: Option<Vec<i32>>,
    pub(crate) beams: Option<[(i32, f64); 2]>,
    /// The size of every weight, if they are equal and only the header gives them a meaning.
    pub(crate) unit: Option<f64>,
    /// Whether its processes got the shares of the cross section that its header gives them.
    pub(crate) has_declared_shares: bool,
    /// The merging or subtraction that it was made for.
    pub(crate) made_for: Option<String>,
    /// The parton densities that it was made with.
    pub(crate) densities: Option<String>,
    /// What it holds, if it is merged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) contents: Option<Contents>,
}

impl Source {
    pub(crate) fn new(path: String, reader: &Reader) -> Self {
        let (header, first) = (reader.header(), reader.upcoming());
        let processes = header.processes.iter();
        let declared = Estimate {
            value: processes.clone().map(|process| process.cross_section).sum(),
            error: processes.clone().fold(0.0, |error, process| process.error.hypot(error)),
        };
        let mut ids: Vec<i32> = processes.map(|process| process.id).collect();
        ids.sort_unstable();
        let mut start = Digest::default();
        start.mix([declared.value]);
        first.clone().take(1).for_each(|group| start.add(group));
        let source = Self {
            path,
            fingerprint: Fingerprint { declared, start: Some(start), whole: None },
            weighting: header.weighting,
            processes: ids.len(),
            process_ids: Some(ids),
            beams: Some(header.beams.map(|beam| (beam.flavour.pdg(), beam.energy))),
            unit: None,
            has_declared_shares: false,
            made_for: run_card::made_for(header, reader.preamble()).map(Into::into),
            densities: run_card::densities(header, reader.preamble()),
            contents: None,
        };
        let mut sizes = first.map(|group| group.weight().abs());
        let unit = sizes.next().filter(|&unit| unit > 0.0 && sizes.all(|size| size == unit));
        Self { unit: unit.filter(|_| source.convention() == Convention::Declared), ..source }
    }

    pub(crate) fn convention(&self) -> Convention {
        let (Estimate { value, error }, count) = (self.fingerprint.declared, self.processes as f64);
        let is_placeholder =
            value == 0.0 || (value.abs() == count && (error * error - count).abs() < 1e-9);
        match self.weighting.unsigned_abs() {
            2 | 3 if is_placeholder => Convention::PerTrial,
            2 | 3 => Convention::Declared,
            _ => Convention::MeanWeight,
        }
    }

    /// Whether the mix of processes in the file says nothing of their cross sections.
    pub(crate) fn needs_shares(&self) -> bool {
        self.weighting.unsigned_abs() == 2
            && self.processes > 1
            && self.convention() == Convention::Declared
    }

    /// The factor that makes an event of `other` count as much as one of this file.
    pub(crate) fn scale_for(&self, other: &Self) -> f64 {
        self.unit.zip(other.unit).map_or(1.0, |(own, its)| own / its)
    }

    /// Whether CKKW-L merging is what its events count on, or does them no harm.
    pub(crate) fn can_be_merged(&self) -> bool {
        self.made_for.as_ref().is_none_or(|scheme| MERGEABLE.contains(&&**scheme))
    }

    /// That its events count on what a run with these values does not do, if they do.
    pub(crate) fn double_counting(&self, values: &Values) -> Option<String> {
        let (path, scheme) = (&self.path, self.made_for.as_ref()?);
        let (is_served, advice) = if self.can_be_merged() {
            (values.merges(), ". Set merging.method = \"ckkw-l\"")
        } else if scheme == POWHEG_DECAYS {
            (values.process.start == StartAt::Powheg, ". Set process.start = \"powheg\"")
        } else {
            (false, "")
        };
        (!is_served).then(|| format!(
            "{path} was made for {scheme}, which this run does not do: radiation is counted twice{advice}"
        ))
    }

    /// Whether its events are averaged with those of another, and not added to them.
    pub(crate) fn has_partons_of(&self, other: &Self) -> bool {
        let [own, its] = [self, other].map(|it| it.contents.as_ref().map(|it| &it.multiplicities));
        agree(own, its)
    }

    /// Checks that both can be samples of one process, or of one merging.
    pub(crate) fn check_fits(&self, other: &Self) -> Result<(), String> {
        let same_beam = |(a, b): (&(i32, f64), &(i32, f64))| {
            a.0 == b.0 && (a.1 - b.1).abs() <= 1e-6 * a.1.abs()
        };
        let difference =
            if self.beams.zip(other.beams).is_some_and(|(a, b)| !a.iter().zip(&b).all(same_beam)) {
                "their beams"
            } else if let Some(difference) = self.difference_in_merging(other) {
                return Err(format!(
                    "{} and {} do not belong together: {difference}",
                    self.path, other.path
                ));
            } else if !self.has_partons_of(other) {
                return Ok(());
            } else if self.weighting.unsigned_abs() != other.weighting.unsigned_abs() {
                "IDWTUP"
            } else if self.convention() != other.convention() {
                "whether the header has a cross section"
            } else if !agree(self.process_ids.as_ref(), other.process_ids.as_ref()) {
                "the numbers of their processes"
            } else {
                return Ok(());
            };
        Err(format!(
            "{} and {} are not files of one process: they differ in {difference}",
            self.path, other.path
        ))
    }

    fn difference_in_merging(&self, other: &Self) -> Option<String> {
        let (own, its) = self.contents.as_ref().zip(other.contents.as_ref())?;
        let densities = self.densities.as_ref().zip(other.densities.as_ref());
        let named = |(a, b)| format!("they were made with the parton densities {a} and {b}");
        own.difference(its).or(densities.filter(|(a, b)| a != b).map(named))
    }
}

/// The events that one run took from one file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Reading {
    pub(crate) source: Source,
    /// It took `count` of them, each `step` after the last, from the one at `first`.
    pub(crate) first: u64,
    pub(crate) step: u64,
    pub(crate) count: u64,
    /// How many of those it could use.
    pub(crate) events: u64,
}

impl Reading {
    /// Whether both may have taken one event.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let last = |its: &Self| {
            Some(its.count.checked_sub(1)?.saturating_mul(its.step).saturating_add(its.first))
        };
        let interleave =
            self.step == other.step && !self.first.abs_diff(other.first).is_multiple_of(self.step);
        self.source.fingerprint.matches(other.source.fingerprint)
            && !interleave
            && Some(self.first) <= last(other)
            && Some(other.first) <= last(self)
    }
}

/// The average of what headers declare, by the events taken from each. Equal values come from one
/// integration, so their errors do not average out.
pub(crate) fn average(declared: impl Iterator<Item = (Estimate, u64)>) -> Estimate {
    let mut all: Vec<(Estimate, u64)> = declared.collect();
    all.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
    let events =
        |some: &[(Estimate, u64)]| some.iter().map(|(_, events)| *events as f64).sum::<f64>();
    let total = events(&all);
    if total == 0.0 {
        return all.first().map(|(first, _)| *first).unwrap_or_default();
    }
    all.chunk_by(|a, b| a.0 == b.0).fold(Estimate::default(), |sum, same| {
        let (share, Estimate { value, error }) = (events(same) / total, same[0].0);
        Estimate { value: sum.value + share * value, error: sum.error.hypot(share * error) }
    })
}

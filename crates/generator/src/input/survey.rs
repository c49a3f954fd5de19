//! A first reading of the files of a merging, which finds what each holds and whether they fit together.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use card::{CardError, Values};
use matching::{MAX_MERGED_PARTONS, Merging};

use super::contents::{Contents, listed};
use super::file::{self, File};
use super::run_card::{self, Cut};
use super::source::Source;
use crate::Error;

/// The merging scale of an MLM file, over its `xqcut`, which is a cut on another distance.
const OVER_XQCUT: f64 = 1.5;
/// If this many events with extra partons all lie this factor above the merging scale, there is a gap.
const GAP: (u64, f64) = (200, 1.1);

/// The files of a merging.
pub(crate) struct Survey(Vec<Surveyed>);

pub(super) struct Surveyed {
    pub(super) path: PathBuf,
    source: Source,
    pub(super) contents: Contents,
    pub(super) events: u64,
    /// How many of them have extra partons, and the lowest resolution among those.
    with_extra_partons: (u64, f64),
}

impl Survey {
    /// Reads the files to their ends.
    pub(crate) fn new(paths: &[PathBuf], values: &Values) -> Result<Self, Error> {
        let mut files: Vec<Surveyed> = Vec::new();
        for path in paths {
            let new = Surveyed::new(path, values)?;
            for old in &files {
                old.source.check_fits(&new.source).map_err(|problem| Error::file(path, problem))?;
            }
            files.push(new);
        }
        Ok(Self(files))
    }

    /// The files that have the same multiplicities, with the lowest first.
    pub(super) fn samples(&self) -> Vec<Vec<&Surveyed>> {
        let mut files: Vec<&Surveyed> = self.0.iter().collect();
        files.sort_by_key(|file| &file.contents.multiplicities);
        files.chunk_by(|a, b| a.source.has_partons_of(&b.source)).map(<[_]>::to_vec).collect()
    }

    /// Gives the keys of a merging that are left out their values, and checks those that are set.
    pub(crate) fn complete(&self, values: &mut Values) -> Result<(), CardError> {
        complete_from_cut(self.0.iter().find_map(|file| file.contents.cut), values)?;
        let present: BTreeSet<usize> =
            self.0.iter().flat_map(|file| file.contents.multiplicities.clone()).collect();
        let (most, stated) = (present.last().copied().unwrap_or_default(), values.merging.partons);
        let partons = *values.merging.partons.get_or_insert(most);
        let missing: Vec<usize> = (0..=partons).filter(|count| !present.contains(count)).collect();
        let refuse = |problem| Err(CardError::value("merging.partons", problem));
        if most > MAX_MERGED_PARTONS {
            return refuse(format!(
                "the files have {most} extra partons, and merging takes {MAX_MERGED_PARTONS} at most, since an event's histories grow faster than their factorial"
            ));
        } else if most > partons {
            return refuse(format!("is {partons}, but the files have {most} extra partons"));
        } else if !missing.is_empty() && (stated.is_none() || present.len() > 1) {
            return refuse(format!(
                "a multiplicity is missing: no event has {} extra partons. Give the files for all from 0 to {partons}, \
                 or set this key, run each multiplicity by itself, and add the runs with `yagi merge`",
                listed(&missing)
            ));
        }
        let scale = values.merging.scale.unwrap_or_default();
        let (count, lowest) = (self.0.iter().map(|file| file.with_extra_partons))
            .fold((0, f64::INFINITY), |all, its| (all.0 + its.0, all.1.min(its.1)));
        if count >= GAP.0 && lowest > GAP.1 * scale {
            return Err(CardError::value(
                "merging.scale",
                format!(
                    "{scale} GeV is below the files' cuts: their softest extra parton has {lowest:.1} GeV"
                ),
            ));
        }
        Ok(())
    }
}

/// Gives the keys of a merging what follows from a file's cut, and checks them against it.
pub(crate) fn complete_from_cut(cut: Option<Cut>, values: &mut Values) -> Result<(), CardError> {
    let merging = &mut values.merging;
    let (lowest, usual, radius) = match cut {
        Some(Cut::KtDurham { scale, radius }) => (scale, scale, radius),
        Some(Cut::Xqcut(scale)) => (scale, OVER_XQCUT * scale, 1.0),
        Some(Cut::PtLund(_)) => {
            return Err(CardError::value(
                "merging.method",
                "cannot take files that are cut in ptlund: make them with ktdurham",
            ));
        }
        None if merging.scale.is_some() => return Ok(()),
        None => {
            return Err(CardError::value(
                "merging.scale",
                "must be set, since the files' headers name no ktdurham or xqcut",
            ));
        }
    };
    merging.mlm.get_or_insert(matches!(cut, Some(Cut::Xqcut(_))));
    let scale = *merging.scale.get_or_insert(usual);
    // A smaller radius resolves pairs that the cut has left out.
    let needed = lowest * (radius / *merging.radius.get_or_insert(radius)).max(1.0);
    match cut.filter(|_| scale < needed) {
        Some(cut) => Err(CardError::value(
            "merging.scale",
            format!(
                "{scale} GeV is below the files' cut, {cut}, so nothing would make the partons in between"
            ),
        )),
        None => Ok(()),
    }
}

/// Refuses a file whose events count on another method.
pub(crate) fn check_mergeable(source: &Source, is_powheg: bool) -> Result<(), CardError> {
    let scheme = if is_powheg { Some("POWHEG's veto") } else { source.made_for.as_deref() };
    match scheme.filter(|_| is_powheg || !source.can_be_merged()) {
        Some(scheme) => Err(CardError::value(
            "merging.method",
            format!("cannot serve {}, which was made for {scheme}", source.path),
        )),
        None => Ok(()),
    }
}

impl Surveyed {
    fn new(path: &Path, values: &Values) -> Result<Self, Error> {
        if !file::is_regular(path) && (path == Path::new("-") || path.exists() && !path.is_dir()) {
            return Err(Error::file(
                path,
                "a merging reads its files more than once, so this cannot be a pipe",
            ));
        }
        let mut file = File::open(path)?;
        let (mut source, preamble) = (file.source(), file.reader.preamble());
        check_mergeable(&source, run_card::powheg(preamble).is_some())?;
        let mut contents = Contents::new(run_card::cut(preamble));
        let mut values = values.clone();
        // What is wrong with the scale shows once all files are known.
        let _ = complete_from_cut(contents.cut, &mut values);
        let mut merging = Merging::new(0.0, 0);
        merging.radius = values.merging.radius.unwrap_or(merging.radius);

        let (mut events, mut with_extra_partons, mut problem) = (0, (0, f64::INFINITY), None);
        let (mut multiplicities, mut final_state) = (BTreeSet::new(), Vec::new());
        loop {
            // The run itself reports what is wrong with an event, or with the file's end.
            while let Ok(Some(group)) = file.next_group() {
                events += 1;
                for event in group.iter().flat_map(|group| &group.records).map(|its| &its.event) {
                    match Merging::extra_partons(event) {
                        Ok(0) => _ = multiplicities.insert(0),
                        Ok(count) => {
                            multiplicities.insert(count);
                            let (count, lowest) = with_extra_partons;
                            with_extra_partons = (count + 1, lowest.min(merging.resolution(event)));
                        }
                        Err(error) => problem = problem.or(Some(error)),
                    }
                    contents.note_final_state(event, &mut final_state);
                }
            }
            let own = std::mem::take(&mut multiplicities);
            if contents.multiplicities.is_empty() {
                contents.multiplicities = own;
            } else if !own.is_empty() && own != contents.multiplicities {
                return Err(Error::file(
                    path,
                    "it joins files of different multiplicity: give them one by one",
                ));
            }
            if !file.next_part().unwrap_or_default() {
                break;
            }
        }
        if contents.multiplicities.is_empty() {
            let problem = problem.map_or("it has no events".into(), |its| its.to_string());
            return Err(Error::file(path, problem));
        }
        source.contents = Some(contents.clone());
        Ok(Self { path: path.into(), source, contents, events, with_extra_partons })
    }
}

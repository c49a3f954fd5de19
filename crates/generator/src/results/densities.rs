//! The parton densities that a prediction was made with.

use pdf::Pdf;
use serde::{Deserialize, Serialize};

use crate::input::Source;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Densities {
    name: String,
    lhapdf_id: Option<u32>,
    is_fit: bool,
    /// As text, since JSON's numbers have too few digits.
    fingerprint: String,
}

impl Densities {
    pub(crate) fn of(pdf: &Pdf) -> Self {
        let (name, fingerprint) = (pdf.name().into(), format!("{:016x}", pdf.fingerprint()));
        Self { name, lhapdf_id: pdf.lhapdf_id(), is_fit: pdf.is_fit(), fingerprint }
    }

    /// Checks that both are one grid, wherever it lay.
    pub(super) fn check_same(&self, other: &Self) -> Result<(), String> {
        if self.fingerprint == other.fingerprint {
            return Ok(());
        }
        Err(format!(
            "the runs differ in pdf.set: the grid of {} is not that of {}",
            self.name, other.name
        ))
    }

    /// What is doubtful about showering the events of these files with them.
    pub(crate) fn warnings<'a>(&self, mut files: impl Iterator<Item = &'a Source>) -> Vec<String> {
        let mut warnings = Vec::new();
        if !self.is_fit {
            warnings.push(format!(
                "the parton densities are the built-in {} set, which is no fit to data: set pdf.set for predictions",
                self.name
            ));
        }
        let is_other = |named: &&String| {
            !named.eq_ignore_ascii_case(&self.name)
                && self.lhapdf_id.is_none_or(|id| named.parse() != Ok(id))
        };
        if let Some((path, named)) =
            files.find_map(|file| Some((&file.path, file.densities.as_ref().filter(is_other)?)))
        {
            let id = self.lhapdf_id.map(|id| format!(" ({id})")).unwrap_or_default();
            warnings.push(format!(
                "{path} was made with the parton densities {named}, but is showered with another set, {}{id}: see pdf.set",
                self.name
            ));
        }
        warnings
    }
}

//! The parton densities that a prediction was made with.

use pdf::{Identity, Pdf};
use serde::{Deserialize, Serialize};

use crate::input::Source;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Densities {
    name: String,
    lhapdf_id: Option<u32>,
    /// Its place in the set, and the size of that. Earlier releases stored neither.
    #[serde(skip_serializing_if = "Option::is_none")]
    member: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    members: Option<usize>,
    is_fit: bool,
    /// As text, since JSON's numbers have too few digits.
    fingerprint: String,
}

impl Densities {
    pub(crate) fn of(pdf: &Pdf) -> Self {
        let (name, fingerprint) = (pdf.name().into(), format!("{:016x}", pdf.fingerprint()));
        let (member, members) = (Some(pdf.member()), pdf.members());
        Self {
            name,
            lhapdf_id: pdf.lhapdf_id(),
            member,
            members,
            is_fit: pdf.is_fit(),
            fingerprint,
        }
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
        let mismatch = |file: &Source| self.mismatch(&file.path, file.densities.as_ref()?);
        warnings.extend(files.find_map(mismatch));
        warnings
    }

    /// The warning for events from `origin` that were made with the `named` densities, unless those
    /// are these. The name is an LHAPDF number, `NAME`, `NAME/member` or a label of MadGraph's.
    pub(crate) fn mismatch(&self, origin: &str, named: &str) -> Option<String> {
        let number = named.parse::<u32>().ok();
        if number.is_some() && number == self.lhapdf_id {
            return None;
        }
        let (identity, own) = (Identity::of(named), self.member.unwrap_or(0));
        let by_name = identity.as_ref().filter(|its| its.name.eq_ignore_ascii_case(&self.name));
        let member = by_name.map(|its| its.member).or_else(|| self.member_numbered(number?));
        let is_known = identity.is_some() || number.and(self.lhapdf_id).is_some() || !self.is_fit;
        let id = self.lhapdf_id.map(|id| format!(" ({id})")).unwrap_or_default();
        let ours = format!("{}{id}", slashed(&self.name, own));
        let comparison = match member {
            Some(member) if member == own => return None,
            Some(_) => format!("but is showered with another member of that set, {ours}"),
            None if is_known => format!("but is showered with another set, {ours}"),
            None => format!("and nothing installed says whether those are the shower's, {ours}"),
        };
        let theirs = identity.map(|Identity { name, member, is_installed, .. }| {
            let state = if is_installed { "installed" } else { "not installed" };
            format!(". Its own are {}, which is {state}", slashed(&name, member))
        });
        Some(format!(
            "{origin} was made with the parton densities {named}, {comparison}: see pdf.set{}",
            theirs.unwrap_or_default()
        ))
    }

    /// The member of the same set that has this LHAPDF number.
    fn member_numbered(&self, number: u32) -> Option<usize> {
        let first = (self.lhapdf_id? as usize).checked_sub(self.member?)?;
        (number as usize).checked_sub(first).filter(|&member| Some(member) < self.members)
    }
}

/// A member as `pdf.set` takes it.
fn slashed(name: &str, member: usize) -> String {
    if member == 0 { name.into() } else { format!("{name}/{member}") }
}

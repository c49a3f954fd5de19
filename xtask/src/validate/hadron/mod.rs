//! Hadron collisions and top decays, against other programs' figures.

mod born;
mod densities;
mod measure;
mod tables;

use std::path::{Path, PathBuf};

use anyhow::Result;

use super::ledger::Ledger;
use crate::{shared, tools};
use tables::Process;

fn reference() -> PathBuf {
    tools::root().join("xtask/reference/hadron")
}

/// The tables of e⁺e⁻ → tt̄, in this folder or else our own.
pub(super) fn check_tops(ledger: &mut Ledger, folder: Option<&Path>) -> Result<()> {
    tables::check(ledger, folder.unwrap_or(&reference()), Process::Tops)
}

/// The tables of proton collisions with the NLL shower, in this folder or else our own.
pub(super) fn check_nll(ledger: &mut Ledger, folder: Option<&Path>) -> Result<()> {
    tables::check(ledger, folder.unwrap_or(&reference()), Process::NllProtons)
}

/// The parton densities, and the tables of proton collisions in this folder or else our own.
pub(super) fn check_hadrons(ledger: &mut Ledger, folder: Option<&Path>) -> Result<()> {
    if let Some(grid) = shared::grid("parton densities and Born cross sections") {
        let pdf = pdf::Pdf::load(&grid.to_string_lossy(), 0)?;
        densities::check_values(ledger, &pdf, &reference().join("check-values.json"))?;
        born::check(ledger, &pdf)?;
    } else {
        ledger.skip("parton densities", "their grid is missing");
        ledger.skip("Born cross sections", "their grid is missing");
    }
    tables::check(ledger, folder.unwrap_or(&reference()), Process::Protons)
}

//! The shipped tables of the one-loop correction to three jets.

use anyhow::Result;
use itertools::{Itertools, iproduct};
use matching::OneLoop;

use crate::tools::{self, in_parallel};

/// The shower and the recoil of each table.
pub(crate) fn shipped() -> impl Iterator<Item = (&'static str, &'static str)> {
    iproduct!(["global", "sector"], ["ariadne", "longitudinal", "antenna"])
}

/// The correction for five flavours, with a cut at this part of the energy.
pub(crate) fn one_loop(kind: &str, recoil: &str, cut: f64) -> Result<OneLoop> {
    let settings = format!("process.kind=ee-qq shower.kind={kind} shower.recoil={recoil}");
    Ok(OneLoop::new(&tools::card(&[&settings])?.central().settings()?, cut)?)
}

pub(crate) fn write() -> Result<()> {
    /// The values of t in a row of the table.
    const COLUMNS: usize = 11;
    for (kind, recoil) in shipped() {
        let one_loop = one_loop(kind, recoil, 0.1)?;
        let kappa = in_parallel(0..one_loop.nodes(), |node| one_loop.kappa(node));
        let row = |row: &[f64]| row.iter().map(|value| format!("{value:6.3}")).join(" ");
        let text = format!(
            "# κ, with a row for each H and a column for each t of grid.rs, from `cargo xtask loop-tables`.\n{}\n",
            kappa.chunks(COLUMNS).map(row).join("\n")
        );
        let path = format!("crates/matching/src/one_loop/tables/{kind}-{recoil}.txt");
        std::fs::write(tools::root().join(&path), text)?;
        println!("wrote {path}");
    }
    Ok(())
}

//! The shipped tables of the one-loop correction to three jets.

use std::num::NonZero;
use std::sync::Mutex;

use anyhow::Result;
use itertools::{Itertools, iproduct};
use matching::OneLoop;

use crate::tools;

/// The shower and the recoil of each table.
pub(crate) fn shipped() -> impl Iterator<Item = (&'static str, &'static str)> {
    iproduct!(["global", "sector"], ["ariadne", "longitudinal", "antenna"])
}

/// The correction for five flavours, with a cut at this part of the energy.
pub(crate) fn one_loop(kind: &str, recoil: &str, cut: f64) -> Result<OneLoop> {
    let settings = format!("process.kind=ee-qq shower.kind={kind} shower.recoil={recoil}");
    Ok(OneLoop::new(&tools::card(&[&settings])?.central().settings()?, cut)?)
}

/// The results of some `work` for each input, in order, from all cores.
pub(crate) fn in_parallel<I: Send, T: Send>(
    inputs: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let (queue, done) = (Mutex::new(inputs.enumerate()), Mutex::new(Vec::new()));
    let next = || queue.lock().expect("no worker panics").next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some((place, input)) = next() {
                    let result = work(input);
                    done.lock().expect("no worker panics").push((place, result));
                }
            });
        }
    });
    let done = done.into_inner().expect("no worker panics").into_iter();
    done.sorted_by_key(|(place, _)| *place).map(|(_, result)| result).collect()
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

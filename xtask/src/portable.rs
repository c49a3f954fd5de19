//! A seed's events must not depend on the instructions that are chosen at run time.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use tempfile::TempDir;

use crate::tools::{self, output};

const RUNS: [&str; 5] = [
    "--bands",
    "--set shower.kind=sector --set matching.tree=2",
    "--set shower.kind=nll",
    "crates/card/cards/lep.toml",
    "--set process.kind=pp-z",
];
const FILES: [&str; 2] = ["results.json", "events.lhe"];
/// The C library's functions round differently with these, so both runs do without.
const SAME_C_LIBRARY: &str = "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX";

/// Compares runs on this processor with those on an emulated one that has no AVX.
pub(crate) fn check() -> Result<()> {
    if !has_avx2() {
        println!("SKIPPED: this takes Linux on an x86-64 processor with AVX2");
        return Ok(());
    }
    let yagi = tools::yagi()?;
    for arguments in RUNS {
        let native = run(&mut Command::new(&yagi), arguments)?;
        let emulated =
            run(Command::new("qemu-x86_64").args(["-cpu", "Nehalem"]).arg(&yagi), arguments)?;
        for file in FILES {
            let read = |folder: &Path| std::fs::read(folder.join(file));
            ensure!(
                read(native.path())? == read(emulated.path())?,
                "{file} depends on the processor in `yagi run {arguments}`"
            );
        }
        println!("the same bytes: yagi run {arguments}");
    }
    Ok(())
}

fn has_avx2() -> bool {
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    return is_x86_feature_detected!("avx2");
    #[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
    false
}

/// The folder with a run's files.
fn run(command: &mut Command, arguments: &str) -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    output(
        command
            .current_dir(tools::root())
            .env("GLIBC_TUNABLES", SAME_C_LIBRARY)
            .args(["run", "--events", "600"])
            .args(arguments.split(' '))
            .arg("--write")
            .arg(folder.path().join("events.lhe"))
            .arg("--out")
            .arg(folder.path()),
    )?;
    Ok(folder)
}

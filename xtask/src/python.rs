//! Tasks that run in Python.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::tools::{self, python, run};

const PACKAGE: &str = "crates/python";
const SCRIPTS: &str = "xtask/python";

/// Builds the wheel into a folder.
pub(crate) fn build_wheel(folder: &Path) -> Result<PathBuf> {
    run(python()?
        .args(["-m", "maturin", "build", "--release", "--quiet", "--out"])
        .arg(folder)
        .current_dir(tools::root().join(PACKAGE)))?;
    Ok(folder.read_dir()?.next().context("maturin built no wheel")??.path())
}

/// Installs today's package in the environment of [`python`].
pub(crate) fn install_package() -> Result<()> {
    let folder = tempfile::tempdir()?;
    run(python()?
        .args(["-m", "pip", "install", "--quiet", "--force-reinstall", "--no-deps"])
        .arg(build_wheel(folder.path())?))
}

/// Lints and tests the package, and lints the scripts.
pub(crate) fn check() -> Result<()> {
    install_package()?;
    run(python()?.args(["-m", "ruff", "format", "--check", PACKAGE, SCRIPTS]))?;
    run(python()?.args(["-m", "ruff", "check", PACKAGE, SCRIPTS]))?;
    run(python()?.args([
        "-m",
        "mypy",
        "--config-file",
        "crates/python/pyproject.toml",
        "crates/python/python",
        SCRIPTS,
    ]))?;
    run(python()?
        .args(["-m", "pytest", "--quiet", "crates/python/tests"])
        .env("YAGI", tools::yagi()?))
}

pub(crate) fn readback(folder: Option<PathBuf>) -> Result<()> {
    let folder = folder.map(std::path::absolute).transpose()?;
    run(python()?.arg("xtask/python/readback.py").arg(tools::yagi()?).args(folder))
}

/// Runs a script on a data file.
pub(crate) fn with_lep_data(script: &str, data: &Path, arguments: &[&str]) -> Result<()> {
    install_package()?;
    run(python()?
        .arg(Path::new(SCRIPTS).join(script))
        .arg(std::path::absolute(data)?)
        .args(arguments))
}

#[derive(clap::Args)]
pub(crate) struct LhcArguments {
    data: PathBuf,
    set: PathBuf,
    #[arg(long, default_value = "lhc-z", value_parser = ["lhc-z", "lhc-z-nll"])]
    card: String,
}

/// Runs a script on a data file, with the folder of a set of parton densities.
pub(crate) fn with_lhc_data(
    script: &str,
    LhcArguments { data, set, card }: &LhcArguments,
) -> Result<()> {
    // A set that is no folder is the name of a built-in or an installed one.
    let set = if set.exists() { std::path::absolute(set)? } else { set.into() };
    let paths = [std::path::absolute(data)?, set];
    run(python()?.arg(Path::new(SCRIPTS).join(script)).arg(tools::yagi()?).args(paths).arg(card))
}

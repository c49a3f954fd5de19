//! The manual's links, tables and guides against the program.

use std::env;
use std::path::PathBuf;

use anyhow::Result;

use crate::tools::{self, run};
use crate::{plugin, python};

/// The guides find today's command, package and plug-in before any others.
pub(crate) fn check(samples: Option<PathBuf>) -> Result<()> {
    python::install_package()?;
    let mut command = plugin::script(&["-m", "pytest", "--quiet", "xtask/python/manual_tests.py"])?;
    let programs = [tools::yagi()?, command.get_program().into()];
    let ours = programs.iter().filter_map(|program| program.parent()).map(PathBuf::from);
    let others = env::var_os("PATH").unwrap_or_default();
    let samples = samples.map(std::path::absolute).transpose()?;
    run(command
        .env("PATH", env::join_paths(ours.chain(env::split_paths(&others)))?)
        .env("SAMPLES", samples.unwrap_or_default()))
}

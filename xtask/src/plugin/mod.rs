//! The C library, and the Pythia plug-in that is built on it.

mod library;
mod pythia;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
pub(crate) use library::library;

use crate::python;
use crate::tools::{self, run};
use pythia::Pythia;

const WARNINGS: [&str; 5] = ["-Wall", "-Wextra", "-Wshadow", "-pedantic", "-Werror"];
const SOURCE: [&str; 2] = ["-Icrates/capi/include", "crates/capi/pythia/plugin.cc"];
const TESTS: [&str; 5] = [
    "xtask/python/plugin_tests.py",
    "xtask/python/plugin_sharing_tests.py",
    "xtask/python/plugin_program_tests.py",
    "xtask/python/plugin_merging_tests.py",
    "xtask/python/plugin_decay_tests.py",
];
/// A `pythia8mc` package of each Pythia that the plug-in is for.
const VERSIONS: [&str; 9] = [
    "8.310.2", "8.311.0", "8.312.1", "8.313.0", "8.314.0", "8.315.0", "8.316.0", "8.317.2",
    "8.318.0",
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Test it in the pythia8mc wheel
    #[arg(long, group = "then")]
    check: bool,
    /// Check that it compiles with the headers of each Pythia from 8.310 to 8.318
    #[arg(long, group = "then")]
    versions: bool,
    /// Score it beside `replace_shower`, on these data of ALEPH
    #[arg(long, group = "then", value_name = "DATA")]
    score: Option<PathBuf>,
}

pub(crate) fn plugin(Arguments { check, versions, score }: &Arguments) -> Result<()> {
    if *check {
        run(script(&["-m", "pytest", "--quiet"])?.args(TESTS))
    } else if *versions {
        VERSIONS.into_iter().try_for_each(check_syntax)
    } else if let Some(data) = score {
        python::install_package()?;
        run(script(&["xtask/python/plugin_score.py"])?.arg(std::path::absolute(data)?))
    } else {
        let pythia = Pythia::installed()?.map_or_else(Pythia::wheel, Ok)?;
        let plugin = build(&pythia, &tools::target()?.join("pythia"))?;
        println!("built {} for {}", plugin.display(), pythia.name);
        Ok(())
    }
}

/// Times whole events with the plug-in, with Pythia's own shower and with Vincia.
pub(crate) fn peer() -> Result<()> {
    run(&mut script(&["xtask/python/plugin_speed.py"])?)
}

/// Python with these arguments, where the wheel's Pythia finds a plug-in for it. That has a folder
/// of its own, so as not to replace one for the user's Pythia.
pub(crate) fn script(arguments: &[&str]) -> Result<Command> {
    let folder = tools::target()?.join("pythia/wheel");
    build(&Pythia::wheel()?, &folder)?;
    let mut command = tools::python()?;
    command.args(arguments).env("LD_LIBRARY_PATH", folder);
    Ok(command)
}

fn build(pythia: &Pythia, folder: &Path) -> Result<PathBuf> {
    let (archive, plugin) =
        (library::build()?.join("libyagi.a"), folder.join("libyagi_pythia8.so"));
    std::fs::create_dir_all(folder)?;
    run(compiler("CXX", "c++")
        .args(["-O2", "-shared", "-fPIC"])
        .args(&pythia.compile)
        .args(SOURCE)
        .arg(archive)
        .args(&pythia.link)
        // Pythia closes a plug-in while it still holds objects whose code is there.
        .args(["-Wl,-z,nodelete,--gc-sections,--exclude-libs,ALL", "-pthread", "-ldl", "-o"])
        .arg(&plugin))?;
    Ok(plugin)
}

fn check_syntax(version: &str) -> Result<()> {
    let arguments = pythia::wheel_arguments(version)?;
    run(compiler("CXX", "c++").arg("-fsyntax-only").args(arguments).args(SOURCE))?;
    println!("it compiles for pythia8mc {version}");
    Ok(())
}

/// The compiler that an environment variable names, or else the usual one.
fn compiler(variable: &str, usual: &str) -> Command {
    let named = std::env::var(variable).unwrap_or_default();
    let mut words = named.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or(usual));
    command.current_dir(tools::root()).args(words);
    command
}

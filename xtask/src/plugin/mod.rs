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

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Test it in the pythia8mc wheel
    #[arg(long, group = "then")]
    check: bool,
    /// Score it beside `replace_shower`, on these data of ALEPH
    #[arg(long, group = "then", value_name = "DATA")]
    score: Option<PathBuf>,
}

pub(crate) fn plugin(Arguments { check, score }: &Arguments) -> Result<()> {
    if *check {
        run(&mut script(&["-m", "pytest", "--quiet", "xtask/python/plugin_tests.py"])?)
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
fn script(arguments: &[&str]) -> Result<Command> {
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
        .args(["-O2", "-shared", "-fPIC", "-Icrates/capi/include"])
        .args(&pythia.compile)
        .arg("crates/capi/pythia/plugin.cc")
        .arg(archive)
        .args(&pythia.link)
        // Pythia closes a plug-in while it still holds objects whose code is there.
        .args(["-Wl,-z,nodelete,--gc-sections,--exclude-libs,ALL", "-pthread", "-ldl", "-o"])
        .arg(&plugin))?;
    Ok(plugin)
}

/// The compiler that an environment variable names, or else the usual one.
fn compiler(variable: &str, usual: &str) -> Command {
    let named = std::env::var(variable).unwrap_or_default();
    let mut words = named.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or(usual));
    command.current_dir(tools::root()).args(words);
    command
}

//! The C library, laid out as it is installed.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{WARNINGS, compiler};
use crate::tools::{self, cargo, output, run};

/// Builds the two libraries, and gives their folder.
pub(super) fn build() -> Result<PathBuf> {
    run(&mut cargo(&["build", "--release", "--quiet", "--package", "yagi-capi"]))?;
    Ok(tools::target()?.join("release"))
}

/// Puts the libraries, the header and the pkg-config file into `c` in the build folder.
pub(crate) fn library(check: bool) -> Result<()> {
    let (built, source) = (build()?, tools::root().join("crates/capi"));
    let prefix = tools::target()?.join("c");
    for folder in ["include", "lib/pkgconfig"] {
        std::fs::create_dir_all(prefix.join(folder))?;
    }
    std::fs::copy(source.join("include/yagi.h"), prefix.join("include/yagi.h"))?;
    for name in ["libyagi.a".into(), format!("libyagi{}", std::env::consts::DLL_SUFFIX)] {
        std::fs::copy(built.join(&name), prefix.join("lib").join(name))?;
    }
    let package = std::fs::read_to_string(source.join("yagi.pc.in"))?;
    let package = package.replace("@VERSION@", &version()?);
    std::fs::write(prefix.join("lib/pkgconfig/yagi.pc"), package)?;
    println!("built the C library in {}", prefix.display());
    if check { run_example(&prefix) } else { Ok(()) }
}

fn version() -> Result<String> {
    let manifest: toml::Value =
        toml::from_str(&std::fs::read_to_string(tools::root().join("Cargo.toml"))?)?;
    Ok(manifest["workspace"]["package"]["version"].as_str().context("no version")?.into())
}

/// Runs the example under the address sanitizer, with each library.
fn run_example(prefix: &Path) -> Result<()> {
    let (folder, libraries) = (tempfile::tempdir()?, prefix.join("lib"));
    let (program, mut printed) = (folder.path().join("shower"), Vec::new());
    for library in ["-lyagi", "-l:libyagi.a"] {
        // The prefix is the current folder, since that of the checkout may have spaces.
        let flags = output(Command::new("pkg-config").current_dir(prefix).args([
            "--cflags",
            "--libs",
            "--static",
            "lib/pkgconfig/yagi.pc",
        ]))?;
        run(compiler("CC", "cc")
            .current_dir(prefix)
            .args(["-std=c99", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"])
            .args(WARNINGS)
            .arg(tools::root().join("crates/capi/examples/shower.c"))
            .args(flags.replace("-lyagi", library).split_whitespace())
            .arg("-o")
            .arg(&program))?;
        printed.push(output(Command::new(&program).env("LD_LIBRARY_PATH", &libraries))?);
    }
    print!("{}", printed[0]);
    ensure!(printed[0] == printed[1], "the static library prints {}", printed[1]);
    ensure!(printed[0].contains("share 91.2000 GeV"), "the shower has lost energy");
    Ok(())
}

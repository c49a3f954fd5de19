//! The C library, laid out as it is installed.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{WARNINGS, compiler};
use crate::tools::{self, cargo, output, run};

/// The name that `crates/capi/build.rs` gives the shared library.
const SONAME: &str = "libyagi.so.0";

/// Builds the two libraries, and gives their folder.
pub(super) fn build() -> Result<PathBuf> {
    // With the features of the task runner, the libraries that it is made of need no second build.
    run(cargo(&["build", "--release", "--quiet", "--lib"])
        .args(["--package=yagi-capi", "--package=xtask"]))?;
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
    std::fs::copy(built.join("libyagi.a"), prefix.join("lib/libyagi.a"))?;
    install_shared(&built, &prefix.join("lib"))?;
    let package = std::fs::read_to_string(source.join("yagi.pc.in"))?;
    let package = package.replace("@VERSION@", &version()?);
    std::fs::write(prefix.join("lib/pkgconfig/yagi.pc"), package)?;
    println!("built the C library in {}", prefix.display());
    if check { run_example(&prefix) } else { Ok(()) }
}

/// Installs the shared library under its version, with the links that the loader and the linker
/// look for.
#[cfg(all(unix, not(target_vendor = "apple")))]
fn install_shared(built: &Path, folder: &Path) -> Result<()> {
    for old in tools::entries(folder)? {
        if tools::stem(&old).starts_with("libyagi.so") || old.ends_with("libyagi.so") {
            std::fs::remove_file(old)?;
        }
    }
    let file = format!("libyagi.so.{}", version()?);
    std::fs::copy(built.join("libyagi.so"), folder.join(&file))?;
    std::os::unix::fs::symlink(file, folder.join(SONAME))?;
    Ok(std::os::unix::fs::symlink(SONAME, folder.join("libyagi.so"))?)
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
fn install_shared(built: &Path, folder: &Path) -> Result<()> {
    let file = format!("{}yagi{}", std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    std::fs::copy(built.join(&file), folder.join(file))?;
    Ok(())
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
    // A program must need nothing but the SONAME, which is all that a runtime package holds.
    std::fs::copy(libraries.join(SONAME), folder.path().join(SONAME))?;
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
        printed.push(output(Command::new(&program).env("LD_LIBRARY_PATH", folder.path()))?);
    }
    print!("{}", printed[0]);
    ensure!(printed[0] == printed[1], "the static library prints {}", printed[1]);
    let versions = format!("Yagi {0}, with the header of {0}", version()?);
    ensure!(printed[0].starts_with(&versions), "the library or the header has another version");
    ensure!(printed[0].contains("share 91.2000 GeV"), "the shower has lost energy");
    Ok(())
}

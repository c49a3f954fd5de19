//! Every way to install, from the last commit, outside the checkout.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};
use generator::Results;

use crate::python::build_wheel;
use crate::tools::{self, output, run};

const MAIN_JOB: &str = "import yagi; yagi.run(out='yagi-out')";
const SMALL_CRATE: &str =
    "fn main() { print!(\"{}\", kinematics::FourMomentum::new(5.0, 0.0, 3.0, 0.0).mass()); }";

/// Runs the main job in an empty folder, and checks what it leaves.
fn main_job(how: &str, command: &mut Command) -> Result<()> {
    let folder = tempfile::tempdir()?;
    output(command.current_dir(folder.path()))?;
    let results = Results::read(&folder.path().join("yagi-out"))?;
    ensure!(
        results.is_complete() && results.central().weights().entries() == 100_000,
        "{how} ran the wrong job"
    );
    println!("ok: {how}");
    Ok(())
}

fn pip(how: &str, environment: &Path, source: &str, build: &Path) -> Result<()> {
    run(Command::new("python3").args(["-m", "venv"]).arg(environment))?;
    run(Command::new(environment.join("bin/pip"))
        .args(["install", "--quiet", source])
        .env("CARGO_TARGET_DIR", build))?;
    main_job(how, Command::new(environment.join("bin/python")).args(["-c", MAIN_JOB]))
}

pub(crate) fn install() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let (url, at) =
        (format!("file://{}", tools::root().display()), |name: &str| scratch.path().join(name));
    let cargo = |arguments: &[&str]| {
        let mut command = tools::cargo(arguments);
        command.current_dir(scratch.path()).env("CARGO_TARGET_DIR", at("build"));
        command
    };

    pip(
        "the wheel",
        &at("from-wheel"),
        &build_wheel(&at("wheel"))?.to_string_lossy(),
        &at("build"),
    )?;
    pip(
        "pip from a git URL",
        &at("from-git"),
        &format!("git+{url}#subdirectory=crates/python"),
        &at("build"),
    )?;
    run(&mut cargo(&[
        "install",
        "--quiet",
        "--locked",
        "--root",
        "installed",
        "--git",
        &url,
        "yagi-cli",
    ]))?;
    main_job("cargo install from a git URL", Command::new(at("installed/bin/yagi")).arg("run"))?;

    run(&mut cargo(&["new", "--quiet", "--vcs", "none", "small"]))?;
    std::fs::write(at("small/src/main.rs"), SMALL_CRATE)?;
    run(cargo(&["add", "--quiet", "--git", &url, "yagi-kinematics"]).current_dir(at("small")))?;
    ensure!(
        output(cargo(&["run", "--quiet"]).current_dir(at("small")))? == "4",
        "the small crate is wrong"
    );
    let tree = output(cargo(&["tree", "--prefix", "none"]).current_dir(at("small")))?;
    ensure!(tree.lines().count() == 2, "kinematics brings more:\n{tree}");
    println!("ok: a crate that depends on kinematics alone");

    run(cargo(&["package", "--quiet", "--workspace"]).current_dir(tools::root()))?;
    println!("ok: cargo package --workspace");
    Ok(())
}

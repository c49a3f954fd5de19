//! Holds today's code to what was released. `xtask/releases/README.md` describes the check.

mod c;
mod release;
mod results;
mod workspace;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use release::{HiddenUse, Release};
use workspace::Workspace;

use crate::python::install_package;
use crate::tools::{self, run};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Check only this part [default: all]
    #[arg(long, value_enum)]
    only: Option<Part>,
    /// Check only this release [default: all]
    #[arg(long, value_name = "COMMIT")]
    release: Option<String>,
    /// Check nothing, but build this release and store the results that its `release.toml` lists
    #[arg(long, value_name = "COMMIT", conflicts_with_all = ["only", "release"])]
    store: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    Rust,
    Results,
    C,
    Python,
}

pub(crate) fn released(arguments: &Arguments) -> Result<()> {
    if let Some(commit) = &arguments.store {
        return results::store(&Release::read(commit)?);
    }
    let releases = match &arguments.release {
        Some(commit) => vec![Release::read(commit)?],
        None => Release::all()?,
    };
    ensure!(!releases.is_empty(), "xtask/releases has no release");
    let is_wanted = |part| arguments.only.is_none_or(|only| only == part);
    if is_wanted(Part::Python) {
        install_package()?;
    }
    for release in releases {
        check(&release, is_wanted)
            .with_context(|| format!("release {} is not kept whole", release.commit))?;
    }
    Ok(())
}

fn check(release: &Release, is_wanted: impl Fn(Part) -> bool) -> Result<()> {
    let workspace = Workspace::new(release)?;
    let (tree, today) = (workspace.released_tree(), workspace.build_todays_command()?);
    let passed = |what: &str| println!("ok: release {}: {what}", release.commit);
    if is_wanted(Part::Rust) {
        workspace.test(&today)?;
        passed("its command, examples and tests work with today's libraries and command");
    }
    if is_wanted(Part::Results) {
        results::check(release, &tree, &today)?;
        passed("its stored results open whole, and merge with today's");
    }
    if is_wanted(Part::C) && c::is_in(&tree) {
        c::check(&tree)?;
        passed("its C example runs with today's library, which has every function of its header");
    }
    if is_wanted(Part::Python) {
        test_python(&tree, &today)?;
        passed("its Python tests pass with today's package");
    }
    for exception in &release.exceptions {
        println!("exception: {}: {}", exception.test, exception.reason);
    }
    for HiddenUse { items, left_out, file, .. } in &release.hidden {
        println!("left out of {}, as it uses the hidden {items}: {left_out}", file.display());
    }
    Ok(())
}

fn test_python(tree: &Path, yagi: &Path) -> Result<()> {
    run(tools::python()?
        .args(["-m", "pytest", "--quiet", "--disable-warnings", "crates/python/tests"])
        .current_dir(tree)
        .env("YAGI", yagi))
}

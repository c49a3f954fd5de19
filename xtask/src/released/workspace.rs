//! Today's workspace, with a release's packages added as users of today's libraries.
//!
//! Today's packages are linked in under their own paths, and are always built together with the
//! others. So cargo finds them as `cargo test --workspace` left them in the build folder.

use std::fmt::Write;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};
use toml::{Table, Value, toml};

use super::release::Release;
use crate::tools::{self, entries, read_toml, run, stem};

const RELEASED: &str = "released";
/// The packages that are programs on top of the libraries. They keep their sources.
const PROGRAMS: [&str; 5] = ["cli", "capi", "python", "benches", "xtask"];
/// That of a release's own packages. Their tests spend their time in today's libraries.
const OPT_LEVEL: i64 = 0;

pub(super) struct Workspace {
    root: PathBuf,
    commit: String,
    examples: Vec<String>,
    /// The programs that are only type-checked.
    checked: Vec<String>,
}

impl Workspace {
    pub(super) fn new(release: &Release) -> Result<Self> {
        let root = tools::target()?.join(RELEASED).join(&release.commit);
        if root.exists() {
            fs::remove_dir_all(&root)?;
        }
        let commit = release.commit.clone();
        let mut workspace = Self { root, commit, examples: Vec::new(), checked: Vec::new() };
        let tree = workspace.released_tree();
        release.extract(&tree)?;
        release.exceptions.iter().try_for_each(|exception| exception.apply(&tree))?;
        release.hidden.iter().try_for_each(|hidden| hidden.remove(&tree))?;

        let released: Table = read_toml(&tree.join("Cargo.toml"))?;
        fs::remove_file(tree.join("Cargo.toml"))?;
        let mut manifest: Table = read_toml(&tools::root().join("Cargo.toml"))?;
        let members = manifest["workspace"]["members"].as_array_mut().context("no members")?;
        let mut profiles = Table::new();
        let others = [tree.join("benches"), tree.join("xtask")];
        for package in entries(&tree.join("crates"))?.iter().chain(&others) {
            workspace.adopt(package, &released["workspace"]["dependencies"])?;
            members.push(package.to_string_lossy().as_ref().into());
            let name = format!("{RELEASED}-{}", stem(package));
            profiles.insert(name, toml!(opt - level = OPT_LEVEL).into());
        }
        manifest["profile"]["dev"]["package"]
            .as_table_mut()
            .context("no dev profile")?
            .extend(profiles);
        fs::write(workspace.root.join("Cargo.toml"), manifest.to_string())?;
        fs::copy(tools::root().join("Cargo.lock"), workspace.root.join("Cargo.lock"))?;
        for name in ["crates", "benches", "xtask"] {
            symlink(tools::root().join(name), workspace.root.join(name))?;
        }
        Ok(workspace)
    }

    /// Cargo knows a package by its path within the workspace. If two releases shared that, it would
    /// take what it has built of one for the other.
    pub(super) fn released_tree(&self) -> PathBuf {
        self.root.join(&self.commit)
    }

    /// Renames a released package and its targets, and gives it today's libraries in place of its
    /// own. Other dependencies keep the versions that the release `declared`.
    fn adopt(&mut self, package: &Path, declared: &Value) -> Result<()> {
        let (name, path) = (stem(package), package.join("Cargo.toml"));
        let mut manifest: Table = read_toml(&path)?;
        let renamed = format!("{RELEASED}-{name}");
        manifest["package"].as_table_mut().context("no package")?.extend(toml! {
            name = (renamed.clone())
            autolib = false
            autotests = false
            autoexamples = false
        });
        // What is left out leaves code unused.
        manifest.insert("lints".into(), toml!(rust.unused = "allow").into());
        if let Some(Value::Array(commands)) = manifest.get_mut("bin") {
            commands[0]["name"] = renamed.clone().into();
        } else if PROGRAMS.contains(&&*name) {
            self.checked.push(format!("--package {renamed}"));
        }
        if !PROGRAMS.contains(&&*name) {
            manifest.remove("lib");
            let own = manifest.entry("dependencies").or_insert(Table::new().into());
            let own = own.as_table_mut().context("no dependencies")?;
            own.insert(name, toml!(workspace = true).into());
            fs::create_dir_all(package.join("tests"))?;
            let tests = documented_examples(&fs::read_to_string(package.join("src/lib.rs"))?);
            fs::write(package.join("tests/documented.rs"), tests)?;
        }
        for (kind, folder) in [("test", "tests"), ("example", "examples")] {
            let found = targets(&package.join(folder), &renamed);
            if kind == "example" {
                self.examples.extend(found.iter().map(|(name, _)| name.clone()));
            }
            let table = |(name, path): (String, String)| toml!(name = name path = path);
            manifest.insert(kind.into(), found.into_iter().map(table).collect::<Vec<_>>().into());
        }
        for (_, dependencies) in
            manifest.iter_mut().filter(|(key, _)| key.ends_with("dependencies"))
        {
            for (name, dependency) in dependencies.as_table_mut().into_iter().flatten() {
                // What has a path is a library of ours, which today's workspace declares.
                if let Some(entry) = declared.get(name).filter(|entry| entry.get("path").is_none())
                {
                    *dependency = entry.clone();
                }
            }
        }
        Ok(fs::write(path, manifest.to_string())?)
    }

    fn cargo(&self, words: &str) -> Result<Command> {
        let mut cargo = tools::cargo(&words.split(' ').collect::<Vec<_>>());
        cargo.current_dir(&self.root).env("CARGO_TARGET_DIR", tools::target()?);
        cargo.env("CARGO_BIN_EXE_yagi", self.command_under_test());
        Ok(cargo)
    }

    /// The link through which the released tests call `yagi`.
    fn command_under_test(&self) -> PathBuf {
        self.root.join("yagi")
    }

    pub(super) fn build_todays_command(&self) -> Result<PathBuf> {
        // A test among the targets gives the dependencies the features that they have in tests.
        run(&mut self.cargo("build --quiet --workspace --bin yagi --test released-cli-*")?)?;
        Ok(tools::target()?.join("debug/yagi"))
    }

    /// Runs the released tests and examples, and then the command's tests on today's command.
    pub(super) fn test(&self, todays_command: &Path) -> Result<()> {
        let built = tools::target()?.join("debug");
        let all = "--bin released-cli --test released-* --example released-*";
        run(&mut self.cargo(&format!("build --quiet --workspace {all}"))?)?;
        for (command, tests) in
            [(&*built.join("released-cli"), "released-*"), (todays_command, "released-cli-*")]
        {
            symlink(command, self.command_under_test())?;
            run(&mut self
                .cargo(&format!("test --quiet --no-fail-fast --workspace --test {tests}"))?)?;
            fs::remove_file(self.command_under_test())?;
        }
        for example in &self.examples {
            tools::output(&mut Command::new(built.join("examples").join(example)))?;
        }
        let targets = format!("--lib --bins --bench * {}", self.checked.join(" "));
        run(&mut self.cargo(&format!("check --quiet --all-features {targets}"))?)
    }
}

/// The name and the source of each program in a folder of tests or examples, if that exists.
fn targets(folder: &Path, prefix: &str) -> Vec<(String, String)> {
    let target = |entry: PathBuf| {
        let source = if entry.is_dir() { entry.join("main.rs") } else { entry.clone() };
        (source.exists() && source.extension()? == "rs")
            .then(|| (format!("{prefix}-{}", stem(&entry)), source.to_string_lossy().into()))
    };
    entries(folder).unwrap_or_default().into_iter().filter_map(target).collect()
}

/// The examples in a crate's opening documentation, as tests.
fn documented_examples(library: &str) -> String {
    let lines = library.lines().filter_map(|line| line.strip_prefix("//!")).map(str::trim);
    let text =
        lines.map(|line| line.strip_prefix("# ").unwrap_or(line)).collect::<Vec<_>>().join("\n");
    let blocks = text.split("```").skip(1).step_by(2);
    let mut tests = String::new();
    for (number, code) in blocks.filter(|block| block.starts_with('\n')).enumerate() {
        let _ = writeln!(
            tests,
            "#[test]\nfn example_{number}() -> impl std::process::Termination {{{code}}}"
        );
    }
    tests
}

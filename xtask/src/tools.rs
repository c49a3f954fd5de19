//! What the tasks share: paths, other programs, and runs of the generator.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use generator::{Card, Control, Options, Results, Run};
use itertools::Itertools;

/// The top of the checkout.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

/// Cargo's build folder, in which this program is `release/xtask`.
pub(crate) fn target() -> Result<PathBuf> {
    Ok(std::env::current_exe()?
        .ancestors()
        .nth(2)
        .context("xtask is outside a build folder")?
        .into())
}

/// The paths in a folder, in order.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let found = folder.read_dir().with_context(|| folder.display().to_string())?;
    let mut paths = found.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The name of a file or folder, without its ending.
pub(crate) fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}

pub(crate) fn read_toml<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let read = || anyhow::Ok(toml::from_str(&std::fs::read_to_string(path)?)?);
    read().with_context(|| path.display().to_string())
}

pub(crate) fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root()).args(arguments);
    command
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed: {status}");
    Ok(())
}

/// What a command prints.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed: {}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

/// Builds the release binary, and gives its path.
pub(crate) fn yagi() -> Result<PathBuf> {
    run(&mut cargo(&["build", "--release", "--quiet", "--bin", "yagi"]))?;
    Ok(target()?.join("release/yagi"))
}

/// The interpreter of an environment in the build folder that has `xtask/python/requirements.txt`.
pub(crate) fn python() -> Result<Command> {
    let (environment, requirements) =
        (target()?.join("venv"), root().join("xtask/python/requirements.txt"));
    let (interpreter, installed) =
        (environment.join("bin/python"), environment.join("requirements.txt"));
    if std::fs::read(&installed).ok() != Some(std::fs::read(&requirements)?) {
        run(Command::new("python3").args(["-m", "venv"]).arg(&environment))?;
        run(Command::new(&interpreter)
            .args(["-m", "pip", "install", "--quiet", "--requirement"])
            .arg(&requirements))?;
        std::fs::copy(&requirements, &installed)?;
    }
    let mut command = Command::new(interpreter);
    command.current_dir(root());
    Ok(command)
}

/// The card that has these `KEY=VALUE` settings, given as groups of words.
pub(crate) fn card(settings: &[&str]) -> Result<Card> {
    let words: Vec<&str> = settings.iter().flat_map(|group| group.split_whitespace()).collect();
    Ok(Card::parse("", &words)?)
}

pub(crate) fn options(events: u64, seed: u64) -> Options {
    let mut options = Options::default();
    (options.events, options.seed) = (Some(events), seed);
    options
}

/// Runs a card on all cores.
pub(crate) fn generate(card: &Card, events: u64, seed: u64) -> Result<Results> {
    let finished = Run::new(card, &options(events, seed))?.execute(&Control::default())?;
    finished.failure.map_or(Ok(finished.results), |failure| Err(failure.into()))
}

/// The results of some `work` for each input, in order, from all cores.
pub(crate) fn in_parallel<I: Send, T: Send>(
    inputs: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let (queue, done) = (Mutex::new(inputs.enumerate()), Mutex::new(Vec::new()));
    let next = || queue.lock().expect("no worker panics").next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some((place, input)) = next() {
                    let result = work(input);
                    done.lock().expect("no worker panics").push((place, result));
                }
            });
        }
    });
    let done = done.into_inner().expect("no worker panics").into_iter();
    done.sorted_by_key(|(place, _)| *place).map(|(_, result)| result).collect()
}

//! Results that a release has stored, against today's command.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::release::{Release, StoredRun};
use crate::tools::{self, run};

/// Fields that describe the program, in its own words or format, rather than the run.
const MAY_CHANGE: [&str; 4] = ["format_version", "version", "warnings", "raw"];

/// Builds the release itself, and stores the results of its runs.
pub(super) fn store(release: &Release) -> Result<()> {
    let tree = tempfile::tempdir()?;
    release.extract(tree.path())?;
    let mut build = tools::cargo(&["build", "--quiet", "--locked", "--bin", "yagi"]);
    build.env("CARGO_TARGET_DIR", "target").env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
    run(build.current_dir(&tree))?;
    let yagi = Yagi { command: &tree.path().join("target/debug/yagi"), tree: tree.path() };
    for stored in &release.runs {
        yagi.results(&format!("run {} {}", stored.both, stored.released), "stored")?;
        fs::copy(tree.path().join("stored/results.json"), release.stored(stored))?;
    }
    Ok(())
}

pub(super) fn check(release: &Release, tree: &Path, command: &Path) -> Result<()> {
    for stored in &release.runs {
        let path = release.stored(stored);
        fs::copy(&path, tree.join("stored.json"))
            .map_err(Into::into)
            .and_then(|_| open_and_merge(&Yagi { command, tree }, stored))
            .with_context(|| path.display().to_string())?;
    }
    Ok(())
}

fn open_and_merge(yagi: &Yagi, run: &StoredRun) -> Result<()> {
    let stored = read(&yagi.tree.join("stored.json"))?;
    let today = yagi.results(&format!("run {} {}", run.both, run.today), "today")?;
    let opened = generator::Results::read(&yagi.tree.join("stored.json"))?.to_json();
    let opened: Value = serde_json::from_str(&opened)?;
    for (name, field) in stored.as_object().context("no fields")? {
        if !MAY_CHANGE.contains(&&**name) {
            holds(&opened[name], field).context(format!("once opened, {name}"))?;
        }
    }
    yagi.call("report stored.json today --out report.html")?;

    for order in ["stored.json today", "today stored.json"] {
        let merged = yagi.results(&format!("merge {order}"), "merged")?;
        ensure!(merged["complete"] == true, "the merge is incomplete: {}", merged["warnings"]);
        let is_sum = stored["card"]["matching"]["terms"] != today["card"]["matching"]["terms"];
        let all = [&stored, &today, &merged];
        is_merged(all, is_sum)?;
        for name in stored["variations"].as_object().context("no variations")?.keys() {
            is_merged(all.map(|results| &results["variations"][name]), is_sum)
                .context(name.clone())?;
        }
    }
    Ok(())
}

/// Whether `now` has all that was stored. It may have more fields.
fn holds(now: &Value, stored: &Value) -> Result<()> {
    match stored.as_object() {
        Some(fields) => fields
            .iter()
            .try_for_each(|(name, field)| holds(&now[name], field).context(name.clone())),
        None if now == stored => Ok(()),
        None => bail!("was {stored}, and is {now}"),
    }
}

/// Whether the third prediction has the events of the others, and their sum or their average.
fn is_merged(predictions: [&Value; 3], is_sum: bool) -> Result<()> {
    let numbers = |pointer: &str| {
        predictions.map(|one| one.pointer(pointer).and_then(Value::as_f64).unwrap_or(f64::NAN))
    };
    let ([n_a, n_b, events], [a, b, merged]) =
        (numbers("/events"), numbers("/cross_section/value"));
    ensure!(events == n_a + n_b, "{n_a} and {n_b} events merge to {events}");
    let expected = if is_sum { a + b } else { (n_a * a + n_b * b) / events };
    ensure!((merged / expected - 1.0).abs() < 1e-9, "cross sections {a} and {b} merge to {merged}");
    Ok(())
}

fn read(path: &Path) -> Result<Value> {
    Ok(serde_json::from_slice(&fs::read(path)?)?)
}

/// A command, which runs among the release's files.
struct Yagi<'a> {
    command: &'a Path,
    tree: &'a Path,
}

impl Yagi<'_> {
    fn call(&self, arguments: &str) -> Result<()> {
        let mut command = Command::new(self.command);
        let output = command.args(arguments.split_whitespace()).current_dir(self.tree).output()?;
        let message = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "yagi {arguments}: {message}");
        Ok(())
    }

    fn results(&self, arguments: &str, folder: &str) -> Result<Value> {
        self.call(&format!("{arguments} --out {folder}"))?;
        read(&self.tree.join(folder).join("results.json"))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_lost_or_changed_field_is_found() {
        let stored = json!({ "card": { "q": 1.0 }, "sumw": [1, 2] });
        assert!(holds(&json!({ "card": { "q": 1.0, "new": 2 }, "sumw": [1, 2] }), &stored).is_ok());
        assert!(holds(&json!({ "card": {}, "sumw": [1, 2] }), &stored).is_err());
        assert!(holds(&json!({ "card": { "q": 1.0 }, "sumw": [1, 3] }), &stored).is_err());
    }

    #[test]
    fn a_wrong_merge_is_found() {
        let run = |events: u64, value: f64| json!({ "events": events, "cross_section": { "value": value } });
        let (a, b) = (run(1, 4.0), run(3, 8.0));
        assert!(is_merged([&a, &b, &run(4, 7.0)], false).is_ok());
        assert!(is_merged([&a, &b, &run(4, 12.0)], true).is_ok());
        for wrong in [run(4, 6.0), run(3, 7.0), Value::Null] {
            assert!(is_merged([&a, &b, &wrong], false).is_err());
        }
    }
}

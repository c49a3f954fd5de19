//! The `yagi` command.

mod card;
mod merge;
mod overlay;
mod run;

use std::io::Write;
use std::process::ExitCode;

use clap::Parser;
use generator::{OutputFolder, Results};
use report::Report;

/// A dipole-antenna parton shower with matrix-element matching.
#[derive(Parser)]
#[command(name = "yagi", version)]
enum Command {
    /// Generate events, and write results.json, histograms.yoda and report.html
    Run(run::Arguments),
    /// Average runs of the same terms or multiplicities, and add those of different ones
    Merge(merge::Arguments),
    /// Overlay runs, and measured data, on one page
    Report(overlay::Arguments),
    /// Print the default card, with a comment on every key, a shipped file, or the card for some events
    Card(card::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(arguments) => run::run(arguments),
        Command::Merge(arguments) => merge::merge(&arguments),
        Command::Report(arguments) => overlay::overlay(&arguments),
        Command::Card(arguments) => card::card(&arguments),
    };
    outcome.unwrap_or_else(|error| {
        complain("error", &format!("{error:#}"));
        ExitCode::FAILURE
    })
}

/// Prints a line. Unlike `println!`, it does not panic when the reader has gone.
fn say(text: &str) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

fn complain(severity: &str, text: &str) {
    let _ = writeln!(std::io::stderr(), "{severity}: {text}");
}

/// Writes results to their folder, and tells the user about them.
fn publish(results: &Results, folder: &OutputFolder) -> anyhow::Result<()> {
    let saved = folder.save(results, &Report::new([("", results)]).to_html())?;
    say(&report::summary(results));
    for warning in results.warnings() {
        complain("warning", &warning);
    }
    say(&format!("\nwrote results.json, histograms.yoda and report.html to {}", saved.display()));
    Ok(())
}

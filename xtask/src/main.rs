//! Project chores, with one module for each.

mod layers;
mod peer;
mod tools;
mod validate;

use clap::Parser;

/// Validation, benchmarks and other project chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare the physics with reference tables, formulas and itself
    Validate(validate::Arguments),
    /// Run the criterion benchmarks whose names contain FILTER
    Bench { filter: Option<String> },
    /// Time Vincia beside us
    Peer,
    /// Check that no crate depends on one above it
    Layers,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Validate(arguments) => validate::validate(&arguments),
        Task::Bench { filter } => {
            let timing = ["--warm-up-time", "0.5", "--measurement-time", "1.5"];
            tools::run(
                tools::cargo(&["bench", "--package", "benches", "--"]).args(timing).args(filter),
            )
        }
        Task::Peer => peer::peer(),
        Task::Layers => layers::check(),
    }
}

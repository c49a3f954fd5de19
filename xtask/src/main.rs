//! Project chores, with one module for each.

mod bench;
mod figures;
mod fuzz;
mod install;
mod layers;
mod loop_tables;
mod manual;
mod peer;
mod plugin;
mod portable;
mod python;
mod released;
mod shared;
mod slurm;
mod tools;
mod validate;

use std::path::PathBuf;

use clap::Parser;

/// Validation, benchmarks and other project chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Compare the physics with reference tables, formulas and itself
    Validate(validate::Arguments),
    /// Check that the formulas are vector code, and run the benchmarks whose names contain FILTER
    Bench { filter: Option<String> },
    /// Time Vincia beside us
    Peer(peer::Arguments),
    /// Check that no crate depends on one above it
    Layers,
    /// Redraw the figures of the docs that need no data
    Figures(figures::Arguments),
    /// Write the example events of the manual
    Examples,
    /// Draw merged Z + jets against the data of ATLAS
    ZJets,
    /// Draw the Z's line shape with our photons and with Pythia's
    LineShape,
    /// Work out the shipped tables of the one-loop correction again
    LoopTables,
    /// Feed damaged files to the Les Houches and YODA readers
    Fuzz(fuzz::Arguments),
    /// Build the C library, with its header and its pkg-config file
    C {
        /// Run its example under the address sanitizer
        #[arg(long)]
        check: bool,
    },
    /// Build the plug-in for Pythia
    Plugin(plugin::Arguments),
    /// Check that a processor without AVX gives the same bytes; needs QEMU
    Portable,
    /// Build, lint and test the Python package
    Python,
    /// Check the manual's links, table and commands, also on the `MadGraph` files in FOLDER
    Manual { folder: Option<PathBuf> },
    /// Read our outputs back with pylhe, pyhepmc, babyyoda and Pythia, also for the files in FOLDER
    Readback { folder: Option<PathBuf> },
    /// Check that the code, the tests and the results of each release work with today's
    Released(released::Arguments),
    /// Run the job-array script on a Slurm of its own, as root
    Slurm,
    /// Try every way to install the last commit
    Install,
    /// Tune a LEP card to the data of ALEPH
    Tune {
        data: PathBuf,
        #[arg(default_value = "lep", value_parser = ["lep", "lep-nll", "lep-nlo"])]
        card: String,
        /// Fit it again with other scales, the other shower and other cutoffs
        #[arg(long)]
        spread: bool,
    },
    /// Score the LEP cards on those data, and draw their figure
    Score { data: PathBuf },
    /// Draw the thrust and its scale band against those data, with and without the one-loop correction
    ScaleBand { data: PathBuf },
    /// Tune an LHC card to the data of ATLAS, with a set of parton densities
    TuneLhc(python::LhcArguments),
    /// Score an LHC card on those data, and draw its figure
    ScoreLhc(python::LhcArguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Validate(arguments) => validate::validate(&arguments),
        Task::Bench { filter } => bench::bench(filter),
        Task::Peer(arguments) => peer::peer(&arguments),
        Task::Layers => layers::check(),
        Task::Figures(arguments) => figures::figures(&arguments),
        Task::Examples => figures::z_jets::examples(),
        Task::ZJets => figures::z_jets::figure(),
        Task::LineShape => figures::line_shape::figure(),
        Task::LoopTables => loop_tables::write(),
        Task::Fuzz(arguments) => fuzz::fuzz(&arguments),
        Task::C { check } => plugin::library(check),
        Task::Plugin(arguments) => plugin::plugin(&arguments),
        Task::Portable => portable::check(),
        Task::Python => python::check(),
        Task::Manual { folder } => manual::check(folder),
        Task::Readback { folder } => python::readback(folder),
        Task::Released(arguments) => released::released(&arguments),
        Task::Slurm => slurm::slurm(),
        Task::Install => install::install(),
        Task::Tune { data, card, spread } => {
            let script = if spread { "lep_spread.py" } else { "lep_tune.py" };
            python::with_lep_data(script, &data, &[&card])
        }
        Task::ScaleBand { data } => python::with_lep_data("lep_band.py", &data, &[]),
        Task::Score { data } => python::with_lep_data("lep_score.py", &data, &[]),
        Task::TuneLhc(arguments) => python::with_lhc_data("lhc_tune.py", &arguments),
        Task::ScoreLhc(arguments) => python::with_lhc_data("lhc_score.py", &arguments),
    }
}

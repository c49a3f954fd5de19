//! The speed of the `yagi` command, as ratios to Vincia and to itself within one run.

mod bench;
mod decays;
mod files;
mod leptons;
mod merging;
mod protons;
mod rounds;
mod sectors;
mod showers;

use anyhow::Result;
use bench::Bench;
use clap::ValueEnum;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// Decays and lepton collisions, their output and their weights
    Leptons,
    /// The sector shower, and its unitary matching
    Sectors,
    /// One event alone, and the NLL shower with its spin correlations
    Showers,
    /// Proton collisions from files
    Protons,
    /// Compressed files, and uncertainty bands
    Files,
    /// CKKW-L merging, beside Pythia's
    Merging,
    /// Matched decays, and photons
    Decays,
    /// Whole events of Pythia with the plug-in
    Plugin,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Only these groups
    groups: Vec<Group>,
}

pub(crate) fn peer(Arguments { groups }: &Arguments) -> Result<()> {
    let bench = Bench::new()?;
    for group in
        Group::value_variants().iter().filter(|its| groups.is_empty() || groups.contains(its))
    {
        rounds::print_heading();
        match group {
            Group::Leptons => leptons::compare(&bench),
            Group::Sectors => sectors::compare(&bench),
            Group::Showers => showers::compare(),
            Group::Protons => protons::compare(&bench),
            Group::Files => files::compare(&bench),
            Group::Merging => merging::compare(&bench),
            Group::Decays => decays::compare(&bench),
            Group::Plugin => crate::plugin::peer(),
        }?;
    }
    Ok(())
}

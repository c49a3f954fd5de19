//! Statistical checks of the physics, too long for the tests.

mod binned;
mod boson_spectra;
mod comparison;
pub(crate) mod decays;
mod first_order;
mod hadron;
mod higher_orders;
mod initial_recoil;
mod ledger;
pub(crate) mod merging;
pub(crate) mod nll;
mod numerics;
mod one_loop;
mod paper;
mod tables;
mod top_decay;
mod unitary;
mod variations;
mod weak_coupling;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use clap::ValueEnum;
use ledger::Ledger;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Group {
    /// Run cards against their tables
    Tables,
    /// The example `paper` against the table of the paper's settings
    Paper,
    /// The first branching against fixed-order formulas
    WeakCoupling,
    /// Totals, three-jet rates and increments of first-order matching
    FirstOrder,
    /// Weights against direct runs
    Variations,
    /// Four-jet and five-jet rates
    HigherOrders,
    /// Unitary matching of the global and the sector shower
    Unitary,
    /// The NLL shower of final states against the resummation, as αs → 0
    NllFinal,
    /// Top decays against their tables and their matrix element
    Tops,
    /// Parton densities, and proton collisions against their tables
    Hadrons,
    /// The first jet of a Z, W or Higgs boson against its matrix elements, and the recoil of the second
    FirstJet,
    /// CKKW-L merging and POWHEG's veto
    Merging,
    /// The first gluon of two-body decays against their matrix elements
    Decays,
    /// Photons against a separate implementation and the exact first order
    Photons,
    /// Three jets at next-to-leading order: the loop, its tables, and the second order of event shapes
    OneLoop,
    /// The NLL shower of proton collisions against the resummation, as αs → 0
    NllProtons,
    /// The NLL shower of proton collisions against its tables, and its first jet against the matrix elements
    NllEvents,
    /// The NLL shower's spin correlations, at fixed order and to all orders
    NllSpin,
    /// The four groups of the NLL shower
    Nll,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Only these groups
    groups: Vec<Group>,
    /// Use a tenth of the events and fewer settings, and skip what is then too noisy
    #[arg(long)]
    quick: bool,
    /// Take the pairs NAME.toml and NAME.json from this folder
    #[arg(long, value_name = "DIR")]
    tables: Option<PathBuf>,
}

pub(crate) fn validate(arguments: &Arguments) -> Result<()> {
    let mut ledger = Ledger::new(arguments.quick);
    let tables =
        arguments.tables.clone().unwrap_or_else(|| crate::tools::root().join("xtask/reference"));
    let mut chosen = arguments.groups.clone();
    if chosen.contains(&Group::Nll) {
        chosen.extend([Group::NllFinal, Group::NllProtons, Group::NllEvents, Group::NllSpin]);
    }
    for group in
        Group::value_variants().iter().filter(|group| chosen.is_empty() || chosen.contains(group))
    {
        let started = Instant::now();
        ledger.start_group(*group as u64);
        match group {
            Group::Tables => tables::check(&mut ledger, &tables),
            Group::Paper => paper::check(&mut ledger, &tables),
            Group::WeakCoupling => weak_coupling::check(&mut ledger),
            Group::FirstOrder => first_order::check(&mut ledger),
            Group::Variations => variations::check(&mut ledger),
            Group::HigherOrders => higher_orders::check(&mut ledger),
            Group::Unitary => unitary::check(&mut ledger),
            Group::Nll => continue,
            Group::NllFinal => nll::check(&mut ledger),
            Group::NllProtons => nll::protons::check(&mut ledger),
            Group::NllEvents => hadron::check_nll(&mut ledger, arguments.tables.as_deref())
                .and_then(|()| boson_spectra::check_matched(&mut ledger, "nll")),
            Group::NllSpin => nll::spin::check(&mut ledger),
            Group::Tops => hadron::check_tops(&mut ledger, arguments.tables.as_deref())
                .and_then(|()| top_decay::check(&mut ledger)),
            Group::Hadrons => hadron::check_hadrons(&mut ledger, arguments.tables.as_deref()),
            Group::OneLoop => one_loop::check(&mut ledger),
            Group::FirstJet => boson_spectra::check_shower(&mut ledger)
                .and_then(|()| initial_recoil::check(&mut ledger))
                .and_then(|()| boson_spectra::check_matched(&mut ledger, "global")),
            Group::Merging => merging::check(&mut ledger),
            Group::Decays => decays::gluons::check(&mut ledger),
            Group::Photons => decays::photons::check(&mut ledger),
        }?;
        println!("\n{group:?} took {:.0} s", started.elapsed().as_secs_f64());
    }
    ledger.close()
}

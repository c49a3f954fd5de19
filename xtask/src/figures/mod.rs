//! Draws the figures of the docs from real runs, and prints the numbers that go with them.

mod bands;
pub(crate) mod line_shape;
mod nll;
mod paper;
mod population;
mod sheet;
pub(crate) mod z_jets;

use std::time::Instant;

use anyhow::Result;
use clap::ValueEnum;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The figures, by the names of their files [default: all]
    #[arg(value_enum)]
    names: Vec<Figure>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Figure {
    Contours,
    FirstBranching,
    ThreeGluonPhaseSpace,
    /// And two-jet-rate, from the same runs
    #[value(alias = "two-jet-rate")]
    Thrust,
    Nll,
    Bands,
    Y34,
}

pub(crate) fn figures(Arguments { names }: &Arguments) -> Result<()> {
    for figure in if names.is_empty() { Figure::value_variants() } else { names } {
        let started = Instant::now();
        match figure {
            Figure::Contours => paper::contours(),
            Figure::FirstBranching => population::first_branching(),
            Figure::ThreeGluonPhaseSpace => population::panels(),
            Figure::Thrust => paper::before_and_after(),
            Figure::Nll => nll::accuracy(),
            Figure::Bands => bands::standard(),
            Figure::Y34 => bands::four_jets(),
        }?;
        println!("{figure:?} took {:.0} s", started.elapsed().as_secs_f64());
    }
    Ok(())
}

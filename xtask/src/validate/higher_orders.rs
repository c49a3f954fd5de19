//! Matching to two and three extra partons gives the four-jet and five-jet rates of MadGraph.
//!
//! Integrating the expansion covers every setting precisely, but in it the shower's density cancels
//! whether it is right or not. Generated events show that it is the density of the real shower.

use std::f64::consts::TAU;
use std::sync::Arc;

use antenna::{Coupling, Emission, FiniteTerms, Kind, Running};
use anyhow::Result;
use generator::EventStream;
use kinematics::{Flavour, Parton};
use matching::{Annihilation, Electroweak, Expansion, HiggsDecay, Process, Scheme, Term};
use observables::{Analyser, Estimate, JetRates, Observable};
use phasespace::{Recoil, Variable};
use rand::SeedableRng;
use shower::{Restart, Settings};

use super::comparison::Size;
use super::ledger::Ledger;
use super::weak_coupling::{WEAK_WEIGHT, coefficient, jet_coefficient, reference_coefficient};
use crate::tools::{self, card};

/// Every clustering of jets at y_cut = 0.02 lies above 0.115 times the energy, and so above this.
const CUTOFF: f64 = 10.0;
const COMMON: &str = "shower.restart=markov cutoff.q=10 analysis.observables=[jet_rates]";
const ORDERINGS: [(&str, Variable); 2] = [("pt", Variable::Pt), ("mass", Variable::Mass)];
const RECOILS: [(&str, Recoil); 3] = [
    ("ariadne", Recoil::Ariadne),
    ("longitudinal", Recoil::Longitudinal),
    ("antenna", Recoil::Antenna),
];

/// The fault that a rate of four or five jets must show. Without matching they are off by factors of
/// up to 4 and 7, and these ask for errors of 2% and 5%.
pub(super) fn unmatched(jets: usize) -> Size {
    Size::Relative(if jets == 4 { 0.1 } else { 0.25 })
}

/// A process, by its place in `jet-rates.json`, and a shower.
#[derive(Clone, Copy)]
struct Case {
    process: usize,
    c00: f64,
    ordering: usize,
    recoil: usize,
}

impl Case {
    fn all() -> impl Iterator<Item = Self> {
        (0..24).map(|i| Self {
            process: i / 12,
            c00: [0.0, 10.0][i / 6 % 2],
            ordering: i / 3 % 2,
            recoil: i % 3,
        })
    }

    fn announce(self, how: &str) {
        let (process, ordering, recoil) = (
            ["H → gluons", "e⁺e⁻ → uū + gluons"][self.process],
            ORDERINGS[self.ordering].0,
            RECOILS[self.recoil].0,
        );
        println!(
            "\n{process} with c00 = {}, {ordering} ordering and {recoil} recoil: rates over (αs/2π)ⁿ⁻², {how}",
            self.c00
        );
    }

    /// The rate from the expansion of the shower, when that is matched to `tree` extra partons.
    fn integrated(
        self,
        ledger: &mut Ledger,
        tree: usize,
        jets: usize,
        y_cut: f64,
        points: u64,
    ) -> Result<Estimate> {
        let process: Arc<dyn Process> = match self.process {
            0 => Arc::new(HiggsDecay::new(120.0, 0)?),
            _ => Arc::new(Annihilation::new(
                91.1876,
                Electroweak::default(),
                &[(Flavour::from_pdg(2), 0.0)],
                0,
            )?),
        };
        let (alpha_s, mut settings) = (0.1, Settings::default());
        (settings.ordering, settings.recoil) = (ORDERINGS[self.ordering].1, RECOILS[self.recoil].1);
        (settings.restart, settings.cutoff.q) = (Restart::Markov, CUTOFF);
        settings.radiation.coupling = Coupling::new(Running::Fixed, alpha_s)?;
        for kind in Kind::ALL {
            settings.radiation.antennae = settings
                .radiation
                .antennae
                .with(Emission::new(kind, FiniteTerms::constant(self.c00))?);
        }

        let (points, seed) = ledger.next_run(points);
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
        let expansion = Expansion::new(
            process,
            &settings,
            &Scheme::new(Term::up_to(tree, false)),
            jets - 2,
            &mut rng,
        )?;
        let (mut analyser, last_merging) = (
            Analyser::new(&[]).with_jet_rates(),
            [Observable::Log10Y34, Observable::Log10Y45][jets - 4],
        );
        let mut are_jets = |partons: &[Parton]| {
            analyser
                .measure_momenta(partons.iter().map(|parton| parton.momentum))
                .value(last_merging)
                > Some(y_cut.log10())
        };
        let (value, error) = expansion.rate(&mut are_jets, points as usize, &mut rng);
        let unit = (alpha_s / TAU).powf(jets as f64 - 2.0);
        Ok(Estimate { value: value / unit, error: error / unit })
    }

    /// The rate from showered events of one term.
    fn generated(
        self,
        ledger: &mut Ledger,
        term: Term,
        jets: usize,
        events: u64,
        more: &str,
    ) -> Result<Estimate> {
        let (c00, ordering, recoil) =
            (self.c00, ORDERINGS[self.ordering].0, RECOILS[self.recoil].0);
        let process =
            ["", "process.kind=ee-qq process.flavours=[2] shower.split_flavours=0"][self.process];
        // The coupling only has to make the missing branchings likely.
        let alpha_s = [0.04, 0.1][self.process] * (jets - 2 - term.extra_partons()) as f64 + 1e-3;
        let shower = format!(
            "antenna.gg.c00={c00} antenna.qg.c00={c00} antenna.qg.c01=0 antenna.qq.c00={c00} shower.ordering={ordering} \
             shower.recoil={recoil} coupling.alpha_s={alpha_s}"
        );
        let born = tools::generate(&card(&[process])?, 1, 0)?.central().cross_section().value;
        let results = ledger.generate(
            &card(&[
                WEAK_WEIGHT,
                COMMON,
                process,
                &shower,
                more,
                &format!("matching.terms=[{term}]"),
            ])?,
            events,
        )?;
        jet_coefficient(&results, born, jets, 0.02)
    }

    /// The sum of the terms, of which each gets its own number of events.
    fn matched(self, ledger: &mut Ledger, events: &[u64], more: &str) -> Result<Estimate> {
        let (jets, mut sum) = (events.len() + 1, Estimate::default());
        for (term, &events) in Term::up_to(jets - 2, false).into_iter().zip(events) {
            let part = self.generated(ledger, term, jets, events, more)?;
            if term == Term::Born {
                let points = if jets == 4 { 200_000 } else { 600_000 };
                let expansion = self.integrated(ledger, 0, jets, 0.02, points)?;
                ledger.agree(
                    &format!("{jets} jets, unmatched, against the expansion"),
                    part,
                    expansion,
                    unmatched(jets),
                );
            }
            sum = Estimate { value: sum.value + part.value, error: sum.error.hypot(part.error) };
        }
        Ok(sum)
    }
}

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    for case in ledger.settings("integrated rates", Case::all(), |place| place % 23 == 0) {
        case.announce("integrated");
        let mut plain = Vec::new();
        for (jets, y_cut, points) in [(4, 0.02, 120_000), (4, 0.04, 200_000), (5, 0.02, 600_000)] {
            let expected = reference_coefficient(case.process, jets, y_cut)?;
            let found = case.integrated(ledger, 3, jets, y_cut, points)?;
            let what = format!("{jets} jets at {y_cut}, matched");
            ledger.agree(&what, found, expected, unmatched(jets));
            plain.push((case.integrated(ledger, 0, jets, y_cut, points)?, expected));
        }
        // An unmatched shower can cross the right value for one rate by chance, but not for all three.
        ledger.differ("the same, unmatched,", &plain, Size::Relative(0.05));
    }

    // Each process with both finite terms and both orderings, and the recoil maps in turn.
    let some = Case::all()
        .enumerate()
        .filter(|(place, case)| case.recoil == place / 3 % 3)
        .map(|(_, case)| case);
    for case in ledger.settings("4 jets from events", some, |place| place % 7 == 0) {
        case.announce("from events");
        let events = if case.c00 == 0.0 {
            [3_000_000, 500_000, 100_000]
        } else {
            [16_000_000, 4_000_000, 300_000]
        };
        let found = case.matched(ledger, &events, "")?;
        let expected = reference_coefficient(case.process, 4, 0.02)?;
        ledger.agree("4 jets, matched", found, expected, unmatched(4));
    }
    let regulators = [(0, "cut"), (1, "sudakov")];
    for (process, regulator) in ledger.settings("5 jets from events", regulators, |_| false) {
        let case = Case { process, c00: 0.0, ordering: process, recoil: 0 };
        case.announce(&format!("from events with the {regulator} regulator"));
        let found = case.matched(
            ledger,
            &[10_000_000, 1_000_000, 600_000, 80_000],
            &format!("matching.regulator={regulator}"),
        )?;
        let expected = reference_coefficient(process, 5, 0.02)?;
        ledger.agree("5 jets, matched", found, expected, unmatched(5));
    }
    four_quarks(ledger)
}

fn four_quarks(ledger: &mut Ledger) -> Result<()> {
    println!("\ne⁺e⁻ → four quarks of five flavours, from events");
    let (events, seed) = ledger.next_run(3_000_000);
    let born =
        tools::generate(&card(&["process.kind=ee-qq"])?, 1, 0)?.central().cross_section().value;
    let card =
        card(&[WEAK_WEIGHT, COMMON, "process.kind=ee-qq coupling.alpha_s=0.2 matching.tree=2"])?;
    let mut stream = EventStream::new(&card, &tools::options(events, seed))?;
    let (mut analyser, mut rates) =
        (Analyser::new(&[]).with_jet_rates(), JetRates::new(vec![0.02, 0.04])?);
    while let Some(event) = stream.next_event()? {
        let measurement = analyser.measure(event);
        if measurement.value(Observable::Quarks) == Some(4.0) {
            rates.fill(&measurement, event.named_weights[0]);
        }
    }
    for (&y_cut, weights) in rates.y_cuts().iter().zip(rates.with_jets(4)) {
        ledger.agree(
            &format!("4 jets at {y_cut}"),
            coefficient(&weights, 4, born * events as f64),
            reference_coefficient(2, 4, y_cut)?,
            // A gluon splits in two antennae, of which one could be lost.
            Size::Relative(0.5),
        );
    }
    Ok(())
}

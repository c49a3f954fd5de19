//! POWHEG's veto, on samples of our own.

use std::path::Path;

use anyhow::{Context, Result};
use formats::lhe::Reader;
use kinematics::{Event, FourMomentum};
use matching::{Merging, PowhegDecays, PowhegVeto};
use observables::Weights;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::Start;

use super::inverses::born_events;
use super::samples::{PROTONS, Samples, first_branching};
use super::spectra::Spectra;
use super::{card_for, close};
use crate::tools;
use crate::validate::comparison::Size;
use crate::validate::ledger::Ledger;

fn partons(event: &Event) -> Vec<FourMomentum> {
    event.final_state().filter(|it| it.flavour.is_parton()).map(|it| it.momentum).collect()
}

pub(super) fn check(ledger: &mut Ledger, folder: &Path) -> Result<()> {
    let file = Samples::new(folder, ledger.next_run(100_000)).powheg()?;
    next_branching(ledger, &file)?;
    between_incoming_partons(ledger)?;

    let empty = Spectra::new([("system_pt".into(), vec![70.0, 1000.0])]);
    let mut run = |start| {
        let card =
            card_for(std::slice::from_ref(&file), &["pdf.set=mstw2008lo cutoff.q=4", start])?;
        empty.filled(&card, None, (6, ledger.next_run(0).1))
    };
    let [vetoed, from_scalup, free] = [
        run("process.start=auto")?,
        run("process.start=scalup")?,
        run("process.start=phase-space")?,
    ];
    ledger.record(
        close(vetoed.total().value, from_scalup.total().value),
        "POWHEG: the cross section stays",
        "",
    );
    let [vetoed, from_scalup, free] = [vetoed, from_scalup, free].map(|it| it.bins("system_pt")[0]);
    ledger.within(
        "POWHEG: the Z above 70 GeV, against SCALUP",
        vetoed,
        from_scalup,
        Size::Relative(0.05),
    );
    ledger.beyond("POWHEG: that without any limit", free, from_scalup, Size::Relative(0.05));
    Ok(())
}

/// The next branching of each event is softer than its own, which is also the one that its history has.
fn next_branching(ledger: &mut Ledger, file: &Path) -> Result<()> {
    let (mut reader, mut shower) =
        (Reader::new(std::fs::File::open(file)?)?, first_branching(PROTONS)?);
    let (events, seed) = ledger.next_run(20_000);
    let (rng, merging) = (&mut ChaCha8Rng::seed_from_u64(seed), Merging::new(0.0, 1));
    let (mut hardest, mut furthest, mut histories) = (0.0_f64, 0.0_f64, 0);
    for _ in 0..events {
        let mut event = reader.next_event()?.context("too few events")?.event;
        let (scalup, frame) = (event.scale, event.incoming().map(|it| it.momentum).sum());
        let merged = merging.weigh(&event, scalup, &mut shower, rng)?;
        if let (Start::PtExceptDecays(start), 1) = (merged.start(), merged.extra_partons()) {
            (furthest, histories) = (furthest.max((start / scalup - 1.0).abs()), histories + 1);
        }
        let veto = &mut PowhegVeto::new(&event, scalup, PowhegDecays::None);
        shower.evolve_with_hook(&mut event, Start::PhaseSpace, veto, rng)?;
        if let [a, b] = partons(&event)[..] {
            let [e_a, e_b] = [a, b].map(|p| p.dot(frame));
            let apart = (2.0 * a.dot(b) * e_a * e_b).sqrt() / (e_a + e_b);
            hardest = hardest.max(apart.min(a.px.hypot(a.py)).min(b.px.hypot(b.py)) / scalup);
        }
    }
    let detail = format!("the hardest has {hardest:.4} of SCALUP");
    ledger.record((0.95..=1.0 + 1e-9).contains(&hardest), "POWHEG: no harder branching", &detail);
    let detail = format!("{histories} starts within {furthest:.1e} of its p⊥");
    ledger.record(
        histories > 100 && furthest < 1e-6,
        "a history of one branching is that branching",
        &detail,
    );
    Ok(())
}

/// Between two incoming partons the hardness is the shower's own p⊥, so that the veto is a start at SCALUP.
fn between_incoming_partons(ledger: &mut Ledger) -> Result<()> {
    const SCALUP: f64 = 20.0;
    let ((events, seed), mut shower) = (ledger.next_run(100_000), first_branching(PROTONS)?);
    let (rng, mut sums) =
        (&mut ChaCha8Rng::seed_from_u64(seed), [Weights::default(), Weights::default()]);
    for born in born_events(PROTONS, &tools::options(events, seed))? {
        let (mut vetoed, mut started) = (born.clone(), born.clone());
        let veto = &mut PowhegVeto::new(&born, SCALUP, PowhegDecays::None);
        shower.evolve_with_hook(&mut vetoed, Start::PhaseSpace, veto, rng)?;
        shower.evolve(&mut started, Start::Pt(SCALUP), rng)?;
        for (sum, event) in sums.iter_mut().zip([vetoed, started]) {
            sum.fill(partons(&event).first().map_or(0.0, |p| p.px.hypot(p.py)));
        }
    }
    ledger.agree(
        "POWHEG: the first p⊥ of a Born event",
        sums[0].mean(),
        sums[1].mean(),
        Size::Relative(0.03),
    );
    Ok(())
}

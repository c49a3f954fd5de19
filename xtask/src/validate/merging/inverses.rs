//! The clusterings against the branchings that the shower makes.

use anyhow::Result;
use generator::{EventStream, Options};
use kinematics::{Event, FourMomentum, Parton};
use phasespace::Variable;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Configuration, Hook, Reach, Settings, Start, System, TrialBranching, Verdict};

use super::samples::shower_with;
use crate::tools;
use crate::validate::ledger::Ledger;

/// Counts the branchings, and those that no clustering undoes.
struct Undoing {
    settings: Settings,
    branchings: u64,
    misses: u64,
}

/// Whether two configurations are the same, but for rounding and the names of their tags.
fn are_same(a: &Configuration, b: &Configuration) -> bool {
    let is_near = |p: FourMomentum, q: FourMomentum| {
        (p - q).spatial_norm().max((p.e - q.e).abs()) < 1e-6 * q.e
    };
    // The gluon of a splitting can take the place of either quark.
    let place = |parton: &Parton| {
        b.partons()
            .iter()
            .position(|it| it.flavour == parton.flavour && is_near(it.momentum, parton.momentum))
    };
    let Some(places) = a.partons().iter().map(place).collect::<Option<Vec<_>>>() else {
        return false;
    };
    a.antennae().all(|ends| b.antennae().any(|its| its == ends.map(|end| places[end])))
        && a.antennae().count() == b.antennae().count()
        && a.spectators().iter().zip(b.spectators()).all(|(&p, &q)| is_near(p, q))
}

impl Hook for Undoing {
    fn acts_on(&mut self, _: &System) -> Option<Reach> {
        Some(Reach::VETO)
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        let (before, scale2, after) =
            (trial.system().configuration(), trial.scale2(), trial.after());
        let undoes = |clustering: &shower::Clustering| {
            (clustering.scale_squared(Variable::Pt) / scale2 - 1.0).abs() < 1e-6
                && are_same(&after.undo(clustering, &self.settings), before)
        };
        self.branchings += 1;
        self.misses += u64::from(!after.hard_clusterings().iter().any(undoes));
        Verdict::Keep
    }
}

/// Each inverse map undoes its forward map, and gives its p⊥ back.
pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    // The global map gives way to the local one where it would ask too much of the beam.
    let cases = [
        ("process.kind=pp-z shower.initial_recoil=local", 0.0),
        ("process.kind=pp-h shower.initial_recoil=local masses.bottom=4.8", 0.0),
        ("process.kind=pp-h shower.recoil=antenna", 2e-3),
        ("process.kind=ee-qq masses.bottom=4.8", 0.0),
    ];
    for (settings, allowed) in cases {
        let (events, seed) = ledger.next_run(5000);
        let settings = format!("{settings} cutoff.q=4");
        let mut shower = shower_with(&settings, |_| {})?;
        let mut hook = Undoing { settings: shower.settings().clone(), branchings: 0, misses: 0 };
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        for mut event in born_events(&settings, &tools::options(events, seed))? {
            shower.evolve_with_hook(&mut event, Start::PhaseSpace, &mut hook, rng)?;
        }
        let Undoing { branchings, misses, .. } = hook;
        let passes = branchings > events && misses as f64 <= allowed * branchings as f64;
        ledger.record(
            passes,
            "inverse maps",
            &format!("{misses} of {branchings} missed: {settings}"),
        );
    }
    Ok(())
}

/// The events of a card before any branching.
pub(crate) fn born_events(settings: &str, options: &Options) -> Result<Vec<Event>> {
    let card = tools::card(&[
        settings,
        "coupling.loops=0 coupling.alpha_s=1e-12 process.flavours=[1,2,3]",
    ])?;
    let (mut stream, mut events) = (EventStream::new(&card, options)?, Vec::new());
    while let Some(event) = stream.next_event()? {
        events.push(event.clone());
    }
    Ok(events)
}

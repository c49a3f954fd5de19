//! The matching of `h-gg` and `ee-qq`, for those events from elsewhere that are the card's Born process.
//!
//! Additive terms are events of their own, which a caller's sample has no room for. So the matrix
//! elements always enter as corrections to the shower's branchings.

use std::ops::Range;

use card::{ProcessKind, StartAt, Values};
use kinematics::{Event, Flavour};
use matching::{Term, Unitary};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shower::{
    Corrected, Direct, Hook, Reach, Settings, ShowerKind, System, TrialBranching, Verdict,
};

use super::pass::Pass;
use super::{born, one_loop, plan};
use crate::{Card, Error};

/// How far above the card's energy the trials for a second extra parton still do.
const ENERGY_MARGIN: f64 = 1.01;

/// How a decay or an annihilation is matched.
enum Decay {
    /// The NLL shower matches its first branching by itself.
    Nll(Box<Pass>),
    Unitary(Box<Unitary>),
}

pub(super) struct Matching {
    decay: Decay,
    kind: ProcessKind,
    /// The quarks that an annihilation makes, and the highest mass of it or of a decay.
    flavours: Vec<usize>,
    max_mass: f64,
    hard: Event,
}

/// Whether a card's `matching.tree` can apply to given events. What keeps it or `matching.loop` from
/// that goes into `notes`.
pub(super) fn applies(
    values @ Values { process, matching, .. }: &Values,
    notes: &mut Vec<String>,
) -> bool {
    if matching.r#loop {
        notes.push("matching.loop does not apply: the cross section stays that of the events that are given".into());
    }
    let is_whole =
        values.all_terms().iter().all(|it| *it == Term::Virtual || matching.terms.contains(it));
    let note = match (matching.tree, process.start, is_whole) {
        (0, ..) => return false,
        (_, StartAt::Scalup, _) => {
            "does not apply: it fills the whole phase space, and process.start is scalup"
        }
        (.., false) => "does not apply: matching.terms leaves out a part of it",
        _ if has_decay(values) => return true,
        _ => "applies only to q qbar -> vector boson and g g -> Higgs boson",
    };
    notes.push(format!("matching.tree {note}"));
    is_whole && process.start != StartAt::Scalup
}

fn has_decay(values: &Values) -> bool {
    !values.reads_file() && !values.collides_protons()
}

impl Matching {
    /// The matching of a card that [`applies`], for a shower with these settings, if it is that of a decay
    /// or an annihilation. What becomes of its keys goes into `notes`.
    pub(super) fn new(
        card: &Card,
        settings: &Settings,
        seed: u64,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>, Error> {
        let values @ Values { process, matching, .. } = card.central();
        if !has_decay(values) {
            return Ok(None);
        }
        let decay = match Decay::new(card, settings, seed)? {
            Ok(decay) => decay,
            Err(reason) => {
                notes.push(format!("matching.tree does not apply: {reason}"));
                return Ok(None);
            }
        };

        let max_mass =
            if matching.tree > 1 { ENERGY_MARGIN * process.energy } else { f64::INFINITY };
        let events = match process.kind {
            ProcessKind::HiggsDecay => "H -> g g",
            _ => "l+ l- -> gamma*/Z -> q qbar of process.flavours",
        };
        let limit = if matching.tree > 1 { " up to process.energy" } else { "" };
        let how = if values.is_unitary() { "" } else { ", by the unitary method" };
        notes.push(format!(
            "matching.tree applies only to {events}{limit}{how}, and to the first jet of a boson"
        ));
        if matching.loop_partons > 0 {
            notes.push("matching.loop_partons applies to that annihilation, with matching.cut in proportion to its mass".into());
        }
        if matching.tree > 1 && process.kind == ProcessKind::Annihilation {
            notes.push(
                "final states with massive quarks are matched to one extra parton only".into(),
            );
        }
        let masses = [0.0, 0.0, 0.0, values.masses.charm, values.masses.bottom];
        let is_open = |&pdg: &usize| 2.0 * masses[pdg - 1] < process.energy;
        let flavours = process.flavours.iter().copied().filter(is_open).collect();
        Ok(Some(Self { decay, kind: process.kind, flavours, max_mass, hard: Event::default() }))
    }

    /// Showers an event into the `pass` if the matching applies to it, and says whether it does.
    pub(super) fn shower(
        &mut self,
        pass: &mut Pass,
        index: u64,
        event: &Event,
    ) -> Result<bool, String> {
        let Self { decay, kind, flavours, max_mass, hard } = self;
        if *kind == ProcessKind::HiggsDecay {
            let masses = born::higgs_decays(event);
            if masses.is_empty() || masses.iter().any(|mass| mass > max_mass) {
                return Ok(false);
            }
            return decay.shower(pass, index, event, is_gluon_decay).map(|()| true);
        }
        let Some((frame, quark)) = born::annihilation(event) else { return Ok(false) };
        if frame.mass() > *max_mass || !flavours.contains(&(quark.pdg() as usize)) {
            return Ok(false);
        }
        // Matched radiation fills the whole phase space, as that of a decay does anyway.
        hard.clone_from(event);
        hard.hard_scale = if event.hard_scale > 0.0 { event.hard_scale } else { event.scale };
        hard.scale = 0.0;
        frame.enter(hard);
        decay.shower(pass, index, hard, |_| true)?;
        frame.leave(&mut pass.event);
        Ok(true)
    }
}

impl Decay {
    /// How a card's matrix elements can enter. The inner error says why they cannot.
    fn new(card: &Card, settings: &Settings, seed: u64) -> Result<Result<Self, String>, Error> {
        let values @ Values { shower, matching, .. } = card.central();
        if shower.kind == ShowerKind::Nll {
            let mut pass = plan::given_pass(card, seed)?;
            pass.match_first_branchings()?;
            return Ok(Ok(Self::Nll(Box::new(pass))));
        }
        // The trials adapt alike whatever the seed.
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        Ok(Unitary::new(values.hard_process()?, settings, matching.tree, matching.cut, rng)
            .and_then(|unitary| one_loop::apply(unitary, values, settings))
            .map(|unitary| Self::Unitary(Box::new(unitary)))
            .map_err(|problem| format!("additive terms need events of their own, and {problem}")))
    }

    /// Showers an event in which the systems that `is_matched` picks are the card's decay.
    fn shower(
        &mut self,
        pass: &mut Pass,
        index: u64,
        event: &Event,
        is_matched: impl Fn(&System) -> bool,
    ) -> Result<(), String> {
        match self {
            Self::Nll(own) => {
                own.generate(index, Some(event.into()))?;
                std::mem::swap(&mut pass.event, &mut own.event);
                std::mem::swap(&mut pass.assignments, &mut own.assignments);
                pass.outcome = own.outcome;
                Ok(())
            }
            Self::Unitary(unitary) => {
                let hook = &mut Only(Corrected::new(&mut **unitary), is_matched);
                pass.generate_with_hook(index, Some(event.into()), Some(hook))
            }
        }
    }
}

fn is_gluon_decay(system: &System) -> bool {
    system.mother() == Some(Flavour::HIGGS) && system.products() == [Flavour::GLUON; 2]
}

/// A hook for some of an event's systems.
struct Only<H, Pick>(H, Pick);

impl<H: Hook, Pick: Fn(&System) -> bool> Hook for Only<H, Pick> {
    fn acts_on(&mut self, system: &System) -> Option<Reach> {
        self.1(system).then(|| self.0.acts_on(system))?
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        self.0.examine(trial)
    }

    fn direct_trial(
        &mut self,
        system: &System,
        scales2: Range<f64>,
        rng: &mut dyn Rng,
    ) -> Option<Direct> {
        self.0.direct_trial(system, scales2, rng)
    }
}

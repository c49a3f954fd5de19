//! The vetoed shower of POWHEG's events, which have their hardest emission already.

use kinematics::{Event, FourMomentum, Parton};
use shower::{Configuration, Hook, Reach, ShowerKind, System, TrialBranching, Verdict};

/// The hardness below which POWHEG looks for no emission, in GeV.
const LOWEST_HARDNESS: f64 = 0.894;

/// What a POWHEG program has radiated inside decays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PowhegDecays {
    /// Nothing, so that they are showered freely.
    #[default]
    None,
    /// The event's one emission may be in a decay, and so its hardness limits them all.
    Hardest,
    /// Each decay has its own hardest emission, or had none above POWHEG's cutoff.
    Each,
}

/// The [`Hook`] that vetoes what is harder than POWHEG's own emission. The shower must start from the
/// whole phase space.
#[derive(Clone, Copy, Debug)]
pub struct PowhegVeto {
    hardness: f64,
    decays: PowhegDecays,
    /// The momentum of the event's incoming particles, and whether a parton is among them.
    collision: FourMomentum,
    has_incoming_parton: bool,
    /// The squared hardness that limits the system at hand.
    limit2: f64,
}

impl PowhegVeto {
    /// The veto for an event whose emission has this `hardness`, which is its SCALUP.
    pub fn new(event: &Event, hardness: f64, decays: PowhegDecays) -> Self {
        Self {
            hardness,
            decays,
            collision: event.incoming().map(|it| it.momentum).sum(),
            has_incoming_parton: event.incoming().any(|it| it.flavour.is_parton()),
            limit2: f64::INFINITY,
        }
    }

    /// The momentum in whose rest frame a system's energies are taken.
    fn frame(&self, system: &System) -> FourMomentum {
        let state = system.configuration();
        match state.crossed().len() {
            0 if system.is_hard_process() && self.collision.e > 0.0 => self.collision,
            0 => state.partons().iter().map(|parton| parton.momentum).sum(),
            1 if system.is_hard_process() => self.collision,
            _ => state.partons()[state.crossed()].iter().map(|parton| parton.momentum).sum(),
        }
    }
}

/// The squared hardness that POWHEG gives the emission in a decay, if that has one.
fn own_hardness2(state: &Configuration, frame: FourMomentum) -> Option<f64> {
    let products = &state.partons()[state.crossed().end..];
    let emitters =
        || products.iter().filter(|it| it.flavour.is_light_parton() && !it.flavour.is_gluon());
    let hardness2 = |r: &Parton, j: &Parton| {
        2.0 * r.momentum.dot(j.momentum) * r.momentum.dot(frame) / j.momentum.dot(frame)
    };
    let gluons = products.iter().filter(|it| it.flavour.is_gluon());
    gluons.flat_map(|r| emitters().map(move |j| hardness2(r, j))).reduce(f64::min)
}

impl Hook for PowhegVeto {
    fn acts_on(&mut self, system: &System) -> Option<Reach> {
        let own = || own_hardness2(system.configuration(), self.frame(system));
        self.limit2 = match self.decays {
            _ if system.is_hard_process() => self.hardness.powi(2),
            PowhegDecays::None => own()?,
            PowhegDecays::Hardest => self.hardness.powi(2),
            PowhegDecays::Each => own().unwrap_or(LOWEST_HARDNESS.powi(2)),
        };
        Some(Reach::VETO)
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        let (system, [a, r, b], point) = (trial.system(), trial.momenta(), trial.point());
        let (state, frame) = (system.configuration(), self.frame(system));
        let has_beam = system.is_hard_process() && self.has_incoming_parton;
        let is_crossed = |end: &usize| state.crossed().contains(end);
        let mut hardness2 = if has_beam { r.px * r.px + r.py * r.py } else { f64::INFINITY };
        // A final end counts unless r is on the side of an incoming one. POWHEG has no region for a top.
        let ([end_a, end_b], nearer_a) = (trial.ends(), point.u < point.v);
        for (end, j, other, is_nearer) in
            [(end_a, a, end_b, nearer_a), (end_b, b, end_a, !nearer_a)]
        {
            let is_emitter = !is_crossed(&end) && state.partons()[end].flavour.is_light_parton();
            if is_emitter && (is_nearer || !(has_beam && is_crossed(&other))) {
                let [e_r, e_j] = [r, j].map(|p| p.dot(frame));
                // The NLL shower does not turn the emitter, and gives all of r's p⊥ about it to the recoil.
                let energy = if system.shower() == ShowerKind::Nll { e_j } else { e_r + e_j };
                hardness2 = hardness2.min(2.0 * r.dot(j) * e_r * e_j / energy.powi(2));
            }
        }
        // Between two tops without a beam, only the branching's own p⊥ is left.
        if hardness2.is_infinite() {
            hardness2 = 0.25 * trial.scale2();
        }
        if hardness2 > self.limit2 { Verdict::Veto } else { Verdict::Keep }
    }
}

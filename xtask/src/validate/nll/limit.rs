//! Runs the shower at a small coupling and a large logarithm L, with Q = 1.
//!
//! Σ can be e⁻¹⁵⁰ there. So branchings far above the observable's limit are forbidden, with the
//! probability that they do not happen as a weight, and those far below it are left out.

use std::f64::consts::{LN_2, PI};

use antenna::{Coupling, Running};
use anyhow::{Result, ensure};
use kinematics::FourMomentum;
use phasespace::{Azimuth, Cutoff, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shower::Settings;
use shower::probe::{Parents, Probe, Sight, Spinor, Study};
use sudakov::resummation::Partons;

use super::protons::toy;
use super::variant::{Variant, born};

/// How far above the limit, in ln v, branchings are still made.
const HEADROOM: f64 = 1.0;
/// Trials whose rejection is a weight are drawn at this αs(Q), which keeps the weights close. The trials
/// of a collision cost more, and get the second.
const OVERSAMPLED: [f64; 2] = [0.16, 0.06];

/// The two-loop coupling with CMW for five flavours, from `alpha_s` at Q. Unlike the shower's form
/// with Λ, this one leaves nothing but powers of αs to extrapolate away.
pub(super) fn coupling(alpha_s: f64, log_kt: f64) -> f64 {
    let (b0, b1) = (23.0 / (12.0 * PI), 58.0 / (24.0 * PI * PI));
    let k = 3.0 * (67.0 / 18.0 - PI * PI / 6.0) - 25.0 / 9.0;
    let x = 1.0 + 2.0 * b0 * alpha_s * log_kt;
    let plain = alpha_s / x * (1.0 - b1 / b0 * alpha_s * x.ln() / x);
    plain * (1.0 + k * plain / (2.0 * PI))
}

/// Which branchings matter to an observable.
#[derive(Clone, Copy)]
pub(super) enum Window {
    /// All above k_t = e⁻ᴸ.
    Above,
    /// Those with ln k_t down to `depth` below −L.
    Kt { depth: f64 },
    /// Those with ln k_t − |η| down to `depth` below −L, as for thrust.
    Mass { depth: f64 },
    /// Those above k_t = e⁻ᴸ that take more than e⁻ᵈᵉᵖᵗʰ of an incoming parton.
    Incoming { depth: f64 },
}

#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) partons: Partons,
    /// Whether they come in, with the [toy] densities.
    pub(super) collides: bool,
    pub(super) variant: Variant,
    pub(super) window: Window,
    pub(super) alpha_s: f64,
    pub(super) log: f64,
}

impl Run {
    /// The ln k_t at which the shower starts and ends. Above the start, all is forbidden.
    fn range(&self) -> [f64; 2] {
        match self.window {
            Window::Above | Window::Incoming { .. } => [0.0, -self.log],
            Window::Kt { depth } => [HEADROOM - self.log, -self.log - depth],
            Window::Mass { depth } => [0.5 * (HEADROOM - self.log), -self.log - depth],
        }
    }

    /// The settings, whose fixed coupling is this one.
    fn settings(&self, fixed: f64) -> Result<Settings> {
        let ([_, end], evolves) = (self.range(), self.variant != Variant::FrozenDensities);
        let mut settings = if self.collides {
            toy::settings(f64::from(evolves) * self.alpha_s, end)?
        } else {
            Settings::default()
        };
        if let (Some(initial), Variant::NoConversions) = (&mut settings.initial_state, self.variant)
        {
            initial.flavours = 0;
        }
        settings.radiation.coupling = Coupling::new(Running::Fixed, fixed)?;
        settings.cutoff = Cutoff::new(Variable::Pt, 2.0 * end.exp());
        settings.split_masses = vec![0.0; 5];
        settings.spin_correlations = !self.variant.has_own_map();
        Ok(settings)
    }

    /// Shows `analyse` each event and its weight, and gives the logarithm of a factor on them all.
    pub(super) fn showers(
        self,
        (events, seed): (u64, u64),
        mut analyse: impl FnMut(&mut Probe, f64),
    ) -> Result<f64> {
        let [start, end] = self.range();
        let is_weighted = matches!(self.window, Window::Mass { .. });
        // The mean colour factor can be C_A/2 where the shower has C_F.
        let fixed = coupling(self.alpha_s, end)
            * if self.collides && self.variant == Variant::MeanColour { 9.0 / 8.0 } else { 1.0 }
            * if is_weighted {
                OVERSAMPLED[usize::from(self.collides)] / self.alpha_s
            } else {
                1.0
            };
        let (mut probe, mut rng) =
            (Probe::new(&self.settings(fixed)?), ChaCha8Rng::seed_from_u64(seed));
        let born = born(self.partons, self.collides);
        for _ in 0..events {
            let fate = Some(rng.random());
            let mut study = Weighted { run: self, fixed, weight: 1.0, log_kt: start, fate };
            ensure!(probe.reset(&born), "the Born partons were refused");
            probe.evolve(&mut study, start, &mut rng)?;
            if study.weight > 0.0 {
                analyse(&mut probe, study.weight);
            }
        }
        probe.reset(&born);
        Ok(-self.born_exponent(&mut probe, -start))
    }

    /// The same for an analysis of the momenta alone.
    pub(super) fn events(
        self,
        sample: (u64, u64),
        mut analyse: impl FnMut(&[FourMomentum], f64),
    ) -> Result<f64> {
        let mut momenta = Vec::new();
        self.showers(sample, |probe, weight| {
            momenta.clear();
            momenta.extend(probe.momenta());
            analyse(&momenta, weight);
        })
    }

    /// The integral of the shower's own density over the Born antennae, down to k_t = e⁻ᵈᵉᵖᵗʰ.
    fn born_exponent(&self, probe: &mut Probe, depth: f64) -> f64 {
        let antennae = if self.partons == Partons::Gluons { 0..2 } else { 0..1 };
        let is_triangle = self.variant == Variant::Ariadne;
        let beyond = if self.collides { -toy::BORN_X.ln() } else { 0.0 };
        let at_depth = |l: f64| {
            let edge = if is_triangle { (0.5 * l.exp()).acosh() } else { l + beyond };
            let density = |y: f64| {
                let fractions = [(y - l).exp(), (-y - l).exp()];
                antennae.clone().map(|antenna| probe.density(antenna, fractions)).sum()
            };
            coupling(self.alpha_s, -l) / PI * integrate(density, -edge, edge)
        };
        integrate(at_depth, if is_triangle { LN_2 } else { 0.0 }, depth)
    }
}

/// The three-point Gauss rule on panels of at most unit width, or 0 for an empty range.
fn integrate(mut function: impl FnMut(f64) -> f64, low: f64, high: f64) -> f64 {
    let panels = (high - low).ceil();
    let (width, node) = ((high - low) / panels, 0.15_f64.sqrt());
    let panel = |index: u32| {
        let mut at = |offset: f64| function(low + width * (f64::from(index) + 0.5 + offset));
        width * (5.0 * at(-node) + 8.0 * at(0.0) + 5.0 * at(node)) / 18.0
    };
    (0..panels as u32).map(panel).sum()
}

/// One event of a run.
struct Weighted {
    run: Run,
    /// The coupling that the shower believes it has.
    fixed: f64,
    weight: f64,
    /// That of the last trial.
    log_kt: f64,
    /// Until the first branching, a uniform number that decides whether the event goes on.
    fate: Option<f64>,
}

impl Study for Weighted {
    fn weigh(&mut self, sight: &Sight) -> Option<f64> {
        self.log_kt = sight.log_kt;
        let rate = coupling(self.run.alpha_s, sight.log_kt) * self.run.variant.weigh(sight)?;
        if let Window::Mass { depth } = self.run.window {
            let size = |position: f64| sight.log_kt - 0.5 * position.ln().abs() + self.run.log;
            let own = size(sight.positions[0]);
            if own < -depth {
                return (size(sight.positions[1]) > -depth).then_some(0.0);
            } else if own > HEADROOM {
                self.weight *= 1.0 - rate / sight.saturation;
                return Some(0.0);
            }
        }
        if let Window::Incoming { depth } = self.run.window {
            let is_hard =
                |end: usize| sight.incoming_ends[end] && sight.fractions[end] > (-depth).exp();
            if !(is_hard(0) || is_hard(1)) {
                return sight.incoming_ends.contains(&true).then_some(0.0);
            }
        }
        (self.weight > 0.0).then_some(rate / self.fixed)
    }

    fn branch(&mut self, parents: &Parents, azimuth: Azimuth) -> Option<[Spinor; 3]> {
        // Most events start above the limit, and few of those pass it: follow only some.
        if let (Window::Kt { .. }, Some(fate)) = (self.run.window, self.fate.take()) {
            // A boson can be soft however hard its first gluon is.
            let least = if self.run.collides { 0.1 } else { 0.0 };
            let kept = (-4.0 * (self.log_kt + self.run.log + 0.1)).exp().clamp(least, 1.0);
            self.weight = f64::from(fate < kept) / kept;
        }
        self.run.variant.branch(parents, azimuth)
    }

    fn log_energy_limit(&self, log_kt: f64) -> f64 {
        match self.run.window {
            Window::Mass { depth } => 2.0 * log_kt + self.run.log + depth,
            _ => f64::INFINITY,
        }
    }
}

//! What the chain asks of a family of radiators.

use std::borrow::Cow;
use std::fmt::Debug;

use kinematics::FourMomentum;
use phasespace::Azimuth;
use rand::Rng;

use super::trial::Trial;
use super::variation::{Radiations, Variation};
use crate::{Configuration, System, Verdict};

/// A parton's index, and why a family cannot shower it.
pub(crate) type Refusal = (usize, &'static str);

/// The radiator whose trial is the highest.
pub(crate) struct Winner<'a, Radiator> {
    /// Its number within its family.
    pub(crate) index: usize,
    pub(crate) radiator: &'a Radiator,
    /// The ln Q² of its trial.
    pub(crate) scale: f64,
}

/// Radiators that share their overestimate, their density, their coupling and their map.
///
/// A family sees one system, and its methods come in the order in which the chain calls them. They
/// are of two sorts: those that are given the system look things up in it, and the others are pure
/// formulas. The driver can then work out a formula for several events at once.
pub(crate) trait Family {
    /// What it keeps about a system, beyond the configuration.
    type Memory: Clone + Debug + Default;
    /// All that the scale of a radiator's trials depends on.
    type Radiator: Clone + Debug;
    /// What else the point of a trial depends on.
    type Region;
    /// A place in phase space.
    type Point;
    /// What its map takes, and what it gives.
    type Parents;
    type Daughters: Clone + Debug + Default;

    /// The most radiators that it can have in a system, or `None` if it has one for each parton. A
    /// system has one family of the second sort.
    const MOST_RADIATORS: Option<usize> = None;

    /// Whether its branchings are those of coloured antennae. Any others are hidden from hooks, and may
    /// move every particle, so that the race starts again after each.
    const IS_QCD: bool = true;

    /// Whether its memory holds the momenta, so that a branching changes it.
    const HAS_OWN_RECORD: bool = false;

    /// Its coupling, and those of its variations.
    fn radiations(&self) -> &Radiations;

    /// Whether a system has radiators of this family.
    fn radiates_in(&self, system: &System) -> bool;

    /// Takes on such a system.
    fn start(&self, _: &mut System, _: &mut Self::Memory) -> Result<(), Refusal> {
        Ok(())
    }

    /// Its radiators that need a new trial, once the `antennae` with these colour ends are new or
    /// have changed. A family numbers its radiators from 0, by default as their colour ends.
    #[inline(always)]
    fn changed(
        &self,
        _: &System,
        _: &mut Self::Memory,
        antennae: [usize; 4],
    ) -> impl IntoIterator<Item = usize> + use<Self> {
        antennae
    }

    /// The radiator with this number. One that does not exist has no trials.
    fn radiator(&self, system: &System, memory: &Self::Memory, index: usize) -> Self::Radiator;

    /// The same as [`next_scale`](Self::next_scale) for a new radiator, which it may complete first.
    #[inline(always)]
    fn first_scale(&self, radiator: &mut Self::Radiator, scale: f64, uniform: f64) -> f64 {
        self.next_scale(radiator, scale, uniform)
    }

    /// The scale of a radiator's next trial below `scale`, or [`NO_TRIAL`](super::race::NO_TRIAL).
    /// This solves eq. (50) for R = `uniform`.
    fn next_scale(&self, radiator: &mut Self::Radiator, scale: f64, uniform: f64) -> f64;

    /// Where the winner's trial can lie.
    fn region(
        &self,
        system: &System,
        memory: &Self::Memory,
        winner: &Winner<Self::Radiator>,
        uniform: f64,
    ) -> Self::Region;

    /// A point on the contour at `scale`, drawn from the overestimate as in eq. (52). `uniform` is
    /// the number that [`region`](Self::region) was given.
    fn point(
        &self,
        radiator: &Self::Radiator,
        region: &Self::Region,
        scale: f64,
        uniform: f64,
    ) -> Self::Point;

    /// Picks a channel with the number `uniform`, and gives its true density and its overestimate.
    /// `None` if the point is outside that channel's phase space or below the cutoff, which is the Θ
    /// of eq. (58).
    fn trial(
        &self,
        system: &System,
        memory: &mut Self::Memory,
        winner: &Winner<Self::Radiator>,
        point: &Self::Point,
        uniform: f64,
        rng: &mut impl Rng,
    ) -> Option<Trial>;

    /// The density of the last trial in a variation, without the coupling. The driver may skip this
    /// for a trial that names its [finite terms](Trial::finite_terms).
    #[inline(always)]
    fn varied_density(&self, _: &Self::Memory, trial: &Trial, variation: &Variation) -> f64 {
        variation.density(trial)
    }

    /// What the map needs for the last trial.
    fn parents(&self, system: &System, memory: &Self::Memory, trial: &Trial) -> Self::Parents;

    /// The 2 → 3 map.
    fn map(&self, parents: &Self::Parents, azimuth: Azimuth) -> Self::Daughters;

    /// The momenta of a, r and b, with a and b in the order of the trial's ends.
    fn momenta(daughters: &Self::Daughters) -> Cow<'_, [FourMomentum; 3]>;

    /// The same as a hook sees them, which differs if the map works in a frame of its own.
    #[inline(always)]
    fn momenta_in_event<'a>(
        _: &Self::Memory,
        daughters: &'a Self::Daughters,
    ) -> Cow<'a, [FourMomentum; 3]> {
        Self::momenta(daughters)
    }

    /// Its own hook, which sees the last trial before any other does.
    #[inline(always)]
    fn examine(
        &self,
        _: &mut Self::Memory,
        _: &Trial,
        _: &Self::Daughters,
        _: &mut impl Rng,
    ) -> Verdict {
        Verdict::Keep
    }

    /// Carries out the last trial. A hook may see it carried out on a copy first, so a family must leave
    /// its memory as it is, unless it [has its own record](Self::HAS_OWN_RECORD).
    fn branch(
        &self,
        configuration: &mut Configuration,
        memory: &mut Self::Memory,
        trial: &Trial,
        daughters: &Self::Daughters,
    );

    /// Completes a configuration whose evolution has ended.
    fn finish(&self, _: &mut Configuration, _: &mut Self::Memory) {}
}

//! Final-final antennae in one race with those that end on an incoming or a decaying parton.

use phasespace::Azimuth;
use rand::Rng;

use crate::accept::Odds;
use crate::family::{Family, State};
use crate::final_final::{self, FinalFinal};
use crate::variation::Variation;
use crate::{Configuration, End};

pub(crate) struct Mixed<'a, Crossed> {
    pub(crate) final_final: &'a mut FinalFinal,
    pub(crate) crossed: &'a mut Crossed,
}

pub(crate) enum Trial<Crossed> {
    FinalFinal(final_final::Trial),
    Crossed(Crossed),
}

/// A few distinct antennae: at most two for each of a branching's three daughters.
#[derive(Default)]
pub(crate) struct Few {
    antennae: [usize; 6],
    len: usize,
}

impl Few {
    /// The antennae of the daughters of a branching between these ends. However much else has
    /// recoiled, all other antennae keep their invariants.
    #[inline]
    pub(crate) fn around(configuration: &Configuration, [a, b]: [usize; 2]) -> Self {
        let mut few = Self::default();
        for parton in [a, configuration.partons().len() - 1, b] {
            few.insert(parton);
            few.insert(configuration.previous(parton).unwrap_or(parton));
        }
        few
    }

    #[inline]
    fn insert(&mut self, antenna: usize) {
        if self.as_ref().iter().all(|&its| its != antenna) {
            self.antennae[self.len] = antenna;
            self.len += 1;
        }
    }
}

impl FromIterator<usize> for Few {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(antennae: I) -> Self {
        let mut few = Self::default();
        antennae.into_iter().for_each(|antenna| few.insert(antenna));
        few
    }
}

impl AsRef<[usize]> for Few {
    #[inline]
    fn as_ref(&self) -> &[usize] {
        &self.antennae[..self.len]
    }
}

/// The ends of an antenna with a crossed one first, and which end that is. `None` if it has none.
#[inline]
pub(crate) fn crossed_ends(
    configuration: &Configuration,
    antenna: usize,
) -> Option<([usize; 2], End)> {
    let ends = [antenna, configuration.next(antenna)?];
    let end = if configuration.is_crossed(antenna) { End::Colour } else { End::Anticolour };
    Some((end.first(ends), end)).filter(|([a, _], _)| configuration.is_crossed(*a))
}

impl<Crossed: Family<Antennae = Few>> Family for Mixed<'_, Crossed> {
    type Trial = Trial<Crossed::Trial>;
    type Antennae = Few;

    fn draw(&mut self, state: &mut State, antennae: &[usize], scale: f64, rng: &mut impl Rng) {
        let (mut crossed, mut others) = (Few::default(), Few::default());
        for &antenna in antennae {
            let is_crossed = crossed_ends(&state.configuration, antenna).is_some();
            if is_crossed { &mut crossed } else { &mut others }.insert(antenna);
        }
        self.crossed.draw(state, crossed.as_ref(), scale, rng);
        self.final_final.draw(state, others.as_ref(), scale, rng);
    }

    #[inline(always)]
    fn attempt(
        &mut self,
        state: &mut State,
        antenna: usize,
        scale: f64,
        rng: &mut impl Rng,
    ) -> Option<(Self::Trial, Odds)> {
        if crossed_ends(&state.configuration, antenna).is_some() {
            let (trial, odds) = self.crossed.attempt(state, antenna, scale, rng)?;
            Some((Trial::Crossed(trial), odds))
        } else {
            let (trial, odds) = self.final_final.attempt(state, antenna, scale, rng)?;
            Some((Trial::FinalFinal(trial), odds))
        }
    }

    #[inline(always)]
    fn varied_density(&self, trial: &Self::Trial, odds: &Odds, variation: &Variation) -> f64 {
        match trial {
            Trial::FinalFinal(trial) => self.final_final.varied_density(trial, odds, variation),
            Trial::Crossed(trial) => self.crossed.varied_density(trial, odds, variation),
        }
    }

    #[inline(always)]
    fn branch(
        &mut self,
        configuration: &mut Configuration,
        trial: &Self::Trial,
        azimuth: Azimuth,
    ) -> Few {
        match trial {
            Trial::FinalFinal(trial) => {
                self.final_final.branch(configuration, trial, azimuth).into_iter().collect()
            }
            Trial::Crossed(trial) => self.crossed.branch(configuration, trial, azimuth),
        }
    }

    #[inline(always)]
    fn restart(&self, state: &State, scale: f64) -> f64 {
        self.final_final.restart(state, scale)
    }
}

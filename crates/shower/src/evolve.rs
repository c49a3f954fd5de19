//! Showers an event record, one decay or hard process at a time.

use kinematics::{Event, Particle, Status};
use rand::Rng;

use crate::chain::{Chain, Limits};
use crate::record::{self, Member};
use crate::trial::Trials;
use crate::{Branching, Configuration, MAX_MASS_OVER_CUTOFF, Origin, Settings, ShowerError, Start};

/// What happened while an event was showered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// Accepted branchings.
    pub branchings: usize,
    /// Trial branchings that won the competition, accepted or not.
    pub trials: usize,
    /// Antennae that could not radiate, because they join the decays of different resonances, or
    /// end on a coloured particle that is no quark or gluon.
    pub silent_antennae: usize,
}

/// A shower, with the working memory for one event at a time. Clone it for each thread.
#[derive(Clone, Debug)]
pub struct Shower {
    trials: Trials,
    chain: Chain,
    members: Vec<Member>,
    /// The mothers of each parton in the chain.
    mothers: Vec<Option<(usize, usize)>>,
    order: Vec<usize>,
}

impl Shower {
    /// The shower with these settings.
    ///
    /// # Errors
    /// If a setting is out of range.
    pub fn new(settings: Settings) -> Result<Self, ShowerError> {
        let mut chain = Chain::default();
        chain.weights = vec![1.0; settings.variations.len()];
        let (members, mothers, order) = Default::default();
        Ok(Self { trials: Trials::new(settings)?, chain, members, mothers, order })
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.trials.settings
    }

    /// For each variation, the factor by which it changes the weight of the last event.
    pub fn variation_factors(&self) -> &[f64] {
        &self.chain.weights
    }

    /// Showers the final partons of an event, and leaves its other particles and its weights alone.
    ///
    /// The daughters of each resonance evolve on their own, so that it keeps its momentum.
    ///
    /// # Errors
    /// If a parton is off shell or badly tagged, or the event passes a limit. In the second case
    /// the event is left without its final partons.
    pub fn evolve(
        &mut self,
        event: &mut Event,
        start: Start,
        rng: &mut impl Rng,
    ) -> Result<Outcome, ShowerError> {
        if let Start::Pt(value) | Start::PtExceptDecays(value) = start
            && (value.is_nan() || value < 0.0)
        {
            return Err(ShowerError::Setting { name: "starting transverse momentum", value });
        }
        let mut last_tag = record::check(event)?;
        record::take_partons(event, &mut self.members);
        let silent_antennae = record::silent_antennae(&self.members, &event.particles);
        let mut outcome = Outcome { silent_antennae, ..Outcome::default() };
        self.chain.weights.fill(1.0);

        let Self { trials, chain, mothers, .. } = self;
        for system in self.members.chunk_by(|a, b| a.resonance == b.resonance) {
            chain
                .configuration
                .reset(system.iter().map(|member| member.particle.to_parton()), last_tag);
            mothers.clear();
            mothers.extend(system.iter().map(|member| member.particle.mothers));
            let limits = limits(&trials.settings, &chain.configuration, start, system, event)?;
            chain.run(trials, limits, &mut outcome, rng, |configuration, branching| {
                if trials.settings.keep_history {
                    record_parents(event, mothers, configuration, branching);
                } else {
                    mothers.push(mothers[branching.ends[0]]);
                }
            })?;

            last_tag = chain.configuration.last_tag();
            chain.configuration.colour_order(&mut self.order);
            let partons = chain.configuration.partons();
            if partons.len() == system.len() {
                event.particles.extend(self.order.iter().map(|&i| system[i].particle));
            } else {
                for &i in &self.order {
                    event.particles.push(Particle::from_parton(
                        partons[i],
                        Status::Final,
                        mothers[i],
                    ));
                }
            }
        }
        if trials.settings.keep_history {
            record::put_partons_last(&mut event.particles);
        }
        Ok(outcome)
    }
}

/// What `start` means for one system.
fn limits(
    settings: &Settings,
    configuration: &Configuration,
    start: Start,
    system: &[Member],
    rest: &Event,
) -> Result<Limits, ShowerError> {
    let heaviest =
        configuration.antennae().map(|ends| configuration.s(ends)).fold(0.0, f64::max).sqrt();
    if heaviest > (1.0 + 1e-9) * MAX_MASS_OVER_CUTOFF * settings.cutoff.q {
        return Err(ShowerError::TooHeavy(heaviest));
    }
    let is_two_parton_decay = || {
        let is_sibling =
            |other: &Particle| other.mothers.map(|(first, _)| first) == system[0].resonance;
        system.len() == 2 && system[0].resonance.is_some() && !rest.particles.iter().any(is_sibling)
    };
    let origin = Origin::of(configuration.partons());
    let whole = Limits { scale2: f64::INFINITY, max_pt_scale2: f64::INFINITY, origin };
    Ok(match start {
        Start::PhaseSpace => whole,
        Start::PtExceptDecays(_) if is_two_parton_decay() => whole,
        // A veto serves both orderings, since a contour of one crosses those of the other.
        Start::Pt(pt) | Start::PtExceptDecays(pt) => {
            Limits { max_pt_scale2: 4.0 * pt * pt, ..whole }
        }
        Start::Clusterings(origin) => {
            let flavours = settings.split_masses.len();
            let scale2 = configuration.smallest_scale_squared(settings.ordering, origin, flavours);
            Limits { scale2: scale2.max(0.0), origin, ..whole }
        }
    })
}

/// Writes the parents of a branching to the record, as the mothers of its three daughters.
fn record_parents(
    event: &mut Event,
    mothers: &mut Vec<Option<(usize, usize)>>,
    configuration: &Configuration,
    branching: &Branching,
) {
    let parents = Some((event.particles.len(), event.particles.len() + 1));
    for end in branching.ends {
        let parent = configuration.partons()[end];
        event.particles.push(Particle::from_parton(parent, Status::Branched, mothers[end]));
        mothers[end] = parents;
    }
    mothers.push(parents);
}

//! CKKW-L merging, which makes one sample of those that have a Born process with 0 to N more partons.
//!
//! An event gets the factors that the shower would have given it on its way from the Born state: the
//! couplings, the ratios of parton densities, and the Sudakov factors from trial showers.

mod born;
mod path;
mod ratios;
mod resolution;

use kinematics::{Event, FourMomentum, Particle, Parton};
use rand::Rng;
use shower::{Channel, Configuration, Hook, Reach, Shower, Start, System, TrialBranching, Verdict};

use crate::MatchingError;
use born::{HardProcess, is_coloured};
use path::Step;
use ratios::{Factorisation, density_ratio};

/// The most extra partons that an event can have. Its paths grow faster than their factorial.
pub const MAX_MERGED_PARTONS: usize = 6;

/// How samples are merged. Start from [`Merging::new`], and assign to the fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Merging {
    /// The merging scale, in GeV. The samples have everything above it, and the shower the rest.
    pub scale: f64,
    /// The extra partons of the highest sample.
    pub partons: usize,
    /// The D of the k⊥ distance between two partons, at a hadron collider.
    pub radius: f64,
    /// The μ₀ at which the Born state of a hadron collision starts. `None` takes its colour singlet's
    /// mass, or else the least transverse mass of its coloured particles.
    pub born_scale: Option<f64>,
    /// Whether the events' weights have the ratios of couplings and densities already, as those of
    /// MadGraph's MLM files do.
    pub has_ratios: bool,
}

/// An event that has been [weighed](Merging::weigh), and the [`Hook`] that its shower needs.
#[derive(Clone, Debug)]
pub struct Merged {
    merging: Merging,
    extra_partons: usize,
    weights: Vec<f64>,
    is_complete: bool,
    born_scale: f64,
    /// The p⊥ from which it is showered.
    start: f64,
    /// The partons of the hard process, until its first branching has been judged.
    unbranched: Option<usize>,
}

impl Merging {
    /// The merging at this scale of up to so many extra partons, with a radius of 0.4.
    pub const fn new(scale: f64, partons: usize) -> Self {
        Self { scale, partons, radius: 0.4, born_scale: None, has_ratios: false }
    }

    /// The light partons that an event's hard process has beyond those of its Born state.
    ///
    /// # Errors
    /// If it has no Born state that can be merged.
    pub fn extra_partons(event: &Event) -> Result<usize, MatchingError> {
        HardProcess::of(event).extra_partons()
    }

    /// The highest merging scale that an event's hard process passes.
    pub fn resolution(&self, event: &Event) -> f64 {
        let hard = HardProcess::of(event);
        let partons = hard.products().filter(|it| is_coloured(it)).map(Particle::to_parton);
        self.resolution_of(partons, hard.incoming_partons() > 0)
    }

    fn resolution_of(&self, partons: impl Iterator<Item = Parton> + Clone, has_beams: bool) -> f64 {
        let partons = partons.map(|parton| (parton.flavour, parton.momentum));
        if has_beams {
            resolution::with_hadron_beams(partons, self.radius)
        } else {
            resolution::with_lepton_beams(&partons)
        }
    }

    /// Draws a history for an event that was made at this `factorisation` scale, and gives it its
    /// weights. Then shower it from their [start](Merged::start), with them as its hook.
    ///
    /// # Errors
    /// If the event does not belong to these samples, or cannot be showered.
    pub fn weigh(
        &self,
        event: &Event,
        factorisation: f64,
        shower: &mut Shower,
        rng: &mut impl Rng,
    ) -> Result<Merged, MatchingError> {
        let hard = HardProcess::of(event);
        let (born, extra_partons) = (hard.born()?, hard.extra_partons()?);
        let most = self.partons.min(MAX_MERGED_PARTONS);
        if extra_partons > most {
            return Err(MatchingError::TooManyPartons { extra_partons, most });
        }
        let system = shower.hard_process(event)?;
        let (last, has_beams) = (system.configuration(), system.beams().is_some());
        let needs_ratios = !self.has_ratios;
        let problems = [
            (hard.incoming_partons() != last.crossed().len(), "its incoming partons must radiate"),
            (
                extra_partons == 0 && !born.allows(last, 0),
                "the quarks of its Born state are not those of a process that merging knows",
            ),
            (
                needs_ratios && extra_partons > 0 && event.alpha_s <= 0.0,
                "it does not say with which strong coupling it was made",
            ),
            (
                needs_ratios && has_beams && factorisation <= 0.0,
                "it does not say at which factorisation scale it was made",
            ),
        ];
        if let Some((_, problem)) = problems.into_iter().find(|(applies, _)| *applies) {
            return Err(MatchingError::Merging(problem));
        }

        let is_resolved = extra_partons == 0 || self.resolution(event) >= self.scale;
        let to_undo = if is_resolved { extra_partons } else { 0 };
        let mut steps = path::draw(&system, (born, to_undo), shower.settings(), rng);
        steps.reverse();
        let states = steps.iter().map(|step| &step.before).chain([last]);
        let born_scale = match (has_beams, steps.first().map_or(last, |step| &step.before)) {
            (true, born) => self.born_scale.unwrap_or_else(|| natural_scale(born)),
            (false, _) => f64::INFINITY,
        };
        let starts = starts(born_scale, &steps);

        let mut weights = vec![1.0; 1 + shower.settings().variations.len()];
        let mut survives = is_resolved;
        for (state, range) in states.clone().zip(starts.windows(2)) {
            let scales2 = (2.0 * range[1]).powi(2)..(2.0 * range[0]).powi(2);
            if survives && !scales2.is_empty() {
                survives = shower.trial_shower(&system, state, scales2, &mut weights, rng)?;
            }
        }
        if !survives {
            weights.fill(0.0);
        } else if needs_ratios {
            let settings = shower.settings();
            for (weight, radiation) in weights.iter_mut().zip(settings.radiations()) {
                for step in &steps {
                    *weight *= radiation.alpha_s(step.scale2(), step.clustering.s) / event.alpha_s;
                }
                let Some((initial, beams)) = settings.initial_state.as_ref().zip(system.beams())
                else {
                    continue;
                };
                let factor = radiation.pdf_factor;
                let scales = [Factorisation::Fixed(factor * born_scale)]
                    .into_iter()
                    .chain(starts[1..].iter().map(|&pt| Factorisation::Branching { pt, factor }))
                    .chain([Factorisation::Fixed(factorisation)]);
                for (state, ends) in states.clone().zip(scales.clone().zip(scales.skip(1))) {
                    *weight *= density_ratio(&initial.pdf, beams, state, ends.into());
                }
            }
        }
        Ok(Merged {
            merging: *self,
            extra_partons,
            weights,
            is_complete: steps.len() == to_undo,
            born_scale,
            start: if survives { starts[steps.len()] } else { 0.0 },
            unbranched: (extra_partons < self.partons).then_some(last.partons().len()),
        })
    }
}

/// The mass of a Born state's colour singlet, or else the least transverse mass of its partons.
fn natural_scale(born: &Configuration) -> f64 {
    let transverse_mass = |it: &Parton| it.mass.hypot(it.momentum.px.hypot(it.momentum.py));
    let least = born.partons()[born.crossed().end..].iter().map(transverse_mass).reduce(f64::min);
    least.unwrap_or_else(|| born.spectators().iter().copied().sum::<FourMomentum>().mass())
}

/// The p⊥ from which each state of a path evolves. One that was made below a later branching takes
/// the scale of that.
fn starts(born_scale: f64, steps: &[Step]) -> Vec<f64> {
    let highest_from = |first: usize| {
        steps[first..].iter().map(|step| 0.5 * step.scale2().sqrt()).fold(0.0, f64::max)
    };
    [born_scale].into_iter().chain((0..steps.len()).map(highest_from)).collect()
}

impl Merged {
    /// The light partons that it has beyond those of its Born state.
    pub fn extra_partons(&self) -> usize {
        self.extra_partons
    }

    /// Where its shower starts.
    pub fn start(&self) -> Start {
        if self.start.is_infinite() {
            Start::PhaseSpace
        } else if self.is_vetoed() {
            Start::Pt(0.0)
        } else {
            Start::PtExceptDecays(self.start)
        }
    }

    /// The factor on its weight, and then on that of each variation. They are final once the shower
    /// has been given the event.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Whether those are zero, because the event belongs to another sample. It still counts as an event
    /// in the mean weight, which is the cross section.
    pub fn is_vetoed(&self) -> bool {
        self.weights[0] == 0.0
    }

    /// Whether its history reaches a Born state. Otherwise the state at its end stands for that.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The μ₀ of a hadron collision, from which its multiple interactions start.
    pub fn born_scale(&self) -> Option<f64> {
        self.born_scale.is_finite().then_some(self.born_scale)
    }
}

/// Vetoes the event if the first branching of its hard process makes a state of the next sample.
impl Hook for Merged {
    fn acts_on(&mut self, system: &System) -> Option<Reach> {
        let unbranched = self.unbranched.filter(|_| system.is_hard_process())?;
        let state = system.configuration();
        if state.partons().len() == unbranched {
            return Some(Reach::new(1.0));
        }
        let finals = state.partons()[state.crossed().end..].iter().copied();
        if self.merging.resolution_of(finals, system.beams().is_some()) >= self.merging.scale {
            self.weights.fill(0.0);
        }
        self.unbranched = None;
        None
    }

    fn acts_on_decays(&self) -> bool {
        false
    }

    fn examine(&mut self, trial: &mut TrialBranching) -> Verdict {
        // Only a matrix element has this channel.
        if trial.channel() == Channel::DoubleConversion { Verdict::Veto } else { Verdict::Keep }
    }
}

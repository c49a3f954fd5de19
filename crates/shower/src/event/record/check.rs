//! What an event must be like to be showered.

use kinematics::{Event, Particle, Status};

use super::tree::may_be_coloured;
use crate::{MAX_PARTONS, ShowerError};

/// Leaves room above the tags of an event for those of its branchings, in the 32 bits of event files.
const MAX_TAG: u32 = 1_000_000_000;
/// How far a parton's E² − p² may be from its m², over E².
const SHELL_TOLERANCE: f64 = 1e-9;

pub(super) fn is_final_parton(particle: &Particle) -> bool {
    particle.status == Status::Final && particle.flavour.is_parton()
}

/// What a look at each line of an event shows.
#[derive(Default)]
pub(super) struct Survey {
    pub(super) last_tag: u32,
    pub(super) final_partons: usize,
    /// Whether another line has colour, and whether one comes after a final parton.
    pub(super) has_other_colour: bool,
    pub(super) is_out_of_order: bool,
}

/// Checks that the event can be showered.
#[inline]
pub(super) fn check(event: &Event) -> Result<Survey, ShowerError> {
    let particles = &event.particles;
    let mut survey = Survey::default();
    for (index, particle) in particles.iter().enumerate() {
        survey.last_tag = survey.last_tag.max(particle.colour).max(particle.anticolour);
        let problem = if index >= MAX_PARTONS {
            Some("is past the limit of particles in an event")
        } else if survey.last_tag > MAX_TAG {
            Some("has a colour tag above the limit of 1e9")
        } else if particle.mothers.is_some_and(|(first, last)| first.max(last) >= particles.len()) {
            Some("has a mother that is not in the event")
        } else if is_final_parton(particle) {
            survey.final_partons += 1;
            parton_problem(particles, index)
        } else {
            survey.has_other_colour |= may_be_coloured(particle);
            survey.is_out_of_order |= survey.final_partons > 0;
            None
        };
        if let Some(problem) = problem {
            return Err(ShowerError::Particle { index, problem });
        }
    }
    Ok(survey)
}

fn parton_problem(particles: &[Particle], index: usize) -> Option<&'static str> {
    let (parton, earlier) = (&particles[index], &particles[..index]);
    let Particle { flavour, momentum, mass, colour, anticolour, .. } = *parton;
    let repeats_a_tag = |other: &Particle| {
        (colour != 0 && other.colour == colour)
            || (anticolour != 0 && other.anticolour == anticolour)
    };
    let is_on_shell = mass >= 0.0
        && (momentum.mass_squared() - mass * mass).abs() <= SHELL_TOLERANCE * momentum.e.powi(2);
    // A parton that is alone in its decay has none to share a correction with.
    let is_companion = |other: &&Particle| {
        is_final_parton(other) && other.resonance(particles) == parton.resonance(particles)
    };
    if !(momentum.is_finite() && momentum.e > 0.0) {
        Some("needs a finite momentum and a positive energy")
    } else if !is_on_shell && particles.iter().filter(is_companion).count() > 1 {
        Some("is not on its mass shell")
    } else if flavour.is_gluon() && mass > 0.0 {
        Some("is a gluon with a mass")
    } else if (colour == 0) != flavour.is_antiquark() || (anticolour == 0) != flavour.is_quark() {
        Some("has colour tags that do not fit its flavour")
    } else if colour == anticolour {
        Some("is a gluon whose colour is its own anticolour")
    } else if earlier.iter().any(|other| repeats_a_tag(other) && is_final_parton(other)) {
        Some("has the same colour tag as an earlier final parton")
    } else {
        None
    }
}

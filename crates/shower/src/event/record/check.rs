//! What an event must be like to be showered.

use kinematics::{Event, Particle, Status};

use crate::{MAX_PARTONS, ShowerError};

/// Leaves room above the tags of an event for those of its branchings, in the 32 bits of event files.
const MAX_TAG: u32 = 1_000_000_000;
/// How far a parton's E² − p² may be from its m², over E².
const SHELL_TOLERANCE: f64 = 1e-9;

pub(super) fn is_final_parton(particle: &Particle) -> bool {
    particle.status == Status::Final && particle.flavour.is_parton()
}

/// Checks that the event can be showered, and gives its highest colour tag.
pub(super) fn check(event: &Event) -> Result<u32, ShowerError> {
    let particles = &event.particles;
    let mut last_tag = 0;
    for (index, particle) in particles.iter().enumerate() {
        last_tag = last_tag.max(particle.colour).max(particle.anticolour);
        let problem = if index >= MAX_PARTONS {
            Some("is past the limit of particles in an event")
        } else if last_tag > MAX_TAG {
            Some("has a colour tag above the limit of 1e9")
        } else if particle.mothers.is_some_and(|(first, last)| first.max(last) >= particles.len()) {
            Some("has a mother that is not in the event")
        } else if is_final_parton(particle) {
            parton_problem(particles, index)
        } else {
            None
        };
        if let Some(problem) = problem {
            return Err(ShowerError::Particle { index, problem });
        }
    }
    Ok(last_tag)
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
    } else if earlier.iter().filter(|other| is_final_parton(other)).any(repeats_a_tag) {
        Some("has the same colour tag as an earlier final parton")
    } else {
        None
    }
}

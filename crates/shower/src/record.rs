//! Takes the final partons out of an event record, sorted into the systems that shower separately.

use kinematics::{Event, Particle, Status};

use crate::{MAX_PARTONS, ShowerError};

/// Leaves room above the tags of an event for those of its branchings, in the 32 bits of event files.
const MAX_TAG: u32 = 1_000_000_000;
/// How far a parton's E² − p² may be from its m², over E².
const SHELL_TOLERANCE: f64 = 1e-9;

/// A final parton, and the resonance that it comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub(crate) particle: Particle,
    /// `None` for the hard process.
    pub(crate) resonance: Option<usize>,
}

fn is_showered(particle: &Particle) -> bool {
    particle.status == Status::Final && particle.flavour.is_parton()
}

/// Checks that the event can be showered, and gives its highest colour tag.
pub(crate) fn check(event: &Event) -> Result<u32, ShowerError> {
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
        } else if is_showered(particle) {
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
    // A parton that is alone in its decay passes through as it is.
    let is_companion = |other: &&Particle| {
        is_showered(other) && other.resonance(particles) == parton.resonance(particles)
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
    } else if earlier.iter().filter(|other| is_showered(other)).any(repeats_a_tag) {
        Some("has the same colour tag as an earlier final parton")
    } else {
        None
    }
}

/// Moves the final partons from the event to `members`, those of each resonance side by side.
pub(crate) fn take_partons(event: &mut Event, members: &mut Vec<Member>) {
    let particles = &mut event.particles;
    put_partons_last(particles);
    let kept = particles.iter().filter(|particle| !is_showered(particle)).count();
    members.clear();
    let member =
        |&particle: &Particle| Member { particle, resonance: particle.resonance(particles) };
    members.extend(particles[kept..].iter().map(member));
    members.sort_by_key(|member| member.resonance);
    particles.truncate(kept);
}

/// Moves the final partons to the end of the record, and lets the mothers follow.
pub(crate) fn put_partons_last(particles: &mut [Particle]) {
    if particles.is_sorted_by_key(is_showered) {
        return;
    }
    let mut kept = 0;
    let mut new_index = Vec::with_capacity(particles.len());
    for particle in &*particles {
        new_index.push(kept);
        kept += usize::from(!is_showered(particle));
    }
    for particle in &mut *particles {
        particle.mothers =
            particle.mothers.map(|(first, last)| (new_index[first], new_index[last]));
    }
    particles.sort_by_key(is_showered);
}

/// How many colour lines run from a member to a final particle that it cannot radiate with.
pub(crate) fn silent_antennae(members: &[Member], others: &[Particle]) -> usize {
    let joined = |a: &Particle, b: &Particle| a.colour != 0 && a.colour == b.anticolour;
    let is_one_system =
        members.first().map(|first| first.resonance) == members.last().map(|last| last.resonance);
    if is_one_system && others.iter().all(|other| other.colour == 0 && other.anticolour == 0) {
        return 0;
    }
    let mut count = 0;
    for a in members {
        let across = |b: &&Member| b.resonance != a.resonance && joined(&a.particle, &b.particle);
        let exotic = |b: &&Particle| {
            b.status == Status::Final && (joined(&a.particle, b) || joined(b, &a.particle))
        };
        count += members.iter().filter(across).count() + others.iter().filter(exotic).count();
    }
    count
}

//! Events that list their beams, in the layout that Pythia takes.

use kinematics::{Particle, Status};

/// The record without beams of status −9, or `None` if it has none: Pythia takes every line of a
/// negative status for an incoming one.
///
/// If the beams have radiated, as Whizard's leptons do, they become the incoming particles, in place
/// of what was left of them. Else they go, and so do the remnants of hadrons, which Pythia adds.
pub fn without_beams(particles: &[Particle]) -> Option<Vec<Particle>> {
    rearrange(particles).map(|(kept, _)| kept)
}

/// The lines that stay, and those that go.
pub(super) fn rearrange(particles: &[Particle]) -> Option<(Vec<Particle>, Vec<Particle>)> {
    if particles.iter().all(|particle| particle.status != Status::Beam) {
        return None;
    }
    let of_status = |status| particles.iter().filter(move |particle| particle.status == status);
    // Whether a line hangs from a beam, and not from the collision.
    let is_upstream = |particle: &Particle| {
        let mother = |particle: &&Particle| particles.get(particle.mothers?.0);
        std::iter::successors(Some(particle), mother)
            .take(particles.len())
            .find(|its| matches!(its.status, Status::Beam | Status::Incoming))
            .is_some_and(|its| its.status == Status::Beam)
    };
    let have_radiated = of_status(Status::Final).any(is_upstream)
        && of_status(Status::Beam).count() == 2
        && of_status(Status::Incoming).all(|particle| !particle.flavour.is_parton());
    let enters = if have_radiated { Status::Beam } else { Status::Incoming };
    let stays = |particle: &Particle| match particle.status {
        Status::Beam | Status::Incoming => false,
        Status::Final if have_radiated => true,
        _ => !is_upstream(particle),
    };

    let indices = 0..particles.len();
    let mut order: Vec<usize> =
        indices.clone().filter(|&i| particles[i].status == enters).collect();
    let incoming = order.len();
    order.extend(indices.filter(|&i| stays(&particles[i])));
    let mut places = vec![None; particles.len()];
    for (place, &index) in order.iter().enumerate() {
        places[index] = Some(place);
    }
    let collision = incoming.checked_sub(1).map(|last| (0, last));
    let moved = |(place, &index): (usize, &usize)| {
        let mut particle = particles[index];
        let new = |old: usize| places.get(old).copied().flatten().filter(|&new| new >= incoming);
        let mothers = particle.mothers.and_then(|(first, last)| new(first).zip(new(last)));
        particle.mothers = mothers.or(collision);
        if place < incoming {
            (particle.status, particle.mothers) = (Status::Incoming, None);
        }
        particle
    };
    let gone = particles.iter().zip(&places).filter(|(_, place)| place.is_none());
    Some((
        order.iter().enumerate().map(moved).collect(),
        gone.map(|(particle, _)| *particle).collect(),
    ))
}

//! Makes an event from elsewhere fit to be showered.

use kinematics::{Event, FourMomentum, Particle, Status};

use super::{colour, momentum};

pub(crate) fn is_coloured(particle: &Particle) -> bool {
    particle.flavour.is_parton() || particle.colour != 0 || particle.anticolour != 0
}

/// Mends what rounding and missing tags leave to be desired, and refuses what cannot be showered.
pub(crate) fn prepare(event: &mut Event) -> Result<(), String> {
    if event.hard_scale <= 0.0 {
        let collision: FourMomentum = event.incoming().map(|particle| particle.momentum).sum();
        event.hard_scale = if event.scale > 0.0 { event.scale } else { collision.mass() };
    }
    colour::clear_colourless(&mut event.particles);
    let systems = systems(&event.particles);
    momentum::check_balance(&event.particles)?;
    colour::complete_or_clear(&mut event.particles, &systems)?;
    systems.iter().try_for_each(|system| momentum::put_on_shell(&mut event.particles, system))
}

/// The indices of the final partons of each resonance, and of the hard process.
fn systems(particles: &[Particle]) -> Vec<Vec<usize>> {
    let is_final_parton = |&index: &usize| {
        particles[index].status == Status::Final && particles[index].flavour.is_parton()
    };
    let resonance = |&index: &usize| particles[index].resonance(particles);
    let mut partons: Vec<usize> = (0..particles.len()).filter(is_final_parton).collect();
    partons.sort_by_key(resonance);
    partons.chunk_by(|a, b| resonance(a) == resonance(b)).map(<[usize]>::to_vec).collect()
}

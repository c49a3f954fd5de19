//! The masses of charged leptons, which set how many photons they radiate.

use itertools::Itertools;
use kinematics::{FourMomentum, Particle, Status};

use super::momentum;

/// Puts the charged leptons exactly on their mass shells, and gives massless ones their masses. Each
/// decay, and the hard process, keeps its momentum.
pub(crate) fn put_on_shell(particles: &mut [Particle]) -> Result<(), String> {
    let leptons = particles
        .iter()
        .filter(|it| it.status == Status::Final && it.flavour.lepton_mass().is_some());
    let systems = leptons.map(|lepton| lepton.resonance(particles)).sorted().dedup();
    for system in systems.collect_vec() {
        let members = (0..particles.len()).filter(|&line| is_member(particles, line, system));
        let members = members.map(|line| (line, mass(&particles[line]))).collect_vec();
        let total: FourMomentum = members.iter().map(|&(line, _)| particles[line].momentum).sum();
        if members.len() > 1 && total.mass() <= members.iter().map(|(_, mass)| mass).sum() {
            return Err(
                "its leptons have too little energy for their masses, which photons need".into()
            );
        }
        momentum::give_masses(particles, &members);
        for (line, mass) in members {
            if particles[line].flavour.lepton_mass().is_some() {
                particles[line].mass = mass;
            }
        }
    }
    Ok(())
}

fn is_member(particles: &[Particle], line: usize, system: Option<usize>) -> bool {
    let particle = &particles[line];
    let mother =
        particle.mothers.and_then(|(first, last)| particles.get(first).filter(|_| first == last));
    matches!(particle.status, Status::Final | Status::Resonance)
        && particle.resonance(particles) == system
        && mother.is_none_or(|mother| mother.status != Status::Beam)
}

fn mass(particle: &Particle) -> f64 {
    match (particle.status, particle.flavour.lepton_mass()) {
        (Status::Resonance, _) => particle.momentum.mass_squared().max(0.0).sqrt(),
        // A mass far from the lepton's own is the rounding in a file's momenta.
        (_, Some(own)) if (particle.mass / own - 1.0).abs() > 0.1 => own,
        _ => particle.mass.max(0.0),
    }
}

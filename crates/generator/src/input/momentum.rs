//! Momenta that were rounded on their way through a file.

use kinematics::{FourMomentum, Particle, Status};

/// The largest error, over the energy, that passes as rounding: that of four digits.
const ROUNDING: f64 = 1e-3;

pub(super) fn check_balance(particles: &[Particle]) -> Result<(), String> {
    let sum = |status| -> FourMomentum {
        particles
            .iter()
            .filter(|particle| particle.status == status)
            .map(|particle| particle.momentum)
            .sum()
    };
    let (incoming, outgoing) = (sum(Status::Incoming), sum(Status::Final));
    let miss = |missing: FourMomentum| missing.spatial_norm().max(missing.e.abs());
    let mut size = miss(incoming - outgoing);
    // What listed beams have radiated is in the final state, with or without all their remnants.
    let beams = sum(Status::Beam);
    if beams != FourMomentum::default() {
        let is_from_beam = |particle: &&Particle| {
            let mother = particle.mothers.and_then(|(first, _)| particles.get(first));
            particle.status == Status::Final && mother.is_some_and(|its| its.status == Status::Beam)
        };
        let radiated: FourMomentum =
            particles.iter().filter(is_from_beam).map(|its| its.momentum).sum();
        size = size.min(miss(beams - outgoing)).min(miss(incoming + radiated - outgoing));
    }
    if incoming == FourMomentum::default() || size <= ROUNDING * incoming.e {
        Ok(())
    } else {
        Err(format!(
            "its momenta are out of balance by {size:.3e} GeV, which is more than rounding"
        ))
    }
}

/// Puts the partons of one system exactly on their mass shells, and keeps their total momentum.
/// A lone parton has nothing to share a correction with, and does not radiate, so it stays as it is.
pub(super) fn put_on_shell(particles: &mut [Particle], system: &[usize]) -> Result<(), String> {
    let total: FourMomentum = system.iter().map(|&index| particles[index].momentum).sum();
    for &index in system {
        let Particle { flavour, momentum, mass, .. } = &mut particles[index];
        let miss = (FourMomentum::on_shell(*mass, momentum.spatial()).e - momentum.e).abs();
        if !(momentum.e > 0.0 && miss <= ROUNDING * total.e && miss <= 10.0 * ROUNDING * momentum.e)
        {
            return Err(format!(
                "particle {} is off its mass shell by {miss:.3e} GeV in energy, which is more than rounding",
                index + 1
            ));
        }
        // Gluons come with masses from rounding, or meant for a cluster hadronisation model.
        *mass = if flavour.is_gluon() { 0.0 } else { mass.max(0.0) };
    }

    if system.len() == 1 {
        return Ok(());
    }
    let masses: f64 = system.iter().map(|&index| particles[index].mass).sum();
    if total.mass() > masses + ROUNDING * ROUNDING * total.e {
        // In the rest frame, scaling all three-momenta alike keeps their sum at zero.
        let at_rest: Vec<_> = system
            .iter()
            .map(|&i| (particles[i].momentum.boost_to_rest_frame(total), particles[i].mass))
            .collect();
        let scaled = |factor: f64| {
            at_rest
                .iter()
                .map(move |&(p, mass)| FourMomentum::on_shell(mass, (p * factor).spatial()))
        };
        let newton_step = |factor: f64| {
            let slope: f64 = scaled(factor).map(|p| p.spatial_dot(p) / (p.e * factor)).sum();
            factor - (scaled(factor).map(|p| p.e).sum::<f64>() - total.mass()) / slope
        };
        let factor = (0..6).fold(1.0, |factor, _| newton_step(factor));
        if factor.is_finite() && factor > 0.0 {
            for (&index, momentum) in system.iter().zip(scaled(factor)) {
                particles[index].momentum = momentum.boost_from_rest_frame(total);
            }
        }
    }
    for &index in system {
        particles[index].momentum =
            FourMomentum::on_shell(particles[index].mass, particles[index].momentum.spatial());
    }
    Ok(())
}

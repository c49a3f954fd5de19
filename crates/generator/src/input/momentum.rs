//! Momenta that were rounded on their way through a file.

use kinematics::{FourMomentum, Particle, Status};

/// The largest error, over the energy, that passes as rounding: that of four digits.
const ROUNDING: f64 = 1e-3;
const MAX_NEWTON_STEPS: usize = 6;
/// The next step would be about the square of this, which is rounding.
const LAST_STEP: f64 = 1e-9;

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
/// A lone parton shares the correction with the rest of its decay, as b does with W. In the hard
/// process it stays as it is.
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

    let mut members: Vec<(usize, f64)> = system.iter().map(|&i| (i, particles[i].mass)).collect();
    if let [lone] = *system {
        let Some(mother) = particles[lone].resonance(particles) else { return Ok(()) };
        let is_sibling = |&i: &usize| {
            i != lone
                && matches!(particles[i].status, Status::Final | Status::Resonance)
                && particles[i].resonance(particles) == Some(mother)
        };
        let siblings = (0..particles.len()).filter(is_sibling);
        members.extend(siblings.map(|i| (i, particles[i].momentum.mass_squared().max(0.0).sqrt())));
    }
    if members.len() > 1 {
        give_masses(particles, &members);
    }
    Ok(())
}

/// Gives some particles these masses, and keeps their total momentum if that can be done.
pub(super) fn give_masses(particles: &mut [Particle], members: &[(usize, f64)]) {
    for (index, momentum) in rescaled(particles, members) {
        carry_along(particles, index, momentum);
    }
}

/// The momenta of some particles with these masses, and with their total kept if it can be.
fn rescaled(particles: &[Particle], members: &[(usize, f64)]) -> Vec<(usize, FourMomentum)> {
    let mut momenta: Vec<FourMomentum> =
        members.iter().map(|&(i, _)| particles[i].momentum).collect();
    let total: FourMomentum = momenta.iter().copied().sum();
    let masses = members.iter().map(|&(_, mass)| mass);
    if total.mass() > masses.clone().sum::<f64>() + ROUNDING * ROUNDING * total.e {
        // In the rest frame, scaling all three-momenta alike keeps their sum at zero.
        let at_rest: Vec<_> =
            momenta.iter().map(|p| p.boost_to_rest_frame(total)).zip(masses).collect();
        let scaled = |factor: f64| {
            at_rest
                .iter()
                .map(move |&(p, mass)| FourMomentum::on_shell(mass, (p * factor).spatial()))
        };
        let newton_step = |factor: f64| {
            let slope: f64 = scaled(factor).map(|p| p.spatial_dot(p) / (p.e * factor)).sum();
            factor - (scaled(factor).map(|p| p.e).sum::<f64>() - total.mass()) / slope
        };
        let mut factor = 1.0;
        for _ in 0..MAX_NEWTON_STEPS {
            let before = factor;
            factor = newton_step(factor);
            if (factor - before).abs() < LAST_STEP {
                break;
            }
        }
        if factor.is_finite() && factor > 0.0 {
            momenta = scaled(factor).map(|p| p.boost_from_rest_frame(total)).collect();
        }
    }
    let on_shell = |(&(index, mass), p): (&(usize, f64), FourMomentum)| {
        (index, FourMomentum::on_shell(mass, p.spatial()))
    };
    members.iter().zip(momenta).map(on_shell).collect()
}

/// Gives a particle a new momentum of the same mass, and boosts what it decays into.
fn carry_along(particles: &mut [Particle], index: usize, new: FourMomentum) {
    let old = std::mem::replace(&mut particles[index].momentum, new);
    if particles[index].status != Status::Resonance || old.mass_squared() <= 0.0 {
        return;
    }
    for other in (0..particles.len()).filter(|&other| other != index) {
        let mother = |&its: &usize| particles[its].resonance(particles);
        if std::iter::successors(Some(other), mother).take(particles.len()).any(|its| its == index)
        {
            let momentum = &mut particles[other].momentum;
            *momentum = momentum.boost_to_rest_frame(old).boost_from_rest_frame(new);
        }
    }
}

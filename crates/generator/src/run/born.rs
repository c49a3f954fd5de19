//! Recognises the Born processes of cards among events from elsewhere.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};

/// The part of an energy that passes as rounding.
const ROUNDING: f64 = 1e-6;

/// The particles of this status, if there are exactly `N`.
fn exactly<const N: usize>(event: &Event, status: Status) -> Option<[Particle; N]> {
    let found = event.particles.iter().filter(|particle| particle.status == status);
    found.copied().collect::<Vec<_>>().try_into().ok()
}

/// A particle and its antiparticle, in that order.
fn pair(event: &Event, status: Status) -> Option<[Particle; 2]> {
    let [a, b] = exactly(event, status)?;
    let is_pair = a.flavour.pdg().checked_neg() == Some(b.flavour.pdg());
    is_pair.then_some(if a.flavour.pdg() > 0 { [a, b] } else { [b, a] })
}

fn is_charged_lepton(particle: &Particle) -> bool {
    [11, 13, 15].contains(&particle.flavour.pdg())
}

fn is_photon_or_z(particle: &Particle) -> bool {
    [22, 23].contains(&particle.flavour.pdg())
}

/// The frame in which an annihilation is at rest, with the negative lepton along +z.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    total: FourMomentum,
    is_turned: bool,
}

impl Frame {
    fn turned(self, p: FourMomentum) -> FourMomentum {
        if self.is_turned { FourMomentum::new(p.e, -p.px, p.py, -p.pz) } else { p }
    }

    pub(super) fn mass(self) -> f64 {
        self.total.mass()
    }

    /// Takes an event there, and makes its light quarks massless, as the matrix elements have them.
    pub(super) fn enter(self, event: &mut Event) {
        for Particle { flavour, status, momentum, mass, .. } in &mut event.particles {
            *momentum = self.turned(momentum.boost_to_rest_frame(self.total));
            if *status == Status::Final && flavour.pdg().abs() <= 3 {
                let stretch = 0.5 * self.mass() / momentum.spatial_norm();
                *mass = 0.0;
                *momentum = FourMomentum::on_shell(0.0, (*momentum * stretch).spatial());
            }
        }
    }

    pub(super) fn leave(self, event: &mut Event) {
        for Particle { momentum, .. } in &mut event.particles {
            *momentum = self.turned(*momentum).boost_from_rest_frame(self.total);
        }
    }
}

/// The frame and the quark of ℓ⁺ℓ⁻ → γ*/Z → qq̄ with beams along z, if the event is that.
pub(super) fn annihilation(event: &Event) -> Option<(Frame, Flavour)> {
    let ([minus, plus], [quark, antiquark]) =
        (pair(event, Status::Incoming)?, pair(event, Status::Final)?);
    let total = quark.momentum + antiquark.momentum;
    let missing = minus.momentum + plus.momentum - total;
    let is_along_z = |p: FourMomentum| p.px.hypot(p.py) <= ROUNDING * total.e;
    let mut resonances = event.particles.iter().filter(|it| it.status == Status::Resonance);
    let is_one = is_charged_lepton(&minus)
        && quark.flavour.is_quark()
        && resonances.all(is_photon_or_z)
        && [minus.momentum, plus.momentum].into_iter().all(is_along_z)
        && missing.spatial_norm().max(missing.e.abs()) <= 1e3 * ROUNDING * total.e
        && total.mass() > quark.mass + antiquark.mass;
    let is_turned = minus.momentum.boost_to_rest_frame(total).pz < 0.0;
    is_one.then_some((Frame { total, is_turned }, quark.flavour))
}

/// The masses of the Higgs bosons that decay into two gluons.
pub(super) fn higgs_decays(event: &Event) -> Vec<f64> {
    let particles = &event.particles;
    let mut masses = Vec::new();
    for higgs in (0..particles.len()).filter(|&line| particles[line].flavour == Flavour::HIGGS) {
        let products = particles.iter().filter(|it| it.resonance(particles) == Some(higgs));
        if let [a, b] = products.collect::<Vec<_>>()[..]
            && a.flavour.is_gluon()
            && b.flavour.is_gluon()
        {
            masses.push((a.momentum + b.momentum).mass());
        }
    }
    masses
}

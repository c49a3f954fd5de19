//! Decays at leading order, whose mothers are made at rest by a lepton collider.

use std::f64::consts::TAU;

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};
use rand::{Rng, RngExt};

pub(crate) const Z: f64 = 91.1876;
pub(super) const W: f64 = 80.385;
pub(super) const HIGGS: f64 = 125.0;
const TOP: f64 = 173.0;
const BOTTOM: f64 = 4.8;
const Z_WIDTH: f64 = 2.4952;
const SIN2_THETA_W: f64 = 0.2312;
const FOUR_LEPTONS: [i32; 4] = [11, -11, 13, -13];

/// A PDG code, and a mass.
pub(crate) type Species = (i32, f64);

pub(crate) fn light(pdg: i32) -> Species {
    (pdg, Flavour::from_pdg(pdg).lepton_mass().unwrap_or(0.0))
}

/// The beams of a collision at this energy, with nothing made yet.
fn collision(energy: f64) -> Event {
    let mut event = Event::default();
    for (pdg, pz) in [(11, 0.5 * energy), (-11, -0.5 * energy)] {
        let momentum = FourMomentum::new(pz.abs(), 0.0, 0.0, pz);
        event.particles.push(Particle::new(
            Flavour::from_pdg(pdg),
            Status::Incoming,
            momentum,
            0.0,
        ));
    }
    event.scale = energy;
    event
}

/// Adds a final particle, which comes from the line `mother` or else from the collision. Gives its line.
fn add(
    event: &mut Event,
    mother: Option<usize>,
    (pdg, mass): Species,
    momentum: FourMomentum,
) -> usize {
    let mut particle = Particle::new(Flavour::from_pdg(pdg), Status::Final, momentum, mass);
    particle.mothers = Some(mother.map_or((0, 1), |line| (line, line)));
    [particle.colour, particle.anticolour] = match pdg {
        1..=6 => [501, 0],
        -6..=-1 => [0, 501],
        21 if event.particles.last().is_some_and(|last| last.flavour.is_gluon()) => [502, 501],
        21 => [501, 502],
        _ => [0, 0],
    };
    if let Some(mother) = mother {
        event.particles[mother].status = Status::Resonance;
    }
    event.particles.push(particle);
    event.particles.len() - 1
}

fn momentum_at_rest(mother: f64, [a, b]: [f64; 2]) -> f64 {
    ((mother.powi(2) - (a + b).powi(2)) * (mother.powi(2) - (a - b).powi(2))).sqrt()
        / (2.0 * mother)
}

/// The momenta of an isotropic decay into these masses.
fn isotropic(mother: FourMomentum, masses: [f64; 2], rng: &mut impl Rng) -> [FourMomentum; 2] {
    let (cosine, (sin, cos)) =
        (rng.random_range(-1.0..1.0_f64), (TAU * rng.random::<f64>()).sin_cos());
    let (p, sine) = (momentum_at_rest(mother.mass(), masses), (1.0 - cosine * cosine).sqrt());
    [(masses[0], p), (masses[1], -p)].map(|(mass, p)| {
        FourMomentum::on_shell(mass, [p * sine * cos, p * sine * sin, p * cosine])
            .boost_from_rest_frame(mother)
    })
}

fn at_rest(mass: f64) -> FourMomentum {
    FourMomentum::new(mass, 0.0, 0.0, 0.0)
}

/// One decay, whose mother is the third line.
fn decay(mother: Species, daughters: impl IntoIterator<Item = (Species, FourMomentum)>) -> Event {
    let mut event = collision(mother.1);
    let line = add(&mut event, None, mother, at_rest(mother.1));
    for (species, momentum) in daughters {
        add(&mut event, Some(line), species, momentum);
    }
    event
}

pub(crate) fn two_body(mother: Species, daughters: [Species; 2], rng: &mut impl Rng) -> Event {
    let momenta = isotropic(at_rest(mother.1), daughters.map(|(_, mass)| mass), rng);
    decay(mother, daughters.into_iter().zip(momenta))
}

/// H → Z Z* → e⁺e⁻μ⁺μ⁻ with both pairs above 12 GeV, and without lines for the Z bosons.
pub(super) fn four_leptons(rng: &mut impl Rng) -> Event {
    /// Above all weights below, in GeV⁵.
    const BOUND: f64 = 4e8;
    let leptons = FOUR_LEPTONS.map(light);
    let [left, right] = [SIN2_THETA_W - 0.5, SIN2_THETA_W].map(|coupling| coupling * coupling);
    let phase = |mass: f64| ((mass * mass - Z * Z) / (Z * Z_WIDTH)).atan();
    loop {
        let heavy =
            (Z * Z + Z * Z_WIDTH * rng.random_range(phase(37.5)..phase(113.0)).tan()).sqrt();
        let off_shell = rng.random_range(144.0..0.25 * HIGGS * HIGGS).sqrt();
        if off_shell > heavy || heavy + off_shell > HIGGS {
            continue;
        }
        let masses = if rng.random() { [heavy, off_shell] } else { [off_shell, heavy] };
        let [first, second] = isotropic(at_rest(HIGGS), masses, rng);
        let ([a, b], [c, d]) =
            (isotropic(first, [leptons[0].1; 2], rng), isotropic(second, [leptons[2].1; 2], rng));
        let traces = a.dot(c) * b.dot(d)
            + 2.0 * left * right / (left * left + right * right) * a.dot(d) * b.dot(c);
        let propagator = (Z * Z - 0.25 * HIGGS * HIGGS) / (Z * Z - off_shell * off_shell);
        let weight = momentum_at_rest(HIGGS, masses) * propagator.powi(2) * traces;
        assert!(weight < BOUND);
        if BOUND * rng.random::<f64>() < weight {
            return decay((25, HIGGS), leptons.into_iter().zip([a, b, c, d]));
        }
    }
}

/// An e⁻ and a μ⁻ that are 0.1 apart in angle, with their antiparticles opposite.
pub(super) fn like_signs() -> Event {
    let leptons = FOUR_LEPTONS.map(light);
    let (p, (sin, cos)) =
        (momentum_at_rest(0.5 * HIGGS, [leptons[0].1, leptons[2].1]), 0.05_f64.sin_cos());
    let directions = [[cos, sin], [-cos, -sin], [cos, -sin], [-cos, sin]];
    let line = |(lepton, [x, y]): (Species, [f64; 2])| {
        (lepton, FourMomentum::on_shell(lepton.1, [p * x, p * y, 0.0]))
    };
    decay((25, HIGGS), leptons.into_iter().zip(directions).map(line))
}

/// Unpolarised tops at 500 GeV, which decay into b μ ν. Each top is followed by its b, W, μ and ν.
pub(crate) fn tops(rng: &mut impl Rng) -> Event {
    let mut event = collision(500.0);
    for (sign, top) in [1, -1].into_iter().zip(isotropic(at_rest(500.0), [TOP; 2], rng)) {
        let [bottom, w] = isotropic(top, [BOTTOM, W], rng);
        let leptons = [light(-13 * sign), light(14 * sign)];
        let [muon, neutrino] = loop {
            let [muon, neutrino] = isotropic(w, [leptons[0].1, 0.0], rng);
            if rng.random::<f64>() * TOP.powi(4) < 16.0 * top.dot(muon) * bottom.dot(neutrino) {
                break [muon, neutrino];
            }
        };
        let top = add(&mut event, None, (6 * sign, TOP), top);
        add(&mut event, Some(top), (5 * sign, BOTTOM), bottom);
        let w = add(&mut event, Some(top), (24 * sign, W), w);
        add(&mut event, Some(w), leptons[0], muon);
        add(&mut event, Some(w), leptons[1], neutrino);
    }
    event
}

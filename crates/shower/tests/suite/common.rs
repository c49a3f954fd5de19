//! Hard events, and what every showered one must obey.

use kinematics::{Event, Flavour, FourMomentum, Particle, Status};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Settings, Shower, Start};

/// A final particle, or a resonance once it has been [decayed](decay).
pub(crate) fn line(pdg: i32, tags: [u32; 2], mass: f64, spatial: [f64; 3]) -> Particle {
    let momentum = FourMomentum::on_shell(mass, spatial);
    let mut particle = Particle::new(Flavour::from_pdg(pdg), Status::Final, momentum, mass);
    [particle.colour, particle.anticolour] = tags;
    particle
}

/// Two incoming particles with these energies, which turn into two products.
pub(crate) fn collision(
    incoming: [(i32, [u32; 2], f64); 2],
    products: [(i32, [u32; 2], f64); 2],
) -> Event {
    let mut event = Event::default();
    for ((pdg, tags, energy), direction) in incoming.into_iter().zip([1.0, -1.0]) {
        event.particles.push(line(pdg, tags, 0.0, [0.0, 0.0, direction * energy]));
        event.particles.last_mut().unwrap().status = Status::Incoming;
    }
    let total = event.particles[0].momentum + event.particles[1].momentum;
    add_pair(&mut event, total, (0, 1), products);
    event
}

pub(crate) fn decay(event: &mut Event, index: usize, products: [(i32, [u32; 2], f64); 2]) {
    event.particles[index].status = Status::Resonance;
    add_pair(event, event.particles[index].momentum, (index, index), products);
}

fn add_pair(
    event: &mut Event,
    total: FourMomentum,
    mothers: (usize, usize),
    products: [(i32, [u32; 2], f64); 2],
) {
    let (m2, [a, b]) = (total.mass_squared(), products.map(|(.., mass)| mass));
    let p = ((m2 - (a + b).powi(2)) * (m2 - (a - b).powi(2)) / (4.0 * m2)).sqrt();
    for ((pdg, tags, mass), p) in products.into_iter().zip([p, -p]) {
        let mut particle = line(pdg, tags, mass, [0.48 * p, 0.64 * p, 0.6 * p]);
        particle.momentum = particle.momentum.boost_from_rest_frame(total);
        particle.mothers = Some(mothers);
        event.particles.push(particle);
    }
}

/// Momentum, colour and quark number are conserved in the hard process and in every decay, and
/// every particle is on its shell.
pub(crate) fn assert_sound(event: &Event) {
    let lines = &event.particles;
    let is_out = |line: &&Particle| matches!(line.status, Status::Final | Status::Resonance);
    let resonances = (0..lines.len()).filter(|&index| lines[index].status == Status::Resonance);
    let energy: f64 = event.final_state().map(|line| line.momentum.e).sum();
    for system in resonances.map(Some).chain([None]) {
        let before: Vec<&Particle> = match system {
            Some(index) => vec![&lines[index]],
            None => lines.iter().filter(|line| line.status == Status::Incoming).collect(),
        };
        let after: Vec<&Particle> =
            lines.iter().filter(is_out).filter(|line| line.resonance(lines) == system).collect();
        let sum = |side: &[&Particle]| side.iter().map(|line| line.momentum).sum::<FourMomentum>();
        let miss = sum(&before) - sum(&after);
        assert!(miss.e.abs() + miss.spatial_norm() < 1e-8 * energy, "{miss:?} in {system:?}");

        let tags = |first: &[&Particle], second: &[&Particle]| {
            let all = first
                .iter()
                .map(|line| line.colour)
                .chain(second.iter().map(|line| line.anticolour));
            let mut tags: Vec<u32> = all.filter(|&tag| tag != 0).collect();
            tags.sort_unstable();
            assert!(tags.windows(2).all(|pair| pair[0] != pair[1]));
            tags
        };
        assert_eq!(tags(&after, &before), tags(&before, &after));
        let net = |side: &[&Particle], pdg: i32| -> i32 {
            side.iter()
                .map(|line| line.flavour.pdg())
                .filter(|its| its.abs() == pdg)
                .map(i32::signum)
                .sum()
        };
        assert!(system.is_some() || (1..=5).all(|pdg| net(&before, pdg) == net(&after, pdg)));
    }
    for line in lines {
        assert!(
            (FourMomentum::on_shell(line.mass, line.momentum.spatial()).e - line.momentum.e).abs()
                < 1e-8 * energy
        );
        if line.flavour.is_parton() {
            assert_eq!(
                (line.colour == 0, line.anticolour == 0),
                (line.flavour.is_antiquark(), line.flavour.is_quark())
            );
        }
    }
}

/// Showers of one hard event from its whole phase space, each with its variations' factors. No trial
/// may overshoot.
pub(crate) fn showered(
    settings: &Settings,
    hard: &Event,
    seed: u64,
) -> impl Iterator<Item = (Event, Vec<f64>)> + use<> {
    let (mut shower, mut rng) =
        (Shower::new(settings.clone()).unwrap(), ChaCha8Rng::seed_from_u64(seed));
    let hard = hard.clone();
    std::iter::repeat_with(move || {
        let mut event = hard.clone();
        let outcome = shower.evolve(&mut event, Start::PhaseSpace, &mut rng).unwrap();
        assert_eq!((outcome.overshoots, event.weight), (0, 1.0));
        (event, shower.variation_factors().to_vec())
    })
}

/// The quark comes from the beam along +z, or the antiquark if `pdg` is negative.
pub(crate) fn drell_yan(pdg: i32, [forward, backward]: [f64; 2]) -> Event {
    let tags = |pdg: i32| if pdg > 0 { [1, 0] } else { [0, 1] };
    collision(
        [(pdg, tags(pdg), forward), (-pdg, tags(-pdg), backward)],
        [(13, [0, 0], 0.0), (-13, [0, 0], 0.0)],
    )
}

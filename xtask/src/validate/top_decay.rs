//! The first gluon of t → bW at weak coupling, against the exact matrix element of t → bWg.

use std::f64::consts::PI;

use antenna::{Coupling, Running};
use anyhow::Result;
use kinematics::{Event, Flavour, FourMomentum, Particle, Status};
use observables::Weights;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Settings, Shower, Start};

use super::comparison::{COLOUR_FACTOR, Size, exact};
use super::ledger::Ledger;
use super::numerics::midpoints;

const TOP: f64 = 173.0;
/// The W's squared mass over the top's.
const W: f64 = 80.4 * 80.4 / (TOP * TOP);
const WEAK: f64 = 1e-8;

/// Ranges of the gluon's energy fraction x = 2E/m_t, and of y = m²_bg/m_t² over x.
type Region = (&'static str, [f64; 2], [f64; 2]);

const LIMITS: [Region; 6] = [
    ("soft, x < 0.003, near the b", [3e-4, 3e-3], [1e-3, 0.03]),
    ("soft, x < 0.003, wider", [3e-4, 3e-3], [0.03, 0.3]),
    ("soft, x < 0.003, against the b", [3e-4, 3e-3], [0.3, 0.8]),
    ("collinear, 0.02 < x < 0.2", [0.02, 0.2], [1e-5, 1e-3]),
    ("collinear, 0.2 < x < 0.5", [0.2, 0.5], [1e-5, 1e-3]),
    ("collinear, 0.5 < x < 0.77", [0.5, 0.77], [1e-5, 1e-3]),
];
/// The shower is not matched here, which shows that the check can tell.
const HARD: Region = ("hard and wide", [0.3, 0.77], [0.1, 0.8]);

pub(super) fn check(ledger: &mut Ledger) -> Result<()> {
    println!(
        "\nthe gluon of t → bWg at weak coupling, in units of αs/(2π), against the matrix element"
    );
    let mut settings = Settings::default();
    (settings.cutoff.q, settings.max_branchings) = (1e-3, Some(1));
    settings.radiation.coupling = Coupling::new(Running::Fixed, WEAK)?;
    settings.variations.push(settings.radiation);
    settings.radiation.coupling = Coupling::new(Running::Fixed, 0.015)?;
    let (events, seed) = ledger.next_run(4_000_000);
    let (mut shower, mut rng) = (Shower::new(settings)?, ChaCha8Rng::seed_from_u64(seed));

    let regions: Vec<Region> = LIMITS.into_iter().chain([HARD]).collect();
    let (born, mut event, mut sums) =
        (born(), Event::default(), vec![Weights::default(); regions.len()]);
    for _ in 0..events {
        event.clone_from(&born);
        shower.evolve(&mut event, Start::PhaseSpace, &mut rng)?;
        let place = match event.particles[..] {
            [_, _, b, gluon] => {
                let x = 2.0 * gluon.momentum.e / TOP;
                [x, (b.momentum + gluon.momentum).mass_squared() / (x * TOP * TOP)]
            }
            _ => [0.0; 2],
        };
        for (sum, (_, xs, angles)) in sums.iter_mut().zip(&regions) {
            let is_inside =
                (xs[0]..xs[1]).contains(&place[0]) && (angles[0]..angles[1]).contains(&place[1]);
            sum.fill(f64::from(is_inside) * shower.variation_factors()[0] * 2.0 * PI / WEAK);
        }
    }
    for (sum, region) in sums.iter().zip(LIMITS) {
        ledger.agree(region.0, sum.mean(), exact(integral(region)), Size::Relative(COLOUR_FACTOR));
    }
    ledger.differ(
        HARD.0,
        &[(sums[LIMITS.len()].mean(), exact(integral(HARD)))],
        Size::Relative(COLOUR_FACTOR),
    );
    Ok(())
}

fn born() -> Event {
    let p = 0.5 * TOP * (1.0 - W);
    let lines = [(6, TOP, 0.0), (24, TOP * W.sqrt(), -p), (5, 0.0, p)].map(|(pdg, mass, pz)| {
        let momentum = FourMomentum::on_shell(mass, [0.0, 0.0, pz]);
        let status = if pdg == 6 { Status::Resonance } else { Status::Final };
        let mut line = Particle::new(Flavour::from_pdg(pdg), status, momentum, mass);
        (line.colour, line.mothers) = (u32::from(pdg != 24), (pdg != 6).then_some((0, 0)));
        line
    });
    let mut event = Event::default();
    event.particles.extend(lines);
    event
}

/// (1/Γ₀) dΓ/(dx dy) over αs/(2π), for a massless b, or 0 outside phase space.
fn matrix_element(x: f64, y: f64) -> f64 {
    // The b and the gluon are back to back at the largest y, and the W is at rest at the largest x.
    if y > x * (1.0 - W / (1.0 - x)) {
        return 0.0;
    }
    let (born, polarised) = (1.0 - W, 1.0 + 2.0 * W);
    let eikonal = (x * (born - x) - y * (1.0 - x)) / (x * x * y);
    let hard = (polarised * (x * x + y * y) - 2.0 * x * y) / (2.0 * x * y * born * polarised);
    4.0 / 3.0 * 2.0 * (eikonal + hard) / born
}

/// The midpoint rule, in the logarithms.
fn integral((_, xs, angles): Region) -> f64 {
    let nodes = |[low, high]: [f64; 2]| {
        midpoints(low.ln(), high.ln(), 1000).map(|(log, width)| (log.exp(), log.exp() * width))
    };
    let along = |x: f64| {
        nodes(angles).map(|(angle, width)| width * x * matrix_element(x, x * angle)).sum::<f64>()
    };
    nodes(xs).map(|(x, width)| width * along(x)).sum()
}

//! Initial-state radiation with densities that turn negative, as those of many fits do.

use std::fmt::Write;
use std::sync::Arc;

use kinematics::{Event, Flavour};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use shower::{Beam, InitialState, Settings, Shower, Start};

use crate::common::{assert_sound, collision};
use crate::statistics::{assert_agree, mean};

const BEAM_ENERGY: f64 = 6500.0;
const EVENTS: usize = 2000;

/// What a flavour's x f loses at some x and Q.
type Dip = fn(i32, f64, f64) -> f64;

/// A toy proton from 1 GeV on, with charm from 1.5 GeV.
fn toy(dip: Dip) -> Arc<Pdf> {
    let small = (0..25).map(|step| 1e-6 * 10_f64.powf(0.2 * f64::from(step)));
    let xs: Vec<f64> = small.chain((2..=20).map(|step| 0.05 * f64::from(step))).collect();
    let qs = [1.0, 1.1, 1.25, 1.5, 1.6, 1.8, 2.2, 3.0, 5.0, 10.0, 30.0, 100.0, 1000.0];
    let flavours = [-4, -3, -2, -1, 1, 2, 3, 4, 21];
    let xf = |pdg: i32, x: f64, q: f64| {
        let sea = 0.1 * x.powf(-0.1 - 0.03 * q.ln()) * (1.0 - x).powi(6);
        let usual = match pdg {
            21 => 15.0 * sea,
            1 | 2 => sea + x.sqrt() * (1.0 - x).powi(3),
            4 | -4 => 0.3 * sea * (q / 1.5).ln().max(0.0),
            _ => sea,
        };
        usual * (1.0 - dip(pdg, x, q))
    };
    let line = |numbers: &[f64]| numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
    let mut grid =
        format!("---\n{}\n{}\n{}\n", line(&xs), line(&qs), line(&flavours.map(f64::from)));
    for (&x, q) in xs.iter().flat_map(|x| qs.map(|q| (x, q))) {
        writeln!(grid, "{}", line(&flavours.map(|pdg| xf(pdg, x, q)))).unwrap();
    }
    Arc::new(Pdf::parse("toy", 0, "MCharm: 1.5", &(grid + "---\n")).unwrap())
}

/// Each kind of dip, with a collision that runs into it.
fn cases() -> [(Arc<Pdf>, Event); 5] {
    let products = [(13, [0, 0], 0.0), (-13, [0, 0], 0.0)];
    let gluons = collision([(21, [1, 2], 2.0), (21, [2, 1], 200.0)], products);
    let quarks = |pdg: i32, x: f64, other: f64| {
        collision([(-pdg, [0, 1], x * BEAM_ENERGY), (pdg, [1, 0], other * BEAM_ENERGY)], products)
    };
    let negative: Dip = |pdg, x, q| f64::from(pdg == 21) * 2.0 / (q * q * (1.0 + 100.0 * x));
    let zero: Dip = |pdg, x, q| f64::from(pdg == 21 && x < 0.01) * (2.0 / (q * q)).min(1.0);
    let strange: Dip = |pdg, x, q| f64::from(pdg.abs() == 3) * 3.0 / (q * q * (1.0 + 10.0 * x));
    let large_x: Dip = |pdg, x, q| f64::from(pdg == -1) * 8.0 * x * x / q;
    let charm: Dip = |pdg, _, q| f64::from(pdg.abs() == 4) * (1.85 / q).powi(4);
    [
        (toy(negative), gluons.clone()),
        (toy(zero), gluons),
        (toy(strange), quarks(3, 3e-4, 0.03)),
        (toy(large_x), quarks(1, 0.55, 1e-4)),
        (toy(charm), quarks(4, 3e-4, 0.03)),
    ]
}

/// For each shower its trials, its number of incoming gluons, and the weight of the `varied` factor.
fn showers(pdf: &Arc<Pdf>, hard: &Event, factor: f64, varied: Option<f64>) -> Vec<[f64; 3]> {
    let mut initial = InitialState::new(pdf.clone());
    initial.beams = Some([Beam::new(Flavour::from_pdg(2212), BEAM_ENERGY); 2]);
    let mut settings = Settings::default();
    (settings.initial_state, settings.cutoff.q) = (Some(initial), 2.0);
    if let Some(varied) = varied {
        settings.radiation.pdf_factor = varied;
        settings.variations.push(settings.radiation);
    }
    settings.radiation.pdf_factor = factor;
    let (mut shower, mut rng) = (Shower::new(settings).unwrap(), ChaCha8Rng::seed_from_u64(1));
    let one = |_| {
        let mut event = hard.clone();
        let outcome = shower.evolve(&mut event, Start::Pt(20.0), &mut rng).unwrap();
        assert_sound(&event);
        let gluons = event.particles[..2].iter().filter(|line| line.flavour.is_gluon()).count();
        let weight = event.weight * shower.variation_factors().first().unwrap_or(&1.0);
        [outcome.trials as f64, gluons as f64, weight]
    };
    (0..EVENTS).map(one).collect()
}

#[test]
fn a_dip_takes_less_than_three_times_the_trials() {
    let positive = toy(|_, _, _| 0.0);
    for (case, (pdf, hard)) in cases().iter().enumerate() {
        let [with, without] = [pdf, &positive]
            .map(|pdf| mean(showers(pdf, hard, 1.0, None).iter().map(|its| its[0])).0);
        assert!(with < 3.0 * without, "case {case}: {with} trials for {without}");
    }
}

#[test]
fn weights_keep_the_cross_section_and_agree_with_a_direct_run() {
    for (case, (pdf, hard)) in cases().iter().enumerate() {
        for (factor, varied) in [(1.0, 2.0), (1.0, 0.5), (0.25, 1.0)] {
            let weighted = showers(pdf, hard, factor, Some(varied));
            let total = mean(weighted.iter().map(|its| its[2]));
            let spread = (total.1 * EVENTS as f64).sqrt();
            assert!(spread < 1.9, "case {case}, {factor} to {varied}: weights of 1 ± {spread}");
            assert_agree(total, (1.0, 0.0));
            let [weighted, direct] = [weighted, showers(pdf, hard, varied, None)]
                .map(|showers| mean(showers.iter().map(|[_, gluons, weight]| gluons * weight)));
            assert_agree(weighted, direct);
        }
    }
}

//! Born events of protons against textbook formulas, integrated here in x₁ and x₂.

use std::f64::consts::{PI, SQRT_2};

use kinematics::{Event, Flavour, FourMomentum, Status};
use matching::{Boson, Collision, Electroweak, HardScales, MatchingError};
use pdf::Pdf;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

const PICOBARN: f64 = 3.893_793_721e8;
const CENTRAL: HardScales = HardScales::new(1.0, 0.12);
const HIGGS: Boson = Boson::Higgs { mass: 125.0 };
const EVENTS: usize = 200_000;

fn drell_yan(mass_range: [f64; 2], flavours: usize) -> Boson {
    Boson::DrellYan { electroweak: Electroweak::default(), mass_range, flavours }
}

fn collide(
    boson: Boson,
    energy: f64,
    variations: &[HardScales],
) -> Result<Collision, MatchingError> {
    Collision::new(boson, Pdf::les_houches(), energy, CENTRAL, variations)
}

fn for_each_event(collision: &Collision, mut analyse: impl FnMut(&Event)) {
    let (mut rng, mut event) = (ChaCha8Rng::seed_from_u64(1), Event::default());
    for _ in 0..EVENTS {
        collision.generate(&mut event, &mut rng);
        analyse(&event);
    }
}

/// The middle and the width of equal steps in the logarithm.
fn log_steps(low: f64, high: f64, steps: u32) -> impl Iterator<Item = (f64, f64)> {
    let width = (high / low).ln() / f64::from(steps);
    (0..steps).map(move |step| (low * ((f64::from(step) + 0.5) * width).exp(), width))
}

/// σ in pb of qq̄ → μ⁺μ⁻ from vector and axial couplings, and the μ⁻'s mean cosine to the quark.
fn partonic(pdg: i32, s: f64) -> (f64, f64) {
    let Electroweak { alpha_inverse, z_mass, z_width, sin2_theta_w: sin2, .. } =
        Electroweak::default();
    let (q, a) = if pdg % 2 == 0 { (2.0 / 3.0, 0.5) } else { (-1.0 / 3.0, -0.5) };
    let (v, v_mu, a_mu) = (a - 2.0 * q * sin2, 2.0 * sin2 - 0.5, -0.5);
    let (kappa, off) = (1.0 / (4.0 * sin2 * (1.0 - sin2)), s - z_mass * z_mass);
    let pole = off * off + (z_mass * z_width).powi(2);
    let (chi1, chi2) = (kappa * s * off / pole, (kappa * s).powi(2) / pole);
    let even =
        q * q - 2.0 * q * v * v_mu * chi1 + (v * v + a * a) * (v_mu * v_mu + a_mu * a_mu) * chi2;
    let odd = -4.0 * q * a * a_mu * chi1 + 8.0 * v * a * v_mu * a_mu * chi2;
    (PICOBARN * 4.0 * PI * even / (9.0 * s * alpha_inverse.powi(2)), odd / (4.0 * even))
}

/// 1; whether the quark is a u; ln m; the rapidity along the quark, and its square; the cosine.
fn drell_yan_integrals([low, high]: [f64; 2], flavours: i32, energy: f64, factor: f64) -> [f64; 6] {
    let (pdf, mut sums) = (Pdf::les_houches(), [0.0; 6]);
    for (mass, mass_step) in log_steps(low, high.min(energy), 1000) {
        let tau = (mass / energy).powi(2);
        for pdg in 1..=flavours {
            let (sigma, cosine) = partonic(pdg, mass * mass);
            for (x, x_step) in log_steps(tau, 1.0, 100) {
                let xf = |pdg, x| pdf.xf(Flavour::from_pdg(pdg), x, factor * mass);
                let weight = 4.0 * mass_step * x_step * sigma * xf(pdg, x) * xf(-pdg, tau / x);
                let y = (x / tau.sqrt()).ln();
                let values = [1.0, f64::from(pdg == 2), mass.ln(), y, y * y, cosine];
                sums = std::array::from_fn(|k| sums[k] + weight * values[k]);
            }
        }
    }
    sums
}

fn higgs_cross_section(energy: f64, scales: HardScales) -> f64 {
    let (pdf, tau) = (Pdf::les_houches(), (125.0 / energy).powi(2));
    let xg = |x| pdf.xf(Flavour::GLUON, x, scales.factorisation * 125.0);
    let integral: f64 = log_steps(tau, 1.0, 1000).map(|(x, step)| step * xg(x) * xg(tau / x)).sum();
    PICOBARN * 1.166_378_7e-5 * scales.alpha_s.powi(2) / (288.0 * SQRT_2 * PI) * integral
}

#[derive(Clone, Copy, Default)]
struct Mean([f64; 2]);

impl Mean {
    fn add(&mut self, value: f64) {
        self.0 = [self.0[0] + value, self.0[1] + value * value];
    }

    /// Within four standard deviations, and the error of the quadratures.
    #[track_caller]
    fn assert_is(self, expected: f64) {
        let [mean, square] = self.0.map(|sum| sum / EVENTS as f64);
        let error = ((square - mean * mean).max(0.0) / EVENTS as f64).sqrt();
        let allowed = 4.0 * error + 2e-5 * expected.abs();
        assert!((mean - expected).abs() <= allowed, "{mean} ± {error} against {expected}");
    }
}

#[test]
fn drell_yan_events_follow_the_textbook() {
    for (range, flavours, energy) in [
        ([66.0, 116.0], 5, 13_000.0),
        ([66.0, 80.0], 3, 1960.0),
        ([12.0, 500.0], 4, 100_000.0),
        ([4000.0, f64::INFINITY], 2, 13_000.0),
    ] {
        let boson = drell_yan(range, flavours as usize);
        let collision = collide(boson, energy, &[HardScales::new(0.5, 0.2)]).unwrap();
        let expected = drell_yan_integrals(range, flavours, energy, 1.0);
        let sigma = collision.unit_weight();
        assert!((sigma / expected[0] - 1.0).abs() < 5e-5, "{sigma} against {}", expected[0]);
        assert!(collision.shares()[0].normalisation_error < 1e-4);

        let mut means = [Mean::default(); 9];
        for_each_event(&collision, |event| {
            let [plus, minus, z, muon, _] = event.particles[..] else { panic!("{event:?}") };
            let (quark, sign) = if plus.flavour.is_quark() { (plus, 1.0) } else { (minus, -1.0) };
            let y = sign * (z.momentum.pz / z.momentum.e).atanh();
            let at_rest = muon.momentum.boost_to_rest_frame(z.momentum);
            let cosine = sign * at_rest.pz / at_rest.spatial_norm();
            let is_up = f64::from(quark.flavour.pdg() == 2);
            let varied = event.named_weights[0] / sigma;
            let values = [event.weight / sigma, is_up, z.mass.ln(), y, y * y, cosine];
            let values = values.into_iter().chain([cosine * cosine, sign, varied]);
            means.iter_mut().zip(values).for_each(|(mean, value)| mean.add(value));
            assert!(event.weight == sigma && muon.flavour.pdg() == 13);
        });
        let varied = drell_yan_integrals(range, flavours, energy, 0.5)[0] / sigma;
        let expected = expected.iter().map(|sum| sum / expected[0]).chain([0.4, 0.0, varied]);
        means.into_iter().zip(expected).for_each(|(mean, expected)| mean.assert_is(expected));
    }
}

#[test]
fn higgs_events_and_their_variations_have_the_textbook_cross_sections() {
    let variations =
        [HardScales::new(2.0, 0.12), HardScales::new(1.0, 0.13), HardScales::new(0.5, 0.1)];
    for energy in [200.0, 13_000.0] {
        let mut means = [Mean::default(); 4];
        for_each_event(&collide(HIGGS, energy, &variations).unwrap(), |event| {
            let weights = [&event.weight].into_iter().chain(&event.named_weights);
            means.iter_mut().zip(weights).for_each(|(mean, &weight)| mean.add(weight));
        });
        for (mean, scales) in means.into_iter().zip([CENTRAL].into_iter().chain(variations)) {
            mean.assert_is(higgs_cross_section(energy, scales));
        }
    }
}

#[test]
fn records_conserve_momentum_colour_and_flavour() {
    for boson in [HIGGS, drell_yan([66.0, 116.0], 5)] {
        for_each_event(&collide(boson, 13_000.0, &[]).unwrap(), |event| {
            let [plus, minus, made, ref muons @ ..] = event.particles[..] else { panic!() };
            assert_eq!([plus.status, minus.status], [Status::Incoming; 2]);
            assert_eq!((plus.momentum.pz, minus.momentum.pz), (plus.momentum.e, -minus.momentum.e));
            assert!(plus.momentum.e.max(minus.momentum.e) < 6500.0);
            assert_eq!((plus.colour, plus.anticolour), (minus.anticolour, minus.colour));
            assert_eq!(plus.colour > 0, !plus.flavour.is_antiquark());
            assert_eq!(plus.anticolour > 0, !plus.flavour.is_quark());
            assert_eq!(
                plus.flavour.pdg() + minus.flavour.pdg(),
                if boson == HIGGS { 42 } else { 0 }
            );
            assert_eq!((made.mothers, made.mass), (Some((0, 1)), event.scale));
            assert!(muons.iter().all(|muon| muon.resonance(&event.particles) == Some(2)));

            let out: FourMomentum = event.final_state().map(|particle| particle.momentum).sum();
            let lost = out - plus.momentum - minus.momentum;
            assert!(lost.e.abs() + lost.spatial_norm() < 1e-10 * out.e);
            for particle in &event.particles {
                let off_shell = particle.momentum.mass_squared() - particle.mass.powi(2);
                assert!(off_shell.abs() < 1e-10 * out.e * out.e);
            }
        });
    }
}

#[test]
fn what_cannot_be_made_is_refused_with_the_reason() {
    let narrow = |z_width| {
        let mut electroweak = Electroweak::default();
        electroweak.z_width = z_width;
        Boson::DrellYan { electroweak, mass_range: [66.0, 116.0], flavours: 5 }
    };
    let doubled = [HardScales::new(2.0, 0.12)];
    for (boson, energy, variations, reason) in [
        (HIGGS, 125.0, &[][..], "must be below the collider's energy"),
        (HIGGS, f64::NAN, &[], "energy must be positive"),
        (HIGGS, 1e4, &[HardScales::new(0.0, 0.1)], "factorisation scale must be positive"),
        (drell_yan([116.0, 66.0], 5), 1e4, &[], "must rise"),
        (drell_yan([66.0, f64::NAN], 5), 1e4, &[], "must rise"),
        (drell_yan([66.0, 116.0], 5), 60.0, &[], "the collider's energy of 60"),
        (drell_yan([66.0, 116.0], 6), 1e4, &[], "from 1 to 5"),
        (drell_yan([1.0, 116.0], 5), 1e4, &[], "outside the parton densities"),
        (drell_yan([3.0, 10.0], 5), 1e4, &doubled, "no density below 4.5"),
        (narrow(0.0), 1e4, &[], "Z width must be positive"),
        (narrow(1e-30), 1e4, &[], "far too narrow"),
    ] {
        let error = collide(boson, energy, variations).err().map(|error| error.to_string());
        assert!(error.as_ref().is_some_and(|error| error.contains(reason)), "{error:?}: {reason}");
    }
    assert!(collide(drell_yan([3.0, 10.0], 4), 1e4, &doubled).is_ok());
}

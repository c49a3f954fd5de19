//! Gauge invariance and infrared factorisation. They need the polarisations, which are private.

use kinematics::{Flavour, FourMomentum, Parton};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::currents::Leg;
use crate::{ElectronPositron, Electroweak, Higgs, Squared, four_quarks};

/// Partons with these flavours and three-momenta, boosted to their rest frame.
fn at_rest(flavours: &[i32], spatial: &[[f64; 3]], mass: f64) -> Vec<Parton> {
    let parton = |(&pdg, &spatial)| {
        let mass = if pdg == 21 { 0.0 } else { mass };
        Parton::new(Flavour::from_pdg(pdg), FourMomentum::on_shell(mass, spatial), mass)
    };
    let mut partons: Vec<Parton> = flavours.iter().zip(spatial).map(parton).collect();
    let total = partons.iter().map(|parton| parton.momentum).sum();
    for parton in &mut partons {
        parton.momentum = parton.momentum.boost_to_rest_frame(total);
    }
    partons
}

fn momenta() -> impl Strategy<Value = [[f64; 3]; 5]> {
    prop::array::uniform5(prop::array::uniform3(-40.0..40.0))
}

/// |M|² of both processes, where the flavours allow.
fn squared(flavours: &[i32], spatial: &[[f64; 3]]) -> Vec<f64> {
    let partons = at_rest(flavours, spatial, 0.0);
    let both = [
        Higgs::new().squared(&partons),
        ElectronPositron::new(Electroweak::default()).squared(&partons),
    ];
    both.into_iter().flatten().map(|squared| squared.full).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default()
    })]

    #[test]
    fn a_longitudinal_gluon_decouples(spatial in momenta(), count in 3..=5_usize, massive: bool) {
        let collision = ElectronPositron::new(Electroweak::default());
        let gluons = at_rest(&[21; 5][..count], &spatial, 0.0);
        let quarks = at_rest(&[2, -2, 21, 21, 21][..count], &spatial, if massive { 4.8 } else { 0.0 });
        let energy = quarks.iter().map(|parton| parton.momentum.e).sum();
        let pair = [quarks[0], quarks[1]];
        let values = |longitudinal: bool| {
            let legs = |partons: &[Parton]| {
                let mut legs = Leg::gluons(partons);
                if longitudinal {
                    legs[0].states = [legs[0].momentum * (1.0 / legs[0].momentum.e); 2];
                }
                legs
            };
            let radiated = legs(&quarks[2..]);
            [Higgs::gluons(&legs(&gluons)), Higgs::one_pair(&pair, &radiated), collision.one_pair(energy, &pair, &radiated)]
        };
        for (longitudinal, physical) in values(true).into_iter().zip(values(false)) {
            prop_assert!(longitudinal.full.abs() < 1e-20 * physical.full);
        }
    }

    /// Off the Z peak the couplings are complex, which also tests the handedness of the spinors.
    #[test]
    fn the_closed_forms_are_the_recursion(spatial in momenta(), other in 1..=2_i32) {
        let (higgs, collision) = (Higgs::new(), ElectronPositron::new(Electroweak::default()));
        let energy = |partons: &[Parton]| partons.iter().map(|parton| parton.momentum.e).sum::<f64>();
        let agree = |closed: Squared, recursion: Squared, norm: f64| {
            (norm * closed.full / recursion.full - 1.0).abs() < 1e-10
                && (closed.flow_share - recursion.flow_share).abs() < 1e-10
        };
        let gluons = at_rest(&[21; 4], &spatial, 0.0);
        let norm = 4.0 * energy(&gluons).powi(4);
        prop_assert!(agree(higgs.squared(&gluons).unwrap(), Higgs::gluons(&Leg::gluons(&gluons)), norm));
        for (count, mass) in [(2, 0.0), (3, 0.0), (4, 0.0), (2, 4.8), (3, 4.8), (3, 30.0)] {
            let all = at_rest(&[other, -other, 21, 21][..count], &spatial, mass);
            let recursion = collision.one_pair(energy(&all), &[all[0], all[1]], &Leg::gluons(&all[2..]));
            prop_assert!(agree(collision.squared(&all).unwrap(), recursion, 4.0));
        }
        let all = at_rest(&[2, -2, other, -other], &spatial, 0.0);
        let lines = |lines, spins| collision.two_pairs(energy(&all), lines, spins);
        let recursion = four_quarks::square([[all[0], all[3]], [all[2], all[1]]], lines);
        prop_assert!(agree(collision.squared(&all).unwrap(), recursion, 4.0));
    }

    #[test]
    fn the_rings_of_up_to_five_gluons_do_not_interfere(spatial in momenta(), count in 3..=5_usize) {
        let (higgs, gluons) = (Higgs::new(), at_rest(&[21; 5][..count], &spatial, 0.0));
        let Squared { full, flow_share } = higgs.squared(&gluons).unwrap();
        prop_assert!((higgs.own_flow(&gluons).unwrap() / (full * flow_share) - 1.0).abs() < 1e-10);
    }

    /// With up to three hard partons, the colour correlations are plain numbers.
    #[test]
    fn a_soft_gluon_factorises(mut spatial in momenta()) {
        spatial[3] = spatial[3].map(|x| 1e-7 * x);
        let p = spatial.map(|spatial| FourMomentum::on_shell(0.0, spatial));
        let eikonal = |i: usize, j: usize| p[i].dot(p[j]) / (p[i].dot(p[3]) * p[j].dot(p[3]));
        for (flavours, first_pair) in [([21, 21, 21, 21], 3.0), ([1, -1, 21, 21], -1.0 / 3.0)] {
            let factor = first_pair * eikonal(0, 1) + 3.0 * (eikonal(0, 2) + eikonal(1, 2));
            for (with, without) in squared(&flavours, &spatial).into_iter().zip(squared(&flavours[..3], &spatial)) {
                prop_assert!((with / (factor * without) - 1.0).abs() < 1e-4);
            }
        }
    }

    #[test]
    fn a_collinear_pair_factorises(spatial in momenta(), z in 0.1..0.9_f64) {
        let p_gg = 6.0 * (z / (1.0 - z) + (1.0 - z) / z + z * (1.0 - z));
        let (p_qq, p_qg) = (4.0 / 3.0 * (1.0 + z * z) / (1.0 - z), 0.5 * (z * z + (1.0 - z).powi(2)));
        let cases: [(&[i32], i32, [i32; 2], f64); 6] = [
            (&[21, 21, 21], 21, [21, 21], p_gg),
            (&[21, 21, 21], 21, [1, -1], p_qg),
            (&[2, -2, 21], 21, [21, 21], p_gg),
            (&[-2, 21, 21], 2, [2, 21], p_qq),
            (&[2, -2], 21, [1, -1], p_qg),
            (&[2, -2], 21, [2, -2], p_qg),
        ];
        let parent = Leg::gluon(FourMomentum::on_shell(0.0, spatial[4]));
        for (others, flavour, daughters, kernel) in cases {
            let rest = &spatial[..others.len()];
            let without = squared(&[others, &[flavour]].concat(), &[rest, &[spatial[4]]].concat());
            // Four azimuths at right angles average the spin correlations away.
            let mut ratios = vec![0.0; without.len()];
            for kick in [parent.states[0], parent.states[1], -parent.states[0], -parent.states[1]] {
                let kick = kick * (1e-5 * parent.momentum.e);
                let pair = [parent.momentum * z + kick, parent.momentum * (1.0 - z) - kick].map(FourMomentum::spatial);
                let s = -kick.mass_squared() / (z * (1.0 - z));
                let with = squared(&[others, &daughters].concat(), &[rest, &pair].concat());
                for ((ratio, with), without) in ratios.iter_mut().zip(with).zip(&without) {
                    *ratio += with * s / (2.0 * kernel * without) / 4.0;
                }
            }
            prop_assert!(!ratios.is_empty() && ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-3), "{ratios:?}");
        }
    }
}

//! The polarisations, step by step, against a separate prototype that works with the whole matrices.

use kinematics::{Flavour, FourMomentum, Parton};
use num_complex::Complex64;

use super::super::map::Fractions;
use super::*;

/// The antenna's place along the chain, the emitter, whether it splits, z, φ, its ρ(+, −), and the
/// weight of that φ.
type Step = (usize, End, bool, f64, f64, [f64; 2], f64);

fn follow(born: [(i32, u32, u32); 2], steps: &[Step]) {
    let parton = |(pdg, colour, anticolour)| {
        Parton::new(Flavour::from_pdg(pdg), FourMomentum::default(), 0.0)
            .with_tags(colour, anticolour)
    };
    let (mut system, mut spins, mut order) = (System::new(), Spins::default(), vec![0, 1]);
    system.configuration = Configuration::new(born.map(parton));
    let mut legs = vec![Leg::default(); 2];
    (legs[0].spinor.0[0], legs[1].spinor.0[1]) = (Complex64::ONE, Complex64::ONE);
    spins.start(&system, &mut legs);
    let configuration = &mut system.configuration;
    for &(antenna, end, splits, z, phi, [re, im], weight) in steps {
        let ends = [order[antenna], order[(antenna + 1) % order.len()]];
        let fractions = Fractions::from_roots([(1.0 - z).sqrt(); 2]);
        let place = Place { ends, fractions, emitter: Some(end), ..Place::default() };
        let quark = Flavour::from_pdg(1);
        let channel =
            if splits { Channel::Splitting { end, quark, mass: 0.0 } } else { Channel::Emission };

        let phase = Complex64::cis(phi);
        let (index, z, e) = view(&legs, &place, end, phase);
        let polarisation = spins.tree.polarisation(legs[index].spin.stem);
        assert!(
            (0.5 * polarisation - single(Complex64::new(re, im))).norm() < 1e-6,
            "{polarisation}"
        );
        let power = if splits { Kind::Quarks } else { Kind::Gluons }.analysing_power(z);
        assert!((f64::from(1.0 + power * (polarisation * e * e).re) - weight).abs() < 1e-6);

        let mut new = Leg::default();
        spins.branch((configuration, &mut legs), &place, (channel, phase), &mut new);
        legs.push(new);
        order.insert(antenna + 1, order.len());
        if splits {
            configuration.split_gluon(index, end, quark, parton((1, 0, 0)));
        } else {
            configuration.insert_gluon(ends, End::Colour, FourMomentum::default());
        }
    }
}

#[test]
fn the_gluons_of_a_higgs_boson_have_the_polarisations_of_the_prototype() {
    let steps = [
        (0, End::Colour, false, 0.55, 0.3, [0.0, 0.0], 1.0),
        (1, End::Colour, true, 0.6, 1.1, [0.220_451_450_7, -0.150_818_951_8], 1.014_398_790_4),
        (2, End::Anticolour, false, 0.7, 2.5, [0.139_762_104_4, -0.101_442_197_2], 1.019_350_100_5),
        (0, End::Colour, false, 0.65, 4.0, [0.201_487_440_6, -0.048_343_497_2], 0.982_437_275_5),
        (4, End::Colour, true, 0.75, 5.2, [0.130_706_546_2, -0.380_114_838_7], 1.252_936_881_8),
    ];
    follow([(21, 1, 2), (21, 2, 1)], &steps);
}

#[test]
fn the_gluons_of_a_quark_have_the_polarisations_of_the_prototype() {
    let steps = [
        (0, End::Anticolour, false, 0.7, 0.3, [0.0, 0.0], 1.0),
        (0, End::Anticolour, false, 0.7, 1.1, [0.387_741_564_1, 0.265_268_276_1], 0.998_061_338_8),
        (2, End::Colour, true, 0.6, 2.5, [0.262_503_483_3, 0.267_083_709_3], 0.679_726_530_3),
        (1, End::Colour, false, 0.5, 4.0, [-0.443_021_247_8, 0.112_058_329], 0.924_390_796_1),
    ];
    follow([(1, 1, 0), (-1, 0, 1)], &steps);
}

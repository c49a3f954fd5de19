//! The shower, and the two ways to spoil it that the checks must notice.

use antenna::Charge;
use kinematics::{Flavour, FourMomentum, Parton};
use num_complex::Complex64;
use phasespace::{Azimuth, Invariants};
use shower::probe::{Sight, Spinor, Study};
use sudakov::resummation::Partons;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Variant {
    /// As it is shipped.
    Product,
    /// With the global shower's map, at u = b and v = a.
    Ariadne,
    /// With the global shower's colour factor.
    MeanColour,
}

impl Study for Variant {
    fn weigh(&mut self, sight: &Sight) -> Option<f64> {
        let [a, b] = sight.fractions;
        Some(match (*self, sight.colour_factor) {
            (Self::Ariadne, _) => f64::from(a + b < 1.0),
            (Self::MeanColour, Some(own)) => {
                let charge = |is_gluon| if is_gluon { Charge::Octet } else { Charge::Triplet };
                let ends = sight.gluon_ends.map(charge);
                0.5 * Charge::colour_factor_between(ends, Invariants::new(b, a)) / own
            }
            _ => 1.0,
        })
    }

    fn branch(&mut self, parents: [Spinor; 2], ab: [f64; 2], phi: Azimuth) -> Option<[Spinor; 3]> {
        (*self == Self::Ariadne).then(|| ariadne(parents, Invariants::new(ab[1], ab[0]), phi))
    }
}

/// `Recoil::Ariadne` on spinors, since its four-vectors would lose the angles of these checks.
fn ariadne([i, j]: [Spinor; 2], point: Invariants, azimuth: Azimuth) -> [Spinor; 3] {
    let Invariants { u, v } = point;
    let (x_i, x_j) = (1.0 - v, 1.0 - u);
    let half_chi = (u * v / point.w()).sqrt().atan();
    let (sin_i, cos_i) = (half_chi * x_j * x_j / (x_i * x_i + x_j * x_j)).sin_cos();
    let (sin_j, cos_j) = (half_chi * x_i * x_i / (x_i * x_i + x_j * x_j)).sin_cos();
    let turned = x_i * sin_i * sin_i - x_j * sin_j * sin_j;

    let [cos, sin] = azimuth.cos_sin();
    let phased = j.0.map(|part| part * Complex64::new(cos, sin));
    let mix = |of_i: f64, of_j: f64| Spinor([0, 1].map(|row| i.0[row] * of_i + phased[row] * of_j));
    [
        mix(x_i.sqrt() * cos_i, -x_i.sqrt() * sin_i),
        mix((v + turned).sqrt(), (u - turned).sqrt()),
        mix(-x_j.sqrt() * sin_j, x_j.sqrt() * cos_j),
    ]
}

/// Two partons along z, with Q = 1.
pub(super) fn born(partons: Partons) -> [Parton; 2] {
    let parton =
        |pdg, pz| Parton::new(Flavour::from_pdg(pdg), FourMomentum::new(0.5, 0.0, 0.0, pz), 0.0);
    if partons == Partons::Gluons {
        [parton(21, 0.5).with_tags(1, 2), parton(21, -0.5).with_tags(2, 1)]
    } else {
        [parton(1, 0.5).with_tags(1, 0), parton(-1, -0.5).with_tags(0, 1)]
    }
}

#[test]
fn the_ariadne_variant_has_the_momenta_of_the_global_shower() {
    let (partons, azimuth) = (born(Partons::Quarks), Azimuth::from_angle(0.7));
    let mut probe = shower::probe::Probe::new(&shower::Settings::default());
    assert!(probe.reset(&partons));
    probe.emit(&mut Variant::Ariadne, 0, [0.45, 0.2], azimuth);
    let map = phasespace::Map::emission(phasespace::Recoil::Ariadne, 0.0, 0.0);
    let [a, r, b] = map.branch(partons.map(|it| it.momentum), Invariants::new(0.2, 0.45), azimuth);
    for (found, expected) in probe.momenta().zip([a, b, r]) {
        assert!((found.e - expected.e).abs().max((found.pz - expected.pz).abs()) < 1e-12);
    }
}

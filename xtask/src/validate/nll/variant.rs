//! The shower, and the ways to spoil it that the checks must notice.

use antenna::Charge;
use kinematics::{Flavour, FourMomentum, Parton};
use num_complex::Complex64;
use phasespace::{Azimuth, Invariants};
use shower::probe::{Parents, Sight, Spinor, Study};
use sudakov::resummation::Partons;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Variant {
    /// As it is shipped.
    Product,
    /// With the global shower's map, at u = b and v = a.
    Ariadne,
    /// With the global shower's colour factor.
    MeanColour,
    /// In a collision, with a final parton taking the recoil of its antenna with an incoming one.
    Local,
    /// In a collision, with the parton densities always at Q.
    FrozenDensities,
    /// In a collision, with incoming partons that keep their flavours.
    NoConversions,
}

impl Variant {
    pub(super) fn has_own_map(self) -> bool {
        matches!(self, Self::Ariadne | Self::Local)
    }
}

impl Study for Variant {
    fn weigh(&mut self, sight: &Sight) -> Option<f64> {
        let [a, b] = sight.fractions;
        Some(match (*self, sight.colour_factor) {
            (Self::Ariadne, _) => f64::from(a + b < 1.0),
            (Self::MeanColour, Some(own)) => {
                let charge = |is_gluon| if is_gluon { Charge::Octet } else { Charge::Triplet };
                let ends = sight.gluon_ends.map(charge);
                let [v, u] = [0, 1].map(|end| {
                    let part = sight.fractions[end];
                    if sight.incoming_ends[end] { part / (1.0 + part) } else { part }
                });
                0.5 * Charge::colour_factor_between(ends, Invariants::new(u, v)) / own
            }
            _ => 1.0,
        })
    }

    fn branch(&mut self, parents: &Parents, azimuth: Azimuth) -> Option<[Spinor; 3]> {
        let &Parents { spinors, incoming_ends, fractions: [a, b] } = parents;
        match *self {
            Self::Ariadne => Some(ariadne(spinors, Invariants::new(b, a), azimuth)),
            Self::Local if incoming_ends[0] != incoming_ends[1] => Some(local(parents, azimuth)),
            _ => None,
        }
    }
}

/// Sums of two spinors, of which the second is turned by an azimuth.
fn mixer([i, j]: [Spinor; 2], azimuth: Azimuth) -> impl Fn(f64, f64) -> Spinor {
    let [cos, sin] = azimuth.cos_sin();
    let phased = j.0.map(|part| part * Complex64::new(cos, sin));
    move |of_i, of_j| Spinor([0, 1].map(|row| i.0[row] * of_i + phased[row] * of_j))
}

/// `InitialRecoil::Local` on spinors. The incoming end is left as it was.
fn local(
    &Parents { spinors, incoming_ends, fractions: [a, b] }: &Parents,
    azimuth: Azimuth,
) -> [Spinor; 3] {
    let (mix, turned) = (mixer(spinors, azimuth), -(a * b).sqrt());
    if incoming_ends[0] {
        [spinors[0], mix((a * (1.0 - b)).sqrt(), b.sqrt()), mix(turned, (1.0 - b).sqrt())]
    } else {
        [mix((1.0 - a).sqrt(), turned), mix(a.sqrt(), (b * (1.0 - a)).sqrt()), spinors[1]]
    }
}

/// `Recoil::Ariadne` on spinors, since its four-vectors would lose the angles of these checks.
fn ariadne(parents: [Spinor; 2], point: Invariants, azimuth: Azimuth) -> [Spinor; 3] {
    let Invariants { u, v } = point;
    let (x_i, x_j) = (1.0 - v, 1.0 - u);
    let half_chi = (u * v / point.w()).sqrt().atan();
    let (sin_i, cos_i) = (half_chi * x_j * x_j / (x_i * x_i + x_j * x_j)).sin_cos();
    let (sin_j, cos_j) = (half_chi * x_i * x_i / (x_i * x_i + x_j * x_j)).sin_cos();
    let turned = x_i * sin_i * sin_i - x_j * sin_j * sin_j;

    let mix = mixer(parents, azimuth);
    [
        mix(x_i.sqrt() * cos_i, -x_i.sqrt() * sin_i),
        mix((v + turned).sqrt(), (u - turned).sqrt()),
        mix(-x_j.sqrt() * sin_j, x_j.sqrt() * cos_j),
    ]
}

/// Two partons along z, with Q = 1. If they come in, their tags are exchanged already.
pub(super) fn born(partons: Partons, come_in: bool) -> [Parton; 2] {
    let quark = if come_in { -1 } else { 1 };
    let parton =
        |pdg, pz| Parton::new(Flavour::from_pdg(pdg), FourMomentum::new(0.5, 0.0, 0.0, pz), 0.0);
    if partons == Partons::Gluons {
        [parton(21, 0.5).with_tags(1, 2), parton(21, -0.5).with_tags(2, 1)]
    } else {
        [parton(quark, 0.5).with_tags(1, 0), parton(-quark, -0.5).with_tags(0, 1)]
    }
}

#[test]
fn the_ariadne_variant_has_the_momenta_of_the_global_shower() {
    let (partons, azimuth) = (born(Partons::Quarks, false), Azimuth::from_angle(0.7));
    let mut probe = shower::probe::Probe::new(&shower::Settings::default());
    assert!(probe.reset(&partons));
    probe.emit(&mut Variant::Ariadne, 0, [0.45, 0.2], azimuth);
    let map = phasespace::Map::emission(phasespace::Recoil::Ariadne, 0.0, 0.0);
    let [a, r, b] = map.branch(partons.map(|it| it.momentum), Invariants::new(0.2, 0.45), azimuth);
    for (found, expected) in probe.momenta().zip([a, b, r]) {
        assert!((found.e - expected.e).abs().max((found.pz - expected.pz).abs()) < 1e-12);
    }
}

#[test]
fn the_local_variant_has_the_invariants_of_the_global_shower() {
    let mut probe = shower::probe::Probe::new(&super::protons::toy::settings(0.01, -5.0).unwrap());
    assert!(probe.reset(&born(Partons::Quarks, true)));
    let (azimuth, [a, b]) = (Azimuth::from_angle(0.7), [0.45, 0.2]);
    probe.emit(&mut Variant::Local, 0, [0.3, 0.1], azimuth);
    let (before, singlet) = (probe.momenta().collect::<Vec<_>>(), probe.singlet());
    probe.emit(&mut Variant::Local, 0, [a, b], azimuth);
    let after: Vec<_> = probe.momenta().collect();
    let map = phasespace::InitialFinalMap::emission(0.0);
    let expected = map.branch([before[0], before[2]], Invariants::new(b, a / (1.0 + a)), azimuth);
    let found = [after[0], after[3], after[2]];
    for [first, second] in [[0, 1], [1, 2], [0, 2]] {
        assert!(
            (found[first].dot(found[second]) - expected[first].dot(expected[second])).abs() < 1e-12
        );
    }
    assert!((probe.singlet() - singlet).spatial_norm() < 1e-12);
}

//! The maps against conservation laws, their inverses, their limits and the paper's formulas.

use kinematics::FourMomentum;
use phasespace::{Azimuth, Invariants, Map, Recoil};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const RECOILS: [Recoil; 3] = [Recoil::Ariadne, Recoil::Longitudinal, Recoil::Antenna];

/// Every map, with the masses of its parents and of its daughters.
fn maps(m_a: f64, m_b: f64) -> Vec<(Map, [f64; 2], [f64; 3])> {
    let emission = |recoil| (Map::emission(recoil, m_a, m_b), [m_a, m_b], [m_a, 0.0, m_b]);
    let splitting = (Map::splitting(m_a, m_b), [0.0, m_b], [m_a, m_a, m_b]);
    RECOILS.into_iter().map(emission).chain([splitting]).collect()
}

fn back_to_back([m_a, m_b]: [f64; 2]) -> [FourMomentum; 2] {
    [FourMomentum::on_shell(m_a, [0.0, 0.0, 50.0]), FourMomentum::on_shell(m_b, [0.0, 0.0, -50.0])]
}

/// Parents with the opening angle `angle`, around the direction `axis`.
fn pair(masses: [f64; 2], energies: [f64; 2], axis: [f64; 2], angle: f64) -> [FourMomentum; 2] {
    [0, 1].map(|i| {
        let (theta, phi) = (axis[0] + angle * i as f64, axis[1]);
        let direction = [theta.sin() * phi.cos(), theta.sin() * phi.sin(), theta.cos()];
        FourMomentum::on_shell(masses[i], direction.map(|x| x * energies[i]))
    })
}

fn distance(p: FourMomentum, q: FourMomentum) -> f64 {
    (p - q).spatial_norm() + (p.e - q.e).abs()
}

fn point(decades: f64) -> impl Strategy<Value = Invariants> {
    (-decades..0.0, -decades..0.0).prop_map(|(u, v)| Invariants::new(10f64.powf(u), 10f64.powf(v)))
}

fn mass() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), 0.1..5.0]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default()
    })]

    #[test]
    fn momentum_and_mass_shells_hold_even_when_boosted_and_collinear(
        point in point(10.0), (m_a, m_b) in (mass(), mass()),
        log_energies in prop::array::uniform2(0.0..5.0), log_angle in -6.0..0.497,
        axis in prop::array::uniform2(0.0..6.3), phi in 0.0..6.3,
    ) {
        for (map, parent_masses, masses) in maps(m_a, m_b) {
            let energies = log_energies.map(|x| 10f64.powf(x));
            let parents = pair(parent_masses, energies, axis, 10f64.powf(log_angle));
            if !map.contains(2.0 * parents[0].dot(parents[1]), point) {
                continue;
            }
            let total = parents[0] + parents[1];
            let daughters = map.branch(parents, point, Azimuth::from_angle(phi));
            prop_assert!(distance(daughters.into_iter().sum(), total) < 1e-10 * total.e);
            for (p, mass) in daughters.into_iter().zip(masses) {
                let off_shell = distance(p, FourMomentum::on_shell(mass, p.spatial()));
                prop_assert!(off_shell < 1e-10 * total.e, "{map:?}: {off_shell:e} of {}", total.e);
            }
        }
    }

    #[test]
    fn clustering_undoes_branching(
        point in point(5.0), (m_a, m_b) in (mass(), mass()), angle in 0.3..3.1,
        axis in prop::array::uniform2(0.0..6.3), phi in 0.0..6.3,
    ) {
        for (map, parent_masses, _) in maps(m_a, m_b) {
            let parents = pair(parent_masses, [70.0, 30.0], axis, angle);
            let s = 2.0 * parents[0].dot(parents[1]);
            if !map.contains(s, point) {
                continue;
            }
            let daughters = map.branch(parents, point, Azimuth::from_angle(phi));
            let (s_again, point_again) = map.invariants(daughters);
            prop_assert!((s_again / s - 1.0).abs() < 1e-10);
            prop_assert!((point_again.u - point.u).abs() + (point_again.v - point.v).abs() < 1e-12);
            for (found, parent) in map.cluster(daughters).into_iter().zip(parents) {
                prop_assert!(distance(found, parent) < 1e-10 * 100.0, "{map:?}");
            }
        }
    }

    #[test]
    fn the_antenna_map_has_the_covariant_inverse(point in point(3.0), phi in 0.0..6.3) {
        let (Invariants { u, v }, w) = (point, point.w());
        prop_assume!(w > 0.0);
        let parents = back_to_back([0.0, 0.0]);
        let map = Map::emission(Recoil::Antenna, 0.0, 0.0);
        let [a, r, b] = map.branch(parents, point, Azimuth::from_angle(phi));
        let f = v / (u + v);
        let rho = (1.0 + 4.0 * f * (1.0 - f) * u * v / w).sqrt();
        let x = (1.0 + rho - 2.0 * f * v) / (2.0 * (1.0 - v));
        let z = (1.0 - rho - 2.0 * f * u) / (2.0 * (1.0 - u));
        prop_assert!(distance(a * x + r * f + b * z, parents[0]) < 1e-9);
    }

    #[test]
    fn tiny_masses_give_the_massless_map(point in point(3.0), phi in 0.0..6.3) {
        prop_assume!(point.w() > 1e-3);
        for (massless, massive) in maps(0.0, 0.0).into_iter().zip(maps(1e-6, 1e-6)) {
            let [expected, found] = [massless, massive].map(|(map, masses, _)| {
                map.branch(back_to_back(masses), point, Azimuth::from_angle(phi))
            });
            for (p, q) in expected.into_iter().zip(found) {
                prop_assert!(distance(p, q) < 1e-8);
            }
        }
    }
}

#[test]
fn ariadne_and_longitudinal_angles_are_the_papers() {
    let angle_to_z = |p: FourMomentum| (p.pz / p.spatial_norm()).acos();
    let branch = |recoil| {
        let (point, azimuth) = (Invariants::new(0.1, 0.3), Azimuth::from_angle(0.4));
        Map::emission(recoil, 0.0, 0.0).branch(back_to_back([0.0, 0.0]), point, azimuth)
    };
    let [a, _, b] = branch(Recoil::Ariadne);
    let chi = std::f64::consts::PI - (a.spatial_dot(b) / (a.e * b.e)).acos();
    assert!((angle_to_z(a) - chi * b.e * b.e / (a.e * a.e + b.e * b.e)).abs() < 1e-12);
    assert!((angle_to_z(branch(Recoil::Longitudinal)[0]) - chi).abs() < 1e-12);
}

#[test]
fn soft_and_collinear_branchings_leave_the_parents() {
    let parents = back_to_back([0.0, 0.0]);
    for (map, ..) in maps(0.0, 0.0) {
        let branch = |u, v| map.branch(parents, Invariants::new(u, v), Azimuth::from_angle(2.0));
        let [a, _, b] = branch(1e-9, 2e-9);
        assert!(distance(a, parents[0]) + distance(b, parents[1]) < 1e-5);
        let [a, r, b] = branch(1e-14, 0.3);
        assert!(distance(a + r, parents[0]) + distance(b, parents[1]) < 1e-4);
        let [a, r, b] = branch(0.3, 1e-14);
        assert!(distance(a, parents[0]) + distance(r + b, parents[1]) < 1e-4);
    }
}

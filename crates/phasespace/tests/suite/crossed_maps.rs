//! The maps with an incoming or decaying end: momentum, mass shells and invariants.

use kinematics::FourMomentum;
use phasespace::{Azimuth, DecayMap, InitialFinalMap, InitialInitialMap, Invariants};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn assert_same(found: FourMomentum, expected: FourMomentum) {
    let miss = found - expected;
    assert!(
        miss.e.abs() + miss.spatial_norm() < 1e-9 * expected.e.abs().max(100.0),
        "{found:?} {expected:?}"
    );
}

fn assert_on_shell(momentum: FourMomentum, mass: f64) {
    assert_same(momentum, FourMomentum::on_shell(mass, momentum.spatial()));
}

/// Checks u = 2 pa·pr/S and v = 1 − s/S.
fn assert_point(s: f64, [a, r, b]: [FourMomentum; 3], Invariants { u, v }: Invariants) {
    let large_s = 2.0 * a.dot(r + b);
    assert!((2.0 * a.dot(r) / large_s - u).abs() + (1.0 - s / large_s - v).abs() < 1e-8);
}

fn beam(pz: f64) -> FourMomentum {
    FourMomentum::new(pz.abs(), 0.0, 0.0, pz)
}

fn spatial() -> impl Strategy<Value = [f64; 3]> {
    [-200.0..200.0, -200.0..200.0, -500.0..500.0]
}

fn point() -> impl Strategy<Value = (Invariants, Azimuth)> {
    (-6.0..0.0_f64, -6.0..0.0_f64, 0.0..6.3)
        .prop_map(|(u, v, phi)| (Invariants::new(u.exp(), v.exp()), Azimuth::from_angle(phi)))
}

/// Zero half of the time.
fn mass(most: f64) -> impl Strategy<Value = f64> {
    (-most..most).prop_map(|mass: f64| mass.max(0.0))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), cases: 1000, max_global_rejects: 20_000, ..ProptestConfig::default()
    })]

    #[test]
    fn a_decay_keeps_the_resonance_and_the_mass_of_its_recoiler(
        [p_b, p_x] in [spatial(), spatial()], [m_b, m_x] in [mass(10.0), mass(90.0)], splits: bool, (point, azimuth) in point(),
    ) {
        let (parent, recoiler) = (FourMomentum::on_shell(if splits { 0.0 } else { m_b }, p_b), FourMomentum::on_shell(m_x, p_x));
        let resonance = parent + recoiler;
        let map = if splits { DecayMap::splitting } else { DecayMap::emission }(resonance.mass(), m_b);
        let s = 2.0 * resonance.dot(parent);
        prop_assume!(map.contains(s, point));

        let ([r, b], recoil) = map.branch([resonance, parent], point, azimuth);
        assert_same(r + b + recoil(recoiler), resonance);
        assert_on_shell(r, if splits { m_b } else { 0.0 });
        assert_on_shell(b, m_b);
        assert_on_shell(recoil(recoiler), m_x);
        assert_on_shell(recoil(FourMomentum::on_shell(7.0, [1.0, 20.0, -3.0])), 7.0);
        assert_point(s, [resonance, r, b], point);
        let [before, after] = [recoiler, recoil(recoiler)].map(|p| p.boost_to_rest_frame(resonance));
        prop_assert!(before.spatial_dot(after) > (1.0 - 1e-9) * before.spatial_norm() * after.spatial_norm());
    }

    #[test]
    fn two_incoming_partons_keep_the_mass_and_rapidity_of_the_rest(
        [e_a, e_b] in [1.0..500.0, 1.0..500.0_f64], (point, azimuth) in point(),
    ) {
        prop_assume!(point.w() > 0.01);
        let parents = [beam(e_a), beam(-e_b)];
        let ([a, r, b], recoil) = InitialInitialMap::branch(parents, point, azimuth);
        let (before, after) = (parents[0] + parents[1], recoil(parents[0] + parents[1]));
        assert_same(r + after, a + b);
        assert_on_shell(r, 0.0);
        assert_on_shell(after, before.mass());
        prop_assert!((after.pz / after.e - before.pz / before.e).abs() < 1e-10);
        prop_assert_eq!((a, b), (beam(a.e), beam(-b.e)));
        prop_assert!((a.dot(r) / a.dot(b) - point.u).abs() + (r.dot(b) / a.dot(b) - point.v).abs() < 1e-9);
    }

    #[test]
    fn the_local_map_moves_only_the_final_parton(
        pz in -500.0..500.0, p_b in spatial(), m_b in mass(175.0), splits: bool, (point, azimuth) in point(),
    ) {
        let (m_b, map) = if splits { (m_b / 30.0, InitialFinalMap::splitting(m_b / 30.0)) } else { (m_b, InitialFinalMap::emission(m_b)) };
        let parents = [beam(pz), FourMomentum::on_shell(if splits { 0.0 } else { m_b }, p_b)];
        let s = 2.0 * parents[0].dot(parents[1]);
        prop_assume!(point.v < 0.99 && map.contains(s, point));

        let daughters @ [a, r, b] = map.branch(parents, point, azimuth);
        assert_same(r + b - a + parents[0], parents[1]);
        assert_on_shell(r, if splits { m_b } else { 0.0 });
        assert_on_shell(b, m_b);
        prop_assert_eq!(a, beam(a.pz));
        assert_point(s, daughters, point);
    }

    #[test]
    fn the_global_map_moves_the_event_and_keeps_the_other_beam(
        pz in -500.0..500.0_f64, p_b in spatial(), (point, azimuth) in point(),
    ) {
        let (parents, other) = ([beam(pz), FourMomentum::on_shell(0.0, p_b)], beam(-900.0 * pz.signum()));
        let branching = InitialFinalMap::emission(0.0).branch_globally(parents, point, azimuth);
        prop_assert_eq!(branching.is_some(), point.u < 0.5 * (1.0 - point.v));
        prop_assume!(point.v < 0.9);
        if let Some((daughters @ [a, r, b], recoil)) = branching {
            let rest = parents[0] + other - parents[1];
            assert_same(r + b + recoil(rest), a + other);
            assert_same(recoil(other), other);
            assert_on_shell(r, 0.0);
            assert_on_shell(b, 0.0);
            assert_on_shell(recoil(FourMomentum::on_shell(91.0, [1.0, 20.0, -3.0])), 91.0);
            prop_assert_eq!(a, beam(a.pz));
            assert_point(2.0 * parents[0].dot(parents[1]), daughters, point);
        }
    }

    #[test]
    fn a_boost_along_two_momenta_takes_one_to_the_other([from, to, other] in [spatial(), spatial(), spatial()]) {
        let [from, to] = [from, to].map(|p| FourMomentum::on_shell(80.0, p));
        assert_same(from.boost_along(from, to), to);
        // Seen from `from`, it is the plain boost.
        let other = FourMomentum::on_shell(3.0, other);
        let expected = other.boost_to_rest_frame(from).boost_from_rest_frame(to.boost_to_rest_frame(from));
        assert_same(other.boost_along(from, to), expected.boost_from_rest_frame(from));
    }
}

/// A Z recoils against a soft gluon. Then the incoming quark radiates a second gluon, with half the
/// p⊥ and five units of rapidity away.
#[test]
fn with_the_global_map_the_boson_takes_the_recoil_of_a_distant_gluon() {
    let (first, incoming) = (FourMomentum::on_shell(0.0, [0.01, 0.0, 0.0]), beam(45.0));
    let boson = incoming + beam(-45.0) - first;
    let second = FourMomentum::on_shell(0.0, [0.005, 0.0, 0.005 * 5.0_f64.sinh()]);
    let (s, s_ar, s_rb) =
        (2.0 * incoming.dot(first), 2.0 * incoming.dot(second), 0.01 * 0.01 * 5.0_f64.cosh());
    let (point, map) =
        (Invariants::new(s_ar / (s + s_rb), s_rb / (s + s_rb)), InitialFinalMap::emission(0.0));
    let pt = |p: FourMomentum| p.px.hypot(p.py);
    for azimuth in (0..12).map(|step| Azimuth::from_angle(0.5 * f64::from(step))) {
        let ([_, r, b], recoil) = map.branch_globally([incoming, first], point, azimuth).unwrap();
        assert!((pt(b) / pt(first) - 1.0).abs() < 0.01);
        assert!(pt(recoil(boson) - boson + r) < 0.03 * pt(r) && (pt(r) / 0.005 - 1.0).abs() < 0.02);
        // The local map has the first gluon take it.
        let [_, r, b] = map.branch([incoming, first], point, azimuth);
        assert!(pt(b - first + r) < 1e-12);
    }
}

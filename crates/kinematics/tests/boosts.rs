//! Boosts against the textbook formula and Lorentz invariance.

use kinematics::FourMomentum;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn momentum() -> impl Strategy<Value = FourMomentum> {
    (1.0..50.0, prop::array::uniform3(-100.0..100.0))
        .prop_map(|(mass, spatial)| FourMomentum::on_shell(mass, spatial))
}

#[test]
fn a_boost_along_z_adds_rapidities() {
    let moving = |rapidity: f64| FourMomentum::new(rapidity.cosh(), 0.0, 0.0, rapidity.sinh());
    let boosted = moving(0.5).boost_from_rest_frame(moving(1.25) * 7.0);
    assert!((boosted.e - moving(1.75).e).abs() < 1e-13);
    assert!((boosted.pz - moving(1.75).pz).abs() < 1e-13);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn boosts_keep_products_and_invert(p in momentum(), q in momentum(), frame in momentum()) {
        let (p_rest, q_rest) = (p.boost_to_rest_frame(frame), q.boost_to_rest_frame(frame));
        prop_assert!((p_rest.dot(q_rest) - p.dot(q)).abs() < 1e-10 * p_rest.e * q_rest.e);
        prop_assert!((p_rest.boost_from_rest_frame(frame) - p).spatial_norm() < 1e-6);
        prop_assert!(frame.boost_to_rest_frame(frame).spatial_norm() < 1e-8);
    }
}

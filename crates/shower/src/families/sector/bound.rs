//! Most of the trials on a pole that the sector veto would stop can be told from their invariants alone.

use kinematics::numerics::larger;
use phasespace::Invariants;

/// Whether an emission leaves the gluon b at the end B with a smaller resolution than the new one,
/// whatever the azimuth and the recoil map. It holds if the partons beside that gluon are massless.
///
/// Call its other neighbour c. The emission needs (1 − u) s_bc > u (s_rb + s_rc). In the antenna's rest
/// frame B lies between b and r, which bounds their chords sin(θ/2) to c.
#[inline(always)]
pub(super) fn leaves_softer_gluon(
    s: f64,
    s_bc: f64,
    s_ac: f64,
    Invariants { u, v }: Invariants,
) -> bool {
    let (both, rest) = (s_bc + s_ac, 1.0 - u);
    // Each chord is times the root of `both`.
    let from_b_to_c = larger(s_bc, 0.0).sqrt();
    let [turn_of_b, from_b_to_r] =
        [u / (1.0 - v), 1.0 / (u + v)].map(|it| (it * both * v / rest).sqrt());
    let (most, least) = (from_b_to_c + turn_of_b, larger(from_b_to_c - from_b_to_r, 0.0));
    (u > v) & ((rest * most).powi(2) < u * (v * s + (u + v) * least * least))
}

#[test]
fn every_emission_that_it_rules_out_fails_the_sector_veto() {
    use kinematics::{Flavour, FourMomentum, Parton};
    use phasespace::{Azimuth, Recoil};
    use rand::{RngExt, SeedableRng};

    use crate::{Branching, Channel, Configuration, Origin};

    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let (mut ruled_out, mut vetoed) = (0, 0);
    for recoil in [Recoil::Ariadne, Recoil::Longitudinal, Recoil::Antenna].repeat(30_000) {
        let mut ring = Configuration::new([0, 1, 2, 3].map(|place| {
            let spatial = [(); 3].map(|()| (rng.random::<f64>() - 0.5).powi(3));
            Parton::new(Flavour::GLUON, FourMomentum::on_shell(0.0, spatial), 0.0)
                .with_tags(1 + (place + 1) % 4, 1 + place)
        }));
        let [sum, share] = [rng.random::<f64>(), rng.random::<f64>().powi(4)];
        let point =
            Invariants::from_sum_and_share(sum, if rng.random() { share } else { 1.0 - share });
        let (ends, azimuth) = ([0, 1], Azimuth::from_angle(6.3 * rng.random::<f64>()));
        let s = ring.s(ends);
        let is_ruled_out = leaves_softer_gluon(s, ring.s([1, 2]), ring.s([0, 2]), point)
            || leaves_softer_gluon(s, ring.s([3, 0]), ring.s([3, 1]), point.mirrored());
        ring.branch(&Branching { ends, channel: Channel::Emission, point, azimuth }, recoil);
        let is_vetoed = ends.iter().any(|&end| {
            ring.emission_of(end, Origin::Gluons).unwrap().resolution() < s * point.u * point.v
        });
        assert!(is_vetoed || !is_ruled_out || point.u * point.v < 1e-10, "{recoil:?} at {point:?}");
        (ruled_out, vetoed) = (ruled_out + u32::from(is_ruled_out), vetoed + u32::from(is_vetoed));
    }
    assert!(ruled_out > 10_000, "{ruled_out} of {vetoed}");
}

//! Observables of events that lie along z with Q = 1, free of cancellations however narrow they are.

use kinematics::FourMomentum;

use super::cambridge::{cluster, cross_squared};

/// A pair of partons that are both softer than this adds about this part to FC₁.
const SOFT: f64 = 1e-5;

/// Each parton, with its p⊥² from the thrust axis.
fn from_axis(momenta: &[FourMomentum]) -> impl Iterator<Item = (FourMomentum, f64)> {
    let sum: FourMomentum = momenta.iter().map(|&p| p * p.pz.signum()).sum();
    let axis = sum * sum.spatial_norm().recip();
    momenta.iter().map(move |&p| (p, cross_squared(p, axis)))
}

pub(super) fn one_minus_thrust(momenta: &[FourMomentum]) -> f64 {
    from_axis(momenta).map(|(p, transverse2)| transverse2 / (p.e + p.pz.abs())).sum()
}

/// The broadening of each hemisphere.
pub(super) fn broadenings(momenta: &[FourMomentum]) -> [f64; 2] {
    let mut sums = [0.0; 2];
    for (p, transverse2) in from_axis(momenta) {
        sums[usize::from(p.pz < 0.0)] += 0.5 * transverse2.sqrt();
    }
    sums
}

/// FC₁, which is never below the total broadening.
pub(super) fn fractional_correlation(momenta: &[FourMomentum]) -> f64 {
    let with_softer = |&p: &FourMomentum| -> f64 {
        let softer = momenta.iter().filter(|q| q.e < p.e && (q.pz < 0.0) == (p.pz < 0.0));
        softer.map(|&q| 2.0 * cross_squared(p, q).sqrt()).sum()
    };
    momenta.iter().filter(|p| p.e > SOFT).map(with_softer).sum()
}

/// The softer branch of a merging, as the harder one sees it.
#[derive(Clone, Copy, Default)]
pub(super) struct Declustering {
    pub(super) kt: f64,
    pub(super) azimuth: f64,
}

fn two_hardest<const N: usize>(mut all: [Declustering; N]) -> [Declustering; 2] {
    all.sort_unstable_by(|a, b| b.kt.total_cmp(&a.kt));
    [all[0], all[1]]
}

/// The largest y on the way to two Cambridge jets, and the two hardest primary declusterings.
pub(super) fn cambridge(momenta: &[FourMomentum]) -> (f64, [Declustering; 2]) {
    let mut y23 = 0.0_f64;
    let partons = momenta.iter().map(|&momentum| (momentum, [Declustering::default(); 2]));
    let [[a, b], [c, d]] = cluster(partons, |hard, soft, separation| {
        y23 = y23.max(2.0 * soft.momentum.e.powi(2) * separation);
        let offset = soft.direction - hard.direction;
        let new = Declustering { kt: soft.kt_from(hard), azimuth: offset.py.atan2(offset.px) };
        two_hardest([hard.notes[0], hard.notes[1], new])
    });
    (y23, two_hardest([a, b, c, d]))
}

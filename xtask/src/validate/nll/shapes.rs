//! Observables of events that lie along z with Q = 1, free of cancellations however narrow they are.

use kinematics::FourMomentum;

/// A pair of partons that are both softer than this adds about this part to FC₁.
const SOFT: f64 = 1e-5;

/// |p⃗ × q⃗|².
#[inline]
fn cross_squared(p: FourMomentum, q: FourMomentum) -> f64 {
    let parts = [p.py * q.pz - p.pz * q.py, p.pz * q.px - p.px * q.pz, p.px * q.py - p.py * q.px];
    parts.iter().map(|part| part * part).sum()
}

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

#[derive(Clone, Copy)]
struct Jet {
    momentum: FourMomentum,
    direction: FourMomentum,
    /// Along its harder branch.
    hardest: [Declustering; 2],
    /// Its nearest neighbour when it last looked, and 1 − cos θ to that.
    nearest: (usize, f64),
}

impl Jet {
    fn new(momentum: FourMomentum, hardest: [Declustering; 2]) -> Self {
        let direction = momentum * momentum.spatial_norm().recip();
        Self { momentum, direction, hardest, nearest: (0, 0.0) }
    }
}

fn look_around(jets: &mut [Jet], index: usize) {
    let (own, mut nearest) = (jets[index].direction, (0, f64::INFINITY));
    for (other, Jet { direction, .. }) in jets.iter().enumerate() {
        let cos = own.spatial_dot(*direction);
        let separation =
            if cos > 0.0 { cross_squared(own, *direction) / (1.0 + cos) } else { 1.0 - cos };
        if other != index && separation < nearest.1 {
            nearest = (other, separation);
        }
    }
    jets[index].nearest = nearest;
}

/// Merges the smallest angle until two jets are left. Gives the largest y on the way, and the two
/// hardest primary declusterings.
pub(super) fn cambridge(momenta: &[FourMomentum]) -> (f64, [Declustering; 2]) {
    let mut jets: Vec<Jet> = momenta.iter().map(|&p| Jet::new(p, Default::default())).collect();
    (0..jets.len()).for_each(|index| look_around(&mut jets, index));
    let mut y23 = 0.0_f64;
    while jets.len() > 2 {
        let closer = |a: usize, b: usize| if jets[b].nearest.1 < jets[a].nearest.1 { b } else { a };
        let first = (1..jets.len()).fold(0, closer);
        let (second, separation) = jets[first].nearest;
        let [a, b] = [jets[first], jets[second]];
        let [hard, soft] = if a.momentum.e > b.momentum.e { [a, b] } else { [b, a] };
        y23 = y23.max(2.0 * soft.momentum.e.powi(2) * separation);

        let offset = soft.direction - hard.direction;
        let kt = soft.momentum.e * cross_squared(soft.direction, hard.direction).sqrt();
        let new = Declustering { kt, azimuth: offset.py.atan2(offset.px) };
        let (kept, gone) = (first.min(second), first.max(second));
        let hardest = two_hardest([hard.hardest[0], hard.hardest[1], new]);
        jets[kept] = Jet::new(a.momentum + b.momentum, hardest);
        jets.swap_remove(gone);
        for index in 0..jets.len() {
            let neighbour = jets[index].nearest.0;
            if index == kept || neighbour == kept || neighbour == gone {
                look_around(&mut jets, index);
            } else if neighbour == jets.len() {
                jets[index].nearest.0 = gone;
            }
        }
    }
    let [[a, b], [c, d]] = [jets[0].hardest, jets[1].hardest];
    (y23, two_hardest([a, b, c, d]))
}

//! The exact thrust axis.
//!
//! Thrust is the longest of the sums Σ ±pᵢ. A good guess confines the true axis to a cone, in which
//! most signs cannot change. Those momenta merge into one, which narrows the cone in turn. What
//! remains is searched exhaustively.

use kinematics::FourMomentum;

/// Up to this many momenta, trying all signs is faster than trying all planes.
const MAX_FOR_ALL_SIGNS: usize = 8;
/// How far directions are nudged to take three momenta out of a common plane.
const NUDGE: f64 = 1e-9;

#[derive(Clone, Debug, Default)]
pub(crate) struct ThrustFinder {
    /// The momenta whose signs are still open.
    open: Vec<FourMomentum>,
    nudged: Vec<FourMomentum>,
}

impl ThrustFinder {
    /// The unit axis, for finite momenta that are not all at rest.
    pub(crate) fn axis(&mut self, momenta: &[FourMomentum]) -> FourMomentum {
        self.open.clear();
        self.open.extend(momenta);
        let mut guess = signed_sum(momenta, longest(momenta.iter().copied()));
        while self.open.len() > 3 {
            guess = signed_sum(&self.open, guess);
            if !self.merge_settled(unit(guess)) {
                break;
            }
        }
        unit(if self.open.len() <= MAX_FOR_ALL_SIGNS {
            best_of_all_signs(&self.open)
        } else {
            self.best_of_all_planes()
        })
    }

    /// Merges the momenta whose side of the true axis is certain, and says whether that left fewer.
    ///
    /// With L = Σ|p∥| and B = Σ|p⊥| about `guess`, an axis at the angle θ has at most
    /// L cos θ + B sin θ. To reach L it needs tan(θ/2) ≤ B/L.
    fn merge_settled(&mut self, guess: FourMomentum) -> bool {
        let (mut longitudinal, mut transverse) = (0.0, 0.0);
        for &momentum in &self.open {
            let along = momentum.spatial_dot(guess);
            longitudinal += along.abs();
            transverse += (momentum - guess * along).spatial_norm();
        }
        if transverse >= longitudinal {
            return false;
        }
        let sin_cone = 2.0 * longitudinal * transverse
            / (longitudinal * longitudinal + transverse * transverse);
        let (before, mut kept, mut settled) = (self.open.len(), 0, FourMomentum::default());
        for index in 0..before {
            let momentum = self.open[index];
            let along = momentum.spatial_dot(guess);
            let is_settled =
                along * along > (sin_cone * sin_cone + NUDGE) * momentum.spatial_dot(momentum);
            settled += momentum * (f64::from(is_settled) * 1.0_f64.copysign(along));
            self.open[kept] = momentum;
            kept += usize::from(!is_settled);
        }
        self.open.truncate(kept);
        if kept < before {
            self.open.push(settled);
        }
        self.open.len() < before
    }

    /// The best dividing plane can be turned until it holds two momenta, so try every pair.
    fn best_of_all_planes(&mut self) -> FourMomentum {
        self.nudged.clear();
        self.nudged.extend((1..).zip(&self.open).map(|(count, &momentum)| {
            let [x, y, z] = [2.0, 3.0, 5.0]
                .map(|prime: f64| (f64::from(count).powi(2) * prime.sqrt()).fract() - 0.5);
            momentum + FourMomentum::new(0.0, x, y, z) * (NUDGE * momentum.spatial_norm())
        }));
        let (open, nudged) = (&self.open, &self.nudged);
        let pairs = (0..open.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        longest(pairs.flat_map(|(i, j)| {
            let normal = cross(nudged[i], nudged[j]);
            let signed = |k: usize| open[k] * 1.0_f64.copysign(nudged[k].spatial_dot(normal));
            let others = (0..open.len()).map(signed).sum::<FourMomentum>() - signed(i) - signed(j);
            let (sum, difference) = (open[i] + open[j], open[i] - open[j]);
            [others + sum, others - sum, others + difference, others - difference]
        }))
    }
}

/// Walks through all signs in Gray-code order, one flip at a time.
fn best_of_all_signs(momenta: &[FourMomentum]) -> FourMomentum {
    let all: FourMomentum = momenta.iter().copied().sum();
    let flips = (1_u32..1 << (momenta.len() - 1)).scan(all, |sum, step| {
        let flipped = step.trailing_zeros();
        let is_now_negative = (step ^ step >> 1) >> flipped & 1 == 1;
        *sum += momenta[flipped as usize] * if is_now_negative { -2.0 } else { 2.0 };
        Some(*sum)
    });
    longest(flips.chain([all]))
}

fn signed_sum(momenta: &[FourMomentum], axis: FourMomentum) -> FourMomentum {
    momenta.iter().map(|&momentum| momentum * 1.0_f64.copysign(momentum.spatial_dot(axis))).sum()
}

fn longest(vectors: impl Iterator<Item = FourMomentum>) -> FourMomentum {
    let lengths = vectors.map(|vector| (vector.spatial_dot(vector), vector));
    lengths
        .fold(
            (0.0, FourMomentum::default()),
            |best, next| if next.0 > best.0 { next } else { best },
        )
        .1
}

fn unit(vector: FourMomentum) -> FourMomentum {
    vector * (1.0 / vector.spatial_norm())
}

fn cross(a: FourMomentum, b: FourMomentum) -> FourMomentum {
    FourMomentum::new(
        0.0,
        a.py * b.pz - a.pz * b.py,
        a.pz * b.px - a.px * b.pz,
        a.px * b.py - a.py * b.px,
    )
}

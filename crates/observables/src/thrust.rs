//! The exact thrust axis.
//!
//! Thrust is the longest of the sums Σ ±pᵢ. A good guess confines the true axis to a cone, in which
//! most signs cannot change. Those momenta merge into one, which narrows the cone in turn. What
//! remains is searched exhaustively.

use std::array::from_fn;

use kinematics::FourMomentum;

use crate::lanes::{Block, LANES, Lanes, Vectors};

/// Up to this many momenta, trying all signs is faster than narrowing the cone.
const MAX_UNNARROWED: usize = 7;
/// Up to this many, it is faster than trying all planes.
const MAX_FOR_ALL_SIGNS: usize = 11;
/// How far directions are nudged to take three momenta out of a common plane.
const NUDGE: f64 = 1e-9;

#[derive(Clone, Debug, Default)]
pub(crate) struct ThrustFinder {
    /// The momenta whose signs are still open.
    open: Vec<FourMomentum>,
    open_blocks: Vec<Block>,
    nudged: Vec<FourMomentum>,
    nudged_blocks: Vec<Block>,
}

impl ThrustFinder {
    /// The unit axis, for finite momenta that are not all at rest, and their `blocks`.
    #[inline(always)]
    pub(crate) fn axis(&mut self, momenta: &[FourMomentum], blocks: &[Block]) -> FourMomentum {
        let Self { open, open_blocks, .. } = self;
        open.clear();
        open.extend_from_slice(momenta);
        if open.len() > MAX_UNNARROWED {
            let mut longest = Longest::default();
            for block in blocks {
                longest.offer(block.vectors);
            }
            let (mut guess, mut blocks) = (signed_sum(blocks, longest.vector()), blocks);
            loop {
                guess = signed_sum(blocks, guess);
                if !merge_settled(open, blocks, unit(guess)) || open.len() <= MAX_UNNARROWED {
                    break;
                }
                Block::load(open_blocks, open);
                blocks = open_blocks;
            }
        }
        unit(if open.len() <= MAX_FOR_ALL_SIGNS {
            best_of_all_signs(open)
        } else {
            self.best_of_all_planes()
        })
    }

    /// The best dividing plane can be turned until it holds two momenta, so try every pair.
    #[inline(always)]
    fn best_of_all_planes(&mut self) -> FourMomentum {
        self.nudged.clear();
        self.nudged.extend((1..).zip(&self.open).map(|(count, &momentum)| {
            let [x, y, z] = [2.0, 3.0, 5.0]
                .map(|prime: f64| (f64::from(count).powi(2) * prime.sqrt()).fract() - 0.5);
            momentum + FourMomentum::new(0.0, x, y, z) * (NUDGE * momentum.spatial_norm())
        }));
        let Self { open, open_blocks, nudged, nudged_blocks } = self;
        Block::load(open_blocks, open);
        Block::load(nudged_blocks, nudged);
        let mut longest = Longest::default();
        for i in 0..open.len() {
            for j in 0..i {
                let (normal, mut sums) = (cross(nudged[i], nudged[j]), Vectors::default());
                for (block, nudged) in open_blocks.iter().zip(&*nudged_blocks) {
                    sums += block.vectors * nudged.vectors.dot(Vectors::all(normal)).map(sign);
                }
                let signed = |k: usize| open[k] * sign(nudged[k].spatial_dot(normal));
                longest.offer(with_all_signs(sums.sum() - signed(i) - signed(j), open[i], open[j]));
            }
        }
        longest.vector()
    }
}

/// `others` ± `a` ± `b`.
#[inline(always)]
fn with_all_signs(others: FourMomentum, a: FourMomentum, b: FourMomentum) -> Vectors {
    let mut sums = Vectors::all(others);
    sums += Vectors::all(a) * Lanes([1.0, -1.0, 1.0, -1.0]);
    sums += Vectors::all(b) * Lanes([1.0, 1.0, -1.0, -1.0]);
    sums
}

#[inline(always)]
fn sign(value: f64) -> f64 {
    1.0_f64.copysign(value)
}

/// Merges the momenta whose side of the true axis is certain, and says whether that left fewer.
///
/// With L = Σ|p∥| and B = Σ|p⊥| about `guess`, the longest sum is at least L long, and at most B of
/// it lies across. Its angle to the guess therefore has sin θ ≤ B/L.
#[inline(always)]
fn merge_settled(open: &mut Vec<FourMomentum>, blocks: &[Block], guess: FourMomentum) -> bool {
    let (guess, mut sums) = (Vectors::all(guess), [Lanes::default(); 2]);
    for block in blocks {
        let along = block.vectors.dot(guess);
        sums[0] += along.map(f64::abs);
        sums[1] += (block.vectors - guess * along).norm();
    }
    let (longitudinal, transverse) = (sums[0].sum(), sums[1].sum());
    if transverse >= longitudinal {
        return false;
    }
    let sin_cone = transverse / longitudinal;
    let (before, mut kept, mut settled) = (open.len(), 0, Vectors::default());
    open.resize(LANES * blocks.len(), FourMomentum::default());
    for block in blocks {
        // Momenta at rest, as those past the end are, count as settled.
        let signs = block.vectors.dot(guess).zip(block.norms, |along, norm| {
            if along.abs() >= (sin_cone + NUDGE) * norm { sign(along) } else { 0.0 }
        });
        settled += block.vectors * signs;
        for lane in 0..LANES {
            open[kept] = block.vectors.get(lane);
            kept += usize::from(signs.0[lane] == 0.0);
        }
    }
    open.truncate(kept);
    if kept < before {
        open.push(settled.sum());
    }
    open.len() < before
}

/// The lanes have the signs of two momenta. Those of the others but one flip in Gray-code order.
#[inline(always)]
fn best_of_all_signs(momenta: &mut Vec<FourMomentum>) -> FourMomentum {
    momenta.resize(momenta.len().max(3), FourMomentum::default());
    let mut sums = with_all_signs(momenta[2..].iter().copied().sum(), momenta[0], momenta[1]);
    let (others, mut longest) = (&mut momenta[3..], Longest::default());
    longest.offer(sums);
    for step in 1_u32..1 << others.len() {
        let flipped = &mut others[step.trailing_zeros() as usize];
        *flipped = -*flipped;
        sums += Vectors::all(*flipped) * Lanes::all(2.0);
        longest.offer(sums);
    }
    longest.vector()
}

#[inline(always)]
fn signed_sum(blocks: &[Block], axis: FourMomentum) -> FourMomentum {
    let (axis, mut sum) = (Vectors::all(axis), Vectors::default());
    for block in blocks {
        sum += block.vectors * block.vectors.dot(axis).map(sign);
    }
    sum.sum()
}

/// The longest vector that each lane has been offered.
#[derive(Default)]
struct Longest {
    squares: Lanes,
    vectors: Vectors,
}

impl Longest {
    #[inline(always)]
    fn offer(&mut self, vectors: Vectors) {
        let squares = vectors.dot(vectors);
        let (old, new) = (self.squares.0, squares.0);
        let pick = |kept: Lanes, offered: Lanes| {
            Lanes(from_fn(
                |lane| if new[lane] > old[lane] { offered.0[lane] } else { kept.0[lane] },
            ))
        };
        let (Vectors([a, b, c]), Vectors([x, y, z])) = (self.vectors, vectors);
        self.vectors = Vectors([pick(a, x), pick(b, y), pick(c, z)]);
        self.squares = pick(self.squares, squares);
    }

    #[inline(always)]
    fn vector(&self) -> FourMomentum {
        let [a, b, c, d] = self.squares.0;
        let (best, mut is_found) = (a.max(b).max(c.max(d)), false);
        let only_first = self.squares.0.map(|square| {
            let is_first = square == best && !is_found;
            is_found |= is_first;
            f64::from(is_first)
        });
        (self.vectors * Lanes(only_first)).sum()
    }
}

#[inline(always)]
fn unit(vector: FourMomentum) -> FourMomentum {
    vector * (1.0 / vector.spatial_norm())
}

#[inline(always)]
fn cross(a: FourMomentum, b: FourMomentum) -> FourMomentum {
    FourMomentum::new(
        0.0,
        a.py * b.pz - a.pz * b.py,
        a.pz * b.px - a.px * b.pz,
        a.px * b.py - a.py * b.px,
    )
}

//! The clustering of a few jets, from a table of all their distances.

use std::array::from_fn;

use kinematics::FourMomentum;

use crate::lanes::{Block, LANES, Lanes, Vectors};

/// The last bits of a distance hold the indices of its two jets, so that a plain minimum finds them.
const INDEX_BITS: usize = 5;
const INDEX: u64 = (1 << INDEX_BITS) - 1;
const PAIR: u64 = INDEX << INDEX_BITS | INDEX;
/// The distance of a pair that does not exist.
const FAR: f64 = f64::INFINITY;

/// Four jets, as far as their distances depend on them.
#[derive(Clone, Copy, Default)]
struct Jets {
    directions: Vectors,
    squared_energies: Lanes,
    /// Their indices, as the bits of a number.
    labels: Lanes,
    /// The least that their distances count for: 0, or [`FAR`] where there is no jet.
    floors: Lanes,
}

impl Jets {
    /// y E² to the jet of this `index`.
    #[inline(always)]
    fn distances(&self, index: usize, direction: FourMomentum, squared_energy: f64) -> Lanes {
        let chord = self.directions - Vectors::all(direction);
        let distances = chord.dot(chord) * self.squared_energies.min(Lanes::all(squared_energy));
        let bare = distances.map(|distance| f64::from_bits(distance.to_bits() & !PAIR));
        bare.or(self.labels.or(Lanes::all(label(index << INDEX_BITS))))
    }
}

#[inline(always)]
fn label(index: usize) -> f64 {
    f64::from_bits(index as u64)
}

/// The distances from each block of jets to every jet of that block or a later one.
struct Table<const N: usize> {
    blocks: [Jets; N],
    distances: [[[Lanes; LANES]; N]; N],
}

impl<const N: usize> Table<N> {
    #[inline(always)]
    fn fill(&mut self, blocks: &[Block], count: usize) {
        for (first, (jets, block)) in (0..).step_by(LANES).zip(self.blocks.iter_mut().zip(blocks)) {
            *jets = Jets {
                directions: block.directions(),
                squared_energies: block.energies * block.energies,
                labels: Lanes(from_fn(|lane| label(first + lane))),
                floors: Lanes(from_fn(|lane| if first + lane < count { 0.0 } else { FAR })),
            };
        }
        for index in 0..count {
            let (own, lane) = (index / LANES, index % LANES);
            let direction = self.blocks[own].directions.get(lane);
            let squared_energy = self.blocks[own].squared_energies.0[lane];
            for (jets, column) in self.blocks[..=own].iter().zip(&mut self.distances) {
                column[own][lane] = jets.distances(index, direction, squared_energy);
            }
            self.distances[own][own][lane].0[lane] = FAR;
        }
    }

    #[inline(always)]
    fn smallest(&self) -> Lanes {
        let mut smallest = Lanes::all(FAR);
        for (own, (jets, column)) in self.blocks.iter().zip(&self.distances).enumerate() {
            let mut in_block = Lanes::all(FAR);
            for &[a, b, c, d] in &column[own..] {
                in_block = in_block.min(a.min(b).min(c.min(d)));
            }
            smallest = smallest.min(in_block.max(jets.floors));
        }
        smallest
    }

    #[inline(always)]
    fn remove(&mut self, index: usize) {
        let (own, lane) = (index / LANES, index % LANES);
        self.blocks[own].floors.0[lane] = FAR;
        for column in &mut self.distances {
            column[own][lane] = Lanes::all(FAR);
        }
    }

    /// Puts a jet where one was removed, and gives the smallest of its distances.
    #[inline(always)]
    fn insert(&mut self, index: usize, jet: FourMomentum) -> Lanes {
        let (own, lane) = (index / LANES, index % LANES);
        // The root and the division overlap.
        let squared = jet.spatial_dot(jet) + f64::MIN_POSITIVE;
        let (direction, squared_energy) = (jet * squared.recip() * squared.sqrt(), jet.e * jet.e);
        let mut smallest = Lanes::all(FAR);
        for (jets, column) in self.blocks.iter().zip(&mut self.distances) {
            column[own][lane] = jets.distances(index, direction, squared_energy).max(jets.floors);
            smallest = smallest.min(column[own][lane]);
        }
        for block in 0..N {
            let distances = self.distances[block][own][lane];
            for (row, distance) in self.distances[own][block].iter_mut().zip(distances.0) {
                row.0[lane] = distance;
            }
        }
        let jets = &mut self.blocks[own];
        jets.directions.set(lane, direction);
        (jets.squared_energies.0[lane], jets.floors.0[lane]) = (squared_energy, 0.0);
        smallest
    }
}

/// Clusters the `jets`, which fill at most `N` `blocks`.
#[inline(always)]
pub(super) fn cluster<const N: usize>(
    jets: &mut [FourMomentum],
    blocks: &[Block],
    mut merged: impl FnMut(usize, f64),
) {
    let mut table = Table {
        blocks: [Jets { floors: Lanes::all(FAR), ..Jets::default() }; N],
        distances: [[[Lanes::all(FAR); LANES]; N]; N],
    };
    table.fill(blocks, jets.len());
    let mut closest = table.smallest().whole();
    for left in (2..jets.len()).rev() {
        let bits = closest.smallest().to_bits();
        let (kept, gone) = ((bits & INDEX) as usize, (bits >> INDEX_BITS & INDEX) as usize);
        merged(left, f64::from_bits(bits & !PAIR));
        let sum = jets[kept] + jets[gone];
        jets[kept] = sum;
        table.remove(kept);
        table.remove(gone);
        closest = table.smallest().whole().min(table.insert(kept, sum));
    }
}

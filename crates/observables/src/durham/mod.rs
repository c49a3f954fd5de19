//! Durham clustering: y = 2 min(Eᵢ, Eⱼ)² (1 − cos θ)/E², with four-momenta added.

mod neighbours;
mod table;

use kinematics::FourMomentum;
use neighbours::Neighbours;

use crate::lanes::{Block, LANES};

/// The most jets for which a table of all distances is the faster way.
const MAX_FOR_TABLE: usize = 6 * LANES;

#[derive(Clone, Debug, Default)]
pub(crate) struct Durham {
    neighbours: Neighbours,
    jets: Vec<FourMomentum>,
    blocks: Vec<Block>,
}

impl Durham {
    /// Clusters down to two jets, and tells `merged` the jets left and the y E² of each step.
    #[inline(always)]
    pub(crate) fn cluster(
        &mut self,
        momenta: &[FourMomentum],
        blocks: &[Block],
        mut merged: impl FnMut(usize, f64),
    ) {
        let jets = &mut self.jets;
        momenta.clone_into(jets);
        let blocks = if jets.len() > MAX_FOR_TABLE {
            self.neighbours.cluster(jets, MAX_FOR_TABLE, &mut merged);
            Block::load(&mut self.blocks, jets);
            &self.blocks
        } else {
            blocks
        };
        // With a fixed size, no loop has an end that the processor must guess.
        match blocks.len() {
            ..=3 => table::cluster::<3>(jets, blocks, merged),
            4 => table::cluster::<4>(jets, blocks, merged),
            5 => table::cluster::<5>(jets, blocks, merged),
            _ => table::cluster::<6>(jets, blocks, merged),
        }
    }
}

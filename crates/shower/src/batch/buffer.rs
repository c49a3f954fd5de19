//! One formula on the values of several events, with the vector instructions that the processor has.

use super::columns::Columns;

/// Rows of inputs, each with what a formula has made of it.
#[derive(Clone, Debug)]
pub(super) struct Buffer<In: Columns, Out: Columns, const BLOCKS: usize> {
    blocks: Box<[Block<In, Out>; BLOCKS]>,
}

/// Four rows, which share their instructions.
#[derive(Clone, Debug)]
pub(super) struct Block<In: Columns, Out: Columns>(In::Four, Out::Four);

impl<In: Columns, Out: Columns, const BLOCKS: usize> Default for Buffer<In, Out, BLOCKS> {
    fn default() -> Self {
        let block = |_| Block(Default::default(), Default::default());
        Self { blocks: Box::new(std::array::from_fn(block)) }
    }
}

impl<In: Columns, Out: Columns, const BLOCKS: usize> Buffer<In, Out, BLOCKS> {
    #[inline(always)]
    pub(super) fn set(&mut self, row: usize, input: In) {
        input.set(&mut self.blocks[row / 4].0, row % 4);
    }

    #[inline(always)]
    pub(super) fn output(&self, row: usize) -> Out {
        Out::get(&self.blocks[row / 4].1, row % 4)
    }

    /// The blocks that hold this many rows. The last may also have stale ones.
    #[inline(always)]
    pub(super) fn blocks(&mut self, rows: usize) -> &mut [Block<In, Out>] {
        &mut self.blocks[..rows.div_ceil(4)]
    }
}

/// Applies a formula to every row.
///
/// The formula is written for one row. The compiler turns it into vector code if it is inlined, calls
/// nothing and looks nothing up. Since no operation is fused or reordered, a row's result is the same
/// to the last bit whatever the instructions, and whatever the other rows.
#[inline(always)]
pub(super) fn work_out<In: Columns, Out: Columns>(
    blocks: &mut [Block<In, Out>],
    formula: impl Fn(In) -> Out,
) {
    for Block(inputs, outputs) in blocks {
        for row in 0..4 {
            formula(In::get(inputs, row)).set(outputs, row);
        }
    }
}

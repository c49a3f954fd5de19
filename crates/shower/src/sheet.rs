//! One formula on the numbers of several events, with the vector instructions that the processor has.

use multiversion::multiversion;

use crate::lane_set::LANES;

/// One column of the four rows that share an instruction.
pub(crate) type Four = [f64; 4];

/// Rows of numbers, up to four for each lane. Each formula adds some columns to them.
///
/// A formula is written for one row. The compiler turns it into vector code if it is inlined, calls
/// nothing and looks nothing up. Since no operation is fused or reordered, a row's result is the same
/// to the last bit whatever the instructions, and whatever the other rows.
#[derive(Clone, Debug)]
pub(crate) struct Sheet<const COLUMNS: usize>(Box<[Block<COLUMNS>; LANES]>);

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Block<const COLUMNS: usize>([Four; COLUMNS]);

impl<const COLUMNS: usize> Default for Sheet<COLUMNS> {
    fn default() -> Self {
        Self(Box::new([Block([[1.0; 4]; COLUMNS]); LANES]))
    }
}

impl<const COLUMNS: usize> Sheet<COLUMNS> {
    /// Starts again without rows.
    #[inline(always)]
    pub(crate) fn blank(&mut self) -> Rows<'_, COLUMNS> {
        Rows { blocks: &mut self.0, len: 0, taken: 0 }
    }
}

/// A sheet in use: rows are pushed, worked out, and then taken in the same order.
pub(crate) struct Rows<'a, const COLUMNS: usize> {
    blocks: &'a mut [Block<COLUMNS>; LANES],
    len: usize,
    taken: usize,
}

impl<const COLUMNS: usize> Rows<'_, COLUMNS> {
    #[inline(always)]
    pub(crate) fn push<const IN: usize>(&mut self, row: [f64; IN]) {
        self.blocks[self.len / 4 % LANES].set(self.len % 4, 0, row);
        self.len += 1;
    }

    /// Adds four rows to a sheet that is filled only in this way, and gives their columns.
    #[inline(always)]
    pub(crate) fn push_four(&mut self) -> &mut [Four; COLUMNS] {
        self.len += 4;
        &mut self.blocks[(self.len / 4 - 1) % LANES].0
    }

    /// Sets some more columns of the rows, from the column `first` on.
    #[inline(always)]
    pub(crate) fn fill_in<const N: usize>(
        &mut self,
        first: usize,
        rows: impl Iterator<Item = [f64; N]>,
    ) {
        rows.enumerate().for_each(|(row, values)| self.blocks[row / 4].set(row % 4, first, values));
    }

    /// Puts what a formula makes of the first columns into those after them. It may also be given
    /// stale rows.
    #[inline(always)]
    pub(crate) fn work_out<const IN: usize, const OUT: usize>(
        &mut self,
        formula: impl Fn([f64; IN]) -> [f64; OUT],
    ) {
        if self.len == 1 {
            self.blocks[0].work_out(0, &formula);
        } else if self.len > 1 {
            by_row(&mut self.blocks[..self.len.div_ceil(4)], &formula);
        }
    }

    /// The same without vector instructions, for a formula that differs from row to row.
    pub(crate) fn work_out_each<const IN: usize, const OUT: usize>(
        &mut self,
        formulas: impl Iterator<Item = impl Fn([f64; IN]) -> [f64; OUT]>,
    ) {
        for (row, formula) in formulas.enumerate() {
            self.blocks[row / 4].work_out(row % 4, &formula);
        }
    }

    /// The columns of every four rows, for a formula that takes them as they are.
    #[inline(always)]
    pub(crate) fn fours(&mut self) -> impl Iterator<Item = &mut [Four; COLUMNS]> {
        self.blocks[..self.len.div_ceil(4)].iter_mut().map(|block| &mut block.0)
    }

    /// The next row, in two parts.
    #[inline(always)]
    pub(crate) fn take<const IN: usize, const OUT: usize>(&mut self) -> ([f64; IN], [f64; OUT]) {
        let (block, row) = (&self.blocks[self.taken / 4 % LANES], self.taken % 4);
        self.taken += 1;
        (block.get(row, 0), block.get(row, IN))
    }

    /// The columns of the next four.
    #[inline(always)]
    pub(crate) fn take_four(&mut self) -> &[Four; COLUMNS] {
        self.taken += 4;
        &self.blocks[(self.taken / 4 - 1) % LANES].0
    }
}

impl<const COLUMNS: usize> Block<COLUMNS> {
    #[inline(always)]
    fn get<const N: usize>(&self, row: usize, first: usize) -> [f64; N] {
        let mut values = [0.0; N];
        for (value, column) in values.iter_mut().zip(&self.0[first..first + N]) {
            *value = column[row];
        }
        values
    }

    #[inline(always)]
    fn set<const N: usize>(&mut self, row: usize, first: usize, values: [f64; N]) {
        for (column, value) in self.0[first..first + N].iter_mut().zip(&values) {
            column[row] = *value;
        }
    }

    #[inline(always)]
    fn work_out<const IN: usize, const OUT: usize>(
        &mut self,
        row: usize,
        formula: &impl Fn([f64; IN]) -> [f64; OUT],
    ) {
        self.set(row, IN, formula(self.get(row, 0)));
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn by_row<const COLUMNS: usize, const IN: usize, const OUT: usize>(
    blocks: &mut [Block<COLUMNS>],
    formula: &impl Fn([f64; IN]) -> [f64; OUT],
) {
    for block in blocks {
        for row in 0..4 {
            block.work_out(row, formula);
        }
    }
}

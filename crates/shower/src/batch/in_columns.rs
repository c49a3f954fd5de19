//! The three pure formulas of a family, for several lanes at once.

use std::fmt::Debug;

use multiversion::multiversion;
use phasespace::Azimuth;

use super::buffer::{Block, Buffer, work_out};
use super::columns::{Columns, columns};
use super::family::Formulas;
use super::lane::Lane;
use super::lane_set::{LANES, LaneSet, PerLane};
use super::random::Word;
use super::rows::{self, Rows};
use crate::chain::family::Family;

/// A family whose values are laid out in columns.
///
/// Its `next_scale` must leave the radiator as it is, since it is worked out beside the point.
pub(crate) trait Vectorised:
    Family<
        Radiator: Columns,
        Region: Columns + Debug,
        Point: Columns + Debug,
        Parents: Columns + Debug,
        Daughters: Columns,
    >
{
    /// How many radiators [`Family::changed`] gives, which is always one or always four.
    const CHANGED: usize = 4;

    /// Calls `work` from a place where the compiler knows the settings that choose between formulas
    /// for the point. Vector code would otherwise work out all of those.
    #[inline(always)]
    fn with_known_density(&self, work: impl FnOnce()) {
        work();
    }

    /// The same for the map.
    #[inline(always)]
    fn with_known_map(&self, work: impl FnOnce()) {
        work();
    }
}

/// What a formula is given: some of a family's values, a scale, and a random word.
#[derive(Clone, Copy, Debug)]
pub(super) struct Input<T> {
    values: T,
    scale: f64,
    word: Word,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair<A, B>(A, B);

impl<A: Columns, B: Columns> Columns for Pair<A, B> {
    type Four = (A::Four, B::Four);

    #[inline(always)]
    fn get((a, b): &Self::Four, row: usize) -> Self {
        Self(A::get(a, row), B::get(b, row))
    }

    #[inline(always)]
    fn set(self, (a, b): &mut Self::Four, row: usize) {
        self.0.set(a, row);
        self.1.set(b, row);
    }
}

columns!(<T> for Input<T> { values: T, scale: f64, word: Word });

type Winners<F> = Input<Pair<<F as Family>::Radiator, <F as Family>::Region>>;
/// A winner's point, and the scale of its next trial if this one is vetoed.
type Points<F> = Pair<<F as Family>::Point, f64>;
/// What a map takes, with the random word for its azimuth.
type Parents<F> = Pair<<F as Family>::Parents, Word>;
/// A radiator with the scale of its first trial.
type Drawn<F> = Pair<<F as Family>::Radiator, f64>;

#[derive(Clone, Debug)]
pub(crate) struct InColumns<F: Vectorised> {
    scales: Buffer<Input<F::Radiator>, Drawn<F>, LANES>,
    points: Buffer<Winners<F>, Points<F>, { LANES / 4 }>,
    /// The lanes of those rows.
    winners: LaneSet,
    maps: Buffer<Parents<F>, F::Daughters, { LANES / 4 }>,
    /// For each lane, the radiators that are drawing their first trials.
    due: PerLane<[u32; 4]>,
}

impl<F: Vectorised> Default for InColumns<F> {
    fn default() -> Self {
        let (scales, points, winners, maps) = Default::default();
        Self { scales, points, winners, maps, due: [[0; 4]; _] }
    }
}

impl<F: Vectorised> Formulas<F> for InColumns<F> {
    fn draw(&mut self, rows: &mut Rows<F>, lanes: &mut PerLane<Lane>, some: LaneSet) {
        draw(self, rows, lanes, some);
    }

    fn draw_points(
        &mut self,
        rows: &mut Rows<F>,
        lanes: &mut PerLane<Lane>,
        some: LaneSet,
    ) -> LaneSet {
        self.winners = some;
        if some.has_several() {
            draw_points(self, rows, lanes, some)
        } else {
            rows::draw_points(rows, lanes, some)
        }
    }

    fn retry(&mut self, rows: &mut Rows<F>, lanes: &mut PerLane<Lane>, some: LaneSet) {
        if self.winners.has_several() {
            retry(self, lanes, some);
        } else {
            rows::retry(rows, lanes, some);
        }
    }

    fn map(&mut self, rows: &mut Rows<F>, lanes: &PerLane<Lane>, some: LaneSet) {
        let left = if some.has_several() { map(self, rows, lanes, some) } else { some };
        if !left.is_empty() {
            rows::map(rows, lanes, left);
        }
    }
}

/// An array of what an expression gives for the rows 0 to 3. A loop or a closure would not be sure to
/// be unrolled.
macro_rules! unrolled {
    (|$row:ident| $value:expr) => {
        unrolled!($row, $value, 0 1 2 3)
    };
    ($row:ident, $value:expr, $($number:literal)+) => {
        [$({
            let $row: usize = $number;
            $value
        }),+]
    };
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn draw<F: Vectorised>(
    columns: &mut InColumns<F>,
    rows: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) {
    // Two partons have only two antennae, and the lanes mostly start on theirs together.
    let is_pair = |place: usize| lanes[place].system.configuration.partons().len() == 2;
    if F::CHANGED == 1 {
        draw_rows::<F, 1>(columns, rows, lanes, some);
    } else if some.into_iter().all(is_pair) {
        draw_rows::<F, 2>(columns, rows, lanes, some);
    } else {
        draw_rows::<F, 4>(columns, rows, lanes, some);
    }
}

/// Draws new trials for the first `ROWS` of each lane's changed radiators.
#[inline(always)]
fn draw_rows<F: Vectorised, const ROWS: usize>(
    InColumns { scales: buffer, due, .. }: &mut InColumns<F>,
    Rows { family, number, kept, .. }: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) {
    let (row_of, mut count) = (|rank: usize, row: usize| rank % LANES * ROWS + row, 0);
    for place in some {
        let (Lane { system, rng, scale, changed, .. }, memory) =
            (&mut lanes[place], &mut kept[place].memory);
        let (mut indices, changed) = ([0; 4], family.changed(system, memory, *changed));
        indices.iter_mut().zip(changed).for_each(|(index, changed)| *index = changed);
        due[count % LANES] = indices.map(|index| index as u32);
        let first = family.radiator(system, memory, indices[0]);
        let radiators = unrolled!(|row| if (1..ROWS).contains(&row) {
            family.radiator(system, memory, indices[row])
        } else {
            first
        });
        let [a, b] = if F::CHANGED == 1 { [Word::draw(rng); 2] } else { Word::draw_two(rng) };
        // A radiator that is listed again keeps its last trial, whichever rows are left out.
        let words = [a, if ROWS == 2 { b.rest() } else { a.rest() }, b, b.rest()];
        unrolled!(|row| if row < ROWS {
            let input = Input { values: radiators[row], scale: *scale, word: words[row] };
            buffer.set(row_of(count, row), input);
        });
        count += 1;
    }
    first_scales(family, buffer.blocks(count * ROWS));
    for (rank, place) in some.into_iter().enumerate() {
        let (first, indices) = (lanes[place].first_slot(*number), due[rank % LANES]);
        let (race, kept) = (&mut lanes[place].race, &mut kept[place].radiators);
        unrolled!(|row| if row < ROWS {
            let (Pair(radiator, scale), index) =
                (buffer.output(row_of(rank, row)), indices[row] as usize);
            rows::keep(kept, index, radiator);
            race.enter(first + index, scale);
        });
    }
}

#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn first_scales<F: Vectorised>(family: &F, blocks: &mut [Block<Input<F::Radiator>, Drawn<F>>]) {
    work_out(
        blocks,
        #[inline(always)]
        |Input { values: mut radiator, scale, word }| {
            let scale = family.first_scale(&mut radiator, scale, word.first());
            Pair(radiator, scale)
        },
    );
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn retry<F: Vectorised>(
    InColumns { points: buffer, winners, .. }: &InColumns<F>,
    lanes: &mut PerLane<Lane>,
    some: LaneSet,
) {
    for place in some {
        lanes[place].retry(buffer.output(winners.rank(place)).1);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn draw_points<F: Vectorised>(
    InColumns { points: buffer, .. }: &mut InColumns<F>,
    rows: &mut Rows<F>,
    lanes: &mut PerLane<Lane>,
    winners: LaneSet,
) -> LaneSet {
    let mut count = 0;
    for place in winners {
        let lane = &mut lanes[place];
        let (&radiator, region) = rows.winner(place, lane);
        let (values, word) = (Pair(radiator, region), lane.for_scale_and_point);
        buffer.set(count % LANES, Input { values, scale: lane.scale, word });
        count += 1;
    }
    points(&rows.family, buffer.blocks(count));
    let mut row = 0;
    rows.make_trials(
        lanes,
        winners,
        #[inline(always)]
        |_, _, _| {
            row += 1;
            buffer.output((row - 1) % LANES).0
        },
    )
}

#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn points<F: Vectorised>(family: &F, blocks: &mut [Block<Winners<F>, Points<F>>]) {
    family.with_known_density(
        #[inline(always)]
        || {
            work_out(
                blocks,
                #[inline(always)]
                |Input { values: Pair(mut radiator, region), scale, word }| {
                    let point = family.point(&radiator, &region, scale, word.second());
                    Pair(point, family.next_scale(&mut radiator, scale, word.first()))
                },
            );
        },
    );
}

/// Maps the trials whose parents fit into columns, and gives the lanes that are left.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+popcnt"))]
fn map<F: Vectorised>(
    InColumns { maps: buffer, .. }: &mut InColumns<F>,
    rows: &mut Rows<F>,
    lanes: &PerLane<Lane>,
    some: LaneSet,
) -> LaneSet {
    let (mut fitting, mut count) = (LaneSet::default(), 0);
    for place in some {
        let parents = rows.parents(place, &lanes[place]);
        if parents.fits() {
            buffer.set(count % LANES, Pair(parents, lanes[place].for_channel_and_azimuth));
            (fitting, count) = (fitting | LaneSet::only(place), count + 1);
        }
    }
    maps(&rows.family, buffer.blocks(count));
    for (row, place) in fitting.into_iter().enumerate() {
        rows.kept[place].daughters = buffer.output(row % LANES);
    }
    some - fitting
}

#[multiversion(targets("x86_64+avx2"))]
#[inline(never)]
fn maps<F: Vectorised>(family: &F, blocks: &mut [Block<Parents<F>, F::Daughters>]) {
    family.with_known_map(
        #[inline(always)]
        || {
            work_out(
                blocks,
                #[inline(always)]
                |Pair(parents, word)| family.map(&parents, Azimuth::from_uniform(word.second())),
            );
        },
    );
}

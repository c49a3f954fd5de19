//! One member of a set: its grid, and what is known about it.

use std::fmt;
use std::ops::RangeInclusive;

use kinematics::Flavour;

use crate::block::{AtScale, Block, Table};
use crate::error::{Fault, ParseError};
use crate::info::Info;
use crate::lhagrid;

/// Below their thresholds, grids hold rounding errors instead of zeros.
const NOISE: f64 = 1e-5;

/// One member of a set of parton densities.
///
/// Two are equal if they have the same name, member and [`fingerprint`](Self::fingerprint).
#[derive(Clone)]
pub struct Pdf {
    name: String,
    member: usize,
    info: Info,
    /// In rising Q, and at least one.
    blocks: Vec<Block>,
    x_range: RangeInclusive<f64>,
    q_range: RangeInclusive<f64>,
    thresholds: [f64; 6],
    fingerprint: u64,
    is_fit: bool,
}

impl Pdf {
    /// A member from the text of its set's `.info` file and that of its own `.dat` file.
    ///
    /// # Errors
    /// If either text is not LHAPDF 6's, or the grid is too large.
    pub fn parse(name: &str, member: usize, info: &str, grid: &str) -> Result<Self, ParseError> {
        Self::from_grid(name, member, Info::parse(info).map_err(Fault::in_info)?, grid)
    }

    pub(crate) fn from_grid(
        name: &str,
        member: usize,
        mut info: Info,
        grid: &str,
    ) -> Result<Self, ParseError> {
        let tables = lhagrid::parse(grid, &mut info).map_err(Fault::in_grid)?;
        Ok(Self::from_tables(name, member, info, &tables))
    }

    pub(crate) fn from_tables(name: &str, member: usize, info: Info, tables: &[Table]) -> Self {
        let x_min = tables.iter().map(|table| table.xs[0]).fold(0.0, f64::max);
        let x_max = tables.iter().map(|table| table.xs[table.xs.len() - 1]).fold(1.0, f64::min);
        let q_max = tables.iter().flat_map(|table| &table.qs).copied().fold(0.0, f64::max);
        let thresholds = [1, 2, 3, 4, 5, 6].map(|pdg| threshold(pdg, &info, tables));
        let knots = tables.iter().flat_map(|table| [&table.xs, &table.qs, &table.values]).flatten();
        let numbers = knots.chain(&thresholds).chain([&info.floor]).map(|number| number.to_bits());
        let flavours = tables.iter().flat_map(|table| &table.flavours).chain([&info.particle]);
        let labels = flavours.map(|flavour| flavour.pdg() as u64).chain([info.spline as u64]);
        Self {
            name: name.into(),
            member,
            blocks: tables.iter().map(|table| Block::new(table, info.spline, info.floor)).collect(),
            x_range: x_min..=x_max,
            q_range: tables[0].qs[0]..=q_max,
            fingerprint: numbers.chain(labels).fold(0, mix),
            thresholds,
            info,
            is_fit: true,
        }
    }

    /// The last digits of a built-in set depend on the machine, so it has a fixed fingerprint.
    pub(crate) fn into_built_in(self, fingerprint: u64) -> Self {
        Self { fingerprint, ..self }
    }

    pub(crate) fn into_toy(self) -> Self {
        Self { is_fit: false, ..self }
    }

    /// x f(x, Q) of one flavour.
    pub fn xf(&self, flavour: Flavour, x: f64, q: f64) -> f64 {
        self.at_scale(2.0 * q.ln()).xf(flavour, x.ln())
    }

    /// The set at the scale with this ln(Q²/GeV²). On the edge of two blocks the upper one counts.
    #[inline(always)]
    pub fn at_scale(&self, ln_q2: f64) -> AtScale<'_> {
        let below = self.blocks[1..].iter().filter(|block| block.lowest_ln_q2() <= ln_q2).count();
        self.blocks[below].at_scale(ln_q2)
    }

    /// The set's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The member's number in its set.
    pub fn member(&self) -> usize {
        self.member
    }

    /// How many members the set has, if it says so.
    pub fn members(&self) -> Option<usize> {
        self.info.members
    }

    /// The number by which LHAPDF and event files know this member, if the set or the index has one.
    pub fn lhapdf_id(&self) -> Option<u32> {
        self.info.set_index?.checked_add(self.member.try_into().ok()?)
    }

    /// Whether the set was fitted to data. All but `les-houches` are taken to be.
    pub fn is_fit(&self) -> bool {
        self.is_fit
    }

    /// The particle whose partons these are: the proton, unless the set says otherwise.
    pub fn particle(&self) -> Flavour {
        self.info.particle
    }

    /// The momentum fractions that the grid covers at every scale.
    pub fn x_range(&self) -> RangeInclusive<f64> {
        self.x_range.clone()
    }

    /// The scales Q that the grid covers, in GeV.
    pub fn q_range(&self) -> RangeInclusive<f64> {
        self.q_range.clone()
    }

    /// The scale Q from which a quark or antiquark has a density, in GeV.
    ///
    /// It is the set's `Threshold…`, or else the mass, or else the last knot of the grid without
    /// that quark. It is infinite for a quark that the grid lacks, and 0 for any other particle.
    pub fn threshold(&self, quark: Flavour) -> f64 {
        self.thresholds.get(quark_index(quark)).copied().unwrap_or(0.0)
    }

    /// A hash of the grid and of all that affects its values, to tell two copies of a set apart.
    /// It is 0 for `les-houches` and 1 for `mstw2008lo`.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }
}

fn quark_index(quark: Flavour) -> usize {
    (quark.pdg().unsigned_abs() as usize).wrapping_sub(1)
}

fn threshold(pdg: i32, info: &Info, tables: &[Table]) -> f64 {
    let columns = [pdg, -pdg].map(Flavour::from_pdg);
    let knots = tables.iter().flat_map(|table| columns.iter().flat_map(|&its| table.column(its)));
    let Some(first) = knots.filter(|knot| knot.1.abs() > NOISE).map(|knot| knot.0).reduce(f64::min)
    else {
        return f64::INFINITY;
    };
    let quark = quark_index(columns[0]);
    info.thresholds[quark].or(info.masses[quark]).unwrap_or_else(|| {
        let qs = tables.iter().flat_map(|table| &table.qs);
        qs.copied().filter(|&q| q < first).fold(0.0, f64::max)
    })
}

fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl PartialEq for Pdf {
    fn eq(&self, other: &Self) -> bool {
        (self.fingerprint, self.member, &self.name)
            == (other.fingerprint, other.member, &other.name)
    }
}

impl fmt::Debug for Pdf {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Pdf");
        fields.field("name", &self.name).field("member", &self.member).finish_non_exhaustive()
    }
}

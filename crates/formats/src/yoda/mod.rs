//! YODA histogram files.

mod reader;
mod table;
mod writer;

pub use reader::{MAX_POINTS, Object, read, read_objects};
pub use writer::Writer;

/// A measured value in a bin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// The edges of the bin.
    pub edges: [f64; 2],
    /// The value.
    pub value: f64,
    /// The errors downwards and upwards, each positive, with all sources in quadrature.
    pub errors: [f64; 2],
}

/// A one-dimensional distribution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distribution {
    /// Its path, such as `/REF/ALEPH_2004_S5765862/d54-x01-y01`.
    pub path: String,
    /// Its bins that have a value.
    pub points: Vec<Point>,
    /// For a histogram, whose values are weights over bin widths, the sum of its weights with the
    /// underflow and overflow.
    pub area: Option<f64>,
}

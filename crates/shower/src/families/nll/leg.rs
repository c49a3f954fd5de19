//! A parton as the NLL shower keeps it.

use num_complex::Complex32;

use super::map::Spinor;
use super::segments::Segments;
use super::spin::tree::Stem;

/// A parton, with the antenna of which it is the colour end. It fills one line of the cache.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Leg {
    pub(crate) spinor: Spinor,
    /// The number of the hard event's colour chain that it comes from.
    pub(super) chain: u16,
    /// The antenna's s, or 0 if there is none. It is kept by products, which lose no digits.
    pub(crate) s: f64,
    /// Whether the antenna's next branching follows the matrix element.
    pub(super) is_matched: bool,
    pub(super) segments: Segments,
    pub(super) spin: Spin,
}

/// What the spin correlations keep about a parton.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spin {
    /// That of ⟨ij⟩ in the antenna whose colour end it is. Products keep it at any angle.
    pub(super) phase: Complex32,
    pub(super) stem: Stem,
}

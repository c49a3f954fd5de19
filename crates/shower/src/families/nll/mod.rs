//! A shower of massless colour singlets that is accurate to next-to-leading logarithms, after
//! PanGlobal with β = 0 (arXiv:2002.11114) and the colour segments of arXiv:2011.10054.
//!
//! An antenna has a colour end i and an anticolour end j, and k is the new parton between them.

pub(crate) mod branch;
mod density;
mod family;
pub(crate) mod map;
mod segments;
mod shells;
pub(crate) mod singlets;
mod trial;

pub(crate) use family::{Memory, Nll, Parents};
pub(crate) use map::{Daughters, Fractions, Shape, Spinor};
pub(super) use singlets::obstacle;
pub(crate) use trial::{Antenna, Point};

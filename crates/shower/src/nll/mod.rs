//! A shower of massless colour singlets that is accurate to next-to-leading logarithms, after
//! PanGlobal with β = 0 (arXiv:2002.11114) and the colour segments of arXiv:2011.10054.
//!
//! An antenna has a colour end i and an anticolour end j, and k is the new parton between them.

mod branch;
mod density;
mod family;
mod layout;
mod map;
pub mod probe;
mod segments;
mod shells;
mod system;
mod trial;

pub(crate) use family::Nll;

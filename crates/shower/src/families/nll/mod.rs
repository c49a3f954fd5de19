//! A massless shower that is accurate to next-to-leading logarithms, after PanGlobal with β = 0
//! (arXiv:2002.11114, 2205.02237) and the colour segments of arXiv:2011.10054.
//!
//! An antenna has a colour end i and an anticolour end j, and k is the new parton between them. The
//! family [`Nll`] takes final colour singlets, and the one in [`collision`] takes incoming partons.
//! They share their `legs`, with the colour `segments` and the `spin` correlations.

pub(crate) mod collision;
mod density;
mod family;
mod leg;
pub(crate) mod legs;
pub(crate) mod map;
mod obstacles;
pub(crate) mod place;
mod segments;
mod shells;
mod singlets;
mod spin;
mod trial;

pub(crate) use family::{Memory, Nll, Parents};
pub(crate) use map::{Daughters, Fractions, Shape, Spinor};
pub(super) use obstacles::obstacle;
pub(crate) use trial::{Antenna, Point};

use crate::System;

/// Whether the first branching of two partons may get the matrix element of a hook or of a decay.
#[inline(always)]
fn may_be_matched(system: &System) -> bool {
    (system.decay.is_some() || system.reach.is_some_and(|reach| !reach.only_vetoes))
        && system.configuration.partons().len() == 2
}

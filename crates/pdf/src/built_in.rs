//! The sets that need no files.

use std::sync::Arc;

use crate::set::Pdf;
use crate::{les_houches, mstw};

/// What makes the built-in set with this name.
pub(crate) fn named(name: &str) -> Option<fn() -> Arc<Pdf>> {
    match name {
        les_houches::NAME => Some(Pdf::les_houches),
        mstw::NAME => Some(Pdf::mstw2008lo),
        _ => None,
    }
}

/// The name of the built-in set that is the fit with this LHAPDF number.
pub(crate) fn numbered(number: u32) -> Option<&'static str> {
    mstw::LHAPDF_IDS.contains(&number).then_some(mstw::NAME)
}

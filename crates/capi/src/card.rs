//! Run cards.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::path::Path;

use generator::Card;

use crate::failure::{Failure, YagiStatus};
use crate::raw;

const NO_OVERRIDES: &[&str] = &[];

/// A checked run card. Threads may share one, and it can be freed once it has been used.
pub struct YagiCard(pub(crate) Card);

/// Reads the card in a file.
///
/// # Safety
/// `path` is null, or ends with a zero byte.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_card_from_file(
    path: *const c_char,
    card: Option<&mut MaybeUninit<*mut YagiCard>>,
) -> YagiStatus {
    raw::create(card, "card", || {
        // SAFETY: the caller promises this.
        let path = unsafe { raw::text(path, "path") }?;
        Card::read(Path::new(path), NO_OVERRIDES).map(YagiCard).map_err(Failure::card)
    })
}

/// Takes a card from its TOML text.
///
/// # Safety
/// `text` is null, or ends with a zero byte.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_card_from_text(
    text: *const c_char,
    card: Option<&mut MaybeUninit<*mut YagiCard>>,
) -> YagiStatus {
    raw::create(card, "card", || {
        // SAFETY: the caller promises this.
        let text = unsafe { raw::text(text, "text") }?;
        Card::parse(text, NO_OVERRIDES).map(YagiCard).map_err(Failure::card)
    })
}

/// Frees a card, unless it is null.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_card_free(card: Option<Box<YagiCard>>) {
    raw::free(card);
}

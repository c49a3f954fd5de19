//! Run cards.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use generator::Card;

use crate::failure::{Failure, YagiStatus};
use crate::raw;

const NO_OVERRIDES: &[&str] = &[];

/// A checked run card. Threads may share one, and it can be freed once it has been used.
pub struct YagiCard(pub(crate) Card);

/// Reads the card in a file, or the shipped card of this name if no file has it. For a Les Houches
/// file, it is the card that `yagi run` chooses.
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
        let (card, _) = Card::open(&[path.into()], NO_OVERRIDES).map_err(Failure::card)?;
        Ok(YagiCard(card))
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

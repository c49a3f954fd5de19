//! The C interface, which `include/yagi.h` declares and `docs/reference/c.md` describes.
//!
//! Pointers from C are taken as `Option<&T>`, `Option<&mut T>` and `Option<Box<T>>`, which have the
//! layout of a pointer that may be null. Only strings and arrays need `unsafe` blocks, and those
//! are all in `raw`.

#![expect(
    unsafe_code,
    reason = "C needs unmangled names, and passes strings and arrays as pointers"
)]
#![deny(clippy::undocumented_unsafe_blocks)]

mod card;
mod event;
mod failure;
mod generate;
mod input;
mod raw;
mod shower;
#[cfg(test)]
mod tests;
mod version;

pub use card::*;
pub use event::{YagiEvent, YagiParticle};
pub use failure::{YagiStatus, yagi_last_error};
pub use generate::*;
pub use input::*;
pub use raw::YagiStrings;
pub use shower::*;
pub use version::*;

//! The version of the library.

use std::ffi::c_char;

/// The version of the library that is loaded. `YAGI_VERSION` is that of this header.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

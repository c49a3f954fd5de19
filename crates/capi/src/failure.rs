//! Errors and panics, on their way to C.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a call ended. After a negative status, `yagi_last_error` has the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub enum YagiStatus {
    /// It did what was asked.
    Ok = 0,
    /// The generator has made its last event.
    End = 1,
    /// A pointer is null, or another argument makes no sense.
    BadArgument = -1,
    /// An array is too short. Nothing is lost: repeat the call with a longer one.
    ShortBuffer = -2,
    /// The card, or a file that it names, cannot be used.
    BadCard = -3,
    /// This event cannot be read or showered.
    BadEvent = -4,
    /// A fault in Yagi. The handle can only be freed.
    Panic = -5,
}

#[derive(Debug)]
pub(crate) struct Failure(pub(crate) YagiStatus, pub(crate) String);

impl Failure {
    pub(crate) fn card(error: impl std::fmt::Display) -> Self {
        Self(YagiStatus::BadCard, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// The text of this thread's last error, in UTF-8, or "" if it has had none. It lasts until the
/// thread's next error.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_last_error() -> *const c_char {
    LAST_ERROR.try_with(|text| text.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// The text for C, which has no zero bytes.
pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// Runs the body of a function for C.
pub(crate) fn guard(body: impl FnOnce() -> Result<YagiStatus, Failure>) -> YagiStatus {
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        Err(Failure(YagiStatus::Panic, format!("a fault in Yagi: {text}")))
    });
    outcome.unwrap_or_else(|Failure(status, text)| {
        // A thread that is ending has nowhere left to keep the text.
        let _ = LAST_ERROR.try_with(|last| last.replace(c_string(&text)));
        status
    })
}

/// What a pointer that must not be null points to.
pub(crate) fn required<T>(pointer: Option<T>, name: &str) -> Result<T, Failure> {
    pointer.ok_or_else(|| Failure(YagiStatus::BadArgument, format!("{name} is a null pointer")))
}

//! Strings and arrays, as C has them.

use std::ffi::{CStr, CString, c_char};
use std::mem::MaybeUninit;

use crate::failure::{Failure, YagiStatus, c_string, guard, required};

/// Where a function puts a result. What is there before need not be valid.
pub(crate) type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// A list of strings in UTF-8, which belong to a handle.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct YagiStrings {
    /// The strings.
    pub items: *const *const c_char,
    /// Their number.
    pub size: usize,
}

/// What a [`YagiStrings`] points to.
#[derive(Default)]
pub(crate) struct Strings {
    owned: Vec<CString>,
    pointers: Vec<*const c_char>,
}

impl Strings {
    pub(crate) fn new(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let owned: Vec<_> = texts.into_iter().map(|text| c_string(text.as_ref())).collect();
        Self { pointers: owned.iter().map(|text| text.as_ptr()).collect(), owned }
    }

    pub(crate) fn lend(&self, out: Out<YagiStrings>, name: &str) -> Result<YagiStatus, Failure> {
        let (items, size) = (self.pointers.as_ptr(), self.owned.len());
        required(out, name)?.write(YagiStrings { items, size });
        Ok(YagiStatus::Ok)
    }
}

/// Makes a handle, and leaves a null pointer if that fails.
pub(crate) fn create<T>(
    out: Out<*mut T>,
    name: &str,
    make: impl FnOnce() -> Result<T, Failure>,
) -> YagiStatus {
    guard(|| {
        let handle = required(out, name)?.write(std::ptr::null_mut());
        *handle = Box::into_raw(Box::new(make()?));
        Ok(YagiStatus::Ok)
    })
}

/// Frees a handle.
pub(crate) fn free<T>(handle: Option<Box<T>>) {
    guard(|| {
        drop(handle);
        Ok(YagiStatus::Ok)
    });
}

/// # Safety
/// `text` is null, or ends with a zero byte and stays as it is during `'a`.
pub(crate) unsafe fn bytes<'a>(text: *const c_char, name: &str) -> Result<&'a [u8], Failure> {
    required((!text.is_null()).then_some(()), name)?;
    // SAFETY: it is not null, and the caller promises the rest.
    Ok(unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// # Safety
/// As for [`bytes`].
pub(crate) unsafe fn text<'a>(text: *const c_char, name: &str) -> Result<&'a str, Failure> {
    // SAFETY: the caller promises this.
    let bytes = unsafe { bytes(text, name) }?;
    str::from_utf8(bytes)
        .map_err(|_| Failure(YagiStatus::BadArgument, format!("{name} is not UTF-8")))
}

/// # Safety
/// `items` is null, or points to `size` items that stay as they are during `'a`.
pub(crate) unsafe fn read<'a, T>(
    items: *const T,
    size: usize,
    name: &str,
) -> Result<&'a [T], Failure> {
    required((!items.is_null()).then_some(()), name)?;
    // SAFETY: it is not null, and the caller promises the rest.
    Ok(unsafe { std::slice::from_raw_parts(items, size) })
}

/// Fills the start of an array, or nothing if it is too short.
///
/// # Safety
/// `array` is null, or has room for `capacity` items, to which nothing else refers meanwhile.
pub(crate) unsafe fn write<T>(
    items: impl ExactSizeIterator<Item = T>,
    array: *mut T,
    capacity: usize,
    name: &str,
) -> Result<YagiStatus, Failure> {
    required((!array.is_null()).then_some(()), name)?;
    let size = items.len();
    if size > capacity {
        let text = format!("{name} needs room for {size}, and has room for {capacity}");
        return Err(Failure(YagiStatus::ShortBuffer, text));
    }
    for (place, item) in (0..size).zip(items) {
        // SAFETY: the array is not null, and the place is below its capacity.
        unsafe { array.add(place).write(item) };
    }
    Ok(YagiStatus::Ok)
}

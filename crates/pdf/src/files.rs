//! Reading the files of a set.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::error::LoadError;

pub(crate) const MAX_INFO_BYTES: u64 = 1 << 20;
pub(crate) const MAX_GRID_BYTES: u64 = 128 << 20;

pub(crate) fn member_file(info_file: &Path, member: usize) -> PathBuf {
    let name = info_file.file_stem().unwrap_or_default().to_string_lossy();
    info_file.with_file_name(format!("{name}_{member:04}.dat"))
}

pub(crate) fn read(path: &Path, limit: u64) -> Result<String, LoadError> {
    let unreadable = |cause| LoadError::Unreadable { path: path.into(), cause };
    let metadata = fs::metadata(path).map_err(unreadable)?;
    if !metadata.is_file() {
        return Err(unreadable(io::Error::other("not a regular file")));
    }
    if metadata.len() > limit {
        return Err(LoadError::TooLarge { path: path.into(), limit });
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    File::open(path)
        .and_then(|file| file.take(limit).read_to_end(&mut bytes))
        .map_err(unreadable)?;
    // Authors' names come in any encoding.
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into()))
}

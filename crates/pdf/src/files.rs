//! Finding a set, and reading its files.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::LoadError;
use crate::info::Info;
use crate::set::Pdf;

const MAX_INFO_BYTES: u64 = 1 << 20;
const MAX_GRID_BYTES: u64 = 128 << 20;

impl Pdf {
    /// A member of the built-in set, of the set at a path, or of a set on `LHAPDF_DATA_PATH`.
    ///
    /// A path names the set's folder or its `.info` file.
    ///
    /// # Errors
    /// If the set or the member is missing, broken or too large.
    pub fn load(set: &str, member: usize) -> Result<Arc<Self>, LoadError> {
        let folders = std::env::var_os("LHAPDF_DATA_PATH").unwrap_or_default();
        let folders = std::env::split_paths(&folders).filter(|path| !path.as_os_str().is_empty());
        Self::load_from(set, member, &folders.collect::<Vec<_>>())
    }

    /// As [`load`](Self::load), with these folders in place of `LHAPDF_DATA_PATH`.
    ///
    /// # Errors
    /// If the set or the member is missing, broken or too large.
    pub fn load_from(
        set: &str,
        member: usize,
        folders: &[PathBuf],
    ) -> Result<Arc<Self>, LoadError> {
        if set == Self::BUILT_IN {
            return match member {
                0 => Ok(Self::les_houches()),
                _ => Err(LoadError::NoSuchMember { set: set.into(), member, members: 1 }),
            };
        }
        let mut searched = vec![std::path::absolute(set).unwrap_or_else(|_| set.into())];
        if Path::new(set).is_relative() {
            searched.extend(folders.iter().map(|folder| folder.join(set)));
        }
        match searched.iter().find_map(|place| info_file(place)) {
            Some(info_file) => read_member(&info_file, member).map(Arc::new),
            None => Err(LoadError::NotFound { set: set.into(), searched }),
        }
    }
}

/// The `.info` file that is at this place, is named after it, or is the only one in it.
fn info_file(place: &Path) -> Option<PathBuf> {
    let is_info = |path: &Path| path.extension().is_some_and(|end| end == "info") && path.is_file();
    if is_info(place) {
        return Some(place.into());
    }
    let entries = fs::read_dir(place).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
    let files: Vec<PathBuf> = entries.filter(|path| is_info(path)).collect();
    let is_only = files.len() == 1;
    files.into_iter().find(|file| is_only || file.file_stem() == place.file_name())
}

fn read_member(info_file: &Path, member: usize) -> Result<Pdf, LoadError> {
    let info = Info::parse(&read(info_file, MAX_INFO_BYTES)?)
        .map_err(|fault| LoadError::Broken { path: info_file.into(), cause: fault.in_info() })?;
    if let Some(members) = info.members.filter(|&members| member >= members) {
        let set = info_file.display().to_string();
        return Err(LoadError::NoSuchMember { set, member, members });
    }
    let name = info_file.file_stem().unwrap_or_default().to_string_lossy();
    let path = info_file.with_file_name(format!("{name}_{member:04}.dat"));
    let grid = read(&path, MAX_GRID_BYTES)?;
    Pdf::from_grid(&name, member, info, &grid).map_err(|cause| LoadError::Broken { path, cause })
}

fn read(path: &Path, limit: u64) -> Result<String, LoadError> {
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

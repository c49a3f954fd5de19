//! Reading the files of a set.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::LoadError;
use crate::info::Info;
use crate::search;
use crate::set::Pdf;

pub(crate) const MAX_INFO_BYTES: u64 = 1 << 20;
const MAX_GRID_BYTES: u64 = 128 << 20;

impl Pdf {
    /// A member of the built-in set, of the set at a path, or of an installed set.
    ///
    /// A path names the set's folder or its `.info` file. An installed set goes by its name or its
    /// LHAPDF number, and lies on `LHAPDF_DATA_PATH`, on `LHAPATH`, or in the folder of an LHAPDF
    /// installation, for which `lhapdf-config` is asked. `NAME/member` and a number choose the
    /// member too, and `member` can then be 0.
    ///
    /// # Errors
    /// If the set or the member is missing, broken or too large.
    pub fn load(set: &str, member: usize) -> Result<Arc<Self>, LoadError> {
        let folders = if set == Self::BUILT_IN { Vec::new() } else { search::folders() };
        Self::load_from(set, member, &folders)
    }

    /// As [`load`](Self::load), with the sets that are installed in these folders.
    ///
    /// # Errors
    /// If the set or the member is missing, broken or too large.
    pub fn load_from(
        set: &str,
        member: usize,
        folders: &[PathBuf],
    ) -> Result<Arc<Self>, LoadError> {
        let is_path = || search::info_file(Path::new(set)).is_some();
        let (name, given) = search::split_member(set).filter(|_| !is_path()).unwrap_or((set, 0));
        let chosen = |given: usize| match (given, member) {
            (only, 0) | (0, only) => Ok(only),
            _ if given == member => Ok(member),
            _ => Err(LoadError::TwoMembers { set: set.into(), members: [given, member] }),
        };
        if name == Self::BUILT_IN {
            return match chosen(given)? {
                0 => Ok(Self::les_houches()),
                member => Err(LoadError::NoSuchMember { set: name.into(), member, members: 1 }),
            };
        }
        let (info_file, first) = find(name, folders)?;
        read_member(&info_file, chosen(given.saturating_add(first))?, folders).map(Arc::new)
    }
}

/// The `.info` file of a path, a name or a number, and the member that a number stands for.
fn find(set: &str, folders: &[PathBuf]) -> Result<(PathBuf, usize), LoadError> {
    let mut searched = vec![std::path::absolute(set).unwrap_or_else(|_| set.into())];
    if Path::new(set).is_relative() {
        searched.extend(folders.iter().map(|folder| folder.join(set)));
    }
    match (searched.iter().find_map(|place| search::info_file(place)), set.parse()) {
        (Some(info_file), _) => Ok((info_file, 0)),
        (None, Ok(number)) => search::installed(number, folders).ok_or_else(|| {
            let listed = search::listed_name(number, folders);
            LoadError::NoSuchNumber { number, listed, searched: folders.into() }
        }),
        (None, Err(_)) => Err(LoadError::NotFound { set: set.into(), searched }),
    }
}

pub(crate) fn member_file(info_file: &Path, member: usize) -> PathBuf {
    let name = info_file.file_stem().unwrap_or_default().to_string_lossy();
    info_file.with_file_name(format!("{name}_{member:04}.dat"))
}

fn read_member(info_file: &Path, member: usize, folders: &[PathBuf]) -> Result<Pdf, LoadError> {
    let mut info = Info::parse(&read(info_file, MAX_INFO_BYTES)?)
        .map_err(|fault| LoadError::Broken { path: info_file.into(), cause: fault.in_info() })?;
    if let Some(members) = info.members.filter(|&members| member >= members) {
        let set = info_file.display().to_string();
        return Err(LoadError::NoSuchMember { set, member, members });
    }
    let name = info_file.file_stem().unwrap_or_default().to_string_lossy();
    // LHAPDF goes by its index, whatever the set says.
    info.set_index = search::listed_number(&name, folders).or(info.set_index);
    let path = member_file(info_file, member);
    let grid = read(&path, MAX_GRID_BYTES)?;
    Pdf::from_grid(&name, member, info, &grid).map_err(|cause| LoadError::Broken { path, cause })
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

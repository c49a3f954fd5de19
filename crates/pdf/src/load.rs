//! From what a user calls a set to its member.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::LoadError;
use crate::files::{MAX_GRID_BYTES, MAX_INFO_BYTES, member_file, read};
use crate::info::Info;
use crate::set::Pdf;
use crate::{built_in, search};

impl Pdf {
    /// A member of a built-in set, of the set at a path, or of an installed set.
    ///
    /// A path names the set's folder or its `.info` file. An installed set goes by its name or its
    /// LHAPDF number, and lies on `LHAPDF_DATA_PATH`, on `LHAPATH`, or in the folder of an LHAPDF
    /// installation, for which `lhapdf-config` is asked. `NAME/member` and a number choose the
    /// member too, and `member` can then be 0.
    ///
    /// # Errors
    /// If the set or the member is missing, broken or too large.
    pub fn load(set: &str, member: usize) -> Result<Arc<Self>, LoadError> {
        let folders = if built_in::named(set).is_some() { Vec::new() } else { search::folders() };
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
        if let Some(make) = built_in::named(name) {
            return match chosen(given)? {
                0 => Ok(make()),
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

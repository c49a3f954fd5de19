//! Where sets are installed, and which one a name or a number means.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};

use crate::built_in;
use crate::files::{MAX_INFO_BYTES, member_file, read};
use crate::info::Info;

const INDEX: &str = "pdfsets.index";

/// MadGraph's own sets: its label, and LHAPDF's number and name. Files name them without LHAPDF.
const MADGRAPH: [(&str, u32, &str); 5] = [
    ("cteq6_m", 10_000, "cteq6"),
    ("cteq6l1", 10_042, "cteq6l1"),
    ("nn23nlo", 244_800, "NNPDF23_nlo_as_0119_qed"),
    ("nn23lo", 246_800, "NNPDF23_lo_as_0119_qed"),
    ("nn23lo1", 247_000, "NNPDF23_lo_as_0130_qed"),
];

/// The member of a set that an event file names.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Identity {
    /// The set's name in LHAPDF, or that of the built-in set which stands in for it.
    pub name: String,
    /// The member's number in its set.
    pub member: usize,
    /// Whether [`Pdf::load`](crate::Pdf::load) would find a set of that name.
    pub is_installed: bool,
}

impl Identity {
    /// What an LHAPDF number, `NAME`, `NAME/member` or one of MadGraph's labels stands for. It is
    /// `None` for a number that this machine does not know, and for text that can be no name.
    pub fn of(text: &str) -> Option<Self> {
        let (folders, number) = (folders(), text.parse().ok());
        let installed = number.and_then(|number| installed(number, &folders));
        if let Some((info_file, member)) = installed {
            let name = info_file.file_stem()?.to_string_lossy().into();
            return Some(Self { name, member, is_installed: true });
        }
        let madgraphs = MADGRAPH.iter().find(|its| its.0 == text || Some(its.1) == number);
        let (name, member) = match (madgraphs, number) {
            (Some(&(.., name)), _) => (name.into(), 0),
            (None, Some(number)) => {
                let built_in = built_in::numbered(number).map(String::from);
                (built_in.or_else(|| listed_name(number, &folders))?, 0)
            }
            (None, None) if text.contains(char::is_whitespace) => return None,
            (None, None) => {
                let (name, member) = split_member(text).unwrap_or((text, 0));
                (name.into(), member)
            }
        };
        let is_installed = built_in::named(&name).is_some() || named(&name, &folders).is_some();
        Some(Self { name, member, is_installed })
    }
}

/// The folders that hold sets, in the order in which they are searched.
pub(crate) fn folders() -> Vec<PathBuf> {
    let mut folders = Vec::new();
    for list in ["LHAPDF_DATA_PATH", "LHAPATH"].into_iter().filter_map(env::var_os) {
        folders.extend(env::split_paths(&list).filter(|path| !path.as_os_str().is_empty()));
        // As in LHAPDF, a list that ends so is all there is.
        if list.as_encoded_bytes().ends_with(b"::") {
            return folders;
        }
    }
    for folder in installations() {
        if folder.is_dir() && !folders.contains(&folder) {
            folders.push(folder);
        }
    }
    folders
}

/// LHAPDF knows its own folder from when it was built. These are the places that it could be.
fn installations() -> impl Iterator<Item = PathBuf> {
    static CONFIGURED: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
        let output = Command::new("lhapdf-config").arg("--datadir").stdin(Stdio::null()).output();
        Some(String::from_utf8(output.ok()?.stdout).ok()?.trim().into())
    });
    let environments = ["VIRTUAL_ENV", "CONDA_PREFIX"].into_iter().filter_map(env::var_os);
    // Python in a virtual environment is a link, which only the name that it was called by keeps.
    let programs = env::args_os().take(1).map(PathBuf::from).chain(env::current_exe());
    let own = programs.filter_map(|program| Some(OsString::from(program.parent()?.parent()?)));
    let prefixes = environments.chain(own).chain(["/usr/local", "/usr"].map(OsString::from));
    let shared = prefixes.map(|prefix| Path::new(&prefix).join("share/LHAPDF"));
    CONFIGURED.clone().into_iter().chain(shared)
}

/// The two parts of `NAME/member`.
pub(crate) fn split_member(text: &str) -> Option<(&str, usize)> {
    let (name, member) = text.rsplit_once('/')?;
    Some((name, member.parse().ok()?))
}

/// The `.info` file that is at this place, is named after it, or is the only one in it.
pub(crate) fn info_file(place: &Path) -> Option<PathBuf> {
    let is_info = |path: &Path| path.extension().is_some_and(|end| end == "info") && path.is_file();
    let mut name = place.file_name().unwrap_or_default().to_owned();
    name.push(".info");
    [place.into(), place.join(name)].into_iter().find(|path| is_info(path)).or_else(|| {
        let mut files = entries(place).into_iter().filter(|path| is_info(path));
        files.next().filter(|_| files.next().is_none())
    })
}

/// The `.info` file of the first set with this name.
pub(crate) fn named(name: &str, folders: &[PathBuf]) -> Option<PathBuf> {
    folders.iter().find_map(|folder| info_file(&folder.join(name)))
}

/// The `.info` file and the member with this number: by the index, or else by a set's own `SetIndex`.
pub(crate) fn installed(number: u32, folders: &[PathBuf]) -> Option<(PathBuf, usize)> {
    let with_member = |info_file: PathBuf, listed: Option<u32>| {
        let info = Info::skim(&read(&info_file, MAX_INFO_BYTES).ok()?);
        let member = number.checked_sub(listed.or(info.set_index)?)? as usize;
        let is_there = || member_file(&info_file, member).is_file();
        info.members
            .map_or_else(is_there, |members| member < members)
            .then_some((info_file, member))
    };
    let below = index(folders).into_iter().filter(|&(first, _)| first <= number).max();
    below.and_then(|(first, name)| with_member(named(&name, folders)?, Some(first))).or_else(|| {
        folders.iter().find_map(|folder| {
            let sets = entries(folder).into_iter().filter_map(|place| info_file(&place));
            sets.filter_map(|its| with_member(its, None)).min_by_key(|&(_, member)| member)
        })
    })
}

/// The set whose first member has this number in the index.
pub(crate) fn listed_name(number: u32, folders: &[PathBuf]) -> Option<String> {
    index(folders).into_iter().find_map(|(first, name)| (first == number).then_some(name))
}

/// The number of a set's first member in the index.
pub(crate) fn listed_number(name: &str, folders: &[PathBuf]) -> Option<u32> {
    index(folders).into_iter().find_map(|(first, its)| (its == name).then_some(first))
}

/// The numbers and the names in the first index on the path.
fn index(folders: &[PathBuf]) -> Vec<(u32, String)> {
    let text = folders.iter().find_map(|folder| read(&folder.join(INDEX), MAX_INFO_BYTES).ok());
    let entry = |line: &str| {
        let mut words = line.split_whitespace();
        Some((words.next()?.parse().ok()?, words.next()?.into()))
    };
    text.unwrap_or_default().lines().filter_map(entry).collect()
}

/// What a folder holds, in the same order on every machine.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

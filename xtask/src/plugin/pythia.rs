//! Where Pythia's headers and library come from.

use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use super::WARNINGS;
use crate::tools::{self, output, python, run};

/// The compiler's arguments for one Pythia.
pub(super) struct Pythia {
    pub(super) name: String,
    pub(super) compile: Vec<OsString>,
    pub(super) link: Vec<OsString>,
}

impl Pythia {
    /// The one whose `pythia8-config` is on the path, if any is.
    pub(super) fn installed() -> Result<Option<Self>> {
        let config = || Command::new("pythia8-config");
        if config().arg("--help").output().is_err_and(|it| it.kind() == ErrorKind::NotFound) {
            return Ok(None);
        }
        let words = |option| -> Result<_> {
            Ok(output(config().arg(option))?.split_whitespace().map(OsString::from).collect())
        };
        let name = "the Pythia of pythia8-config".into();
        Ok(Some(Self { name, compile: words("--cxxflags")?, link: words("--libs")? }))
    }

    /// That of the `pythia8mc` wheel, whose extension module is the whole library.
    pub(super) fn wheel() -> Result<Self> {
        let ask =
            |code| -> Result<String> { Ok(output(python()?.args(["-c", code]))?.trim().into()) };
        let version = ask("import importlib.metadata as m; print(m.version('pythia8mc'))")?;
        let module = PathBuf::from(ask("import pythia8mc; print(pythia8mc.__file__)")?);
        let (folder, file) = module.parent().zip(module.file_name()).context("no module")?;

        let compile = wheel_arguments(&version)?;
        let mut library = OsString::from(":");
        library.push(file);
        let link: [OsString; 8] = [
            "-L".into(),
            folder.into(),
            "-l".into(),
            library,
            "-Xlinker".into(),
            "-rpath".into(),
            "-Xlinker".into(),
            folder.into(),
        ];
        Ok(Self { name: format!("the wheel pythia8mc {version}"), compile, link: link.into() })
    }
}

/// The compiler's arguments for the `pythia8mc` wheel of this version.
pub(super) fn wheel_arguments(version: &str) -> Result<Vec<OsString>> {
    let flags = ["-std=c++11", "-D_GLIBCXX_USE_CXX11_ABI=0"].iter().chain(&WARNINGS);
    Ok(flags.map(Into::into).chain(["-isystem".into(), headers(version)?.into()]).collect())
}

/// The headers of a wheel, which only its source package has. They are kept in the build folder.
fn headers(version: &str) -> Result<PathBuf> {
    let folder = tools::target()?.join("pythia");
    let kept = folder.join(format!("include-{version}"));
    if !kept.exists() {
        std::fs::create_dir_all(&folder)?;
        let scratch = tempfile::tempdir_in(&folder)?;
        run(python()?
            .args(["-m", "pip", "download", "--quiet", "--no-deps", "--no-binary", "pythia8mc"])
            .arg(format!("pythia8mc=={version}"))
            .arg("--dest")
            .arg(scratch.path()))?;
        let package = format!("pythia8mc-{version}");
        let release: String = version.split('.').take(2).collect();
        let inside = Path::new(&package).join(format!("pythia{release}/plugins/python/include"));
        run(Command::new("tar")
            .current_dir(scratch.path())
            .args(["xzf", &format!("{package}.tar.gz")])
            .arg(inside.join("Pythia8")))?;
        std::fs::rename(scratch.path().join(inside), &kept)?;
    }
    Ok(kept)
}

//! Tests of the real binary.

mod bad_input;
mod collisions;
mod cross_sections;
mod densities;
mod event_files;
mod jets;
mod layouts;
mod merging;
mod one_loop;
mod page;
#[cfg(unix)]
mod pipes;
mod running;
mod showers;
#[cfg(unix)]
mod slurm;

use std::path::PathBuf;
use std::process::{Command, Output};

use serde_json::Value;

/// The start of a run on a file, up to its name.
const LHE: &str = "run --set process.kind=lhe --set process.file";

/// A scratch folder to run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with the small files that show a layout each.
    fn with_faults() -> Self {
        let folder = Self::new();
        let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/faults");
        for file in std::fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
            std::fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn results(&self, folder: &str) -> Value {
        serde_json::from_str(&self.read(&format!("{folder}/results.json"))).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_yagi"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// Runs `yagi`, which must succeed, and gives all that it printed.
    #[track_caller]
    fn yagi(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        let printed = String::from_utf8([stdout, stderr].concat()).unwrap();
        assert!(status.success(), "{arguments}: {printed}");
        printed
    }

    /// Runs `yagi`, which must fail without a panic, and say all of `words`.
    #[track_caller]
    fn refuses(&self, arguments: &str, words: &[&str]) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            matches!(output.status.code(), Some(1..=3)),
            "{arguments}: {}, {message}",
            output.status
        );
        assert!(words.iter().all(|word| message.contains(word)), "{arguments}: {message}");
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The text of each event of a Les Houches file.
fn events(file: &str) -> Vec<&str> {
    let inside = file.split("<event").skip(1).map(|event| event.split_once(">\n").unwrap().1);
    inside.map(|event| event.split_once("</event>").unwrap().0).collect()
}

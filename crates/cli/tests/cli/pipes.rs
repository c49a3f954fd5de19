//! `--write` into named pipes and through links.

use std::io::Read;
use std::os::unix::fs::{FileTypeExt, symlink};
use std::process::{Command, Stdio};

use crate::{Folder, events};

fn with_pipes(names: &[&str]) -> Folder {
    let folder = Folder::new();
    let paths = names.iter().map(|name| folder.path(name));
    assert!(Command::new("mkfifo").args(paths).status().unwrap().success());
    folder
}

#[test]
fn a_named_pipe_gets_what_a_file_would() {
    let folder = with_pipes(&["pipe.lhe", "pipe.hepmc"]);
    let run =
        "run --events 600 --write pipe.lhe --write pipe.hepmc --write file.lhe --write file.hepmc";
    let [lhe, hepmc] = std::thread::scope(|scope| {
        let folder = &folder;
        let readers = ["pipe.lhe", "pipe.hepmc"].map(|name| scope.spawn(move || folder.read(name)));
        folder.yagi(run);
        readers.map(|reader| reader.join().unwrap())
    });
    assert!(lhe == folder.read("file.lhe") && hepmc == folder.read("file.hepmc"));
    assert!(folder.path("pipe.lhe").metadata().unwrap().file_type().is_fifo());
}

#[test]
fn a_reader_that_leaves_ends_the_run_with_its_results() {
    let folder = with_pipes(&["pipe.hepmc"]);
    let mut command = folder.command("run --events 1e9 --write pipe.hepmc --write file.lhe");
    let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    std::fs::File::open(folder.path("pipe.hepmc")).unwrap().read_exact(&mut [0; 1000]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8(output.stderr).unwrap().contains("pipe.hepmc")
    );
    let results = folder.results("yagi-out");
    assert!(
        results["complete"] == false && results["events"] == events(&folder.read("file.lhe")).len()
    );
}

#[test]
fn links_are_followed_and_stay_links() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("disk")).unwrap();
    symlink("disk/next.lhe", folder.path("link.lhe")).unwrap();
    symlink("events", folder.path("disk/next.lhe")).unwrap();
    // First nothing is there, and then a file.
    for count in [3, 5] {
        folder.yagi(&format!("run --events {count} --write link.lhe"));
        assert!(folder.path("link.lhe").is_symlink() && folder.path("disk/next.lhe").is_symlink());
        assert_eq!(events(&folder.read("disk/events")).len(), count);
    }
    folder.refuses("run --write link.lhe --write disk/next.lhe", &["already"]);
    symlink("loop.lhe", folder.path("loop.lhe")).unwrap();
    folder.refuses("run --write loop.lhe", &["circle"]);
}

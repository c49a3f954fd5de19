//! Signals.

use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

use crate::{Folder, events};

const ENDLESS: &str = "run --events 1e9 --threads 1 --out out --write e.lhe";
const STOPPING: [i32; 6] = [SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2];

/// A run that is killed if its test fails.
struct Running(Child);

impl Running {
    /// Starts `yagi` after some commands of the shell.
    fn new(folder: &Folder, before: &str, arguments: &str) -> Self {
        // Whatever the tests' caller ignores: a signal that is caught has its default in a child.
        for signal in STOPPING {
            signal_hook::flag::register_conditional_default(signal, Arc::new(true.into())).unwrap();
        }
        let script = format!("{before}\nexec \"$0\" {arguments}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_yagi")]).current_dir(folder.path(""));
        Self(shell.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap())
    }

    fn send(&self, signal: i32) {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    fn wait(&mut self) -> std::process::ExitStatus {
        wait_until(|| self.0.try_wait().unwrap().is_some());
        self.0.wait().unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
fn wait_until(mut is_done: impl FnMut() -> bool) {
    let started = Instant::now();
    while !is_done() {
        assert!(started.elapsed() < Duration::from_mins(1), "gave up waiting");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// The size of the largest file, which is the one that is being written.
fn written(folder: &Folder) -> u64 {
    let entries = folder.path("").read_dir().unwrap().flatten();
    entries.flat_map(|entry| entry.metadata()).map(|file| file.len()).max().unwrap_or_default()
}

#[test]
fn a_stopped_run_keeps_its_events_and_spares_earlier_results() {
    for signal in STOPPING {
        let folder = Folder::new();
        folder.yagi("run --events 10 --out out --write e.lhe");
        let earlier = [folder.read("out/results.json"), folder.read("e.lhe")];

        let mut run = Running::new(&folder, "", ENDLESS);
        wait_until(|| written(&folder) > 1 << 20);
        run.send(signal);
        assert_eq!(run.wait().code(), Some(128 + signal));

        assert!([folder.read("out/results.json"), folder.read("e.lhe")] == earlier);
        let (partial, file) = (folder.results("out/incomplete"), folder.read("incomplete.e.lhe"));
        assert_eq!(partial["complete"], false);
        assert_eq!(partial["events"], events(&file).len());
        assert!(file.contains("</LesHouchesEvents>\n<!-- incomplete"));
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::new();
    let mut run = Running::new(&folder, "trap '' HUP INT", ENDLESS);
    wait_until(|| written(&folder) > 1 << 20);
    for signal in [SIGHUP, SIGINT, SIGINT] {
        run.send(signal);
    }
    // Several times as long as a run takes to notice a signal.
    std::thread::sleep(Duration::from_millis(400));
    assert_eq!(run.0.try_wait().unwrap(), None);
    run.send(SIGUSR1);
    assert_eq!(run.wait().code(), Some(128 + SIGUSR1));
}

#[test]
fn a_signal_ends_the_wait_for_the_reader_of_a_pipe() {
    let folder = Folder::new();
    let mut run = Running::new(&folder, "mkfifo pipe.lhe", &format!("{ENDLESS} --write pipe.lhe"));
    wait_until(|| folder.path("out").exists());
    run.send(SIGTERM);
    assert_eq!(run.wait().code(), Some(1));
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2, "only the pipe and the folder");
}

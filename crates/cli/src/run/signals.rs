//! The signals that ask a run to stop and keep what it has.

use std::ffi::c_int;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

#[cfg(unix)]
use signal_hook::consts::{SIGHUP, SIGUSR1, SIGUSR2, SIGXCPU};
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Ctrl-C, a closed terminal, and what batch systems send before they kill a job.
#[cfg(unix)]
const STOPPING: &[c_int] = &[SIGINT, SIGTERM, SIGHUP, SIGXCPU, SIGUSR1, SIGUSR2];
#[cfg(not(unix))]
const STOPPING: &[c_int] = &[SIGINT, SIGTERM];

/// The number of the last signal that has come, or 0.
pub(super) struct Signals(Arc<AtomicUsize>);

impl Signals {
    /// Catches those that the caller does not ignore. A second Ctrl-C ends the program at once.
    pub(super) fn catch() -> std::io::Result<Self> {
        let received = Arc::new(AtomicUsize::new(0));
        let ignored = ignored_in_proc(STOPPING).or_else(|| ignored_in_shell(STOPPING));
        let ignored = ignored.unwrap_or_default();
        for &signal in STOPPING.iter().filter(|signal| !ignored.contains(signal)) {
            if signal == SIGINT {
                let has_come = Arc::new(AtomicBool::new(false));
                flag::register_conditional_shutdown(signal, 128 + signal, Arc::clone(&has_come))?;
                flag::register(signal, has_come)?;
            }
            flag::register_usize(signal, Arc::clone(&received), signal as usize)?;
        }
        Ok(Self(received))
    }

    pub(super) fn received(&self) -> Option<u8> {
        Some(self.0.load(Ordering::Relaxed) as u8).filter(|&signal| signal != 0)
    }
}

/// Those of the signals that are ignored, as Linux lists them. Asking `sigaction` would be unsafe.
fn ignored_in_proc(signals: &[c_int]) -> Option<Vec<c_int>> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let mask = u128::from_str_radix(mask.trim(), 16).ok()?;
    Some(signals.iter().copied().filter(|signal| mask >> (signal - 1) & 1 == 1).collect())
}

/// The same without `/proc`: a shell cannot trap a signal that was ignored when it started.
fn ignored_in_shell(signals: &[c_int]) -> Option<Vec<c_int>> {
    let script = r#"for signal; do trap "echo $signal" $signal; kill -$signal $$; done"#;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", script, "sh"]).args(signals.iter().map(c_int::to_string));
    let printed = shell.output().ok().filter(|output| output.status.success())?.stdout;
    let trapped: Vec<c_int> =
        String::from_utf8(printed).ok()?.lines().flat_map(str::parse).collect();
    Some(signals.iter().copied().filter(|signal| !trapped.contains(signal)).collect())
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_shell_finds_what_the_kernel_lists() {
        const IS_CHILD: &str = "YAGI_TEST_IGNORES_USR2";
        let ignored = ignored_in_proc(STOPPING).unwrap();
        assert_eq!(ignored_in_shell(STOPPING).as_ref(), Some(&ignored));
        if std::env::var_os(IS_CHILD).is_some() {
            assert!(ignored.contains(&SIGUSR2));
        } else {
            let mut again = Command::new("sh");
            again.args(["-c", r#"trap "" USR2; exec "$0" the_shell_finds"#]).env(IS_CHILD, "1");
            let output = again.arg(std::env::current_exe().unwrap()).output().unwrap();
            assert!(String::from_utf8(output.stdout).unwrap().contains("1 passed"));
        }
    }
}

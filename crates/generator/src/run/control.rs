//! Following a run while it works, and stopping it.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const WATCH_INTERVAL: Duration = Duration::from_millis(50);

/// Lets another thread follow a run, and stop it.
#[derive(Debug, Default)]
pub struct Control {
    stop: AtomicBool,
    done: AtomicU64,
}

impl Control {
    /// Asks the run to finish the events that it has started, and to return what it has.
    pub fn stop(&self) {
        self.stop.store(true, Ordering::Relaxed);
    }

    /// How many events are done.
    pub fn done(&self) -> u64 {
        self.done.load(Ordering::Relaxed)
    }

    pub(super) fn set_done(&self, events: u64) {
        self.done.store(events, Ordering::Relaxed);
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }
}

/// Stops the work if its watcher panics, since the panic waits for the work to end.
struct StopOnDrop<'a>(&'a Control);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        self.0.stop();
    }
}

/// Does `work` on a thread of its own, and meanwhile calls `watch` at intervals on this one.
pub(super) fn watched<T: Send>(
    work: impl FnOnce(&Control) -> T + Send,
    mut watch: impl FnMut(u64) -> ControlFlow<()>,
) -> std::io::Result<T> {
    let (control, (sender, receiver)) = (&Control::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        let _guard = StopOnDrop(control);
        let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
            // Dropping the sender ends the watch.
            let _sender = sender;
            work(control)
        })?;
        while receiver.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if watch(control.done()).is_break() {
                control.stop();
            }
        }
        Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

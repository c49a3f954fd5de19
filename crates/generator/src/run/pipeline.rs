//! Work on several threads, with its results taken in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// How many results may wait for an earlier one, for each thread. This is what bounds the memory.
const BACKLOG: usize = 4;

struct Queue<Output, Sink> {
    waiting: BTreeMap<usize, Output>,
    next: usize,
    /// `None` while a thread is using it.
    sink: Option<Sink>,
    is_closed: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Closes the queue if its thread panics, so that the others do not wait for ever.
struct Guard<'a, Output, Sink>(&'a Mutex<Queue<Output, Sink>>, &'a Condvar);

impl<Output, Sink> Drop for Guard<'_, Output, Sink> {
    fn drop(&mut self) {
        lock(self.0).is_closed |= std::thread::panicking();
        self.1.notify_all();
    }
}

/// Runs `jobs` on clones of `worker`, and gives their outputs to `sink` in order, until it breaks.
///
/// The threads also take turns at fetching and at the sink, so no other thread competes with them.
pub(crate) fn in_order<Job, Output: Send>(
    threads: usize,
    jobs: impl Iterator<Item = Job> + Send,
    worker: impl FnMut(Job) -> Output + Clone + Send,
    sink: impl FnMut(Output) -> ControlFlow<()> + Send,
) {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue =
        Mutex::new(Queue { waiting: BTreeMap::new(), next: 0, sink: Some(sink), is_closed: false });
    let has_room = Condvar::new();

    let work = |worker: &mut dyn FnMut(Job) -> Output| {
        let _guard = Guard(&queue, &has_room);
        loop {
            let Some((place, job)) = lock(&jobs).next() else { return };
            let output = worker(job);
            let mut state = lock(&queue);
            state.waiting.insert(place, output);
            while !state.is_closed
                && state.waiting.contains_key(&state.next)
                && let Some(mut sink) = state.sink.take()
            {
                let output = state.waiting.pop_first().map(|(_, output)| output);
                drop(state);
                let flow = output.map(&mut sink);
                state = lock(&queue);
                state.is_closed |= flow.is_some_and(|flow| flow.is_break());
                (state.sink, state.next) = (Some(sink), state.next + 1);
                has_room.notify_all();
            }
            let is_full = |state: &mut Queue<_, _>| {
                !state.is_closed && state.waiting.len() > BACKLOG * threads
            };
            if has_room.wait_while(state, is_full).unwrap_or_else(PoisonError::into_inner).is_closed
            {
                return;
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads {
            let mut worker = worker.clone();
            // If the system has no more threads to give, fewer do the same work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || work(&mut worker));
        }
        work(&mut worker.clone());
    });
}

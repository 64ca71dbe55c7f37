//! Work spread over scoped threads.
//!
//! Callers cut their work by the size of the input, never by the number of threads, so results do
//! not depend on it.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError, mpsc};
use std::thread::{Builder, Scope, ScopedJoinHandle};
use std::{env, panic, thread};

use crate::job::{self, Job};

/// Rules recurse. Only the pages that they touch take memory.
const WORKER_STACK: usize = 128 << 20;
/// What work may take of its caller's stack where no thread can be started. The smallest common
/// stacks, those of wasm32 and of a main thread on Windows, have 1 MiB.
const BORROWED_STACK: usize = 640 << 10;

static THREADS: AtomicUsize = AtomicUsize::new(0);

/// Sets how many threads reading, validating and writing use in this process.
///
/// 0 restores the default: `EXPRESS_THREADS` if it is set, else one for each core. Results are the
/// same for any number.
pub fn set_threads(count: usize) {
    THREADS.store(count, Ordering::Relaxed);
}

/// The number of threads that a call uses; see [`set_threads`].
pub fn threads() -> usize {
    static DEFAULT: OnceLock<usize> = OnceLock::new();
    match (job::threads(), THREADS.load(Ordering::Relaxed)) {
        (0, 0) => *DEFAULT.get_or_init(|| {
            let chosen = env::var("EXPRESS_THREADS")
                .ok()
                .and_then(|text| text.parse().ok());
            chosen
                .or(thread::available_parallelism().ok())
                .map_or(1, NonZeroUsize::get)
        }),
        (0, count) | (count, _) => count,
    }
}

pub(crate) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts `count` threads, or as many as the system allows, and returns once they all run.
///
/// A new thread is often queued on its parent's core, and stays there for milliseconds while another core idles. A
/// thread that wakes up gets an idle core, so the parent goes to sleep and has the new ones wake it.
fn start<'s, R: Send + 's>(
    scope: &'s Scope<'s, '_>,
    count: usize,
    builder: fn() -> Builder,
    work: &'s (impl Fn() -> R + Sync),
) -> Vec<ScopedJoinHandle<'s, R>> {
    let (starting, all_started) = mpsc::channel::<()>();
    let spawn = move |_| {
        let starting = starting.clone();
        let spawned = builder().spawn_scoped(scope, move || {
            drop(starting);
            work()
        });
        spawned.ok()
    };
    let handles = (0..count).filter_map(spawn).collect();
    // Nothing is sent: this returns when the last sender is dropped.
    let _ = all_started.recv();
    handles
}

/// Maps `items` in order.
pub(crate) fn map<T: Send, R: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut results = Vec::with_capacity(items.len());
    pipe(items, work, |result| {
        results.push(result);
        ControlFlow::Continue(())
    });
    results
}

/// Gives `sink` the result of each item in order, until it breaks. One thread feeds the sink while
/// the others work on, so what must be done in order costs no time of its own.
pub(crate) fn pipe<T: Send, R: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    sink: impl FnMut(R) -> ControlFlow<()> + Send,
) {
    let most = items.size_hint().1.unwrap_or(usize::MAX);
    let helpers = threads().min(most).saturating_sub(1);
    let (queue, done) = (Mutex::new(items.enumerate()), Mutex::new(BTreeMap::new()));
    let (sink, has_stopped) = (Mutex::new((0, sink)), AtomicBool::new(false));
    let goes_on = || !has_stopped.load(Ordering::Relaxed);
    let feed = || {
        let Ok(mut guard) = sink.try_lock() else {
            return;
        };
        let (next, sink) = &mut *guard;
        let take = |place: &usize| locked(&done).remove(place);
        while goes_on()
            && let Some(result) = take(next)
        {
            *next += 1;
            has_stopped.store(sink(result).is_break(), Ordering::Relaxed);
        }
    };
    let drain = || {
        let take = || locked(&queue).next();
        while goes_on()
            && let Some((place, item)) = take()
        {
            let result = work(item);
            locked(&done).insert(place, result);
            feed();
        }
    };
    let job = Job::current();
    let help = || job.run(drain);
    thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        start(scope, helpers, Builder::new, &help);
        drain();
    });
    // A result may have come in just as the sink was let go.
    feed();
}

/// As [`map`], but never on the caller's stack unless no thread can be started. `work` is told
/// how much stack it may take.
pub(crate) fn map_on_workers<T: Send, R: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T, usize) -> R + Sync,
) -> Vec<R> {
    let workers = threads().min(items.len());
    let queue = Mutex::new(items.enumerate());
    let drain = |stack: usize| {
        let next = || locked(&queue).next();
        let done = std::iter::from_fn(next).map(|(place, item)| (place, work(item, stack)));
        done.collect::<Vec<_>>()
    };
    let job = Job::current();
    let work = || job.run(|| drain(WORKER_STACK / 4 * 3));
    let mut results = thread::scope(|scope| {
        let builder = || Builder::new().stack_size(WORKER_STACK);
        // The first alone, so that the others start from another core than its own.
        let mut handles = start(scope, workers.min(1), builder, &work);
        handles.extend(start(scope, workers.saturating_sub(1), builder, &work));
        let joined = handles.into_iter().map(|handle| handle.join());
        joined
            .flat_map(|done| done.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect::<Vec<_>>()
    });
    results.extend(drain(BORROWED_STACK));
    results.sort_unstable_by_key(|(place, _)| *place);
    results.into_iter().map(|(_, result)| result).collect()
}

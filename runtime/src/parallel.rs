//! Work spread over scoped threads.
//!
//! Callers cut their work by the size of the input, never by the number of threads, so results do
//! not depend on it.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{env, panic, thread};

/// Rules recurse. Only the pages that they touch take memory.
pub(crate) const WORKER_STACK: usize = 128 << 20;

static THREADS: AtomicUsize = AtomicUsize::new(0);

/// Sets how many threads reading, validating and writing use in this process.
///
/// 0 restores the default: `EXPRESS_THREADS` if it is set, else one for each core. Results are the
/// same for any number.
pub fn set_threads(count: usize) {
    THREADS.store(count, Ordering::Relaxed);
}

pub(crate) fn threads() -> usize {
    static DEFAULT: OnceLock<usize> = OnceLock::new();
    match THREADS.load(Ordering::Relaxed) {
        0 => *DEFAULT.get_or_init(|| {
            let chosen = env::var("EXPRESS_THREADS")
                .ok()
                .and_then(|text| text.parse().ok());
            chosen
                .or(thread::available_parallelism().ok())
                .map_or(1, NonZeroUsize::get)
        }),
        count => count,
    }
}

/// Maps `items` in order.
pub(crate) fn map<T: Send, R: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    if items.len() <= 1 || threads() == 1 {
        return items.map(work).collect();
    }
    map_on_workers(items, |item, _| work(item))
}

/// As [`map`], but never on the caller's stack unless no thread can be started. `work` is told
/// whether it has a worker's stack.
pub(crate) fn map_on_workers<T: Send, R: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T, bool) -> R + Sync,
) -> Vec<R> {
    let workers = threads().min(items.len());
    let queue = Mutex::new(items.enumerate());
    let drain = |on_worker: bool| {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let done = std::iter::from_fn(next).map(|(place, item)| (place, work(item, on_worker)));
        done.collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(WORKER_STACK)
                .spawn_scoped(scope, || drain(true))
        };
        let handles: Vec<_> = (0..workers).map(spawn).filter_map(Result::ok).collect();
        let joined = handles.into_iter().map(|handle| handle.join());
        joined
            .flat_map(|done| done.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect::<Vec<_>>()
    });
    results.extend(drain(false));
    results.sort_unstable_by_key(|(place, _)| *place);
    results.into_iter().map(|(_, result)| result).collect()
}

//! Work spread over scoped threads.
//!
//! Callers cut their work by the size of the input, never by the number of threads, so results do
//! not depend on it.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{env, panic, thread};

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
/// how much stack it may take.
pub(crate) fn map_on_workers<T: Send, R: Send>(
    items: impl ExactSizeIterator<Item = T> + Send,
    work: impl Fn(T, usize) -> R + Sync,
) -> Vec<R> {
    let workers = threads().min(items.len());
    let queue = Mutex::new(items.enumerate());
    let drain = |stack: usize| {
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let done = std::iter::from_fn(next).map(|(place, item)| (place, work(item, stack)));
        done.collect::<Vec<_>>()
    };
    let mut results = thread::scope(|scope| {
        let spawn = |_| {
            thread::Builder::new()
                .stack_size(WORKER_STACK)
                .spawn_scoped(scope, || drain(WORKER_STACK / 4 * 3))
        };
        let handles: Vec<_> = (0..workers).map(spawn).filter_map(Result::ok).collect();
        let joined = handles.into_iter().map(|handle| handle.join());
        joined
            .flat_map(|done| done.unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect::<Vec<_>>()
    });
    results.extend(drain(BORROWED_STACK));
    results.sort_unstable_by_key(|(place, _)| *place);
    results.into_iter().map(|(_, result)| result).collect()
}

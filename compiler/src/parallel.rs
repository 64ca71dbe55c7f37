//! Work on threads whose stacks hold the deepest trees that the front end admits.

use std::cell::Cell;
use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Scope, ScopedJoinHandle};

const STACK_SIZE: usize = 64 << 20;

thread_local! {
    static HAS_BIG_STACK: Cell<bool> = const { Cell::new(false) };
}

/// Runs `work` on a big stack and waits for it; on the caller's, where no thread can be started.
pub fn with_big_stack<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    if HAS_BIG_STACK.get() {
        return work();
    }
    let mut work = Some(work);
    let done = thread::scope(|scope| {
        spawn(scope, || work.take().map(|work| work()))
            .ok()
            .and_then(join)
    });
    done.or_else(|| work.map(|work| work()))
        .expect("one of the two has run it")
}

/// Applies `work` to each item on big stacks. Results are in the order of the items.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let threads = thread_count().min(items.len());
    if threads <= 1 {
        return with_big_stack(|| items.iter().map(&work).collect());
    }
    let batches: Vec<&[T]> = items.chunks(items.len().div_ceil(threads * 16)).collect();
    let next = AtomicUsize::new(0);
    let drain = || {
        let mut done = Vec::new();
        loop {
            let position = next.fetch_add(1, Ordering::Relaxed);
            let Some(batch) = batches.get(position) else {
                return done;
            };
            done.push((position, batch.iter().map(&work).collect::<Vec<R>>()));
        }
    };
    let mut done = thread::scope(|scope| {
        // A thread that the system refuses leaves its share to the others.
        let helpers: Vec<_> = (1..threads)
            .filter_map(|_| spawn(scope, drain).ok())
            .collect();
        let mut done = with_big_stack(drain);
        done.extend(helpers.into_iter().flat_map(join));
        done
    });
    done.sort_by_key(|(position, _)| *position);
    let mut results = Vec::with_capacity(items.len());
    results.extend(done.into_iter().flat_map(|(_, batch)| batch));
    results
}

fn thread_count() -> usize {
    let chosen = std::env::var("EXPRESS_THREADS").ok();
    chosen
        .and_then(|count| count.trim().parse::<NonZero<usize>>().ok())
        .or_else(|| thread::available_parallelism().ok())
        .map_or(1, NonZero::get)
}

fn spawn<'scope, R: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> R + Send + 'scope,
) -> std::io::Result<ScopedJoinHandle<'scope, R>> {
    let builder = thread::Builder::new().stack_size(STACK_SIZE);
    builder.spawn_scoped(scope, || {
        HAS_BIG_STACK.set(true);
        work()
    })
}

fn join<R>(handle: ScopedJoinHandle<'_, R>) -> R {
    handle.join().unwrap_or_else(|panic| resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_keep_the_order_of_items() {
        for count in [0, 1, 2, 33, 1000] {
            let items: Vec<usize> = (0..count).collect();
            let doubled: Vec<usize> = items.iter().map(|item| item * 2).collect();
            assert_eq!(super::map(&items, |item| item * 2), doubled);
        }
    }
}

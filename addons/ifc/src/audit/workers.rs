//! Spreads checks over threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::options::AuditOptions;

/// The results in the order of the items; some are missing after a cancellation. Each thread has a state of its
/// own, for its caches.
pub(super) fn map<'i, Item: Sync, State, Output: Send>(
    options: &AuditOptions,
    items: &'i [Item],
    new_state: impl Fn() -> State + Sync,
    work: impl Fn(&mut State, &'i Item) -> Output + Sync,
) -> Vec<Output> {
    let next = AtomicUsize::new(0);
    let run = || {
        let mut state = new_state();
        let mut results = Vec::new();
        while !options.cancellation.is_cancelled() {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(place) else { break };
            results.push((place, work(&mut state, item)));
        }
        results
    };
    let mut results = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, run).ok();
        let helpers: Vec<_> = (1..options.thread_count().min(items.len()))
            .filter_map(spawn)
            .collect();
        let mut results = run();
        for helper in helpers {
            results.extend(
                helper
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            );
        }
        results
    });
    results.sort_by_key(|&(place, _)| place);
    results.into_iter().map(|(_, result)| result).collect()
}

//! Spreads checks over threads.

use std::sync::atomic::{AtomicUsize, Ordering};

/// The results in the order of the items. Each thread has a state of its own, for what it remembers.
pub(super) fn map<'i, Item: Sync, State, Output: Send>(
    items: &'i [Item],
    new_state: impl Fn() -> State + Sync,
    work: impl Fn(&mut State, &'i Item) -> Output + Sync,
) -> Vec<Output> {
    let next = AtomicUsize::new(0);
    let run = || {
        let (mut state, mut results) = (new_state(), Vec::new());
        loop {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(place) else {
                break results;
            };
            results.push((place, work(&mut state, item)));
        }
    };
    let mut results = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, run).ok();
        let helpers: Vec<_> = (1..express_runtime::threads().min(items.len()))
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

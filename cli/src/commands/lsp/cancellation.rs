//! `$/cancelRequest`. The thread that reads notes it at once, while the server may be busy with that request or an earlier one.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_server::RequestId;

#[derive(Default)]
pub struct Cancellation {
    requests: Mutex<Requests>,
    /// Whether the running request is cancelled.
    flag: Arc<AtomicBool>,
}

#[derive(Default)]
struct Requests {
    /// Each with whether it is cancelled.
    waiting: HashMap<RequestId, bool>,
    running: Option<RequestId>,
}

impl Cancellation {
    pub fn flag(&self) -> Arc<AtomicBool> {
        self.flag.clone()
    }

    fn requests(&self) -> MutexGuard<'_, Requests> {
        self.requests.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn expect(&self, id: &RequestId) {
        self.requests().waiting.insert(id.clone(), false);
    }

    /// Does nothing for a request that has been answered.
    pub fn cancel(&self, id: &RequestId) {
        let mut requests = self.requests();
        if let Some(is_cancelled) = requests.waiting.get_mut(id) {
            *is_cancelled = true;
        } else if requests.running.as_ref() == Some(id) {
            self.flag.store(true, Ordering::Relaxed);
        }
    }

    /// `None` if the request is cancelled before or during the work.
    pub fn run<T>(&self, id: &RequestId, work: impl FnOnce() -> T) -> Option<T> {
        {
            let mut requests = self.requests();
            if requests.waiting.remove(id) == Some(true) {
                return None;
            }
            requests.running = Some(id.clone());
        }
        let result = work();
        self.requests().running = None;
        (!self.flag.swap(false, Ordering::Relaxed)).then_some(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_request_that_is_named_is_cancelled() {
        let cancellation = Cancellation::default();
        let [first, second, third] = [1, 2, 3].map(RequestId::from);
        for id in [&first, &second, &third] {
            cancellation.expect(id);
        }
        let flag = cancellation.flag();
        let cancel_two = || {
            cancellation.cancel(&second);
            assert!(!flag.load(Ordering::Relaxed));
            cancellation.cancel(&first);
            assert!(flag.load(Ordering::Relaxed));
        };
        assert_eq!(cancellation.run(&first, cancel_two), None);
        assert_eq!(
            cancellation.run(&second, || panic!("it has begun")),
            None::<()>
        );
        cancellation.cancel(&first);
        assert_eq!(cancellation.run(&third, || 3), Some(3));
    }
}

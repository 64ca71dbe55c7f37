//! The thread count and the cancellation of one call.
//!
//! They are thread-local while the call runs, and `parallel` hands them on to its workers, so the code between
//! need not pass them along.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{Error, ErrorKind, Result};

/// A cancellation token, with which another thread stops a running call. Its clones share one state.
///
/// ```
/// # let model = express_runtime::__private::example::Model::new();
/// use express_runtime::{Cancellation, ErrorKind, ValidateOptions};
///
/// let cancellation = Cancellation::new();
/// let options = ValidateOptions::new().cancellation(cancellation.clone());
/// cancellation.cancel();
/// assert_eq!(model.validate_with(&options).unwrap_err().kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every call that uses this token fail with [`ErrorKind::Cancelled`]. This cannot be undone.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Returns an error if the token is cancelled. Call it regularly in long work of your own.
    ///
    /// # Errors
    /// [`ErrorKind::Cancelled`], after [`Self::cancel`].
    pub fn check(&self) -> Result<()> {
        if self.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "the work was cancelled"));
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    /// 0 leaves the choice to the process.
    pub threads: usize,
    pub cancellation: Option<Cancellation>,
}

thread_local! {
    static CURRENT: RefCell<Job> = RefCell::default();
}

/// Puts the outer job back, also after a panic.
struct Outer(Job);

impl Drop for Outer {
    fn drop(&mut self) {
        CURRENT.set(std::mem::take(&mut self.0));
    }
}

impl Job {
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = Outer(CURRENT.replace(self.clone()));
        work()
    }

    /// Work that was cancelled may have skipped anything, so its result is never given out.
    pub fn finish<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.run(|| {
            check()?;
            let result = work();
            check().and(result)
        })
    }
}

/// Fails if the current call is cancelled.
pub(crate) fn check() -> Result<()> {
    CURRENT.with_borrow(|job| {
        job.cancellation
            .as_ref()
            .map_or(Ok(()), Cancellation::check)
    })
}

pub(crate) fn is_cancelled() -> bool {
    CURRENT.with_borrow(|job| {
        job.cancellation
            .as_ref()
            .is_some_and(Cancellation::is_cancelled)
    })
}

pub(crate) fn threads() -> usize {
    CURRENT.with_borrow(|job| job.threads)
}

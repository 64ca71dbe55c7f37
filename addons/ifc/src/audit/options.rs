//! The options of one audit.

use express_runtime::Cancellation;

/// How many threads an audit uses, and what cancels it.
///
/// ```
/// # let model = express_evaluator::open("../../schemas/models/columns_4.ifc")?;
/// # let ids = express_ifc::audit::Ids::open("../../schemas/columns/columns.ids")?;
/// use express_ifc::{audit::AuditOptions, runtime::Cancellation};
///
/// let cancellation = Cancellation::new();
/// let options = AuditOptions::new().threads(2).cancellation(cancellation.clone());
/// assert_eq!(ids.check_with(&model, &options)?.len(), 2);
///
/// cancellation.cancel(); // usually from another thread
/// assert!(ids.check_with(&model, &options).unwrap_err().is_cancelled());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct AuditOptions {
    threads: usize,
    pub(super) cancellation: Cancellation,
}

impl AuditOptions {
    /// The process's thread count, and no cancellation.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses at most this many threads. 0 means [`express_runtime::threads`]. The result does not depend on it.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = count;
        self
    }

    /// Makes the audit end with an error soon after [`Cancellation::cancel`] is called.
    #[must_use]
    pub fn cancellation(mut self, cancellation: Cancellation) -> Self {
        self.cancellation = cancellation;
        self
    }

    pub(super) fn thread_count(&self) -> usize {
        match self.threads {
            0 => express_runtime::threads(),
            count => count,
        }
    }
}

/// The items, cut short by a cancellation. What is made of them must then be discarded.
pub(super) fn until_cancelled<T>(
    items: impl IntoIterator<Item = T>,
    cancellation: &Cancellation,
) -> impl Iterator<Item = T> {
    let items = items.into_iter();
    items.take_while(|_| !cancellation.is_cancelled())
}

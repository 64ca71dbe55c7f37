//! What one task of a validation found.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::report::Verdicts;
use crate::finding::Finding;

#[derive(Default)]
pub(super) struct Results {
    /// With the index of the record, for the order.
    pub findings: Vec<(Option<u32>, Finding)>,
    pub verdicts: HashMap<Cow<'static, str>, Verdicts>,
}

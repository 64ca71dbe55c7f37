//! What the contexts of one validation share. It depends on the model alone, so it does not matter which thread
//! works it out.

use std::sync::Mutex;

use hashbrown::HashMap;

use super::ancestry::Ancestries;
use super::typed::Number;

/// A result, and the steps that it took. Those are spent again on each use, so that no limit depends on which thread
/// came first.
type Costed = (Number, u64);

#[derive(Default)]
pub(crate) struct Shared {
    pub(super) ancestries: Ancestries,
    pub(super) by_value: Mutex<HashMap<Box<[u64]>, Costed>>,
}

//! Runs a rule once for all instances that have the same holders, if it asks for nothing else.
//!
//! ```text
//! WHERE used : SIZEOF(using_representations(SELF)) > 0;
//! ```
//!
//! Every point, edge and face of a STEP part has that rule, and thousands of them are in the same representations.

use hashbrown::HashSet;

use crate::eval::Context;

/// The lists of holders for which one rule is TRUE.
pub(super) struct TrueFor {
    /// The function that gathers them.
    function: u32,
    lists: HashSet<u32>,
}

impl TrueFor {
    pub fn new(function: u32) -> Self {
        Self {
            function,
            lists: HashSet::new(),
        }
    }

    /// How many of the first `instances` the rule is known to be TRUE for.
    pub fn count_known(&self, cx: &Context, instances: &[u32]) -> usize {
        cx.count_with_holders(self.function, instances, |list| self.lists.contains(&list))
    }

    /// The rule has been TRUE for this instance.
    pub fn learn(&mut self, cx: &Context, instance: u32) {
        cx.count_with_holders(self.function, &[instance], |list| self.lists.insert(list));
    }
}

//! Searches up a hierarchy, in linear time for all its members together.

use express_runtime::Instance;
use rustc_hash::FxHashMap;

type Step<'m> = fn(Instance<'m>) -> Option<Instance<'m>>;

pub(super) struct Ancestors<'m> {
    answer: Step<'m>,
    parent: Step<'m>,
    known: FxHashMap<Instance<'m>, Option<Instance<'m>>>,
}

impl<'m> Ancestors<'m> {
    pub fn new(answer: Step<'m>, parent: Step<'m>) -> Self {
        Self {
            answer,
            parent,
            known: FxHashMap::default(),
        }
    }

    /// The answer of `start`, or else of its nearest ancestor that has one.
    pub fn find(&mut self, start: Instance<'m>) -> Option<Instance<'m>> {
        let mut passed = Vec::new();
        let mut next = Some(start);
        let found = loop {
            let Some(at) = next else { break None };
            if let Some(&known) = self.known.get(&at) {
                break known;
            }
            // A cycle meets this.
            self.known.insert(at, None);
            passed.push(at);
            if let Some(own) = (self.answer)(at) {
                break Some(own);
            }
            next = (self.parent)(at);
        };
        self.known.extend(passed.into_iter().map(|at| (at, found)));
        found
    }
}

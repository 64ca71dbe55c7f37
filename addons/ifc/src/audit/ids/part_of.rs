//! The partOf facet. Each relationship is followed once for a facet, however deep the wholes are nested.

use express_runtime::Instance;
use rustc_hash::FxHashMap;

use crate::relations::{Belonging, reach};

const ALL_WAYS: [Belonging; 5] = [
    Belonging::Aggregated,
    Belonging::Nested,
    Belonging::Embedded,
    Belonging::Contained,
    Belonging::Grouped,
];

fn direct_wholes(part: Instance<'_>, way: Option<Belonging>) -> impl Iterator<Item = Instance<'_>> {
    let ways = ALL_WAYS.into_iter();
    ways.filter(move |other| way.is_none_or(|way| way == *other))
        .flat_map(move |way| way.wholes(part))
}

/// All that it is part of, the nearest first.
pub(super) fn wholes(
    part: Instance<'_>,
    way: Option<Belonging>,
) -> impl Iterator<Item = Instance<'_>> {
    reach(part, move |at| direct_wholes(at, way)).skip(1)
}

/// For each instance so far, up to two matching instances among itself and its wholes. In a cycle an instance is
/// its own whole, which does not count, so one would not do.
#[derive(Default)]
pub(super) struct Ancestry<'m>(FxHashMap<Instance<'m>, Vec<Instance<'m>>>);

impl<'m> Ancestry<'m> {
    pub fn has_whole(
        &mut self,
        part: Instance<'m>,
        way: Option<Belonging>,
        matches: impl Fn(Instance<'m>) -> bool,
    ) -> bool {
        // First up through all that is new, noting the way back; then the matches go down again.
        let mut parts: FxHashMap<Instance, Vec<Instance>> = FxHashMap::default();
        let mut unvisited = vec![part];
        let mut news = Vec::new();
        while let Some(at) = unvisited.pop() {
            if self.0.contains_key(&at) {
                continue;
            }
            self.0.insert(at, Vec::new());
            news.extend(matches(at).then_some((at, at)));
            for whole in direct_wholes(at, way) {
                parts.entry(whole).or_default().push(at);
                news.extend(
                    self.0
                        .get(&whole)
                        .into_iter()
                        .flatten()
                        .map(|&found| (at, found)),
                );
                unvisited.push(whole);
            }
        }
        while let Some((at, found)) = news.pop() {
            let known = self.0.entry(at).or_default();
            if known.len() < 2 && !known.contains(&found) {
                known.push(found);
                news.extend(
                    parts
                        .get(&at)
                        .into_iter()
                        .flatten()
                        .map(|&part| (part, found)),
                );
            }
        }
        self.0[&part].iter().any(|&found| found != part)
    }
}

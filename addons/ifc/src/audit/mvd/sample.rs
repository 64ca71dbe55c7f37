//! Some of the values that a name has in an instance's rows, for the message of a failure.
//!
//! Many instances may lead to one large set, so the sample below each instance is taken once.

use std::collections::BTreeSet;
use std::rc::Rc;

use express_runtime::Instance;
use rustc_hash::FxHashMap;

use super::compare::{Member, members};
use super::rows::{MOST_DEPTH, Table};
use super::scope::{Scope, reaches};
use crate::wording::{SHOWN, shortened};

#[derive(Default)]
pub(super) struct Sample {
    /// The first in the alphabet: one more than a message shows.
    pub values: BTreeSet<String>,
    /// Some value differs from a wanted text only in letter case.
    pub differs_in_case: bool,
}

impl Sample {
    fn add(&mut self, value: String) {
        self.values.insert(value);
        if self.values.len() > SHOWN + 1 {
            self.values.pop_last();
        }
    }

    fn merge(&mut self, other: &Self) {
        other
            .values
            .iter()
            .for_each(|value| self.add(value.clone()));
        self.differs_in_case |= other.differs_in_case;
    }
}

pub(super) struct Sampler<'a, 'm> {
    table: Table<'a, 'm>,
    name: &'a String,
    /// The texts that the rule compares the name with.
    wanted: Vec<&'a str>,
    is_relevant: FxHashMap<(usize, Scope), bool>,
    /// While one is being taken it is empty, which ends a cycle.
    known: FxHashMap<(usize, Scope, Instance<'m>), Rc<Sample>>,
}

impl<'a, 'm> Sampler<'a, 'm> {
    pub fn new(table: Table<'a, 'm>, name: &'a String, wanted: Vec<&'a str>) -> Self {
        Self {
            table,
            name,
            wanted,
            is_relevant: FxHashMap::default(),
            known: FxHashMap::default(),
        }
    }

    /// Whatever the constraints say.
    pub fn sample(&mut self, root: Instance<'m>) -> Sample {
        let mut sample = Sample::default();
        self.add_rules(&mut sample, self.table.top_rules(), root, 0);
        sample
    }

    fn add_rules(
        &mut self,
        sample: &mut Sample,
        rules: Vec<(usize, Scope)>,
        instance: Instance<'m>,
        depth: usize,
    ) {
        let names = std::slice::from_ref(self.name);
        for (place, scope) in rules {
            let reaches = || reaches(self.table.context.file, names, vec![(place, scope)]);
            if depth > MOST_DEPTH
                || !*self
                    .is_relevant
                    .entry((place, scope))
                    .or_insert_with(reaches)
            {
                continue;
            }
            let key = (place, scope, instance);
            if !self.known.contains_key(&key) {
                self.known.insert(key, Rc::default());
                let own = self.attribute(place, scope, instance, depth);
                self.known.insert(key, own.into());
            }
            sample.merge(&self.known[&key]);
        }
    }

    fn attribute(
        &mut self,
        place: usize,
        scope: Scope,
        instance: Instance<'m>,
        depth: usize,
    ) -> Sample {
        let table = self.table;
        let names = std::slice::from_ref(self.name);
        let rule = &table.context.file.attribute_rules[place];
        let mut sample = Sample::default();
        for member in members(instance, &rule.attribute) {
            let alternatives = rule.alternatives.iter();
            for alternative in
                alternatives.filter(|one| member.passes(table.context.schema, &one.entity))
            {
                if scope
                    .find(names, &rule.name)
                    .or(scope.find(names, &alternative.name))
                    .is_some()
                {
                    sample.add(shortened(&member.key()));
                    sample.differs_in_case |= self.differs_in_case(&member);
                }
                if let Some(inner) = member.value.as_reference() {
                    let rules = table.rules_below(alternative, inner, names, scope);
                    self.add_rules(&mut sample, rules, inner, depth + 1);
                }
            }
        }
        sample
    }

    /// An enumeration item has no lower case, and is compared in any.
    fn differs_in_case(&self, member: &Member) -> bool {
        let text = member
            .value
            .as_str()
            .filter(|own| own.chars().any(char::is_lowercase));
        let is_alike = |own: &str| {
            self.wanted
                .iter()
                .any(|text| own != *text && own.eq_ignore_ascii_case(text))
        };
        text.is_some_and(is_alike)
    }
}

//! Shortcuts for functions that walk from an instance up through its users. The plan finds them.
//!
//! Each gives what the function's own text would, in the same order; or `None`, and then that text runs.

use hashbrown::HashSet;

use super::ancestry::{Ancestry, users};
use super::context::{Context, MAX_CALL_DEPTH};
use super::datum::Datum;
use super::fault::Fault;
use super::memo::{Known, Memo};
use crate::schema::{AggregateKind, AttributeId, EntityId, Type};

impl<'m> Context<'m> {
    pub(super) fn set_of(&self, instances: &[u32]) -> Datum<'m> {
        let instances: Vec<_> = instances.iter().copied().map(Datum::Instance).collect();
        self.collection(instances.into(), AggregateKind::Set.of_anything())
    }

    /// The users of `item` that are of any of `entities`, theirs, and so on; but not through the `visited`.
    /// As written this tries every path, though each item is first met where a depth-first search meets it.
    pub fn closure(
        &self,
        item: &Datum<'m>,
        visited: &Datum<'m>,
        entities: &[EntityId],
        result: Type,
    ) -> Option<Datum<'m>> {
        let (item, visited) = (item.as_instance()?, self.elements(visited)?);
        self.has_looked_around.set(true);
        let mut seen: HashSet<u32> = visited
            .iter()
            .map(|element| element.as_instance())
            .collect::<Option<_>>()?;
        seen.insert(item);
        let above = |item| {
            self.met_unread
                .set(self.met_unread.get() || self.store.has_unread_referrer(item));
            users(self.store, item, entities)
        };
        let (mut found, mut path) = (Vec::new(), vec![above(item)]);
        while let Some(users) = path.last_mut().filter(|_| self.tick()) {
            match users.next() {
                None => drop(path.pop()),
                Some(user) if !seen.insert(user) => {}
                // Each item of a long cycle would go round all of it.
                Some(_) if path.len() >= MAX_CALL_DEPTH as usize => {
                    drop(self.fail(Fault::CallDepth))
                }
                Some(user) => {
                    found.push(user);
                    path.push(above(user));
                }
            }
        }
        Some(self.conform(self.set_of(&found), result))
    }

    /// How many of the first `items` have a list of holders whose number is `accepted`. None has until `function` has
    /// been [gathered](Self::gathered) in this context.
    pub(crate) fn count_with_holders(
        &self,
        function: u32,
        items: &[u32],
        mut accepted: impl FnMut(u32) -> bool,
    ) -> usize {
        let own = self.own_ancestries.borrow();
        let ancestry = own.iter().find(|&&(other, _)| other == function);
        let Some(ancestry) = ancestry.and_then(|(_, ancestry)| ancestry.get()) else {
            return 0;
        };
        let lists = items.iter().map_while(|&item| ancestry.get(item));
        lists.take_while(|&(list, _)| accepted(list)).count()
    }

    /// Those that have `item`, or any of its [closure](Self::closure), in a role. `None` if a cycle lies above it.
    pub fn gathered(
        &self,
        function: u32,
        item: &Datum<'m>,
        entities: &[EntityId],
        role: (EntityId, AttributeId),
        result: Type,
    ) -> Option<Datum<'m>> {
        let item = item.as_instance()?;
        let shared = &self.shared?.ancestries;
        self.has_looked_around.set(true);
        let mut own = self.own_ancestries.borrow_mut();
        let position = own
            .iter()
            .position(|&(other, _)| other == function)
            .unwrap_or_else(|| {
                own.push((function, shared.of(function)));
                own.len() - 1
            });
        let (place, holders) = own[position]
            .1
            .get_or_init(|| Ancestry::new(self.store, entities, role))
            .get(item)?;
        let memo = Memo::Gathered(function, place);
        let mut last = self.last_gathered.borrow_mut();
        if let Some((_, known)) = last.as_ref().filter(|(other, _)| *other == memo) {
            return Some(self.reuse(known));
        }
        let value = self.recall(memo).unwrap_or_else(|| {
            self.spend(holders.instances.len());
            let known = Known {
                value: self.conform(self.set_of(&holders.instances), result),
                met_unread: holders.met_unread,
            };
            self.reuse(&known);
            self.keep(memo, known)
        });
        let known = Known {
            value: value.clone(),
            met_unread: holders.met_unread,
        };
        *last = Some((memo, known)).filter(|_| !self.has_failed());
        Some(value)
    }
}

//! For every instance of a model at once: who has it, or any item above it, in some role.
//!
//! STEP asks this of each point, edge and face. Without a cycle, an item's answer is its own holders and then the
//! answers of its users. So one pass gives them all, and most items share the list of their first user.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hashbrown::{HashMap, HashSet};

use crate::job;
use crate::schema::{AttributeId, EntityId};
use crate::store::{Edge, Store};

const UNSEEN: u32 = u32::MAX;
/// On the path that is being followed; and for good, if it leads to a cycle or its list costs too much.
const NO_LIST: u32 = u32::MAX - 1;
/// Merging lists may take so many steps for each record.
const STEPS_PER_RECORD: usize = 64;

/// The instances of any of `entities` that refer to `item`, in the order of `USEDIN(item, '')`.
pub(super) fn users<'s>(
    store: &'s Store,
    item: u32,
    entities: &'s [EntityId],
) -> impl Iterator<Item = u32> + 's {
    let edges = store
        .inverses
        .edges(item, None)
        .filter(|edge| edge.attribute != Edge::UNKNOWN_ATTRIBUTE);
    edges
        .map(|edge| edge.source)
        .filter(|&source| is_any(store, source, entities))
}

fn is_any(store: &Store, index: u32, entities: &[EntityId]) -> bool {
    let shape = store.shape(index);
    entities.iter().any(|&entity| shape.is_a(entity))
}

/// The tables of one validation, by the numbers of their functions. Each depends on the model alone,
/// so it does not matter which thread makes it.
#[derive(Default)]
pub(crate) struct Ancestries(Mutex<HashMap<u32, Arc<OnceLock<Ancestry>>>>);

impl Ancestries {
    pub(super) fn of(&self, function: u32) -> Arc<OnceLock<Ancestry>> {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(function)
            .or_default()
            .clone()
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Holders {
    /// In the order in which a walk would meet them.
    pub instances: Vec<u32>,
    pub met_unread: bool,
}

pub(super) struct Ancestry {
    /// For each record, the place of its list.
    places: Vec<u32>,
    lists: Vec<Holders>,
}

struct Builder<'s> {
    store: &'s Store,
    entities: &'s [EntityId],
    role: (EntityId, AttributeId),
    table: Ancestry,
    known: HashMap<Holders, u32>,
    steps_left: usize,
}

impl Ancestry {
    pub fn new(store: &Store, entities: &[EntityId], role: (EntityId, AttributeId)) -> Self {
        let count = store.records.len();
        let mut builder = Builder {
            store,
            entities,
            role,
            table: Self {
                places: vec![UNSEEN; count],
                lists: vec![Holders::default()],
            },
            known: HashMap::from_iter([(Holders::default(), 0)]),
            steps_left: count.saturating_mul(STEPS_PER_RECORD),
        };
        // Each item comes up twice: to be entered, and to be finished once its users are.
        let mut pending = Vec::new();
        for start in (0..count as u32).filter(|&index| is_any(store, index, entities)) {
            if start % 4096 == 0 && job::is_cancelled() {
                break;
            }
            pending.push((start, false));
            while let Some((item, is_entered)) = pending.pop() {
                if is_entered {
                    builder.table.places[item as usize] = builder.finish(item).unwrap_or(NO_LIST);
                } else if builder.table.places[item as usize] == UNSEEN {
                    builder.table.places[item as usize] = NO_LIST;
                    pending.push((item, true));
                    let unseen = users(store, item, entities)
                        .filter(|&user| builder.table.places[user as usize] == UNSEEN);
                    pending.extend(unseen.map(|user| (user, false)));
                }
            }
        }
        builder.table
    }

    /// An item's list and its place, unless the item must be walked from.
    pub fn get(&self, item: u32) -> Option<(u32, &Holders)> {
        let place = self.places[item as usize];
        Some((place, self.lists.get(place as usize)?))
    }
}

impl Builder<'_> {
    fn finish(&mut self, item: u32) -> Option<u32> {
        let (store, table) = (self.store, &self.table);
        let above = || {
            users(store, item, self.entities)
                .map(|user| table.places[user as usize])
                .filter(|&place| place != 0)
        };
        let mut own = Holders {
            instances: store.referrers(item, self.role, false).collect(),
            met_unread: store.has_unread_referrer(item),
        };
        let first = above().next().unwrap_or(0);
        if own.instances.is_empty()
            && above().all(|place| place == first)
            && table.lists.get(first as usize)?.met_unread >= own.met_unread
        {
            return Some(first);
        }
        let mut seen: HashSet<u32> = own.instances.iter().copied().collect();
        for place in above() {
            let list = table.lists.get(place as usize)?;
            self.steps_left = self.steps_left.checked_sub(list.instances.len())?;
            own.instances
                .extend(list.instances.iter().filter(|&&holder| seen.insert(holder)));
            own.met_unread |= list.met_unread;
        }
        let lists = &mut self.table.lists;
        Some(*self.known.entry(own).or_insert_with_key(|own| {
            lists.push(own.clone());
            lists.len() as u32 - 1
        }))
    }
}

//! For every instance of a model at once: who has it, or any item above it, in some role.
//!
//! STEP asks this of each point, edge and face. Without a cycle, an item's answer is its own holders and then the
//! answers of its users. So one pass gives them all, and most items share the list of their first user.

use std::sync::{Arc, Mutex, OnceLock};

use hashbrown::{HashMap, HashSet};

use crate::job;
use crate::parallel::locked;
use crate::schema::{AttributeId, EntityId, Shape};
use crate::store::{Edge, Store};

const UNSEEN: u32 = u32::MAX;
/// Marks an item on the path that is being followed. The mark stays if it leads to a cycle or its list costs too much.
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
        .edges(item)
        .filter(|edge| edge.attribute != Edge::UNKNOWN_ATTRIBUTE);
    edges
        .map(|edge| edge.source)
        .filter(|&source| is_any(store.shape(source), entities))
}

fn is_any(shape: &Shape, entities: &[EntityId]) -> bool {
    entities.iter().any(|&entity| shape.is_a(entity))
}

/// The tables of one validation, by the numbers of their functions. Each depends on the model alone,
/// so it does not matter which thread makes it.
#[derive(Default)]
pub(crate) struct Ancestries(Mutex<HashMap<u32, Arc<OnceLock<Ancestry>>>>);

impl Ancestries {
    pub(super) fn of(&self, function: u32) -> Arc<OnceLock<Ancestry>> {
        locked(&self.0).entry(function).or_default().clone()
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
    /// For each shape, whether the walk goes through its instances.
    walked_shapes: Vec<bool>,
    role: (EntityId, AttributeId),
    table: Ancestry,
    known: HashMap<Holders, u32>,
    steps_left: usize,
    /// The items on the path that is being followed.
    path: Vec<Visit>,
    /// Their users, one run after the other.
    users: Vec<u32>,
}

struct Visit {
    item: u32,
    /// Where its users begin, and which of them is next.
    first: usize,
    next: usize,
    /// Something refers to it through the attribute of the role.
    may_be_held: bool,
}

impl Ancestry {
    pub fn new(store: &Store, entities: &[EntityId], role: (EntityId, AttributeId)) -> Self {
        let count = store.records.len();
        let mut builder = Builder {
            store,
            walked_shapes: store
                .shapes
                .iter()
                .map(|shape| is_any(shape, entities))
                .collect(),
            role,
            path: Vec::new(),
            users: Vec::new(),
            table: Self {
                places: vec![UNSEEN; count],
                lists: vec![Holders::default()],
            },
            known: HashMap::from_iter([(Holders::default(), 0)]),
            steps_left: count.saturating_mul(STEPS_PER_RECORD),
        };
        for start in 0..count as u32 {
            if start % 4096 == 0 && job::is_cancelled() {
                break;
            }
            if builder.table.places[start as usize] == UNSEEN && builder.is_walked(start) {
                builder.walk_from(start);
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
    fn is_walked(&self, index: u32) -> bool {
        self.walked_shapes[usize::from(self.store.record(index).shape)]
    }

    /// Depth first, so that an item is finished once its users are.
    fn walk_from(&mut self, start: u32) {
        self.enter(start);
        while let Some(visit) = self.path.last_mut() {
            match self.users.get(visit.next) {
                Some(&user) => {
                    visit.next += 1;
                    if self.table.places[user as usize] == UNSEEN {
                        self.enter(user);
                    }
                }
                None => {
                    let visit = self.path.pop().expect("it was the last");
                    self.table.places[visit.item as usize] = self.finish(&visit).unwrap_or(NO_LIST);
                    self.users.truncate(visit.first);
                }
            }
        }
    }

    fn enter(&mut self, item: u32) {
        self.table.places[item as usize] = NO_LIST;
        let first = self.users.len();
        let mut may_be_held = false;
        for edge in self.store.edges(item) {
            may_be_held |= edge.attribute == self.role.1;
            if edge.attribute != Edge::UNKNOWN_ATTRIBUTE && self.is_walked(edge.source) {
                self.users.push(edge.source);
            }
        }
        self.path.push(Visit {
            item,
            first,
            next: first,
            may_be_held,
        });
    }

    fn finish(&mut self, visit: &Visit) -> Option<u32> {
        let store = self.store;
        let table = &self.table;
        let above = || {
            let users = self.users[visit.first..].iter();
            users
                .map(|&user| table.places[user as usize])
                .filter(|&place| place != 0)
        };
        let mut own = Holders {
            instances: Vec::new(),
            met_unread: store.has_unread_referrer(visit.item),
        };
        if visit.may_be_held {
            own.instances
                .extend(store.referrers(visit.item, self.role, false));
        }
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

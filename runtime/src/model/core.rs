//! All that a model holds. It is not generic, so its code is compiled once for all schemas.

use std::sync::atomic::{AtomicU64, Ordering};

use elsa::sync::FrozenMap;

use super::keys::Keys;
use crate::container::Container;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::Finding;
use crate::header::Header;
use crate::id::AnyId;
use crate::read::Document;
use crate::reflect::Schema;
use crate::schema::AttributeId;
use crate::store::{Cell, Segment, Store};
use crate::write::Touched;

/// The value of a derived attribute, kept so that views can borrow it.
pub(crate) struct Computed {
    pub segment: Segment,
    pub value: Cell,
}

/// An instance, by the address of the segment that computed it (or 0) and its index; an attribute.
pub(crate) type ComputedKey = (usize, u32, AttributeId);

pub(crate) struct Core {
    pub schema: &'static Schema,
    pub store: Store,
    pub document: Document,
    pub container: Container,
    pub header: Header,
    pub touched: Touched,
    /// Emptied by every edit.
    pub computed: FrozenMap<ComputedKey, Box<Computed>>,
    /// Whether it was read from anything.
    pub is_new: bool,
    pub keys: Keys,
    /// In the ids of the records that it has read or added itself.
    identity: u64,
    /// For the first records of a clone: where those of each earlier model end, and its identity.
    inherited: Vec<(u32, u64)>,
}

fn new_identity() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(Core::NO_MODEL + 1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Clone for Core {
    fn clone(&self) -> Self {
        let (mut inherited, count) = (self.inherited.clone(), self.store.records.len() as u32);
        if inherited.last().is_none_or(|&(end, _)| end < count) {
            inherited.push((count, self.identity));
        }
        Self {
            header: self.header.clone(),
            touched: self.touched.clone(),
            is_new: self.is_new,
            inherited,
            ..Self::new(
                self.schema,
                self.store.clone(),
                self.document.clone(),
                self.container.clone(),
            )
        }
    }
}

impl Core {
    /// The model in the id of an instance that a derived attribute made.
    pub const NO_MODEL: u64 = 0;

    pub fn new(
        schema: &'static Schema,
        store: Store,
        document: Document,
        container: Container,
    ) -> Self {
        Self {
            schema,
            store,
            header: document.preamble.header.clone(),
            document,
            container,
            touched: Touched::new(),
            computed: FrozenMap::new(),
            is_new: false,
            keys: Keys::default(),
            identity: new_identity(),
            inherited: Vec::new(),
        }
    }

    #[inline]
    fn identity_of(&self, index: u32) -> u64 {
        let place = self.inherited.partition_point(|&(end, _)| end <= index);
        self.inherited
            .get(place)
            .map_or(self.identity, |&(_, identity)| identity)
    }

    #[inline]
    pub fn id(&self, index: u32) -> AnyId {
        AnyId {
            model: self.identity_of(index),
            index,
            number: self.store.number(index),
        }
    }

    pub fn index(&self, id: AnyId) -> Result<u32> {
        if id.model == AnyId::ANY_MODEL {
            let index = self.store.find(id.number);
            return index
                .filter(|&index| self.store.record(index).is_instance())
                .ok_or_else(|| {
                    Error::new(
                        ErrorKind::InvalidId,
                        format!("the model has no instance {id}"),
                    )
                });
        }
        let is_own = id.model == self.identity_of(id.index);
        let reason = match id.model {
            _ if is_own && self.store.record(id.index).is_instance() => {
                return Ok(id.index);
            }
            _ if is_own => format!("{id} has been removed"),
            Self::NO_MODEL => {
                "an instance that a derived attribute made is in no model; insert a copy of it"
                    .to_owned()
            }
            _ => format!("{id} belongs to another model"),
        };
        Err(Error::new(ErrorKind::InvalidId, reason))
    }

    pub fn read_findings(&self) -> Vec<Finding> {
        let is_replaced = |index, slot| {
            self.touched
                .get(&index)
                .is_some_and(|slots| slots.contains(&slot))
        };
        if self.is_new {
            Vec::new()
        } else {
            self.document.findings(&self.store, is_replaced)
        }
    }
}

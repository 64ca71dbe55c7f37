//! All that a model holds. It is not generic, so its code is compiled once for all schemas.

use std::sync::atomic::{AtomicU64, Ordering};

use elsa::sync::FrozenMap;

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
    identity: u64,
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
        static NEXT_IDENTITY: AtomicU64 = AtomicU64::new(Core::NO_MODEL + 1);
        Self {
            schema,
            store,
            header: document.preamble.header.clone(),
            document,
            container,
            touched: Touched::new(),
            computed: FrozenMap::new(),
            is_new: false,
            identity: NEXT_IDENTITY.fetch_add(1, Ordering::Relaxed),
        }
    }

    pub fn id(&self, index: u32) -> AnyId {
        AnyId {
            model: self.identity,
            index,
            number: self.store.record(index).number,
        }
    }

    pub fn index(&self, id: AnyId) -> Result<u32> {
        let reason = match id.model {
            model if model == self.identity && self.store.record(id.index).is_instance() => {
                return Ok(id.index);
            }
            model if model == self.identity => format!("{id} has been removed"),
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

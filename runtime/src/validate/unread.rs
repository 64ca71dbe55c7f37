//! Which populations may lack an instance because part of the file could not be read.

use hashbrown::HashSet;

use crate::finding::{Code, Finding};
use crate::schema::EntityId;
use crate::store::Store;
use crate::store::shapes::UNREAD;

#[derive(Default)]
pub(super) struct Unread {
    /// Text is missing, or is of no entity that can be told.
    is_anything: bool,
    /// With their supertypes.
    entities: HashSet<EntityId>,
}

impl Unread {
    /// `read` is what reading the file found.
    pub fn new(store: &Store, read: &[Finding]) -> Self {
        let mut unread = Self {
            is_anything: (read.iter())
                .any(|finding| finding.code == Code::Syntax && finding.instance.is_none()),
            ..Self::default()
        };
        for &index in &store.shapes.records[usize::from(UNREAD)] {
            match written_entity(store, index) {
                Some(entity) => unread.entities.extend(store.dictionary[entity].lineage),
                None => unread.is_anything = true,
            }
        }
        unread
    }

    pub fn may_have(&self, entity: EntityId) -> bool {
        self.is_anything || self.entities.contains(&entity)
    }
}

/// The entity of `#1=NAME(…`, unless another record may be lost in its text.
fn written_entity(store: &Store, index: u32) -> Option<EntityId> {
    let end = store.offset(index + 1).unwrap_or(store.source.len());
    let mut sides = store.source[store.offset(index)?..end].split(|&byte| byte == b'=');
    let name = sides.nth(1)?.split(|&byte| byte == b'(').next()?;
    (store.dictionary.find_entity(name.trim_ascii())).filter(|_| sides.next().is_none())
}

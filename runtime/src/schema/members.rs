//! A shape's attributes by id, each with what typed code needs to read it without a look at its type.

use super::tables::{AggregateId, AttributeId, CodeId, EntityId, Type, TypeId};
use super::type_tag::TypeTag;

/// Where the value of an attribute comes from.
#[derive(Clone, Copy)]
pub(crate) enum Member {
    Stored {
        slot: u32,
        ty: Type,
    },
    Derived {
        attribute: AttributeId,
        code: CodeId,
    },
    Inverse(AttributeId),
}

/// What a cell holds if it fits its type in the plainest way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Real,
    Integer,
    Number,
    Text,
    Boolean,
    Logical,
    Item(TypeId),
    Entity(EntityId),
    /// A reference that the SELECT holds.
    Select(TypeId),
    List(AggregateId),
    /// The attribute is derived as the length of the list in the cell.
    Length,
    Other,
}

#[derive(Clone, Copy)]
pub struct Reading {
    pub(crate) form: Form,
    pub(crate) tag: TypeTag,
}

/// The cell to read for an attribute. `slot` is past the end of any record if there is none.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    root: AttributeId,
    pub slot: u32,
    pub reading: Reading,
    member: u32,
}

const NOWHERE: u32 = u32::MAX;
const VACANT: Entry = Entry {
    root: AttributeId(NOWHERE),
    slot: NOWHERE,
    reading: Reading {
        form: Form::Other,
        tag: TypeTag::NONE,
    },
    member: NOWHERE,
};

/// A hash table with linear probing, at most a quarter full. An entity's attributes have consecutive ids, so an id is
/// its own hash.
pub(crate) struct Members {
    entries: Box<[Entry]>,
    members: Vec<Member>,
}

impl Members {
    pub fn with_capacity(count: usize) -> Self {
        Self {
            entries: vec![VACANT; (4 * count).next_power_of_two()].into(),
            members: Vec::with_capacity(count),
        }
    }

    /// `cell` is the slot that typed code may read for it, and how.
    pub fn insert(&mut self, root: AttributeId, member: Member, cell: Option<(u32, Reading)>) {
        let (slot, reading) = cell.unwrap_or((VACANT.slot, VACANT.reading));
        self.entries[self.position(root)] = Entry {
            root,
            slot,
            reading,
            member: self.members.len() as u32,
        };
        self.members.push(member);
    }

    #[inline(always)]
    fn position(&self, root: AttributeId) -> usize {
        let mut position = root.index();
        loop {
            position &= self.entries.len() - 1;
            let found = self.entries[position].root;
            if found == root || found == VACANT.root {
                return position;
            }
            position += 1;
        }
    }

    /// `None` also for the few that another attribute has displaced.
    #[inline(always)]
    pub fn at_home(&self, root: AttributeId) -> Option<&Entry> {
        let entry = self
            .entries
            .get(root.index() & self.entries.len().wrapping_sub(1))?;
        (entry.root == root).then_some(entry)
    }

    #[inline(always)]
    pub fn entry(&self, root: AttributeId) -> &Entry {
        &self.entries[self.position(root)]
    }

    /// Of an explicit attribute.
    #[inline(always)]
    pub fn slot(&self, root: AttributeId) -> Option<u32> {
        let entry = self.entry(root);
        (entry.slot != NOWHERE && !matches!(entry.reading.form, Form::Length)).then_some(entry.slot)
    }

    #[inline]
    pub fn get(&self, root: AttributeId) -> Option<Member> {
        self.of(self.entry(root))
    }

    #[inline]
    pub fn of(&self, entry: &Entry) -> Option<Member> {
        self.members.get(entry.member as usize).copied()
    }
}

//! What a context has worked out already.

use super::datum::Datum;
use crate::schema::{AttributeId, CodeId, EntityId};

/// A result that is worth keeping for as long as the context lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Memo {
    Attribute(u32, AttributeId),
    UsedIn(u32, Option<(EntityId, AttributeId)>),
    Constant(CodeId),
    Population(EntityId),
    /// A long stored aggregate, by the address of its cells.
    Searchable(usize),
    TypesOf(usize),
    /// What a function met in a probe, by its number and its first argument.
    Probe(u32, u32),
    /// A list of a function's table of ancestry.
    Gathered(u32, u32),
}

#[derive(Clone)]
pub(super) struct Known<'m> {
    pub value: Datum<'m>,
    /// Working it out met a record that could not be read, and so does each use of it.
    pub met_unread: bool,
}

//! How typed code holds a value. Any kind may also be `?`.

use crate::ir::{self, Named, Underlying};

/// Deeper aggregates are rare, and one may hold itself.
const MAX_DEPTH: u8 = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kind {
    /// How many levels of aggregates lie around the leaf.
    pub depth: u8,
    pub leaf: Leaf,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Leaf {
    /// Nothing but `?` so far.
    #[default]
    Open,
    /// One of the model. The entity or SELECT names its view in generated code.
    Instance(Option<Named>),
    Number,
    Truth,
    Item,
    /// Of the model or the schema, and so borrowed.
    Text,
    /// Anything but an instance that a constructor made.
    Mixed,
    /// Anything.
    Made,
}

impl From<Leaf> for Kind {
    fn from(leaf: Leaf) -> Self {
        Self { depth: 0, leaf }
    }
}

impl Leaf {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Open, leaf) | (leaf, Self::Open) => leaf,
            (Self::Made, _) | (_, Self::Made) => Self::Made,
            (Self::Instance(_), Self::Instance(_)) => Self::Instance(None),
            _ => Self::Mixed,
        }
    }
}

impl Kind {
    /// GENERIC is left open.
    pub(super) fn declared<'s>(schema: &'s ir::Schema, mut ty: &'s ir::Type) -> Self {
        let mut depth = 0;
        let leaf = loop {
            ty = match ty {
                ir::Type::Aggregate(_) if depth == MAX_DEPTH => break Leaf::Mixed,
                ir::Type::Aggregate(aggregate) => {
                    depth += 1;
                    &aggregate.element
                }
                ir::Type::Defined(id) => match &schema[*id].underlying {
                    Underlying::Type(inner) => inner,
                    Underlying::Enumeration(_) => break Leaf::Item,
                    Underlying::Select(select) if select.leaves.iter().all(is_entity) => {
                        break Leaf::Instance(Some(Named::Type(*id)));
                    }
                    Underlying::Select(_) => break Leaf::Mixed,
                },
                ir::Type::Entity(id) => break Leaf::Instance(Some(Named::Entity(*id))),
                ir::Type::GenericEntity(_) => break Leaf::Instance(None),
                ir::Type::Integer | ir::Type::Real { .. } | ir::Type::Number => break Leaf::Number,
                ir::Type::Boolean | ir::Type::Logical => break Leaf::Truth,
                ir::Type::String(_) => break Leaf::Text,
                ir::Type::Binary(_) => break Leaf::Mixed,
                ir::Type::Generic(_) => break Leaf::Open,
            };
        };
        Self { depth, leaf }
    }

    /// The leaf, unless it is an aggregate.
    pub fn scalar(self) -> Option<Leaf> {
        (self.depth == 0).then_some(self.leaf)
    }

    pub fn is_instance(self) -> bool {
        matches!(self.scalar(), Some(Leaf::Instance(_)))
    }

    pub fn is_number(self) -> bool {
        self == Leaf::Number.into()
    }

    pub(super) fn with_leaf(self, leaf: Leaf) -> Self {
        Self { leaf, ..self }
    }

    pub(super) fn in_list(self) -> Self {
        match self.depth {
            MAX_DEPTH => self.with_leaf(self.leaf.join(Leaf::Mixed)),
            depth => Self {
                depth: depth + 1,
                ..self
            },
        }
    }

    pub fn element(self) -> Self {
        match (self.depth.checked_sub(1), self.leaf) {
            (Some(depth), leaf) => Self { depth, leaf },
            (None, Leaf::Open) => self,
            (None, _) => self.boxed(),
        }
    }

    /// The kind that holds it as a `Datum`.
    pub(super) fn boxed(self) -> Self {
        self.leaf.join(Leaf::Mixed).into()
    }

    /// One that holds both.
    pub(super) fn join(self, other: Self) -> Self {
        let shallower = if self.depth < other.depth {
            self
        } else {
            other
        };
        let joined = Self {
            depth: self.depth.max(other.depth),
            leaf: self.leaf.join(other.leaf),
        };
        if self.depth == other.depth || shallower.leaf == Leaf::Open {
            joined
        } else {
            joined.boxed()
        }
    }

    /// Of `+` or `*` with an aggregate on either side.
    pub(super) fn union(self, other: Self) -> Self {
        Self {
            depth: self.depth.max(other.depth),
            leaf: self.leaf.join(other.leaf),
        }
    }

    /// What a place of this kind becomes when it is given `value`. A declaration is trusted, but it says nothing of
    /// where an instance or a text comes from.
    pub(super) fn given(self, value: Self, declared: Self) -> Self {
        match (declared.leaf, value.leaf) {
            (Leaf::Open, _) => self.join(value),
            (Leaf::Instance(_) | Leaf::Mixed, Leaf::Made) => self.with_leaf(Leaf::Made),
            (Leaf::Text, Leaf::Mixed | Leaf::Made) => self.with_leaf(self.leaf.join(Leaf::Mixed)),
            _ => self,
        }
    }
}

fn is_entity(named: &Named) -> bool {
    matches!(named, Named::Entity(_))
}

//! Entities and their attributes.

use crate::schema::{AttributeId, Dictionary, EntityId, Member, Role, Shape};

/// The declaration of an entity.
#[derive(Clone, Copy)]
pub struct EntityInfo {
    pub(super) dictionary: &'static Dictionary,
    pub(super) id: EntityId,
}

impl EntityInfo {
    pub(crate) fn new(dictionary: &'static Dictionary, id: EntityId) -> Self {
        Self { dictionary, id }
    }

    /// Its place among [`Schema::entities`](super::Schema::entities), for the add-ons' tables.
    #[doc(hidden)]
    #[inline]
    pub fn position(self) -> usize {
        self.id.index()
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.dictionary[self.id].name
    }

    /// Whether only its subtypes have instances.
    pub fn is_abstract(self) -> bool {
        self.dictionary[self.id].is_abstract
    }

    /// Its direct supertypes.
    pub fn supertypes(self) -> impl Iterator<Item = Self> {
        self.dictionary[self.id]
            .supertypes
            .iter()
            .map(move |&id| Self { id, ..self })
    }

    /// Its direct subtypes.
    pub fn subtypes(self) -> impl Iterator<Item = Self> {
        let all = (0..).map(EntityId).zip(self.dictionary.entities);
        all.filter(move |(_, def)| def.supertypes.contains(&self.id))
            .map(move |(id, _)| Self { id, ..self })
    }

    /// Its direct and indirect supertypes, in the order in which a record has their values.
    pub fn all_supertypes(self) -> impl Iterator<Item = Self> {
        let lineage = self.dictionary[self.id].lineage.iter();
        lineage
            .filter(move |&&id| id != self.id)
            .map(move |&id| Self { id, ..self })
    }

    /// Its direct and indirect subtypes.
    pub fn all_subtypes(self) -> impl Iterator<Item = Self> {
        let all = (0..self.dictionary.entities.len() as u32).map(move |id| Self {
            id: EntityId(id),
            ..self
        });
        all.filter(move |&other| other != self && other.is_a(self))
    }

    /// Whether it is `other`, or a subtype of it.
    pub fn is_a(self, other: Self) -> bool {
        std::ptr::eq(self.dictionary, other.dictionary)
            && self.dictionary[self.id].lineage.contains(&other.id)
    }

    /// The UNIQUE rules that it declares itself: the name of each as `Entity.Label`, and its attributes.
    pub fn unique_keys(self) -> impl Iterator<Item = (&'static str, Vec<AttributeInfo>)> {
        let info = move |&id| AttributeInfo {
            dictionary: self.dictionary,
            id,
        };
        self.dictionary[self.id]
            .unique
            .iter()
            .map(move |rule| (rule.name, rule.attributes.iter().map(info).collect()))
    }

    /// Own and inherited attributes: the values of a record in order, then derived and inverse ones.
    pub fn attributes(self) -> impl Iterator<Item = AttributeInfo> {
        AttributeInfo::all(self.dictionary, self.dictionary.simple_shape(self.id))
    }
}

/// The declaration of an attribute, as last redeclared.
#[derive(Clone, Copy)]
pub struct AttributeInfo {
    pub(super) dictionary: &'static Dictionary,
    pub(super) id: AttributeId,
}

/// Where the value of an attribute comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributeKind {
    /// Explicit: the value is stored in the record.
    Explicit,
    /// DERIVE: the value is computed by an expression of the schema.
    Derived,
    /// INVERSE: the value is the instances that refer to this one.
    Inverse,
}

impl AttributeInfo {
    pub(crate) fn new(dictionary: &'static Dictionary, id: AttributeId) -> Self {
        Self { dictionary, id }
    }

    /// Its first declaration, if it is of this schema.
    #[inline]
    pub(crate) fn root_in(self, dictionary: &Dictionary) -> Option<AttributeId> {
        std::ptr::eq(self.dictionary, dictionary).then(|| self.dictionary[self.id].root)
    }

    pub(crate) fn all(
        dictionary: &'static Dictionary,
        shape: &Shape,
    ) -> impl Iterator<Item = Self> {
        let declared = shape
            .entities
            .iter()
            .flat_map(|&id| dictionary[id].attributes);
        let others =
            declared.filter(|&&id| !matches!(dictionary[id].role, Role::Required | Role::Optional));
        let others = others.filter_map(|&root| match shape.member(root)? {
            Member::Derived { attribute, .. } | Member::Inverse(attribute) => Some(attribute),
            Member::Stored { .. } => None,
        });
        shape
            .slots
            .iter()
            .map(|slot| slot.effective)
            .chain(others)
            .map(move |id| Self { dictionary, id })
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.dictionary[self.id].name
    }

    /// The entity that first declares it.
    pub fn declared_by(self) -> EntityInfo {
        EntityInfo::new(
            self.dictionary,
            self.dictionary[self.dictionary[self.id].root].owner,
        )
    }

    /// Explicit, derived or inverse.
    pub fn kind(self) -> AttributeKind {
        match self.dictionary[self.id].role {
            Role::Required | Role::Optional => AttributeKind::Explicit,
            Role::Derived(_) => AttributeKind::Derived,
            Role::Inverse(..) => AttributeKind::Inverse,
        }
    }

    /// The original declaration, before any subtype redeclared it. If that is explicit, each record has a value for it,
    /// in the notation of the original type; or `*`, if a subtype has made it derived.
    pub fn first_declaration(self) -> Self {
        Self {
            id: self.dictionary[self.id].root,
            ..self
        }
    }

    /// For an inverse, the entity whose instances it lists, and the attribute through which they refer.
    pub fn inverse_of(self) -> Option<(EntityInfo, Self)> {
        match self.dictionary[self.id].role {
            Role::Inverse(entity, id) => Some((
                EntityInfo::new(self.dictionary, entity),
                Self { id, ..self },
            )),
            _ => None,
        }
    }

    /// Whether it is OPTIONAL.
    pub fn is_optional(self) -> bool {
        self.dictionary[self.id].role == Role::Optional
    }

    /// Its type in EXPRESS, such as `SET [1:?] OF IfcObject`.
    pub fn type_text(self) -> String {
        self.dictionary.type_text(self.dictionary[self.id].ty)
    }
}

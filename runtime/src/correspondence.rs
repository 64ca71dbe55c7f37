//! Finds the declarations of one schema in another: in a second load of the same text, or in a schema that extends it.
//!
//! Two declarations are the same if one schema declares both under one name. They must then agree in all that
//! decides how a value is read or judged, so a schema that only has the name of another is refused.

use std::mem::discriminant;

use hashbrown::HashMap;

use crate::schema::{
    AttributeDef, AttributeId, Bound, Dictionary, EntityId, Named, Role, RuleDef, Type, TypeId,
    Underlying, Width,
};

/// For each declaration of the schema `ours`, by its id, the same one in `theirs`.
pub(crate) struct Correspondence {
    ours: &'static Dictionary,
    theirs: &'static Dictionary,
    pub entities: Vec<Option<EntityId>>,
    pub attributes: Vec<Option<AttributeId>>,
    pub types: Vec<Option<TypeId>>,
}

impl Correspondence {
    /// Fails with the name of the first declaration in which the schemas differ.
    pub fn new(
        ours: &'static Dictionary,
        theirs: &'static Dictionary,
    ) -> Result<Self, &'static str> {
        let by_origin: HashMap<_, _> = declarations(theirs)
            .map(|named| (origin(theirs, named), named))
            .collect();
        let mut found = Self {
            ours,
            theirs,
            entities: vec![None; ours.entities.len()],
            attributes: vec![None; ours.attributes.len()],
            types: vec![None; ours.types.len()],
        };
        for named in declarations(ours) {
            match (named, by_origin.get(origin(ours, named))) {
                (Named::Entity(id), Some(&Named::Entity(other))) => {
                    found.entities[id.index()] = Some(other);
                    for (attribute, &other) in
                        ours[id].attributes.iter().zip(theirs[other].attributes)
                    {
                        found.attributes[attribute.index()] = Some(other);
                    }
                }
                (Named::Type(id), Some(&Named::Type(other))) => {
                    found.types[id.index()] = Some(other)
                }
                (_, None) if !found.has_one_name() => {}
                _ => return Err(name(ours, named)),
            }
        }
        found.first_difference().map_or(Ok(found), Err)
    }

    /// Whether `theirs` has every entity of `ours`.
    pub fn is_complete(&self) -> bool {
        self.entities.iter().all(Option::is_some)
    }

    /// Whether a stored value means the same under both schemas, so that it can be copied as it is.
    pub fn has_same_ids(&self) -> bool {
        self.has_one_name()
            && self.ours.symbols == self.theirs.symbols
            && (0..)
                .zip(&self.entities)
                .all(|(id, other)| *other == Some(EntityId(id)))
            && (0..)
                .zip(&self.types)
                .all(|(id, other)| *other == Some(TypeId(id)))
    }

    /// A schema of the same name must be equal. One of another name may leave out and add declarations.
    fn has_one_name(&self) -> bool {
        self.ours.name.eq_ignore_ascii_case(self.theirs.name)
    }

    fn first_difference(&self) -> Option<&'static str> {
        let differing = declarations(self.ours).find(|&named| !match named {
            Named::Entity(id) => {
                self.entities[id.index()].is_none_or(|other| self.same_entity(id, other))
            }
            Named::Type(id) => {
                self.types[id.index()].is_none_or(|other| self.same_defined(id, other))
            }
        });
        if let Some(named) = differing {
            return Some(name(self.ours, named));
        }
        if !self.has_one_name() {
            return None;
        }
        let is_added = |named: &Named| {
            self.ours
                .find(self.theirs.keyword(*named).as_bytes())
                .is_none()
        };
        if let Some(added) = declarations(self.theirs).find(is_added) {
            return Some(name(self.theirs, added));
        }
        let same_globals = all_alike(
            self.ours.global_rules,
            self.theirs.global_rules,
            |ours, theirs| same_rules(ours.clauses, theirs.clauses),
        );
        (!same_globals).then_some("a global rule")
    }

    fn same_entity(&self, id: EntityId, other: EntityId) -> bool {
        let ours = &self.ours[id];
        let theirs = &self.theirs[other];
        self.same_entities(ours.lineage, theirs.lineage)
            && (ours.is_abstract == theirs.is_abstract || !self.has_one_name())
            && same_rules(ours.rules, theirs.rules)
            && all_alike(ours.unique, theirs.unique, |ours, theirs| {
                ours.text == theirs.text
            })
            && all_alike(ours.attributes, theirs.attributes, |&id, &other| {
                self.same_attribute(&self.ours[id], &self.theirs[other])
            })
    }

    fn same_entities(&self, ours: &[EntityId], theirs: &[EntityId]) -> bool {
        all_alike(ours, theirs, |id, &other| {
            self.entities[id.index()] == Some(other)
        })
    }

    fn same_attribute(&self, ours: &AttributeDef, theirs: &AttributeDef) -> bool {
        let same_role = match (ours.role, theirs.role) {
            (Role::Inverse(_, id), Role::Inverse(_, other)) => {
                self.attributes[id.index()] == Some(other)
            }
            (role, other) => discriminant(&role) == discriminant(&other),
        };
        same_role
            && ours.name.eq_ignore_ascii_case(theirs.name)
            && self.attributes[ours.root.index()] == Some(theirs.root)
            && self.same_type(ours.ty, theirs.ty)
    }

    /// An extension may add to an enumeration or a SELECT, and leave out members of a SELECT.
    fn same_defined(&self, id: TypeId, other: TypeId) -> bool {
        let same_domain = match (self.ours[id].underlying, self.theirs[other].underlying) {
            (Underlying::Type(ours), Underlying::Type(theirs)) => self.same_type(ours, theirs),
            (ours, theirs) if !self.has_one_name() => discriminant(&ours) == discriminant(&theirs),
            (Underlying::Enumeration(ours), Underlying::Enumeration(theirs)) => {
                all_alike(ours, theirs, |&item, &other| {
                    self.ours[item] == self.theirs[other]
                })
            }
            (
                Underlying::Select {
                    entities, types, ..
                },
                Underlying::Select {
                    entities: other_entities,
                    types: other_types,
                    ..
                },
            ) => {
                self.same_entities(entities, other_entities)
                    && all_alike(types, other_types, |id, &other| {
                        self.types[id.index()] == Some(other)
                    })
            }
            _ => false,
        };
        same_domain && same_rules(self.ours[id].rules, self.theirs[other].rules)
    }

    fn same_type(&self, ours: Type, theirs: Type) -> bool {
        match (ours, theirs) {
            (Type::Entity(id), Type::Entity(other)) => self.entities[id.index()] == Some(other),
            (Type::Defined(id), Type::Defined(other)) => self.types[id.index()] == Some(other),
            (Type::Aggregate(id), Type::Aggregate(other)) => {
                let ours = &self.ours[id];
                let theirs = &self.theirs[other];
                (ours.kind, ours.optional, ours.unique)
                    == (theirs.kind, theirs.optional, theirs.unique)
                    && same_bound(ours.low, theirs.low)
                    && same_bound(ours.high, theirs.high)
                    && self.same_type(ours.element, theirs.element)
            }
            (Type::String(Some(ours)), Type::String(Some(theirs)))
            | (Type::Binary(Some(ours)), Type::Binary(Some(theirs))) => same_width(ours, theirs),
            _ => ours == theirs,
        }
    }
}

fn declarations(schema: &Dictionary) -> impl Iterator<Item = Named> + use<> {
    let entities = (0..schema.entities.len() as u32).map(EntityId);
    let types = (0..schema.types.len() as u32).map(TypeId);
    entities.map(Named::Entity).chain(types.map(Named::Type))
}

fn name(schema: &Dictionary, named: Named) -> &'static str {
    match named {
        Named::Entity(id) => schema[id].name,
        Named::Type(id) => schema[id].name,
    }
}

/// `SCHEMA.NAME` in the schema that declares it.
fn origin(schema: &'static Dictionary, named: Named) -> &'static str {
    let is_foreign = |qualified: &&&str| {
        let (qualifier, _) = qualified.split_once('.').unwrap_or_default();
        !qualifier.eq_ignore_ascii_case(schema.name)
    };
    let foreign = schema.other_names(named).iter().find(is_foreign);
    foreign.copied().unwrap_or_else(|| schema.qualified(named))
}

fn all_alike<T>(ours: &[T], theirs: &[T], alike: impl Fn(&T, &T) -> bool) -> bool {
    ours.len() == theirs.len()
        && ours
            .iter()
            .zip(theirs)
            .all(|(ours, theirs)| alike(ours, theirs))
}

fn same_rules(ours: &[RuleDef], theirs: &[RuleDef]) -> bool {
    all_alike(ours, theirs, |ours, theirs| {
        ours.text
            .split_whitespace()
            .eq(theirs.text.split_whitespace())
    })
}

/// The ids of code depend on all the rest of a schema.
fn same_bound(ours: Bound, theirs: Bound) -> bool {
    ours == theirs || matches!((ours, theirs), (Bound::Computed(_), Bound::Computed(_)))
}

fn same_width(ours: &Width, theirs: &Width) -> bool {
    ours.fixed == theirs.fixed && same_bound(ours.limit, theirs.limit)
}

//! What the instances of one entity, or of one combination of entities, have in common.
//!
//! The legal combinations are exponentially many, so a shape is built only when a model uses it.

use std::ops::Deref;
use std::sync::Arc;

use hashbrown::HashMap;

use super::extras::Extras;
use super::members::{Form, Member, Members, Reading};
use super::tables::{
    AggregateKind, AttributeId, CodeId, EntityId, Role, RuleDef, Tables, Type, TypeId,
};
use super::type_tag::TypeTag;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ShapeKey {
    /// `A(…)`, with the values of all supertypes.
    Simple(EntityId),
    /// `(A(…)B(…))`, with the parts in the order in which they are written.
    Complex(Box<[EntityId]>),
}

impl ShapeKey {
    /// The standard way to write an instance of all these entities.
    pub fn of(tables: &Tables, entities: &[EntityId]) -> Self {
        let covers_all = |id: &&EntityId| {
            entities
                .iter()
                .all(|other| tables[**id].lineage.contains(other))
        };
        if let Some(leaf) = entities.iter().rev().find(covers_all) {
            return Self::Simple(*leaf);
        }
        let mut parts: Vec<EntityId> = entities
            .iter()
            .flat_map(|&id| tables[id].lineage)
            .copied()
            .collect();
        parts.sort_by_cached_key(|&id| tables[id].name.to_ascii_uppercase());
        parts.dedup();
        Self::Complex(parts.into())
    }
}

pub(crate) struct Shape {
    pub key: ShapeKey,
    /// With all supertypes, each after its own.
    pub entities: Vec<EntityId>,
    /// Those without a subtype in `entities`.
    pub leaves: Vec<EntityId>,
    pub slots: Vec<Slot>,
    /// For a complex shape, how many slots each part has.
    pub part_sizes: Vec<usize>,
    /// Every declaration and redeclaration of an inverse, the most specific first.
    pub inverses: Vec<AttributeId>,
    pub rules: Vec<&'static RuleDef>,
    /// The SELECTs that hold its instances, in ascending order.
    pub selects: Vec<TypeId>,
    pub members: Members,
    entity_bits: Vec<u64>,
    select_bits: Vec<u64>,
}

/// One parameter of a record.
pub(crate) struct Slot {
    pub root: AttributeId,
    /// The last redeclaration; a derived one wins.
    pub effective: AttributeId,
    /// Every explicit declaration, the most specific first. A value must fit them all.
    pub declarations: Vec<AttributeId>,
    pub optional: bool,
    pub derived: bool,
    /// A NUMBER or REAL that is redeclared as INTEGER, or an aggregate of such.
    pub is_integer_written_as_real: bool,
}

impl Shape {
    pub fn new<'d>(
        tables: &'static Tables,
        extras: &Extras,
        key: ShapeKey,
        selects_of: impl Fn(EntityId) -> &'d [TypeId],
        reading: impl Fn(Type) -> Reading,
    ) -> Self {
        let written = match &key {
            ShapeKey::Simple(entity) => tables[*entity].lineage,
            ShapeKey::Complex(parts) => parts,
        };
        let mut entity_bits = vec![0; tables.entities.len().div_ceil(64)];
        let mut entities = Vec::new();
        for &id in written.iter().flat_map(|&part| tables[part].lineage) {
            let (word, bit) = (&mut entity_bits[id.index() / 64], 1 << (id.0 % 64));
            if *word & bit == 0 {
                *word |= bit;
                entities.push(id);
            }
        }

        let mut declarations: HashMap<AttributeId, Vec<AttributeId>> = HashMap::new();
        for &id in entities
            .iter()
            .rev()
            .flat_map(|&entity| tables[entity].attributes)
        {
            declarations.entry(tables[id].root).or_default().push(id);
        }
        let is_derived = |id: &&AttributeId| matches!(tables[**id].role, Role::Derived(_));
        let effective = |all: &[AttributeId]| *all.iter().find(is_derived).unwrap_or(&all[0]);
        let is_explicit =
            |id: &AttributeId| matches!(tables[*id].role, Role::Required | Role::Optional);
        let innermost = |id: &AttributeId| tables.innermost(tables[*id].ty);
        let own_slots = |part: EntityId| {
            tables[part]
                .attributes
                .iter()
                .copied()
                .filter(|id| tables[*id].root == *id && is_explicit(id))
        };
        let slots: Vec<Slot> = (written.iter().flat_map(|&part| own_slots(part)))
            .map(|root| {
                let all = &declarations[&root];
                Slot {
                    root,
                    effective: effective(all),
                    declarations: all.iter().copied().filter(is_explicit).collect(),
                    optional: all.iter().all(|&id| tables[id].role != Role::Required),
                    derived: all.iter().any(|id| is_derived(&id)),
                    is_integer_written_as_real: all.len() > 1
                        && matches!(innermost(&root), Type::Number | Type::Real)
                        && all.iter().any(|id| innermost(id) == Type::Integer),
                }
            })
            .collect();

        let mut members = Members::with_capacity(declarations.len());
        for (slot, def) in (0..).zip(&slots).filter(|(_, def)| !def.derived) {
            let ty = tables[def.effective].ty;
            members.insert(
                def.root,
                Member::Stored { slot, ty },
                Some((slot, reading(ty))),
            );
        }
        for (&root, all) in &declarations {
            let attribute = effective(all);
            match tables[attribute].role {
                Role::Derived(code) => {
                    let cell = length_cell(tables, extras, &members, code);
                    members.insert(root, Member::Derived { attribute, code }, cell);
                }
                Role::Inverse(..) => members.insert(root, Member::Inverse(attribute), None),
                Role::Required | Role::Optional => {}
            }
        }

        let mut selects: Vec<TypeId> = entities
            .iter()
            .flat_map(|&id| selects_of(id))
            .copied()
            .collect();
        selects.sort_unstable();
        selects.dedup();
        let mut select_bits = vec![0; tables.types.len().div_ceil(64)];
        for select in &selects {
            select_bits[select.index() / 64] |= 1 << (select.0 % 64);
        }
        let mut inherited: Vec<EntityId> = entities
            .iter()
            .flat_map(|&id| tables[id].supertypes)
            .copied()
            .collect();
        inherited.sort_unstable();
        let attributes = entities
            .iter()
            .rev()
            .flat_map(|&id| tables[id].attributes)
            .copied();
        Self {
            leaves: entities
                .iter()
                .copied()
                .filter(|id| inherited.binary_search(id).is_err())
                .collect(),
            part_sizes: written
                .iter()
                .map(|&part| own_slots(part).count())
                .collect(),
            inverses: attributes
                .filter(|&id| matches!(tables[id].role, Role::Inverse(..)))
                .collect(),
            rules: entities.iter().flat_map(|&id| tables[id].rules).collect(),
            key,
            entities,
            slots,
            selects,
            members,
            entity_bits,
            select_bits,
        }
    }

    #[inline]
    pub fn is_a(&self, entity: EntityId) -> bool {
        self.entity_bits[entity.index() / 64] >> (entity.0 % 64) & 1 == 1
    }

    #[inline]
    pub fn is_in(&self, select: TypeId) -> bool {
        self.select_bits[select.index() / 64] >> (select.0 % 64) & 1 == 1
    }

    #[inline]
    pub fn member(&self, root: AttributeId) -> Option<Member> {
        self.members.get(root)
    }

    /// Every declaration and redeclaration that a name can mean, the most specific first. The name
    /// may be qualified, as in `Supertype.Name`.
    pub fn attributes_named(
        &self,
        tables: &'static Tables,
        name: &str,
    ) -> impl Iterator<Item = AttributeId> {
        let (qualifier, name) = name
            .split_once('.')
            .map_or((None, name), |(q, name)| (Some(q), name));
        let scope = match qualifier {
            None => &self.entities[..],
            Some(qualifier) => {
                let named = self
                    .entities
                    .iter()
                    .find(|&&id| tables[id].name.eq_ignore_ascii_case(qualifier));
                named.map_or(&[][..], |&id| tables[id].lineage)
            }
        };
        let all = scope
            .iter()
            .rev()
            .flat_map(|&id| tables[id].attributes)
            .copied();
        all.filter(move |&id| tables[id].name.eq_ignore_ascii_case(name))
    }

    /// `IfcWall`, or `length_unit+si_unit`.
    pub fn name(&self, tables: &Tables) -> String {
        let name = |&id: &EntityId| tables[id].name;
        match &self.leaves[..] {
            [only] => name(only).to_owned(),
            several => Vec::from_iter(several.iter().map(name)).join("+"),
        }
    }
}

/// If a derived attribute is the length of a stored list, the slot of that.
fn length_cell(
    tables: &Tables,
    extras: &Extras,
    members: &Members,
    code: CodeId,
) -> Option<(u32, Reading)> {
    let place = extras
        .lengths
        .binary_search_by_key(&code, |length| length.code);
    let length = &extras.lengths[place.ok()?];
    let list = members.entry(length.list);
    let reading = Reading {
        form: Form::Length,
        tag: TypeTag::new(length.ty, false),
    };
    matches!(list.reading.form, Form::List(id) if tables[id].kind != AggregateKind::Array)
        .then_some((list.slot, reading))
}

/// Simple shapes live as long as their schema, complex ones as long as they are used.
#[derive(Clone)]
pub(crate) enum ShapeRef {
    Simple(&'static Shape),
    Shared(Arc<Shape>),
}

impl Deref for ShapeRef {
    type Target = Shape;

    #[inline]
    fn deref(&self) -> &Shape {
        match self {
            Self::Simple(shape) => shape,
            Self::Shared(shape) => shape,
        }
    }
}

//! What follows from the declarations: the checker's types, and which of them fit each other.

use rustc_hash::FxHashMap;

use super::kinship::{Kinship, Relation};
use super::ty::{self, Kinds, Ty};
use crate::graph;
use crate::ir::{self, EntityId, Named, Type, TypeId, Underlying};
use crate::resolve::{Program, domains, is_unresolved};
use crate::syntax::Symbol;

/// Whether a value can be of two types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Possible,
    /// Entities that a ONEOF keeps apart.
    Doubtful,
    Impossible,
}

#[derive(Clone, Default)]
struct SelectFacts {
    kinds: Kinds,
    entities: Vec<EntityId>,
    /// Of `entities`, in order.
    families: Vec<usize>,
    /// Another schema may add to it, or to a SELECT in it.
    is_open: bool,
    /// A part of it did not resolve.
    is_faulty: bool,
}

pub struct Facts {
    pub kinship: Kinship,
    defined: Vec<Ty>,
    selects: Vec<SelectFacts>,
    /// Those of `selects`, each once.
    select_kinds: Vec<Kinds>,
    /// [`Program::items`], by the first base of the enumerations.
    listings: FxHashMap<(TypeId, Symbol), Vec<(TypeId, usize)>>,
}

impl Facts {
    pub fn new(program: &Program<'_>) -> Self {
        let ir = &program.ir;
        let mut facts = Self {
            kinship: Kinship::new(ir),
            defined: vec![Ty::Any; ir.types.len()],
            selects: vec![SelectFacts::default(); ir.types.len()],
            select_kinds: Vec::new(),
            listings: FxHashMap::default(),
        };
        for (symbol, listings) in &program.items {
            for listing in listings {
                facts
                    .listings
                    .entry((first_base(ir, listing.0), *symbol))
                    .or_default()
                    .push(*listing);
            }
        }
        let rests_on = |index: usize| domains::foundation(&ir.types[index]).map(TypeId::index);
        for index in graph::search(0..ir.types.len(), rests_on).order {
            let id = TypeId(index as u32);
            facts.defined[index] = match &ir[id].underlying {
                _ if program.incomplete.contains(&Named::Type(id)) => Ty::Faulty,
                Underlying::Type(ty) => facts.ty(ty),
                Underlying::Enumeration(_) => Ty::Enumeration(id),
                Underlying::Select(_) => Ty::Select(id),
            };
        }
        for id in ir.type_ids() {
            if let Underlying::Select(select) = &ir[id].underlying {
                facts.selects[id.index()] = facts.summarize(program, id, select);
            }
        }
        facts.select_kinds =
            domains::without_repeats(facts.selects.iter().map(|select| select.kinds).collect());
        facts
    }

    fn summarize(&self, program: &Program<'_>, id: TypeId, select: &ir::Select) -> SelectFacts {
        let mut facts = SelectFacts::default();
        for &part in select.nested.iter().chain([&id]) {
            let open_to = match &program.ir[part].underlying {
                _ if self.defined[part.index()] == Ty::Faulty => {
                    facts.is_faulty = true;
                    ty::ANY
                }
                Underlying::Select(part) if part.generic_entity => ty::ENTITY,
                Underlying::Select(part) if part.extensible => ty::ANY,
                _ => continue,
            };
            (facts.kinds, facts.is_open) = (facts.kinds | open_to, true);
        }
        for leaf in &select.leaves {
            let leaf = self.named(*leaf);
            facts.kinds |= self.kinds(&leaf);
            match leaf {
                Ty::Entity(entity) if !program.incomplete.contains(&Named::Entity(entity)) => {
                    facts.entities.push(entity)
                }
                Ty::Entity(_) | Ty::Faulty => (facts.is_open, facts.is_faulty) = (true, true),
                _ => {}
            }
        }
        if facts.kinds == 0 {
            (facts.kinds, facts.is_open) = (ty::ANY, true);
        }
        facts.families = facts
            .entities
            .iter()
            .map(|entity| self.kinship.family(*entity))
            .collect();
        facts.families.sort_unstable();
        facts.families.dedup();
        facts
    }

    /// Where an item is listed in the enumeration, or in those that share its first base.
    pub fn listings(
        &self,
        ir: &ir::Schema,
        enumeration: TypeId,
        item: Symbol,
    ) -> &[(TypeId, usize)] {
        self.listings
            .get(&(first_base(ir, enumeration), item))
            .map_or(&[], Vec::as_slice)
    }

    pub fn named(&self, named: Named) -> Ty {
        match named {
            Named::Entity(id) => Ty::Entity(id),
            Named::Type(id) => self.defined[id.index()].clone(),
        }
    }

    pub fn ty(&self, ty: &Type) -> Ty {
        match ty {
            Type::Boolean | Type::Logical => Ty::Logical,
            Type::Integer => Ty::Integer,
            Type::Number | Type::Real { .. } => Ty::Real,
            Type::String(_) => Ty::String,
            Type::Binary(_) => Ty::Binary,
            Type::Entity(id) => Ty::Entity(*id),
            Type::Defined(id) => self.named(Named::Type(*id)),
            Type::Aggregate(aggregate) => {
                Ty::aggregate(aggregate.kind, self.ty(&aggregate.element))
            }
            Type::Generic(_) if is_unresolved(ty) => Ty::Faulty,
            Type::Generic(_) => Ty::Any,
            Type::GenericEntity(_) => Ty::AnyEntity,
        }
    }

    pub fn kinds(&self, ty: &Ty) -> Kinds {
        match ty {
            Ty::Any | Ty::Faulty => ty::ANY,
            Ty::Logical => ty::LOGICAL,
            Ty::Integer | Ty::Real => ty::NUMBER,
            Ty::String | Ty::Name(_) => ty::STRING,
            Ty::Binary => ty::BINARY,
            Ty::Enumeration(_) => ty::ENUMERATION,
            Ty::Entity(_) | Ty::AnyEntity => ty::ENTITY,
            Ty::Select(id) => self.selects[id.index()].kinds,
            Ty::Aggregate(..) => ty::AGGREGATE,
        }
    }

    /// Whether a reported fault hides what a value of this type may be.
    pub fn is_in_doubt(&self, program: &Program<'_>, ty: &Ty) -> bool {
        match ty {
            Ty::Faulty => true,
            Ty::Entity(id) => program.incomplete.contains(&Named::Entity(*id)),
            Ty::Select(id) => self.selects[id.index()].is_faulty,
            _ => false,
        }
    }

    pub fn may_be(&self, ty: &Ty, kinds: Kinds) -> bool {
        self.kinds(ty) & kinds != 0
    }

    /// The entities of which an instance of this type is one, or `None` if it could be any.
    pub fn entities<'a>(&'a self, ty: &'a Ty) -> Option<&'a [EntityId]> {
        match ty {
            Ty::Entity(id) => Some(std::slice::from_ref(id)),
            Ty::Select(id) if !self.selects[id.index()].is_open => {
                Some(&self.selects[id.index()].entities)
            }
            _ => None,
        }
    }

    /// As `entities`, without those that another schema may add to a SELECT.
    pub fn listed_entities<'a>(&'a self, ty: &'a Ty) -> &'a [EntityId] {
        match ty {
            Ty::Select(id) => &self.selects[id.index()].entities,
            _ => self.entities(ty).unwrap_or_default(),
        }
    }

    /// Whether some SELECT has members of all these kinds.
    pub fn has_select_of(&self, kinds: Kinds) -> bool {
        self.select_kinds.iter().any(|held| held & kinds == kinds)
    }

    pub fn fit(&self, program: &Program<'_>, a: &Ty, b: &Ty) -> Fit {
        let ir = &program.ir;
        let shared = self.kinds(a) & self.kinds(b);
        let is_possible = match (a, b) {
            _ if shared == 0 => false,
            _ if self.is_in_doubt(program, a) || self.is_in_doubt(program, b) => true,
            (Ty::Aggregate(_, a), Ty::Aggregate(_, b)) => return self.fit(program, a, b),
            (Ty::Enumeration(a), Ty::Enumeration(b)) => first_base(ir, *a) == first_base(ir, *b),
            (Ty::Entity(a), Ty::Entity(b)) => match self.kinship.relation(ir, *a, *b) {
                Relation::Exclusive => return Fit::Doubtful,
                relation => relation != Relation::Strangers,
            },
            (Ty::Select(select), other) | (other, Ty::Select(select)) if shared == ty::ENTITY => {
                let select = &self.selects[select.index()];
                let is_in_family = |entity: &EntityId| {
                    select
                        .families
                        .binary_search(&self.kinship.family(*entity))
                        .is_ok()
                };
                select.is_open
                    || self
                        .entities(other)
                        .is_none_or(|entities| entities.iter().any(is_in_family))
            }
            _ => true,
        };
        if is_possible {
            Fit::Possible
        } else {
            Fit::Impossible
        }
    }
}

fn first_base(ir: &ir::Schema, id: TypeId) -> TypeId {
    domains::bases(ir, id).last().unwrap_or(id)
}

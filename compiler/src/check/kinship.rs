//! Whether one instance can be of two entities.

use rustc_hash::FxHashMap;

use crate::graph;
use crate::ir::{EntityId, Schema, SupertypeExpr};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// One is the other or its subtype, or they have a subtype in common.
    Kin,
    /// Only a complex instance can be both.
    Combinable,
    /// A ONEOF keeps them apart.
    Exclusive,
    /// No path of supertypes and subtypes joins them.
    Strangers,
}

pub struct Kinship {
    /// For each entity, the first of all that some path joins it to.
    families: Vec<usize>,
    /// For each entity, its subtypes with several supertypes, in order.
    joins: Vec<Vec<EntityId>>,
    /// For each entity, the ONEOFs that list it, with the operand's position.
    choices: Vec<Vec<(usize, usize)>>,
}

impl Kinship {
    pub fn new(ir: &Schema) -> Self {
        let count = ir.entities.len();
        let mut kinship = Self {
            families: vec![usize::MAX; count],
            joins: vec![Vec::new(); count],
            choices: vec![Vec::new(); count],
        };
        let neighbours = |index: usize| {
            let entity = &ir.entities[index];
            entity
                .supertypes
                .iter()
                .chain(&entity.subtypes)
                .map(|id| id.index())
        };
        let mut one_ofs = 0;
        for (id, entity) in ir.entity_ids().zip(&ir.entities) {
            if kinship.families[id.index()] == usize::MAX {
                for member in graph::search([id.index()], neighbours).order {
                    kinship.families[member] = id.index();
                }
            }
            if entity.supertypes.len() > 1 {
                entity
                    .lineage
                    .iter()
                    .for_each(|ancestor| kinship.joins[ancestor.index()].push(id));
            }
            for expression in entity
                .constraints
                .iter()
                .filter_map(|constraint| constraint.expression.as_ref())
            {
                kinship.note_choices(expression, &mut one_ofs);
            }
        }
        kinship
    }

    /// Returns the entities in the expression.
    fn note_choices(&mut self, expression: &SupertypeExpr, one_ofs: &mut usize) -> Vec<EntityId> {
        let operands = match expression {
            SupertypeExpr::Entity(id) => return vec![*id],
            SupertypeExpr::OneOf(operands)
            | SupertypeExpr::And(operands)
            | SupertypeExpr::AndOr(operands) => operands,
        };
        // `None` for an entity that stands in several operands.
        let mut positions: FxHashMap<EntityId, Option<usize>> = FxHashMap::default();
        for (position, operand) in operands.iter().enumerate() {
            for id in self.note_choices(operand, one_ofs) {
                positions
                    .entry(id)
                    .and_modify(|only| *only = None)
                    .or_insert(Some(position));
            }
        }
        if matches!(expression, SupertypeExpr::OneOf(_)) {
            *one_ofs += 1;
            for (id, position) in &positions {
                self.choices[id.index()].extend(position.map(|position| (*one_ofs, position)));
            }
        }
        positions.into_keys().collect()
    }

    pub fn family(&self, id: EntityId) -> usize {
        self.families[id.index()]
    }

    pub fn relation(&self, ir: &Schema, a: EntityId, b: EntityId) -> Relation {
        if self.family(a) != self.family(b) {
            return Relation::Strangers;
        }
        let mut joins = [&self.joins[a.index()], &self.joins[b.index()]];
        joins.sort_by_key(|joins| joins.len());
        if ir[a].lineage.contains(&b)
            || ir[b].lineage.contains(&a)
            || joins[0].iter().any(|id| joins[1].binary_search(id).is_ok())
        {
            return Relation::Kin;
        }
        let choices = |id: EntityId| {
            ir[id]
                .lineage
                .iter()
                .flat_map(|ancestor| &self.choices[ancestor.index()])
        };
        let own = |id: EntityId, other: EntityId| {
            let others: Vec<_> = choices(other).collect();
            choices(id)
                .filter(|choice| !others.contains(choice))
                .copied()
                .collect::<Vec<_>>()
        };
        let (of_a, of_b) = (own(a, b), own(b, a));
        match of_a
            .iter()
            .any(|(one_of, _)| of_b.iter().any(|(other, _)| one_of == other))
        {
            true => Relation::Exclusive,
            false => Relation::Combinable,
        }
    }
}

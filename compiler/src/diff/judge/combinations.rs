//! Supertype constraints: which subtypes may, and which must, be in one instance.
//!
//! Only subtypes of both versions count, so a new one that joins a ONEOF is no second change.

use std::collections::BTreeSet;

use super::context::{Context, Entities};
use crate::diff::Verdict::{self, Breaking, Review};
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, SIDES, Side};
use crate::diff::{Change, detail};
use crate::ir::{DeclarationId, EntityId, Schema, SupertypeExpr};

pub fn changes(context: &Context) -> Vec<Change> {
    context
        .matching
        .entity_pairs()
        .filter_map(|entity| compare(context, entity))
        .collect()
}

/// What an entity's constraints say about the subtypes of both versions.
#[derive(Default, PartialEq)]
struct Demands {
    /// For each ONEOF its operands, of which an instance has at most one.
    choices: BTreeSet<BTreeSet<Entities>>,
    /// For each AND its operands, of which an instance has all or none.
    bundles: BTreeSet<BTreeSet<Entities>>,
    /// For each TOTAL_OVER its subtypes, of which an instance has at least one.
    covers: BTreeSet<Entities>,
    /// Whether an expression names a subtype twice, which makes `choices` only an estimate.
    is_tangled: bool,
}

impl Demands {
    fn new(context: &Context, side: Side, entity: EntityId, subtypes: &Entities) -> Self {
        // A subtype that only this side has stands for those under it.
        let steady = |id| {
            let (mut found, mut pending) = (Entities::new(), BTreeSet::from([id]));
            while let Some(id) = pending.pop_first() {
                match context.matching.entity_pair(side, id) {
                    Some(pair) => found.extend(subtypes.get(&pair)),
                    None => pending.extend(&context.schemas[side][id].subtypes),
                }
            }
            found
        };
        let mut demands = Self::default();
        for constraint in &context.schemas[side][entity].constraints {
            if let Some(expression) = &constraint.expression {
                demands.add(expression, &steady);
            }
            if !constraint.total_over.is_empty() {
                demands.covers.insert(
                    constraint
                        .total_over
                        .iter()
                        .flat_map(|&id| steady(id))
                        .collect(),
                );
            }
        }
        demands
    }

    /// Returns the subtypes that the expression names.
    fn add(
        &mut self,
        expression: &SupertypeExpr,
        steady: &impl Fn(EntityId) -> Entities,
    ) -> Entities {
        let operands = match expression {
            SupertypeExpr::Entity(id) => return steady(*id),
            SupertypeExpr::OneOf(operands)
            | SupertypeExpr::And(operands)
            | SupertypeExpr::AndOr(operands) => operands,
        };
        let operands: Vec<_> = operands
            .iter()
            .map(|operand| self.add(operand, steady))
            .collect();
        let all: Entities = operands.iter().flatten().copied().collect();
        self.is_tangled |= all.len() < operands.iter().map(Entities::len).sum();
        let mut operands = BTreeSet::from_iter(operands);
        match expression {
            SupertypeExpr::OneOf(_) => {
                operands.remove(&Entities::new());
                self.choices
                    .extend((operands.len() > 1).then_some(operands));
            }
            SupertypeExpr::And(_) if !all.is_empty() => self.bundles.extend([operands]),
            _ => {}
        }
        all
    }

    /// Whether a ONEOF keeps apart two subtypes that the schema of `side` lets one instance be.
    fn forbids_more_than(&self, schema: &Schema, side: Side) -> bool {
        self.choices.iter().any(|operands| {
            operands.iter().any(|own| {
                own.iter().any(|first| {
                    let rivals = rivals(schema, first[side]);
                    let others = operands.iter().filter(|&other| other != own).flatten();
                    others.map(|second| second[side]).any(|second| {
                        let lineage = &schema[second].lineage;
                        // If one is a subtype of the other there, its supertypes have changed.
                        !lineage
                            .iter()
                            .any(|id| rivals.contains(id) || *id == first[side])
                            && !schema[first[side]].lineage.contains(&second)
                    })
                })
            })
        })
    }
}

fn compare(context: &Context, entity: Both<EntityId>) -> Option<Change> {
    let constraints = Both::each(|side| &context.schemas[side][entity[side]].constraints);
    if constraints.old.is_empty() && constraints.new.is_empty() {
        return None;
    }
    let family = context.steady_users(entity.map(DeclarationId::Entity));
    let demands = Both::each(|side| Demands::new(context, side, entity[side], &family));
    if !demands.differ() {
        return None;
    }

    let files = Both::each(|side| {
        let (held, asked) = (&demands[side], &demands[side.other()]);
        let bundling = if held.bundles.is_empty() {
            Breaking
        } else {
            Review
        };
        let is_covered = |cover: &Entities| {
            held.covers.iter().any(|own| own.is_subset(cover))
                || always_has_one_of(context.schemas[side], side, &family, cover)
        };
        let certainty = if held.is_tangled || asked.is_tangled {
            Review
        } else {
            Breaking
        };
        Verdict::worst([
            certainty.when(asked.forbids_more_than(context.schemas[side], side)),
            bundling.when(!asked.bundles.is_subset(&held.bundles)),
            Breaking.when(!asked.covers.iter().all(is_covered)),
        ])
    });
    let message = match (files.old, files.new) {
        (Verdict::Compatible, Verdict::Compatible) => return None,
        (Verdict::Compatible, _) => "allows more combinations of subtypes",
        (_, Verdict::Compatible) => "allows fewer combinations of subtypes",
        _ => "allows other combinations of subtypes",
    };
    let subject = (Side::New, DeclarationId::Entity(entity.new));
    let mut change = context.change(
        Kind::SupertypeConstraintChanged,
        subject,
        None,
        message.to_owned(),
    );
    context.affect(&mut change, &family, files);
    let texts = SIDES.into_iter().flat_map(|side| {
        constraints[side]
            .iter()
            .map(move |c| detail::one_sided(side, context.schemas[side], c.span))
    });
    change.detail = Some(Vec::from_iter(texts).join("\n"));
    Some(change)
}

/// Whether every entity of the family that can have instances is under one of `cover`.
fn always_has_one_of(schema: &Schema, side: Side, family: &Entities, cover: &Entities) -> bool {
    let mut entities = family.iter().map(|entity| &schema[entity[side]]);
    entities.all(|entity| {
        entity.is_abstract
            || cover
                .iter()
                .any(|head| entity.lineage.contains(&head[side]))
    })
}

/// Whether an instance may be this entity and one that is not among its supertypes or subtypes.
/// A file then names every supertype, and lists the attributes under the one that declares them.
pub fn can_be_complex(schema: &Schema, entity: EntityId) -> bool {
    let (lineage, rivals) = (&schema[entity].lineage, rivals(schema, entity));
    let ancestors = lineage.iter().filter(|&&id| id != entity);
    let mut branches = ancestors.flat_map(|&id| &schema[id].subtypes);
    branches.any(|id| !lineage.contains(id) && !rivals.contains(id))
}

/// The entities that a ONEOF keeps apart from this one or from one of its supertypes.
fn rivals(schema: &Schema, entity: EntityId) -> BTreeSet<EntityId> {
    let lineage = &schema[entity].lineage;
    let constraints = lineage.iter().flat_map(|&id| &schema[id].constraints);
    let mut rivals = BTreeSet::new();
    for expression in constraints.filter_map(|constraint| constraint.expression.as_ref()) {
        exclude(expression, lineage, &mut rivals);
    }
    rivals
}

/// Adds the subtypes that a ONEOF keeps apart from `lineage`, and returns all that it names.
fn exclude(
    expression: &SupertypeExpr,
    lineage: &[EntityId],
    excluded: &mut BTreeSet<EntityId>,
) -> Vec<EntityId> {
    match expression {
        SupertypeExpr::Entity(id) => vec![*id],
        SupertypeExpr::OneOf(operands)
        | SupertypeExpr::And(operands)
        | SupertypeExpr::AndOr(operands) => {
            let named: Vec<_> = operands
                .iter()
                .map(|operand| exclude(operand, lineage, excluded))
                .collect();
            let is_taken = |operand: &&Vec<EntityId>| operand.iter().any(|id| lineage.contains(id));
            if matches!(expression, SupertypeExpr::OneOf(_)) && named.iter().any(|o| is_taken(&o)) {
                excluded.extend(named.iter().filter(|operand| !is_taken(operand)).flatten());
            }
            named.concat()
        }
    }
}

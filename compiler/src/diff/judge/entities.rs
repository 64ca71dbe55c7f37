//! Changes to an entity's head: whether it is abstract, and its supertypes.

use std::collections::{BTreeMap, BTreeSet};

use super::acceptance::Reader;
use super::causes::Effects;
use super::combinations::can_be_complex;
use super::context::{Context, Entities, constraint_on, some_of};
use super::inverses;
use super::references::targets_there;
use super::rules::rules_of;
use crate::diff::Change;
use crate::diff::Verdict::{self, Breaking, Review};
use crate::diff::fingerprint::Mention;
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, SIDES, Side};

use crate::ir::{AttributeId, AttributeKind, DeclarationId, EntityId, Named};

pub fn changes(context: &Context, supertypes: &BTreeMap<Both<EntityId>, Effects>) -> Vec<Change> {
    let abstractness = context
        .matching
        .entity_pairs()
        .filter_map(|entity| abstractness(context, entity));
    let supertypes = supertypes
        .iter()
        .map(|(&entity, effects)| reparented(context, entity, effects));
    abstractness.chain(supertypes).collect()
}

fn change(context: &Context, kind: Kind, entity: Both<EntityId>, message: String) -> Change {
    context.change(
        kind,
        (Side::New, DeclarationId::Entity(entity.new)),
        None,
        message,
    )
}

fn abstractness(context: &Context, entity: Both<EntityId>) -> Option<Change> {
    let is_abstract = Both::each(|side| context.schemas[side][entity[side]].is_abstract);
    let (kind, message, side) = match (is_abstract.old, is_abstract.new) {
        (false, true) => (Kind::EntityMadeAbstract, "made ABSTRACT", Side::New),
        (true, false) => (Kind::EntityMadeConcrete, "no longer ABSTRACT", Side::Old),
        _ => return None,
    };
    let mut change = change(context, kind, entity, message.to_owned());
    context.affect(
        &mut change,
        &Entities::from([entity]),
        constraint_on(side, Breaking),
    );

    Some(change)
}

fn reparented(context: &Context, entity: Both<EntityId>, effects: &Effects) -> Change {
    let mut change = change(
        context,
        Kind::SupertypesChanged,
        entity,
        describe(context, entity, effects),
    );
    let family = context.steady_users(entity.map(DeclarationId::Entity));
    let lone_ancestors = Both::each(|side| {
        let lineage = context.schemas[side][entity[side]].lineage.iter().copied();
        lineage
            .filter(|&id| !context.matching.inherits_there(side, entity, id))
            .collect::<Vec<_>>()
    });
    let layouts = effects.files(context);
    let beside_layouts = Both::each(|side| {
        let (lost, there) = (&lone_ancestors[side], side.other());
        let relisted = SIDES
            .into_iter()
            .any(|side| !lone_ancestors[side].is_empty())
            && family
                .iter()
                .any(|member| can_be_complex(context.schemas[side], member[side]));
        Verdict::worst([
            Breaking.when(
                lost.iter()
                    .any(|&ancestor| loses_references(context, side, entity, ancestor)),
            ),
            Review.when(brings_rules(context, there, entity, &lone_ancestors[there])),
            Review.when(SIDES.into_iter().any(|side| {
                is_tested_for(context, side, &lone_ancestors[side])
                    || inverses::count_any_of(context, side, &lone_ancestors[side])
            })),
            Review.when(relisted),
        ])
    });
    let files = Both::each(|side| layouts[side].max(beside_layouts[side]));
    context.affect(&mut change, &family, files);
    change.old_xml = Some(beside_layouts.old.min(change.files.old));
    change.rust_api = effects
        .rust_api(context)
        .max(Breaking.when(!lone_ancestors.old.is_empty()));
    change
}

fn describe(context: &Context, entity: Both<EntityId>, effects: &Effects) -> String {
    let supertypes = Both::each(|side| {
        let schema = context.schemas[side];
        let names = schema[entity[side]]
            .supertypes
            .iter()
            .map(|&id| schema[id].name.as_str());
        let names = Vec::from_iter(names).join(", ");
        if names.is_empty() {
            "none".to_owned()
        } else {
            names
        }
    });
    let mut message = format!(
        "supertypes changed: {} → {}",
        supertypes.old, supertypes.new
    );
    for side in SIDES {
        let schema = context.schemas[side];
        let mut lone: Vec<_> = effects.lone[side].keys().map(|&id| &schema[id]).collect();
        lone.sort_by_key(|attribute| !matches!(attribute.kind, AttributeKind::Explicit { .. }));
        let names: Vec<_> = lone
            .iter()
            .map(|attribute| attribute.name.clone())
            .collect();
        if !names.is_empty() {
            message += &format!("; {} {}", side.pick("loses", "gains"), some_of(&names));
        }
    }
    if !effects.reordered.is_empty() {
        message += "; its record has another order";
    }
    message
}

/// Whether an attribute that takes the entity as an `ancestor` on `side` rejects it on the other.
fn loses_references(
    context: &Context,
    side: Side,
    entity: Both<EntityId>,
    ancestor: EntityId,
) -> bool {
    let (schema, reader) = (context.schemas[side], Reader { context, side });
    let rejects = |id: AttributeId| {
        // Where a subtype redeclares it, the redeclaration decides.
        let holders = context
            .matching
            .family(side, schema[id].owner)
            .filter(|holder| {
                schema[holder[side]]
                    .layout
                    .iter()
                    .any(|slot| slot.effective == id && !slot.derived)
            });
        let forms = targets_there(context, side, holders, id);
        forms
            .iter()
            .any(|targets| !reader.accepts_entity(entity[side], targets))
    };
    // If the ancestor is gone altogether, each of those attributes has a change of its own.
    context.matching.entity(side, ancestor).is_some()
        && context
            .usage(side)
            .attributes_holding(Named::Entity(ancestor))
            .any(rejects)
}

/// Whether the ancestors that the entity has only on `side` have a rule that it otherwise lacks.
fn brings_rules(
    context: &Context,
    side: Side,
    entity: Both<EntityId>,
    ancestors: &[EntityId],
) -> bool {
    let rules = |side, owners: &[EntityId]| {
        let rules = owners
            .iter()
            .flat_map(|&id| rules_of(context, side, DeclarationId::Entity(id)));
        rules.map(|rule| rule.fingerprint).collect::<BTreeSet<_>>()
    };
    let there = side.other();
    !rules(side, ancestors).is_subset(&rules(
        there,
        &context.schemas[there][entity[there]].lineage,
    ))
}

/// Whether rules ask for one of these entities, and the other version has it too.
fn is_tested_for(context: &Context, side: Side, entities: &[EntityId]) -> bool {
    entities.iter().any(|&id| {
        let mention = Mention::Declaration(DeclarationId::Entity(id));
        context.matching.entity(side, id).is_some()
            && !context.usage(side).checks_reaching(mention).is_empty()
    })
}

//! Whole declarations that are added, removed or renamed, and code that changed.

use super::acceptance::chosen_as;
use super::combinations::can_be_complex;
use super::context::{Context, both_ways, constraint_on};
use crate::diff::fingerprint::Mention;
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, SIDES, Side};
use crate::diff::{Change, Verdict, detail};
use crate::ir::{DeclarationId, Schema, Underlying};

pub fn changes(context: &Context) -> Vec<Change> {
    let mut changes = Vec::new();
    for side in SIDES {
        // What is nested comes and goes with its parent.
        let outermost = context.matching.unmatched(side).filter(|&id| {
            let parent = context.schemas[side].declaration(id).1.parent;
            parent.is_none_or(|parent| context.matching.counterpart(side, parent).is_some())
        });
        changes.extend(outermost.map(|id| one_sided(context, side, id)));
    }
    for pair in context.matching.pairs() {
        changes.extend(renamed(context, pair));
        changes.extend(changed_code(context, pair));
    }
    changes
}

/// The kinds for removed, added and renamed.
fn kinds(id: DeclarationId) -> [Kind; 3] {
    use Kind::*;
    match id {
        DeclarationId::Entity(_) => [EntityRemoved, EntityAdded, EntityRenamed],
        DeclarationId::Type(_) => [TypeRemoved, TypeAdded, TypeRenamed],
        DeclarationId::Constant(_) => [ConstantRemoved, ConstantAdded, ConstantRenamed],
        DeclarationId::Function(_) => [FunctionRemoved, FunctionAdded, FunctionRenamed],
        DeclarationId::Rule(_) => [GlobalRuleRemoved, GlobalRuleAdded, GlobalRuleRenamed],
    }
}

fn noun(schema: &Schema, id: DeclarationId) -> &'static str {
    match id {
        DeclarationId::Entity(id) if schema[id].is_abstract => "abstract entity",
        DeclarationId::Entity(_) => "entity",
        DeclarationId::Type(id) => match schema[id].underlying {
            Underlying::Type(_) => "type",
            Underlying::Enumeration(_) => "enumeration",
            Underlying::Select(_) => "SELECT",
        },
        DeclarationId::Constant(_) => "constant",
        DeclarationId::Function(id) if schema[id].result.is_none() => "procedure",
        DeclarationId::Function(_) => "function",
        DeclarationId::Rule(_) => "global rule",
    }
}

fn is_public_in_rust(id: DeclarationId) -> bool {
    matches!(id, DeclarationId::Entity(_) | DeclarationId::Type(_))
}

fn one_sided(context: &Context, side: Side, id: DeclarationId) -> Change {
    let schema = context.schemas[side];
    let [removed, added, _] = kinds(id);
    let kind = side.pick(removed, added);
    let message = format!("{} {}", noun(schema, id), kind.action());
    let mut change = context.change(kind, (side, id), None, message);
    change.rust_api = Verdict::Breaking.when(side == Side::Old && is_public_in_rust(id));
    match id {
        DeclarationId::Entity(entity) => {
            let entity = &schema[entity];
            change.affects = vec![entity.name.clone()];
            change.files[side] = Verdict::Breaking.when(!entity.is_abstract);
            let supertypes = entity.supertypes.iter().map(|&id| schema[id].name.as_str());
            if !entity.supertypes.is_empty() {
                change.message += &format!(
                    ", a subtype of {}",
                    Vec::from_iter(supertypes).join(" and ")
                );
            }
        }
        // What a SELECT lists itself is reported there.
        DeclarationId::Type(id) => {
            let bases = chosen_as(schema, id).into_iter().filter(|&base| base != id);
            let bases: Vec<_> = bases
                .filter(|&base| context.matching.defined_type(side, base).is_some())
                .collect();
            let users = bases
                .iter()
                .flat_map(|&base| context.users(side, DeclarationId::Type(base)));
            change.affects = context.names(&users.collect());
            change.files[side] = Verdict::Breaking.when(!bases.is_empty());
        }
        DeclarationId::Rule(_) => {
            change.affects = context.names(&context.users(side, id));
            change.files = constraint_on(side, Verdict::Review);
            change.detail = Some(detail::one_sided(
                side,
                schema,
                schema.declaration(id).1.span,
            ));
        }
        _ => {}
    }
    change
}

fn renamed(context: &Context, pair: Both<DeclarationId>) -> Option<Change> {
    let names = Both::each(|side| context.schemas[side].declaration(pair[side]).0);
    if names.old.eq_ignore_ascii_case(names.new) {
        return None;
    }
    let message = format!(
        "{} renamed from {}",
        noun(context.schemas.new, pair.new),
        names.old
    );
    let mut change = context.change(kinds(pair.new)[2], (Side::New, pair.new), None, message);
    change.old_subject = Some(context.matching.name(Side::Old, pair.old));
    if is_public_in_rust(pair.new) {
        change.affects = context.names(&context.steady_users(pair));
        change.files = Both::each(|side| written_in_files(context, side, pair[side]));
        change.rust_api = Verdict::Breaking;
    }
    Some(change)
}

/// Files name the entity of a record, each part of a complex instance, and a SELECT's leaf types.
fn written_in_files(context: &Context, side: Side, id: DeclarationId) -> Verdict {
    let schema = context.schemas[side];
    match id {
        DeclarationId::Entity(id) if !schema[id].is_abstract => Verdict::Breaking,
        DeclarationId::Entity(id) => {
            let mut descendants = context.matching.descendants(side, id).iter();
            Verdict::Review.when(descendants.any(|&id| can_be_complex(schema, id)))
        }
        DeclarationId::Type(id) => Verdict::Breaking.when(!chosen_as(schema, id).is_empty()),
        _ => Verdict::Compatible,
    }
}

fn changed_code(context: &Context, pair: Both<DeclarationId>) -> Option<Change> {
    let kind = match pair.new {
        DeclarationId::Entity(_) | DeclarationId::Type(_) => return None,
        DeclarationId::Constant(_) => Kind::ConstantChanged,
        DeclarationId::Function(_) => Kind::FunctionChanged,
        DeclarationId::Rule(_) => Kind::GlobalRuleChanged,
    };
    if !Both::each(|side| context.print(side, pair[side]).of_body(pair[side]).text).differ() {
        return None;
    }
    let message = format!("{} changed", noun(context.schemas.new, pair.new));
    let mut change = context.change(kind, (Side::New, pair.new), None, message);
    change.affects = context.names(&context.steady_users(pair));
    let spans = Both::each(|side| context.schemas[side].declaration(pair[side]).1.span);
    change.detail = Some(detail::difference(context.schemas, spans));
    if kind == Kind::GlobalRuleChanged {
        change.files = both_ways(Verdict::Review);
    } else {
        context.note_reach(&mut change, pair.map(Mention::Declaration));
    }
    Some(change)
}

//! Names and judges the difference between two types, of an attribute or under a defined type.

use super::acceptance::{Reader, Shape};
use super::context::Context;
use crate::diff::Verdict::{self, Compatible};
use crate::diff::fingerprint::Fingerprint;
use crate::diff::kind::Kind;
use crate::diff::sides::{Both, Side};
use crate::ir::{Aggregate, AggregateKind, Schema, Type};

pub struct TypeChange {
    pub kind: Kind,
    pub message: String,
    pub files: Both<Verdict>,
    /// XML has no quotes, so it still reads the old value, as a string.
    pub becomes_text: bool,
    pub rust_api: Verdict,
}

/// Two enumerations, or two SELECTs, are compared member by member instead.
pub fn type_change(context: &Context, shapes: Both<Shape>) -> Option<TypeChange> {
    let types = shapes.map(|shape| match shape {
        Shape::Plain(ty) => Some(ty),
        _ => None,
    });
    let types = types.transpose();
    let differs_in = |aspects: &[Aspect]| {
        types.is_none_or(|types| {
            let plain = Both::each(|side| without(types[side], aspects));
            let print = |side| Fingerprint::new(context.matching, side, None);
            Both::each(|side| print(side).of_type(&plain[side]).text).differ()
        })
    };
    if !differs_in(&[]) {
        return None;
    }
    let files =
        Both::each(|side| Reader { context, side }.accepts(shapes[side], shapes[side.other()]));
    let typed = Both::each(|side| is_written_with_type(context.schemas[side], shapes[side]));
    let (kind, words) = match (files.old == Compatible, files.new == Compatible) {
        _ if !differs_in(&[Aspect::Bounds]) => (Kind::BoundsChanged, "bounds changed"),
        _ if !differs_in(&[Aspect::Width]) => (Kind::WidthChanged, "width changed"),
        _ if !differs_in(&[Aspect::Uniqueness]) => (Kind::UniquenessChanged, "uniqueness changed"),
        (true, false) => (Kind::TypeWidened, "type widened"),
        (false, true) => (Kind::TypeNarrowed, "type narrowed"),
        _ => match (typed.old, typed.new) {
            (Some(false), Some(true)) => (Kind::TypeWrapped, "value wrapped in a SELECT"),
            (Some(true), Some(false)) => (Kind::TypeUnwrapped, "value taken out of a SELECT"),
            _ => (Kind::TypeReplaced, "type replaced"),
        },
    };
    let text = |side: Side| match shapes[side] {
        Shape::Plain(ty) => context.schemas[side].type_text(ty),
        Shape::Enumeration(_) => "ENUMERATION".to_owned(),
        Shape::Select(_) => "SELECT".to_owned(),
    };
    let unseen_in_rust = [
        Aspect::Bounds,
        Aspect::Width,
        Aspect::Uniqueness,
        Aspect::Keyword,
    ];
    Some(TypeChange {
        kind,
        message: format!("{words}: {} → {}", text(Side::Old), text(Side::New)),
        files,
        becomes_text: becomes_text(context, shapes),
        rust_api: Verdict::Breaking.when(differs_in(&unseen_in_rust)),
    })
}

fn becomes_text(context: &Context, shapes: Both<Shape>) -> bool {
    let shapes = Both::each(|side| shapes[side].resolve(context.schemas[side]).1);
    matches!(shapes.new, Shape::Plain(Type::String(None)))
        && matches!(
            shapes.old,
            Shape::Enumeration(_)
                | Shape::Plain(
                    Type::Integer
                        | Type::Real { .. }
                        | Type::Number
                        | Type::Boolean
                        | Type::Logical
                )
        )
}

#[derive(Clone, Copy, PartialEq)]
enum Aspect {
    Bounds,
    /// Of strings and binaries, and the precision of reals.
    Width,
    Uniqueness,
    /// The kind of an aggregate, and NUMBER against REAL.
    Keyword,
}

fn without(ty: &Type, aspects: &[Aspect]) -> Type {
    let keeps = |aspect| !aspects.contains(&aspect);
    match ty {
        Type::String(_) if !keeps(Aspect::Width) => Type::String(None),
        Type::Binary(_) if !keeps(Aspect::Width) => Type::Binary(None),
        Type::Real { .. } if !keeps(Aspect::Width) => Type::Real { precision: None },
        Type::Number if !keeps(Aspect::Keyword) => Type::Real { precision: None },
        Type::Aggregate(aggregate) => Type::Aggregate(Box::new(Aggregate {
            kind: if keeps(Aspect::Keyword) {
                aggregate.kind
            } else {
                AggregateKind::General
            },
            bounds: aggregate.bounds.clone().filter(|_| keeps(Aspect::Bounds)),
            optional: aggregate.optional,
            unique: aggregate.unique && keeps(Aspect::Uniqueness),
            element: without(&aggregate.element, aspects),
        })),
        _ => ty.clone(),
    }
}

/// Whether a file writes the innermost values as `TYPE(value)`. `None` for a plain reference.
fn is_written_with_type(schema: &Schema, shape: Shape) -> Option<bool> {
    if let Shape::Plain(Type::Aggregate(aggregate)) = shape {
        return is_written_with_type(schema, Shape::Plain(&aggregate.element));
    }
    match shape.resolve(schema).1 {
        Shape::Plain(Type::Entity(_)) => None,
        resolved => Some(matches!(resolved, Shape::Select(_))),
    }
}

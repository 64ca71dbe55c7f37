//! Finds the specifications that no model could satisfy.

use express_runtime::{AttributeKind, ValueType};

use super::constraint::{Constraint, Literal, Scalar};
use super::facet::{Cardinality, Clause, EntityFacet, Facet, Specification};
use super::model_index::{Class, ModelIndex};
use crate::wording::{quoted, suggestion};

#[derive(Clone)]
pub(super) enum Cause {
    Always(String),
    /// The model's version lacks a name, which another may have.
    InThisVersion(String),
}

/// The line and the cause.
pub(super) fn objection(specification: &Specification, index: &ModelIndex) -> Option<(u32, Cause)> {
    if specification.cardinality == Cardinality::Prohibited
        && !specification.requirements.is_empty()
    {
        return Some((
            specification.line,
            Cause::Always("it prohibits all that it selects, and yet has requirements".to_owned()),
        ));
    }
    let is_selected = |class: &&Class| {
        specification
            .selected_entity()
            .is_none_or(|entity| class.names().any(|name| entity.name.admits_text(name)))
    };
    let selected: Vec<&Class> = index.classes.iter().filter(is_selected).collect();
    let misspelt = specification
        .applicability
        .iter()
        .chain(&specification.requirements)
        .find_map(|clause| Some((clause.line, Cause::Always(spelling(&clause.facet)?))));
    // What selects nothing in this version may be right for another.
    let mut required = specification
        .requirements
        .iter()
        .filter(|clause| clause.cardinality == Cardinality::Required && !selected.is_empty());
    misspelt.or_else(|| {
        required.find_map(|clause| Some((clause.line, requirement(clause, &selected, index)?)))
    })
}

fn spelling(facet: &Facet) -> Option<String> {
    let written = match facet {
        Facet::Entity(entity) | Facet::PartOf(entity, _) => entity
            .name
            .literals
            .iter()
            .map(|literal| &literal.text)
            .find(|name| name.chars().any(char::is_lowercase)),
        Facet::Property(facet) => facet
            .data_type
            .as_ref()
            .filter(|name| name.chars().any(char::is_lowercase)),
        _ => None,
    }?;
    Some(format!(
        "IDS has the names of entities and data types in upper case: {}, not {}",
        quoted(&written.to_uppercase()),
        quoted(written)
    ))
}

fn requirement(clause: &Clause, selected: &[&Class], index: &ModelIndex) -> Option<Cause> {
    let unknown = |entity: &EntityFacet| {
        (!index.names().any(|name| entity.name.admits_text(name))).then(|| {
            let near = entity
                .name
                .literals
                .first()
                .map(|literal| suggestion(&literal.text, index.names()));
            Cause::InThisVersion(format!(
                "{} has no entity {}{}",
                index.schema.name(),
                entity.name,
                near.unwrap_or_default()
            ))
        })
    };
    match &clause.facet {
        Facet::PartOf(entity, _) => unknown(entity),
        Facet::Entity(entity) => unknown(entity).or_else(|| {
            let is_possible = selected
                .iter()
                .flat_map(|class| class.names())
                .any(|name| entity.name.admits_text(name));
            (!is_possible).then(|| {
                Cause::Always(format!(
                    "it selects no entity that is {}, and IDS does not count subtypes",
                    entity.name
                ))
            })
        }),
        Facet::Attribute { name, value } => {
            let named = || {
                selected
                    .iter()
                    .flat_map(|class| class.entity.attributes())
                    .filter(|attribute| name.admits_text(attribute.name()))
            };
            let mut causes = named()
                .filter(|attribute| attribute.kind() == AttributeKind::Explicit)
                .map(|attribute| misfit(value.as_ref()?, attribute.value_type(), attribute.name()))
                .peekable();
            match (causes.peek().cloned(), named().next()) {
                (Some(first), _) => first
                    .filter(|_| causes.all(|cause| cause.is_some()))
                    .map(Cause::InThisVersion),
                (None, Some(other)) => Some(Cause::Always(format!(
                    "{} is a derived or inverse attribute, and IDS checks only explicit ones",
                    other.name()
                ))),
                (None, None) => {
                    let near = name.literals.first().map(|literal| {
                        suggestion(
                            &literal.text,
                            selected[0]
                                .entity
                                .attributes()
                                .map(|attribute| attribute.name()),
                        )
                    });
                    Some(Cause::InThisVersion(format!(
                        "in {}, no entity that it selects has an attribute {name}{}",
                        index.schema.name(),
                        near.unwrap_or_default()
                    )))
                }
            }
        }
        Facet::Property(facet) => {
            let Some(name) = &facet.data_type else {
                return contradiction(facet.value.as_ref()?).map(Cause::Always);
            };
            match index.schema.defined_type(name) {
                Some(ty) => misfit(facet.value.as_ref()?, ValueType::Defined(ty), ty.name())
                    .map(Cause::Always),
                None => Some(Cause::InThisVersion(format!(
                    "{} has no data type {}{}",
                    index.schema.name(),
                    quoted(name),
                    suggestion(name, index.schema.types().map(|ty| ty.name()))
                ))),
            }
        }
        Facet::Classification { value, .. } | Facet::Material(value) => {
            contradiction(value.as_ref()?).map(Cause::Always)
        }
    }
}

/// Why no value of a type can match.
fn misfit(wanted: &Constraint, ty: ValueType, subject: &str) -> Option<String> {
    let (reads, form): (fn(&Literal) -> bool, _) = match ty.resolved() {
        ValueType::String(_) | ValueType::Binary(_) => return contradiction(wanted),
        ValueType::Defined(ty) if ty.items().is_some() => return contradiction(wanted),
        ValueType::Boolean | ValueType::Logical => (
            |literal| literal.boolean.is_some(),
            "true or false, in lower case",
        ),
        ValueType::Integer => (
            |literal| literal.integer.is_some(),
            "an integer, written without a point",
        ),
        ValueType::Real | ValueType::Number => (
            |literal| literal.real.is_some(),
            "a number, written as 42, 42.5 or 4.25e1",
        ),
        _ => {
            return Some(format!(
                "{subject} is a reference, a list or a SELECT, which no value matches"
            ));
        }
    };
    let is_unreadable = !wanted.literals.is_empty() && !wanted.literals.iter().any(reads);
    let is_for_text = !wanted.patterns.is_empty() || wanted.shortest.or(wanted.longest).is_some();
    (is_unreadable || is_for_text)
        .then(|| format!("{subject} is {form}, and never {wanted}"))
        .or_else(|| contradiction(wanted))
}

fn contradiction(wanted: &Constraint) -> Option<String> {
    let limits = |is_lower: bool| {
        wanted
            .bounds
            .iter()
            .filter(move |bound| bound.side.is_gt() == is_lower)
            .filter_map(|bound| Some((bound.limit.real?, bound.is_inclusive)))
    };
    let is_empty = limits(true).any(|low| {
        limits(false).any(|high| low.0 > high.0 || (low.0 == high.0 && !(low.1 && high.1)))
    });
    let is_too_short = wanted
        .shortest
        .zip(wanted.longest)
        .is_some_and(|(least, most)| least > most);
    let excludes_all = !wanted.literals.is_empty()
        && !wanted
            .literals
            .iter()
            .any(|literal| wanted.admits(Scalar::Text(&literal.text)));
    (is_empty || is_too_short || excludes_all).then(|| format!("no value is {wanted}"))
}

//! Finds the specifications that no model could satisfy.

use express_runtime::{AttributeKind, ValueType};

use super::constraint::{Bound, Constraint, Limit};
use super::facet::{Cardinality, Clause, EntityFacet, Facet, Specification};
use super::model_index::{Class, ModelIndex};
use super::names::unknown_names;
use crate::audit::fault::Fault;
use crate::wording::quoted;

pub(super) fn objections(specification: &Specification, index: &ModelIndex) -> Vec<Fault> {
    let unsatisfiable = |fault: Fault| Fault {
        message: format!("nothing can satisfy this specification: {}", fault.message),
        ..fault
    };
    if specification.cardinality == Cardinality::Prohibited
        && !specification.requirements.is_empty()
    {
        let cause = "it prohibits all that it selects, and yet has requirements";
        return vec![unsatisfiable(Fault::new(specification.line, cause))];
    }
    if let Some(fault) = specification.clauses().find_map(letter_case) {
        return vec![unsatisfiable(fault)];
    }
    let is_selected = |class: &&Class| {
        specification
            .selected_entity()
            .is_none_or(|entity| class.names().any(|name| entity.name.admits_text(name)))
    };
    let selected: Vec<&Class> = index.classes.iter().filter(is_selected).collect();
    let mut faults = unknown_names(specification, &selected, index);
    // What selects nothing in this version may be right for another.
    if faults.is_empty() && !selected.is_empty() {
        let required = specification.requirements.iter();
        let mut required = required.filter(|clause| clause.cardinality == Cardinality::Required);
        let fault = required.find_map(|clause| requirement(clause, &selected, index));
        faults.extend(fault.map(unsatisfiable));
    }
    faults
}

fn letter_case(clause: &Clause) -> Option<Fault> {
    let names = match &clause.facet {
        Facet::Entity(entity) | Facet::PartOf(entity, _) => &entity.name.literals.texts,
        Facet::Property(facet) => facet.data_type.as_slice(),
        _ => return None,
    };
    let written = names
        .iter()
        .find(|name| name.chars().any(char::is_lowercase))?;
    let message = format!(
        "IDS has the names of entities and data types in upper case: {}, not {}",
        quoted(&written.to_uppercase()),
        quoted(written)
    );
    Some(Fault::new(clause.line, message))
}

/// Why no instance of the selected classes can meet a required facet.
fn requirement(clause: &Clause, selected: &[&Class], index: &ModelIndex) -> Option<Fault> {
    let always = |cause: String| Fault::new(clause.line, cause);
    let in_this_version = |cause: String| Fault {
        is_certain: false,
        ..always(cause)
    };
    let schema = index.schema.name();
    let is_unknown =
        |entity: &EntityFacet| !index.names.iter().any(|name| entity.name.admits_text(name));
    match &clause.facet {
        Facet::Entity(entity) | Facet::PartOf(entity, _) if is_unknown(entity) => Some(
            in_this_version(format!("{schema} has no entity {}", entity.name)),
        ),
        Facet::PartOf(..) => None,
        Facet::Entity(EntityFacet { name: wanted, .. }) => {
            let mut names = selected.iter().flat_map(|class| class.names());
            let cause = || {
                format!("it selects no entity that is {wanted}, and IDS does not count subtypes")
            };
            (!names.any(|name| wanted.admits_text(name)))
                .then(cause)
                .map(always)
        }
        Facet::Attribute { name, value } => {
            attribute(name, value.as_ref(), selected).map(in_this_version)
        }
        Facet::Property(facet) => {
            let wanted = facet.value.as_ref()?;
            let cause = match &facet.data_type {
                Some(name) => {
                    let ty = index.schema.defined_type(name)?;
                    misfit(wanted, ValueType::Defined(ty), ty.name())
                }
                None => contradiction(wanted),
            };
            cause.map(always)
        }
        Facet::Classification { value, .. } | Facet::Material(value) => {
            contradiction(value.as_ref()?).map(always)
        }
    }
}

fn attribute(
    name: &Constraint,
    wanted: Option<&Constraint>,
    selected: &[&Class],
) -> Option<String> {
    let mut causes = selected
        .iter()
        .flat_map(|class| class.entity.attributes())
        .filter(|attribute| attribute.kind() == AttributeKind::Explicit)
        .filter(|attribute| name.admits_text(attribute.name()))
        .map(|attribute| misfit(wanted?, attribute.value_type(), attribute.name()));
    match causes.next() {
        Some(first) => first.filter(|_| causes.all(|cause| cause.is_some())),
        None => Some(format!(
            "no entity that it selects has an explicit attribute {name}"
        )),
    }
}

/// Why no value of a type can match.
fn misfit(wanted: &Constraint, ty: ValueType, subject: &str) -> Option<String> {
    let literals = &wanted.literals;
    let (has_no_literal, form) = match ty.resolved() {
        ValueType::String(_) | ValueType::Binary(_) => return contradiction(wanted),
        ValueType::Defined(ty) if ty.items().is_some() => return contradiction(wanted),
        ValueType::Boolean | ValueType::Logical => {
            (literals.booleans.is_empty(), "true or false, in lower case")
        }
        ValueType::Integer => (
            literals.integers.is_empty(),
            "an integer, written without a point",
        ),
        ValueType::Real | ValueType::Number => (
            literals.reals.is_empty(),
            "a number, written as 42, 42.5 or 4.25e1",
        ),
        _ => {
            return Some(format!(
                "{subject} is a reference, a list or a SELECT, which no value matches"
            ));
        }
    };
    if (has_no_literal && !literals.is_empty()) || wanted.is_for_text() {
        return Some(format!("{subject} is {form}, and never {wanted}"));
    }
    contradiction(wanted)
}

fn contradiction(wanted: &Constraint) -> Option<String> {
    let side = |is_lower: bool| {
        let bounds = wanted.bounds.iter();
        bounds.filter(move |bound| bound.side.is_gt() == is_lower)
    };
    let is_empty = side(true).any(|low| side(false).any(|high| are_crossed(low, high)));
    let is_too_short = wanted
        .shortest
        .zip(wanted.longest)
        .is_some_and(|(least, most)| least > most);
    let texts = &wanted.literals.texts;
    let excludes_all = !texts.is_empty() && !texts.iter().any(|text| wanted.admits_text(text));
    (is_empty || is_too_short || excludes_all).then(|| format!("no value is {wanted}"))
}

fn are_crossed(low: &Bound, high: &Bound) -> bool {
    let order = match (low.limit, high.limit) {
        (Limit::Number(low), Limit::Number(high)) => low.partial_cmp(&high),
        (Limit::Temporal(_, low), Limit::Temporal(_, high)) => low.compare(high),
        _ => None,
    };
    let admits_limit = low.is_inclusive && high.is_inclusive;
    order.is_some_and(|order| order.is_gt() || (order.is_eq() && !admits_limit))
}

//! Finds the entities, attributes and data types that a specification names and the model's schema lacks. In an
//! optional or prohibited facet, or in a list, such a name would otherwise pass unnoticed.

use express_runtime::AttributeKind;
use rustc_hash::FxHashSet;

use super::constraint::Constraint;
use super::facet::{Clause, Facet, Specification};
use super::model_index::{Class, ModelIndex};
use crate::audit::fault::{Fault, Versions};

/// Of one list. Each costs a search for a suggestion.
const MOST_REPORTED: usize = 100;

/// `selected` are the classes that its entity facet admits.
pub(super) fn unknown_names(
    specification: &Specification,
    selected: &[&Class],
    index: &ModelIndex,
) -> Vec<Fault> {
    let versions = Versions {
        schema: index.schema,
        declared: &specification.versions,
    };
    let of_clause = |clause: &Clause| match &clause.facet {
        Facet::Entity(entity) | Facet::PartOf(entity, _) => {
            unknown_among(&entity.name, &index.names, |name| {
                versions.unknown(
                    clause.line,
                    "entity",
                    name,
                    index.names.iter().map(String::as_str),
                )
            })
        }
        Facet::Attribute { name, .. } if !selected.is_empty() => {
            unknown_attributes(clause.line, name, selected, versions)
        }
        Facet::Property(facet) => {
            let unknown = facet
                .data_type
                .iter()
                .filter(|name| index.schema.defined_type(name).is_none());
            let known = || index.schema.types().map(|ty| ty.name());
            unknown
                .map(|name| versions.unknown(clause.line, "data type", name, known()))
                .collect()
        }
        _ => Vec::new(),
    };
    specification.clauses().flat_map(of_clause).collect()
}

fn unknown_attributes(
    line: u32,
    name: &Constraint,
    selected: &[&Class],
    versions: Versions,
) -> Vec<Fault> {
    let all = || selected.iter().flat_map(|class| class.entity.attributes());
    let explicit = all().filter(|attribute| attribute.kind() == AttributeKind::Explicit);
    let known: FxHashSet<_> = explicit.map(|attribute| attribute.name()).collect();
    unknown_among(name, &known, |name| {
        if all().any(|attribute| attribute.name() == name) {
            let message = format!(
                "{name} is a derived or inverse attribute, and IDS checks only explicit ones"
            );
            return Fault::new(line, message);
        }
        let what = match selected {
            [only] => format!("{} with an attribute", only.entity.name()),
            _ => "selected entity with an attribute".to_owned(),
        };
        versions.unknown(line, &what, name, known.iter().copied())
    })
}

/// A list may name what only other versions have, as long as this version has something of it.
fn unknown_among<Name: std::borrow::Borrow<str> + Eq + std::hash::Hash>(
    wanted: &Constraint,
    known: &FxHashSet<Name>,
    fault: impl Fn(&str) -> Fault,
) -> Vec<Fault> {
    let names = || wanted.literals.texts.iter().map(String::as_str);
    let has_known = names().any(|name| known.contains(name));
    let unknown = names()
        .filter(|name| !known.contains(*name))
        .take(MOST_REPORTED);
    let faults = unknown.map(fault);
    faults
        .filter(|fault| fault.is_certain || !has_known)
        .collect()
}

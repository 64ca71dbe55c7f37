//! Holds the sets with standard names against their templates.

use express_runtime::{Instance, Model, Schema, Value, ValueType};
use rustc_hash::FxHashMap;

use super::check::{Check, Status};
use crate::properties::carriers;
use crate::templates::{Kind, PropertyTemplate, SetTemplate, Templates};
use crate::wording::{nearest, quoted, some_of, suggestion};

impl Templates {
    /// Three checks: `standard-pset` on the sets named `Pset_…`, `standard-qto` on those named `Qto_…`, and
    /// `pset-prefix`, a warning on other names that begin alike. A set of another name is checked if it has a template.
    pub fn check<'m, S>(&self, model: &'m Model<S>) -> Vec<Check<'m>> {
        let named = |entity| {
            model
                .instances_of(entity)
                .into_iter()
                .flatten()
                .map(|set| (set, set.text("Name").unwrap_or_default()))
        };
        let mut checks = Vec::new();
        for (id, title, entity, prefix) in [
            (
                "standard-pset",
                "Standard property sets follow their templates",
                "IfcPropertySet",
                "Pset_",
            ),
            (
                "standard-qto",
                "Standard quantity sets follow their templates",
                "IfcElementQuantity",
                "Qto_",
            ),
        ] {
            let (mut check, is_quantities) = (Check::new("psets", id, title), prefix == "Qto_");
            let of_kind = || self.iter().filter(|set| set.is_quantities == is_quantities);
            if of_kind().next().is_none() {
                check.notes.push(format!(
                    "the templates define no {entity}, so none is checked"
                ));
                checks.push(check);
                continue;
            }
            let mut advice = FxHashMap::default();
            for (set, name) in named(entity) {
                match self
                    .get(name)
                    .filter(|template| template.is_quantities == is_quantities)
                {
                    Some(template) => check.record(set, faults(template, set)),
                    None if name.starts_with(prefix) => {
                        let near = advice
                            .entry(name)
                            .or_insert_with(|| suggestion(name, of_kind().map(SetTemplate::name)));
                        check.record(set, [format!("{} is no standard set, and one of your own must not begin with {prefix}{near}", quoted(name))]);
                    }
                    None => {}
                }
            }
            check.status = if check.failed.is_empty() {
                Status::Pass
            } else {
                Status::Fail
            };
            checks.push(check);
        }

        let (mut check, mut advice) = (
            Check::new(
                "psets",
                "pset-prefix",
                "Other sets are not named like standard ones",
            ),
            FxHashMap::default(),
        );
        for (set, name) in named("IfcPropertySet").filter(|(_, name)| !name.starts_with("Pset_")) {
            let is_alike = name
                .get(..4)
                .is_some_and(|start| start.eq_ignore_ascii_case("pset"));
            check.record(
                set,
                is_alike.then(|| {
                    let near = advice
                        .entry(name)
                        .or_insert_with(|| suggestion(name, self.iter().map(SetTemplate::name)));
                    format!(
                        "{} looks like a standard set, but those begin with exactly Pset_{near}",
                        quoted(name)
                    )
                }),
            );
        }
        check.status = if check.failed.is_empty() {
            Status::Pass
        } else {
            Status::Warning
        };
        checks.push(check);
        checks
    }
}

fn faults(template: &SetTemplate, set: Instance<'_>) -> Vec<String> {
    let name = &template.name;
    let members = set.related(if template.is_quantities {
        "Quantities"
    } else {
        "HasProperties"
    });
    let mut faults: Vec<_> = members
        .filter_map(|member| member_fault(template, member))
        .collect();
    let strangers: Vec<_> = carriers(set)
        .filter(|&carrier| !template.admits(carrier))
        .collect();
    if let Some(first) = strangers.first() {
        let scope = match template.suits(first.is_a("IfcTypeObject")) {
            true => some_of(template.class_names()),
            false => if template.suits(true) {
                "types only"
            } else {
                "occurrences only"
            }
            .to_owned(),
        };
        faults.push(format!(
            "{name} is for {scope}, but is on {}",
            some_of(&strangers)
        ));
    }
    let method = set.text("MethodOfMeasurement");
    if name.starts_with("Qto_") && method != Some("BaseQuantities") {
        faults.push(format!(
            "{name} needs the MethodOfMeasurement 'BaseQuantities', but has {}",
            method.map_or("none".to_owned(), quoted)
        ));
    }
    faults
}

fn member_fault(set: &SetTemplate, member: Instance<'_>) -> Option<String> {
    let name = member.text("Name").unwrap_or_default();
    let Some(template) = set.properties.iter().find(|property| property.name == name) else {
        let names = || set.properties.iter().map(PropertyTemplate::name);
        let translated = set
            .properties
            .iter()
            .find(|property| property.translations.iter().any(|(_, other)| other == name));
        let mend = match translated
            .map(PropertyTemplate::name)
            .or_else(|| nearest(name, names()))
        {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => format!(
                "move it to a set of your own, or use one of {}",
                some_of(names())
            ),
        };
        return Some(format!(
            "{} has no member {} (#{}); {mend}",
            set.name,
            quoted(name),
            member.id().number()
        ));
    };
    let fault = match template.kind {
        _ if !member.is_a(template.entity()) => format!(
            "must be an {}, but is an {}",
            template.entity(),
            member.entity().name()
        ),
        Kind::Single => match (template.data_type()?, member.get("NominalValue").ok()?) {
            (wanted, Value::Typed(found, _)) if !is_defined_on(member.schema(), &found, wanted) => {
                format!("must be an {wanted}, but is an {found}")
            }
            _ => return None,
        },
        Kind::Enumerated if !template.items.is_empty() => {
            let (values, items) = (member.get("EnumerationValues").ok()?, || {
                template.items.iter().map(String::as_str)
            });
            let mut texts = values
                .as_list()?
                .iter()
                .map(|value| crate::PropertyValue::Single(value.clone()).to_string());
            let stray = texts.find(|text| !template.items.contains(text))?;
            format!(
                "must be one of {}, but is {}{}",
                some_of(items()),
                quoted(&stray),
                suggestion(&stray, items())
            )
        }
        _ => return None,
    };
    Some(format!(
        "{}.{name} (#{}) {fault}",
        set.name,
        member.id().number()
    ))
}

/// A template that names a type which the schema lacks cannot be followed, so any value does for it.
fn is_defined_on(schema: &'static Schema, found: &str, wanted: &str) -> bool {
    let Some(wanted) = schema.defined_type(wanted) else {
        return true;
    };
    let accepted = wanted
        .leaves()
        .unwrap_or_else(|| vec![ValueType::Defined(wanted)]);
    let base = |ty: &ValueType| {
        if let ValueType::Defined(ty) = ty {
            ty.underlying()
        } else {
            None
        }
    };
    std::iter::successors(schema.defined_type(found).map(ValueType::Defined), base)
        .any(|ty| accepted.contains(&ty))
}

//! What an instance has where a facet looked, and why that may surprise.

use express_runtime::{Instance, Value};

use super::constraint::{Constraint, Scalar};
use super::evaluate::{Evaluator, Seen, Verdict, explicit_attributes, material_words, wholes};
use super::facet::{EntityFacet, Facet, PropertyFacet};
use crate::classifications::classifications;
use crate::relations::predefined_type;
use crate::wording::{quoted, some_of};

fn noting(found: String, surprise: Option<&str>) -> String {
    match surprise {
        Some(surprise) => format!("{found} ({surprise})"),
        None => found,
    }
}

fn surprise<'t>(
    wanted: Option<&Constraint>,
    texts: impl IntoIterator<Item = &'t str>,
) -> Option<&'static str> {
    texts
        .into_iter()
        .find_map(|text| wanted?.surprise(Scalar::Text(text)))
}

fn or_none(text: String) -> String {
    if text.is_empty() {
        "none".to_owned()
    } else {
        text
    }
}

fn describe(value: &Value<Instance<'_>>, seen: &Seen, wanted: Option<&Constraint>) -> String {
    match seen {
        Seen::Nothing => "no value".to_owned(),
        Seen::Blank => format!("{value}, which counts as no value"),
        Seen::Opaque => noting(
            quoted(&value.to_string()),
            wanted.map(|_| "no value matches a reference, a list or a SELECT"),
        ),
        Seen::Scalar(scalar) => noting(
            scalar.to_string(),
            wanted.and_then(|wanted| wanted.surprise(*scalar)),
        ),
    }
}

impl<'m> Evaluator<'_, 'm> {
    pub(super) fn found(&mut self, facet: &Facet, instance: Instance<'m>) -> String {
        match facet {
            Facet::Entity(entity) => self.found_entity(entity, instance),
            Facet::Attribute {
                name,
                value: wanted,
            } => {
                let found = some_of(explicit_attributes(instance, name).map(|attribute| {
                    let value = self.attribute_value(instance, attribute);
                    describe(
                        &value,
                        &Seen::new(&value, || Some(attribute.value_type())),
                        wanted.as_ref(),
                    )
                }));
                if found.is_empty() {
                    noting(
                        "no such explicit attribute".to_owned(),
                        surprise(
                            Some(name),
                            instance.attributes().map(|attribute| attribute.name()),
                        ),
                    )
                } else {
                    found
                }
            }
            Facet::Property(facet) => self.found_property(facet, instance),
            Facet::Classification { system, value } => {
                let all = classifications(instance);
                let found = some_of(all.iter().map(|one| {
                    format!(
                        "{} in {}",
                        one.codes().next().map_or("no code".to_owned(), quoted),
                        one.system().map_or("no system".to_owned(), quoted)
                    )
                }));
                noting(
                    or_none(found),
                    all.iter().find_map(|one| {
                        surprise(system.as_ref(), one.system())
                            .or_else(|| surprise(value.as_ref(), one.codes()))
                    }),
                )
            }
            Facet::Material(wanted) => match (
                some_of(material_words(instance).map(quoted)),
                crate::materials::assigned(instance),
            ) {
                (words, Some(assigned)) if words.is_empty() => {
                    format!("{assigned}, without a name")
                }
                (words, _) => noting(
                    or_none(words),
                    surprise(wanted.as_ref(), material_words(instance)),
                ),
            },
            Facet::PartOf(whole, way) => {
                let found = some_of(wholes(instance, *way).map(|other| {
                    format!(
                        "#{} {}",
                        other.id().number(),
                        self.found_entity(whole, other)
                    )
                }));
                let is_otherwise = way.is_some()
                    && wholes(instance, None).any(|other| self.has_name(&whole.name, other))
                    && !wholes(instance, *way).any(|other| self.has_name(&whole.name, other));
                noting(
                    or_none(found),
                    is_otherwise
                        .then_some("it is part of one, but not through this relation alone"),
                )
            }
        }
    }

    fn found_entity(&self, facet: &EntityFacet, instance: Instance<'m>) -> String {
        let name = &self.index.class_of(instance).name;
        if !self.has_name(&facet.name, instance) {
            let is_subtype = instance
                .entity()
                .all_supertypes()
                .any(|entity| facet.name.admits_text(&entity.name().to_ascii_uppercase()));
            return noting(
                name.clone(),
                is_subtype
                    .then_some("a subtype, which IDS does not count")
                    .or_else(|| surprise(Some(&facet.name), [name.as_str()])),
            );
        }
        match predefined_type(instance).map(|(item, word)| word.unwrap_or(item)) {
            _ if facet.predefined_type.is_none() => name.clone(),
            None => format!("{name} without a predefined type"),
            Some(word) => noting(
                format!("{name} with the predefined type {}", quoted(word)),
                surprise(facet.predefined_type.as_ref(), [word]),
            ),
        }
    }

    fn found_property(&mut self, facet: &PropertyFacet, instance: Instance<'m>) -> String {
        let (sets, mut faults, mut matches) = (self.sets(instance), Vec::new(), Vec::new());
        for set in sets.iter().filter(|set| facet.set.admits_text(set.name())) {
            let (all, before) = (set.properties(), faults.len() + matches.len());
            for &property in all
                .iter()
                .filter(|property| facet.name.admits_text(property.name()))
            {
                let values = some_of(self.property_values(property).iter().map(|value| {
                    match self.seen(value) {
                        (ty, seen)
                            if facet
                                .data_type
                                .as_ref()
                                .is_some_and(|wanted| !wanted.eq_ignore_ascii_case(ty)) =>
                        {
                            format!(
                                "{} as {}",
                                describe(value, &seen, None),
                                ty.to_ascii_uppercase()
                            )
                        }
                        (_, seen) => describe(value, &seen, facet.value.as_ref()),
                    }
                }));
                let values = match values {
                    _ if !property.parts().is_empty() => {
                        "a complex property, which IDS does not look into".to_owned()
                    }
                    values => or_none(values),
                };
                let list = if self.property_verdict(facet, property) == Verdict::Matches {
                    &mut matches
                } else {
                    &mut faults
                };
                list.push(format!(
                    "{}.{} = {values}{}",
                    set.name(),
                    property.name(),
                    if property.is_inherited() {
                        " on its type"
                    } else {
                        ""
                    }
                ));
            }
            if faults.len() + matches.len() == before {
                faults.push(noting(
                    format!("no such property in {}", quoted(set.name())),
                    surprise(
                        Some(&facet.name),
                        all.iter().map(|property| property.name()),
                    ),
                ));
            }
        }
        match (faults.is_empty(), matches.is_empty()) {
            (true, true) => noting(
                "no such set".to_owned(),
                surprise(Some(&facet.set), sets.iter().map(|set| set.name())),
            ),
            (true, false) => some_of(matches),
            (false, _) => some_of(faults),
        }
    }
}

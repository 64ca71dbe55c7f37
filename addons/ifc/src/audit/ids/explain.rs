//! The "found …" part of a failure's message: the values that a facet saw, with hints on common causes.

use express_runtime::Instance;

use super::constraint::Constraint;
use super::evaluate::{Evaluator, explicit_attributes, has_name, material_words};
use super::facet::{EntityFacet, Facet};
use super::part_of::wholes;
use super::verdict::{Seen, nearest, noting, or_none, surprise};
use crate::classifications::{Classification, classifications};
use crate::materials;
use crate::relations::{Belonging, predefined_type};
use crate::wording::{first_few, quoted, some_of};

impl<'m> Evaluator<'_, 'm> {
    pub(super) fn found(&mut self, facet: &Facet, instance: Instance<'m>) -> String {
        match facet {
            Facet::Entity(entity) => self.found_entity(entity, instance),
            Facet::Attribute { name, value } => {
                self.found_attribute(name, value.as_ref(), instance)
            }
            Facet::Property(facet) => self.properties.found(facet, instance),
            Facet::Classification { system, value } => {
                found_classification(system.as_ref(), value.as_ref(), instance)
            }
            Facet::Material(wanted) => self.found_material(wanted, instance),
            Facet::PartOf(whole, way) => self.found_wholes(whole, *way, instance),
        }
    }

    fn found_attribute(
        &self,
        name: &Constraint,
        wanted: Option<&Constraint>,
        instance: Instance<'m>,
    ) -> String {
        let found = some_of(explicit_attributes(instance, name).map(|attribute| {
            let value = self.attribute_value(instance, attribute);
            Seen::new(&value, || Some(attribute.value_type())).describe(&value, wanted)
        }));
        if !found.is_empty() {
            return found;
        }
        let names = instance.attributes().map(|attribute| attribute.name());
        noting(
            "no such explicit attribute".to_owned(),
            surprise(Some(name), names),
        )
    }

    fn found_material(&mut self, wanted: &Option<Constraint>, instance: Instance<'m>) -> String {
        let Some(assigned) = materials::assigned(instance) else {
            return "none".to_owned();
        };
        let describe = || match some_of(material_words(assigned).map(quoted)) {
            words if words.is_empty() => format!("{assigned}, without a name"),
            words => {
                let hint = surprise(wanted.as_ref(), material_words(assigned));
                let near = || nearest(wanted.as_ref(), material_words(assigned));
                noting(words, hint.or_else(near))
            }
        };
        let known = self.material_findings.entry((wanted, assigned));
        known.or_insert_with(describe).clone()
    }

    fn found_wholes(
        &mut self,
        facet: &EntityFacet,
        way: Option<Belonging>,
        part: Instance<'m>,
    ) -> String {
        let is_otherwise = !self.is_part_of(facet, way, part) && self.is_part_of(facet, None, part);
        let found = first_few(wholes(part, way).map(|whole| {
            format!(
                "#{} {}",
                whole.id().number(),
                self.found_entity(facet, whole)
            )
        }));
        let remark = "it is part of one, but not through this relation alone";
        noting(or_none(found), is_otherwise.then_some(remark))
    }

    fn found_entity(&self, facet: &EntityFacet, instance: Instance<'m>) -> String {
        let name = &self.index.class_of(instance).name;
        if !has_name(self.index, &facet.name, instance) {
            let mut supertypes = instance.entity().all_supertypes();
            if supertypes.any(|entity| facet.name.admits_text(&entity.name().to_ascii_uppercase()))
            {
                return noting(name.clone(), Some("a subtype, which IDS does not count"));
            }
            return noting(name.clone(), surprise(Some(&facet.name), [name.as_str()]));
        }
        match predefined_type(instance).map(|(item, word)| word.unwrap_or(item)) {
            _ if facet.predefined_type.is_none() => name.clone(),
            None => format!("{name} without a predefined type"),
            Some(word) => noting(
                format!("{name} with the predefined type {}", quoted(word)),
                surprise(facet.predefined_type.as_ref(), [word])
                    .or_else(|| nearest(facet.predefined_type.as_ref(), [word])),
            ),
        }
    }
}

fn found_classification(
    system: Option<&Constraint>,
    value: Option<&Constraint>,
    instance: Instance<'_>,
) -> String {
    let describe = |one: &Classification| {
        let code = one.codes().next().map_or("no code".to_owned(), quoted);
        let system = one.system().map_or("no system".to_owned(), quoted);
        format!("{code} in {system}")
    };
    let hint = |one: &Classification| {
        surprise(system, one.system()).or_else(|| surprise(value, one.codes()))
    };
    let all = classifications(instance);
    noting(
        or_none(some_of(all.iter().map(describe))),
        all.iter()
            .find_map(hint)
            .or_else(|| nearest(value, all.first()?.codes())),
    )
}

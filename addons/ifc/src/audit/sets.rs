//! Checks the sets with standard names against their templates.

use std::collections::BTreeMap;

use express_runtime::{Cancellation, EntityInfo, Instance, Model, Schema};
use express_text::did_you_mean;
use rustc_hash::FxHashMap;

use super::check::{Check, Status};
use super::options::{AuditOptions, until_cancelled};
use super::workers;
use crate::error::Result;
use crate::properties::carriers;
use crate::templates::fit::value_fault;
use crate::templates::{PropertyTemplate, SetTemplate, Templates};
use crate::wording::{SHOWN, all_of, quoted, some_of, suggestion};

/// Property sets or quantity sets.
struct Family {
    id: &'static str,
    title: &'static str,
    entity: &'static str,
    members: &'static str,
    prefix: &'static str,
    is_quantities: bool,
}

const PROPERTIES: Family = Family {
    id: "standard-pset",
    title: "Standard property sets follow their templates",
    entity: "IfcPropertySet",
    members: "HasProperties",
    prefix: "Pset_",
    is_quantities: false,
};

const QUANTITIES: Family = Family {
    id: "standard-qto",
    title: "Standard quantity sets follow their templates",
    entity: "IfcElementQuantity",
    members: "Quantities",
    prefix: "Qto_",
    is_quantities: true,
};

impl Templates {
    /// Checks a model's property and quantity sets against the templates. Returns three checks: `standard-pset` for the
    /// sets named `Pset_…`, `standard-qto` for those named `Qto_…`, and `pset-prefix`, which warns of other names that
    /// begin with `pset`. A set of any other name is checked if it has a template.
    pub fn check<'m, S>(&self, model: &'m Model<S>) -> Vec<Check<'m>> {
        self.run(model, &AuditOptions::new())
    }

    /// As [`Self::check`], with options for threads and cancellation.
    ///
    /// # Errors
    /// If it is [cancelled](crate::Error::is_cancelled).
    pub fn check_with<'m, S>(
        &self,
        model: &'m Model<S>,
        options: &AuditOptions,
    ) -> Result<Vec<Check<'m>>> {
        let checks = self.run(model, options);
        options.cancellation.check()?;
        Ok(checks)
    }

    fn run<'m, S>(&self, model: &'m Model<S>, options: &AuditOptions) -> Vec<Check<'m>> {
        let cancellation = &options.cancellation;
        let check = |_: &mut (), family| self.check_family(family, model, cancellation);
        let mut checks = workers::map(options, &[PROPERTIES, QUANTITIES], || (), check);
        checks.push(self.check_prefixes(model, cancellation));
        checks
    }

    fn check_family<'m, S>(
        &self,
        family: &Family,
        model: &'m Model<S>,
        cancellation: &Cancellation,
    ) -> Check<'m> {
        let Family { entity, prefix, .. } = *family;
        let mut check = Check::new("psets", family.id, family.title);
        let is_of_family = |set: &&SetTemplate| set.is_quantities == family.is_quantities;
        let names = || self.iter().filter(is_of_family).map(SetTemplate::name);
        if names().next().is_none() {
            check.notes.push(format!(
                "the templates define no {entity}, so none is checked"
            ));
            return check;
        }
        let mut advice = FxHashMap::default();
        let mut standards = BTreeMap::new();
        for (set, name) in named(model, entity, cancellation) {
            if let Some(template) = self.get(name).filter(is_of_family) {
                let standard = standards
                    .entry(name)
                    .or_insert_with(|| Standard::new(template, model.schema()));
                check.record(set, standard.faults(set, family, cancellation));
            } else if name.starts_with(prefix) {
                let near = advice
                    .entry(name)
                    .or_insert_with(|| suggestion(name, names()));
                let name = quoted(name);
                let fault = format!(
                    "{name} is no standard set, and one of your own must not begin with {prefix}{near}"
                );
                check.record(set, [fault]);
            }
        }
        check
            .notes
            .extend(standards.values().flat_map(Standard::long_lists));
        if !check.failed.is_empty() {
            check.status = Status::Fail;
        }
        check
    }

    fn check_prefixes<'m, S>(&self, model: &'m Model<S>, cancellation: &Cancellation) -> Check<'m> {
        let mut check = Check::new(
            "psets",
            "pset-prefix",
            "Other sets are not named like standard ones",
        );
        let mut advice = FxHashMap::default();
        let sets = named(model, PROPERTIES.entity, cancellation);
        for (set, name) in sets.filter(|(_, name)| !name.starts_with("Pset_")) {
            let is_alike = name
                .get(..4)
                .is_some_and(|start| start.eq_ignore_ascii_case("pset"));
            let fault = is_alike.then(|| {
                let near = || suggestion(name, self.iter().map(SetTemplate::name));
                let near = advice.entry(name).or_insert_with(near);
                let name = quoted(name);
                format!(
                    "{name} looks like a standard set, but those begin with exactly Pset_{near}"
                )
            });
            check.record(set, fault);
        }
        if !check.failed.is_empty() {
            check.status = Status::Warning;
        }
        check
    }
}

fn named<'m, S>(
    model: &'m Model<S>,
    entity: &str,
    cancellation: &Cancellation,
) -> impl Iterator<Item = (Instance<'m>, &'m str)> {
    let sets = model.instances_of(entity).into_iter().flatten();
    until_cancelled(sets, cancellation).map(|set| (set, set.text("Name").unwrap_or_default()))
}

/// A template, with what is looked up for every set of its name.
struct Standard<'t> {
    template: &'t SetTemplate,
    holders: Vec<(EntityInfo, Option<&'t str>)>,
    properties: FxHashMap<&'t str, &'t PropertyTemplate>,
    /// What to do with each name that the template lacks.
    advice: FxHashMap<String, String>,
    /// The enumerated properties that had a value which is none of their items.
    misused: BTreeMap<&'t str, &'t [String]>,
}

impl<'t> Standard<'t> {
    fn new(template: &'t SetTemplate, schema: &'static Schema) -> Self {
        let properties = template.properties.iter().rev();
        Self {
            template,
            holders: template.holders(schema),
            properties: properties
                .map(|property| (property.name(), property))
                .collect(),
            advice: FxHashMap::default(),
            misused: BTreeMap::new(),
        }
    }

    /// A failure's message has only the start of a long list, so a note has all of it once.
    fn long_lists(&self) -> Vec<String> {
        let set = &self.template.name;
        let enumerations = self.misused.iter().filter(|(_, items)| items.len() > SHOWN);
        let note = |(name, items): (&&str, &&[String])| {
            format!("the values of {set}.{name} are {}", all_of(*items))
        };
        let mut notes = Vec::from_iter(enumerations.map(note));
        if !self.advice.is_empty() && self.properties.len() > SHOWN {
            let names = self.template.properties.iter().map(PropertyTemplate::name);
            notes.push(format!("the members of {set} are {}", all_of(names)));
        }
        notes
    }

    fn faults(
        &mut self,
        set: Instance<'_>,
        family: &Family,
        cancellation: &Cancellation,
    ) -> Vec<String> {
        let members = until_cancelled(set.related(family.members), cancellation);
        let mut faults: Vec<_> = members
            .filter_map(|member| self.member_fault(member))
            .collect();
        let template = self.template;
        let name = &template.name;
        let strangers: Vec<_> = until_cancelled(carriers(set), cancellation)
            .filter(|&carrier| !template.admits(&self.holders, carrier))
            .collect();
        if let Some(first) = strangers.first() {
            let scope = match first.is_a("IfcTypeObject") {
                is_type if template.suits(is_type) => some_of(template.class_names()),
                true => "occurrences only".to_owned(),
                false => "types only".to_owned(),
            };
            faults.push(format!(
                "{name} is for {scope}, but is on {}",
                some_of(&strangers)
            ));
        }
        let method = set.text("MethodOfMeasurement");
        if name.starts_with("Qto_") && method != Some("BaseQuantities") {
            let found = method.map_or("none".to_owned(), quoted);
            faults.push(format!(
                "{name} needs the MethodOfMeasurement 'BaseQuantities', but has {found}"
            ));
        }
        faults
    }

    fn member_fault(&mut self, member: Instance<'_>) -> Option<String> {
        let set = &self.template.name;
        let name = member.text("Name").unwrap_or_default();
        let number = member.id().number();
        if let Some(&template) = self.properties.get(name) {
            let fault = value_fault(template, member)?;
            self.misused.insert(template.name(), &template.items);
            return Some(format!("{set}.{name} (#{number}) {fault}"));
        }
        let advice = self.advice.entry(name.to_owned());
        let advice = advice.or_insert_with(|| advise(self.template, name));
        Some(format!(
            "{set} has no member {} (#{number}); {advice}",
            quoted(name)
        ))
    }
}

fn advise(set: &SetTemplate, name: &str) -> String {
    let names = || set.properties.iter().map(PropertyTemplate::name);
    let is_translation =
        |property: &&PropertyTemplate| property.translations.iter().any(|(_, other)| other == name);
    let translated = set
        .properties
        .iter()
        .find(is_translation)
        .map(PropertyTemplate::name);
    match translated.or_else(|| did_you_mean(name, names())) {
        Some(near) => format!("did you mean {}?", quoted(near)),
        None => format!(
            "move it to a set of your own, or use one of {}",
            some_of(names())
        ),
    }
}

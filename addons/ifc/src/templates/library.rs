//! Reads templates from a Part 21 library.

use express_evaluator::{Input, Loader};
use express_runtime::{Code, Instance, Source};

use super::corrections::correct;
use super::template::{Kind, PropertyTemplate, SetTemplate};
use crate::error::{Error, Result};
use crate::relations::one;
use crate::wording::quoted;

/// Complex properties may share their members, or contain themselves.
const MOST_NESTED: u32 = 500;

struct Library<'a> {
    file: &'a str,
    warnings: &'a mut Vec<Error>,
    budget: u32,
}

pub(super) fn read(
    file: &str,
    bytes: Vec<u8>,
    warnings: &mut Vec<Error>,
) -> Result<Vec<SetTemplate>> {
    let source = Source::from_bytes(bytes).map_err(|error| Error::at(file, None, error))?;
    let loader = Loader::new().under(Input::text("library.exp", include_str!("library.exp")));
    let model = loader
        .read(source)
        .map_err(|error| Error::at(file, None, error))?;
    let broken = model.read_findings().into_iter().filter(|finding| {
        matches!(
            finding.code(),
            Code::Syntax | Code::Dangling | Code::DuplicateId
        )
    });
    warnings.extend(broken.map(|finding| {
        Error::at(
            file,
            finding.line().map(|line| line as u32),
            finding.message(),
        )
    }));
    let mut library = Library {
        file,
        warnings,
        budget: 0,
    };
    let templates = model.instances_of("IfcPropertySetTemplate")?;
    let mut sets = templates.filter_map(|set| library.set(set)).collect();
    // The official libraries have their version in the name of their project.
    let title = model
        .instances_of("IfcProject")?
        .find_map(|project| project.text("Name"));
    if let Some(version) = title.and_then(|title| title.strip_suffix(" Property Set Templates")) {
        correct(&format!("{version} library"), &mut sets);
    }
    Ok(sets)
}

fn text<'m>(instance: Instance<'m>, attribute: &str) -> &'m str {
    // Some records of IFC4's library lack their OwnerHistory, so each value stands one place early.
    let is_shifted = instance.text("OwnerHistory").is_some();
    let earlier = || {
        instance
            .attributes()
            .map(|other| other.name())
            .take_while(|&other| other != attribute)
            .last()
    };
    instance
        .text(is_shifted.then(earlier).flatten().unwrap_or(attribute))
        .unwrap_or_default()
        .trim()
}

fn translations(template: Instance<'_>) -> Vec<(String, String)> {
    let references = template
        .referrers()
        .filter_map(|link| one(link, "RelatingLibrary"));
    references
        .filter_map(|reference| {
            Some((
                reference.text("Language")?.to_owned(),
                reference.text("Name")?.to_owned(),
            ))
        })
        .collect()
}

impl Library<'_> {
    fn leave_out<T>(&mut self, template: Instance<'_>, reason: &str) -> Option<T> {
        let message = format!(
            "{template} {} is left out, since it {reason}",
            quoted(text(template, "Name"))
        );
        self.warnings.push(Error::at(
            self.file,
            template.line().map(|line| line as u32),
            message,
        ));
        None
    }

    fn set(&mut self, template: Instance<'_>) -> Option<SetTemplate> {
        let name = text(template, "Name").to_owned();
        let driven = text(template, "TemplateType");
        if name.is_empty() {
            return self.leave_out(template, "has no name");
        }
        self.budget = MOST_NESTED;
        let properties: Vec<_> = template
            .related("HasPropertyTemplates")
            .filter_map(|member| self.property(member))
            .collect();
        let is_quantities = driven.starts_with("QTO_")
            || properties
                .iter()
                .any(|property| property.kind == Kind::Quantity);
        let mut set = SetTemplate {
            name,
            definition: text(template, "Description").to_owned(),
            is_quantities,
            properties,
            translations: translations(template),
            ..SetTemplate::default()
        };
        set.set_driven(driven);
        text(template, "ApplicableEntity")
            .split(',')
            .for_each(|class| set.add_class(class));
        Some(set)
    }

    fn property(&mut self, template: Instance<'_>) -> Option<PropertyTemplate> {
        let [name, definition, word] =
            ["Name", "Description", "TemplateType"].map(|attribute| text(template, attribute));
        let kind = match word {
            _ if name.is_empty() => return self.leave_out(template, "has no name"),
            _ if template.is_a("IfcComplexPropertyTemplate") => Kind::Complex,
            "P_SINGLEVALUE" | "" => Kind::Single,
            "P_ENUMERATEDVALUE" => Kind::Enumerated,
            "P_BOUNDEDVALUE" => Kind::Bounded,
            "P_LISTVALUE" => Kind::List,
            "P_TABLEVALUE" => Kind::Table,
            "P_REFERENCEVALUE" => Kind::Reference,
            _ => {
                let quantity = PropertyTemplate::quantity(name, definition, word)
                    .or_else(|| self.leave_out(template, "has no known TemplateType"))?;
                return Some(PropertyTemplate {
                    translations: translations(template),
                    ..quantity
                });
            }
        };
        let mut property = PropertyTemplate {
            translations: translations(template),
            ..PropertyTemplate::new(name, definition, kind)
        };
        let type_count = match kind {
            Kind::Enumerated | Kind::Complex => 0,
            Kind::Table => 2,
            _ => 1,
        };
        property.types = ["PrimaryMeasureType", "SecondaryMeasureType"][..type_count]
            .iter()
            .map(|attribute| text(template, attribute).to_owned())
            .collect();
        if let Some(enumeration) = one(template, "Enumerators") {
            property.enumeration = text(enumeration, "Name").to_owned();
            let values = enumeration.get("EnumerationValues").unwrap_or_default();
            let items: Vec<_> = values
                .as_list()
                .unwrap_or_default()
                .iter()
                .map(|item| crate::PropertyValue::Single(item.clone()).to_string())
                .collect();
            property.add_items(items.iter().map(String::as_str));
        }
        for part in template.related("HasPropertyTemplates") {
            let Some(left) = self.budget.checked_sub(1) else {
                break;
            };
            self.budget = left;
            if left == 0 {
                return self.leave_out(
                    template,
                    &format!(
                        "contains itself, or its set has more than {MOST_NESTED} nested properties"
                    ),
                );
            }
            property.parts.extend(self.property(part));
        }
        Some(property)
    }
}

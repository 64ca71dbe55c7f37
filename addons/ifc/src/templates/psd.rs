//! Reads templates from PSD and QTO XML, which has one set in each file.

use super::corrections::correct;
use super::template::{Kind, PropertyTemplate, SetTemplate};
use crate::error::{Error, Result};
use crate::wording::quoted;
use crate::xml::{self, Element, Lookup};

/// A faulty property is left out with a warning.
pub(super) fn read(
    file: &str,
    bytes: &[u8],
    warnings: &mut Vec<Error>,
) -> Result<Vec<SetTemplate>> {
    let root = xml::parse(file, bytes, warnings)?;
    let is_quantities = match root.name.as_str() {
        "PropertySetDef" => false,
        "QtoSetDef" => true,
        other => {
            return Err(Error::at(
                file,
                root.line,
                format!(
                    "this is no template: it is a <{other}>, not a <PropertySetDef> or <QtoSetDef>"
                ),
            ));
        }
    };
    let name = root.text_of("Name").to_owned();
    if name.is_empty() {
        return Err(Error::at(file, root.line, "the set has no <Name>"));
    }
    let definitions = root
        .listed("PropertyDefs", "PropertyDef")
        .chain(root.listed("QtoDefs", "QtoDef"));
    let mut set = SetTemplate {
        name,
        definition: root.text_of("Definition").to_owned(),
        is_quantities,
        properties: properties(file, definitions, warnings),
        translations: translations(&root),
        ..SetTemplate::default()
    };
    set.set_driven(root.word("templatetype"));
    root.listed("ApplicableClasses", "ClassName")
        .for_each(|class| set.add_class(&class.text));
    narrow(&mut set, root.text_of("ApplicableTypeValue"));
    // Such as `2x3 TC1` or `IFC4`.
    let version = root
        .child("IfcVersion")
        .map_or("", |version| version.word("version"));
    let version = version
        .split(' ')
        .next()
        .unwrap_or(version)
        .to_ascii_uppercase();
    let mut sets = vec![set];
    correct(
        &format!("IFC{} XML", version.trim_start_matches("IFC")),
        &mut sets,
    );
    Ok(sets)
}

/// IFC2X3 gives predefined types in free text: mostly `IfcFanType.PredefinedType="VANEAXIAL"`, some with several values.
fn narrow(set: &mut SetTemplate, text: &str) {
    let (subject, _) = text.split_once('=').unwrap_or_default();
    let Some((entity, "PredefinedType" | "ObjectType" | "ElementType")) =
        subject.trim().rsplit_once('.')
    else {
        return;
    };
    let is_listed = set
        .classes
        .iter()
        .any(|(class, _)| entity.ends_with(class.as_str()));
    let values: Vec<_> = text
        .split('"')
        .skip(1)
        .step_by(2)
        .map(|value| value.trim().trim_end_matches('.'))
        .collect();
    if !is_listed || values.is_empty() {
        return;
    }
    for (class, predefined) in std::mem::take(&mut set.classes) {
        match predefined {
            None if text.contains(&format!("{class}.")) => values
                .iter()
                .for_each(|value| set.add_class(&format!("{class}/{value}"))),
            _ => set.classes.push((class, predefined)),
        }
    }
}

fn translations(element: &Element) -> Vec<(String, String)> {
    let aliases = element
        .listed("NameAliases", "NameAlias")
        .filter(|alias| !alias.text.trim().is_empty());
    aliases
        .map(|alias| (alias.word("lang").to_owned(), alias.text.trim().to_owned()))
        .collect()
}

fn properties<'a>(
    file: &str,
    definitions: impl Iterator<Item = &'a Element>,
    warnings: &mut Vec<Error>,
) -> Vec<PropertyTemplate> {
    let read = |element: &Element| match property(file, element, warnings) {
        Some(property) if !property.name.is_empty() => Some(PropertyTemplate {
            translations: translations(element),
            ..property
        }),
        _ => {
            warnings.push(Error::at(
                file,
                element.line,
                format!(
                    "the property {} is left out, since it lacks a name or a known type",
                    quoted(element.text_of("Name"))
                ),
            ));
            None
        }
    };
    definitions.filter_map(read).collect()
}

fn property(file: &str, element: &Element, warnings: &mut Vec<Error>) -> Option<PropertyTemplate> {
    let name = element.text_of("Name");
    let definition = element.text_of("Definition");
    if element.name == "QtoDef" {
        return PropertyTemplate::quantity(name, definition, element.text_of("QtoType"));
    }
    let body = element.child("PropertyType")?.children.first()?;
    let data_type = |holder: Option<&Element>| {
        holder
            .and_then(|holder| holder.child("DataType"))
            .map_or("", |ty| ty.word("type"))
            .to_owned()
    };
    let (kind, types) = match body.name.as_str() {
        "TypePropertySingleValue" => (Kind::Single, vec![data_type(Some(body))]),
        "TypePropertyBoundedValue" => (Kind::Bounded, vec![data_type(Some(body))]),
        "TypePropertyListValue" => (Kind::List, vec![data_type(body.child("ListValue"))]),
        "TypePropertyTableValue" => (
            Kind::Table,
            vec![
                data_type(body.child("DefiningValue")),
                data_type(body.child("DefinedValue")),
            ],
        ),
        "TypePropertyEnumeratedValue" => (Kind::Enumerated, Vec::new()),
        "TypePropertyReferenceValue" | "TypeSimpleProperty" => {
            (Kind::Reference, vec![body.word("reftype").to_owned()])
        }
        "TypeComplexProperty" => (Kind::Complex, Vec::new()),
        _ => return None,
    };
    let enumeration = body
        .child("EnumList")
        .map_or("", |list| list.word("name"))
        .to_owned();
    let parts = properties(file, body.listed("PropertyDefs", "PropertyDef"), warnings);
    let mut property = PropertyTemplate {
        types,
        enumeration,
        parts,
        ..PropertyTemplate::new(name, definition, kind)
    };
    property.add_items(
        body.listed("EnumList", "EnumItem")
            .map(|item| item.text.as_str()),
    );
    if property.items.is_empty() {
        property.add_items(
            body.listed("ConstantList", "ConstantDef")
                .map(|item| item.text_of("Name")),
        );
    }
    Some(property)
}

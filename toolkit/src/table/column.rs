//! Parses a column's definition, and computes its cell for an instance.

use express_evaluator::Expression;
use express_ifc::{IfcInstance, Property, PropertyValue, Units};
use express_runtime::{AttributeInfo, EntityInfo, Instance, Schema, Value, ValueType};

use crate::error::{Error, Result};

/// Columns that follow an IFC relationship, unless the entity has an attribute with that name.
const RELATED: [&str; 3] = ["Type", "Container", "Material"];

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub text: String,
    pub is_number: bool,
    pub unit: Option<String>,
}

pub(super) enum Source {
    Attribute,
    Entity,
    Related(&'static str),
    Property,
    Computed(Expression),
}

pub(super) struct Column {
    pub heading: String,
    pub source: Source,
}

pub(super) fn advice<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    let near = express_text::did_you_mean(name, candidates);
    near.map(|near| format!("; did you mean {near}?"))
        .unwrap_or_default()
}

/// The expressions are compiled together, since each compilation takes as long as loading the schema.
pub(super) fn parse(
    schema: &'static Schema,
    entity: EntityInfo,
    texts: &[String],
) -> Result<Vec<Column>> {
    let own = [entity.name()];
    let computed = texts
        .iter()
        .filter_map(|text| Some((&own[..], text.split_once('=')?.1)));
    let computed = Vec::from_iter(computed);
    let expressions = match computed.is_empty() {
        true => Vec::new(),
        false => Expression::all(schema, &computed).map_err(faulty_expression)?,
    };
    let mut expressions = expressions.into_iter();
    let mut columns = Vec::new();
    for text in texts {
        let computed = text
            .split_once('=')
            .and_then(|(heading, _)| Some((heading, expressions.next()?)));
        let (heading, source) = match computed {
            Some((heading, expression)) => (heading.trim(), Source::Computed(expression)),
            None => (text.trim(), named(schema, entity, text.trim())?),
        };
        let heading = heading.to_owned();
        columns.push(Column { heading, source });
    }
    Ok(columns)
}

fn faulty_expression(error: express_evaluator::Error) -> Error {
    let details = Vec::from_iter(error.diagnostics().iter().map(ToString::to_string));
    match details.is_empty() {
        true => Error::could_not_run(error),
        false => {
            Error::faulty("a column's expression has an error").with_details(details.join("\n\n"))
        }
    }
}

/// An attribute of a subtype counts, and is empty in the other rows.
fn named(schema: &'static Schema, entity: EntityInfo, name: &str) -> Result<Source> {
    let entities = [entity].into_iter().chain(entity.all_subtypes());
    let attributes = entities
        .flat_map(EntityInfo::attributes)
        .map(AttributeInfo::name);
    let attributes = Vec::from_iter(attributes);
    let is_ifc = schema.entity("IfcRoot").is_some();
    let related = RELATED.into_iter().filter(|_| is_ifc);
    let is_it = |other: &str| other.eq_ignore_ascii_case(name);
    let is_qualified = name.split_once('.').is_some_and(|(owner, rest)| {
        schema.entity(owner).is_some()
            && attributes
                .iter()
                .any(|other| other.eq_ignore_ascii_case(rest))
    });
    Ok(match related.clone().find(|other| is_it(other)) {
        _ if is_qualified || attributes.iter().any(|other| is_it(other)) => Source::Attribute,
        Some(related) => Source::Related(related),
        None if is_it("Entity") => Source::Entity,
        None if is_ifc && name.contains('.') => Source::Property,
        None => {
            let advice = advice(
                name,
                attributes.into_iter().chain(related).chain(["Entity"]),
            );
            let message = format!("{} has no attribute {name}{advice}", entity.name());
            return Err(Error::could_not_run(message));
        }
    })
}

impl Column {
    /// `None` if the instance has no such attribute or property.
    pub fn cell<'m>(
        &self,
        instance: Instance<'m>,
        units: &Units<'m>,
    ) -> Result<Option<Cell>, String> {
        Ok(match &self.source {
            Source::Attribute => match instance.attribute(&self.heading) {
                None => None,
                Some(attribute) => {
                    let value = instance
                        .get_by(attribute)
                        .map_err(|error| error.to_string())?;
                    let unit = |measure: &str| units.symbol(measure, own_unit(instance, measure));
                    Some(cell(&value, declared_name(attribute.value_type()), unit))
                }
            },
            Source::Entity => Some(text(instance.entities().map(EntityInfo::name), "+")),
            Source::Related(what) => {
                let related = match *what {
                    "Type" => Vec::from_iter(instance.type_object()),
                    "Container" => Vec::from_iter(instance.container()),
                    _ => instance.materials(),
                };
                Some(text(
                    related.iter().filter_map(|one| one.text("Name")),
                    ", ",
                ))
            }
            Source::Property => {
                // The name of a set, and that of a property, may have dots too.
                let mut dots = self.heading.match_indices('.').map(|(at, _)| at);
                let found = dots
                    .find_map(|at| instance.property(&self.heading[..at], &self.heading[at + 1..]));
                found.map(|property| of_property(property, units))
            }
            Source::Computed(expression) => {
                let value = expression
                    .evaluate(instance)
                    .map_err(|error| error.to_string())?;
                Some(cell(&value, None, |measure| units.symbol(measure, None)))
            }
        })
    }
}

/// The unit that replaces the project's in an instance: that of a property, or the map's in a map conversion.
fn own_unit<'m>(instance: Instance<'m>, measure: &str) -> Option<Instance<'m>> {
    let systems = instance
        .related("TargetCRS")
        .filter(|_| measure == "IfcLengthMeasure");
    let of_map = systems.flat_map(|system| system.related("MapUnit"));
    instance.related("Unit").chain(of_map).next()
}

/// The name of a defined type, or of the element type of an aggregate.
fn declared_name(ty: ValueType) -> Option<&'static str> {
    match ty {
        ValueType::Defined(ty) => Some(ty.name()),
        ValueType::Aggregate(list) => declared_name(list.element()),
        _ => None,
    }
}

fn text<'a>(parts: impl Iterator<Item = &'a str>, separator: &str) -> Cell {
    Cell {
        text: Vec::from_iter(parts).join(separator),
        ..Cell::default()
    }
}

fn plain(value: &Value<Instance<'_>>) -> String {
    match value.untyped() {
        Value::Unset => String::new(),
        Value::String(text) | Value::Enumeration(text) => text.clone(),
        Value::Real(number) if (1e-9..1e15).contains(&number.abs()) || *number == 0.0 => {
            number.to_string()
        }
        Value::List(elements) => {
            let part = |element: &Value<Instance>| match element.as_list() {
                Some(_) => format!("({})", plain(element)),
                None => plain(element),
            };
            Vec::from_iter(elements.iter().map(part)).join(", ")
        }
        other => other.to_string(),
    }
}

fn cell(
    value: &Value<Instance<'_>>,
    declared: Option<&str>,
    unit_of: impl Fn(&str) -> Option<String>,
) -> Cell {
    let first = value.as_list().and_then(<[_]>::first).unwrap_or(value);
    let measure = match first {
        Value::Typed(name, _) => Some(name.as_str()),
        _ => declared,
    };
    let has_numbers = first.as_f64().is_some() || first.as_list().is_some();
    Cell {
        text: plain(value),
        is_number: value.as_f64().is_some(),
        unit: measure.filter(|_| has_numbers).and_then(unit_of),
    }
}

fn of_property<'m>(property: Property<'m>, units: &Units<'m>) -> Cell {
    let unit_of = |measure: &str| units.symbol(measure, property.unit());
    match property.value() {
        PropertyValue::Single(value) | PropertyValue::Quantity(value) => {
            cell(&value, None, unit_of)
        }
        table @ PropertyValue::Table(_) => text([table.to_string().as_str()].into_iter(), ""),
        other => Cell {
            text: other.to_string(),
            ..cell(&Value::List(other.into_values()), None, unit_of)
        },
    }
}

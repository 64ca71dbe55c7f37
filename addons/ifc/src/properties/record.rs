//! The entity and attributes with which a property value is stored.

use express_runtime::{AnyId, AttributeKind, Instance, Logical, Model, Value};

use super::property::Property;
use super::value::PropertyValue;
use crate::error::{Error, Result};
use crate::global_id::GlobalId;
use crate::layout::QUANTITIES;

/// An instance that is yet to be made.
pub(super) struct Record {
    pub entity: &'static str,
    pub values: Vec<(&'static str, Value)>,
}

impl Record {
    /// With a new GlobalId, if it has one.
    pub fn copy_of(instance: Instance<'_>) -> Self {
        let explicit = instance
            .attributes()
            .filter(|attribute| attribute.kind() == AttributeKind::Explicit);
        let value = |name| match name {
            "GlobalId" => GlobalId::random().into(),
            _ => instance.get(name).unwrap_or_default().into_ids(),
        };
        Self {
            entity: instance.entity().name(),
            values: explicit
                .map(|attribute| (attribute.name(), value(attribute.name())))
                .collect(),
        }
    }

    /// A set or relationship. IFC2X3 requires a history, and that of `owner` is the nearest to the truth.
    pub fn rooted(entity: &'static str, owner: Instance<'_>) -> Self {
        let history = owner.get("OwnerHistory").unwrap_or_default().into_ids();
        Self {
            entity,
            values: vec![
                ("GlobalId", GlobalId::random().into()),
                ("OwnerHistory", history),
            ],
        }
    }

    pub fn with(mut self, attribute: &'static str, value: impl Into<Value>) -> Self {
        self.values.retain(|(other, _)| *other != attribute);
        self.values.push((attribute, value.into()));
        self
    }

    pub fn create<S>(self, model: &mut Model<S>) -> Result<AnyId> {
        // An attribute that only later versions have does no harm while it is unset.
        Ok(model.create(
            &[self.entity],
            self.values
                .into_iter()
                .filter(|(_, value)| *value != Value::Unset),
        )?)
    }

    /// The entity and the attributes that hold a value. What `value` leaves open is as in `old`.
    pub fn of_value(value: PropertyValue, old: Option<Property<'_>>) -> Result<Self> {
        let old_value = old.map(Property::value);
        let old_type = |is_defined: bool| match old_value
            .clone()?
            .into_values()
            .into_iter()
            .nth(usize::from(is_defined))?
        {
            Value::Typed(name, _) => Some(name),
            _ => None,
        };
        let value = match (value, &old_value) {
            (PropertyValue::Single(value), Some(PropertyValue::Quantity(_))) => {
                PropertyValue::Quantity(value)
            }
            (PropertyValue::Single(item), Some(PropertyValue::Enumerated(_)))
                if item != Value::Unset =>
            {
                PropertyValue::Enumerated(vec![item])
            }
            (value, _) => value,
        };
        let list = |values: Vec<Value>| {
            if values.is_empty() {
                Value::Unset
            } else {
                Value::List(values)
            }
        };
        let (entity, values) = match value
            .try_map(|value, is_defined| with_type(value, old_type(is_defined)))?
        {
            PropertyValue::Single(value) => {
                ("IfcPropertySingleValue", vec![("NominalValue", value)])
            }
            PropertyValue::Enumerated(items) => (
                "IfcPropertyEnumeratedValue",
                vec![("EnumerationValues", list(items))],
            ),
            PropertyValue::List(values) => {
                ("IfcPropertyListValue", vec![("ListValues", list(values))])
            }
            PropertyValue::Bounded {
                lower,
                upper,
                set_point,
            } => (
                "IfcPropertyBoundedValue",
                vec![
                    ("LowerBoundValue", lower),
                    ("UpperBoundValue", upper),
                    ("SetPointValue", set_point),
                ],
            ),
            PropertyValue::Table(rows) => {
                let (from, to) = rows.into_iter().unzip();
                (
                    "IfcPropertyTableValue",
                    vec![("DefiningValues", list(from)), ("DefinedValues", list(to))],
                )
            }
            PropertyValue::Reference(target) => (
                "IfcPropertyReferenceValue",
                vec![("PropertyReference", target.into())],
            ),
            PropertyValue::Quantity(value) => {
                let is_its = |measure: &str| matches!(&value, Value::Typed(name, _) if name.eq_ignore_ascii_case(measure));
                let &(entity, attribute, _) = QUANTITIES
                    .iter()
                    .find(|(.., measure)| is_its(measure))
                    .ok_or_else(|| {
                        let measures = QUANTITIES.map(|(.., measure)| measure).join(", ");
                        Error::new(format!(
                            "a quantity cannot be {value}; it is one of {measures}"
                        ))
                    })?;
                (entity, vec![(attribute, value.untyped().clone())])
            }
            PropertyValue::Complex => {
                return Err(Error::new(
                    "a complex property has no value to set; set its parts",
                ));
            }
        };
        Ok(Self { entity, values })
    }
}

/// A bare value gets the type that the property had, or else the plainest.
fn with_type(value: Value, old_type: Option<String>) -> Result<Value> {
    let plainest = match value {
        Value::Unset | Value::Typed(..) => return Ok(value),
        Value::Logical(Logical::Unknown) => "IfcLogical",
        Value::Logical(_) => "IfcBoolean",
        Value::Integer(_) => "IfcInteger",
        Value::Real(_) => "IfcReal",
        Value::String(_) => "IfcLabel",
        _ => {
            return Err(Error::new(format!(
                "{value} needs the name of its type; see `Value::typed`"
            )));
        }
    };
    Ok(Value::typed(
        old_type.unwrap_or_else(|| plainest.to_owned()),
        value,
    ))
}

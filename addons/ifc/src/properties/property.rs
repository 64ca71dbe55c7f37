//! One property or quantity of a model.

use express_runtime::{AttributeInfo, Instance, Value, ValueType};

use super::value::PropertyValue;
use crate::error::Result;
use crate::layout::{Holder, Layout};
use crate::relations::one;
use crate::units::Units;

/// A property or a quantity; or an attribute of a predefined set, such as `IfcDoorLiningProperties`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Property<'m> {
    pub(super) name: &'m str,
    pub(super) instance: Instance<'m>,
    pub(super) holder: Holder,
    pub(super) is_inherited: bool,
}

impl<'m> Property<'m> {
    #[inline]
    pub(super) fn new(instance: Instance<'m>, is_inherited: bool) -> Self {
        let layout = Layout::of(instance);
        let name = layout.name.and_then(|name| instance.text_by(name));
        Self {
            name: name.unwrap_or_default(),
            instance,
            holder: layout.value,
            is_inherited,
        }
    }

    /// Its name.
    pub fn name(self) -> &'m str {
        self.name
    }

    /// The instance that holds its value.
    pub fn instance(self) -> Instance<'m> {
        self.instance
    }

    /// Whether the element inherits it from its type.
    pub fn is_inherited(self) -> bool {
        self.is_inherited
    }

    /// The members of a complex property or quantity. In a faulty model they may form a cycle.
    pub fn parts(self) -> Vec<Self> {
        let members = ["HasProperties", "HasQuantities"]
            .into_iter()
            .flat_map(|attribute| self.instance.related(attribute));
        members
            .map(|member| Self::new(member, self.is_inherited))
            .collect()
    }

    /// Its own unit. If it has none, [the project's](Units::for_measure) applies.
    pub fn unit(self) -> Option<Instance<'m>> {
        one(self.instance, "Unit")
            .or_else(|| one(self.instance, "DefiningUnit"))
            .or_else(|| one(one(self.instance, "EnumerationReference")?, "Unit"))
    }

    /// Its value as stored, without unit conversion. What the record lacks is unset.
    pub fn value(self) -> PropertyValue<Instance<'m>> {
        let get = |attribute| self.instance.get_by(attribute).unwrap_or_default();
        match self.holder {
            Holder::Single(attribute) => PropertyValue::Single(get(attribute)),
            Holder::Quantity(attribute, measure) => {
                PropertyValue::Quantity(named(measure, get(attribute)))
            }
            Holder::Predefined(attribute) => self.attribute_value(attribute),
            Holder::Other => self.other_value(),
        }
    }

    /// Of any kind but a single value and a quantity.
    #[inline(never)]
    fn other_value(self) -> PropertyValue<Instance<'m>> {
        let get = |attribute| self.instance.get(attribute).unwrap_or_default();
        let list = |attribute| match get(attribute) {
            Value::List(values) => values,
            Value::Unset => Vec::new(),
            only => vec![only],
        };
        match self.instance.entity().name() {
            "IfcPropertyEnumeratedValue" => PropertyValue::Enumerated(list("EnumerationValues")),
            "IfcPropertyListValue" => PropertyValue::List(list("ListValues")),
            "IfcPropertyBoundedValue" => PropertyValue::Bounded {
                lower: get("LowerBoundValue"),
                upper: get("UpperBoundValue"),
                set_point: get("SetPointValue"),
            },
            "IfcPropertyTableValue" => {
                let [mut from, mut to] = ["DefiningValues", "DefinedValues"].map(list);
                let rows = from.len().max(to.len());
                [&mut from, &mut to]
                    .into_iter()
                    .for_each(|column| column.resize(rows, Value::Unset));
                PropertyValue::Table(from.into_iter().zip(to).collect())
            }
            "IfcPropertyReferenceValue" => {
                PropertyValue::Reference(one(self.instance, "PropertyReference"))
            }
            _ => PropertyValue::Complex,
        }
    }

    #[inline(never)]
    fn attribute_value(self, attribute: AttributeInfo) -> PropertyValue<Instance<'m>> {
        let with_name = |ty, value| match ty {
            ValueType::Defined(ty) => named(ty.name(), value),
            _ => value,
        };
        let value = self.instance.get_by(attribute).unwrap_or_default();
        match (value, attribute.value_type()) {
            (Value::Reference(target), _) => PropertyValue::Reference(Some(target)),
            (Value::List(values), ValueType::Aggregate(list)) => PropertyValue::List(
                values
                    .into_iter()
                    .map(|value| with_name(list.element(), value))
                    .collect(),
            ),
            (value, declared) => PropertyValue::Single(with_name(declared, value)),
        }
    }

    /// Its value with each measure [in SI units](Units::to_si).
    ///
    /// # Errors
    /// If a unit has no relation to SI, or its definition is incomplete or circular.
    pub fn si_value(self, units: &Units<'m>) -> Result<PropertyValue<Instance<'m>>> {
        let unit = self.unit();
        let defined_unit = one(self.instance, "DefinedUnit");
        self.value().try_map(|value, is_defined| {
            units.convert(value, if is_defined { defined_unit } else { unit })
        })
    }
}

#[inline(always)]
fn named<R>(name: &str, value: Value<R>) -> Value<R> {
    match value {
        Value::Unset | Value::Typed(..) | Value::Reference(_) => value,
        _ => Value::Typed(name.to_owned(), Box::new(value)),
    }
}

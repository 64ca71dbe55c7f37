//! Gives a value the kind and the type that its template asks for.

use express_runtime::{Instance, Value};

use super::collection::Templates;
use super::template::{Kind, PropertyTemplate, SetTemplate};
use crate::error::{Error, Result};
use crate::properties::PropertyValue;
use crate::wording::{quoted, suggestion};

impl Templates {
    pub(crate) fn conform(
        &self,
        element: Instance<'_>,
        set: &str,
        name: &str,
        value: PropertyValue,
    ) -> Result<PropertyValue> {
        let Some(template) = self.get(set) else {
            if !set.starts_with("Pset_") && !set.starts_with("Qto_") {
                return Ok(value);
            }
            let advice = suggestion(set, self.iter().map(SetTemplate::name));
            let set = quoted(set);
            return Err(Error::new(format!("there is no template {set}{advice}")));
        };
        let holders = template.holders(element.schema());
        if element.is_a("IfcObjectDefinition") && !template.admits(&holders, element) {
            let classes = template.class_names().join(", ");
            let message = format!("{set} is not for {element}; it is for {classes}");
            return Err(Error::new(message));
        }
        let mut properties = template.properties().iter();
        let Some(property) = properties.find(|property| property.name() == name) else {
            let names = template.properties().iter().map(PropertyTemplate::name);
            let advice = suggestion(name, names);
            let name = quoted(name);
            return Err(Error::new(format!("{set} has no property {name}{advice}")));
        };
        let conformed = property.conform(element, value);
        conformed.map_err(|error| {
            Error::new(format!("cannot change {set}.{name} of {element}: {error}"))
        })
    }
}

impl PropertyTemplate {
    fn conform(&self, element: Instance<'_>, value: PropertyValue) -> Result<PropertyValue> {
        let value = match (self.kind, value) {
            (Kind::Quantity, PropertyValue::Single(value)) => PropertyValue::Quantity(value),
            (Kind::Enumerated, PropertyValue::Single(value)) => {
                PropertyValue::Enumerated(items(value))
            }
            (Kind::List, PropertyValue::Single(value)) => PropertyValue::List(items(value)),
            (Kind::Reference, PropertyValue::Single(Value::Reference(target))) => {
                PropertyValue::Reference(Some(target))
            }
            (Kind::Single, value @ PropertyValue::Single(_))
            | (Kind::Quantity, value @ PropertyValue::Quantity(_))
            | (Kind::Enumerated, value @ PropertyValue::Enumerated(_))
            | (Kind::List, value @ PropertyValue::List(_))
            | (Kind::Bounded, value @ PropertyValue::Bounded { .. })
            | (Kind::Table, value @ PropertyValue::Table(_))
            | (Kind::Reference, value @ PropertyValue::Reference(_)) => value,
            (_, value) => {
                return Err(Error::new(format!(
                    "its template asks for {self}, not {value}"
                )));
            }
        };
        value.try_map(|value, is_defined| {
            let name = self.types.get(usize::from(is_defined));
            let ty = name.and_then(|name| element.schema().defined_type(name));
            let ty = ty.filter(|ty| ty.underlying().is_some());
            match (self.as_item(value)?, ty) {
                (Value::Typed(given, _), Some(ty)) if !given.eq_ignore_ascii_case(ty.name()) => {
                    Err(Error::new(format!(
                        "its template asks for {}, not {given}",
                        ty.name()
                    )))
                }
                (value @ (Value::Unset | Value::Typed(..)), _) | (value, None) => Ok(value),
                (value, Some(ty)) => Ok(Value::typed(ty.name(), value)),
            }
        })
    }

    /// An enumeration's item as the template spells it. Any other value stays as it is.
    fn as_item(&self, value: Value) -> Result<Value> {
        if self.kind != Kind::Enumerated || self.items.is_empty() {
            return Ok(value);
        }
        let text = value
            .as_str()
            .map_or_else(|| value.untyped().to_string(), str::to_owned);
        let known = || {
            self.items
                .iter()
                .chain(&self.other_items)
                .map(String::as_str)
        };
        match known().find(|item| item.eq_ignore_ascii_case(&text)) {
            Some(item) if value.as_str().is_some() => Ok(item.into()),
            Some(_) => Ok(value),
            None => Err(Error::new(format!(
                "{} is none of {}{}",
                quoted(&text),
                self.items.join(", "),
                suggestion(&text, known())
            ))),
        }
    }
}

fn items(value: Value) -> Vec<Value> {
    match value {
        Value::List(values) => values,
        Value::Unset => Vec::new(),
        only => vec![only],
    }
}

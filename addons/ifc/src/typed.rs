//! Runtime support for the generated types of standard sets.

use std::fmt;

use express_runtime::{AnyId, Instance, Logical, Value};

use crate::error::{Error, Result};
use crate::properties::{Property, PropertySet, PropertyValue, find_set};
use crate::units::Units;

/// The generated type of a property or quantity set. Only generated code implements it.
pub trait TypedSet<'m>: Sized {
    /// Its setters.
    type Mut<'e>;
    #[doc(hidden)]
    const HEAD: Head;
    #[doc(hidden)]
    fn view(reader: Reader<'m>) -> Self;
    #[doc(hidden)]
    fn editor(writer: Writer<'_>) -> Self::Mut<'_>;
}

/// A set's name, and the entities that may have it; any, if there are none.
#[derive(Clone, Copy)]
pub struct Head(pub &'static str, pub &'static [&'static str]);

/// What a value of a property is in Rust.
pub trait Scalar<'m>: Sized {
    #[doc(hidden)]
    fn read(value: Value<Instance<'m>>) -> Option<Self>;
    #[doc(hidden)]
    fn write(self) -> Value;
}

macro_rules! scalars {
    ($($ty:ty: |$value:ident| $read:expr;)*) => {$(
        impl<'m> Scalar<'m> for $ty {
            fn read($value: Value<Instance<'m>>) -> Option<Self> {
                $read
            }

            fn write(self) -> Value {
                self.into()
            }
        }
    )*};
}

scalars! {
    f64: |value| value.as_f64();
    i64: |value| value.as_i64().or_else(|| value.as_f64().filter(|real| real.fract() == 0.0).map(|real| real as i64));
    String: |value| value.as_str().map(str::to_owned);
    Logical: |value| if let Value::Logical(truth) = value.untyped() { Some(*truth) } else { None };
    bool: |value| Logical::read(value).filter(|truth| *truth != Logical::Unknown).map(Logical::is_true);
    Value: |value| Some(value.into_ids());
}

/// A generated enumeration.
pub trait Item: Copy + PartialEq + 'static {
    #[doc(hidden)]
    const ITEMS: &'static [(Self, &'static str)];

    #[doc(hidden)]
    fn text(self) -> &'static str {
        Self::ITEMS
            .iter()
            .find(|(item, _)| *item == self)
            .map_or("", |(_, text)| text)
    }
}

impl<'m, T: Item> Scalar<'m> for T {
    fn read(value: Value<Instance<'m>>) -> Option<Self> {
        let written = value.as_str()?.trim();
        // Exporters keep the letter case of the version that they first supported.
        let exact = T::ITEMS.iter().find(|(_, text)| *text == written);
        exact
            .or_else(|| {
                T::ITEMS
                    .iter()
                    .find(|(_, text)| text.eq_ignore_ascii_case(written))
            })
            .map(|(item, _)| *item)
    }

    fn write(self) -> Value {
        self.text().into()
    }
}

/// The values of one set of one element.
#[derive(Clone, Debug)]
pub struct Reader<'m> {
    element: Instance<'m>,
    set: Option<PropertySet<'m>>,
    units: Option<Units<'m>>,
}

#[allow(missing_docs)]
impl<'m> Reader<'m> {
    pub(crate) fn new(element: Instance<'m>, Head(name, entities): Head) -> Result<Self> {
        let set = find_set(element, name);
        if set.is_none()
            && !entities.is_empty()
            && !entities.iter().any(|entity| element.is_a(entity))
        {
            return Err(Error::new(format!(
                "{name} is not for {element}, but for {}",
                entities.join(", ")
            )));
        }
        Ok(Self {
            element,
            set,
            units: None,
        })
    }

    pub fn in_si(&self, units: &Units<'m>) -> Self {
        Self {
            units: Some(units.clone()),
            ..self.clone()
        }
    }

    pub fn property(&self, name: &str) -> Option<Property<'m>> {
        self.set.as_ref()?.get(name)
    }

    pub fn value(&self, name: &str) -> Result<Option<PropertyValue<Instance<'m>>>> {
        self.property(name)
            .map(|property| match &self.units {
                Some(units) => property.si_value(units),
                None => Ok(property.value()),
            })
            .transpose()
    }

    pub fn all<T: Scalar<'m>>(&self, name: &str) -> Result<Vec<T>> {
        let values = self
            .value(name)?
            .map_or_else(Vec::new, PropertyValue::into_values);
        values
            .into_iter()
            .map(|value| T::read(value.clone()).ok_or_else(|| self.misfit(name, &value)))
            .collect()
    }

    pub fn one<T: Scalar<'m>>(&self, name: &str) -> Result<Option<T>> {
        match self.all(name)? {
            several if several.len() > 1 => {
                Err(self.misfit(name, &format!("{} values", several.len())))
            }
            mut values => Ok(values.pop()),
        }
    }

    pub fn reference(&self, name: &str) -> Result<Option<Instance<'m>>> {
        match self.value(name)? {
            None => Ok(None),
            Some(PropertyValue::Reference(target)) => Ok(target),
            Some(other) => Err(self.misfit(name, &other)),
        }
    }

    fn misfit(&self, name: &str, found: &dyn fmt::Display) -> Error {
        let set = self.set.as_ref().map_or("", PropertySet::name);
        Error::new(format!(
            "{}: {set}.{name} has {found}, which its template does not allow",
            self.element
        ))
    }
}

/// Sets or removes a property, by its name.
pub struct Writer<'e>(pub(crate) Box<Write<'e>>);

type Write<'e> = dyn FnMut(&str, Option<PropertyValue>) -> Result<()> + 'e;

fn typed<'m>(ty: &str, value: impl Scalar<'m>) -> Value {
    match value.write() {
        value @ Value::Typed(..) => value,
        value if ty.is_empty() => value,
        value => Value::typed(ty, value),
    }
}

#[allow(missing_docs)]
impl Writer<'_> {
    pub fn value(&mut self, name: &str, value: Option<PropertyValue>) -> Result<()> {
        (self.0)(name, value)
    }

    pub fn one<'m>(&mut self, name: &str, ty: &str, value: Option<impl Scalar<'m>>) -> Result<()> {
        self.value(
            name,
            value.map(|value| PropertyValue::Single(typed(ty, value))),
        )
    }

    pub fn quantity(&mut self, name: &str, ty: &str, value: Option<f64>) -> Result<()> {
        // A count is an integer since IFC4X3, and may be one before.
        let number = |real: f64| {
            if ty == "IfcCountMeasure" && real.fract() == 0.0 {
                Value::Integer(real as i64)
            } else {
                real.into()
            }
        };
        self.value(
            name,
            value.map(|real| PropertyValue::Quantity(typed(ty, number(real)))),
        )
    }

    pub fn items<'m>(&mut self, name: &str, items: &[impl Scalar<'m> + Clone]) -> Result<()> {
        let values = items
            .iter()
            .map(|item| typed("IfcLabel", item.clone()))
            .collect();
        self.value(
            name,
            (!items.is_empty()).then_some(PropertyValue::Enumerated(values)),
        )
    }

    pub fn list<'m>(
        &mut self,
        name: &str,
        ty: &str,
        elements: &[impl Scalar<'m> + Clone],
    ) -> Result<()> {
        let values = elements
            .iter()
            .map(|element| typed(ty, element.clone()))
            .collect();
        self.value(
            name,
            (!elements.is_empty()).then_some(PropertyValue::List(values)),
        )
    }

    pub fn reference(&mut self, name: &str, target: Option<AnyId>) -> Result<()> {
        self.value(
            name,
            target.map(|target| PropertyValue::Reference(Some(target))),
        )
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __typed_set {
    ($view:ident, $editor:ident, $name:literal, [$($entity:literal),*]) => {
        impl<'m> $crate::TypedSet<'m> for $view<'m> {
            type Mut<'e> = $editor<'e>;
            const HEAD: $crate::__private::Head = $crate::__private::Head($name, &[$($entity),*]);

            #[inline]
            fn view(reader: $crate::__private::Reader<'m>) -> Self {
                Self(reader)
            }

            #[inline]
            fn editor(writer: $crate::__private::Writer<'_>) -> $editor<'_> {
                $editor(writer)
            }
        }

        impl<'m> $view<'m> {
            /// The same set, giving measures in SI units and not in the model's.
            #[inline]
            pub fn in_si(&self, units: &$crate::Units<'m>) -> Self {
                Self(self.0.in_si(units))
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __items {
    ($name:ident; $($variant:ident = $text:literal),*) => {
        impl $crate::__private::Item for $name {
            const ITEMS: &'static [(Self, &'static str)] = &[$((Self::$variant, $text)),*];
        }

        /// The item as the template spells it.
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad($crate::__private::Item::text(*self))
            }
        }
    };
}

//! The trait `IfcModel`: edits of properties.

use express_runtime::{AnyId, Model};

use crate::error::Result;
use crate::properties::{PropertyValue, write};
use crate::typed::{Reader, TypedSet, Writer};

mod sealed {
    pub trait Sealed {}

    impl<S> Sealed for express_runtime::Model<S> {}
}

/// Sets and removes the properties of one element, type, material or profile, without affecting others that share them.
/// A change to a type applies to its occurrences, unless they override that property.
pub trait IfcModel: sealed::Sealed {
    /// Sets a property or quantity. The value is in the property's unit, or in the project's if the property is new. A
    /// missing set or relationship is created, and a set or property that others share is copied first.
    ///
    /// A bare `"R90"`, `true`, `3` or `2.5` keeps the kind and type that the property has. A new one becomes an
    /// `IfcLabel`, `IfcBoolean`, `IfcInteger` or `IfcReal`, unless it is given as `Value::typed`. In a set named
    /// `Qto_…` it is a quantity, of the measure that its name states: `Length`, `NetArea`, `GrossVolume`.
    ///
    /// # Errors
    /// If the value does not fit, or the instance cannot have this set.
    fn set_property(
        &mut self,
        element: impl Into<AnyId>,
        set: &str,
        name: &str,
        value: impl Into<PropertyValue>,
    ) -> Result<()>;

    /// As [`Self::set_property`], but takes the property's kind and type from the set's template. A set without a
    /// template counts as user-defined, unless its name begins with `Pset_` or `Qto_`.
    ///
    /// # Errors
    /// If a name is unknown, with a suggestion; the set is not for this element; or the value does not fit the template.
    #[cfg(feature = "templates")]
    fn set_standard_property(
        &mut self,
        templates: &crate::templates::Templates,
        element: impl Into<AnyId>,
        set: &str,
        name: &str,
        value: impl Into<PropertyValue>,
    ) -> Result<()>;

    /// Removes a property from the element's own set, and removes the set if it is then empty. The element then
    /// inherits its type's property of that name again.
    ///
    /// # Errors
    /// If a record that must change is broken.
    fn remove_property(&mut self, element: impl Into<AnyId>, set: &str, name: &str) -> Result<()>;

    /// The setters of a standard set. Setting `None`, or no items, removes the property.
    ///
    /// # Errors
    /// If the element lacks the set, and the set does not apply to its entity.
    fn pset_mut<'e, T: TypedSet<'e>>(&'e mut self, element: impl Into<AnyId>)
    -> Result<T::Mut<'e>>;
}

impl<S> IfcModel for Model<S> {
    fn set_property(
        &mut self,
        element: impl Into<AnyId>,
        set: &str,
        name: &str,
        value: impl Into<PropertyValue>,
    ) -> Result<()> {
        write(self, element.into(), set, name, Some(value.into()))
    }

    #[cfg(feature = "templates")]
    fn set_standard_property(
        &mut self,
        templates: &crate::templates::Templates,
        element: impl Into<AnyId>,
        set: &str,
        name: &str,
        value: impl Into<PropertyValue>,
    ) -> Result<()> {
        let element = element.into();
        let value = templates.conform(self.instance(element)?, set, name, value.into())?;
        write(self, element, set, name, Some(value))
    }

    fn remove_property(&mut self, element: impl Into<AnyId>, set: &str, name: &str) -> Result<()> {
        write(self, element.into(), set, name, None)
    }

    fn pset_mut<'e, T: TypedSet<'e>>(
        &'e mut self,
        element: impl Into<AnyId>,
    ) -> Result<T::Mut<'e>> {
        let element = element.into();
        let set = T::HEAD.0;
        Reader::new(self.instance(element)?, T::HEAD)?;
        Ok(T::editor(Writer(Box::new(move |name, value| {
            write(self, element, set, name, value)
        }))))
    }
}

//! The trait `IfcInstance`: queries on an instance.

use express_runtime::Instance;

use crate::classifications::{self, Classification};
use crate::error::Result;
use crate::properties::{self, Property, PropertySet};
use crate::typed::{Reader, TypedSet};
use crate::{checked, materials, relations};

mod sealed {
    pub trait Sealed<'m> {
        fn this(&self) -> express_runtime::Instance<'m>;
    }
}

impl<'m> sealed::Sealed<'m> for Instance<'m> {
    fn this(&self) -> Self {
        *self
    }
}

impl<'m> IfcInstance<'m> for Instance<'m> {}

/// Follows IFC's relationships from an instance to its type, container, materials and properties. Generated views
/// have these methods too.
///
/// An instance that cannot have the relationship gives `None` or an empty list. A broken reference or a cycle ends
/// the search.
pub trait IfcInstance<'m>: sealed::Sealed<'m> {
    /// As [`Instance::text`], but an unknown attribute name is an error.
    ///
    /// # Errors
    /// If it has no such attribute, with a suggestion; or the attribute is not explicit, or holds no text.
    fn try_text(&self, attribute: &str) -> Result<Option<&'m str>> {
        checked::text(self.this(), attribute)
    }

    /// As [`Instance::related`], but an unknown attribute name is an error.
    ///
    /// # Errors
    /// If it has no such attribute, with a suggestion; or the attribute cannot hold instances, or has a broken reference.
    fn try_related(&self, attribute: &str) -> Result<Vec<Instance<'m>>> {
        checked::related(self.this(), attribute)
    }

    /// As [`Instance::is_a`], but an unknown entity name is an error.
    ///
    /// # Errors
    /// If the schema has no such entity, with a suggestion.
    fn try_is_a(&self, entity: &str) -> Result<bool> {
        let entity = checked::entity(self.this().schema(), entity)?;
        Ok(self.this().is_a(entity.name()))
    }

    /// Its type, such as an `IfcColumnType`.
    fn type_object(&self) -> Option<Instance<'m>> {
        relations::type_object(self.this())
    }

    /// Its type's PredefinedType, or its own if that is unset or NOTDEFINED. For USERDEFINED it is the text in
    /// ElementType, ObjectType and the like, if there is one.
    fn effective_predefined_type(&self) -> Option<&'m str> {
        relations::predefined_type(self.this()).map(|(item, word)| word.unwrap_or(item))
    }

    /// The storey or space that contains it, or that contains the nearest assembly of which it is a part.
    fn container(&self) -> Option<Instance<'m>> {
        relations::container(self.this())
    }

    /// The object that it is aggregated or nested in; else the opening that it fills or the element that it voids; else
    /// its container.
    fn parent(&self) -> Option<Instance<'m>> {
        relations::parent(self.this())
    }

    /// Its parent, the parent of that, and so on up to the project.
    fn ancestors(&self) -> Vec<Instance<'m>> {
        relations::chain(self.this(), relations::parent)
            .skip(1)
            .collect()
    }

    /// The objects that are aggregated or nested in it.
    fn parts(&self) -> Vec<Instance<'m>> {
        relations::parts(self.this())
    }

    /// The material, material list, set or usage that is associated with it, or else with its type.
    fn material_assignment(&self) -> Option<Instance<'m>> {
        materials::assigned(self.this())
    }

    /// Each `IfcMaterial` in its [assignment](Self::material_assignment), once and in order.
    fn materials(&self) -> Vec<Instance<'m>> {
        materials::materials(self.this())
    }

    /// Its classifications, and those of its type in the systems that it does not use itself.
    fn classifications(&self) -> Vec<Classification<'m>> {
        classifications::classifications(self.this())
    }

    /// Its property and quantity sets, merged with its type's by name. Its own property overrides the type's. Types,
    /// materials and profiles have sets too.
    fn property_sets(&self) -> Vec<PropertySet<'m>> {
        properties::property_sets(self.this())
    }

    /// One property or quantity of [its sets](Self::property_sets), by exact names.
    fn property(&self, set: &str, name: &str) -> Option<Property<'m>> {
        properties::find_set(self.this(), set)?.get(name)
    }

    /// The getters of a standard set, whose type is generated from its template. If the instance lacks the set, every
    /// property is `None`.
    ///
    /// # Errors
    /// If the instance lacks the set, and the set does not apply to its entity.
    fn pset<T: TypedSet<'m>>(&self) -> Result<T> {
        Reader::new(self.this(), T::HEAD).map(T::view)
    }
}

//! Caches, for each schema and entity, the attributes that lead to properties.
//!
//! The versions of IFC declare them in different places, and a search by name for each instance took half of the
//! time of listing properties.

use std::cell::Cell;
use std::sync::{Mutex, OnceLock, PoisonError};

use express_runtime::{AttributeInfo, EntityInfo, Instance, Schema};

/// Each quantity's entity, the attribute with its value, and its measure.
pub(crate) const QUANTITIES: [(&str, &str, &str); 7] = [
    ("IfcQuantityLength", "LengthValue", "IfcLengthMeasure"),
    ("IfcQuantityArea", "AreaValue", "IfcAreaMeasure"),
    ("IfcQuantityVolume", "VolumeValue", "IfcVolumeMeasure"),
    ("IfcQuantityWeight", "WeightValue", "IfcMassMeasure"),
    ("IfcQuantityCount", "CountValue", "IfcCountMeasure"),
    ("IfcQuantityTime", "TimeValue", "IfcTimeMeasure"),
    ("IfcQuantityNumber", "NumberValue", "IfcNumericMeasure"),
];

/// The attribute in which each kind of set has its members.
const MEMBERS: [&str; 4] = [
    "HasProperties",
    "Quantities",
    "Properties",
    "ExtendedProperties",
];

/// The attribute that holds the value of a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holder {
    Single(AttributeInfo),
    /// With its measure.
    Quantity(AttributeInfo, &'static str),
    /// The attribute of a predefined set that is itself the property.
    Predefined(AttributeInfo),
    /// The value is in several attributes, or in a list.
    Other,
}

/// Of one entity. An attribute that it lacks is `None`.
pub(crate) struct Layout {
    pub name: Option<AttributeInfo>,
    /// Of a set that is not predefined.
    pub members: Option<AttributeInfo>,
    pub value: Holder,
    pub is_defined_by: Option<AttributeInfo>,
    /// IFC2X3 has no IsTypedBy, and lists that relationship in IsDefinedBy.
    pub is_typed_by: Option<AttributeInfo>,
    pub has_property_sets: Option<AttributeInfo>,
    pub relating_definition: Option<AttributeInfo>,
    pub relating_type: Option<AttributeInfo>,
}

impl Layout {
    fn new(entity: EntityInfo) -> Self {
        let attributes: Vec<_> = entity.attributes().collect();
        let find = |name: &str| {
            let mut all = attributes.iter().copied();
            all.rfind(|attribute| attribute.name().eq_ignore_ascii_case(name))
        };
        let quantity = QUANTITIES.iter().find(|(name, ..)| *name == entity.name());
        let value = match quantity {
            Some((_, name, measure)) => find(name).map(|found| Holder::Quantity(found, measure)),
            None if entity.name() == "IfcPropertySingleValue" => {
                find("NominalValue").map(Holder::Single)
            }
            None => None,
        };
        Self {
            name: find("Name"),
            members: MEMBERS.into_iter().find_map(find),
            value: value.unwrap_or(Holder::Other),
            is_defined_by: find("IsDefinedBy"),
            is_typed_by: find("IsTypedBy").or_else(|| find("IsDefinedBy")),
            has_property_sets: find("HasPropertySets"),
            relating_definition: find("RelatingPropertyDefinition"),
            relating_type: find("RelatingType"),
        }
    }

    #[inline(always)]
    pub fn of(instance: Instance<'_>) -> &'static Self {
        let entity = instance.entity();
        let layouts = Layouts::of(instance.schema());
        layouts.by_entity[entity.position()].get_or_init(|| Box::new(Self::new(entity)))
    }
}

/// The instances in an attribute that the entity may lack.
#[inline]
pub(crate) fn related(
    instance: Instance<'_>,
    attribute: Option<AttributeInfo>,
) -> impl Iterator<Item = Instance<'_>> {
    attribute
        .into_iter()
        .flat_map(move |attribute| instance.related_by(attribute))
}

#[inline]
pub(crate) fn name(instance: Instance<'_>) -> Option<&str> {
    instance.text_by(Layout::of(instance).name?)
}

struct Layouts {
    schema: &'static Schema,
    by_entity: Vec<OnceLock<Box<Layout>>>,
}

thread_local! {
    /// Spares the lock, since most programs have one schema.
    static LAST: Cell<Option<&'static Layouts>> = const { Cell::new(None) };
}

impl Layouts {
    #[inline]
    fn of(schema: &'static Schema) -> &'static Self {
        match LAST.get() {
            Some(last) if std::ptr::eq(last.schema, schema) => last,
            _ => Self::look_up(schema),
        }
    }

    /// A schema lives as long as the program, and so do its layouts.
    #[cold]
    fn look_up(schema: &'static Schema) -> &'static Self {
        static ALL: Mutex<Vec<&'static Layouts>> = Mutex::new(Vec::new());
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        let known = all
            .iter()
            .copied()
            .find(|one| std::ptr::eq(one.schema, schema));
        let layouts = known.unwrap_or_else(|| {
            let by_entity = schema.entities().map(|_| OnceLock::new()).collect();
            let new: &'static Self = Box::leak(Box::new(Self { schema, by_entity }));
            all.push(new);
            new
        });
        LAST.set(Some(layouts));
        layouts
    }
}

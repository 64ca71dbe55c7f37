//! One set's definition.

use std::fmt;

/// The definition of a property set or a quantity set.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SetTemplate {
    pub(crate) name: String,
    pub(crate) definition: String,
    pub(crate) is_quantities: bool,
    /// Such as `TYPEDRIVENOVERRIDE`; empty if the template does not say.
    pub(crate) driven: String,
    /// Each entity, with the predefined type that it must have.
    pub(crate) classes: Vec<(String, Option<String>)>,
    pub(crate) properties: Vec<PropertyTemplate>,
    pub(crate) translations: Vec<(String, String)>,
}

/// The definition of a property or a quantity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PropertyTemplate {
    pub(crate) name: String,
    pub(crate) definition: String,
    pub(crate) kind: Kind,
    /// A table has two. Any may be empty.
    pub(crate) types: Vec<String>,
    pub(crate) enumeration: String,
    pub(crate) items: Vec<String>,
    /// Those of the template's other publication. A generated enum lacks them, since it cannot grow.
    pub(crate) other_items: Vec<String>,
    pub(crate) parts: Vec<Self>,
    pub(crate) translations: Vec<(String, String)>,
}

/// The kind of a property, such as single value or list; see [`PropertyValue`](crate::PropertyValue).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Kind {
    Single,
    Quantity,
    Enumerated,
    List,
    Bounded,
    Table,
    Reference,
    Complex,
}

impl SetTemplate {
    /// Its name, such as `Pset_ColumnCommon`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is for, as plain text.
    pub fn definition(&self) -> &str {
        &self.definition
    }

    /// Whether it is an `IfcElementQuantity`, and not an `IfcPropertySet`.
    pub fn is_quantity_set(&self) -> bool {
        self.is_quantities
    }

    /// The entities that it applies to, each with the predefined type that it is limited to, if any.
    pub fn entities(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        self.classes
            .iter()
            .map(|(entity, predefined)| (entity.as_str(), predefined.as_deref()))
    }

    /// Its properties or quantities. None is mandatory.
    pub fn properties(&self) -> &[PropertyTemplate] {
        &self.properties
    }

    /// Its name in other languages, as pairs of a language tag and a name.
    pub fn translations(&self) -> &[(String, String)] {
        &self.translations
    }

    /// `IfcSlab/ROOF`, or IFC2X3's `IFCKERNEL/IfcProduct`, where the slash follows a part of the schema.
    pub(super) fn add_class(&mut self, text: &str) {
        let is_entity = |name: &str| name.starts_with("Ifc");
        let (entity, predefined) = match text
            .split_once('/')
            .map(|(left, right)| (left.trim(), right.trim()))
        {
            Some((left, right)) if is_entity(right) && !is_entity(left) => (right, None),
            Some((left, right)) => (
                left,
                Some(right.to_owned()).filter(|right| !right.is_empty()),
            ),
            None => (text.trim(), None),
        };
        let class = (entity.to_owned(), predefined);
        if !entity.is_empty() && !self.classes.contains(&class) {
            self.classes.push(class);
        }
    }

    /// From a word such as `PSET_TYPEDRIVENONLY`.
    pub(super) fn set_driven(&mut self, word: &str) {
        self.driven = word
            .split_once('_')
            .map_or("", |(_, driven)| driven)
            .to_owned();
    }

    pub(crate) fn class_names(&self) -> Vec<String> {
        self.entities()
            .map(|(entity, predefined)| {
                predefined.map_or_else(|| entity.to_owned(), |item| format!("{entity}/{item}"))
            })
            .collect()
    }
}

impl PropertyTemplate {
    pub(super) fn new(name: &str, definition: &str, kind: Kind) -> Self {
        Self {
            name: name.trim().to_owned(),
            definition: definition.trim().to_owned(),
            kind,
            types: Vec::new(),
            enumeration: String::new(),
            items: Vec::new(),
            other_items: Vec::new(),
            parts: Vec::new(),
            translations: Vec::new(),
        }
    }

    /// From a word such as `Q_LENGTH`.
    pub(super) fn quantity(name: &str, definition: &str, word: &str) -> Option<Self> {
        let is_named = |entity: &str| {
            word.strip_prefix("Q_")
                .zip(entity.strip_prefix("IfcQuantity"))
                .is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        let (.., measure) = crate::layout::QUANTITIES
            .iter()
            .find(|(entity, ..)| is_named(entity))?;
        Some(Self {
            types: vec![measure.to_string()],
            ..Self::new(name, definition, Kind::Quantity)
        })
    }

    pub(super) fn add_items<'a>(&mut self, items: impl Iterator<Item = &'a str>) {
        let mut seen = rustc_hash::FxHashSet::default();
        self.items.extend(
            items
                .map(str::trim)
                .filter(|item| !item.is_empty() && seen.insert(*item))
                .map(str::to_owned),
        );
    }

    /// Its name, such as `LoadBearing`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it means, as plain text.
    pub fn definition(&self) -> &str {
        &self.definition
    }

    /// Its kind, such as single value or list.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The type of its values, or the entity that it refers to; of a table, the defining type. Some templates have none.
    pub fn data_type(&self) -> Option<&str> {
        self.types
            .first()
            .map(String::as_str)
            .filter(|name| !name.is_empty())
    }

    /// The items of its enumeration.
    pub fn items(&self) -> &[String] {
        &self.items
    }

    /// The members of a complex property.
    pub fn parts(&self) -> &[Self] {
        &self.parts
    }

    /// Its name in other languages, as pairs of a language tag and a name.
    pub fn translations(&self) -> &[(String, String)] {
        &self.translations
    }

    /// The entity that it is in a model.
    #[cfg(any(feature = "audit", feature = "migration"))]
    pub(crate) fn entity(&self) -> &'static str {
        match self.kind {
            Kind::Single => "IfcPropertySingleValue",
            Kind::Enumerated => "IfcPropertyEnumeratedValue",
            Kind::List => "IfcPropertyListValue",
            Kind::Bounded => "IfcPropertyBoundedValue",
            Kind::Table => "IfcPropertyTableValue",
            Kind::Reference => "IfcPropertyReferenceValue",
            Kind::Complex => "IfcComplexProperty",
            Kind::Quantity => crate::layout::QUANTITIES
                .iter()
                .find(|(.., measure)| self.data_type() == Some(measure))
                .map_or("IfcPhysicalComplexQuantity", |(entity, ..)| entity),
        }
    }
}

/// What it holds, such as `list of IfcLabel`.
impl fmt::Display for PropertyTemplate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ty = |place: usize| {
            self.types
                .get(place)
                .filter(|name| !name.is_empty())
                .map_or("any type", String::as_str)
        };
        f.pad(&match self.kind {
            Kind::Single => ty(0).to_owned(),
            Kind::Quantity => format!("quantity of {}", ty(0)),
            Kind::Enumerated => "enumeration".to_owned(),
            Kind::List => format!("list of {}", ty(0)),
            Kind::Bounded => format!("range of {}", ty(0)),
            Kind::Table => format!("table from {} to {}", ty(0), ty(1)),
            Kind::Reference => format!("reference to {}", ty(0)),
            Kind::Complex => "complex property".to_owned(),
        })
    }
}

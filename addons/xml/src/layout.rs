//! The mapping that the writer and the XSD both follow: for each attribute, its name and form in XML.

use express_runtime::{AggregateInfo, AttributeInfo, AttributeKind, EntityInfo, Schema, ValueType};
use rustc_hash::FxHashMap;

use crate::config::{Config, Tagging};
use crate::error::{Error, Result};
use crate::ifc;
use crate::types::{Class, fixed_size, levels};

/// The name of the schema follows. The number is the version of the layout.
pub(crate) const LOSSLESS_NAMESPACE: &str = "urn:expressc:model:1:";

pub(crate) const LOSSLESS_ROOT: &str = "express-model";

/// The XML attributes of the format on an instance's element.
pub(crate) const OWN_ATTRIBUTES: [&str; 5] = ["id", "ref", "href", "pos", "path"];

/// The mapping from one schema to XML: which EXPRESS attributes become XML attributes, and which become elements.
/// It writes models and the XSD that they follow.
#[derive(Clone, Debug)]
pub struct Layout {
    pub(crate) schema: &'static Schema,
    pub(crate) style: Style,
    pub(crate) namespace: String,
    pub(crate) root: String,
    pub(crate) dropped_types: Vec<String>,
    taggings: FxHashMap<AttributeInfo, Tagging>,
    warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Lossless,
    Configured,
    Uos,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// An XML attribute; a list has blanks between its elements.
    Content,
    /// An element with the value as its text.
    Text,
    /// An element that is itself the instance, or a reference to it.
    Instance,
    /// An element that holds an element for each value.
    Holder,
    /// An element that holds a list with blanks for each row.
    Rows,
    Dropped,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// As first declared.
    pub attribute: AttributeInfo,
    pub ty: ValueType,
    pub name: String,
    pub form: Form,
    /// The entity redeclares it so, and its record has `*`.
    pub is_derived: bool,
}

impl Layout {
    /// The lossless layout, which works for any schema and keeps every value and each instance's number.
    pub fn lossless(schema: &'static Schema) -> Self {
        Self {
            schema,
            style: Style::Lossless,
            namespace: format!("{LOSSLESS_NAMESPACE}{}", schema.name()),
            root: LOSSLESS_ROOT.to_owned(),
            dropped_types: Vec::new(),
            taggings: FxHashMap::default(),
            warnings: Vec::new(),
        }
    }

    /// The layout that a configuration defines. If the configuration has the namespace of another version of IFC, the
    /// schema's own namespace is used instead.
    ///
    /// # Errors
    /// If an entity has several supertypes, which such a layout cannot express.
    pub fn configured(schema: &'static Schema, config: &Config) -> Result<Self> {
        if let Some(entity) = schema
            .entities()
            .find(|entity| entity.supertypes().count() > 1)
        {
            return Err(Error::new(format!(
                "{} has several supertypes, which only the lossless layout can hold",
                entity.name()
            )));
        }
        let is_for_another = ifc::schema_of(&config.namespace)
            .is_some_and(|other| !other.eq_ignore_ascii_case(schema.name()));
        let namespace = ifc::official(schema.name())
            .filter(|_| is_for_another)
            .map_or(config.namespace.as_str(), |(namespace, _)| namespace)
            .to_owned();
        let mut layout = Self {
            style: Style::Configured,
            namespace,
            root: config.root.clone(),
            dropped_types: config.dropped_types.clone(),
            ..Self::lossless(schema)
        };
        for entry in &config.entries {
            let is_named =
                |attribute: &AttributeInfo| attribute.name().eq_ignore_ascii_case(&entry.attribute);
            match schema
                .entity(&entry.entity)
                .and_then(|entity| entity.attributes().find(is_named))
            {
                Some(attribute) => {
                    _ = layout
                        .taggings
                        .insert(attribute.first_declaration(), entry.tagging)
                }
                None => layout.warnings.push(format!(
                    "line {} of the configuration has no effect: {} has no {}.{}",
                    entry.line,
                    schema.name(),
                    entry.entity,
                    entry.attribute
                )),
            }
        }
        Ok(layout)
    }

    /// The official ifcXML layout of a version of IFC: `uos` for IFC2X3, and otherwise the configuration that
    /// `expressc fetch` downloads.
    ///
    /// # Errors
    /// If the schema has no official layout, or its configuration is not installed. The message says how to get it.
    pub fn official(schema: &'static Schema) -> Result<Self> {
        let name = schema.name();
        let (namespace, config) = ifc::official(name).ok_or_else(|| {
            let advice = "give a configuration, or use the lossless layout";
            Error::new(format!("{name} has no official XML layout; {advice}"))
        })?;
        let Some(config) = config else {
            return Ok(Self {
                style: Style::Uos,
                ..Self::lossless(schema)
            }
            .namespace(namespace));
        };
        let path = express_schemas::official(config).and_then(|config| config.locate());
        let path = path.ok_or_else(|| {
            let missing = format!("the XML configuration of {name} is not installed");
            Error::new(format!("{missing}; `expressc fetch {config}` gets it"))
        })?;
        // What the published configurations get wrong is nothing that a user could mend.
        Ok(Self {
            warnings: Vec::new(),
            ..Self::configured(schema, &Config::open(path)?)?
        }
        .namespace(namespace))
    }

    /// Sets the target namespace.
    #[must_use]
    pub fn namespace(self, namespace: impl Into<String>) -> Self {
        Self {
            namespace: namespace.into(),
            ..self
        }
    }

    /// A warning for each entry of the configuration that names no attribute of the schema.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// One for each value of an entity's record, in order.
    pub(crate) fn fields(&self, entity: EntityInfo) -> Vec<Field> {
        let stored: Vec<_> = entity
            .attributes()
            .filter(|attribute| attribute.first_declaration().kind() == AttributeKind::Explicit)
            .collect();
        let field = |&effective: &AttributeInfo| {
            let attribute = effective.first_declaration();
            let has_namesake = stored
                .iter()
                .filter(|other| {
                    other
                        .first_declaration()
                        .name()
                        .eq_ignore_ascii_case(attribute.name())
                })
                .count()
                > 1;
            let name = match attribute.name() {
                name if has_namesake => format!("{}.{name}", attribute.declared_by().name()),
                name if OWN_ATTRIBUTES.contains(&name) || name == "xmlns" => {
                    name[..1].to_ascii_uppercase() + &name[1..]
                }
                name => name.to_owned(),
            };
            Field {
                attribute,
                ty: attribute.value_type(),
                name,
                form: self.form(attribute),
                is_derived: effective.kind() == AttributeKind::Derived,
            }
        };
        stored.iter().map(field).collect()
    }

    /// Those that the entity itself declares, as a part of a complex instance has them.
    pub(crate) fn own_fields(&self, entity: EntityInfo) -> Vec<Field> {
        self.fields(entity)
            .into_iter()
            .filter(|field| field.attribute.declared_by() == entity)
            .collect()
    }

    /// The inverse attributes that are written, own and inherited.
    pub(crate) fn inverses(&self, entity: EntityInfo) -> Vec<Field> {
        let kept = entity
            .attributes()
            .filter(|attribute| attribute.kind() == AttributeKind::Inverse)
            .filter_map(|attribute| {
                let form = match self.taggings.get(&attribute.first_declaration())? {
                    Tagging::Single => Form::Instance,
                    Tagging::Double => Form::Holder,
                    _ => return None,
                };
                Some(Field {
                    attribute,
                    ty: attribute.value_type(),
                    name: attribute.name().to_owned(),
                    form,
                    is_derived: false,
                })
            });
        kept.collect()
    }

    fn form(&self, attribute: AttributeInfo) -> Form {
        let (levels, element) = levels(attribute.value_type());
        let tagging = self
            .taggings
            .get(&attribute)
            .copied()
            .unwrap_or(Tagging::Unsaid);
        let class = Class::of(element);
        let is_single = levels.is_empty();
        let is_dropped = match element {
            ValueType::Defined(ty) => self
                .dropped_types
                .iter()
                .any(|name| name.eq_ignore_ascii_case(ty.name())),
            _ => false,
        };
        let has_fixed_rows = || levels[1..].iter().all(|&level| fixed_size(level).is_some());
        let is_plain_list = |levels: &[AggregateInfo]| {
            matches!(levels, [only] if !only.has_optional_elements())
                && !matches!(class, Class::String | Class::Binary)
        };
        match self.style {
            Style::Uos if is_single && class.is_simple() => Form::Text,
            Style::Uos => Form::Holder,
            _ if tagging == Tagging::Dropped || is_dropped => Form::Dropped,
            _ if is_single && class == Class::Entity && tagging != Tagging::Double => {
                Form::Instance
            }
            _ if !class.is_simple() => Form::Holder,
            _ if is_single
                && (class == Class::Binary
                    || matches!(tagging, Tagging::Single | Tagging::Double)) =>
            {
                Form::Text
            }
            _ if is_single => Form::Content,
            Style::Lossless if is_plain_list(&levels) => Form::Content,
            Style::Lossless => Form::Holder,
            Style::Configured
                if levels.len() == 2
                    && !has_fixed_rows()
                    && matches!(tagging, Tagging::Unsaid | Tagging::Single) =>
            {
                Form::Rows
            }
            Style::Configured if matches!(tagging, Tagging::Single | Tagging::Double) => {
                Form::Holder
            }
            Style::Configured => Form::Content,
        }
    }

    /// The name of the element around a value of a type that is no entity or SELECT.
    pub(crate) fn wrapper(&self, ty: ValueType) -> String {
        match (ty, self.style) {
            (ValueType::Defined(ty), Style::Uos) => ty.name().to_owned(),
            (ValueType::Defined(ty), _) => format!("{}-wrapper", ty.name()),
            (_, Style::Uos) => format!("ex:{}-wrapper", Class::of(ty).xml_name()),
            (_, Style::Lossless) => "plain-value".to_owned(),
            (_, Style::Configured) => format!("{}-wrapper", Class::of(ty).xml_name()),
        }
    }

    /// Whether the wrapper of a type holds text, and not elements.
    pub(crate) fn is_text(&self, ty: ValueType) -> bool {
        let (levels, element) = levels(ty);
        Class::of(element).is_simple() && (levels.is_empty() || self.style == Style::Configured)
    }

    /// Whether the entity redeclares an attribute as derived. In a configured layout it then has, of what its
    /// supertypes have as elements, only the mandatory ones.
    pub(crate) fn restricts(&self, entity: EntityInfo) -> bool {
        let derived = |entity| {
            self.fields(entity)
                .iter()
                .filter(|field| field.is_derived)
                .count()
        };
        self.style != Style::Lossless
            && entity
                .supertypes()
                .next()
                .is_some_and(|supertype| derived(entity) > derived(supertype))
    }
}

impl Field {
    pub fn is_element(&self) -> bool {
        !matches!(self.form, Form::Content | Form::Dropped)
    }

    pub fn is_mandatory(&self) -> bool {
        self.attribute.kind() == AttributeKind::Explicit && !self.attribute.is_optional()
    }
}

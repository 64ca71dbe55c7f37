//! Resolves the names of XML elements and attributes against the schema, in any layout.

use std::rc::Rc;

use express_runtime::{AggregateInfo, AttributeInfo, AttributeKind, EntityInfo, Schema, ValueType};
use rustc_hash::FxHashMap;

use crate::layout::{Field, Layout};
use crate::types::{Class, levels};

/// The built-in types that have a `-wrapper` element.
const WRAPPED: [&str; 8] = [
    "boolean",
    "logical",
    "long",
    "integer",
    "double",
    "decimal",
    "string",
    "hexBinary",
];

/// A type, with what the reader needs to know of it worked out once.
pub(super) struct Kind {
    pub ty: ValueType,
    pub levels: Vec<AggregateInfo>,
    /// Of the elements, within all levels.
    pub class: Class,
    pub element: ValueType,
}

impl Kind {
    pub fn new(ty: ValueType) -> Rc<Self> {
        let (levels, element) = levels(ty);
        Rc::new(Self {
            ty,
            levels,
            class: Class::of(element),
            element,
        })
    }
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Slot(usize),
    /// The attribute of the other instance.
    Inverse(AttributeInfo),
    Derived,
}

#[derive(Clone)]
pub(super) struct Member {
    pub target: Target,
    pub kind: Rc<Kind>,
    pub name: &'static str,
    pub is_optional: bool,
}

/// An entity, or one part of a complex instance.
pub(super) struct Shape {
    pub entity: EntityInfo,
    pub keyword: String,
    pub fields: Vec<Field>,
    /// By names as written, and in lower case.
    members: FxHashMap<String, Member>,
}

impl Shape {
    fn new(entity: EntityInfo, fields: Vec<Field>) -> Rc<Self> {
        let mut members = FxHashMap::default();
        let mut add = |name: &str, target, attribute: AttributeInfo| {
            let member = Member {
                target,
                kind: Kind::new(attribute.value_type()),
                name: attribute.name(),
                is_optional: attribute.is_optional(),
            };
            members.extend([
                (name.to_ascii_lowercase(), member.clone()),
                (name.to_owned(), member),
            ]);
        };
        for attribute in entity
            .attributes()
            .filter(|attribute| attribute.kind() != AttributeKind::Explicit)
        {
            add(
                attribute.name(),
                attribute
                    .inverse_of()
                    .map_or(Target::Derived, |(_, forward)| {
                        Target::Inverse(forward.first_declaration())
                    }),
                attribute,
            );
        }
        for (place, field) in fields.iter().enumerate() {
            add(
                &field.name,
                if field.is_derived {
                    Target::Derived
                } else {
                    Target::Slot(place)
                },
                field.attribute,
            );
        }
        Rc::new(Self {
            entity,
            keyword: entity.name().to_ascii_uppercase(),
            fields,
            members,
        })
    }

    /// With whether it is in another letter case.
    pub fn member(&self, name: &str) -> Option<(&Member, bool)> {
        let member = self
            .members
            .get(name)
            .or_else(|| self.members.get(&name.to_ascii_lowercase()))?;
        Some((member, !name.ends_with(&member.name[1..])))
    }
}

/// What an element inside a value is.
#[derive(Clone)]
pub(super) enum Item {
    Instance(Rc<Shape>),
    /// With the name of the type in upper case.
    Typed(Rc<Kind>, Rc<str>),
    /// A value of whatever type the attribute has.
    Plain,
    Row,
    Unset,
    Reference,
    Unknown,
}

pub(super) struct Names {
    pub schema: &'static Schema,
    layout: Layout,
    items: FxHashMap<Box<str>, (Item, bool)>,
    shapes: FxHashMap<(EntityInfo, bool), Rc<Shape>>,
    elements: FxHashMap<AggregateInfo, Rc<Kind>>,
}

impl Names {
    pub fn new(schema: &'static Schema) -> Self {
        Self {
            schema,
            layout: Layout::lossless(schema),
            items: FxHashMap::default(),
            shapes: FxHashMap::default(),
            elements: FxHashMap::default(),
        }
    }

    pub fn shape(&mut self, entity: EntityInfo, is_part: bool) -> Rc<Shape> {
        let fields = || {
            if is_part {
                self.layout.own_fields(entity)
            } else {
                self.layout.fields(entity)
            }
        };
        self.shapes
            .entry((entity, is_part))
            .or_insert_with(|| Shape::new(entity, fields()))
            .clone()
    }

    pub fn element_of(&mut self, level: AggregateInfo) -> Rc<Kind> {
        self.elements
            .entry(level)
            .or_insert_with(|| Kind::new(level.element()))
            .clone()
    }

    pub fn part(&mut self, name: &str) -> Option<Rc<Shape>> {
        Some(self.shape(self.schema.entity(name.strip_suffix("-part")?)?, true))
    }

    /// With whether it is in another letter case.
    pub fn item(&mut self, name: &str) -> (Item, bool) {
        if let Some(known) = self.items.get(name) {
            return known.clone();
        }
        let bare = name.strip_suffix("-wrapper").unwrap_or(name);
        let found = match (
            self.schema.entity(name),
            self.schema.defined_type(bare),
            name,
        ) {
            (Some(entity), ..) => (
                Item::Instance(self.shape(entity, false)),
                entity.name() != name,
            ),
            (_, Some(ty), _) => (
                Item::Typed(
                    Kind::new(ValueType::Defined(ty)),
                    ty.name().to_ascii_uppercase().into(),
                ),
                ty.name() != bare,
            ),
            (.., "no-value") => (Item::Unset, false),
            (.., "instance-ref") => (Item::Reference, false),
            _ if name == "list-row" || name.starts_with("Seq-") => (Item::Row, false),
            _ if name == "plain-value" || (bare != name && WRAPPED.contains(&bare)) => {
                (Item::Plain, false)
            }
            _ => return (Item::Unknown, false),
        };
        self.items.insert(name.into(), found.clone());
        found
    }
}

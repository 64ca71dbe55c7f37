//! The boxes of a diagram.

use super::text::Text;
use crate::ir::{DeclarationId, Named, Type, Underlying};
use crate::site::outline::Catalog;

/// Between the text and each side; a bar stands within it.
const PADDING: i32 = 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Entity,
    Abstract,
    Defined,
    Enumeration,
    Select,
    Simple,
    /// Stands for what was left out.
    More,
    /// A line of an instance's box.
    Field,
    /// Leads to a page that is no declaration's.
    Topic,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub text: Text,
    pub shape: Shape,
    pub href: Option<String>,
    /// What the diagram is about.
    pub is_subject: bool,
}

impl Node {
    pub fn new(text: &str, shape: Shape, href: Option<String>) -> Self {
        Self {
            text: Text::wrap(text),
            shape,
            href,
            is_subject: false,
        }
    }

    /// With EXPRESS-G's marks: `(ABS)`, `(EX)` for extensible, `*` for rules.
    pub fn named(catalog: &Catalog<'_>, named: Named) -> Self {
        let schema = catalog.schema;
        let (shape, mark) = match named {
            Named::Entity(id) if schema[id].is_abstract => (Shape::Abstract, "(ABS) "),
            Named::Entity(_) => (Shape::Entity, ""),
            Named::Type(id) => {
                let mark = |extensible| if extensible { "(EX) " } else { "" };
                match &schema[id].underlying {
                    Underlying::Type(_) => (Shape::Defined, ""),
                    Underlying::Enumeration(e) => (Shape::Enumeration, mark(e.extensible)),
                    Underlying::Select(select) => (Shape::Select, mark(select.extensible)),
                }
            }
        };
        let has_rules = !schema.where_rules(DeclarationId::from(named)).is_empty();
        let star = if has_rules { "*" } else { "" };
        let text = format!("{mark}{star}{}", catalog.name(named));
        Self::new(&text, shape, Some(catalog.page(named).to_owned()))
    }

    /// The type inside all aggregates.
    pub fn of_type(catalog: &Catalog<'_>, ty: &Type) -> Self {
        match ty.innermost_name() {
            Some(named) => Self::named(catalog, named),
            None => Self::new(
                &catalog.schema.type_text(ty.innermost()),
                Shape::Simple,
                None,
            ),
        }
    }

    pub fn subject(self) -> Self {
        Self {
            href: None,
            is_subject: true,
            ..self
        }
    }

    pub fn width(&self) -> i32 {
        self.text.width() + 2 * PADDING
    }

    pub fn height(&self) -> i32 {
        self.text.height() + 13
    }
}

/// The greatest of some lengths, or 0.
pub fn greatest<T>(items: impl IntoIterator<Item = T>, length: impl Fn(T) -> i32) -> i32 {
    items.into_iter().map(length).max().unwrap_or(0)
}

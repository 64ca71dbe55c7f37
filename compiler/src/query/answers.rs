//! What the questions give.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::lines::Position;
use crate::Diagnostic;

/// The kind of a symbol or a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A SCHEMA.
    Schema,
    /// An ENTITY.
    Entity,
    /// A defined type other than an enumeration.
    Type,
    /// An ENUMERATION type.
    Enumeration,
    /// An item of an enumeration.
    Item,
    /// An explicit, derived or inverse attribute.
    Attribute,
    /// A constant of a schema or an algorithm.
    Constant,
    /// A FUNCTION or PROCEDURE, built in or not.
    Function,
    /// A global RULE, a SUBTYPE_CONSTRAINT, or the label of a WHERE or UNIQUE rule.
    Rule,
    /// A parameter of a function or procedure.
    Parameter,
    /// A local variable, or that of a QUERY, REPEAT or ALIAS.
    Variable,
    /// A reserved word.
    Keyword,
    /// A string literal.
    String,
    /// An integer, real or binary literal.
    Number,
    /// A remark, with its delimiters.
    Remark,
}

/// A range of text in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub(super) path: PathBuf,
    pub(super) range: Range<Position>,
}

impl Location {
    /// For an open file, the path that it was opened with.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where it begins and ends.
    pub fn range(&self) -> Range<Position> {
        self.range.clone()
    }
}

/// A change to a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(super) location: Location,
    pub(super) text: String,
}

impl Edit {
    /// The range that is replaced.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The replacement text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// A diagnostic with its range, related locations and quick fix.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) diagnostic: Diagnostic,
    pub(super) range: Range<Position>,
    pub(super) labels: Vec<(Location, String)>,
    pub(super) fix: Option<Edit>,
}

impl Problem {
    /// The diagnostic, as `expressc check` reports it.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The range of the faulty text.
    pub fn range(&self) -> Range<Position> {
        self.range.clone()
    }

    /// Related locations that explain it.
    pub fn labels(&self) -> &[(Location, String)] {
        &self.labels
    }

    /// The quick fix that applies its "did you mean" suggestion.
    pub fn fix(&self) -> Option<&Edit> {
        self.fix.as_ref()
    }
}

/// A declared name, such as an entity, an attribute or a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) detail: String,
    pub(super) location: Location,
    pub(super) extent: Range<Position>,
    pub(super) children: Vec<Self>,
}

impl Symbol {
    /// The name, spelled as in its declaration.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its kind, such as entity or attribute.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// A one-line description, such as the type of an attribute; may be empty.
    pub fn detail(&self) -> &str {
        &self.detail
    }

    /// The location of its name.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The range of the whole declaration.
    pub fn extent(&self) -> Range<Position> {
        self.extent.clone()
    }

    /// In an [outline](super::Workspace::outline), what is declared in it.
    pub fn children(&self) -> &[Self] {
        &self.children
    }
}

/// The content of an editor's tooltip for a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub(super) range: Range<Position>,
    pub(super) code: String,
    pub(super) remarks: String,
}

impl Hover {
    /// The range of the name under the cursor.
    pub fn range(&self) -> Range<Position> {
        self.range.clone()
    }

    /// Its declaration in short, as EXPRESS. An entity has its inherited attributes too.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// The remarks that describe it, as plain text; may be empty.
    pub fn remarks(&self) -> &str {
        &self.remarks
    }
}

/// A suggestion for code completion.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) detail: String,
}

impl Completion {
    /// The whole word to insert.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its kind, such as entity or attribute.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// As [`Symbol::detail`].
    pub fn detail(&self) -> &str {
        &self.detail
    }
}

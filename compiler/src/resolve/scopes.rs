//! Scopes, and the names that each binds.

use rustc_hash::FxHashMap;

use crate::ir::{self, DeclarationId, EntityId, Named};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, Name};

pub type ScopeId = usize;

pub struct Scope<'a> {
    pub name: Name,
    pub span: Span,
    pub parent: Option<ScopeId>,
    /// The scope of its schema, which is also that schema's position.
    pub schema: ScopeId,
    /// `None` for a schema.
    pub algorithm: Option<DeclarationId>,
    pub names: FxHashMap<Symbol, Binding>,
    /// Parameters first.
    pub variables: Vec<Variable<'a>>,
    /// A schema that it interfaces is missing, so any name may be.
    pub is_incomplete: bool,
}

pub struct Variable<'a> {
    pub name: Name,
    pub syntax: &'a ast::Variables,
    pub ty: ir::Type,
    /// Why its declaration cannot be carried out.
    pub fault: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub target: Target,
    /// The name in its declaration, or after `AS`.
    pub spelling: Span,
    /// The name or interface clause that brought it into the scope.
    pub cause: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Declaration(DeclarationId),
    Variable(ScopeId, usize),
    SubtypeConstraint,
}

impl Target {
    pub fn named(self) -> Option<Named> {
        match self {
            Self::Declaration(DeclarationId::Entity(id)) => Some(Named::Entity(id)),
            Self::Declaration(DeclarationId::Type(id)) => Some(Named::Type(id)),
            _ => None,
        }
    }

    pub fn entity(self) -> Option<EntityId> {
        match self {
            Self::Declaration(DeclarationId::Entity(id)) => Some(id),
            _ => None,
        }
    }
}

//! What a name means where it stands.

use super::Program;
use super::scopes::{Scope, ScopeId, Target};
use crate::diagnostic::{Code, Report};
use crate::ir::{DeclarationId, EntityId, Named};
use crate::syntax::Symbol;
use crate::syntax::ast::Name;

impl<'a> Program<'a> {
    /// The scope itself first.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = &Scope<'a>> {
        std::iter::successors(Some(&self.scopes[scope]), |scope| {
            Some(&self.scopes[scope.parent?])
        })
    }

    /// The innermost meaning that `pick` accepts. So a parameter may be named like its type.
    pub fn find<T>(
        &self,
        scope: ScopeId,
        symbol: Symbol,
        pick: impl Fn(Target) -> Option<T>,
    ) -> Option<T> {
        self.enclosing(scope)
            .find_map(|scope| pick(scope.names.get(&symbol)?.target))
    }

    pub fn visible_names<T>(
        &self,
        scope: ScopeId,
        pick: impl Fn(Target) -> Option<T>,
    ) -> impl Iterator<Item = &'a str> {
        let bindings = self.enclosing(scope).flat_map(|scope| scope.names.values());
        bindings
            .filter(move |binding| pick(binding.target).is_some())
            .map(|binding| self.sources.text(binding.spelling))
    }

    /// Whether a fault that has been reported may be why the name is unknown.
    pub fn may_be_hidden(&self, scope: ScopeId, symbol: Symbol) -> bool {
        self.is_lost(symbol) || self.scopes[self.scopes[scope].schema].is_incomplete
    }

    /// As `find`. The error is `None` where a report would be an echo.
    /// `noun` says what `pick` accepts, without an article.
    pub fn expect<T>(
        &self,
        scope: ScopeId,
        name: Name,
        (code, noun): (Code, &str),
        pick: impl Fn(Target) -> Option<T>,
    ) -> Result<T, Option<Box<Report>>> {
        self.offer(name.span, || {
            self.offers_in_scope(scope, |target| pick(target).is_some())
        });
        let with_target = |target| Some((pick(target)?, target));
        if let Some((found, target)) = self.find(scope, name.symbol, with_target) {
            self.note_target(name.span, target);
            return Ok(found);
        }
        let text = self.text(name);
        let report = match self
            .enclosing(scope)
            .find_map(|scope| scope.names.get(&name.symbol))
        {
            Some(other) => {
                let article = if noun.starts_with('e') { "an" } else { "a" };
                let message = format!(
                    "`{text}` is {}, not {article} {noun}",
                    self.kind_of(other.target)
                );
                Report::new(Code::WrongKind, name.span, message)
                    .label(other.spelling, "declared here")
            }
            None if self.may_be_hidden(scope, name.symbol) => return Err(None),
            None => {
                let report = Report::new(code, name.span, format!("there is no {noun} `{text}`"));
                let declares = |schema: &&Scope<'_>| {
                    let binding = schema.names.get(&name.symbol);
                    binding.is_some_and(|found| {
                        found.cause == found.spelling && pick(found.target).is_some()
                    })
                };
                match self.scopes[..self.schemas.len()].iter().find(declares) {
                    Some(schema) => report.help(format!(
                        "add `REFERENCE FROM {} ({text});`",
                        self.text(schema.name)
                    )),
                    None => report.suggest(self.suggestion(text, self.visible_names(scope, &pick))),
                }
            }
        };
        Err(Some(Box::new(report)))
    }

    pub fn expect_entity(
        &self,
        scope: ScopeId,
        name: Name,
    ) -> Result<EntityId, Option<Box<Report>>> {
        self.expect(scope, name, (Code::UnknownType, "entity"), Target::entity)
    }

    pub(super) fn expect_named(
        &self,
        scope: ScopeId,
        name: Name,
    ) -> Result<Named, Option<Box<Report>>> {
        self.expect(
            scope,
            name,
            (Code::UnknownType, "type or entity"),
            Target::named,
        )
    }

    /// Reports the error, if there is one.
    pub(super) fn reported<T>(&self, result: Result<T, Option<Box<Report>>>) -> Option<T> {
        result
            .map_err(|report| report.map(|report| self.report(*report)))
            .ok()
    }

    pub fn kind_of(&self, target: Target) -> &'static str {
        match target {
            Target::Declaration(DeclarationId::Entity(_)) => "an entity",
            Target::Declaration(DeclarationId::Type(_)) => "a type",
            Target::Declaration(DeclarationId::Constant(_)) => "a constant",
            Target::Declaration(DeclarationId::Rule(_)) => "a rule",
            Target::Declaration(DeclarationId::Function(id)) => {
                match self.functions[id.index()].syntax.result {
                    Some(_) => "a function",
                    None => "a procedure",
                }
            }
            Target::Variable(..) => "a variable",
            Target::SubtypeConstraint => "a subtype constraint",
        }
    }
}

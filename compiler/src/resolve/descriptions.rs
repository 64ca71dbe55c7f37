//! Gathers the remarks about a declaration or a part of one into its description.

use super::{Program, ScopeId};
use crate::source::Span;
use crate::syntax::Enclosing;
use crate::syntax::ast::{Declaration, DeclarationKind, Name};

impl Program<'_> {
    pub(super) fn describe_schema(&self, schema: ScopeId) -> String {
        let (syntax, remarks) = (self.schemas[schema].syntax, self.schemas[schema].remarks);
        let text = self.file_text(syntax.span);
        let mut parts = vec![
            remarks.trailing(text, syntax.head_end),
            remarks.below(text, syntax.head_end),
        ];
        parts.extend(remarks.tagged(syntax.name.symbol, Vec::new));
        self.paragraphs(parts, Some(syntax.name))
    }

    pub(super) fn describe_declaration(&self, scope: ScopeId, declaration: &Declaration) -> String {
        let remarks = self.schemas[self.scopes[scope].schema].remarks;
        let Declaration {
            name,
            span,
            head_end,
            kind,
        } = declaration;
        let text = self.file_text(*span);
        let mut parts = vec![
            remarks.above(text, span.start),
            remarks.trailing(text, *head_end),
        ];
        if !matches!(kind, DeclarationKind::Constant(_)) {
            parts.extend([
                remarks.below(text, *head_end),
                remarks.trailing(text, span.end),
            ]);
        }
        parts.extend(remarks.tagged(name.symbol, || self.tag_scopes(scope)));
        self.paragraphs(parts, Some(*name))
    }

    /// For an attribute, rule or enumeration item of `owner`, which is declared in `scope`.
    pub(super) fn describe_part(
        &self,
        scope: ScopeId,
        owner: Enclosing,
        name: Option<Name>,
        span: Span,
    ) -> String {
        let remarks = self.schemas[self.scopes[scope].schema].remarks;
        let text = self.file_text(span);
        let enclosing = || [self.tag_scopes(scope), vec![owner]].concat();
        let tagged = name.map(|name| remarks.tagged(name.symbol, enclosing));
        let beside = [
            remarks.above(text, span.start),
            remarks.trailing(text, span.end),
        ];
        self.paragraphs(beside.into_iter().chain(tagged.into_iter().flatten()), name)
    }

    pub(super) fn file_text(&self, span: Span) -> &str {
        &self.sources.files[span.file as usize].text
    }

    fn tag_scopes(&self, scope: ScopeId) -> Vec<Enclosing> {
        let mut scopes: Vec<_> = self
            .enclosing(scope)
            .map(|scope| (scope.name.symbol, scope.span))
            .collect();
        scopes.reverse();
        scopes
    }

    /// Leaves out a remark that only repeats the name, as in `END_ENTITY; -- point`.
    fn paragraphs(&self, parts: impl IntoIterator<Item = String>, name: Option<Name>) -> String {
        let name = name.map_or("", |name| self.text(name));
        let telling = parts
            .into_iter()
            .filter(|part| !part.is_empty() && !part.eq_ignore_ascii_case(name));
        telling.collect::<Vec<_>>().join("\n\n")
    }
}

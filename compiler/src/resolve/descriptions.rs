//! Gathers the remarks about a declaration or a part of one into its description.

use super::{Program, ScopeId};
use crate::diagnostic::{Code, Report};
use crate::ir::Description;
use crate::prose::{Element, Text};
use crate::source::Span;
use crate::syntax::Enclosing;
use crate::syntax::ast::{Declaration, DeclarationKind, Name};

impl Program<'_> {
    pub(super) fn describe_schema(&self, schema: ScopeId) -> Description {
        let (syntax, remarks) = (self.schemas[schema].syntax, self.schemas[schema].remarks);
        let text = self.file_text(syntax.span);
        let parts = [
            remarks.trailing(text, syntax.head_end),
            remarks.below(text, syntax.head_end),
        ];
        let tagged = self.place(remarks.tagged(syntax.name.symbol, Vec::new));
        self.paragraphs(parts, tagged, Some(syntax.name))
    }

    pub(super) fn describe_declaration(
        &self,
        scope: ScopeId,
        declaration: &Declaration,
    ) -> Description {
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
        let mut tagged = self.place(remarks.tagged(name.symbol, || self.tag_scopes(scope)));
        if remarks.has_tags() {
            tagged.extend(self.describe_dependants(scope, declaration));
        }
        self.paragraphs(parts, tagged, Some(*name))
    }

    /// A variable has no description of its own, so what tags say of it joins its algorithm's, under its name.
    /// Likewise for a SUBTYPE_CONSTRAINT and its entity.
    fn describe_dependants(&self, scope: ScopeId, owner: &Declaration) -> Vec<Text> {
        let schema = &self.schemas[self.scopes[scope].schema];
        let mut enclosing = self.tag_scopes(scope);
        let names: Vec<Name> = match &owner.kind {
            DeclarationKind::Function(algorithm) | DeclarationKind::Rule(algorithm) => {
                enclosing.push((owner.name.symbol, owner.span));
                algorithm
                    .variables
                    .iter()
                    .flat_map(|group| &group.names)
                    .copied()
                    .collect()
            }
            DeclarationKind::Entity(_) => {
                let is_its_constraint = |other: &&Declaration| matches!(other.kind, DeclarationKind::SubtypeConstraint(entity, _) if entity.symbol == owner.name.symbol);
                schema
                    .syntax
                    .declarations
                    .iter()
                    .filter(is_its_constraint)
                    .map(|constraint| constraint.name)
                    .collect()
            }
            _ => Vec::new(),
        };
        let texts = names.into_iter().flat_map(|name| {
            let said = self.place(schema.remarks.tagged(name.symbol, || enclosing.clone()));
            let heading =
                (!said.is_empty()).then(|| Text::new().with(Element::Heading, self.text(name)));
            heading.into_iter().chain(said)
        });
        texts.collect()
    }

    /// For an attribute, rule or enumeration item of `owner`, which is declared in `scope`.
    pub(super) fn describe_part(
        &self,
        scope: ScopeId,
        owner: Enclosing,
        name: Option<Name>,
        span: Span,
    ) -> Description {
        let remarks = self.schemas[self.scopes[scope].schema].remarks;
        let text = self.file_text(span);
        let enclosing = || [self.tag_scopes(scope), vec![owner]].concat();
        let tagged = name.map(|name| self.place(remarks.tagged(name.symbol, enclosing)));
        let beside = [
            remarks.above(text, span.start),
            remarks.trailing(text, span.end),
        ];
        self.paragraphs(beside, tagged.unwrap_or_default(), name)
    }

    /// What tags such as `SELF\supertype.old` say of an attribute that is RENAMED from `old`.
    pub(super) fn describe_former_name(
        &self,
        scope: ScopeId,
        owner: Enclosing,
        old: Name,
        description: &mut Description,
    ) {
        let remarks = self.schemas[self.scopes[scope].schema].remarks;
        let enclosing = || [self.tag_scopes(scope), vec![owner]].concat();
        for text in self.place(remarks.tagged(old.symbol, enclosing)) {
            description.push(text);
        }
    }

    fn place(&self, tagged: Vec<&(Span, Text)>) -> Vec<Text> {
        let tags = tagged.iter().map(|(tag, _)| *tag);
        self.placed_tags.borrow_mut().extend(tags);
        tagged.into_iter().map(|(_, text)| text.clone()).collect()
    }

    /// After all has been described. A declaration that did not parse may be what a tag names.
    pub(super) fn report_stray_tags(&self) {
        let placed = self.placed_tags.borrow();
        for schema in self.schemas {
            if !schema.syntax.lost_names.is_empty() || !schema.syntax.lost_words.is_empty() {
                continue;
            }
            let tags = schema.remarks.tags_about(schema.syntax.name.symbol);
            for tag in tags.filter(|tag| !placed.contains(tag)) {
                let message = format!(
                    "the tag {} names nothing that `{}` declares",
                    self.sources.text(tag),
                    self.text(schema.syntax.name)
                );
                let help = "correct the tag, or remove its quotes; this remark is not shown";
                self.report(Report::new(Code::UnknownProse, tag, message).help(help));
            }
        }
    }

    pub(super) fn file_text(&self, span: Span) -> &str {
        &self.sources.files[span.file as usize].text
    }

    pub(super) fn tag_scopes(&self, scope: ScopeId) -> Vec<Enclosing> {
        let mut scopes: Vec<_> = self
            .enclosing(scope)
            .map(|scope| (scope.name.symbol, scope.span))
            .collect();
        scopes.reverse();
        scopes
    }

    /// Leaves out a remark that only repeats the name, as in `END_ENTITY; -- point`.
    fn paragraphs(
        &self,
        beside: impl IntoIterator<Item = String>,
        tagged: Vec<Text>,
        name: Option<Name>,
    ) -> Description {
        let name = name.map_or("", |name| self.text(name));
        let beside = beside.into_iter().filter(|remark| !remark.is_empty());
        let all = beside
            .map(|remark| Text::new().with(Element::Lines, remark))
            .chain(tagged);
        let mut description = Description::default();
        all.filter(|text| !text.words().eq_ignore_ascii_case(name))
            .for_each(|text| description.push(text));
        description
    }
}

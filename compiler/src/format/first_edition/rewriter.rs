//! The edits to one long form, and the declarations that it gains.

use crate::format::flatten::edits::Edits;
use crate::format::flatten::plan::Plan;
use crate::ir::Named;
use crate::source::Span;
use crate::syntax::Token;

pub struct Rewriter<'a> {
    pub plan: &'a Plan<'a>,
    pub edits: Edits<'a>,
    /// They go before END_SCHEMA.
    pub declarations: String,
    /// Whether the entity that stands in an empty SELECT has been declared.
    has_placeholder: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Self {
            plan,
            edits: Edits::new(plan.program.sources),
            declarations: String::new(),
            has_placeholder: false,
        }
    }

    /// Puts `text` in the place of the tokens, and leaves the remarks between them.
    pub fn replace(&mut self, tokens: &[Token], text: &str) {
        for (position, token) in tokens.iter().enumerate() {
            self.edits
                .replace(token.span, if position == 0 { text } else { " " });
        }
    }

    pub fn insert_before(&mut self, token: &Token, text: &str) {
        let old = self.edits.apply(token.span);
        self.edits.replace(token.span, format!("{text} {old}"));
    }

    /// `wanted`, with a number if the schema has that word already.
    pub fn unused_name(&self, wanted: &str) -> String {
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let mut names = std::iter::once(wanted.to_owned()).chain(numbered);
        let unused = names.find(|name| self.plan.program.symbols.get(name).is_none());
        unused.expect("a schema has only so many words")
    }

    /// The first edition has no empty SELECT.
    pub fn select(&mut self, members: &[Named]) -> String {
        let ir = &self.plan.program.ir;
        let names = Vec::from_iter(
            members
                .iter()
                .map(|&member| ir.declaration(member.into()).0),
        );
        if !names.is_empty() {
            return format!("SELECT ({})", names.join(", "));
        }
        let name = self.unused_name("no_instance");
        if !std::mem::replace(&mut self.has_placeholder, true) {
            self.declarations += &format!(
                "-- Stands in a SELECT that has no members. It can have no instance.\n\
                 ENTITY {name} ABSTRACT SUPERTYPE; END_ENTITY;\n\n"
            );
        }
        format!("SELECT ({name})")
    }

    fn schema_tokens(&self) -> &'a [Token] {
        self.plan.tokens(self.plan.program.ir.span)
    }

    /// Later edits replace those that are in types and attributes.
    pub fn generalise_parameters(&mut self) {
        for token in self.schema_tokens() {
            if token.terminal == "GENERIC_ENTITY" {
                self.edits.replace(token.span, "GENERIC");
            }
        }
    }

    pub fn drop_version(&mut self) {
        if let [keyword, _, version, ..] = self.schema_tokens()
            && version.terminal == "string"
        {
            let text = self
                .plan
                .program
                .sources
                .text(version.span)
                .replace('\n', " ");
            self.insert_before(keyword, &format!("\n-- Version {text}\n"));
            self.edits.remove(version.span);
        }
    }

    pub fn finish(mut self) -> String {
        let tokens = self.schema_tokens();
        let declarations = format!("\n\n{}", self.declarations);
        self.insert_before(&tokens[tokens.len() - 2], &declarations);
        let end = self.plan.program.sources.files[0].text.len() as u32;
        self.edits.apply(Span {
            file: 0,
            start: 0,
            end,
        })
    }
}

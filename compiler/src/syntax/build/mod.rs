//! Builds the syntax tree from the grammar's pairs.

mod declarations;
mod expressions;
mod statements;
mod types;

#[cfg(feature = "format")]
pub use expressions::binary_operator;

use super::ast::{Declaration, Interface, Name};
use super::grammar::{Pair, Pairs, Phrase, Rule, required};
use crate::diagnostic::{Code, Report};
use crate::source::Span;

pub enum Unit {
    SchemaHead(Name, Option<String>),
    SchemaEnd,
    Interface(Interface),
    /// Several for a CONSTANT block.
    Declarations(Vec<Declaration>),
}

pub struct Builder<'a> {
    phrase: &'a Phrase<'a>,
    text: &'a str,
    /// The literals at fault, and the first limit that is passed. With one, the tree is incomplete.
    faults: Vec<Report>,
}

impl<'a> Builder<'a> {
    pub fn run<T>(
        phrase: &'a Phrase<'a>,
        text: &'a str,
        build: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<Report>) {
        let mut builder = Self {
            phrase,
            text,
            faults: Vec::new(),
        };
        let built = build(&mut builder);
        (built, builder.faults)
    }

    pub fn unit(&mut self, mut pairs: Pairs<'_>) -> Unit {
        let first = required(&mut pairs);
        match first.as_rule() {
            Rule::schema_end => Unit::SchemaEnd,
            Rule::schema_head => {
                let mut parts = first.into_inner();
                let name = self.phrase.name(&required(&mut parts));
                let version = parts
                    .next()
                    .map(|version| self.string(self.phrase.span(&version)));
                Unit::SchemaHead(name, version)
            }
            Rule::interface_specification => Unit::Interface(self.interface(first)),
            _ => {
                let all = std::iter::once(first)
                    .chain(pairs)
                    .filter(|pair| pair.as_rule() != Rule::EOI);
                Unit::Declarations(all.map(|pair| self.declaration(pair)).collect())
            }
        }
    }

    fn interface(&self, pair: Pair<'_>) -> Interface {
        let is_use = self.phrase.tokens_of(&pair)[0].terminal == "USE";
        let mut parts = pair.into_inner();
        let schema = self.phrase.name(&required(&mut parts));
        let items = parts.map(|item| self.phrase.names(item));
        let items = items
            .map(|names| (names[0], names.get(1).copied()))
            .collect();
        Interface {
            is_use,
            schema,
            items,
        }
    }

    fn fail(&mut self, code: Code, span: Span, message: &str, help: &str) {
        if self
            .faults
            .last()
            .is_none_or(|last| last.code != Code::Limit)
        {
            self.faults
                .push(Report::new(code, span, message).help(help));
        }
    }
}

//! The EXPRESS expressions in a map, which the compiler checks and the evaluator runs.

use std::borrow::Cow;

use express_compiler::{Diagnostic, Severity};
use express_evaluator::Expression;
use express_runtime::{AttributeInfo, EntityInfo, Schema};
use express_text::tokens::{Kind, Tokens};

use super::faults::{Fault, MOST_FAULTS, Span};
use super::rules::Formula;
use crate::renames::slots;

/// Those of one map, gathered so that they are compiled together.
pub(super) struct Expressions<'t> {
    text: &'t str,
    /// The place of the first among the rules' formulas.
    first: usize,
    /// Each with the entity of SELF, and the text that is compiled.
    wanted: Vec<(EntityInfo, Span, Cow<'t, str>)>,
    /// In a `TYPE` block, the attribute that SELF stands for.
    pub subject: Option<AttributeInfo>,
}

impl<'t> Expressions<'t> {
    pub fn new(text: &'t str, first: usize) -> Self {
        Self {
            text,
            first,
            wanted: Vec::new(),
            subject: None,
        }
    }

    /// Gives its place among the rules' formulas.
    pub fn add(&mut self, entity: EntityInfo, span: &Span) -> usize {
        let written = &self.text[span.clone()];
        let text = match self.subject {
            Some(attribute) => Cow::Owned(in_place_of_self(attribute.name(), written)),
            None => Cow::Borrowed(written),
        };
        self.wanted.push((entity, span.clone(), text));
        self.first + self.wanted.len() - 1
    }

    /// A fault that has no place of its own is put at `elsewhere`.
    pub fn compile(&self, schema: &Schema, elsewhere: &Span) -> Result<Vec<Formula>, Vec<Fault>> {
        if self.wanted.is_empty() {
            return Ok(Vec::new());
        }
        let names: Vec<_> = self
            .wanted
            .iter()
            .map(|(entity, ..)| [entity.name()])
            .collect();
        let texts = self.wanted.iter().map(|(.., text)| &**text);
        let wanted: Vec<_> = names.iter().map(|name| &name[..]).zip(texts).collect();
        let compiled =
            Expression::all(schema, &wanted).map_err(|error| match error.diagnostics() {
                [] => vec![Fault::new(elsewhere, "expression", error.to_string())],
                all => {
                    let errors = all.iter().filter(|one| one.severity() == Severity::Error);
                    errors
                        .take(MOST_FAULTS)
                        .map(|one| self.relocated(one))
                        .collect()
                }
            })?;
        let formulas =
            compiled
                .into_iter()
                .zip(&self.wanted)
                .map(|(expression, (entity, _, text))| Formula {
                    expression,
                    reads: attributes_in(text, *entity),
                });
        Ok(formulas.collect())
    }

    /// The compiler calls each expression's text `<expression N>`, and counts lines within it.
    fn relocated(&self, diagnostic: &Diagnostic) -> Fault {
        let number = diagnostic
            .file()
            .trim_matches(|c: char| !c.is_ascii_digit());
        let place = number.parse().map_or(0, |number: usize| number - 1);
        let (_, whole, compiled) = &self.wanted[place.min(self.wanted.len() - 1)];
        let fault = |span: &Span| Fault {
            help: diagnostic.help().map(str::to_owned),
            ..Fault::new(span, diagnostic.code(), diagnostic.message())
        };
        if *compiled != self.text[whole.clone()] {
            return fault(whole);
        }
        let lines = self.text[whole.clone()].split_inclusive('\n');
        let line_start = whole.start
            + lines
                .take(diagnostic.line() - 1)
                .map(str::len)
                .sum::<usize>();
        let start = self.text[line_start..whole.end]
            .char_indices()
            .nth(diagnostic.column() - 1)
            .map_or(whole.end, |(offset, _)| line_start + offset);
        let token = Tokens::new(&self.text[start..whole.end]).next();
        let end = start + token.map_or(0, |token| token.range().end);
        fault(&(start..end))
    }
}

fn in_place_of_self(name: &str, expression: &str) -> String {
    let mut text = expression.to_owned();
    let found = Tokens::new(expression).filter(|token| token.text.eq_ignore_ascii_case("SELF"));
    for token in found.collect::<Vec<_>>().iter().rev() {
        text.replace_range(token.range(), name);
    }
    text
}

/// The explicit attributes of SELF that an expression names, as first declared. `Other.Name` is not SELF's `Name`.
fn attributes_in(expression: &str, entity: EntityInfo) -> Vec<AttributeInfo> {
    let tokens = Tokens::new(expression)
        .filter(|token| !matches!(token.kind, Kind::Remark | Kind::UnicodeSpace));
    let words: Vec<_> = tokens.map(|token| token.text).collect();
    let is_own = |place: &usize| match words[..*place] {
        [.., owner, "\\", _, "."] | [.., owner, "."] => owner.eq_ignore_ascii_case("SELF"),
        _ => true,
    };
    let own: Vec<_> = (0..words.len())
        .filter(is_own)
        .map(|place| words[place])
        .collect();
    let is_named = |slot: &AttributeInfo| {
        own.iter()
            .any(|word| word.eq_ignore_ascii_case(slot.name()))
    };
    slots(entity)
        .filter(is_named)
        .map(AttributeInfo::first_declaration)
        .collect()
}

//! Finds the quotations of errata in the schemas, and writes the twin of each faulty expression.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::file::{self, Change, Erratum, Meant, Place};
use super::places::{self, Part};
use crate::diagnostic::{Code, Report};
use crate::ir;
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, AttributeKind};
use crate::syntax::{self, Symbols, Token};

/// All that the errata change in one compilation.
#[derive(Default)]
pub(crate) struct Corrections {
    /// By the span of the expression as it is written.
    pub twins: FxHashMap<Span, Twin>,
    /// Those of attributes, which need no checking.
    pub attributes: Vec<ir::Erratum>,
    pub reports: Vec<Report>,
}

pub(crate) struct Twin {
    pub syntax: ast::Expr,
    pub reasons: Vec<String>,
    /// Where to blame a fault in it. One from a quiet file is just dropped.
    pub origin: Option<Span>,
}

/// What one quotation changes, where it was found.
enum Found {
    Words {
        expression: Span,
        quotation: Span,
        meant: String,
    },
    Attribute(Span, ir::Meant),
}

/// The changes to one expression, from any number of errata.
#[derive(Default)]
struct Patch {
    replacements: BTreeMap<Span, String>,
    reasons: Vec<String>,
    origin: Option<Span>,
}

impl Corrections {
    /// `files` are the errata among `sources`, to which the text of each twin is added.
    pub fn new<'a>(
        files: impl Iterator<Item = u32>,
        schemas: impl Iterator<Item = &'a ast::Schema> + Clone,
        sources: &mut Sources,
        symbols: &mut Symbols,
    ) -> Self {
        let (mut corrections, mut patches) = (Self::default(), BTreeMap::new());
        for file in files {
            let errata = file::read(&sources.files[file as usize].text, file, symbols);
            let errata = errata.unwrap_or_else(|report| {
                corrections.reports.push(*report);
                Vec::new()
            });
            let mut is_for_any = false;
            for erratum in &errata {
                let is_meant = |schema: &&ast::Schema| {
                    let name = sources.text(schema.name.span);
                    erratum
                        .schemas
                        .iter()
                        .any(|own| own.eq_ignore_ascii_case(name))
                };
                for schema in schemas.clone().filter(is_meant) {
                    is_for_any = true;
                    let mut search = Search {
                        schema,
                        sources,
                        symbols,
                    };
                    corrections.add(erratum, search.erratum(erratum), &mut patches);
                }
            }
            if let Some(first) = errata
                .first()
                .filter(|first| !first.is_quiet && !is_for_any)
            {
                let message = "no erratum of this file is FOR the schema that is loaded";
                corrections
                    .reports
                    .push(Report::new(Code::StaleErratum, first.span, message));
            }
        }
        for (expression, patch) in patches {
            corrections.write_twin(expression, patch, sources, symbols);
        }
        corrections
    }

    /// An erratum applies whole or not at all.
    fn add(
        &mut self,
        erratum: &Erratum,
        found: Result<Vec<Found>, Box<Report>>,
        patches: &mut BTreeMap<Span, Patch>,
    ) {
        let all = found.unwrap_or_else(|report| {
            self.reports.extend((!erratum.is_quiet).then_some(*report));
            Vec::new()
        });
        for found in all {
            match found {
                Found::Attribute(span, meant) => self.attributes.push(ir::Erratum {
                    reasons: vec![erratum.reason.clone()],
                    span,
                    meant,
                }),
                Found::Words {
                    expression,
                    quotation,
                    meant,
                } => {
                    let patch = patches.entry(expression).or_default();
                    // Of two that quote the same words, the later wins: users' own come last.
                    (patch.replacements).retain(|other, _| {
                        other.end <= quotation.start || quotation.end <= other.start
                    });
                    patch.replacements.insert(quotation, meant);
                    if !patch.reasons.contains(&erratum.reason) {
                        patch.reasons.push(erratum.reason.clone());
                    }
                    patch.origin = patch.origin.or((!erratum.is_quiet).then_some(erratum.span));
                }
            }
        }
    }

    fn write_twin(
        &mut self,
        expression: Span,
        patch: Patch,
        sources: &mut Sources,
        symbols: &mut Symbols,
    ) {
        let (mut text, mut rest) = (String::new(), expression);
        for (quotation, meant) in &patch.replacements {
            text += sources.text(Span {
                end: quotation.start,
                ..rest
            });
            text += &format!(" {meant} ");
            rest.start = quotation.end;
        }
        text += sources.text(rest);
        let file = sources.add("<as meant>".to_owned(), text);
        match syntax::parse_expression(&sources.files[file as usize].text, file, symbols) {
            Ok(syntax) => {
                let Patch {
                    reasons, origin, ..
                } = patch;
                self.twins.insert(
                    expression,
                    Twin {
                        syntax,
                        reasons,
                        origin,
                    },
                );
            }
            Err(report) => self
                .reports
                .extend(patch.origin.map(|origin| Twin::blame(origin, *report))),
        }
    }
}

impl Twin {
    /// A fault in a twin, as one of its erratum.
    pub fn blame(origin: Span, fault: Report) -> Report {
        let message = format!("what this erratum means has a fault: {}", fault.message);
        Report {
            help: fault.help,
            ..Report::new(Code::InvalidErratum, origin, message).label(fault.span, "here")
        }
    }
}

struct Search<'a> {
    schema: &'a ast::Schema,
    sources: &'a Sources,
    symbols: &'a mut Symbols,
}

impl<'a> Search<'a> {
    fn erratum(&mut self, erratum: &Erratum) -> Result<Vec<Found>, Box<Report>> {
        let mut found = Vec::new();
        for place in &erratum.places {
            let part = self.part(place)?;
            let tokens =
                syntax::lex(self.sources.text(part.span), part.span.file, self.symbols).tokens;
            let in_file = |token: Token| {
                let [start, end] =
                    [token.span.start, token.span.end].map(|at| at + part.span.start);
                Token {
                    span: Span {
                        start,
                        end,
                        ..token.span
                    },
                    ..token
                }
            };
            let tokens: Vec<Token> = tokens.into_iter().map(in_file).collect();
            for change in &place.changes {
                let quotations = self.quotations(&change.written, &tokens);
                if quotations.is_empty() {
                    let message =
                        "the schema does not have these words there, so the erratum does not apply";
                    let report = Report::new(Code::StaleErratum, change.span, message);
                    return Err(Box::new(report.label(part.span, "it has these")));
                }
                for quotation in quotations {
                    found.extend(self.change(change, &part, quotation)?);
                }
            }
        }
        Ok(found)
    }

    fn part(&self, place: &Place) -> Result<Part<'a>, Box<Report>> {
        let member = place.member.as_deref();
        let found = places::find(self.schema, self.sources, &place.declaration, member);
        found.ok_or_else(|| {
            let name = self.sources.text(self.schema.name.span);
            let message = format!(
                "{name} has no such declaration, WHERE rule or attribute, \
                 so the erratum does not apply"
            );
            Box::new(Report::new(Code::StaleErratum, place.span, message))
        })
    }

    /// `'*.NAME'` stands for `'SCHEMA.NAME'`, so that one erratum serves several versions.
    fn spelling(&self, token: &Token) -> String {
        let text = self.sources.text(token.span);
        match text.strip_prefix("'*.") {
            Some(rest) => format!(
                "'{}.{rest}",
                self.sources
                    .text(self.schema.name.span)
                    .to_ascii_uppercase()
            ),
            None => text.to_owned(),
        }
    }

    fn quotations(&self, written: &[Token], tokens: &[Token]) -> Vec<Span> {
        let words: Vec<String> = written.iter().map(|token| self.spelling(token)).collect();
        let is_word = |(token, word): (&Token, &String)| match self.sources.text(token.span) {
            text if token.terminal == "string" => text == word,
            text => text.eq_ignore_ascii_case(word),
        };
        let runs = tokens
            .windows(words.len())
            .filter(|run| run.iter().zip(&words).all(is_word));
        runs.map(|run| run[0].span.to(run[run.len() - 1].span))
            .collect()
    }

    fn change(
        &self,
        change: &Change,
        part: &Part,
        quotation: Span,
    ) -> Result<Option<Found>, Box<Report>> {
        let refusal =
            |message: &str| Box::new(Report::new(Code::InvalidErratum, change.span, message));
        let is_derived =
            |clause: &&ast::AttributeClause| matches!(clause.kind, AttributeKind::Derived(_));
        Ok(Some(match &change.meant {
            Meant::Nothing => return Ok(None),
            Meant::Words(words) => {
                let reason = "these words must lie inside one expression, \
                              and inside any parentheses around all of it";
                let expression = (part.expressions.iter())
                    .find(|whole| whole.contains(quotation))
                    .ok_or_else(|| refusal(reason))?;
                let words: Vec<_> = words.iter().map(|token| self.spelling(token)).collect();
                Found::Words {
                    expression: *expression,
                    quotation,
                    meant: words.join(" "),
                }
            }
            &Meant::Bounds(low, high) => {
                let clause = (part.attribute.filter(|clause| !is_derived(clause)))
                    .ok_or_else(|| refusal("BOUNDS are for an explicit or inverse attribute"))?;
                Found::Attribute(clause.span, ir::Meant::Bounds(low, high))
            }
            Meant::Explicit => {
                let clause = (part.attribute.filter(is_derived))
                    .filter(|clause| clause.names[0].redeclares.is_some())
                    .ok_or_else(|| {
                        refusal("EXPLICIT is for an attribute that is redeclared as derived")
                    })?;
                Found::Attribute(clause.span, ir::Meant::Explicit)
            }
        }))
    }
}

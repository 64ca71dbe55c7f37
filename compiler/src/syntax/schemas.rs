//! Puts a file's units together into schemas.

use super::ast::{Name, Schema};
use super::build::Unit;
use super::errors::lexical_fault;
use super::lexer::{self, Token};
use super::symbols::Symbol;
use crate::diagnostic::{Code, Report};
use crate::source::Span;

/// A unit with errors.
pub struct Broken {
    pub reports: Vec<Report>,
    /// As much of it as could be read.
    pub salvage: Option<Unit>,
}

pub fn assemble<'a>(
    units: impl Iterator<Item = (&'a [Token], Result<Unit, Broken>)>,
    text: &str,
    file: u32,
) -> (Vec<Schema>, Vec<Report>) {
    let mut assembly = Assembly {
        text,
        schemas: Vec::new(),
        reports: Vec::new(),
        state: State::Outside,
    };
    for (tokens, unit) in units {
        assembly.add(tokens, unit);
    }
    assembly.close();
    if assembly.schemas.is_empty() && assembly.reports.is_empty() {
        let span = Span {
            file,
            start: 0,
            end: 0,
        };
        assembly
            .reports
            .push(Report::new(Code::Syntax, span, "this file declares no schema").help(SHAPE));
    }
    // An error at the end of one unit and another at the start of the next are one fault.
    assembly.reports.dedup_by_key(|report| report.span.start);
    (assembly.schemas, assembly.reports)
}

const SHAPE: &str = "a schema begins with `SCHEMA name;` and ends with `END_SCHEMA;`";

#[derive(Clone, Copy, PartialEq)]
enum State {
    Outside,
    /// Outside, and that has been reported.
    Astray,
    /// In the last of the schemas, after this token.
    Inside(Span),
    /// Inside, but a faulty unit may have swallowed `END_SCHEMA`.
    AfterFault,
}

struct Assembly<'a> {
    text: &'a str,
    schemas: Vec<Schema>,
    reports: Vec<Report>,
    state: State,
}

impl Assembly<'_> {
    fn add(&mut self, tokens: &[Token], unit: Result<Unit, Broken>) {
        let (first, last) = (&tokens[0], tokens[tokens.len() - 1].span);
        if first.terminal == "SCHEMA" {
            self.close();
            let name = tokens.get(1).unwrap_or(first).name();
            self.schemas.push(empty_schema(name, first.span.to(last)));
            self.state = State::Inside(last);
        }
        let (State::Inside(_) | State::AfterFault, Some(schema)) =
            (self.state, self.schemas.last_mut())
        else {
            if self.state == State::Outside {
                self.reports.push(self.outside_schema(first));
            }
            self.state = State::Astray;
            return;
        };
        schema.span.end = last.end;
        self.state = if first.terminal == "END_SCHEMA" {
            State::Outside
        } else {
            State::Inside(last)
        };
        match unit {
            Ok(Unit::SchemaHead(name, version)) => (schema.name, schema.version) = (name, version),
            Ok(Unit::SchemaEnd) => {}
            Ok(Unit::Interface(interface)) => schema.interfaces.push(interface),
            Ok(Unit::Declarations(declarations)) => schema.declarations.extend(declarations),
            Err(Broken { reports, salvage }) => {
                schema.broken.push(first.span.to(last));
                match salvage {
                    Some(Unit::Declarations(found)) => schema.salvaged.extend(found),
                    Some(Unit::Interface(found)) => schema.salvaged_interfaces.push(found),
                    _ => {}
                }
                schema.lost_names.extend(seemingly_declared(tokens));
                schema
                    .lost_words
                    .extend(tokens.iter().map(|token| token.symbol));
                schema.lost_interface |= matches!(first.terminal, "USE" | "REFERENCE")
                    || tokens.get(1).is_some_and(|token| token.terminal == "FROM")
                    || tokens
                        .iter()
                        .any(|token| token.terminal == lexer::OPEN_REMARK);
                self.reports.extend(reports);
                if self.state != State::Outside {
                    self.state = State::AfterFault;
                }
            }
        }
    }

    fn close(&mut self) {
        if let (State::Inside(last), Some(schema)) = (self.state, self.schemas.last()) {
            let report = Report::new(Code::Syntax, last, "expected `END_SCHEMA;` after this");
            self.reports
                .push(report.label(schema.name.span, "this schema is still open"));
        }
    }

    fn outside_schema(&self, token: &Token) -> Report {
        if self.text[token.span.start as usize..].starts_with("ISO-10303-21") {
            return Report::new(
                Code::Syntax,
                token.span,
                "this is a model (ISO 10303-21), not a schema",
            )
            .help("`expressc validate` checks models");
        }
        lexical_fault(token, self.text).unwrap_or_else(|| {
            let found = self.text[token.span.range()]
                .lines()
                .next()
                .unwrap_or_default();
            Report::new(
                Code::Syntax,
                token.span,
                format!("expected `SCHEMA`, found `{found:.60}`"),
            )
            .help(SHAPE)
        })
    }
}

/// A type may list enumeration items, and a unit of no known kind anything at all.
fn seemingly_declared(tokens: &[Token]) -> impl Iterator<Item = Symbol> {
    let is_keyword = |token: &Token| {
        matches!(
            token.terminal,
            "ENTITY" | "FUNCTION" | "PROCEDURE" | "RULE" | "SUBTYPE_CONSTRAINT"
        )
    };
    let declares_one = is_keyword(&tokens[0]);

    let declares =
        move |pair: &&[Token]| !declares_one || is_keyword(&pair[0]) || pair[0].terminal == "TYPE";
    tokens
        .windows(2)
        .filter(declares)
        .map(|pair| pair[1].symbol)
        .chain([tokens[0].symbol])
}

fn empty_schema(name: Name, head: Span) -> Schema {
    Schema {
        name,
        version: None,
        span: head,
        head_end: head.end,
        interfaces: Vec::new(),
        declarations: Vec::new(),
        lost_names: Vec::new(),
        lost_words: Vec::new(),
        lost_interface: false,
        broken: Vec::new(),
        salvaged: Vec::new(),
        salvaged_interfaces: Vec::new(),
    }
}

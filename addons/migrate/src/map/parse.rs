//! Parses a map.

use express_text::tokens::{Kind, Tokens};

use super::faults::{Fault, Span};
use super::syntax::{Action, File, Source, Statement, TypeBlock};

const MOST_DEPTH: usize = 32;
/// A statement counts once for each entity of its block.
pub(super) const MOST_STATEMENTS: usize = 100_000;

type Parsed<T> = Result<T, Fault>;

struct Parser<'t> {
    text: &'t str,
    tokens: &'t [Span],
    /// Of the format.
    version: u8,
}

/// Without remarks.
fn tokens(text: &str) -> Parsed<Vec<Span>> {
    let mut all = Vec::new();
    for token in Tokens::new(text) {
        let unclosed = match token.kind {
            Kind::UnterminatedString => "string",
            Kind::UnterminatedRemark => "remark",
            Kind::Remark | Kind::UnicodeSpace => continue,
            _ => {
                all.push(token.range());
                continue;
            }
        };
        let message = format!("this {unclosed} is never closed");
        return Err(Fault::new(
            &(token.start..token.start + 1),
            "syntax",
            message,
        ));
    }
    Ok(all)
}

pub(super) fn file(text: &str) -> Parsed<File> {
    let all = tokens(text)?;
    let mut parser = Parser {
        text,
        tokens: &all,
        version: 1,
    };
    parser.expect("MAP")?;
    if parser.eat("2") {
        parser.version = 2;
    } else if !parser.eat("1") {
        return parser.refusal("version 1 or 2 of the format; a later one needs a later expressc");
    }
    let mut file = File {
        from: parser.name_after("FROM")?,
        to: parser.name_after("TO")?,
        ..File::default()
    };
    parser.expect(";")?;
    let mut count = 0;
    while !parser.tokens.is_empty() {
        if parser.eat("ENTITY") {
            let entities = parser.names()?;
            let mut statements = Vec::new();
            parser.expect(";")?;
            while !parser.eat("END_ENTITY") {
                statements.push(parser.statement()?);
            }
            count += entities.len() * statements.len();
            if count > MOST_STATEMENTS {
                let message = format!(
                    "the map has more than {MOST_STATEMENTS} statements, which is the limit"
                );
                return Err(Fault::new(&entities[0], "limit", message));
            }
            file.blocks.push((entities, statements));
        } else if parser.eat_since_version_2("TYPE")? {
            file.types.push(parser.type_block()?);
        } else if parser.eat("ITEM") {
            file.items.push([
                parser.name()?,
                parser.name_after(".")?,
                parser.name_after("BECOMES")?,
            ]);
        } else if parser.eat("PREFER") {
            file.preferred.extend(parser.names()?);
        } else if parser.eat("GENERALISE") {
            file.generalises = true;
        } else {
            return parser.refusal("`ENTITY`, `TYPE`, `ITEM`, `PREFER` or `GENERALISE`");
        }
        parser.expect(";")?;
    }
    Ok(file)
}

impl<'t> Parser<'t> {
    fn peek(&self, ahead: usize) -> &'t str {
        self.tokens
            .get(ahead)
            .map_or("", |span| &self.text[span.clone()])
    }

    fn refusal<T>(&self, wanted: &str) -> Parsed<T> {
        let end = self.text.trim_end().len();
        Err(Fault::new(
            self.tokens.first().unwrap_or(&(end..end)),
            "syntax",
            format!("expected {wanted}"),
        ))
    }

    fn eat(&mut self, word: &str) -> bool {
        self.peek(0).eq_ignore_ascii_case(word) && self.tokens.split_off_first().is_some()
    }

    fn eat_since_version_2(&mut self, word: &str) -> Parsed<bool> {
        if self.version < 2 && self.peek(0).eq_ignore_ascii_case(word) {
            let message = format!("`{word}` needs version 2 of the format; begin with `MAP 2`");
            return Err(Fault::new(&self.tokens[0], "syntax", message));
        }
        Ok(self.eat(word))
    }

    fn expect(&mut self, word: &str) -> Parsed<()> {
        if self.eat(word) {
            Ok(())
        } else {
            self.refusal(&format!("`{word}`"))
        }
    }

    fn take(&mut self, begins: fn(char) -> bool, wanted: &str) -> Parsed<Span> {
        match self
            .peek(0)
            .starts_with(begins)
            .then(|| self.tokens.split_off_first())
            .flatten()
        {
            Some(span) => Ok(span.clone()),
            None => self.refusal(wanted),
        }
    }

    fn name(&mut self) -> Parsed<Span> {
        self.take(|c| c.is_ascii_alphabetic(), "a name")
    }

    fn name_after(&mut self, word: &str) -> Parsed<Span> {
        self.expect(word).and_then(|()| self.name())
    }

    fn names(&mut self) -> Parsed<Vec<Span>> {
        self.list(Self::name)
    }

    fn list<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![element(self)?];
        while self.eat(",") {
            all.push(element(self)?);
        }
        Ok(all)
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let action = if self.peek(1) == ":=" {
            Action::Assign(self.name()?, self.assigned(0)?)
        } else if self.eat("BECOMES") {
            // An entity may itself be called `vaguer`.
            let is_last = self.peek(1) == ";" || self.peek(1).eq_ignore_ascii_case("WHERE");
            match !is_last && self.eat_since_version_2("VAGUER")? {
                true => Action::BecomesVaguer(self.name()?),
                false => Action::Becomes(self.name()?),
            }
        } else if self.eat("DROPPED") {
            Action::Dropped(self.take(|c| c == '\'', "the reason, in apostrophes")?)
        } else if self.eat("SPENT") {
            Action::Spent(self.names()?)
        } else if self.eat("KEEPS") {
            Action::Keeps(
                self.name()?,
                self.name_after("AS")?,
                self.expect("IN").and_then(|()| self.names())?,
            )
        } else if self.eat("FOLDS") {
            Action::Folds(self.name_after("AS")?, self.assigned(0)?)
        } else {
            return self.refusal(
                "`Attribute := …`, `BECOMES`, `DROPPED`, `SPENT`, `KEEPS`, `FOLDS` or `END_ENTITY`",
            );
        };
        let condition = self.ending()?;
        Ok(Statement { action, condition })
    }

    /// The condition of a statement, if it has one, and its `;`.
    fn ending(&mut self) -> Parsed<Option<Span>> {
        let condition = self.eat("WHERE").then(|| self.expression()).transpose()?;
        self.expect(";").map(|()| condition)
    }

    fn type_block(&mut self) -> Parsed<TypeBlock> {
        let name = self.name()?;
        self.expect(";")?;
        let mut forms = Vec::new();
        while !self.eat("END_TYPE") {
            if !self.eat("BECOMES") {
                return self.refusal("`BECOMES` or `END_TYPE`");
            }
            forms.push((self.source(0)?, self.ending()?));
        }
        Ok(TypeBlock { name, forms })
    }

    /// From the `:=`.
    fn assigned(&mut self, depth: usize) -> Parsed<Source> {
        self.expect(":=").and_then(|()| self.source(depth))
    }

    fn source(&mut self, depth: usize) -> Parsed<Source> {
        let has_entity = self.peek(2) == "(";
        if depth > MOST_DEPTH {
            self.refusal(&format!("no more than {MOST_DEPTH} levels of `NEW`"))
        } else if self.eat("NEW_GLOBAL_ID") {
            Ok(Source::GlobalId)
        } else if has_entity && self.eat("NEW") {
            let entity = self.name()?;
            self.expect("(")?;
            let values = if self.peek(0) == ")" {
                Vec::new()
            } else {
                self.list(|parser| Ok((parser.name()?, parser.assigned(depth + 1)?)))?
            };
            self.expect(")").map(|()| Source::New(entity, values))
        } else if has_entity && self.eat("REST") {
            let names = [self.name()?, self.name_after("(")?, self.name_after(",")?];
            self.expect(")").map(|()| Source::Rest(names))
        } else {
            Ok(Source::Expressions(if depth == 0 {
                self.list(Self::expression)?
            } else {
                vec![self.expression()?]
            }))
        }
    }

    /// Up to what no expression has outside its brackets. The compiler reads the rest.
    fn expression(&mut self) -> Parsed<Span> {
        let mut depth = 0;
        let mut length = 0;
        loop {
            match self.peek(length) {
                "" | ";" | ":=" => break,
                "," | ")" if depth == 0 => break,
                word if word.eq_ignore_ascii_case("WHERE")
                    || word.eq_ignore_ascii_case("END_ENTITY")
                    || word.eq_ignore_ascii_case("END_TYPE") =>
                {
                    break;
                }
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            length += 1;
        }
        match self
            .tokens
            .split_off(..length)
            .filter(|own| !own.is_empty())
        {
            Some(own) => Ok(own[0].start..own[length - 1].end),
            None => self.refusal("an expression"),
        }
    }
}

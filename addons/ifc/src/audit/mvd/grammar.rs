//! The language of parameters and constraints: `Name[Value]='Body' AND (Items[Size]>0 OR Kind=reg'Swept.*')`.

use express_runtime::Logical;

use crate::audit::matcher::{Budget, Matcher};
use crate::wording::quoted;

/// Each term and each name is a bit of a word.
const MOST_TERMS: usize = 64;
const MOST_DEPTH: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Metric {
    Value,
    Type,
    Size,
    Exists,
    Unique,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Joiner {
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Nxor,
}

/// A place among the expression's names, and what is asked of it.
pub(super) type Reading = (usize, Metric);

#[derive(Clone, Debug)]
pub(super) enum Operand {
    Text(String),
    Pattern(Matcher),
    Other(Reading),
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    pub subject: Reading,
    pub comparison: Comparison,
    pub operand: Operand,
}

#[derive(Clone, Debug)]
pub(super) enum Formula {
    Term(usize),
    Join(Joiner, Vec<Self>),
}

#[derive(Clone, Debug)]
pub(super) struct Expression {
    /// In [`plain`] form. The empty one is a constraint's own value.
    pub names: Vec<String>,
    pub terms: Vec<Term>,
    pub formula: Formula,
}

/// Views differ from their own templates in blanks and letter case.
pub(super) fn plain(name: &str) -> String {
    name.split_whitespace().collect::<String>().to_lowercase()
}

impl Joiner {
    pub fn named(word: &str) -> Option<Self> {
        Some(match word.to_ascii_lowercase().as_str() {
            "and" | "&" | "&&" | ";" => Self::And,
            "or" | "|" | "||" => Self::Or,
            "xor" => Self::Xor,
            "nand" => Self::Nand,
            "nor" => Self::Nor,
            "nxor" => Self::Nxor,
            _ => return None,
        })
    }

    /// An empty list is true.
    pub fn apply(self, truths: impl Iterator<Item = Logical>) -> Logical {
        let mut truths = truths.peekable();
        let is_empty = truths.peek().is_none();
        let truth = match self {
            Self::And | Self::Nand => truths.min(),
            Self::Or | Self::Nor => truths.max(),
            Self::Xor | Self::Nxor => truths.reduce(Logical::xor),
        }
        .unwrap_or(Logical::True);
        if self.negates() && !is_empty {
            !truth
        } else {
            truth
        }
    }

    pub fn negates(self) -> bool {
        matches!(self, Self::Nand | Self::Nor | Self::Nxor)
    }
}

impl Formula {
    pub fn is_true(&self, terms: u64) -> bool {
        match self {
            Self::Term(place) => terms >> place & 1 == 1,
            Self::Join(joiner, parts) => joiner
                .apply(parts.iter().map(|part| part.is_true(terms).into()))
                .is_true(),
        }
    }

    /// The terms whose truth can only help it to be true.
    pub fn rising(&self) -> u64 {
        match self {
            Self::Term(place) => 1 << place,
            Self::Join(Joiner::And | Joiner::Or, parts) => {
                parts.iter().fold(0, |all, part| all | part.rising())
            }
            Self::Join(..) => 0,
        }
    }
}

pub(super) fn parse(text: &str, budget: &Budget) -> Result<Expression, String> {
    let mut parser = Parser {
        rest: text,
        budget,
        names: Vec::new(),
        terms: Vec::new(),
    };
    let formula = if text.trim().is_empty() {
        Formula::Join(Joiner::And, Vec::new())
    } else {
        parser.joined(0, false)?
    };
    match parser.rest.trim() {
        "" => Ok(Expression {
            names: parser.names,
            terms: parser.terms,
            formula,
        }),
        rest => Err(format!(
            "expected AND, OR or the end, but found {}",
            quoted(rest)
        )),
    }
}

struct Parser<'t> {
    rest: &'t str,
    budget: &'t Budget,
    names: Vec<String>,
    terms: Vec<Term>,
}

/// The joiner that `text` begins with, and its length.
fn joiner(text: &str) -> Option<(Joiner, usize)> {
    let first = text.chars().next()?;
    let ends = |c: char| {
        if first.is_alphabetic() {
            c.is_whitespace() || c == '('
        } else {
            c != first || first == ';'
        }
    };
    let length = text
        .char_indices()
        .skip(1)
        .take(5)
        .find(|&(_, c)| ends(c))
        .map_or(text.len(), |(end, _)| end);
    Some((
        Joiner::named(text.get(..length).filter(|word| word.len() < 5)?)?,
        length,
    ))
}

impl<'t> Parser<'t> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        self.rest
            .strip_prefix(token)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    /// Takes `NOT` if a term follows it. Before a comparison it is a name.
    fn eat_not(&mut self) -> bool {
        let Some((word, rest)) = self.rest.trim_start().split_at_checked(3) else {
            return false;
        };
        let is_operator = word.eq_ignore_ascii_case("not")
            && rest.starts_with(|c: char| c.is_whitespace() || c == '(')
            && !rest.trim_start().starts_with(['=', '!', '<', '>']);
        if is_operator {
            self.rest = rest;
        }
        is_operator
    }

    /// AND and NAND bind tighter than the rest; joiners of one rank go from the left.
    fn joined(&mut self, depth: usize, is_tight: bool) -> Result<Formula, String> {
        let operand = |parser: &mut Self| {
            if is_tight {
                parser.term(depth)
            } else {
                parser.joined(depth, true)
            }
        };
        let mut formula = operand(self)?;
        loop {
            self.rest = self.rest.trim_start();
            let Some((joiner, length)) = joiner(self.rest)
                .filter(|(joiner, _)| matches!(joiner, Joiner::And | Joiner::Nand) == is_tight)
            else {
                return Ok(formula);
            };
            let is_semicolon = self.rest.starts_with(';');
            self.rest = self.rest[length..].trim_start();
            // In version 1.0 a semicolon ends each term.
            if is_semicolon && (self.rest.is_empty() || self.rest.starts_with(')')) {
                return Ok(formula);
            }
            formula = Formula::Join(joiner, vec![formula, operand(self)?]);
        }
    }

    fn term(&mut self, depth: usize) -> Result<Formula, String> {
        if depth > MOST_DEPTH || self.terms.len() == MOST_TERMS || self.names.len() + 2 > MOST_TERMS
        {
            return Err(format!(
                "it has more than {MOST_TERMS} terms or {MOST_DEPTH} levels, which is the limit"
            ));
        }
        if self.eat_not() {
            return Ok(Formula::Join(Joiner::Nor, vec![self.term(depth + 1)?]));
        }
        if self.eat("(") {
            let inner = self.joined(depth + 1, false)?;
            return self
                .eat(")")
                .then_some(inner)
                .ok_or_else(|| "a `(` is never closed".to_owned());
        }
        let name = self.bare("[=!<>()'");
        let metric = self.metric()?;
        let signs = [
            ("!=", Comparison::NotEqual),
            ("<>", Comparison::NotEqual),
            ("<=", Comparison::LessOrEqual),
            (">=", Comparison::GreaterOrEqual),
            ("==", Comparison::Equal),
            ("=", Comparison::Equal),
            ("<", Comparison::Less),
            (">", Comparison::Greater),
        ];
        let place = self.place(name);
        let term = match signs.into_iter().find(|(sign, _)| self.eat(sign)) {
            Some((_, comparison)) => Term {
                subject: (place, metric.unwrap_or(Metric::Value)),
                comparison,
                operand: self.operand()?,
            },
            // In the drafts a name alone asks for a value.
            None if !name.is_empty() && metric.is_none() => Term {
                subject: (place, Metric::Exists),
                comparison: Comparison::Equal,
                operand: Operand::Text("TRUE".to_owned()),
            },
            None => {
                return Err(format!(
                    "expected a comparison such as Name[Value]='text', but found {}",
                    quoted(self.rest)
                ));
            }
        };
        self.terms.push(term);
        Ok(Formula::Term(self.terms.len() - 1))
    }

    fn place(&mut self, name: &str) -> usize {
        let name = plain(name);
        self.names
            .iter()
            .position(|other| *other == name)
            .unwrap_or_else(|| {
                self.names.push(name);
                self.names.len() - 1
            })
    }

    /// A name or a value without quotes, which may hold blanks.
    fn bare(&mut self, stops: &str) -> &'t str {
        let text = self.rest.trim_start();
        let ends = |&(place, c): &(usize, char)| {
            stops.contains(c)
                || ";&|".contains(c)
                || (c.is_whitespace() && joiner(&text[place + c.len_utf8()..]).is_some())
        };
        let end = text
            .char_indices()
            .find(ends)
            .map_or(text.len(), |(end, _)| end);
        self.rest = &text[end..];
        text[..end].trim_end()
    }

    fn metric(&mut self) -> Result<Option<Metric>, String> {
        if !self.eat("[") {
            return Ok(None);
        }
        let metric = match self.bare("]").to_ascii_lowercase().as_str() {
            "value" => Metric::Value,
            "type" => Metric::Type,
            "size" => Metric::Size,
            "exists" => Metric::Exists,
            "unique" => Metric::Unique,
            other => {
                return Err(format!(
                    "{} is none of the metrics Value, Type, Size, Exists and Unique",
                    quoted(other)
                ));
            }
        };
        self.eat("]")
            .then_some(Some(metric))
            .ok_or_else(|| "a `[` is never closed".to_owned())
    }

    fn operand(&mut self) -> Result<Operand, String> {
        if self.eat("reg'") {
            let pattern = self.string(true)?;
            let matcher = Matcher::new(&pattern, self.budget);
            let fault = |cause| format!("the pattern {} is faulty: {cause}", quoted(&pattern));
            return matcher.map(Operand::Pattern).map_err(fault);
        }
        if self.eat("'") {
            return self.string(false).map(Operand::Text);
        }
        match (self.bare("[)'="), self.metric()?) {
            (name, Some(metric)) => Ok(Operand::Other((self.place(name), metric))),
            ("", None) => Err("a comparison lacks its value".to_owned()),
            (text, None) => Ok(Operand::Text(text.to_owned())),
        }
    }

    /// From after the opening quote.
    fn string(&mut self, keeps_escapes: bool) -> Result<String, String> {
        let mut text = String::new();
        let mut chars = self.rest.chars();
        loop {
            match chars.next().ok_or("a quote is never closed")? {
                '\'' => break,
                '\\' => match chars.next().unwrap_or('\\') {
                    '\'' => text.push('\''),
                    other if keeps_escapes => text.extend(['\\', other]),
                    'n' => text.push('\n'),
                    'r' => text.push('\r'),
                    't' => text.push('\t'),
                    other => text.push(other),
                },
                other => text.push(other),
            }
        }
        self.rest = chars.as_str();
        Ok(text)
    }
}

//! Expressions and literals.

use super::Builder;
use crate::diagnostic::Code;
use crate::ir::{BinaryOp, UnaryOp};
use crate::limits;
use crate::source::Span;
use crate::syntax::ast::{Expr, ExprKind};
use crate::syntax::grammar::{Pair, Rule, required};
use crate::syntax::lexer::Token;

/// An operand with the span of its parentheses, which the tree's own spans leave out.
type Operand = (Expr, Span);

impl Builder<'_> {
    /// The grammar gives a flat run of factors; precedence is applied here.
    pub fn expression(&mut self, pair: Pair<'_>) -> Expr {
        let mut factors = pair.into_inner();
        let mut right = self.operand(required(&mut factors));
        let mut waiting: Vec<(Operand, &Token)> = Vec::new();
        loop {
            let next = factors
                .next()
                .map(|factor| (self.phrase.before(&factor), factor));
            let strength = next.as_ref().map_or(0, |(token, _)| operator(token).1);
            while let Some((left, token)) =
                waiting.pop_if(|(_, token)| operator(token).1 >= strength)
            {
                right = self.operation(left, token, right);
            }
            let Some((token, factor)) = next else {
                return right.0;
            };
            waiting.push((right, token));
            right = self.operand(factor);
        }
    }

    fn operand(&mut self, pair: Pair<'_>) -> Operand {
        let span = self.phrase.span(&pair);
        (self.factor(pair), span)
    }

    fn operation(
        &mut self,
        (mut left, start): Operand,
        token: &Token,
        (right, end): Operand,
    ) -> Operand {
        let (op, span) = (operator(token).0, start.to(end));
        if let (BinaryOp::Add, ExprKind::String(head), ExprKind::String(tail)) =
            (op, &mut left.kind, &right.kind)
        {
            head.push_str(tail);
            return (Expr { span, ..left }, span);
        }
        let kind = ExprKind::Operation(op, token.span, Box::new([left, right]));
        (self.node(kind, span), span)
    }

    pub(super) fn factor(&mut self, pair: Pair<'_>) -> Expr {
        let (rule, span) = (pair.as_rule(), self.phrase.span(&pair));
        let first = &self.phrase.tokens_of(&pair)[0];
        let mut parts = pair.into_inner();
        let kind = match rule {
            Rule::parenthesized => return self.expression(required(&mut parts)),
            Rule::unary => {
                let op = match first.terminal {
                    "NOT" => UnaryOp::Not,
                    "-" => UnaryOp::Negate,
                    _ => UnaryOp::Plus,
                };
                ExprKind::Unary(op, Box::new(self.factor(required(&mut parts))))
            }
            Rule::aggregate_initializer => {
                ExprKind::Aggregate(parts.map(|element| self.one_or_two(element)).collect())
            }
            Rule::query_expression => ExprKind::Query(
                self.phrase.name(&required(&mut parts)),
                Box::new([(); 2].map(|()| self.expression(required(&mut parts)))),
            ),
            Rule::interval => {
                let operands = [(); 3].map(|()| required(&mut parts));
                let ops = [1, 2].map(|at| operator(self.phrase.before(&operands[at])).0);
                ExprKind::Interval(
                    ops,
                    Box::new(operands.map(|operand| self.expression(operand))),
                )
            }
            _ => return self.primary(first, parts),
        };
        self.node(kind, span)
    }

    fn one_or_two(&mut self, pair: Pair<'_>) -> (Expr, Option<Expr>) {
        let mut parts = pair.into_inner();
        let first = self.expression(required(&mut parts));
        (first, parts.next().map(|second| self.expression(second)))
    }

    fn primary<'p>(&mut self, first: &Token, parts: impl Iterator<Item = Pair<'p>>) -> Expr {
        let mut expr = Expr {
            kind: self.leaf(first),
            span: first.span,
            height: 1,
        };
        for part in parts.filter(|part| part.as_rule() != Rule::id) {
            let tokens = self.phrase.tokens_of(&part);
            let span = first.span.to(tokens[tokens.len() - 1].span);
            let kind = match tokens[0].terminal {
                "." => ExprKind::Attribute(Box::new(expr), tokens[1].name()),
                "\\" => ExprKind::Group(Box::new(expr), tokens[1].name()),
                "[" => {
                    let (low, high) = self.one_or_two(part);
                    ExprKind::Index(Box::new(expr), Box::new(low), high.map(Box::new))
                }
                _ => {
                    let arguments = part
                        .into_inner()
                        .map(|argument| self.expression(argument))
                        .collect();
                    match first.symbol.builtin() {
                        Some(builtin) => ExprKind::Builtin(builtin, first.name(), arguments),
                        None => ExprKind::Call(first.name(), arguments),
                    }
                }
            };
            expr = self.node(kind, span);
        }
        expr
    }

    fn leaf(&mut self, token: &Token) -> ExprKind {
        let text = &self.text[token.span.range()];
        let literal = match token.terminal {
            "string" => Ok(ExprKind::String(self.string(token.span))),
            "integer" => text.parse().map(ExprKind::Integer).map_err(|_| {
                (
                    "this integer is too large",
                    "integers have 64 bits; end it with `.` to make it a REAL",
                )
            }),
            "real" => match text.parse::<f64>() {
                Ok(value) if value.is_finite() => Ok(ExprKind::Real(value)),
                _ => Err((
                    "this real number is too large",
                    "the largest is about 1.79E308",
                )),
            },
            "binary" if text.bytes().all(|byte| byte <= b'1') => {
                Ok(ExprKind::Binary(text[1..].to_owned()))
            }
            "binary" => Err((
                "this is not a binary literal",
                "only `0` and `1` may follow `%`",
            )),
            "TRUE" => Ok(ExprKind::Logical(Some(true))),
            "FALSE" => Ok(ExprKind::Logical(Some(false))),
            "UNKNOWN" => Ok(ExprKind::Logical(None)),
            "PI" => Ok(ExprKind::Real(std::f64::consts::PI)),
            "CONST_E" => Ok(ExprKind::Real(std::f64::consts::E)),
            "SELF" => Ok(ExprKind::SelfValue),
            "?" => Ok(ExprKind::Indeterminate),
            _ => Ok(match token.symbol.builtin() {
                Some(builtin) => ExprKind::Builtin(builtin, token.name(), Vec::new()),
                None => ExprKind::Name(token.name()),
            }),
        };
        literal.unwrap_or_else(|(message, help)| {
            self.fail(Code::InvalidLiteral, token.span, message, help);
            ExprKind::Indeterminate
        })
    }

    pub(super) fn string(&mut self, span: Span) -> String {
        let literal = &self.text[span.range()];
        let inner = &literal[1..literal.len() - 1];
        if literal.starts_with('\'') {
            let text = inner.replace("''", "'");
            // The value must not depend on the system that saved the file.
            return if text.contains('\r') {
                text.replace("\r\n", "\n").replace('\r', "\n")
            } else {
                text
            };
        }
        let character = |digits: &[u8]| {
            let add = |code: u32, digit: &u8| Some(code << 4 | char::from(*digit).to_digit(16)?);
            char::from_u32(digits.iter().try_fold(0, add)?).filter(|_| digits.len() == 8)
        };
        let decoded: Option<String> = inner.as_bytes().chunks(8).map(character).collect();
        decoded.unwrap_or_else(|| {
            let message = "double quotes hold eight hexadecimal digits for each character";
            self.fail(
                Code::InvalidLiteral,
                span,
                message,
                "write ordinary text in single quotes",
            );
            String::new()
        })
    }

    /// Never returns a tree higher than the limit, so even dropping one is safe.
    fn node(&mut self, kind: ExprKind, span: Span) -> Expr {
        let height = 1 + match &kind {
            ExprKind::Call(_, parts) | ExprKind::Builtin(_, _, parts) => highest(parts),
            ExprKind::Attribute(part, _) | ExprKind::Group(part, _) | ExprKind::Unary(_, part) => {
                part.height
            }
            ExprKind::Index(base, low, high) => {
                highest(high.as_deref()).max(base.height).max(low.height)
            }
            ExprKind::Operation(_, _, parts) | ExprKind::Query(_, parts) => highest(parts.iter()),
            ExprKind::Interval(_, parts) => highest(parts.iter()),
            ExprKind::Aggregate(elements) => highest(
                elements
                    .iter()
                    .flat_map(|(value, count)| count.iter().chain([value])),
            ),
            _ => 0,
        };
        if height as usize <= limits::EXPRESSION_DEPTH {
            return Expr { kind, span, height };
        }
        let message = format!(
            "this expression is more than {} operations deep",
            limits::EXPRESSION_DEPTH
        );
        self.fail(
            Code::Limit,
            span,
            &message,
            "each operator of a chain counts; group its parts in parentheses",
        );
        Expr {
            kind: ExprKind::Indeterminate,
            span,
            height: 1,
        }
    }
}

fn highest<'a>(parts: impl IntoIterator<Item = &'a Expr>) -> u32 {
    parts.into_iter().map(|part| part.height).max().unwrap_or(0)
}

fn operator(token: &Token) -> (BinaryOp, u8) {
    binary_operator(token.terminal).expect("the grammar has an operator here")
}

/// With how tightly it binds.
pub fn binary_operator(terminal: &str) -> Option<(BinaryOp, u8)> {
    Some(match terminal {
        "**" => (BinaryOp::Power, 4),
        "*" => (BinaryOp::Multiply, 3),
        "/" => (BinaryOp::Divide, 3),
        "DIV" => (BinaryOp::Div, 3),
        "MOD" => (BinaryOp::Mod, 3),
        "AND" => (BinaryOp::And, 3),
        "||" => (BinaryOp::Combine, 3),
        "+" => (BinaryOp::Add, 2),
        "-" => (BinaryOp::Subtract, 2),
        "OR" => (BinaryOp::Or, 2),
        "XOR" => (BinaryOp::Xor, 2),
        "=" => (BinaryOp::Equal, 1),
        "<>" => (BinaryOp::NotEqual, 1),
        "<" => (BinaryOp::Less, 1),
        "<=" => (BinaryOp::LessEqual, 1),
        ">" => (BinaryOp::Greater, 1),
        ">=" => (BinaryOp::GreaterEqual, 1),
        ":=:" => (BinaryOp::Identical, 1),
        ":<>:" => (BinaryOp::NotIdentical, 1),
        "IN" => (BinaryOp::In, 1),
        "LIKE" => (BinaryOp::Like, 1),
        _ => return None,
    })
}

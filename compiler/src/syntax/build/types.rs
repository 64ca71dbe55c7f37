//! Data types.

use super::Builder;
use crate::diagnostic::Code;
use crate::ir::AggregateKind;
use crate::limits;
use crate::syntax::ast::{Aggregation, BaseType, Choices, Type, Underlying};
use crate::syntax::grammar::{Pair, Rule, required};

impl Builder<'_> {
    pub(super) fn underlying(&mut self, pair: Pair<'_>) -> Underlying {
        match pair.as_rule() {
            Rule::enumeration_type => Underlying::Enumeration(self.choices(pair)),
            Rule::select_type => Underlying::Select(self.choices(pair)),
            _ => Underlying::Type(self.ty(pair)),
        }
    }

    fn choices(&self, pair: Pair<'_>) -> Choices {
        let tokens = self.phrase.tokens_of(&pair);
        let mut choices = Choices {
            extensible: tokens[0].terminal == "EXTENSIBLE",
            generic_entity: tokens
                .get(1)
                .is_some_and(|token| token.terminal == "GENERIC_ENTITY"),
            based_on: None,
            names: Vec::new(),
        };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::based_on => choices.based_on = self.phrase.names(part).pop(),
                _ => choices.names.push(self.phrase.name(&part)),
            }
        }
        choices
    }

    pub(super) fn ty(&mut self, pair: Pair<'_>) -> Type {
        let span = self.phrase.span(&pair);
        let mut parts = pair.into_inner();
        let mut aggregations = Vec::new();
        let base = loop {
            let part = required(&mut parts);
            match part.as_rule() {
                Rule::aggregation | Rule::inverse_aggregation => {
                    aggregations.push(self.aggregation(part))
                }
                _ => break self.base_type(part),
            }
        };
        if aggregations.len() > limits::NESTING {
            let message = format!("this type nests more than {} aggregates", limits::NESTING);
            self.fail(
                Code::Limit,
                span,
                &message,
                "describe the data with entities instead",
            );
        }
        Type {
            span,
            aggregations,
            base,
        }
    }

    fn aggregation(&mut self, pair: Pair<'_>) -> Aggregation {
        let tokens = self.phrase.tokens_of(&pair);
        let ends_with = |word| {
            tokens
                .iter()
                .rev()
                .take(2)
                .any(|token| token.terminal == word)
        };
        let bounds = pair
            .into_inner()
            .filter(|part| part.as_rule() == Rule::expression);
        let mut bounds = bounds.map(|bound| self.expression(bound));
        Aggregation {
            kind: match tokens[0].terminal {
                "ARRAY" => AggregateKind::Array,
                "LIST" => AggregateKind::List,
                "BAG" => AggregateKind::Bag,
                "SET" => AggregateKind::Set,
                _ => AggregateKind::General,
            },
            bounds: bounds.next().zip(bounds.next()),
            optional: ends_with("OPTIONAL"),
            unique: ends_with("UNIQUE"),
        }
    }

    fn base_type(&mut self, pair: Pair<'_>) -> BaseType {
        let tokens = self.phrase.tokens_of(&pair);
        let fixed = tokens[tokens.len() - 1].terminal == "FIXED";
        let label = tokens.get(2).map(|token| token.name());
        let size = || {
            pair.into_inner()
                .next()
                .map(|size| Box::new(self.expression(size)))
        };
        match tokens[0].terminal {
            "BOOLEAN" => BaseType::Boolean,
            "LOGICAL" => BaseType::Logical,
            "INTEGER" => BaseType::Integer,
            "NUMBER" => BaseType::Number,
            "REAL" => BaseType::Real(size()),
            "STRING" => BaseType::String(size().map(|width| (width, fixed))),
            "BINARY" => BaseType::Binary(size().map(|width| (width, fixed))),
            "GENERIC" => BaseType::Generic(label),
            "GENERIC_ENTITY" => BaseType::GenericEntity(label),
            _ => BaseType::Named(tokens[0].name()),
        }
    }
}

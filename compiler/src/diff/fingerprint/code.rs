//! Expressions and statements.

use std::fmt::Write;

use super::{Fingerprint, Mention};
use crate::diff::matching::{Matching, declaration_of};
use crate::ir::{
    AttributeId, BinaryOp, DeclarationId, Expr, ExprKind, Named, Repeat, Schema, Span, Statement,
    StatementKind, Type, VariableId,
};
use crate::resolve::domains;

impl<'a> Fingerprint<'a> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Indeterminate
            | ExprKind::Logical(_)
            | ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::Binary(_)
            | ExprKind::SelfValue
            | ExprKind::Variable(_) => put!(self, "{:?}", expr.kind),
            ExprKind::String(text) => match without_prefix(self.schema, text) {
                Some(rest) => put!(self, "name {:?}", rest.to_ascii_uppercase()),
                None => put!(self, "{text:?}"),
            },
            ExprKind::TypeName(named) => {
                let key = self.mention(declaration_of(*named));
                put!(self, "name \".{key}\"");
            }
            ExprKind::RoleName { entity, attribute } => {
                let entity = self.mention(DeclarationId::Entity(*entity));
                let attribute = self.matching.attribute_key(self.side, *attribute);
                put!(self, "name \".{entity}.{attribute}\"");
            }
            ExprKind::Item { ty, name } => {
                let ty = self.matching.key(self.side, DeclarationId::Type(*ty));
                put!(self, "{ty}.{}", name.to_ascii_uppercase());
            }
            ExprKind::Constant(id) => self.call(DeclarationId::Constant(*id), &[]),
            ExprKind::Population(id) => self.call(DeclarationId::Entity(*id), &[]),
            ExprKind::Call(id, arguments) => self.call(DeclarationId::Function(*id), arguments),
            ExprKind::Attribute { base, candidates } => {
                self.attributes(candidates, Matching::attribute_key);
                let needless = self.is_needless_group(base, candidates);
                match &base.kind {
                    ExprKind::Group { base, .. } if needless => self.node("of", [&**base]),
                    _ => self.node("of", [&**base]),
                }
            }
            ExprKind::Group { base, entity } => {
                self.node(&format!("group {}", self.entity_key(*entity)), [&**base]);
            }
            ExprKind::Index { base, index } => self.node("index", [&**base, index]),
            ExprKind::Slice { base, low, high } => self.node("slice", [&**base, low, high]),
            ExprKind::Unary(op, operand) => self.node(&format!("{op:?}"), [&**operand]),
            ExprKind::Operation(op, left, right) => self.operation(*op, left, right),
            ExprKind::Interval {
                low,
                low_op,
                item,
                high_op,
                high,
            } => {
                self.note_ordering([&**low, item, high]);
                self.node(&format!("{low_op:?} {high_op:?}"), [&**low, item, high]);
            }
            ExprKind::Aggregate(elements) => self.list("aggregate", elements, |this, element| {
                this.node("element", [&element.0].into_iter().chain(&element.1));
            }),
            ExprKind::Query {
                source, condition, ..
            } => self.node("query", [&**source, condition]),
            ExprKind::Builtin(builtin, arguments) => self.node(&format!("{builtin:?}"), arguments),
            ExprKind::Construct(entity, arguments) => {
                let tag = format!("construct {}", self.entity_key(*entity));
                self.node(&tag, arguments.iter().map(|(_, value)| value));
            }
            ExprKind::Fault(_) => self.fault(expr.span),
        }
    }

    fn call(&mut self, id: DeclarationId, arguments: &[Expr]) {
        let tag = self.mention(id);
        self.node(&tag, arguments);
    }

    fn fault(&mut self, span: Span) {
        let text = self.matching.spellings[self.side].canonical(self.schema.sources.text(span));
        put!(self, "fault {text:?}");
    }

    /// In `SELF\Supertype.name` the supertype matters only if the entity has two of that name.
    fn is_needless_group(&self, base: &Expr, candidates: &[AttributeId]) -> bool {
        let schema = self.schema;
        let (Some(DeclarationId::Entity(owner)), ExprKind::Group { base, entity }, [attribute]) =
            (self.owner, &base.kind, candidates)
        else {
            return false;
        };
        let lineage = &schema[owner].lineage;
        let mut visible = lineage.iter().flat_map(|&id| &schema[id].attributes);
        let name = &schema[*attribute].name;
        matches!(base.kind, ExprKind::SelfValue)
            && lineage.contains(entity)
            && !visible.any(|&id| {
                schema[id].root != *attribute && schema[id].name.eq_ignore_ascii_case(name)
            })
    }

    fn operation(&mut self, op: BinaryOp, left: &Expr, right: &Expr) {
        use BinaryOp::{And, Greater, GreaterEqual, Less, LessEqual, Or, Xor};
        if matches!(op, Less | LessEqual | Greater | GreaterEqual) {
            self.note_ordering([left, right]);
        }
        // How a chain of one logical operator is parenthesised makes no difference.
        let (mut pending, mut operands) = (vec![right, left], Vec::new());
        while let Some(operand) = pending.pop() {
            match &operand.kind {
                ExprKind::Operation(inner @ (And | Or | Xor), left, right) if *inner == op => {
                    pending.extend([&**right, left]);
                }
                _ => operands.push(operand),
            }
        }
        self.node(&format!("{op:?}"), operands);
    }

    fn note_ordering<'e>(&mut self, operands: impl IntoIterator<Item = &'e Expr>) {
        let schema = self.schema;
        for mut operand in operands {
            while let ExprKind::Index { base, .. } = &operand.kind {
                operand = base;
            }
            let types: Vec<&Type> = match &operand.kind {
                ExprKind::Item { ty, .. } => {
                    self.mentions.push(Mention::ItemOrder(*ty));
                    continue;
                }
                ExprKind::Attribute { candidates, .. } => {
                    candidates.iter().map(|&id| &schema[id].ty).collect()
                }
                ExprKind::Call(id, _) => schema[*id].result.iter().collect(),
                ExprKind::Constant(id) => vec![&schema[*id].ty],
                ExprKind::Variable(id) => self.declared_type(*id).into_iter().collect(),
                _ => Vec::new(),
            };
            for ty in types {
                let mut named = ty.innermost_name();
                while let Some(Named::Type(id)) = named {
                    self.mentions.push(Mention::ItemOrder(id));
                    named = domains::foundation(&schema[id]).map(Named::Type);
                }
            }
        }
    }

    /// Of a parameter or a local.
    fn declared_type(&self, id: VariableId) -> Option<&'a Type> {
        let (parameters, locals) = match self.owner? {
            DeclarationId::Function(owner) => (
                &self.schema[owner].parameters[..],
                &self.schema[owner].locals,
            ),
            DeclarationId::Rule(owner) => (&[][..], &self.schema[owner].locals),
            _ => return None,
        };
        let parameters = parameters
            .iter()
            .map(|parameter| (&parameter.variable, &parameter.ty));
        let mut all = parameters.chain(locals.iter().map(|local| (&local.variable, &local.ty)));
        all.find(|(variable, _)| variable.id == id)
            .map(|(_, ty)| ty)
    }

    pub(super) fn block(&mut self, block: &[Statement]) {
        self.list("block", block, Self::statement);
    }

    fn statement(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::Assign { place, value } => self.node("assign", [place, value]),
            StatementKind::Alias { target, body, .. } => {
                self.node("alias", [target]);
                self.block(body);
            }
            StatementKind::If {
                condition,
                then,
                otherwise,
            } => {
                self.node("if", [condition]);
                self.block(then);
                self.block(otherwise);
            }
            StatementKind::Case {
                selector,
                actions,
                otherwise,
            } => {
                self.node("case", [selector]);
                self.list("actions", actions, |this, (labels, action)| {
                    this.node("labels", labels);
                    this.block(action);
                });
                self.block(otherwise);
            }
            StatementKind::Repeat(repeat) => self.repeat(repeat),
            StatementKind::Call(id, arguments) => {
                self.call(DeclarationId::Function(*id), arguments)
            }
            StatementKind::Insert {
                place,
                element,
                position,
            } => {
                self.node("insert", [place, element, position]);
            }
            StatementKind::Remove { place, position } => self.node("remove", [place, position]),
            StatementKind::Return(value) => self.node("return", value),
            StatementKind::Escape => put!(self, "escape"),
            StatementKind::Skip => put!(self, "skip"),
            StatementKind::Fault(_) => self.fault(statement.span),
        }
    }

    fn repeat(&mut self, repeat: &Repeat) {
        self.list("repeat", &repeat.counter, |this, counter| {
            let step = counter
                .by
                .as_ref()
                .filter(|by| !matches!(by.kind, ExprKind::Integer(1)));
            this.node(
                "count",
                [&counter.from, &counter.to].into_iter().chain(step),
            );
        });
        self.node("while", &repeat.while_condition);
        self.node("until", &repeat.until_condition);
        self.block(&repeat.body);
    }
}

/// What follows the name of the schema, or of one that it interfaces, in a string such as `'SCHEMA.NAME'`, with the point.
fn without_prefix<'t>(schema: &Schema, text: &'t str) -> Option<&'t str> {
    let (prefix, rest) = text.split_at(text.find('.')?);
    let declares = |id| schema.declaration(id).1.schema.eq_ignore_ascii_case(prefix);
    (prefix.eq_ignore_ascii_case(&schema.name) || schema.declaration_ids().any(declares))
        .then_some(rest)
}

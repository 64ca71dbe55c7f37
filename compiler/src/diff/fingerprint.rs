//! Code and types as canonical text, which is equal on both sides when the trees are.
//!
//! Names become [keys](Matching::key), so a rename leaves no trace in what refers to it.

use std::fmt::Write;

use super::matching::{Matching, declaration_of};
use super::sides::Side;
use crate::ir::{
    AttributeId, AttributeKind, BinaryOp, Bound, DeclarationId, EntityId, Expr, ExprKind, Local,
    Repeat, Schema, Span, Statement, StatementKind, Type, TypeId, Underlying, UniqueRule,
};

/// Something that code or a type depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Mention {
    /// A function or constant, or an entity or type that is tested for.
    Declaration(DeclarationId),
    /// A first declaration.
    Attribute(AttributeId),
    /// The order of an enumeration's items.
    ItemOrder(TypeId),
}

pub struct Fingerprint<'a> {
    matching: &'a Matching<'a>,
    side: Side,
    schema: &'a Schema,
    owner: Option<DeclarationId>,
    type_labels: Vec<String>,
    pub text: String,
    pub mentions: Vec<Mention>,
}

macro_rules! put {
    ($self:ident, $($format:tt)*) => {{
        // Writing to a string cannot fail.
        let _ = write!($self.text, $($format)*);
        $self.text.push(' ');
    }};
}

impl<'a> Fingerprint<'a> {
    /// For the code of one declaration.
    pub fn new(matching: &'a Matching<'a>, side: Side, owner: Option<DeclarationId>) -> Self {
        Self {
            matching,
            side,
            schema: matching.schemas[side],
            owner,
            type_labels: Vec::new(),
            text: String::new(),
            mentions: Vec::new(),
        }
    }

    pub fn of_type(mut self, ty: &Type) -> Self {
        self.ty(ty);
        self
    }

    pub fn of_bound(mut self, bound: &Bound) -> Self {
        self.bound(bound);
        self
    }

    pub fn of_expr(mut self, expr: &Expr) -> Self {
        self.expr(expr);
        self
    }

    pub fn of_unique_rule(mut self, rule: &UniqueRule) -> Self {
        self.attributes(&rule.attributes);
        self
    }

    /// What a declaration has besides its name, its members and its WHERE rules.
    pub fn of_body(mut self, id: DeclarationId) -> Self {
        let schema = self.schema;
        match id {
            DeclarationId::Entity(_) => {}
            DeclarationId::Type(id) => {
                if let Underlying::Type(ty) = &schema[id].underlying {
                    self.ty(ty);
                }
            }
            DeclarationId::Constant(id) => {
                self.ty(&schema[id].ty);
                self.expr(&schema[id].value);
            }
            DeclarationId::Function(id) => {
                let function = &schema[id];
                self.list("parameters", &function.parameters, |this, parameter| {
                    put!(this, "{}", parameter.by_reference);
                    this.ty(&parameter.ty);
                });
                self.list("result", &function.result, Self::ty);
                self.list("locals", &function.locals, Self::local);
                self.block(&function.body);
            }
            DeclarationId::Rule(id) => {
                let entities = schema[id].entities.iter();
                let mut keys: Vec<_> = entities.map(|&id| self.entity_key(id)).collect();
                keys.sort();
                put!(self, "{keys:?}");
                self.list("locals", &schema[id].locals, Self::local);
                self.block(&schema[id].body);
            }
        }
        self
    }

    /// How a derived or inverse attribute gets its value.
    pub fn of_source(mut self, id: AttributeId) -> Self {
        let schema = self.schema;
        match &schema[id].kind {
            AttributeKind::Explicit { .. } => {}
            AttributeKind::Derived(expr) => self.expr(expr),
            AttributeKind::Inverse { entity, attribute } => {
                let entity = self.entity_key(*entity);
                put!(self, "{entity} for");
                self.attributes(&[*attribute]);
            }
        }
        self
    }

    fn list<T>(
        &mut self,
        tag: &str,
        items: impl IntoIterator<Item = T>,
        mut print: impl FnMut(&mut Self, T),
    ) {
        put!(self, "({tag}");
        for item in items {
            print(self, item);
        }
        put!(self, ")");
    }

    fn node<'e>(&mut self, tag: &str, operands: impl IntoIterator<Item = &'e Expr>) {
        self.list(tag, operands, Self::expr);
    }

    fn entity_key(&self, id: EntityId) -> String {
        self.matching.key(self.side, DeclarationId::Entity(id))
    }

    fn mention(&mut self, id: DeclarationId) -> String {
        self.mentions.push(Mention::Declaration(id));
        match id {
            DeclarationId::Function(_) if self.owner == Some(id) => "itself".to_owned(),
            _ => self.matching.key(self.side, id),
        }
    }

    fn attributes(&mut self, ids: &[AttributeId]) {
        self.mentions
            .extend(ids.iter().map(|&id| Mention::Attribute(id)));
        let key = |&id| self.matching.attribute_key(self.side, id);
        let mut keys: Vec<_> = ids.iter().map(key).collect();
        keys.sort();
        keys.dedup();
        put!(self, "{keys:?}");
    }

    fn ty(&mut self, ty: &Type) {
        match ty {
            Type::Boolean | Type::Logical | Type::Integer | Type::Number => put!(self, "{ty:?}"),
            Type::Real { precision } => self.list("real", precision, Self::bound),
            Type::String(width) | Type::Binary(width) => {
                let is_string = matches!(ty, Type::String(_));
                self.list(
                    if is_string { "string" } else { "binary" },
                    width,
                    |this, width| {
                        put!(this, "{}", width.fixed);
                        this.bound(&width.limit);
                    },
                );
            }
            Type::Entity(id) => {
                let key = self.entity_key(*id);
                put!(self, "entity {key}");
            }
            Type::Defined(id) => {
                let key = self.matching.key(self.side, DeclarationId::Type(*id));
                put!(self, "type {key}");
            }
            Type::Aggregate(aggregate) => {
                put!(
                    self,
                    "{:?} {} {}",
                    aggregate.kind,
                    aggregate.optional,
                    aggregate.unique
                );
                let open = (Bound::Fixed(0), Bound::Unbounded);
                let (low, high) = aggregate.bounds.as_ref().unwrap_or(&open);
                self.list("bounds", [low, high], Self::bound);
                self.ty(&aggregate.element);
            }
            Type::Generic(label) => self.list("generic", label, Self::type_label),
            Type::GenericEntity(label) => self.list("generic-entity", label, Self::type_label),
        }
    }

    fn type_label(&mut self, label: impl AsRef<str>) {
        let label = label.as_ref().to_ascii_uppercase();
        let number = self.type_labels.iter().position(|known| *known == label);
        put!(self, "{number:?}");
        self.type_labels.push(label);
    }

    fn bound(&mut self, bound: &Bound) {
        match bound {
            Bound::Fixed(value) => put!(self, "{value}"),
            Bound::Unbounded => put!(self, "?"),
            Bound::Computed(expr) => self.expr(expr),
        }
    }

    fn local(&mut self, local: &Local) {
        self.ty(&local.ty);
        self.node("initial", &local.initial);
    }

    fn expr(&mut self, expr: &Expr) {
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
                self.attributes(candidates);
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
        let text = bare_text(self.schema, self.schema.sources.text(span));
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
        for operand in operands {
            match &operand.kind {
                ExprKind::Item { ty, .. } => self.mentions.push(Mention::ItemOrder(*ty)),
                ExprKind::Attribute { candidates, .. } => {
                    for &id in candidates {
                        if let Type::Defined(ty) = self.schema[id].ty {
                            self.mentions.push(Mention::ItemOrder(ty));
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn block(&mut self, block: &[Statement]) {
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

/// What follows the schema's own name in a string such as `'SCHEMA.NAME'`, with the point.
fn without_prefix<'t>(schema: &Schema, text: &'t str) -> Option<&'t str> {
    let (prefix, rest) = text.split_at_checked(schema.name.len())?;
    (prefix.eq_ignore_ascii_case(&schema.name) && rest.starts_with('.')).then_some(rest)
}

/// Source text without its layout, its case and the schema's own prefix in strings.
pub fn bare_text(schema: &Schema, text: &str) -> String {
    let prefix = format!("'{}.", schema.name.to_ascii_uppercase());
    let text: String = text.split_whitespace().collect();
    text.to_ascii_uppercase().replace(&prefix, "'.")
}

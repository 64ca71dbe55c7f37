//! Code and types as canonical text, which is equal on both sides when the trees are.
//!
//! Names become [keys](Matching::key), so a rename leaves no trace in what refers to it.

use std::fmt::Write;

use super::matching::Matching;
use super::sides::Side;
use crate::ir::{
    AttributeId, AttributeKind, Bound, DeclarationId, EntityId, Expr, Local, Schema, Type, TypeId,
    Underlying, UniqueRule,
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

// After the macro, which it uses.
mod code;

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
        self.attributes(&rule.attributes, Matching::exact_attribute_key);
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
                self.attributes(&[*attribute], Matching::exact_attribute_key);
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

    fn attributes(
        &mut self,
        ids: &[AttributeId],
        key: fn(&Matching<'a>, Side, AttributeId) -> String,
    ) {
        self.mentions
            .extend(ids.iter().map(|&id| Mention::Attribute(id)));
        let key = |&id| key(self.matching, self.side, id);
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
}

/// Source text without its layout, its case and the schema's own prefix in strings.
pub fn bare_text(schema: &Schema, text: &str) -> String {
    let prefix = format!("'{}.", schema.name.to_ascii_uppercase());
    let text: String = text.split_whitespace().collect();
    text.to_ascii_uppercase().replace(&prefix, "'.")
}

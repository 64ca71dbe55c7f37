//! One walk over a schema, to learn what each name in its code means and what uses each declaration.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::named_element;
use crate::ir::{
    AttributeId, AttributeKind, Bound, DeclarationId, EntityId, Expr, ExprKind, Local, Schema,
    Span, Statement, StatementKind, Type, TypeId, Underlying, WhereRule,
};

#[derive(Clone, Copy, Debug)]
pub enum Meaning<'a> {
    Declaration(DeclarationId),
    Attribute(AttributeId),
    Item(TypeId, &'a str),
    Variable,
}

/// A place that names a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Use<'a> {
    /// As the type of an attribute of any kind.
    Attribute(AttributeId),
    /// As a member of this SELECT.
    Select(TypeId),
    /// As the underlying type of this one.
    Underlying(TypeId),
    /// As what this type is BASED_ON.
    Extension(TypeId),
    Derivation(AttributeId),
    Where(DeclarationId, &'a str),
    /// Anywhere else in this declaration.
    Body(DeclarationId),
}

#[derive(Debug, Default)]
pub struct Mentions<'a> {
    /// By the file and the offset at which the name ends.
    meanings: FxHashMap<(u32, u32), Meaning<'a>>,
    uses: FxHashMap<DeclarationId, Vec<Use<'a>>>,
    /// Each entity with the root attributes that its own rules name.
    constrained: FxHashSet<(EntityId, AttributeId)>,
}

impl<'a> Mentions<'a> {
    pub fn new(schema: &'a Schema, declarations: &[DeclarationId]) -> Self {
        let mut mentions = Self::default();
        for &id in declarations {
            let mut walk = Walk {
                schema,
                mentions: &mut mentions,
                place: Use::Body(id),
            };
            walk.declaration(id);
        }
        mentions
    }

    pub fn meaning(&self, file: u32, end: u32) -> Option<Meaning<'a>> {
        self.meanings.get(&(file, end)).copied()
    }

    pub fn uses(&self, id: impl Into<DeclarationId>) -> &[Use<'a>] {
        self.uses.get(&id.into()).map_or(&[], Vec::as_slice)
    }

    pub fn is_constrained(&self, entity: EntityId, root: AttributeId) -> bool {
        self.constrained.contains(&(entity, root))
    }
}

struct Walk<'a, 'm> {
    schema: &'a Schema,
    mentions: &'m mut Mentions<'a>,
    place: Use<'a>,
}

impl<'a> Walk<'a, '_> {
    fn declaration(&mut self, id: DeclarationId) {
        let schema = self.schema;
        match id {
            DeclarationId::Entity(entity) => self.entity(entity),
            DeclarationId::Type(ty) => self.defined_type(ty),
            DeclarationId::Constant(constant) => {
                self.ty(&schema[constant].ty);
                self.expr(&schema[constant].value);
            }
            DeclarationId::Function(function) => {
                let function = &schema[function];
                let parameters = function.parameters.iter().map(|parameter| &parameter.ty);
                for ty in parameters.chain(&function.result) {
                    self.ty(ty);
                }
                self.algorithm(&function.locals, &function.body);
            }
            DeclarationId::Rule(rule) => {
                let rule = &schema[rule];
                rule.entities.iter().for_each(|&entity| self.used(entity));
                self.algorithm(&rule.locals, &rule.body);
                for rule in &rule.where_rules {
                    self.expr(&rule.condition);
                }
            }
        }
    }

    fn entity(&mut self, id: EntityId) {
        let entity = &self.schema[id];
        for &attribute in &entity.attributes {
            self.place = Use::Attribute(attribute);
            self.declared_type(&self.schema[attribute].ty, id.into());
            if let AttributeKind::Derived(value) = &self.schema[attribute].kind {
                self.place = Use::Derivation(attribute);
                self.expr(value);
            }
        }
        let unique = entity.unique_rules.iter().flat_map(|rule| &rule.attributes);
        let unique = unique.map(|&root| (id, root));
        self.mentions.constrained.extend(unique);
        self.where_rules(id.into(), &entity.where_rules);
    }

    fn defined_type(&mut self, id: TypeId) {
        let based_on = match &self.schema[id].underlying {
            Underlying::Type(ty) => {
                self.place = Use::Underlying(id);
                self.declared_type(ty, id.into());
                None
            }
            Underlying::Enumeration(enumeration) => enumeration.based_on,
            Underlying::Select(select) => {
                self.place = Use::Select(id);
                select.members.iter().for_each(|&member| self.used(member));
                select.based_on
            }
        };
        if let Some(base) = based_on {
            self.place = Use::Extension(id);
            self.used(base);
        }
        self.where_rules(id.into(), &self.schema[id].where_rules);
    }

    fn where_rules(&mut self, owner: DeclarationId, rules: &'a [WhereRule]) {
        for rule in rules {
            self.place = Use::Where(owner, &rule.label);
            self.expr(&rule.condition);
        }
    }

    /// What a bound names is used by `owner`, but is not the type that it declares.
    fn declared_type(&mut self, ty: &'a Type, owner: DeclarationId) {
        self.element(ty);
        self.place = Use::Body(owner);
        self.bounds(ty);
    }

    fn ty(&mut self, ty: &'a Type) {
        self.element(ty);
        self.bounds(ty);
    }

    fn element(&mut self, ty: &Type) {
        if let Some(named) = named_element(ty) {
            self.used(named);
        }
    }

    fn bounds(&mut self, ty: &'a Type) {
        match ty {
            Type::Real {
                precision: Some(digits),
            } => self.bound(digits),
            Type::String(Some(width)) | Type::Binary(Some(width)) => self.bound(&width.limit),
            Type::Aggregate(aggregate) => {
                if let Some((low, high)) = &aggregate.bounds {
                    self.bound(low);
                    self.bound(high);
                }
                self.bounds(&aggregate.element);
            }
            _ => {}
        }
    }

    fn bound(&mut self, bound: &'a Bound) {
        if let Bound::Computed(expr) = bound {
            self.expr(expr);
        }
    }

    fn algorithm(&mut self, locals: &'a [Local], body: &'a [Statement]) {
        for local in locals {
            self.ty(&local.ty);
            self.exprs(&local.initial);
        }
        self.block(body);
    }

    fn block(&mut self, block: &'a [Statement]) {
        for statement in block {
            match &statement.kind {
                StatementKind::Assign { place, value } => self.exprs([place, value]),
                StatementKind::Alias { target, body, .. } => {
                    self.expr(target);
                    self.block(body);
                }
                StatementKind::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    self.expr(condition);
                    self.block(then);
                    self.block(otherwise);
                }
                StatementKind::Case {
                    selector,
                    actions,
                    otherwise,
                } => {
                    self.expr(selector);
                    for (labels, action) in actions {
                        self.exprs(labels);
                        self.block(action);
                    }
                    self.block(otherwise);
                }
                StatementKind::Repeat(repeat) => {
                    if let Some(counter) = &repeat.counter {
                        self.exprs([&counter.from, &counter.to]);
                        self.exprs(&counter.by);
                    }
                    self.exprs(&repeat.while_condition);
                    self.exprs(&repeat.until_condition);
                    self.block(&repeat.body);
                }
                StatementKind::Call(function, arguments) => {
                    self.called(DeclarationId::Function(*function), statement.span);
                    self.exprs(arguments);
                }
                StatementKind::Insert {
                    place,
                    element,
                    position,
                } => self.exprs([place, element, position]),
                StatementKind::Remove { place, position } => self.exprs([place, position]),
                StatementKind::Return(value) => self.exprs(value),
                StatementKind::Escape | StatementKind::Skip | StatementKind::Fault(_) => {}
            }
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Indeterminate
            | ExprKind::Logical(_)
            | ExprKind::Integer(_)
            | ExprKind::Real(_)
            | ExprKind::String(_)
            | ExprKind::Binary(_)
            | ExprKind::SelfValue
            | ExprKind::Fault(_) => {}
            ExprKind::TypeName(named) => self.named((*named).into(), span),
            ExprKind::RoleName { entity, attribute } => {
                self.used(*entity);
                self.means(span, Meaning::Attribute(*attribute));
            }
            ExprKind::Item { ty, name } => {
                self.used(*ty);
                self.means(span, Meaning::Item(*ty, name));
            }
            ExprKind::Variable(_) => self.means(span, Meaning::Variable),
            ExprKind::Constant(id) => self.named(DeclarationId::Constant(*id), span),
            ExprKind::Population(entity) => self.named((*entity).into(), span),
            ExprKind::Attribute { base, candidates } => {
                if let Some(&first) = candidates.first() {
                    self.means(span, Meaning::Attribute(first));
                    if let Use::Where(DeclarationId::Entity(entity), _) = self.place {
                        self.mentions.constrained.insert((entity, first));
                    }
                }
                self.expr(base);
            }
            ExprKind::Group { base, entity } => {
                self.means(span, Meaning::Declaration((*entity).into()));
                self.expr(base);
            }
            ExprKind::Index { base, index } => self.exprs([&**base, index]),
            ExprKind::Slice { base, low, high } => self.exprs([&**base, low, high]),
            ExprKind::Unary(_, operand) => self.expr(operand),
            ExprKind::Operation(_, left, right) => self.exprs([&**left, right]),
            ExprKind::Interval {
                low, item, high, ..
            } => self.exprs([&**low, item, high]),
            ExprKind::Aggregate(elements) => {
                for (value, repetitions) in elements {
                    self.expr(value);
                    self.exprs(repetitions);
                }
            }
            ExprKind::Query {
                source, condition, ..
            } => self.exprs([&**source, condition]),
            ExprKind::Call(function, arguments) => {
                self.called(DeclarationId::Function(*function), span);
                self.exprs(arguments);
            }
            ExprKind::Builtin(_, arguments) => self.exprs(arguments),
            ExprKind::Construct(entity, arguments) => {
                self.called((*entity).into(), span);
                self.exprs(arguments.iter().map(|(_, value)| value));
            }
        }
    }

    /// A call's name stands at the start of its span, where every other name stands at the end.
    fn called(&mut self, id: DeclarationId, call: Span) {
        let name = super::code::words(self.schema.sources.text(call)).next();
        let end = call.start + name.map_or(0, str::len) as u32;
        self.named(id, Span { end, ..call });
    }

    fn named(&mut self, id: DeclarationId, span: Span) {
        self.used(id);
        self.means(span, Meaning::Declaration(id));
    }

    fn means(&mut self, span: Span, meaning: Meaning<'a>) {
        let entry = self.mentions.meanings.entry((span.file, span.end));
        entry.or_insert(meaning);
    }

    fn used(&mut self, id: impl Into<DeclarationId>) {
        let uses = self.mentions.uses.entry(id.into()).or_default();
        if uses.last() != Some(&self.place) {
            uses.push(self.place);
        }
    }
}

//! One walk over a schema, to learn what each name in its code means and what uses each declaration.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::walk::{self, Part};
use crate::ir::{
    AttributeId, AttributeKind, DeclarationId, EntityId, Expr, ExprKind, Schema, Span,
    StatementKind, Type, TypeId, Underlying, WhereRule,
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
            DeclarationId::Entity(entity) => return self.entity(entity),
            DeclarationId::Type(ty) => return self.defined_type(ty),
            DeclarationId::Rule(rule) => schema[rule]
                .entities
                .iter()
                .for_each(|&entity| self.used(entity)),
            DeclarationId::Constant(_) | DeclarationId::Function(_) => {}
        }
        walk::declaration(schema, id, &mut |part| self.part(part));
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
        walk::ty(ty, &mut |part| {
            if !matches!(part, Part::Type(_)) {
                self.part(part);
            }
        });
    }

    fn element(&mut self, ty: &Type) {
        if let Some(named) = ty.innermost_name() {
            self.used(named);
        }
    }

    fn expr(&mut self, expr: &'a Expr) {
        walk::expr(expr, &mut |part| self.part(part));
    }

    fn part(&mut self, part: Part<'a>) {
        match part {
            Part::Type(ty) => self.element(ty),
            Part::Expr(kind, span) => self.operand(kind, span),
            Part::Statement(StatementKind::Call(function, _), span) => {
                self.called(DeclarationId::Function(*function), span)
            }
            Part::Statement(..) => {}
        }
    }

    fn operand(&mut self, kind: &'a ExprKind, span: Span) {
        match kind {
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
            ExprKind::Attribute { candidates, .. } => {
                if let Some(&first) = candidates.first() {
                    self.means(span, Meaning::Attribute(first));
                    if let Use::Where(DeclarationId::Entity(entity), _) = self.place {
                        self.mentions.constrained.insert((entity, first));
                    }
                }
            }
            ExprKind::Group { entity, .. } => {
                self.means(span, Meaning::Declaration((*entity).into()))
            }
            ExprKind::Call(function, _) => self.called(DeclarationId::Function(*function), span),
            ExprKind::Construct(entity, _) => self.called((*entity).into(), span),
            _ => {}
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

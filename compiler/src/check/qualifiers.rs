//! `value.attribute`, `value\entity` and `value[index]`.

use super::checker::{Checker, Typed};
use super::kinship::Relation;
use super::ty::{self, Ty};
use crate::diagnostic::{Code, Report};
use crate::ir::{AttributeId, EntityId, Expr, ExprKind};
use crate::resolve::domains::without_repeats;
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::ast::{self, Name};

impl Checker<'_> {
    pub fn attribute(&mut self, base: &ast::Expr, name: Name, span: Span) -> Typed {
        if let ast::ExprKind::Name(qualifier) = base.kind
            && let Some(item) = self.qualified_item(qualifier, name, span)
        {
            return item;
        }
        let (program, text) = (self.program, self.program.text(name));
        let base = self.expr(base);
        let base = self.require(
            base,
            ty::ENTITY,
            format_args!("`.{text}` needs an entity instance"),
        );
        // The item of an enumeration that is absent.
        let is_absent = base.ty == Ty::Faulty
            && matches!(&base.expr.kind, ExprKind::Aggregate(elements) if elements.is_empty());
        if is_absent {
            self.lookup_fault(None, name.span);
        }
        if is_absent || matches!(base.expr.kind, ExprKind::Fault(_)) {
            return base;
        }
        program.offer(name.span, || match self.facts.listed_entities(&base.ty) {
            [] => program.offers_of_attributes(&program.ir.entity_ids().collect::<Vec<_>>()),
            entities => program.offers_of_attributes(entities),
        });
        if let Ty::Entity(entity) = base.ty
            && let inherited @ [_, _, ..] = program.attributes_of(entity, name.symbol).as_slice()
        {
            program.note_attributes(name.span, inherited);
            return self.fault(program.ambiguous_attribute(name, inherited));
        }
        let entities = match base.expr.kind {
            ExprKind::SelfValue if self.self_entities.len() > 1 => None,
            _ => self.facts.entities(&base.ty),
        };
        let found = match entities {
            Some(entities) => self.candidates(entities, name.symbol),
            None => program
                .attributes_named
                .get(&name.symbol)
                .into_iter()
                .flatten()
                .map(|id| (Relation::Kin, *id))
                .collect(),
        };
        let Some(&(closest, first)) = found.first() else {
            return self.unknown_attribute(&base.ty, name, span);
        };
        if closest != Relation::Kin && !self.is_incomplete(&base.ty) {
            let message = format!(
                "neither {} nor its subtypes have an attribute `{text}`",
                self.describe(&base.ty)
            );
            let owner = &program.ir[program.ir[first].owner].name;
            let help = match closest {
                Relation::Combinable => {
                    format!("this is `?` unless the instance is complex and also a `{owner}`")
                }
                _ => {
                    format!("this is always `?`: a ONEOF keeps the instance from being a `{owner}`")
                }
            };
            self.report(Report::new(Code::DoubtfulAttribute, name.span, message).help(help));
        }
        let possible = found
            .iter()
            .filter(|(relation, _)| *relation <= closest.max(Relation::Combinable));
        let possible: Vec<_> = possible.map(|(_, id)| *id).collect();
        program.note_attributes(name.span, &possible);
        let attribute = self.attribute_of(base.expr, &possible, span);
        match base.ty {
            Ty::Faulty => Typed {
                ty: Ty::Faulty,
                ..attribute
            },
            _ => attribute,
        }
    }

    pub fn attribute_of(&self, base: Expr, attributes: &[AttributeId], span: Span) -> Typed {
        let ir = &self.program.ir;
        let types = attributes.iter().map(|id| self.facts.ty(&ir[*id].ty));
        let ty = types.reduce(|common, ty| common.or(&ty)).unwrap_or(Ty::Any);
        let mut candidates: Vec<_> = attributes.iter().map(|id| ir[*id].root).collect();
        if candidates.len() > 1 {
            candidates = without_repeats(candidates);
        }
        Typed::new(
            ExprKind::Attribute {
                base: Box::new(base),
                candidates,
            },
            span,
            ty,
        )
    }

    /// What the name may mean in an instance of one of the entities, the likeliest first.
    fn candidates(
        &mut self,
        entities: &[EntityId],
        symbol: Symbol,
    ) -> Vec<(Relation, AttributeId)> {
        let (program, ir) = (self.program, &self.program.ir);
        let (mut found, mut others) = (Vec::new(), Vec::new());
        for &entity in entities {
            let inherited = program.attributes_of(entity, symbol);
            if inherited.is_empty() {
                others.extend_from_slice(
                    self.shared
                        .uninherited
                        .entry((entity, symbol))
                        .or_insert_with(|| {
                            let named = program.attributes_named.get(&symbol).into_iter().flatten();
                            let related = named.map(|id| {
                                (self.facts.kinship.relation(ir, entity, ir[*id].owner), *id)
                            });
                            related
                                .filter(|(relation, _)| *relation != Relation::Strangers)
                                .collect()
                        }),
                );
            }
            found.extend(inherited.into_iter().map(|id| (Relation::Kin, id)));
        }
        others.sort_unstable();
        others.dedup();
        found.extend(others);
        found
    }

    fn is_incomplete(&self, ty: &Ty) -> bool {
        self.facts.is_in_doubt(self.program, ty)
    }

    fn unknown_attribute(&mut self, base: &Ty, name: Name, span: Span) -> Typed {
        let (program, text) = (self.program, self.program.text(name));
        let mut namesakes = program
            .attributes_named
            .get(&name.symbol)
            .into_iter()
            .flatten();
        let may_be_in_subtype = program.may_hide_attribute(name.symbol)
            || namesakes.any(|id| self.is_incomplete(&Ty::Entity(program.ir[*id].owner)));
        let report = match (base, self.facts.entities(base)) {
            _ if may_be_in_subtype || self.is_incomplete(base) => None,
            (Ty::Entity(entity), _) => program.unknown_attribute(*entity, name),
            (_, Some(entities)) => {
                let names = entities
                    .iter()
                    .flat_map(|entity| program.attribute_names(*entity));
                let message = format!(
                    "no member of {} has an attribute `{text}`",
                    self.describe(base)
                );
                Some(Box::new(
                    Report::new(Code::UnknownAttribute, name.span, message)
                        .suggest(program.suggestion(text, names)),
                ))
            }
            // A schema that interfaces this one may yet declare it.
            (_, None) => {
                let names = program
                    .ir
                    .attributes
                    .iter()
                    .map(|attribute| attribute.name.as_str());
                let message = format!("no entity has an attribute `{text}`, so this is always `?`");
                self.report(
                    Report::new(Code::DoubtfulAttribute, name.span, message)
                        .suggest(program.suggestion(text, names)),
                );
                return Typed::new(ExprKind::Indeterminate, span, Ty::Faulty);
            }
        };
        // At the name, where every version reports it.
        let is_versioned = program.is_versioned(span);
        self.lookup_fault(report, if is_versioned { name.span } else { span })
    }

    pub fn group(&mut self, base: &ast::Expr, name: Name, span: Span) -> Typed {
        let (program, ir, text) = (self.program, &self.program.ir, self.program.text(name));
        let base = self.expr(base);
        let base = self.require(
            base,
            ty::ENTITY,
            format_args!("`\\{text}` needs an entity instance"),
        );
        let entities = self.facts.entities(&base.ty);
        let entity = match program.expect_supertype(entities.unwrap_or_default(), self.scope, name)
        {
            Ok(entity) => entity,
            Err(report) => return self.lookup_fault(report, span),
        };
        let relations = entities
            .into_iter()
            .flatten()
            .map(|other| self.facts.kinship.relation(ir, *other, entity));
        let is_self =
            matches!(base.expr.kind, ExprKind::SelfValue) && matches!(base.ty, Ty::Entity(_));
        let tolerated = if is_self {
            Relation::Kin
        } else {
            Relation::Combinable
        };
        let is_certain = !self.is_incomplete(&base.ty)
            && !self.is_incomplete(&Ty::Entity(entity))
            && self.self_entities.len() <= 1;
        if let Some(relation) = relations
            .min()
            .filter(|relation| is_certain && *relation > tolerated)
        {
            let message = format!("`{text}` is not a supertype of {}", self.describe(&base.ty));
            self.report(
                Report::new(Code::UnrelatedQualifier, name.span, message).help(match relation {
                    Relation::Combinable => {
                        "this is `?` unless the instance is a complex one of both"
                    }
                    _ => "no instance can be both, so this is always `?`",
                }),
            );
        }
        Typed::new(
            ExprKind::Group {
                base: Box::new(base.expr),
                entity,
            },
            span,
            Ty::Entity(entity),
        )
    }

    pub fn index(
        &mut self,
        base: &ast::Expr,
        low: &ast::Expr,
        high: Option<&ast::Expr>,
        span: Span,
    ) -> Typed {
        let base = self.expr(base);
        let Typed { expr, ty } = match high {
            Some(_) => self.require(
                base,
                ty::STRING | ty::BINARY,
                "only a string or a binary has a range of indexes",
            ),
            None => self.require(
                base,
                ty::AGGREGATE | ty::STRING | ty::BINARY,
                "only an aggregate, a string or a binary has an index",
            ),
        };
        let (base, low) = (Box::new(expr), Box::new(self.number(low, "an index")));
        let kind = match high {
            Some(high) => ExprKind::Slice {
                base,
                low,
                high: Box::new(self.number(high, "an index")),
            },
            None => ExprKind::Index { base, index: low },
        };
        Typed::new(
            kind,
            span,
            match ty {
                Ty::String | Ty::Name(_) => Ty::String,
                Ty::Binary => Ty::Binary,
                _ => ty.element().clone(),
            },
        )
    }
}

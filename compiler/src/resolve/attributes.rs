//! Attributes, their redeclarations, and the clauses that name them.

use super::types::blank;
use super::{Declared, Program, ScopeId};
use crate::diagnostic::{Code, Report};
use crate::ir::{self, AttributeId, AttributeKind, EntityId, Named, Type};

use crate::syntax::ast::{self, AttributeRef, Name};

impl Program<'_> {
    pub(super) fn resolve_attributes(&mut self, supertypes_first: &[EntityId]) {
        for id in self.ir.entity_ids() {
            self.declare_attributes(id);
        }
        for &entity in supertypes_first {
            for id in self.ir[entity].attributes.clone() {
                self.relate_to_inherited(id);
            }
        }
        for id in self.ir.attribute_ids() {
            if let Some(kind) = self.inverse(id) {
                self.ir.attributes[id.index()].kind = kind;
            }
        }
        for id in self.ir.entity_ids() {
            self.ir.entities[id.index()].unique_rules = self.unique_rules(id);
        }
    }

    fn declare_attributes(&mut self, owner: EntityId) {
        let Declared {
            name: entity,
            syntax,
            scope,
        } = self.entities[owner.index()];
        let enclosing = (entity.symbol, self.ir[owner].origin.span);
        for clause in &syntax.attributes {
            let ty = self.resolve_type(scope, &clause.ty);
            for declared in &clause.names {
                let (id, name) = (AttributeId(self.attributes.len() as u32), declared.name);
                let mut description = self.describe_part(scope, enclosing, Some(name), clause.span);
                if let Some(old) = declared
                    .redeclares
                    .filter(|old| old.name.symbol != name.symbol)
                {
                    self.describe_former_name(scope, enclosing, old.name, &mut description);
                }
                self.ir.attributes.push(ir::Attribute {
                    name: self.text(name).to_owned(),
                    owner,
                    span: clause.span,
                    description,
                    ty: ty.clone(),
                    kind: match &clause.kind {
                        ast::AttributeKind::Explicit { optional } => AttributeKind::Explicit {
                            optional: *optional,
                        },
                        ast::AttributeKind::Derived(value) => AttributeKind::Derived(blank(value)),
                        ast::AttributeKind::Inverse(_) => AttributeKind::Inverse {
                            entity: owner,
                            attribute: id,
                        },
                    },
                    redeclares: None,
                    root: id,
                });
                self.attributes.push((declared, clause));
                self.ir.entities[owner.index()].attributes.push(id);
                self.attributes_named
                    .entry(name.symbol)
                    .or_default()
                    .push(id);
                let first = *self
                    .own_attributes
                    .entry((owner, name.symbol))
                    .or_insert(id);
                // Attributes of one name from different supertypes may each be redeclared.
                let qualifier = |id: AttributeId| {
                    Some(self.attributes[id.index()].0.redeclares?.entity?.symbol)
                };
                if first != id
                    && qualifier(first)
                        .zip(qualifier(id))
                        .is_none_or(|(one, other)| one == other)
                {
                    self.report(self.duplicate(name, self.attribute_name(first).span));
                }
            }
        }
    }

    fn relate_to_inherited(&mut self, id: AttributeId) {
        let (declared, owner) = (self.attributes[id.index()].0, self.ir[id].owner);
        let Some(reference) = declared.redeclares else {
            return self.check_name_is_new(id);
        };
        let Some(old) = self.inherited(owner, reference) else {
            return;
        };
        let objection = match (&self.ir[old].kind, &self.ir[id].kind) {
            _ if self.ir[old].owner == owner => {
                Some("only a supertype's attribute can be redeclared")
            }
            (
                AttributeKind::Explicit { optional: false },
                AttributeKind::Explicit { optional: true },
            ) => Some("a mandatory attribute cannot be redeclared as OPTIONAL"),
            (
                AttributeKind::Explicit { .. },
                AttributeKind::Explicit { .. } | AttributeKind::Derived(_),
            )
            | (AttributeKind::Derived(_), AttributeKind::Derived(_))
            | (AttributeKind::Inverse { .. }, AttributeKind::Inverse { .. }) => None,
            (AttributeKind::Explicit { .. }, _) => {
                Some("an explicit attribute cannot be redeclared as an inverse one")
            }
            (AttributeKind::Derived(_), _) => {
                Some("a derived attribute can be redeclared only under DERIVE")
            }
            (AttributeKind::Inverse { .. }, _) => {
                Some("an inverse attribute can be redeclared only under INVERSE")
            }
        };
        if let Some(message) = objection {
            let report = Report::new(Code::InvalidRedeclaration, reference.name.span, message);
            return self.report(report.label(self.attribute_name(old).span, "declared here"));
        }
        let (root, old_name) = (self.ir[old].root, self.ir[old].name.clone());
        let attribute = &mut self.ir.attributes[id.index()];
        (attribute.redeclares, attribute.root) = (Some(old), root);
        if declared.name.symbol == reference.name.symbol {
            attribute.name = old_name;
        }
    }

    fn check_name_is_new(&self, id: AttributeId) {
        let (name, owner) = (self.attribute_name(id), self.ir[id].owner);
        if self.attributes_named[&name.symbol].len() == 1 {
            return;
        }
        let mut inherited = self.ir[owner]
            .supertypes
            .iter()
            .flat_map(|supertype| self.attributes_of(*supertype, name.symbol));
        if let Some(old) = inherited.find(|old| !self.is_renamed_in(owner, *old)) {
            let (text, supertype) = (self.text(name), &self.ir[self.ir[old].owner].name);
            let report = Report::new(
                Code::DuplicateName,
                name.span,
                format!("`{text}` is already inherited from `{supertype}`"),
            )
            .label(self.attribute_name(old).span, "declared here")
            .help(format!("to redeclare it, write `SELF\\{supertype}.{text}`"));
            self.report(report.confined(true));
        }
    }

    /// The attribute of `entity` that a reference names, with or without a supertype.
    fn inherited(&self, entity: EntityId, reference: AttributeRef) -> Option<AttributeId> {
        let scope = self.entities[entity.index()].scope;
        let holder = match reference.entity {
            Some(name) => self.supertype_named(entity, scope, name)?,
            None => entity,
        };
        self.attribute_in(holder, reference.name)
    }

    fn supertype_named(&self, entity: EntityId, scope: ScopeId, name: Name) -> Option<EntityId> {
        let id = self.reported(self.expect_supertype(&[entity], scope, name))?;
        if self.ir[entity].lineage.contains(&id) {
            return Some(id);
        }
        if !self.incomplete.contains(&Named::Entity(entity)) {
            let message = format!(
                "`{}` is not a subtype of `{}`",
                self.ir[entity].name,
                self.text(name)
            );
            self.report(Report::new(Code::NotASubtype, name.span, message));
        }
        None
    }

    fn attribute_in(&self, entity: EntityId, name: Name) -> Option<AttributeId> {
        let found = self.attributes_of(entity, name.symbol);
        self.offer(name.span, || self.offers_of_attributes(&[entity]));
        self.note_attributes(name.span, &found);
        if found.len() > 1 {
            self.report(self.ambiguous_attribute(name, &found).confined(true));
        }
        self.reported(
            found
                .first()
                .copied()
                .ok_or_else(|| self.unknown_attribute(entity, name)),
        )
    }

    fn inverse(&self, id: AttributeId) -> Option<AttributeKind> {
        let ast::AttributeKind::Inverse(reference) = self.attributes[id.index()].1.kind else {
            return None;
        };
        let entity = match *self.ir[id].ty.innermost() {
            Type::Entity(entity) => entity,
            Type::Defined(other) => {
                let message = format!(
                    "`{}` is a type, but an inverse needs an entity",
                    self.ir[other].name
                );
                self.report(Report::new(
                    Code::InvalidInverse,
                    self.attributes[id.index()].1.ty.span,
                    message,
                ));
                return None;
            }
            _ => return None,
        };
        let scope = self.entities[self.ir[id].owner.index()].scope;
        let holder = match reference.entity {
            Some(name) => self.supertype_named(entity, scope, name)?,
            None => entity,
        };
        let attribute = self.ir[self.attribute_in(holder, reference.name)?].root;
        if !matches!(self.ir[attribute].kind, AttributeKind::Explicit { .. }) {
            let message = format!(
                "`{}` is not an explicit attribute, so it has no inverse",
                self.text(reference.name)
            );
            let report = Report::new(Code::InvalidInverse, reference.name.span, message);
            self.report(report.label(self.attribute_name(attribute).span, "declared here"));
            return None;
        }
        Some(AttributeKind::Inverse { entity, attribute })
    }

    fn unique_rules(&self, id: EntityId) -> Vec<ir::UniqueRule> {
        let Declared {
            name,
            syntax,
            scope,
        } = self.entities[id.index()];
        let owner = (name.symbol, self.ir[id].origin.span);
        let root = |reference: &AttributeRef| Some(self.ir[self.inherited(id, *reference)?].root);
        let lower = |(position, rule): (usize, &ast::Rule<Vec<AttributeRef>>)| ir::UniqueRule {
            label: self.label(rule.label, position),
            span: rule.span,
            description: self.describe_part(scope, owner, rule.label, rule.span),
            attributes: rule.body.iter().filter_map(root).collect(),
        };
        syntax.unique_rules.iter().enumerate().map(lower).collect()
    }
}

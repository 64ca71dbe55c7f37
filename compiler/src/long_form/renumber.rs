//! Drops the declarations that were not selected, and renumbers the rest.

use rustc_hash::FxHashSet;

use crate::ir::walk::changing::{self as walk, Part};
use crate::ir::{
    AttributeId, AttributeKind, DeclarationId, DefinedType, Entity, EntityId, Expr, ExprKind,
    Meant, Named, Origin, Schema, StatementKind, SupertypeExpr, Type, Underlying,
};

pub fn retain(schema: &mut Schema, selected: &FxHashSet<DeclarationId>, extra: &mut [Expr]) {
    let has = |id| selected.contains(&id);
    let numbers = Numbers {
        entities: Table::new(schema.entity_ids().map(DeclarationId::Entity).map(has)),
        attributes: Table::new(
            schema
                .attributes
                .iter()
                .map(|attribute| has(DeclarationId::Entity(attribute.owner))),
        ),
        types: Table::new(schema.type_ids().map(DeclarationId::Type).map(has)),
        constants: Table::new(schema.constant_ids().map(DeclarationId::Constant).map(has)),
        functions: Table::new(schema.function_ids().map(DeclarationId::Function).map(has)),
        rules: Table::new(schema.rule_ids().map(DeclarationId::Rule).map(has)),
        entity_names: schema
            .entities
            .iter()
            .map(|entity| qualified(schema, &entity.name))
            .collect(),
        type_names: schema
            .types
            .iter()
            .map(|ty| qualified(schema, &ty.name))
            .collect(),
        attribute_names: schema
            .attributes
            .iter()
            .map(|attribute| attribute.name.to_ascii_uppercase())
            .collect(),
    };
    for &id in selected {
        walk::declaration(schema, id, &mut |part| numbers.part(part));
    }
    let twins = schema
        .errata
        .iter_mut()
        .filter_map(|erratum| match &mut erratum.meant {
            Meant::Expr(twin) => Some(twin),
            _ => None,
        });
    for extra in twins.chain(extra) {
        walk::expr(extra, &mut |part| numbers.part(part));
    }
    numbers
        .entities
        .retain(&mut schema.entities, |entity| numbers.entity(entity));
    numbers
        .types
        .retain(&mut schema.types, |ty| numbers.defined_type(ty));
    numbers.constants.retain(&mut schema.constants, |_| {});
    numbers.functions.retain(&mut schema.functions, |function| {
        numbers.origin(&mut function.origin)
    });
    numbers.rules.retain(&mut schema.rules, |rule| {
        numbers.entity_list(&mut rule.entities)
    });
    numbers
        .attributes
        .retain(&mut schema.attributes, |attribute| {
            numbers.entities.update(&mut attribute.owner.0);
            for id in attribute.redeclares.iter_mut().chain([&mut attribute.root]) {
                numbers.attributes.update(&mut id.0);
            }
            if let AttributeKind::Inverse { entity, attribute } = &mut attribute.kind {
                numbers.entities.update(&mut entity.0);
                numbers.attributes.update(&mut attribute.0);
            }
        });
}

fn qualified(schema: &Schema, name: &str) -> String {
    format!("{}.{name}", schema.name).to_ascii_uppercase()
}

/// The new number of each old one that is kept.
struct Table(Vec<Option<u32>>);

impl Table {
    fn new(kept: impl Iterator<Item = bool>) -> Self {
        let mut numbers = 0..;
        Self(
            kept.map(|is_kept| if is_kept { numbers.next() } else { None })
                .collect(),
        )
    }

    /// Returns whether it is kept.
    fn update(&self, number: &mut u32) -> bool {
        self.0[*number as usize].map(|new| *number = new).is_some()
    }

    fn retain<T>(&self, items: &mut Vec<T>, update: impl FnMut(&mut T)) {
        let mut numbers = self.0.iter();
        items.retain(|_| numbers.next().is_some_and(Option::is_some));
        items.iter_mut().for_each(update);
    }
}

struct Numbers {
    entities: Table,
    attributes: Table,
    types: Table,
    constants: Table,
    functions: Table,
    rules: Table,
    /// By old number, for strings that name what is dropped.
    entity_names: Vec<String>,
    type_names: Vec<String>,
    attribute_names: Vec<String>,
}

impl Numbers {
    fn named(&self, named: &mut Named) -> bool {
        match named {
            Named::Entity(id) => self.entities.update(&mut id.0),
            Named::Type(id) => self.types.update(&mut id.0),
        }
    }

    fn entity_list(&self, ids: &mut Vec<EntityId>) {
        ids.retain_mut(|id| self.entities.update(&mut id.0));
    }

    fn attribute_list(&self, ids: &mut Vec<AttributeId>) {
        ids.retain_mut(|id| self.attributes.update(&mut id.0));
    }

    fn origin(&self, origin: &mut Origin) {
        match &mut origin.parent {
            Some(DeclarationId::Function(id)) => _ = self.functions.update(&mut id.0),
            Some(DeclarationId::Rule(id)) => _ = self.rules.update(&mut id.0),
            _ => {}
        }
    }

    fn entity(&self, entity: &mut Entity) {
        self.origin(&mut entity.origin);
        for list in [
            &mut entity.supertypes,
            &mut entity.subtypes,
            &mut entity.lineage,
        ] {
            self.entity_list(list);
        }
        let unique = entity
            .unique_rules
            .iter_mut()
            .map(|rule| &mut rule.attributes);
        for list in unique.chain([
            &mut entity.attributes,
            &mut entity.derived,
            &mut entity.inverses,
        ]) {
            self.attribute_list(list);
        }
        for slot in &mut entity.layout {
            self.attributes.update(&mut slot.root.0);
            self.attributes.update(&mut slot.effective.0);
        }
        for constraint in &mut entity.constraints {
            self.entity_list(&mut constraint.total_over);
            constraint
                .expression
                .take_if(|expression| !self.supertype_expression(expression));
        }
    }

    /// Returns whether anything is left of it.
    fn supertype_expression(&self, expression: &mut SupertypeExpr) -> bool {
        match expression {
            SupertypeExpr::Entity(id) => self.entities.update(&mut id.0),
            SupertypeExpr::OneOf(operands)
            | SupertypeExpr::And(operands)
            | SupertypeExpr::AndOr(operands) => {
                operands.retain_mut(|operand| self.supertype_expression(operand));
                !operands.is_empty()
            }
        }
    }

    fn defined_type(&self, ty: &mut DefinedType) {
        self.origin(&mut ty.origin);
        let based_on = match &mut ty.underlying {
            Underlying::Type(_) => return,
            Underlying::Enumeration(enumeration) => &mut enumeration.based_on,
            Underlying::Select(select) => {
                select.own_members.retain_mut(|member| self.named(member));
                &mut select.based_on
            }
        };
        based_on.take_if(|base| !self.types.update(&mut base.0));
    }

    fn part(&self, part: Part<'_>) {
        match part {
            Part::Type(Type::Entity(id)) => _ = self.entities.update(&mut id.0),
            Part::Type(Type::Defined(id)) => _ = self.types.update(&mut id.0),
            Part::Statement(StatementKind::Call(id, _), _) => _ = self.functions.update(&mut id.0),
            Part::Expr(kind, _) => self.expr(kind),
            Part::Type(_) | Part::Statement(..) => {}
        }
    }

    fn expr(&self, kind: &mut ExprKind) {
        match kind {
            ExprKind::TypeName(named) => {
                let name = match *named {
                    Named::Entity(id) => &self.entity_names[id.index()],
                    Named::Type(id) => &self.type_names[id.index()],
                };
                if !self.named(named) {
                    *kind = ExprKind::String(name.clone());
                }
            }
            ExprKind::RoleName { entity, attribute } => {
                if self.entities.update(&mut entity.0) {
                    self.attributes.update(&mut attribute.0);
                } else {
                    *kind = ExprKind::String(format!(
                        "{}.{}",
                        self.entity_names[entity.index()],
                        self.attribute_names[attribute.index()]
                    ));
                }
            }
            ExprKind::Attribute { candidates, .. } => {
                self.attribute_list(candidates);
                if candidates.is_empty() {
                    *kind = ExprKind::Indeterminate;
                }
            }
            ExprKind::Construct(entity, arguments) => {
                self.entities.update(&mut entity.0);
                arguments
                    .iter_mut()
                    .for_each(|(attribute, _)| _ = self.attributes.update(&mut attribute.0));
            }
            ExprKind::Population(entity) | ExprKind::Group { entity, .. } => {
                _ = self.entities.update(&mut entity.0)
            }
            ExprKind::Item { ty, .. } => _ = self.types.update(&mut ty.0),
            ExprKind::Constant(id) => _ = self.constants.update(&mut id.0),
            ExprKind::Call(id, _) => _ = self.functions.update(&mut id.0),
            _ => {}
        }
    }
}

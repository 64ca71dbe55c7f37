//! Which parts of a module are generated. The tables are always whole, so that every model is read, kept and saved.

use crate::diagnostic::did_you_mean;
use crate::graph;
use crate::ir::walk::{self, Part};
use crate::ir::{
    self, DeclarationId, EntityId, ExprKind, FunctionId, Named, StatementKind, TypeId, Underlying,
};
use crate::plan::Subject;

/// What the user asked for. The default is everything.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wishes {
    pub only: Option<Vec<String>>,
    pub omits_rules: bool,
}

impl Wishes {
    /// Says what is wrong with the first name that none of the schemas declares.
    pub fn complaint<'s>(
        &self,
        schemas: impl Iterator<Item = &'s ir::Schema> + Clone,
    ) -> Option<String> {
        let declared = || {
            schemas
                .clone()
                .flat_map(|schema| all_named(schema).map(|named| schema.name_of(named)))
        };
        let unknown = self
            .only
            .iter()
            .flatten()
            .find(|name| !declared().any(|other| other.eq_ignore_ascii_case(name)))?;
        let advice =
            did_you_mean(unknown, declared()).map(|name| format!("; did you mean `{name}`?"));
        Some(format!(
            "`only` names `{}`, which is no entity or type of the schema{}",
            unknown.escape_debug(),
            advice.unwrap_or_default()
        ))
    }
}

/// What is generated, each in the order of the schema.
pub(super) struct Selection {
    pub entities: Vec<EntityId>,
    pub types: Vec<TypeId>,
    pub functions: Vec<FunctionId>,
    pub has_rules: bool,
}

impl Selection {
    pub fn new(schema: &ir::Schema, wishes: &Wishes) -> Self {
        let mut selection = Self {
            entities: Vec::new(),
            types: Vec::new(),
            functions: match wishes.omits_rules {
                true => called_outside_rules(schema),
                false => schema.function_ids().collect(),
            },
            has_rules: !wishes.omits_rules,
        };
        for named in with_all_they_need(schema, wishes.only.as_deref()) {
            match named {
                Named::Entity(id) => selection.entities.push(id),
                Named::Type(id) => selection.types.push(id),
            }
        }
        selection
    }

    pub fn has_code_for(&self, subject: Subject) -> bool {
        self.has_rules
            || !matches!(
                subject,
                Subject::EntityRule(..) | Subject::TypeRule(..) | Subject::GlobalRule(_)
            )
    }
}

fn all_named(schema: &ir::Schema) -> impl Iterator<Item = Named> + use<> {
    schema
        .entity_ids()
        .map(Named::Entity)
        .chain(schema.type_ids().map(Named::Type))
}

/// The declarations of these names, and every one that their Rust types mention.
fn with_all_they_need(schema: &ir::Schema, names: Option<&[String]>) -> Vec<Named> {
    let all: Vec<Named> = all_named(schema).collect();
    let Some(names) = names else { return all };
    let place = |named| match named {
        Named::Entity(id) => id.index(),
        Named::Type(id) => schema.entities.len() + id.index(),
    };
    let mentioned = |named| -> Vec<Named> {
        match named {
            Named::Entity(id) => {
                let types = schema[id]
                    .attributes
                    .iter()
                    .filter_map(|&id| schema[id].ty.innermost_name());
                types
                    .chain(schema[id].supertypes.iter().copied().map(Named::Entity))
                    .collect()
            }
            Named::Type(id) => match &schema[id].underlying {
                Underlying::Type(ty) => ty.innermost_name().into_iter().collect(),
                Underlying::Select(select) => select.leaves.clone(),
                Underlying::Enumeration(_) => Vec::new(),
            },
        }
    };
    let is_named = |&named: &Named| {
        names
            .iter()
            .any(|name| name.eq_ignore_ascii_case(schema.name_of(named)))
    };
    let starts = all.iter().copied().filter(is_named).map(place);
    let mut reached = graph::search(starts, |at| mentioned(all[at]).into_iter().map(place)).order;
    reached.sort_unstable();
    reached.into_iter().map(|at| all[at]).collect()
}

/// The functions that derived attributes, bounds and constants can reach, as written or as errata mean them.
fn called_outside_rules(schema: &ir::Schema) -> Vec<FunctionId> {
    let calls_in = |id: DeclarationId| {
        let mut callees = Vec::new();
        let is_in_rule = |span| {
            schema
                .where_rules(id)
                .iter()
                .any(|rule| rule.span.contains(span))
        };
        let mut note = |part: Part| match part {
            Part::Expr(ExprKind::Call(callee, _), span)
            | Part::Statement(StatementKind::Call(callee, _), span)
                if !is_in_rule(span) =>
            {
                callees.push(callee.index())
            }
            _ => {}
        };
        walk::declaration(schema, id, &mut note);
        let own = schema.declaration(id).1.span;
        for erratum in schema
            .errata
            .iter()
            .filter(|erratum| own.contains(erratum.span) && !is_in_rule(erratum.span))
        {
            erratum
                .twin()
                .into_iter()
                .for_each(|twin| walk::expr(twin, &mut note));
        }
        callees
    };
    let starts = schema
        .declaration_ids()
        .filter(|id| !matches!(id, DeclarationId::Function(_) | DeclarationId::Rule(_)));
    let function = |place: usize| FunctionId(place as u32);
    let mut reached = graph::search(starts.flat_map(calls_in), |place| {
        calls_in(DeclarationId::Function(function(place)))
    })
    .order;
    reached.sort_unstable();
    reached.into_iter().map(function).collect()
}

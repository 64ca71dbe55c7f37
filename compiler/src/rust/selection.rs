//! Which parts of a module are generated. The tables are always whole, so that every model is read, kept and saved.

use super::externs::Externs;
use super::wishes::Wishes;
use crate::graph;
use crate::ir::{self, EntityId, Named, TypeId, Underlying};

/// What is generated, each in the order of the schema.
pub(super) struct Selection {
    pub entities: Vec<EntityId>,
    pub types: Vec<TypeId>,
    pub has_rules: bool,
}

impl Selection {
    pub fn new(schema: &ir::Schema, wishes: &Wishes, externs: &Externs) -> Self {
        let wanted = with_all_they_need(schema, wishes.only.as_deref());
        Self {
            has_rules: !wishes.omits_rules,
            ..Self::without_code(wanted.into_iter().filter(|&named| !externs.has(named)))
        }
    }

    pub fn without_code(declarations: impl IntoIterator<Item = Named>) -> Self {
        let mut selection = Self {
            entities: Vec::new(),
            types: Vec::new(),
            has_rules: false,
        };
        for named in declarations {
            match named {
                Named::Entity(id) => selection.entities.push(id),
                Named::Type(id) => selection.types.push(id),
            }
        }
        selection
    }

    pub fn declarations(&self) -> impl Iterator<Item = Named> {
        let entities = self.entities.iter().copied().map(Named::Entity);
        entities.chain(self.types.iter().copied().map(Named::Type))
    }
}

/// The declarations of these names, and every one that their Rust types mention.
pub(super) fn with_all_they_need(schema: &ir::Schema, names: Option<&[String]>) -> Vec<Named> {
    let all: Vec<Named> = schema.all_named().collect();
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

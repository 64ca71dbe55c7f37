//! The declarations that another crate or module has Rust types for, as with prost's `extern_path`.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::spelling::{as_type, camel, distinct};
use super::wishes::ExternSchema;
use crate::ir::{self, Named, Underlying};

#[derive(Default)]
pub(super) struct Externs {
    /// The module of each extern schema that this one uses.
    pub paths: Vec<String>,
    /// Each with the place of its module in `paths`, and its Rust name there.
    declarations: BTreeMap<Named, (usize, String)>,
}

impl Externs {
    pub fn new(schema: &ir::Schema, wanted: &[ExternSchema]) -> Self {
        let bases: Vec<_> = wanted
            .iter()
            .filter(|base| base.is_used_by(schema))
            .collect();
        let mut externs = Self::default();
        for base in &bases {
            let is_of_another = |named| {
                bases
                    .iter()
                    .any(|other| other.name != base.name && other.declares(origin(schema, named)))
            };
            let mut own = with_what_they_need(schema, base);
            own.retain(|&named| !is_of_another(named) && !externs.has(named));
            let names = distinct(own.iter().map(|&named| declared_name(schema, named)), camel);
            let place = externs.paths.len();
            let named = own.into_iter().zip(names);
            externs
                .declarations
                .extend(named.map(|(named, name)| (named, (place, as_type(name)))));
            externs.paths.push(base.path.clone());
        }
        externs
    }

    pub fn has(&self, named: Named) -> bool {
        self.declarations.contains_key(&named)
    }

    /// A `use` for each module, with those of its types that are among `mentioned`.
    pub fn imports<'n>(
        &self,
        local_name: impl Fn(Named) -> &'n str,
        mentioned: &FxHashSet<&str>,
    ) -> Vec<String> {
        let mut lists = vec![Vec::new(); self.paths.len()];
        for (&named, (place, name)) in &self.declarations {
            for suffix in ["", "Ref", "Mut"] {
                let there = format!("{name}{suffix}");
                let here = format!("{}{suffix}", local_name(named));
                if mentioned.contains(here.as_str()) {
                    lists[*place].push(if here == there {
                        here
                    } else {
                        format!("{there} as {here}")
                    });
                }
            }
        }
        let lists = self
            .paths
            .iter()
            .zip(lists)
            .filter(|(_, names)| !names.is_empty());
        lists
            .map(|(path, names)| format!("use {path}::{{{}}};", names.join(", ")))
            .collect()
    }
}

fn origin(schema: &ir::Schema, named: Named) -> &ir::Origin {
    match named {
        Named::Entity(id) => &schema[id].origin,
        Named::Type(id) => &schema[id].origin,
    }
}

/// What `base` declares, and what that takes from further schemas: the base's module has it too.
fn with_what_they_need(schema: &ir::Schema, base: &ExternSchema) -> Vec<Named> {
    let mut pending: Vec<_> = schema
        .all_named()
        .filter(|&named| base.declares(origin(schema, named)))
        .collect();
    let mut reached = FxHashSet::default();
    while let Some(named) = pending.pop() {
        if !reached.insert(named) {
            continue;
        }
        match named {
            Named::Entity(id) => {
                pending.extend(schema[id].supertypes.iter().copied().map(Named::Entity));
                pending.extend(
                    schema[id]
                        .attributes
                        .iter()
                        .filter_map(|&id| schema[id].ty.innermost_name()),
                );
            }
            Named::Type(id) => match &schema[id].underlying {
                Underlying::Type(ty) => pending.extend(ty.innermost_name()),
                Underlying::Enumeration(enumeration) => {
                    pending.extend(enumeration.based_on.map(Named::Type))
                }
                // A SELECT does not bring the entities that it lists.
                Underlying::Select(select) => {
                    let types = select
                        .own_members
                        .iter()
                        .filter(|member| matches!(member, Named::Type(_)));
                    pending.extend(types.copied().chain(select.based_on.map(Named::Type)));
                }
            },
        }
    }
    schema
        .all_named()
        .filter(|named| reached.contains(named))
        .collect()
}

/// Its spelling in its own schema, whatever `AS` calls it here.
fn declared_name(schema: &ir::Schema, named: Named) -> &str {
    let other_names = match named {
        Named::Entity(id) => &schema[id].other_names,
        Named::Type(id) => &schema[id].other_names,
    };
    let upper_case = other_names
        .first()
        .and_then(|qualified| qualified.rsplit('.').next());
    let text = schema.sources.text(origin(schema, named).span);
    let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let declared =
        words.find(|word| upper_case.is_some_and(|name| word.eq_ignore_ascii_case(name)));
    declared.unwrap_or(schema.name_of(named))
}

//! Gives each declaration the name that the root knows it by, and keeps names apart.

use rustc_hash::FxHashSet;

use crate::ir::{DeclarationId, Schema};

/// `visible` holds the names in the root's scope, those of one declaration side by side.
pub fn assign(
    schema: &mut Schema,
    visible: &[(DeclarationId, &str)],
    is_kept: impl Fn(DeclarationId) -> bool,
) {
    let mut named = FxHashSet::default();
    for names in visible.chunk_by(|a, b| a.0 == b.0) {
        let (id, declared) = (names[0].0, schema.declaration(names[0].0).0);
        let chosen = names
            .iter()
            .find(|(_, name)| *name == declared)
            .unwrap_or(&names[0])
            .1;
        named.insert(id);
        rename(schema, id, chosen, names.iter().map(|(_, name)| *name));
    }
    // A string may still name an entity or type that is left out, and must not then mean another.
    let is_in_strings =
        |id: &DeclarationId| matches!(id, DeclarationId::Entity(_) | DeclarationId::Type(_));
    let mut hidden: Vec<_> = schema
        .declaration_ids()
        .filter(|id| (is_kept(*id) || is_in_strings(id)) && !named.contains(id))
        .collect();
    hidden.sort_by_key(|id| !is_kept(*id));
    if hidden.is_empty() {
        return;
    }
    let mut taken: FxHashSet<String> = visible
        .iter()
        .map(|(_, name)| name.to_ascii_uppercase())
        .collect();
    for id in hidden {
        let (name, origin) = schema.declaration(id);
        if matches!(id, DeclarationId::Function(_)) && origin.parent.is_some() {
            continue;
        }
        // The standard's own conversion to a long form settles clashes in this way.
        let owner = origin.parent.map_or(origin.schema.as_str(), |parent| {
            schema.declaration(parent).0
        });
        let mut name = name.to_owned();
        while !taken.insert(name.to_ascii_uppercase()) {
            name = format!("{owner}_dot_{name}");
        }
        rename(schema, id, &name, []);
    }
}

fn rename<'a>(
    schema: &mut Schema,
    id: DeclarationId,
    new: &str,
    aliases: impl IntoIterator<Item = &'a str>,
) {
    let (old, origin) = schema.declaration(id);
    let qualified = |schema: &str, name: &str| format!("{schema}.{name}").to_ascii_uppercase();
    let is_foreign = origin.schema != schema.name;
    if !is_foreign && old == new {
        return;
    }
    let aliases = aliases
        .into_iter()
        .filter(|alias| *alias != new)
        .map(|alias| qualified(&schema.name, alias));
    let others = is_foreign
        .then(|| qualified(&origin.schema, old))
        .into_iter()
        .chain(aliases)
        .collect();
    let new = new.to_owned();
    match id {
        DeclarationId::Entity(id) => {
            let entity = &mut schema.entities[id.index()];
            (entity.name, entity.other_names) = (new, others);
        }
        DeclarationId::Type(id) => {
            let ty = &mut schema.types[id.index()];
            (ty.name, ty.other_names) = (new, others);
        }
        DeclarationId::Constant(id) => schema.constants[id.index()].name = new,
        DeclarationId::Function(id) => schema.functions[id.index()].name = new,
        DeclarationId::Rule(id) => schema.rules[id.index()].name = new,
    }
}

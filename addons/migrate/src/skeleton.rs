//! Generates the skeleton of a map.

use express_compiler::diff::Diff;
use express_runtime::{AttributeKind, EntityInfo, Schema};

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::renames::{Renames, are_namesakes, compare, slots};

/// Generates the skeleton of a map between two schemas. It lists, as remarks, each decision that comparing them leaves
/// open.
///
/// # Errors
/// If a schema comes from generated code, and was not loaded at run time.
pub fn skeleton(old: &'static Schema, new: &'static Schema) -> Result<String> {
    let renames = Renames::new(old, new)?;
    let diff = compare(old, new)?;
    let mut text = format!("MAP 1 FROM {} TO {};\n", old.name(), new.name());
    for entity in old.entities() {
        let inherited: FxHashSet<_> = entity
            .supertypes()
            .flat_map(|supertype| attribute_decisions(&renames, &diff, supertype))
            .collect();
        let mut decisions = attribute_decisions(&renames, &diff, entity);
        decisions.retain(|decision| !inherited.contains(decision));
        if !entity.is_abstract() && renames.entity(entity).is_none_or(EntityInfo::is_abstract) {
            decisions.insert(
                0,
                format!(
                    "BECOMES …; or DROPPED 'why';  {} has no instances of it",
                    new.name()
                ),
            );
        }
        if !decisions.is_empty() {
            text += &format!(
                "\nENTITY {};\n  -- {}\nEND_ENTITY;\n",
                entity.name(),
                decisions.join("\n  -- ")
            );
        }
    }
    for ty in old.types() {
        let kept = renames.defined_type(ty.name()).and_then(|new| new.items());
        let kept = kept.map(FxHashSet::from_iter);
        let gone = ty
            .items()
            .into_iter()
            .flatten()
            .filter(|item| kept.as_ref().is_some_and(|kept| !kept.contains(item)));
        text.extend(gone.map(|item| format!("\n-- ITEM {}.{item} BECOMES …;", ty.name())));
    }
    Ok(text.trim_end().to_owned() + "\n")
}

fn attribute_decisions(renames: &Renames, diff: &Diff, entity: EntityInfo) -> Vec<String> {
    let Some(counterpart) = renames.entity(entity) else {
        return Vec::new();
    };
    let old: Vec<_> = slots(entity).collect();
    let mut carried = Vec::new();
    let mut decisions = Vec::new();
    for slot in slots(counterpart).filter(|slot| slot.kind() == AttributeKind::Explicit) {
        let source = renames.source(&old, slot);
        let name = slot.name();
        let ty = slot.type_text();
        carried.extend(source);
        let is_replaced = || {
            diff.for_declaration(slot.declared_by().name())
                .iter()
                .any(|change| {
                    change.member() == Some(name)
                        && ["type-replaced", "type-narrowed"].contains(&change.id())
                })
        };
        match source.map(|place| old[place]) {
            None if !slot.is_optional() => {
                decisions.push(format!("{name} := …;  a new, required {ty}"))
            }
            Some(before)
                if (before.is_optional() || before.kind() == AttributeKind::Derived)
                    && !slot.is_optional() =>
            {
                decisions.push(format!(
                    "{name} := … WHERE NOT EXISTS({});  it is now required",
                    before.name()
                ))
            }
            Some(before) if is_replaced() => decisions.push(format!(
                "{name} := …;  {} became {ty}; what does not fit is lost",
                before.type_text()
            )),
            Some(before) if !are_namesakes(before, slot) => decisions.push(format!(
                "{name} := {};  confirm the guess that it was renamed",
                before.name()
            )),
            _ => {}
        }
    }
    let lost = old
        .iter()
        .enumerate()
        .filter(|(place, slot)| !carried.contains(place) && slot.kind() == AttributeKind::Explicit);
    decisions.extend(
        lost.map(|(_, slot)| format!("… := {0}; or SPENT {0};  it has no place", slot.name())),
    );
    decisions
}

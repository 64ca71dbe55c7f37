//! The whole domains of enumerations and SELECTs, from what each declaration lists.

use std::hash::Hash;

use rustc_hash::FxHashSet;

use crate::ir::{DefinedType, Named, Schema, Select, Type, TypeId, Underlying};

pub fn complete(ir: &mut Schema) {
    let mut extensions = vec![Vec::new(); ir.types.len()];
    for id in ir.type_ids() {
        bases(ir, id)
            .skip(1)
            .for_each(|base| extensions[base.index()].push(id));
    }
    for id in ir.type_ids() {
        let mut contributors: Vec<TypeId> = bases(ir, id).collect();
        contributors.reverse();
        contributors.extend(&extensions[id.index()]);
        let (mut items, mut members) = (Vec::new(), Vec::new());
        for contributor in &contributors {
            match &ir[*contributor].underlying {
                Underlying::Enumeration(enumeration) => {
                    items.extend_from_slice(&enumeration.own_items)
                }
                Underlying::Select(select) => members.extend(&select.own_members),
                Underlying::Type(_) => {}
            }
        }
        if contributors.len() > 1 {
            let mut seen = FxHashSet::default();
            items.retain(|item| seen.insert(item.name.to_ascii_uppercase()));
        }
        match &mut ir.types[id.index()].underlying {
            Underlying::Enumeration(enumeration) => enumeration.items = items,
            Underlying::Select(select) => select.members = without_repeats(members),
            Underlying::Type(_) => {}
        }
    }
    for id in ir.type_ids() {
        let flattened = flatten(ir, id);
        if let Underlying::Select(select) = &mut ir.types[id.index()].underlying {
            (select.leaves, select.nested) = flattened;
        }
    }
}

/// The leaves and the nested types of a SELECT.
fn flatten(ir: &Schema, id: TypeId) -> (Vec<Named>, Vec<TypeId>) {
    let (mut leaves, mut nested) = (Vec::new(), Vec::new());
    let Underlying::Select(select) = &ir[id].underlying else {
        return (leaves, nested);
    };
    let mut seen = FxHashSet::from_iter([Named::Type(id)]);
    let mut pending: Vec<Named> = select.members.iter().rev().copied().collect();
    while let Some(member) = pending.pop() {
        match member {
            _ if !seen.insert(member) => {}
            Named::Type(inner) if as_select(ir, inner).is_some() => {
                nested.push(inner);
                match &ir[inner].underlying {
                    Underlying::Select(select) => pending.extend(select.members.iter().rev()),
                    _ => pending.extend(renamed(&ir[inner]).map(Named::Type)),
                }
            }
            _ => leaves.push(member),
        }
    }
    (leaves, nested)
}

/// The type itself, then what it is BASED_ON, and so on.
pub fn bases(ir: &Schema, id: TypeId) -> impl Iterator<Item = TypeId> {
    std::iter::successors(Some(id), |id| based_on(&ir[*id]))
}

/// The type under all that merely rename it.
pub fn original(ir: &Schema, mut id: TypeId) -> TypeId {
    while let Some(inner) = renamed(&ir[id]) {
        id = inner;
    }
    id
}

pub fn as_select(ir: &Schema, id: TypeId) -> Option<(TypeId, &Select)> {
    let id = original(ir, id);
    match &ir[id].underlying {
        Underlying::Select(select) => Some((id, select)),
        _ => None,
    }
}

pub fn renamed(ty: &DefinedType) -> Option<TypeId> {
    match ty.underlying {
        Underlying::Type(Type::Defined(id)) => Some(id),
        _ => None,
    }
}

/// The type that it names, holds in an aggregate, or is BASED_ON.
pub fn foundation(ty: &DefinedType) -> Option<TypeId> {
    match &ty.underlying {
        Underlying::Type(ty) => match ty.innermost() {
            Type::Defined(id) => Some(*id),
            _ => None,
        },
        _ => based_on(ty),
    }
}

/// The defined types in a SELECT's own list.
pub fn listed_types(ty: &DefinedType) -> impl Iterator<Item = TypeId> {
    let members = match &ty.underlying {
        Underlying::Select(select) => select.own_members.as_slice(),
        _ => &[],
    };
    members.iter().filter_map(|member| match member {
        Named::Type(id) => Some(*id),
        Named::Entity(_) => None,
    })
}

fn based_on(ty: &DefinedType) -> Option<TypeId> {
    match &ty.underlying {
        Underlying::Enumeration(enumeration) => enumeration.based_on,
        Underlying::Select(select) => select.based_on,
        Underlying::Type(_) => None,
    }
}

pub fn without_repeats<T: Copy + Eq + Hash>(mut values: Vec<T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    values.retain(|value| seen.insert(*value));
    values
}

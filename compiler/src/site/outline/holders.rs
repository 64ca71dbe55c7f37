//! For each declaration, the attributes and the SELECTs that can hold its values.

use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use super::mentions::{Mentions, Use};
use crate::ir::{AttributeId, AttributeKind, DeclarationId, Type, TypeId, Underlying};

#[derive(Debug, Default)]
pub struct Holders {
    /// The explicit attributes of this type.
    pub attributes: Vec<AttributeId>,
    /// The SELECTs that list it, and the types that are another name for it if it is a SELECT.
    pub selects: Vec<TypeId>,
}

pub fn all(catalog: &Catalog<'_>, mentions: &Mentions<'_>) -> FxHashMap<DeclarationId, Holders> {
    let schema = catalog.schema;
    let of = |id: DeclarationId| {
        let is_select = catalog.kind(id) == "select";
        let is_alias =
            |ty: TypeId| matches!(schema[ty].underlying, Underlying::Type(Type::Defined(_)));
        let is_explicit =
            |id: AttributeId| matches!(schema[id].kind, AttributeKind::Explicit { .. });
        let mut holders = Holders::default();
        for &place in mentions.uses(id) {
            match place {
                Use::Select(select) => holders.selects.push(select),
                Use::Underlying(ty) if is_select && is_alias(ty) => holders.selects.push(ty),
                Use::Attribute(attribute) if is_explicit(attribute) => {
                    holders.attributes.push(attribute)
                }
                _ => {}
            }
        }
        holders
    };
    catalog
        .declarations
        .iter()
        .map(|&id| (id, of(id)))
        .collect()
}

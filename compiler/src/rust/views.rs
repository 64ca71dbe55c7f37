//! `views.rs`: the views on which rules work, with the accessors that they call.
//!
//! They differ from a model's public views in following EXPRESS: a view may be `?`, and an accessor gives `?` where
//! the public one gives `None` or an error.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::generator::Generator;
use super::held::{DATUM, Held, OBJECT, Types};
use super::names::PublicNames;
use super::print;
use super::spelling::{as_value, ident};
use crate::ir::{AttributeId, EntityId, Named};
use crate::plan::Leaf;

/// The methods of the runtime's `Object` that rule code calls on a view, and those of its traits.
const TAKEN: &[&str] = &[
    "boxed",
    "clone",
    "count_of",
    "deref",
    "exists",
    "get_first",
    "group",
    "identical",
    "is_a",
    "not_identical",
];

/// The accessors that rule code has called so far.
pub(super) struct Views<'g> {
    generator: &'g Generator<'g>,
    pub types: Types<'g>,
    names: Vec<String>,
    accessors: Mutex<BTreeMap<EntityId, BTreeSet<AttributeId>>>,
}

impl<'g> Views<'g> {
    pub fn new(generator: &'g Generator<'g>) -> Self {
        let escaped = |name: String| match as_value(name) {
            name if TAKEN.contains(&name.as_str()) => name + "_",
            name => name,
        };
        let names = PublicNames::new(generator.schema).attributes;
        Self {
            generator,
            types: Types::new(&generator.api),
            names: names.into_iter().map(escaped).collect(),
            accessors: Mutex::default(),
        }
    }

    fn name(&self, attribute: AttributeId) -> Ident {
        ident(&self.names[attribute.index()])
    }

    /// Whether the entity has the attribute, and no other of its name.
    fn has_plainly(&self, entity: EntityId, attribute: AttributeId) -> bool {
        let schema = self.generator.schema;
        let all = schema[entity]
            .lineage
            .iter()
            .flat_map(|&id| &schema[id].attributes);
        let mut namesakes =
            all.filter(|id| self.names[id.index()] == self.names[attribute.index()]);
        schema[entity].lineage.contains(&schema[attribute].owner)
            && namesakes.all(|&id| schema[id].root == attribute)
    }

    /// `base.attribute(cx)`, by way of the declaring entity's view unless the base's own has it.
    pub fn read(&self, base: Held, attribute: AttributeId) -> Held {
        let entity = match base.kind.leaf {
            Leaf::Instance(Some(Named::Entity(own))) if self.has_plainly(own, attribute) => own,
            _ => self.generator.schema[attribute].owner,
        };
        let mut accessors = self
            .accessors
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        accessors.entry(entity).or_default().insert(attribute);
        let view = self
            .types
            .convert(base, Leaf::Instance(Some(Named::Entity(entity))).into());
        let name = self.name(attribute);
        Held::new(
            quote!(#view.#name(cx)),
            self.generator.plan.kinds.attributes[attribute.index()],
        )
    }

    fn accessor(&self, attribute: AttributeId) -> TokenStream {
        let kind = self.generator.plan.kinds.attributes[attribute.index()];
        let (getter, got) = match kind.scalar() {
            Some(Leaf::Instance(_)) => ("get_object", OBJECT),
            Some(Leaf::Number) => ("get_number", kind),
            Some(Leaf::Truth) => ("get_truth", kind),
            Some(Leaf::Item) => ("get_item", kind),
            Some(Leaf::Text) => ("get_text", kind),
            _ => ("get_datum", DATUM),
        };
        let getter = ident(getter);
        let id = self.generator.attribute(attribute);
        let body = self
            .types
            .convert(Held::new(quote!(self.0.#getter(cx, #id)), got), kind);
        let name = self.name(attribute);
        let result = self.types.spelled(kind);
        quote!(#[inline] pub fn #name(self, cx: &Context<'m>) -> #result { #body })
    }

    /// To be called after all code is written.
    pub fn file(self, imports: TokenStream) -> String {
        let accessors = self
            .accessors
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        let accessors: Vec<_> = accessors.iter().collect();
        let impls = print::file(imports, &accessors, |(&entity, attributes)| {
            let view = self.types.view(Named::Entity(entity));
            let accessors = attributes.iter().map(|&attribute| self.accessor(attribute));
            quote!(impl<'m> #view<'m> { #(#accessors)* })
        });
        let names = self
            .types
            .views()
            .into_iter()
            .map(|named| self.generator.api.name(named));
        let names: String = names.map(|name| format!("        {name}\n")).collect();
        format!(
            "{impls}\npub mod view {{\n    ::express_runtime::__rule_views! {{\n{names}    }}\n}}\n"
        )
    }
}

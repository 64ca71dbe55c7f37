//! What every part of the generator works from, and how it refers to ids.

use proc_macro2::TokenStream;
use quote::quote;

use super::names::PrivateNames;
use super::selection::{Selection, Wishes};
use super::spelling::ident;
use super::type_names::Api;
use crate::ir::{self, AttributeId, EntityId, Named, TypeId};
use crate::plan::{AggregateId, CodeId, Plan, Symbol};

pub(super) struct Generator<'s> {
    pub schema: &'s ir::Schema,
    pub api: Api<'s>,
    pub plan: Plan,
    pub private: PrivateNames,
    pub selection: Selection,
}

impl<'s> Generator<'s> {
    pub fn new(schema: &'s ir::Schema, wishes: &Wishes) -> Self {
        let plan = Plan::new(schema);
        let (mut api, selection) = (Api::new(schema), Selection::new(schema, wishes));
        let entities = selection.entities.iter().copied().map(Named::Entity);
        let types = selection.types.iter().copied().map(Named::Type);
        api.only = wishes
            .only
            .is_some()
            .then(|| entities.chain(types).collect());
        Self {
            schema,
            api,
            selection,
            private: PrivateNames::new(schema, &plan),
            plan,
        }
    }

    pub fn entity(&self, id: EntityId) -> TokenStream {
        path("entity", &self.private.entities[id.index()])
    }

    pub fn attribute(&self, id: AttributeId) -> TokenStream {
        path("attr", &self.private.attributes[id.index()])
    }

    pub fn defined(&self, id: TypeId) -> TokenStream {
        path("ty", &self.private.types[id.index()])
    }

    pub fn symbol(&self, id: Symbol) -> TokenStream {
        path("item", &self.private.symbols[id.0 as usize])
    }

    pub fn aggregate(&self, id: AggregateId) -> TokenStream {
        path("aggregate", &self.private.aggregates[id.0 as usize])
    }

    pub fn code(&self, id: CodeId) -> TokenStream {
        path(
            "code",
            &self.private.codes[id.0 as usize].to_ascii_uppercase(),
        )
    }
}

fn path(module: &str, name: &str) -> TokenStream {
    let (module, name) = (ident(module), ident(name));
    quote!(#module::#name)
}

/// `&[a, b, c]`
pub(super) fn slice<T: Copy>(items: &[T], each: impl Fn(T) -> TokenStream) -> TokenStream {
    let items = items.iter().copied().map(each);
    quote!(&[#(#items),*])
}

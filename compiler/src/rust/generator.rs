//! What every part of the generator works from, and how it refers to ids.

use proc_macro2::TokenStream;
use quote::quote;

use super::externs::Externs;
use super::names::PrivateNames;
use super::selection::Selection;
use super::spelling::ident;
use super::type_names::Api;
use super::wishes::Wishes;
use crate::ir::{self, AttributeId, EntityId, TypeId};
use crate::plan::{AggregateId, CodeId, Plan, Symbol};

pub(super) struct Generator<'s> {
    pub schema: &'s ir::Schema,
    pub api: Api<'s>,
    pub plan: Plan,
    pub private: PrivateNames,
    pub selection: Selection,
    pub externs: Externs,
}

impl<'s> Generator<'s> {
    pub fn new(schema: &'s ir::Schema, wishes: &Wishes) -> Self {
        let plan = Plan::new(schema);
        let externs = Externs::new(schema, &wishes.externs);
        let selection = Selection::new(schema, wishes, &externs);
        let mut api = Api::new(schema);
        api.only = Some(selection.declarations().collect());
        Self {
            schema,
            api,
            selection,
            externs,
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

//! The Rust types of values: owned, as in structs and setters, and as accessors give them.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use rustc_hash::{FxHashMap, FxHashSet};

use super::docs;
use super::names::PublicNames;
use super::spelling::{as_variant, camel, distinct, ident};
use crate::ir::{self, DeclarationId, Named, Type, TypeId, Underlying};
use crate::plan::bare;
use crate::prose::names::Names;

/// What a module of common views knows beyond its schema, which has only what the versions share.
#[derive(Default)]
pub(super) struct Differences {
    /// The SELECTs that may hold what only some versions have.
    pub open_selects: FxHashSet<TypeId>,
    /// For doc comments, in Markdown: other names, and what is left out.
    pub of_declarations: FxHashMap<Named, String>,
    pub of_attributes: FxHashMap<ir::AttributeId, String>,
    /// By an enumeration and an item's place in it.
    pub of_items: FxHashMap<(TypeId, usize), String>,
}

/// All that the public types of a module are made from.
pub(super) struct Api<'s> {
    pub schema: &'s ir::Schema,
    pub names: PublicNames,
    /// What names in prose stand for.
    pub in_prose: Names<'s>,
    /// The entities and types that get Rust types, if not all do.
    pub only: Option<FxHashSet<Named>>,
    /// `Some` for common views.
    pub differences: Option<&'s Differences>,
    /// For each type, whether its view borrows the model.
    borrows: Vec<bool>,
}

impl<'s> Api<'s> {
    pub fn new(schema: &'s ir::Schema) -> Self {
        Self::with_differences(schema, None)
    }

    pub fn with_differences(schema: &'s ir::Schema, differences: Option<&'s Differences>) -> Self {
        let mut api = Self {
            schema,
            names: PublicNames::new(schema),
            in_prose: Names::new(schema),
            only: None,
            differences,
            borrows: vec![false; schema.types.len()],
        };
        // SELECTs can hold each other through aggregates, so this runs until nothing changes.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for id in schema.type_ids() {
                if !api.borrows[id.index()] && api.finds_borrow(id) {
                    (api.borrows[id.index()], has_changed) = (true, true);
                }
            }
        }
        api
    }

    fn finds_borrow(&self, id: TypeId) -> bool {
        match &self.schema[id].underlying {
            Underlying::Enumeration(_) => false,
            Underlying::Type(ty) => self.view_borrows(ty),
            Underlying::Select(_) if self.has_other_variant(id) => true,
            Underlying::Select(select) => select.leaves.iter().any(|leaf| match leaf {
                Named::Entity(_) => true,
                Named::Type(id) => self.borrows[id.index()],
            }),
        }
    }

    pub fn has_other_variant(&self, select: TypeId) -> bool {
        self.differences
            .is_some_and(|differences| differences.open_selects.contains(&select))
    }

    /// What follows the summary of a declaration: its description, then its text or how its versions differ.
    pub fn details(&self, named: Named) -> String {
        let id = match named {
            Named::Entity(id) => DeclarationId::Entity(id),
            Named::Type(id) => DeclarationId::Type(id),
        };
        let origin = self.schema.declaration(id).1;
        let last = match self.differences {
            Some(differences) => differences
                .of_declarations
                .get(&named)
                .cloned()
                .unwrap_or_default(),
            None => docs::source(&self.schema.excerpt(origin.span)),
        };
        self.description(&origin.description, id) + &last
    }

    fn view_borrows(&self, ty: &Type) -> bool {
        match ty {
            Type::String(_) | Type::Entity(_) | Type::Generic(_) | Type::GenericEntity(_) => true,
            Type::Aggregate(aggregate) => self.view_borrows(&aggregate.element),
            Type::Defined(id) => self.borrows[id.index()],
            _ => false,
        }
    }

    pub fn name(&self, named: Named) -> Ident {
        ident(self.names.of(named))
    }

    pub fn view_name(&self, named: Named) -> Ident {
        format_ident!("{}Ref", self.names.of(named))
    }

    pub fn editor_name(&self, id: ir::EntityId) -> Ident {
        format_ident!("{}Mut", self.names.of(Named::Entity(id)))
    }

    /// `<'m>`, if the view of a SELECT has it.
    pub fn lifetime(&self, id: TypeId) -> Option<TokenStream> {
        self.borrows[id.index()].then(|| quote!(<'m>))
    }

    pub fn owned(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Boolean => quote!(bool),
            Type::Logical => quote!(rt::Logical),
            Type::Integer => quote!(i64),
            Type::Number | Type::Real { .. } => quote!(f64),
            Type::String(_) => quote!(String),
            Type::Binary(_) => quote!(rt::Binary),
            Type::Generic(_) => quote!(rt::Value),
            Type::GenericEntity(_) => quote!(rt::AnyId),
            Type::Entity(id) => {
                let name = self.name(Named::Entity(*id));
                quote!(Id<#name>)
            }
            Type::Defined(id) => {
                let name = self.name(Named::Type(*id));
                quote!(#name)
            }
            Type::Aggregate(aggregate) => vector(aggregate, self.owned(&aggregate.element)),
        }
    }

    /// A view leaves out newtypes, so that text is a `&str` and a number is one.
    pub fn view(&self, ty: &Type) -> TokenStream {
        match bare(self.schema, ty) {
            Type::String(_) => quote!(&'m str),
            Type::Generic(_) => quote!(rt::Value<Instance<'m>>),
            Type::GenericEntity(_) => quote!(Instance<'m>),
            Type::Entity(id) => {
                let name = self.view_name(Named::Entity(*id));
                quote!(#name<'m>)
            }
            Type::Defined(id) if matches!(self.schema[*id].underlying, Underlying::Select(_)) => {
                let (name, lifetime) = (self.view_name(Named::Type(*id)), self.lifetime(*id));
                quote!(#name #lifetime)
            }
            Type::Aggregate(aggregate) => vector(aggregate, self.view(&aggregate.element)),
            other => self.owned(other),
        }
    }
}

fn vector(aggregate: &ir::Aggregate, element: TokenStream) -> TokenStream {
    let element = optional(aggregate.optional, element);
    quote!(Vec<#element>)
}

pub(super) fn optional(is_optional: bool, ty: TokenStream) -> TokenStream {
    if is_optional { quote!(Option<#ty>) } else { ty }
}

pub(super) fn variants(enumeration: &ir::Enumeration) -> Vec<Ident> {
    let names = distinct(enumeration.items.iter().map(|item| &item.name), camel);
    names
        .into_iter()
        .map(|name| ident(&as_variant(name)))
        .collect()
}

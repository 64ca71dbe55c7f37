//! `types.rs`: a newtype or an enum for each TYPE.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::{self, doc, when};
use super::generator::Generator;
use super::print;
use super::type_names::{Api, variants};
use crate::ir::{self, DeclarationId, Named, Type, TypeId, Underlying};
use crate::plan::{self, bare};

impl Generator<'_> {
    pub(super) fn types_file(&self, imports: TokenStream) -> String {
        print::file(imports, &self.selection.types, |id| {
            let (definition, impls) = (self.api.type_definition(id, true), self.type_impls(id));
            quote!(#definition #impls)
        })
    }

    fn type_impls(&self, id: TypeId) -> TokenStream {
        let (api, name, constant) = (&self.api, self.api.name(Named::Type(id)), self.defined(id));
        match (&self.schema[id].underlying, &self.plan.types[id.index()]) {
            (Underlying::Enumeration(enumeration), _) => {
                let (variants, items) = (
                    variants(enumeration),
                    enumeration
                        .items
                        .iter()
                        .map(|item| item.name.to_ascii_uppercase()),
                );
                quote!(rt::__enumeration! { FromStr for #name, #constant; #(#variants = #items),* })
            }
            (
                _,
                plan::Underlying::Select {
                    entities, types, ..
                },
            ) => {
                let (view, lifetime) = (api.view_name(Named::Type(id)), api.lifetime(id));
                let entity_places = (0..entities.len()).map(Literal::usize_unsuffixed);
                let type_places =
                    (entities.len()..entities.len() + types.len()).map(Literal::usize_unsuffixed);
                let entities = entities.iter().map(|&id| api.name(Named::Entity(id)));
                let keywords = types.iter().map(|&id| &self.schema[id].name);
                let types = types.iter().map(|&id| api.name(Named::Type(id)));
                quote! {
                    rt::__select! {
                        #name, #view #lifetime, #constant;
                        entities [#(#entity_places = #entities),*];
                        types [#(#type_places = #types #keywords),*];
                    }
                }
            }
            _ => {
                let defined = Type::Defined(id);
                let bare = bare(self.schema, &defined);
                let inner = api.owned(bare);
                match bare {
                    Type::String(_) | Type::Aggregate(_) | Type::Defined(_) => {
                        quote!(rt::__newtype! { #name(#inner) })
                    }
                    _ => quote!(rt::__newtype! { #name(#inner): Display }),
                }
            }
        }
    }
}

impl Api<'_> {
    pub(super) fn type_definition(&self, id: TypeId, is_whole: bool) -> TokenStream {
        let (def, name) = (&self.schema[id], self.name(Named::Type(id)));
        let head = |kind: &str, derives: TokenStream| {
            when(is_whole, || {
                let (description, source) = (
                    self.description(&def.origin.description, DeclarationId::Type(id)),
                    docs::source(&self.schema.excerpt(def.origin.span)),
                );
                let doc = doc(&format!("The {kind} `{}`.{description}{source}", def.name));
                quote!(#doc #[derive(Clone, Debug, PartialEq, #derives)])
            })
        };
        let open = |is_extensible: bool| is_extensible.then(|| quote!(#[non_exhaustive]));
        match &def.underlying {
            Underlying::Enumeration(enumeration) => {
                let (head, open) = (
                    head("enumeration", quote!(Eq, Copy, Hash, PartialOrd, Ord)),
                    open(enumeration.extensible),
                );
                let item_doc = |item: &ir::Item| {
                    doc(&format!(
                        "`{}`{}",
                        item.name,
                        self.description(&item.description, DeclarationId::Type(id))
                    ))
                };
                let (docs, variants) = (
                    enumeration
                        .items
                        .iter()
                        .map(|item| when(is_whole, || item_doc(item))),
                    variants(enumeration),
                );
                quote!(#head #open pub enum #name { #(#docs #variants,)* })
            }
            Underlying::Select(select) => {
                let (head, open) = (head("SELECT", quote!()), open(select.extensible));
                let (view, lifetime) = (self.view_name(Named::Type(id)), self.lifetime(id));
                let view_head = when(is_whole, || {
                    let doc = doc(&format!("A value of [`{name}`] as an accessor gives it."));
                    quote!(#doc #[derive(Clone, Debug, PartialEq)])
                });
                let (owned, views) = (
                    self.leaves(select, is_whole, Self::owned),
                    self.leaves(select, is_whole, Self::view),
                );
                quote!(#head #open pub enum #name { #owned } #view_head #open pub enum #view #lifetime { #views })
            }
            Underlying::Type(underlying) => {
                let bare = bare(self.schema, underlying);
                let derives = match bare {
                    Type::Real { .. } | Type::Number => quote!(Copy, PartialOrd),
                    Type::Integer | Type::Boolean | Type::Logical => {
                        quote!(Eq, Copy, Hash, PartialOrd, Ord)
                    }
                    Type::String(_) => quote!(Eq, Hash, PartialOrd, Ord),
                    _ => quote!(),
                };
                let (head, inner) = (head("defined type", derives), self.owned(bare));
                quote!(#head pub struct #name(pub #inner);)
            }
        }
    }

    fn leaves(
        &self,
        select: &ir::Select,
        is_whole: bool,
        held: fn(&Self, &Type) -> TokenStream,
    ) -> TokenStream {
        let variants = select.leaves.iter().map(|&leaf| {
            let ty = match leaf {
                Named::Entity(id) => Type::Entity(id),
                Named::Type(id) => Type::Defined(id),
            };
            let (doc, name, held) = (
                when(is_whole, || {
                    doc(&format!("`{}`", self.schema.name_of(leaf)))
                }),
                self.name(leaf),
                held(self, &ty),
            );
            quote!(#doc #name(#held),)
        });
        variants.collect()
    }
}

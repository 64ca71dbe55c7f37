//! `types.rs`: a newtype or an enum for each TYPE.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::{doc, when};
use super::print;
use super::spelling::ident;
use super::type_names::{Api, variants};
use super::typed_layer::TypedLayer;
use crate::ir::{self, DeclarationId, Named, Type, TypeId, Underlying};
use crate::parallel;
use crate::plan::bare;

impl TypedLayer<'_> {
    pub(super) fn types_file(&self) -> String {
        let imports = quote! {
            use ::express_runtime::{self as rt, Id, Instance};
            use super::entities::*;
        };
        self.file(
            imports,
            &parallel::map(&self.selection.types, |&id| self.type_items(id)),
        )
    }

    fn type_items(&self, id: TypeId) -> String {
        let definition = print::items(self.api.type_definition(id, true));
        match &self.schema[id].underlying {
            Underlying::Enumeration(_) => print::macro_call("__enumeration_type", &definition),
            Underlying::Select(select) => {
                let impls = print::macro_call("__select_type", &self.select_members(id, select));
                format!("{definition}\n{impls}")
            }
            Underlying::Type(underlying) => {
                let bare = bare(self.schema, underlying);
                let display = match bare {
                    Type::String(_) | Type::Aggregate(_) | Type::Defined(_) => "",
                    _ => ": Display",
                };
                let name = self.api.name(Named::Type(id));
                let inner = print::type_text(self.api.owned(bare));
                format!("{definition}rt::__defined_type!({name}({inner}){display});\n")
            }
        }
    }

    /// Numbers the variants: those for entities, then those for types.
    fn select_members(&self, id: TypeId, select: &ir::Select) -> String {
        let api = self.api;
        let (entities, types): (Vec<Named>, Vec<Named>) = select
            .leaves
            .iter()
            .partition(|leaf| matches!(leaf, Named::Entity(_)));
        let entity = |(place, &leaf)| format!("{place} = {}", api.name(leaf));
        let ty = |(place, &leaf)| {
            format!(
                "{place} = {} {:?}",
                api.name(leaf),
                self.schema.name_of(leaf)
            )
        };
        let lifetime = api.lifetime(id).map_or("", |_| "<'m>");
        let mut text = format!(
            "{}, {}{lifetime};\n",
            api.name(Named::Type(id)),
            api.view_name(Named::Type(id))
        );
        text += &print::labelled_list("entities", entities.iter().enumerate().map(entity));
        text += &print::labelled_list("types", (entities.len()..).zip(&types).map(ty));
        if let Some(other) = api.other_variant(id, select) {
            text += &format!("other: {} = {other};\n", select.leaves.len());
        }
        text
    }
}

impl Api<'_> {
    fn other_variant(&self, id: TypeId, select: &ir::Select) -> Option<Ident> {
        let is_taken = select
            .leaves
            .iter()
            .any(|&leaf| self.names.of(leaf) == "Other");
        self.has_other_variant(id)
            .then(|| ident(if is_taken { "Other_" } else { "Other" }))
    }

    /// With `is_whole`, an enumeration has its items as `__enumeration_type!` takes them.
    pub(super) fn type_definition(&self, id: TypeId, is_whole: bool) -> TokenStream {
        let def = &self.schema[id];
        let name = self.name(Named::Type(id));
        let debug = (!matches!(def.underlying, Underlying::Enumeration(_))).then(|| quote!(Debug,));
        let head = |kind: &str, derives: TokenStream| {
            when(is_whole, || {
                let doc = doc(&format!(
                    "The {kind} `{}`.{}",
                    def.name,
                    self.details(Named::Type(id))
                ));
                quote!(#doc #[derive(Clone, #debug PartialEq, #derives)])
            })
        };
        let open = |is_extensible: bool| is_extensible.then(|| quote!(#[non_exhaustive]));
        match &def.underlying {
            Underlying::Enumeration(enumeration) => {
                let head = head("enumeration", quote!(Eq, Copy, Hash, PartialOrd, Ord));
                let open = open(enumeration.extensible);
                let items = enumeration
                    .items
                    .iter()
                    .zip(variants(enumeration))
                    .enumerate();
                let variants = items.map(|(place, (item, variant))| {
                    if !is_whole {
                        return quote!(#variant);
                    }
                    let versions = self
                        .differences
                        .and_then(|all| all.of_items.get(&(id, place)));
                    let description = self.description(&item.description, DeclarationId::Type(id));
                    let doc = doc(&format!(
                        "`{}`{}{description}",
                        item.name,
                        versions.map_or("", String::as_str)
                    ));
                    let written = item.name.to_ascii_uppercase();
                    quote!(#doc #variant = #written)
                });
                quote!(#head #open pub enum #name { #(#variants,)* })
            }
            Underlying::Select(select) => {
                let head = head("SELECT", quote!());
                let open = open(select.extensible);
                let view = self.view_name(Named::Type(id));
                let lifetime = self.lifetime(id);
                let view_head = when(is_whole, || {
                    let doc = doc(&format!("A value of [`{name}`] as an accessor gives it."));
                    quote!(#doc #[derive(Clone, Debug, PartialEq)])
                });
                let owned = self.leaves(id, select, is_whole, Self::owned);
                let views = self.leaves(id, select, is_whole, Self::view);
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
        id: TypeId,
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
        let other = self.other_variant(id, select).map(|name| {
            let doc = doc("An instance or a value that none of the other variants holds.");
            let held = held(self, &Type::Generic(None));
            quote!(#doc #name(#held),)
        });
        variants.chain(other).collect()
    }
}

//! The part of `tables.rs` that the runtime's first interface did not have.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::generator::Generator;
use crate::plan::{CodeId, Excuse};

impl Generator<'_> {
    /// A value of the runtime's `Extras`.
    pub(super) fn extras(&self) -> TokenStream {
        let constants = self.schema.constant_ids().map(|id| {
            let (name, code) = (&self.schema[id].name, self.code(CodeId(id.0)));
            quote!((#name, #code))
        });
        let wrapped = self.plan.wrapped_leaves.iter().map(|types| {
            let types = types.map(|id| self.defined(id));
            quote!([#(#types),*])
        });
        let errata = self.plan.excuses.iter().map(|(excuse, reason)| {
            let excuse = self.excuse(excuse);
            quote!((Excuse::#excuse, #reason))
        });
        let edition = self.schema.edition.as_ref().map(|edition| {
            let (name, aliases) = (edition.name, edition.aliases);
            let identifiers = edition.identifiers.iter().map(|(arcs, name)| {
                let arcs = arcs.map(Literal::u32_unsuffixed);
                quote!(([#(#arcs),*], #name))
            });
            quote!(edition: Some(Edition { name: #name, aliases: &[#(#aliases),*], identifiers: &[#(#identifiers),*] }),)
        });
        let omits_rules = (!self.selection.has_rules).then(|| quote!(omits_rules: true,));
        quote! {
            Extras {
                constants: &[#(#constants),*],
                wrapped_leaves: Some(&[#(#wrapped),*]),
                errata: &[#(#errata),*],
                #edition
                #omits_rules
                ..Extras::NONE
            }
        }
    }

    fn excuse(&self, excuse: &Excuse) -> TokenStream {
        match excuse {
            Excuse::Rule(name) => quote!(Rule(#name)),
            Excuse::Bounds(attribute, low, high) => {
                let (attribute, low) = (self.attribute(*attribute), Literal::i64_unsuffixed(*low));
                let high = high
                    .map(Literal::i64_unsuffixed)
                    .map_or(quote!(None), |high| quote!(Some(#high)));
                quote!(Bounds(#attribute, #low, #high))
            }
            Excuse::Explicit(attribute) => {
                let attribute = self.attribute(*attribute);
                quote!(Explicit(#attribute))
            }
        }
    }
}

//! `ids.rs`: a name for each place in the tables.

use proc_macro2::Literal;
use quote::quote;

use super::generator::Generator;
use super::print;
use super::spelling::ident;

impl Generator<'_> {
    pub(super) fn ids_file(&self) -> String {
        let names = &self.private;
        let modules = [
            ("entity", "EntityId", &names.entities),
            ("attr", "AttributeId", &names.attributes),
            ("ty", "TypeId", &names.types),
            ("item", "Symbol", &names.symbols),
            ("aggregate", "AggregateId", &names.aggregates),
            ("code", "CodeId", &names.codes),
        ];
        print::file(
            quote!(
                use ::express_runtime::__private as rt;
            ),
            &modules,
            |(module, id, names)| {
                let (module, id) = (ident(module), ident(id));
                let places = (0..names.len()).map(Literal::usize_unsuffixed);
                let names = names.iter().map(|name| ident(&name.to_ascii_uppercase()));
                quote! {
                    pub mod #module {
                        use super::rt::#id as Id;
                        #(pub const #names: Id = Id(#places);)*
                    }
                }
            },
        )
    }
}

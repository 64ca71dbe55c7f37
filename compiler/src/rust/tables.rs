//! `tables.rs`: the schema's image, which the runtime reads, and the way from its codes to their Rust functions.

use std::fmt::Write;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::generator::Generator;
use super::held::{DATUM, Held, OBJECT, Types};
use super::print;
use super::spelling::ident;
use crate::plan::{Body, Subject, Type};

impl Generator<'_> {
    /// `codes` are the places of those that have a function.
    pub(super) fn tables_file(&self, codes: &[usize], types: &Types) -> String {
        let is_entity_rule =
            |&&place: &&usize| matches!(self.plan.codes[place].subject, Subject::EntityRule(..));
        let (rules, others): (Vec<&usize>, Vec<&usize>) = codes.iter().partition(is_entity_rule);
        let [rules, others] = [rules, others].map(|places| {
            let arms = places.iter().map(|&&place| self.arm(place, types));
            match places.is_empty() {
                true => quote!(None),
                false => quote!(Some(match code.0 { #(#arms)* _ => return None })),
            }
        });
        let imports = print::lines(quote! {
            use ::express_runtime::__private::typed::*;
            use ::express_runtime::__private::{CodeId, Context, Datum, Native};
            use ::express_runtime::{Logical, Schema};
            #[cfg(not(debug_assertions))]
            use super::{rules, views::view};
        });
        let items = print::items(quote! {
            #[doc = " A debug build runs the rules from the image."]
            #[cfg(debug_assertions)]
            pub static SCHEMA: Schema = Schema::generated(IMAGE, Native::NONE);

            #[cfg(not(debug_assertions))]
            pub static SCHEMA: Schema = Schema::generated(IMAGE, Native::new(rule, other));

            #[cfg(not(debug_assertions))]
            fn rule<'m>(code: CodeId, cx: &Context<'m>, this: Object<'m>) -> Option<Logical> { #rules }

            #[cfg(not(debug_assertions))]
            fn other<'m>(code: CodeId, cx: &Context<'m>, this: &Datum<'m>) -> Option<Datum<'m>> { #others }
        });
        let image = escaped(&self.plan.image(self.schema, !self.selection.has_rules));
        format!(
            "{imports}\n{items}\n/// Every declaration and all code, for the runtime to read.\nstatic IMAGE: &str = \"{image}\";\n"
        )
    }

    fn arm(&self, place: usize, types: &Types) -> TokenStream {
        let code = &self.plan.codes[place];
        let signature = &self.plan.kinds.codes[place];
        let name = ident(&self.private.codes[place]);
        let call = |this: Held| {
            let this = types.convert(this, signature.this);
            quote!(rules::#name(cx, #this))
        };
        let boxed = || call(Held::datum(quote!(this.clone())));
        let result = match (code.subject, &code.body) {
            (Subject::EntityRule(..), _) => call(Held::new(quote!(this), OBJECT)),
            (_, Body::GlobalRule(..)) => quote!(rules::#name(cx)),
            (_, Body::Value(_)) => types.convert(Held::new(boxed(), signature.result), DATUM),
            (_, Body::Condition(_)) => {
                let verdict = boxed();
                quote!(Datum::logical(#verdict))
            }
        };
        let place = Literal::usize_unsuffixed(place);
        quote!(#place => #result,)
    }

    /// Code conforms values only to defined and aggregate types.
    pub(super) fn type_value(&self, ty: Type) -> TokenStream {
        let (variant, id) = match ty {
            Type::Defined(id) => (ident("Defined"), self.defined(id)),
            Type::Aggregate(id) => (ident("Aggregate"), self.aggregate(id)),
            other => unreachable!("no value is conformed to {other:?}"),
        };
        quote!(Type::#variant(#id))
    }
}

/// The content of a string literal that keeps its lines, and that no editor's trimming changes.
fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len() + text.len() / 16);
    for character in text.chars() {
        match character {
            '\n' if escaped.ends_with(' ') => escaped.replace_range(escaped.len() - 1.., "\\x20\n"),
            '"' | '\\' => escaped.extend(['\\', character]),
            '\n' | ' '..='~' => escaped.push(character),
            _ => {
                write!(escaped, "{}", character.escape_unicode()).expect("a string takes anything")
            }
        }
    }
    escaped
}

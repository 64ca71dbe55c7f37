//! The Rust type that holds each kind of value in rule code, and the conversions between those types.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use proc_macro2::TokenStream;
use quote::quote;

use super::type_names::Api;
use crate::ir::Named;
use crate::plan::{Kind, Leaf};

pub(super) const DATUM: Kind = scalar(Leaf::Mixed);
pub(super) const NUMBER: Kind = scalar(Leaf::Number);
pub(super) const OBJECT: Kind = scalar(Leaf::Instance(None));

pub(super) const fn scalar(leaf: Leaf) -> Kind {
    Kind { depth: 0, leaf }
}

/// One kind for all that have the same Rust type.
pub(super) fn plain(kind: Kind) -> Kind {
    match kind.leaf {
        Leaf::Open | Leaf::Made => Kind {
            leaf: Leaf::Mixed,
            ..kind
        },
        _ => kind,
    }
}

/// Whether it is a `Datum` or dereferences to one. Any other is `Copy`.
pub(super) fn is_boxed(kind: Kind) -> bool {
    kind.depth > 0 || plain(kind) == DATUM
}

/// A Rust expression on which a method can be called.
pub(super) struct Held {
    pub tokens: TokenStream,
    pub kind: Kind,
}

impl Held {
    pub fn new(tokens: TokenStream, kind: Kind) -> Self {
        Self {
            tokens,
            kind: plain(kind),
        }
    }

    pub fn datum(tokens: TokenStream) -> Self {
        Self::new(tokens, DATUM)
    }
}

/// Spells types, and notes the views that they name.
pub(super) struct Types<'a> {
    api: &'a Api<'a>,
    views: Mutex<BTreeSet<Named>>,
}

impl<'a> Types<'a> {
    pub fn new(api: &'a Api<'a>) -> Self {
        Self {
            api,
            views: Mutex::default(),
        }
    }

    pub fn views(&self) -> BTreeSet<Named> {
        self.views
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn view(&self, named: Named) -> TokenStream {
        self.views
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(named);
        let name = self.api.name(named);
        quote!(view::#name)
    }

    /// As a signature has it.
    pub fn spelled(&self, kind: Kind) -> TokenStream {
        self.with_lifetime(kind, Some(quote!('m)))
    }

    fn with_lifetime(&self, kind: Kind, lifetime: Option<TokenStream>) -> TokenStream {
        let arguments = lifetime.as_ref().map(|lifetime| quote!(<#lifetime>));
        match kind.scalar() {
            None => {
                let element = self.with_lifetime(kind.element(), lifetime.clone());
                let lifetime = lifetime.into_iter();
                quote!(List<#(#lifetime,)* #element>)
            }
            Some(Leaf::Instance(Some(named))) => {
                let view = self.view(named);
                quote!(#view #arguments)
            }
            Some(Leaf::Instance(None)) => quote!(Object #arguments),
            Some(Leaf::Number) => quote!(Number),
            Some(Leaf::Truth) => quote!(Truth),
            Some(Leaf::Item) => quote!(Item),
            Some(Leaf::Text) => quote!(Text #arguments),
            Some(Leaf::Open | Leaf::Mixed | Leaf::Made) => quote!(Datum #arguments),
        }
    }

    /// `List::<T>`, for a list of this kind.
    pub fn list_path(&self, kind: Kind) -> TokenStream {
        let element = self.with_lifetime(kind.element(), None);
        quote!(List::<#element>)
    }

    /// `?`
    pub fn unset(&self, kind: Kind) -> TokenStream {
        let held = match kind.scalar() {
            Some(Leaf::Instance(_)) => Held::new(quote!(Object::unset(cx)), OBJECT),
            Some(Leaf::Number) => Held::new(quote!(Number::Unset), kind),
            Some(Leaf::Truth | Leaf::Item | Leaf::Text) => {
                let ty = self.with_lifetime(kind, None);
                Held::new(quote!(#ty::UNSET), kind)
            }
            _ => Held::datum(quote!(Datum::Indeterminate)),
        };
        self.convert(held, kind)
    }

    pub fn convert(&self, Held { tokens, kind }: Held, wanted: Kind) -> TokenStream {
        let wanted = plain(wanted);
        if kind == wanted {
            return tokens;
        }
        if let Some(Leaf::Instance(Some(named))) = wanted.scalar() {
            let view = self.view(named);
            let object = self.convert(Held { tokens, kind }, OBJECT);
            return quote!(#view(#object));
        }
        if kind.is_instance() && wanted == OBJECT {
            return quote!(#tokens.0);
        }
        let datum = if kind == DATUM {
            tokens
        } else {
            quote!(#tokens.boxed())
        };
        if wanted == DATUM {
            datum
        } else if wanted.depth > 0 {
            let list = self.list_path(wanted);
            quote!(#list::new(#datum))
        } else {
            let ty = self.with_lifetime(wanted, None);
            quote!(#ty::unboxed(cx, #datum))
        }
    }
}

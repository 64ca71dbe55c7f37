//! `entities.rs`: for each entity a struct, a view with accessors, and an editor with setters.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::docs::{self, doc, when};
use super::generator::Generator;
use super::members::{Member, RuleMethod};
use super::print;
use super::spelling::ident;
use super::type_names::{Api, optional};

use crate::ir::{AttributeKind, DeclarationId, EntityId, Named, Type};

impl Generator<'_> {
    pub(super) fn entities_file(&self, imports: TokenStream) -> String {
        print::file(imports, &self.selection.entities, |id| {
            self.entity_items(id)
        })
    }

    fn entity_items(&self, id: EntityId) -> TokenStream {
        let (api, def) = (&self.api, &self.schema[id]);
        let (name, view, editor) = (
            api.name(Named::Entity(id)),
            api.view_name(Named::Entity(id)),
            api.editor_name(id),
        );
        let members = api.members(id);
        let (definition, constructor) = (
            api.struct_definition(id, &members, true),
            self.constructor(id, &members),
        );
        let new_members = api.new_members(id, &members);
        let rules = match self.selection.has_rules {
            true => api.new_rules(id),
            false => Vec::new(),
        };
        let accessors = new_members.iter().map(|member| self.accessor(member));
        let readers: Vec<_> = accessors
            .chain(rules.iter().map(|rule| self.rule_method(rule)))
            .collect();
        let readers = (!readers.is_empty()).then(|| quote!(impl<'m> #view<'m> { #(#readers)* }));
        let setters: Vec<_> = new_members
            .iter()
            .filter_map(|member| self.setter(member))
            .collect();
        let setters = (!setters.is_empty()).then(|| quote!(impl #editor<'_> { #(#setters)* }));

        let parent = api.parent(id);
        let inner_view = parent.map_or_else(
            || ident("Instance"),
            |parent| api.view_name(Named::Entity(parent)),
        );
        let inner_editor = parent.map_or_else(|| ident("Editor"), |parent| api.editor_name(parent));
        let parent = parent
            .map(|parent| api.name(Named::Entity(parent)))
            .into_iter();
        let view_doc = doc(&format!(
            "An instance of [`{name}`] in a model. It has the methods of [`{inner_view}`] too."
        ));
        let editor_doc = doc(&format!(
            "The setters of an instance of [`{name}`], from `Model::edit`."
        ));
        let lineage = def.lineage.iter().map(|&id| api.name(Named::Entity(id)));
        let stored = members
            .iter()
            .filter(|member| api.explicit(member).is_some());
        let fields: Vec<_> = stored.map(|member| ident(&member.field())).collect();
        let tuple = tuple(&fields);
        let constant = self.entity(id);
        quote! {
            #definition
            #constructor
            #view_doc
            #[derive(Clone, Copy, PartialEq, Hash)]
            pub struct #view<'m>(#inner_view<'m>);
            #readers
            #editor_doc
            pub struct #editor<'m>(#inner_editor<'m>);
            #setters
            rt::__entity! {
                #name, #view, #editor, super::Schema, #constant;
                within #inner_view, #inner_editor #(, #parent)*;
                is [#(#lineage),*];
                fields [#(#fields),*] as #tuple;
            }
        }
    }

    fn constructor(&self, id: EntityId, members: &[Member]) -> TokenStream {
        let (name, signature) = (
            self.api.name(Named::Entity(id)),
            self.api.constructor_signature(members),
        );
        let fields = members.iter().filter_map(|member| {
            let field = ident(&member.field());
            Some(if self.api.explicit(member)? {
                quote!(#field: None)
            } else {
                quote!(#field)
            })
        });
        quote! {
            impl #name {
                #[doc = " With the required attributes, and the others unset."]
                #[inline]
                #signature { Self { #(#fields),* } }
            }
        }
    }

    fn accessor(&self, member: &Member) -> TokenStream {
        let (def, attribute) = (&self.schema[member.effective], self.attribute(member.root));
        let body = match def.kind {
            AttributeKind::Inverse { entity, .. } => {
                let function = ident(if matches!(def.ty, Type::Aggregate(_)) {
                    "inverse"
                } else {
                    "single_inverse"
                });
                let entity = self.api.name(Named::Entity(entity));
                quote!(private::#function::<#entity>(self, #attribute))
            }
            _ => {
                let owned = self.api.member_type(member, Api::owned);
                quote!(private::get::<#owned>(self, #attribute))
            }
        };
        let source = matches!(def.kind, AttributeKind::Derived(_))
            .then(|| docs::source(&self.schema.excerpt(def.span)));
        let doc = doc(&format!(
            "{}{}",
            self.api.member_doc(member),
            source.unwrap_or_default()
        ));
        let signature = self.api.accessor_signature(member);
        quote!(#doc #[inline] #signature { #body })
    }

    fn rule_method(&self, method: &RuleMethod) -> TokenStream {
        let rule = &self.plan.entity_rules[method.entity.index()][method.place];
        let description = self.api.description(
            &self.schema[method.entity].where_rules[method.place].description,
            DeclarationId::Entity(method.entity),
        );
        let doc = doc(&format!(
            "The verdict of the rule `{}`.{description}{}",
            rule.name,
            docs::source(&rule.text)
        ));
        let (signature, code) = (rule_signature(method), self.code(rule.code));
        quote!(#doc #[inline] #signature { private::check(self, #code) })
    }

    fn setter(&self, member: &Member) -> Option<TokenStream> {
        self.api.explicit(member)?;
        let (name, ty) = (
            ident(&member.setter()),
            self.api.member_type(member, Api::owned),
        );
        let (doc, attribute) = (
            doc(&format!("Sets `{}`.", self.schema[member.effective].name)),
            self.attribute(member.root),
        );
        Some(quote! {
            #doc
            #[inline]
            pub fn #name(&mut self, value: #ty) -> rt::Result<()> { private::set(self, #attribute, value) }
        })
    }
}

/// The fields as a tuple; as a tuple of tuples if there are more than the runtime takes in one.
fn tuple(fields: &[Ident]) -> TokenStream {
    const LONGEST: usize = 16;
    if fields.len() <= LONGEST {
        return quote!((#(#fields,)*));
    }
    let groups = fields
        .chunks(LONGEST.max(fields.len().div_ceil(LONGEST)))
        .map(tuple);
    quote!((#(#groups,)*))
}

pub(super) fn rule_signature(method: &RuleMethod) -> TokenStream {
    let name = ident(&method.name);
    quote!(pub fn #name(&self) -> rt::Result<rt::Logical>)
}

impl Api<'_> {
    pub(super) fn struct_definition(
        &self,
        id: EntityId,
        members: &[Member],
        is_whole: bool,
    ) -> TokenStream {
        let (def, name) = (&self.schema[id], self.name(Named::Entity(id)));
        let head = when(is_whole, || {
            let (kind, view) = (
                if def.is_abstract {
                    "abstract entity"
                } else {
                    "entity"
                },
                self.view_name(Named::Entity(id)),
            );
            let (description, source) = (
                self.description(&def.origin.description, DeclarationId::Entity(id)),
                docs::source(&self.schema.excerpt(def.origin.span)),
            );
            let doc = doc(&format!(
                "The {kind} `{}` as plain data; [`{view}`] reads one in a model.{description}{source}",
                def.name
            ));
            let default = members
                .iter()
                .all(|member| self.explicit(member) != Some(false))
                .then(|| quote!(Default));
            quote!(#doc #[derive(Clone, Debug, PartialEq, #default)])
        });
        let fields = members
            .iter()
            .filter(|member| self.explicit(member).is_some())
            .map(|member| {
                let (doc, name) = (
                    when(is_whole, || doc(&self.member_doc(member))),
                    ident(&member.field()),
                );
                let ty = self.member_type(member, Self::owned);
                quote!(#doc pub #name: #ty,)
            });
        quote!(#head pub struct #name { #(#fields)* })
    }

    pub(super) fn constructor_signature(&self, members: &[Member]) -> TokenStream {
        let required = members
            .iter()
            .filter(|member| self.explicit(member) == Some(false));
        let (names, types): (Vec<_>, Vec<_>) = required
            .map(|member| {
                (
                    ident(&member.field()),
                    self.member_type(member, Self::owned),
                )
            })
            .unzip();
        quote!(pub fn new(#(#names: #types),*) -> Self)
    }

    pub(super) fn accessor_signature(&self, member: &Member) -> TokenStream {
        let (def, name) = (&self.schema[member.effective], ident(&member.accessor()));
        if let (AttributeKind::Inverse { .. }, Type::Aggregate(aggregate)) = (&def.kind, &def.ty) {
            let item = self.view(&aggregate.element);
            return quote!(pub fn #name(&self) -> impl Iterator<Item = #item> + use<'m>);
        }
        let view = self.member_type(member, Self::view);
        quote!(pub fn #name(&self) -> rt::Result<#view>)
    }

    /// A derived attribute is optional, since any expression can give `?`.
    fn member_type(&self, member: &Member, form: fn(&Self, &Type) -> TokenStream) -> TokenStream {
        let def = &self.schema[member.effective];
        optional(
            matches!(
                def.kind,
                AttributeKind::Explicit { optional: true } | AttributeKind::Derived(_)
            ),
            form(self, &def.ty),
        )
    }

    fn member_doc(&self, member: &Member) -> String {
        let (def, root) = (&self.schema[member.effective], &self.schema[member.root]);
        let (before, after) = match def.kind {
            AttributeKind::Explicit { optional } => {
                (if optional { "OPTIONAL " } else { "" }, String::new())
            }
            AttributeKind::Derived(_) => ("", String::new()),
            AttributeKind::Inverse { attribute, .. } => {
                ("", format!(" FOR {}", self.schema[attribute].name))
            }
        };
        let declaration = format!(
            "{}.{} : {before}{}{after}",
            self.schema[def.owner].name,
            def.name,
            self.schema.type_text(&def.ty)
        );
        let description = if def.description.is_empty() {
            &root.description
        } else {
            &def.description
        };
        docs::code(&declaration) + &self.description(description, DeclarationId::Entity(def.owner))
    }
}

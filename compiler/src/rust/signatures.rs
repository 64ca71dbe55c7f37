//! The generated API of one declaration, without bodies or comments, for the reference site.

use quote::quote;

use super::entities::rule_signature;
use super::held::Types;
use super::names::function_names;
use super::print;
use super::spelling::{as_value, ident, snake};
use super::type_names::Api;
use crate::ir::{self, DeclarationId, EntityId, Named};
use crate::plan::{Kinds, Plan};

pub(crate) struct Signatures<'s> {
    api: Api<'s>,
    functions: Vec<String>,
    kinds: Kinds,
}

impl<'s> Signatures<'s> {
    pub fn new(schema: &'s ir::Schema) -> Self {
        Self {
            api: Api::new(schema),
            functions: function_names(schema),
            kinds: Plan::new(schema).kinds,
        }
    }

    /// Empty for a constant or a global rule, which callers cannot name.
    pub fn of(&self, id: DeclarationId) -> String {
        match id {
            DeclarationId::Entity(id) => self.entity(id),
            DeclarationId::Type(id) => print::items(self.api.type_definition(id, false)),
            DeclarationId::Function(id) => {
                let def = &self.api.schema[id];
                let name = ident(&self.functions[id.index()]);
                let signature = &self.kinds.functions[id.index()];
                let types = Types::new(&self.api);
                let parameters = def.parameters.iter().zip(&signature.variables);
                let parameters = parameters.map(|(parameter, &kind)| {
                    let name = ident(&as_value(snake(&parameter.variable.name)));
                    let lent = parameter.by_reference.then(|| quote!(&mut));
                    let ty = types.spelled(kind);
                    quote!(#name: #lent #ty)
                });
                let result = def.result.as_ref().map(|_| types.spelled(signature.result));
                let result = result.map(|ty| quote!(-> #ty));
                without_bodies(&print::items(
                    quote!(fn #name<'m>(cx: &Context<'m>, #(#parameters),*) #result {}),
                ))
            }
            DeclarationId::Constant(_) | DeclarationId::Rule(_) => String::new(),
        }
    }

    fn entity(&self, id: EntityId) -> String {
        let (api, members) = (&self.api, self.api.members(id));
        let (name, view) = (
            api.name(Named::Entity(id)),
            api.view_name(Named::Entity(id)),
        );
        let (definition, constructor) = (
            api.struct_definition(id, &members, false),
            api.constructor_signature(&members),
        );
        let accessors = members.iter().map(|member| api.accessor_signature(member));
        let methods: Vec<_> = accessors
            .chain(api.new_rules(id).iter().map(rule_signature))
            .collect();
        let impls = quote!(impl #name { #constructor {} } impl<'m> #view<'m> { #(#methods {})* });
        print::items(definition) + "\n" + &without_bodies(&print::items(impls))
    }
}

fn without_bodies(text: &str) -> String {
    text.replace(" {}\n", ";\n")
        .replace("Ref<'m>;\n", "Ref<'m> {}\n")
}

//! `entities.rs`: for each entity a struct, a view with accessors, and an editor with setters.

use std::collections::BTreeSet;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::docs::{self, doc, when};
use super::members::{Member, RuleMethod};
use super::print;
use super::spelling::{ident, snake};
use super::type_names::{Api, optional};
use super::typed_layer::TypedLayer;
use crate::ir::{AttributeKind, DeclarationId, EntityId, Named, Type};
use crate::parallel;
use crate::plan::bare;

/// The most fields that the runtime takes in one tuple.
const LONGEST_TUPLE: usize = 24;

/// The entities of one level share a generic view and editor, which wrap those of the level above.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Level {
    /// The extern entity whose view the topmost level wraps, in place of an `Instance`.
    base: Option<EntityId>,
    depth: usize,
}

impl TypedLayer<'_> {
    pub(super) fn entities_file(&self) -> String {
        let imports = quote! {
            use ::express_runtime::__private::{self as private, Editor};
            use ::express_runtime::{self as rt, Id, Instance};
            #[cfg(not(doc))]
            use ::express_runtime::__view_aliases as view_names;
            #[cfg(doc)]
            use ::express_runtime::__view_structs as view_names;
            use super::types::*;
        };
        let entities = &self.selection.entities;
        let levels: BTreeSet<_> = entities.iter().map(|&id| self.level(id)).collect();
        let head = String::from_iter(levels.into_iter().map(|level| self.level_module(level)));
        let mut items = parallel::map(entities, |&id| self.entity_items(id));
        items.splice(0..0, (!head.is_empty()).then_some(head));
        if !self.is_common() {
            let schema = match self.externs.paths.first() {
                Some(base) => format!("<{base}::Model as private::TypedModel>::Schema"),
                None => "super::Schema".to_owned(),
            };
            items.insert(0, format!("type ModelSchema_ = {schema};\n"));
        }
        self.file(imports, &items)
    }

    fn level(&self, id: EntityId) -> Level {
        let mut level = Level {
            base: None,
            depth: 0,
        };
        for parent in std::iter::successors(self.api.parent(id), |&id| self.api.parent(id)) {
            if self.externs.has(Named::Entity(parent)) {
                level.base = Some(parent);
                break;
            }
            level.depth += 1;
        }
        level
    }

    fn level_name(&self, Level { base, depth }: Level) -> String {
        match base {
            Some(base) => format!(
                "{}_depth{depth}",
                snake(&self.api.name(Named::Entity(base)).to_string())
            ),
            None => format!("depth{depth}"),
        }
    }

    fn level_module(&self, level: Level) -> String {
        let [view, editor] = match level.depth.checked_sub(1) {
            Some(depth) => {
                let above = self.level_name(Level { depth, ..level });
                ["View", "Edit"].map(|name| format!("{above}::{name}<'m, T::DerefParent>"))
            }
            None => self.wrapped(level.base).map(|name| format!("{name}<'m>")),
        };
        let to_struct = if self.is_common() { "" } else { "; to_struct" };
        format!(
            "rt::__views!(mod {}<'m, T>: super::{view}, super::{editor}{to_struct});\n",
            self.level_name(level)
        )
    }

    /// The names of the view and the editor that those of a subtype of `parent` dereference to.
    fn wrapped(&self, parent: Option<EntityId>) -> [String; 2] {
        match parent {
            Some(id) => [
                self.api.view_name(Named::Entity(id)),
                self.api.editor_name(id),
            ]
            .map(|name| name.to_string()),
            None => ["Instance", "Editor"].map(str::to_owned),
        }
    }

    fn entity_items(&self, id: EntityId) -> String {
        let api = self.api;
        let view = api.view_name(Named::Entity(id));
        let editor = api.editor_name(id);
        let members = api.members(id);
        let new_members = api.new_members(id, &members);
        let rules = match self.selection.has_rules {
            true => api.new_rules(id),
            false => Vec::new(),
        };
        let constructor = (!self.is_common()).then(|| self.constructor(id, &members));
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
        let impls = print::items(quote!(#constructor #readers #setters));
        let declaration = print::macro_call("__entity_type", &self.declaration(id, &members));
        match impls.is_empty() {
            true => declaration,
            false => format!("{declaration}\n{impls}"),
        }
    }

    /// The three types of an entity, and its place in the hierarchy.
    fn declaration(&self, id: EntityId, members: &[Member]) -> String {
        let api = self.api;
        let name = api.name(Named::Entity(id));
        let view = api.view_name(Named::Entity(id));
        let parent = api.parent(id);
        let [inner_view, inner_editor] = self.wrapped(parent);
        let level = self.level_name(self.level(id));
        let alias = |alias, generic: &str| {
            let head = format!("pub type {alias}<'m> =");
            let tail = format!("{level}::{generic}<'m, {name}>;");
            let gap = if head.len() + tail.len() < print::MACRO_WIDTH {
                " "
            } else {
                "\n    "
            };
            format!("{head}{gap}{tail}\n")
        };
        let mut text = print::items(match self.is_common() {
            true => api.marker_definition(id),
            false => api.struct_definition(id, members, true),
        });
        text += &format!(
            "\n/// An instance of [`{name}`] in a model. It has the methods of [`{inner_view}`] too.\n"
        );
        if let Some(differences) = api
            .differences
            .and_then(|all| all.of_declarations.get(&Named::Entity(id)))
        {
            text.extend(
                differences
                    .lines()
                    .skip(1)
                    .map(|line| format!("/// {line}").trim_end().to_owned() + "\n"),
            );
        }
        text += &alias(view, "View");
        text += &format!("\n/// The setters of an instance of [`{name}`], from `Model::edit`.\n");
        text += &alias(api.editor_name(id), "Edit");
        text += &format!("\nid: {};\n", id.index());
        let parent = api.name(Named::Entity(parent.unwrap_or(id)));
        text += &format!("derefs_to: {parent}, {inner_view}, {inner_editor};\n");
        let supertypes = self.schema[id].lineage.iter().filter(|&&other| other != id);
        text += &print::labelled_list(
            "supertypes",
            supertypes.map(|&id| api.name(Named::Entity(id))),
        );
        if !self.is_common() && !api.can_be_pattern(members) {
            text += "implements: Clone, Debug, PartialEq;\n";
        }
        let stored: Vec<_> = members
            .iter()
            .filter(|member| api.explicit(member).is_some())
            .collect();
        if stored.len() > LONGEST_TUPLE && !self.is_common() {
            let names = nested_tuple(&stored, &Member::field);
            let types = nested_tuple(&stored, &|member| {
                print::type_text(api.member_type(member, Api::owned))
            });
            text += &format!("groups: {names}\n    as {types};\n");
        }
        text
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
        let def = &self.schema[member.effective];
        let function = ident(match (&def.kind, &def.ty) {
            (AttributeKind::Inverse { .. }, Type::Aggregate(_)) => "referrers",
            (AttributeKind::Inverse { .. }, _) => "referrer",
            _ => "read",
        });
        let last = match self.api.differences {
            Some(differences) => differences.of_attributes.get(&member.effective).cloned(),
            None => matches!(def.kind, AttributeKind::Derived(_))
                .then(|| docs::source(&self.schema.excerpt(def.span))),
        };
        let doc = doc(&(self.api.member_doc(member) + &last.unwrap_or_default()));
        let signature = self.api.accessor_signature(member);
        let attribute = Literal::usize_unsuffixed(member.root.index());
        quote!(#doc #[inline] #signature { private::#function(self, #attribute) })
    }

    fn rule_method(&self, method: &RuleMethod) -> TokenStream {
        let rule = &self.rules[method.entity.index()][method.place];
        let description = self.api.description(
            &self.schema[method.entity].where_rules[method.place].description,
            DeclarationId::Entity(method.entity),
        );
        let doc = doc(&format!(
            "The verdict of the rule `{}`.{description}{}",
            rule.name,
            docs::source(&rule.text)
        ));
        let signature = rule_signature(method);
        let entity = Literal::usize_unsuffixed(method.entity.index());
        let place = Literal::usize_unsuffixed(method.place);
        quote!(#doc #[inline] #signature { private::verdict(self, #entity, #place) })
    }

    fn setter(&self, member: &Member) -> Option<TokenStream> {
        self.api.explicit(member)?;
        let name = ident(&member.setter());
        let ty = self.api.member_type(member, Api::owned);
        let doc = doc(&format!("Sets `{}`.", self.schema[member.effective].name));
        let attribute = Literal::usize_unsuffixed(member.root.index());
        Some(quote! {
            #doc
            #[inline]
            pub fn #name(&mut self, value: #ty) -> rt::Result<()> { private::write(self, #attribute, value) }
        })
    }
}

/// A tuple of the fields, or of tuples of them if they are too many.
fn nested_tuple(fields: &[&Member], text: &dyn Fn(&Member) -> String) -> String {
    let parts: Vec<_> = match fields.len() <= LONGEST_TUPLE {
        true => fields.iter().map(|member| text(member)).collect(),
        false => {
            let groups = fields.chunks(LONGEST_TUPLE.max(fields.len().div_ceil(LONGEST_TUPLE)));
            groups.map(|group| nested_tuple(group, text)).collect()
        }
    };
    format!("({},)", parts.join(", "))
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
        let name = self.name(Named::Entity(id));
        let head = when(is_whole, || {
            let def = &self.schema[id];
            let kind = if def.is_abstract {
                "abstract entity"
            } else {
                "entity"
            };
            let doc = doc(&format!(
                "The {kind} `{}` as plain data; [`{}`] reads one in a model.{}",
                def.name,
                self.view_name(Named::Entity(id)),
                self.details(Named::Entity(id))
            ));
            let default = members
                .iter()
                .all(|member| self.explicit(member) != Some(false))
                .then(|| quote!(Default));
            match self.can_be_pattern(members) {
                true => quote!(#doc #[derive(Clone, Debug, PartialEq, #default)]),
                false => doc,
            }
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

    /// Whether a constant of the struct could stand in a pattern, which needs a derived `PartialEq`. The runtime's
    /// impls build sooner, and serve where a required field is an id, a string or a list.
    fn can_be_pattern(&self, members: &[Member]) -> bool {
        let required = members
            .iter()
            .filter(|member| self.explicit(member) == Some(false));
        !required
            .map(|member| bare(self.schema, &self.schema[member.effective].ty))
            .any(|ty| matches!(ty, Type::Entity(_) | Type::String(_) | Type::Aggregate(_)))
    }

    /// Common views have no struct, since a copy would lose what only some versions have.
    fn marker_definition(&self, id: EntityId) -> TokenStream {
        let name = self.name(Named::Entity(id));
        let doc = doc(&format!(
            "Stands for the entity `{}` of any version, in `all`, `downcast` and `Id`; [`{}`] reads one.{}",
            self.schema[id].name,
            self.view_name(Named::Entity(id)),
            self.details(Named::Entity(id))
        ));
        quote!(#doc #[derive(Debug)] pub enum #name {})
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
            AttributeKind::Inverse { .. } if self.differences.is_some() => {
                ("INVERSE ", String::new())
            }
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

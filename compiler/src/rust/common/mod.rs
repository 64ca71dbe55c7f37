//! Common views: one module for what several schemas share.
//!
//! ```text
//! SCHEMA v1; ENTITY post; height : REAL; END_ENTITY; END_SCHEMA;
//! SCHEMA v2; ENTITY post; height : OPTIONAL REAL; colour : STRING; END_ENTITY; END_SCHEMA;
//! ```
//!
//! These are merged into a schema with a `post` that has an optional `height` and no `colour`, which then gets views
//! and editors like any other. The module has no tables: it lists what each version calls its entities and attributes,
//! and the runtime translates its ids into those of the model's version.

mod entities;
mod merged;
mod notes;
mod types;
mod versions;

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::doc;
use super::externs::Externs;
use super::module::{self, MARKER};
use super::print;
use super::selection::{Selection, with_all_they_need};
use super::spelling::{as_value, ident};
use super::type_names::Api;
use super::typed_layer::TypedLayer;
use super::wishes::Wishes;
use crate::ir::{self, Named};
use crate::parallel;
use merged::Merged;
use versions::Versions;

/// A module of common views, and what the versions' own modules need for it.
pub(crate) struct Common {
    /// Each file's path below the output folder, and its text; the root first.
    pub files: Vec<(String, String)>,
    /// With `only`: for each version, its names for the common entities, so that each view has one to convert to.
    pub only: Vec<Vec<String>>,
}

pub(crate) fn generate(stem: &str, schemas: &[&ir::Schema], wishes: &Wishes) -> Common {
    parallel::with_big_stack(|| {
        let versions = Versions::new(schemas);
        let mut merged = Merged::new(&versions);
        merged.add_entities();
        merged.add_types();
        let wanted = wanted_names(&merged, wishes.only.as_deref());
        let selection = Selection::without_code(with_all_they_need(&merged.schema, Some(&wanted)));
        let mut api = Api::with_differences(&merged.schema, Some(&merged.differences));
        api.only = Some(selection.declarations().collect());
        let layer = TypedLayer {
            schema: &merged.schema,
            api: &api,
            selection: &selection,
            externs: &Externs::default(),
            rules: &[],
        };
        let names = versions.names().join(", ");
        let mut header = format!("// {MARKER} from the schemas {names}. Do not edit.\n");
        header.extend(schemas.iter().map(|schema| module::copyright(schema)));
        let parts = vec![("versions", versions_file(&merged))];
        let own_names = |place| {
            let declarations = selection.declarations();
            declarations
                .filter_map(|named| merged.names_of(named)[place])
                .map(str::to_owned)
                .collect()
        };
        Common {
            files: module::files(stem, &header, &layer, parts, root_items(&versions)),
            only: (0..schemas.len()).map(own_names).collect(),
        }
    })
}

/// The common declarations that `only` names in any version's spelling; without it, all that every version has.
fn wanted_names(merged: &Merged, only: Option<&[String]>) -> Vec<String> {
    let is_wanted = |&named: &Named| {
        let names = merged.names_of(named);
        let is_named = |name: &&str| {
            only.is_none_or(|only| only.iter().any(|other| other.eq_ignore_ascii_case(name)))
        };
        merged.is_shared(named) && names.iter().flatten().any(is_named)
    };
    let wanted = merged.schema.all_named().filter(is_wanted);
    wanted
        .map(|named| merged.schema.name_of(named).to_owned())
        .collect()
}

fn version_modules(versions: &Versions) -> Vec<proc_macro2::Ident> {
    let names = versions.names().into_iter();
    names
        .map(|name| ident(&as_value(name.to_ascii_lowercase())))
        .collect()
}

/// What each version calls the declarations, as the runtime's `CommonNames` takes it.
fn versions_file(merged: &Merged) -> String {
    let row = |names: Vec<String>| match names.iter().all(|name| *name == names[0]) {
        true => names[0].clone(),
        false => names.join(" "),
    };
    let declaration = |named| {
        row(merged
            .names_of(named)
            .into_iter()
            .flatten()
            .map(str::to_owned)
            .collect())
    };
    let entities = merged
        .schema
        .entity_ids()
        .map(Named::Entity)
        .map(declaration);
    let attributes = merged
        .schema
        .attribute_ids()
        .map(|id| row(merged.qualified_names(id)));
    let types = merged
        .schema
        .type_ids()
        .map(Named::Type)
        .filter(|&named| merged.is_shared(named));
    let renamed_types = types.map(declaration).filter(|row| row.contains(' '));
    print::items(quote! {
        use ::express_runtime::__private::CommonNames;

        #[doc = " A row has the name in each version, or one name for all."]
        pub const NAMES: CommonNames = CommonNames {
            entities: &[#(#entities),*],
            attributes: &[#(#attributes),*],
            renamed_types: &[#(#renamed_types),*],
        };
    })
}

fn root_items(versions: &Versions) -> TokenStream {
    let modules = version_modules(versions);
    let last = modules.last();
    let count = proc_macro2::Literal::usize_unsuffixed(modules.len());
    let model_doc = doc(&format!(
        "A model of {}, whichever its file names. [`Schema`] lists the entities that have no common view.",
        notes::listed(&versions.names(), "or")
    ));
    let schema_doc = doc(&format!(
        "Ties a model and its entities to these common views.{}",
        notes::unshared_entities(versions)
    ));
    quote! {
        #model_doc
        #[allow(dead_code)]
        pub type Model = ::express_runtime::Model<Schema>;

        #schema_doc
        #[derive(Debug)]
        pub enum Schema {}

        impl ::express_runtime::GeneratedSchema for Schema {
            #[inline]
            fn get() -> &'static ::express_runtime::Schema { super::#last::schema() }

            #[inline]
            fn module() -> Option<&'static ::express_runtime::__private::Module> {
                use ::express_runtime::__private::Module;
                static MODULE: Module = Module::common(&[#(super::#modules::schema),*], versions::NAMES);
                Some(&MODULE)
            }
        }

        #[doc = " The declarations of each version, for reflection."]
        #[allow(dead_code)]
        pub fn schemas() -> [&'static ::express_runtime::Schema; #count] { [#(super::#modules::schema()),*] }
    }
}

//! The generator's options, and their validation.

use super::spelling::{as_value, file_stem, is_keyword};
use crate::diagnostic::did_you_mean;
use crate::ir;

/// The default is one whole module for each schema.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wishes {
    pub only: Option<Vec<String>>,
    pub omits_rules: bool,
    /// The name of the module of common views.
    pub common: Option<String>,
    pub externs: Vec<ExternSchema>,
}

/// A schema whose Rust types exist already.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExternSchema {
    pub name: String,
    /// Of its module.
    pub path: String,
}

impl ExternSchema {
    pub fn declares(&self, origin: &ir::Origin) -> bool {
        origin.schema.eq_ignore_ascii_case(&self.name)
    }

    pub fn is_used_by(&self, schema: &ir::Schema) -> bool {
        let mut origins = schema.declaration_ids().map(|id| schema.declaration(id).1);
        !schema.name.eq_ignore_ascii_case(&self.name) && origins.any(|origin| self.declares(origin))
    }

    fn complaint(&self, schemas: &[&ir::Schema]) -> Option<String> {
        let name = self.name.escape_debug();
        let is_plain = |path: syn::Path| {
            path.segments
                .iter()
                .all(|segment| segment.arguments.is_none())
        };
        if !syn::parse_str(&self.path).is_ok_and(is_plain)
            || !self.path.starts_with("::") && !self.path.starts_with("crate")
        {
            return Some(format!(
                "the path `{}` of the extern schema `{name}` must lead to its module from `::` or `crate`, as `::ifc4` or `crate::ifc4` does",
                self.path.escape_debug()
            ));
        }
        if schemas.iter().any(|schema| self.is_used_by(schema)) {
            return None;
        }
        let interfaced = schemas.iter().flat_map(|schema| {
            let origins = schema
                .declaration_ids()
                .map(|id| schema.declaration(id).1.schema.as_str());
            origins.filter(|origin| *origin != schema.name)
        });
        Some(format!(
            "no schema takes a declaration from the extern schema `{name}`{}",
            advice(&self.name, interfaced)
        ))
    }
}

impl Wishes {
    pub fn is_extern(&self, schema: &str) -> bool {
        self.externs
            .iter()
            .any(|base| base.name.eq_ignore_ascii_case(schema))
    }

    /// Says what is wrong with the first wish that does not fit these schemas.
    pub fn complaint(&self, schemas: &[&ir::Schema]) -> Option<String> {
        let declared = || {
            let each = schemas.iter();
            each.flat_map(|schema| schema.all_named().map(|named| schema.name_of(named)))
        };
        let mut wanted = self.only.iter().flatten();
        let unknown = wanted.find(|name| !declared().any(|other| other.eq_ignore_ascii_case(name)));
        let of_only = unknown.map(|name| {
            format!(
                "`only` names `{}`, which is no entity or type of the schema{}",
                name.escape_debug(),
                advice(name, declared())
            )
        });
        of_only.or_else(|| self.externs.iter().find_map(|base| base.complaint(schemas)))
    }

    /// As `complaint`, for what concerns the schemas as a set of modules.
    pub fn complaint_of_modules(&self, schemas: &[&ir::Schema]) -> Option<String> {
        let stem = |schema: &ir::Schema| file_stem(&schema.name.to_ascii_lowercase());
        for (place, schema) in schemas.iter().enumerate() {
            if schemas[..place]
                .iter()
                .any(|earlier| stem(earlier) == stem(schema))
            {
                return Some(format!(
                    "two schemas are named {}, so one module would replace the other; generate them into different folders",
                    schema.name
                ));
            }
        }
        let name = self.common.as_deref()?;
        let is_snake = name.starts_with(|c: char| c.is_ascii_lowercase())
            && name
                .chars()
                .all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_');
        let is_its_module = |schema: &&ir::Schema| {
            let stem = schema.name.to_ascii_lowercase();
            stem == name || as_value(stem) == name
        };
        let fault = if !is_snake {
            "its name must begin with a small letter, and have only small letters, digits and `_`"
        } else if is_keyword(name) {
            "its name is a keyword of Rust"
        } else if schemas.iter().any(is_its_module) {
            "the module of one of the schemas has that name"
        } else if schemas.len() < 2 {
            "it needs two or more schemas, and in build.rs `compile_all`"
        } else {
            return None;
        };
        Some(format!(
            "the common module `{}` cannot be generated: {fault}",
            name.escape_debug()
        ))
    }
}

fn advice<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> String {
    did_you_mean(unknown, known)
        .map_or_else(String::new, |name| format!("; did you mean `{name}`?"))
}

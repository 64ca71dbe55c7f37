//! What `entities.rs` and `types.rs` are written from, for one schema or for common views.

use proc_macro2::TokenStream;

use super::externs::Externs;
use super::mentions::mentions;
use super::print;
use super::selection::Selection;
use super::type_names::Api;
use crate::ir;
use crate::plan::Rule;

pub(super) struct TypedLayer<'a> {
    pub schema: &'a ir::Schema,
    pub api: &'a Api<'a>,
    pub selection: &'a Selection,
    pub externs: &'a Externs,
    /// The WHERE rules of each entity, if the selection has rules.
    pub rules: &'a [Vec<Rule>],
}

impl TypedLayer<'_> {
    pub fn is_common(&self) -> bool {
        self.api.differences.is_some()
    }

    /// The items under `imports` and those of the extern types that they mention.
    pub fn file(&self, imports: TokenStream, items: &[String]) -> String {
        let mut imports = print::lines(imports);
        if !self.externs.paths.is_empty() {
            let mentioned = mentions(items.iter().map(String::as_str));
            for line in self
                .externs
                .imports(|named| self.api.names.of(named), &mentioned)
            {
                imports += &print::lines(line.parse().expect("the path has been checked"));
            }
        }
        items.iter().fold(imports, |text, item| text + "\n" + item)
    }
}

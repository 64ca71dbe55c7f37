//! Faulty code has no tree, so it is compared as text: without layout and remarks, and with the names of the long form.

use express_text::tokens::{Kind, Tokens};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::Schema;

/// All names are in upper case.
pub struct Spellings {
    /// The root and the modules that its declarations come from.
    schemas: FxHashSet<String>,
    /// From a declared name to the one that `AS` gave.
    renamed: FxHashMap<String, String>,
}

impl Spellings {
    pub fn new(schema: &Schema) -> Self {
        let declarations = || schema.declaration_ids().map(|id| schema.declaration(id));
        let modules = declarations().map(|(_, origin)| &origin.schema);
        let modules = FxHashSet::from_iter(modules.chain([&schema.name]));
        let changed = declarations().filter(|(name, origin)| *name != origin.name);
        let mut renamed: FxHashMap<_, _> = changed
            .map(|(name, origin)| (origin.name.to_ascii_uppercase(), name.to_ascii_uppercase()))
            .collect();
        if !renamed.is_empty() {
            for (name, _) in declarations() {
                renamed.remove(&name.to_ascii_uppercase());
            }
        }
        Self {
            schemas: modules
                .iter()
                .map(|name| name.to_ascii_uppercase())
                .collect(),
            renamed,
        }
    }

    pub fn canonical(&self, code: &str) -> String {
        let code = code.to_ascii_uppercase();
        let mut words = Vec::new();
        for token in Tokens::new(&code) {
            match token.kind {
                Kind::Remark | Kind::UnicodeSpace => {}
                Kind::Word => words.push(self.name(token.text)),
                Kind::String => {
                    let parts = token.text.split(['.', '\'']);
                    words.extend(parts.map(|part| match self.schemas.contains(part) {
                        true => "'",
                        false => self.name(part),
                    }));
                }
                _ => words.push(token.text),
            }
        }
        words.join(" ")
    }

    /// A clash puts `schema_dot_` before a name.
    fn name<'a>(&'a self, word: &'a str) -> &'a str {
        let name = self.renamed.get(word).map_or(word, String::as_str);
        name.rsplit("_DOT_").next().unwrap_or(name)
    }
}

//! Finds two modules that import each other.
//!
//! A module imports the file that defines an item which it names, also through re-exports. A `pub use` alone is no
//! import, so a `mod.rs` may gather its children's items.

use std::collections::{BTreeMap, BTreeSet};

use super::tokens::{Token, group_length, starts_with, tokens};

/// From the root of the crate.
type Path<'t> = Vec<&'t str>;

const DEFINERS: [&str; 7] = ["const", "enum", "fn", "static", "struct", "trait", "type"];

#[derive(Default)]
struct Module<'t> {
    file: &'t str,
    defined: BTreeSet<&'t str>,
    /// What each `use` binds: a name, or `*`.
    bindings: Vec<(&'t str, Path<'t>)>,
    mentioned: Vec<Path<'t>>,
}

struct Crate<'t>(BTreeMap<Path<'t>, Module<'t>>);

pub fn cycles(sources: &[(String, String)]) -> Vec<String> {
    let mut crates: BTreeMap<&str, Crate> = BTreeMap::new();
    for (file, text) in sources {
        let Some((folder, inner)) = file.split_once("/src/") else {
            continue;
        };
        let mut path = Vec::from_iter(inner.trim_end_matches(".rs").split('/'));
        if ["mod", "lib", "main"].contains(&path[path.len() - 1]) {
            path.pop();
        }
        let modules = crates.entry(folder).or_insert(Crate(BTreeMap::new()));
        modules.0.insert(path, Module::read(file, &tokens(text)));
    }
    let imports: BTreeSet<_> = crates.values().flat_map(Crate::imports).collect();
    let mutual = imports
        .iter()
        .filter(|&&(a, b)| a < b && imports.contains(&(b, a)));
    mutual
        .map(|(a, b)| format!("{a} and {b} import each other"))
        .collect()
}

impl<'t> Module<'t> {
    fn read(file: &'t str, mut rest: &[Token<'t>]) -> Self {
        let mut module = Self {
            file,
            ..Self::default()
        };
        let mut is_public = false;
        let mut depth = 0;
        while let [token, after @ ..] = rest {
            let whole = rest;
            rest = after;
            match token.text {
                // In an inline module, such as that of the tests, `super` means this file.
                "mod" if after.get(1).is_some_and(|next| next.text == "{") => {
                    rest = &after[group_length(after)..]
                }
                // Paths in generated code are those of another crate.
                "quote" if starts_with(after, &["!"]) => rest = &after[group_length(after)..],
                "use" => {
                    let before = module.bindings.len();
                    module.use_tree(&mut rest, Vec::new());
                    let paths = module.bindings[before..]
                        .iter()
                        .map(|(_, path)| path.clone());
                    module.mentioned.extend(paths.filter(|_| !is_public));
                }
                "pub" => is_public = true,
                ";" => is_public = false,
                "{" | "}" => {
                    depth += if token.text == "{" { 1 } else { -1 };
                    is_public = false;
                }
                word if depth == 0 && DEFINERS.contains(&word) => {
                    module.defined.extend(after.first().map(|name| name.text))
                }
                // A macro's `$crate::…` is an import of its caller.
                "$" => rest = after.get(path(after).len() * 3 - 2..).unwrap_or_default(),
                _ if token.is_word && starts_with(after, &[":", ":"]) => {
                    let path = path(whole);
                    rest = &whole[path.len() * 3 - 2..];
                    module.mentioned.push(path);
                }
                _ => {}
            }
        }
        module
    }

    /// Reads up to the `,`, `}` or `;` that ends the tree.
    fn use_tree(&mut self, rest: &mut &[Token<'t>], mut prefix: Path<'t>) {
        let mut alias = None;
        while let [token, after @ ..] = *rest {
            match token.text {
                "," | "}" | ";" => break,
                "{" => {
                    while rest.first().is_some_and(|token| token.text != "}") {
                        *rest = &rest[1..];
                        if rest.first().is_some_and(|token| token.text != "}") {
                            self.use_tree(rest, prefix.clone());
                        }
                    }
                    *rest = rest.get(1..).unwrap_or_default();
                    return;
                }
                "as" | "*" => alias = Some(token.text),
                word if token.is_word && alias.is_some() => alias = Some(word),
                word if token.is_word && word != "self" => prefix.push(word),
                _ => {}
            }
            *rest = after;
        }
        self.bindings
            .extend(alias.or(prefix.last().copied()).map(|name| (name, prefix)));
    }
}

/// The words of `a::b::c`.
fn path<'t>(tokens: &[Token<'t>]) -> Path<'t> {
    let goes_on = |next: &&[Token]| starts_with(next, &[":", ":"]) && next[2].is_word;
    let further = tokens[1..].chunks_exact(3).take_while(goes_on);
    let words = [&tokens[0]].into_iter().chain(further.map(|next| &next[2]));
    words.map(|word| word.text).collect()
}

impl<'t> Crate<'t> {
    fn imports(&self) -> impl Iterator<Item = (&'t str, &'t str)> {
        self.0.iter().flat_map(move |(own, module)| {
            let targets = module
                .mentioned
                .iter()
                .filter_map(|path| self.home(own.clone(), path, 0));
            targets.map(|target| (module.file, target))
        })
    }

    /// The file that defines what `path` means in the module `at`. `None` for another crate's item.
    fn home(&self, mut at: Path<'t>, path: &[&'t str], hops: usize) -> Option<&'t str> {
        // Globs may lead in a circle.
        let module = self.0.get(&at).filter(|_| hops < 12)?;
        let Some((&name, rest)) = path.split_first() else {
            return Some(module.file);
        };
        match name {
            "crate" => at.clear(),
            "super" => _ = at.pop(),
            _ if self.0.contains_key(&[&at[..], &[name]].concat()) => at.push(name),
            _ if module.defined.contains(name) => return Some(module.file),
            _ => {
                let follow = |(bound, target): &(&str, Path<'t>)| {
                    let tail = if *bound == "*" { path } else { rest };
                    let is_candidate = (*bound == name || *bound == "*") && target[0] != name;
                    is_candidate
                        .then(|| self.home(at.clone(), &[target, tail].concat(), hops + 1))?
                };
                return module.bindings.iter().find_map(follow);
            }
        }
        self.home(at, rest, hops)
    }
}

#[test]
fn an_import_is_followed_through_trees_paths_and_re_exports() {
    let count = |a: &str| {
        let files = [
            ("lib.rs", "pub use inner::B as Renamed;"),
            ("inner/mod.rs", "pub use b::*;"),
            ("inner/b.rs", "use crate::a::A; pub struct B;"),
            ("a.rs", &format!("pub struct A; {a}")),
        ];
        cycles(&files.map(|(file, text)| (format!("c/src/{file}"), text.to_owned()))).len()
    };
    assert_eq!(count("use std::fmt; mod tests { use crate::Renamed; }"), 0);
    assert_eq!(
        count("use {std::{fmt, io}, super::inner::{self, b::B,}};"),
        1
    );
    assert_eq!(count("fn f(_: crate::Renamed) {}"), 1);
}

//! From EXPRESS names to Rust names that are legal and distinct.
//!
//! A name that Rust or the generator has a use for gets a `_` after it, whatever else the schema
//! declares. Only names that are equal after case conversion depend on each other: the plainest
//! keeps the name, and each other one gets a suffix made from its own spelling.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};
use rustc_hash::FxHashSet;

const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate",
    "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl",
    "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
    "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The prelude, which a glob import of the module must not hide, and the module's own names.
const TYPE_NAMES: &[&str] = &[
    "AsyncFn",
    "AsyncFnOnce",
    "Box",
    "Clone",
    "Copy",
    "Default",
    "DoubleEndedIterator",
    "Drop",
    "Editor",
    "Eq",
    "Err",
    "ExactSizeIterator",
    "Extend",
    "Fn",
    "FnOnce",
    "From",
    "FromIterator",
    "Future",
    "Id",
    "Instance",
    "Into",
    "IntoFuture",
    "IntoIterator",
    "Iterator",
    "Model",
    "None",
    "Ok",
    "Option",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Result",
    "Schema",
    "Self",
    "Send",
    "Sized",
    "Some",
    "String",
    "Subtype",
    "Supertype",
    "Sync",
    "ToOwned",
    "ToString",
    "TryFrom",
    "TryInto",
    "Unpin",
    "Vec",
];

/// What every view has.
const METHOD_NAMES: &[&str] = &[
    "as_instance",
    "as_ref",
    "clone",
    "downcast",
    "id",
    "into",
    "is",
    "to_string",
    "to_struct",
    "upcast",
];

pub(crate) fn is_keyword(name: &str) -> bool {
    KEYWORDS.contains(&name)
}

pub(super) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

pub(super) fn snake(name: &str) -> String {
    name.to_snake_case()
}

pub(super) fn shouty(name: &str) -> String {
    name.to_shouty_snake_case()
}

pub(super) fn camel(name: &str) -> String {
    name.to_upper_camel_case()
}

fn escaped(name: String, is_taken: impl FnOnce(&str) -> bool) -> String {
    if is_taken(&name) { name + "_" } else { name }
}

/// For a type. `Ref` and `Mut` end the names of views and editors.
pub(super) fn as_type(name: String) -> String {
    escaped(name, |name| {
        TYPE_NAMES.contains(&name) || name.ends_with("Ref") || name.ends_with("Mut")
    })
}

pub(super) fn as_variant(name: String) -> String {
    escaped(name, |name| matches!(name, "Self" | "ALL"))
}

/// For a field, function or variable.
pub(super) fn as_value(name: String) -> String {
    escaped(name, is_keyword)
}

/// For an accessor. `check_` begins the methods of rules.
pub(super) fn as_method(name: String) -> String {
    escaped(name, |name| {
        is_keyword(name) || METHOD_NAMES.contains(&name) || name.starts_with("check_")
    })
}

/// Converts the names of one scope, and keeps them apart.
pub(super) fn distinct<N: AsRef<str>>(
    names: impl IntoIterator<Item = N>,
    convert: fn(&str) -> String,
) -> Vec<String> {
    let names: Vec<N> = names.into_iter().collect();
    let mut converted: Vec<String> = names.iter().map(|name| convert(name.as_ref())).collect();
    let mut taken: FxHashSet<String> = FxHashSet::default();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_cached_key(|&place| {
        let name = names[place].as_ref().to_ascii_lowercase();
        (
            !name.eq_ignore_ascii_case(&converted[place]),
            name.len(),
            name,
        )
    });
    order.retain(|&place| !taken.insert(converted[place].clone()));
    for place in order {
        let mut digest = digest(&names[place].as_ref().to_ascii_lowercase());
        while !taken.insert(format!("{}_{digest:04}", converted[place])) {
            digest += 1;
        }
        converted[place] = format!("{}_{digest:04}", converted[place]);
    }
    converted
}

/// Part of the generated API, so it must never change: FNV-1a, to four digits.
fn digest(name: &str) -> u32 {
    name.bytes().fold(0x811c_9dc5_u32, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    }) % 10_000
}

/// The stem of a module's files. Windows reserves its devices' names with any extension, so those get a `_`.
/// `include_schema!` has the same list.
pub(super) fn file_stem(module: &str) -> String {
    let is_port = matches!(
        module.as_bytes(),
        [b'c', b'o', b'm', b'1'..=b'9'] | [b'l', b'p', b't', b'1'..=b'9']
    );
    match is_port || ["aux", "con", "nul", "prn"].contains(&module) {
        true => format!("{module}_"),
        false => module.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::{camel, distinct, snake};

    #[test]
    fn colliding_names_do_not_depend_on_order_or_on_each_other() {
        assert_eq!(distinct(["a1", "b"], camel), ["A1", "B"]);
        let two = distinct(["a_1", "a1"], camel);
        let three = distinct(["a1", "a__1", "a_1"], camel);
        assert_eq!((&two[1], &two[0]), (&three[0], &three[2]));
        assert_eq!(three[0], "A1");
        assert_ne!(three[1], three[2]);
    }

    #[test]
    fn a_name_that_conversion_leaves_alone_is_kept() {
        assert_eq!(distinct(["aB", "a_b"], snake)[1], "a_b");
    }
}

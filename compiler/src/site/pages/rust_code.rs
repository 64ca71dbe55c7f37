//! Highlights a generated Rust signature.

use crate::site::outline::code::{Style, words};
use crate::site::outline::{Catalog, Code};

const KEYWORDS: [&str; 12] = [
    "const", "enum", "fn", "for", "impl", "mod", "mut", "pub", "self", "static", "struct", "type",
];

pub fn rust_code(catalog: &Catalog<'_>, text: &str) -> Code {
    let mut code = Code::default();
    for line in text.trim_end().split_inclusive('\n') {
        let (statement, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        for word in words(statement) {
            // Only a type that keeps its EXPRESS spelling is sure to be that declaration.
            let found = word
                .starts_with(char::is_uppercase)
                .then(|| catalog.find(word));
            match found.flatten().filter(|&id| catalog.name(id) == word) {
                Some(id) => code.push_link(catalog.link(id)),
                None if KEYWORDS.contains(&word) => code.push(word, Style::Keyword, None),
                None => code.push_plain(word),
            }
        }
        code.push(comment, Style::Remark, None);
    }
    code
}

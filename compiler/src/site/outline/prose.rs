//! Descriptions: remarks reflowed, with the names in them linked.

use super::catalog::Catalog;
use super::code::{Code, words};

/// A line at least this long was broken to fit its file, rather than for its meaning.
const FULL_LINE: usize = 56;

pub fn prose(catalog: &Catalog<'_>, text: &str) -> Code {
    let mut code = Code::default();
    for word in words(&reflow(text)) {
        let named = looks_like_a_name(word).then(|| catalog.find(word));
        match named.flatten().filter(|&id| catalog.name(id) == word) {
            Some(id) => code.push_link(catalog.link(id)),
            None => code.push_plain(word),
        }
    }
    code
}

/// An entity may be called `point`, but not every "point" means it.
fn looks_like_a_name(word: &str) -> bool {
    let mut pairs = word.chars().zip(word.chars().skip(1));
    word.contains('_') || pairs.any(|(a, b)| a.is_lowercase() && b.is_uppercase())
}

/// Joins the lines of a paragraph, and keeps those of lists and tables.
fn reflow(text: &str) -> String {
    let mut flowed = String::new();
    let mut previous = None;
    for line in text.trim().lines().map(str::trim_end) {
        if let Some(previous) = previous {
            let continues = line.starts_with(|c: char| c.is_alphabetic() || "('\"".contains(c));
            flowed.push(if continues && previous >= FULL_LINE {
                ' '
            } else {
                '\n'
            });
        }
        flowed.push_str(line);
        previous = Some(line.chars().count());
    }
    flowed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paragraphs_join_and_lists_do_not() {
        let full = "word ".repeat(12) + "end";
        let text = format!("{full}\ngoes on.\nShort.\n\n{full}\n- one\n- two\n");
        let flowed = format!("{full} goes on.\nShort.\n\n{full}\n- one\n- two");
        assert_eq!(reflow(&text), flowed);
    }
}

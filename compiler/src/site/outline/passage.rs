//! A description, ready for a page or a terminal.

use crate::ir::{DeclarationId, Description};
use crate::prose::{Element, Node, Text};

/// A line at least this long was broken to fit its file, rather than for its meaning.
const FULL_LINE: usize = 56;

#[derive(Debug, Default)]
pub struct Passage {
    pub(in crate::site) text: Text,
    /// The declaration that it was written for.
    pub(in crate::site) within: Option<DeclarationId>,
}

impl Passage {
    pub fn new(description: &Description, within: impl Into<Option<DeclarationId>>) -> Self {
        Self {
            text: description.text().clone(),
            within: within.into(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Each paragraph is one line.
    pub fn plain(&self) -> String {
        let flowed = self.text.nodes.iter().map(|node| match node {
            Node::Element(Element::Lines, lines) => {
                Text::new().with(Element::Lines, reflow(&lines.words()))
            }
            Node::Element(element, content) => Text::new().with(element.clone(), content.clone()),
            Node::Words(words) => words.as_str().into(),
        });
        Text::from_iter(flowed).to_string()
    }
}

/// An entity may be called `point`, but not every "point" means it.
pub fn looks_like_a_name(word: &str) -> bool {
    let mut pairs = word.chars().zip(word.chars().skip(1));
    word.contains('_') || pairs.any(|(a, b)| a.is_lowercase() && b.is_uppercase())
}

/// Joins the lines of a paragraph, and keeps those of lists and tables.
pub fn reflow(text: &str) -> String {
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

//! A [`Text`] as plain text, for a terminal and for JSON.

use std::fmt;

use super::flow::{self, Piece, pieces, prefixed};
use super::text::{Element, Node, Text};

/// A blank line parts two blocks, and a paragraph is one line.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&blocks(self))
    }
}

fn blocks(text: &Text) -> String {
    joined(text, "\n\n")
}

fn joined(text: &Text, separator: &str) -> String {
    let all = pieces(text).map(|piece| match piece {
        Piece::Run(nodes) => run(nodes).trim().to_owned(),
        Piece::Block(element, content) => block(element, content),
    });
    let all: Vec<_> = all.filter(|block| !block.is_empty()).collect();
    all.join(separator)
}

fn block(element: &Element, content: &Text) -> String {
    match element {
        Element::Lines => content.words(),
        Element::CodeBlock => prefixed(content.words().trim_matches('\n'), "    ", "    "),
        Element::List | Element::NumberedList(_) => {
            flow::list(element, content, |item| joined(item, "\n"))
        }
        Element::Table => joined(content, "\n"),
        Element::Row => joined(content, " | ").replace('\n', " "),
        Element::Folded(title) | Element::Instance(title) | Element::Field(title) => {
            prefixed(&format!("{title}\n{}", joined(content, "\n")), "", "  ")
        }
        _ => blocks(content),
    }
}

fn run(nodes: &[Node]) -> String {
    let each = nodes.iter().map(|node| match node {
        Node::Words(words) => words.clone(),
        Node::Element(element, content) => {
            let inner = run(&content.nodes);
            match element {
                Element::Break => "\n".to_owned(),
                Element::Formula(tex) => tex.clone(),
                Element::Figure(_) if inner.is_empty() => "[figure]".to_owned(),
                Element::Figure(_) => format!("[figure: {inner}]"),
                Element::Superscript => format!("^{inner}"),
                Element::Subscript => format!("_{inner}"),
                Element::Link(address) if *address != inner => format!("{inner} <{address}>"),
                _ if element.is_block() => format!(" {inner} "),
                _ => inner,
            }
        }
    });
    each.collect()
}

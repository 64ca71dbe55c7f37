//! Descriptions as the Markdown of doc comments. Every word is escaped and every block of code is fenced as
//! `text`, so the only links are those that resolve, and nothing becomes a doctest.

use super::docs::{self, escape};
use super::type_names::{Api, variants};
use crate::ir::{DeclarationId, Description, Named, Underlying};
use crate::prose::flow::{self, Piece, pieces, prefixed};
use crate::prose::names::Target;
use crate::prose::{Element, Node, Text};

impl Api<'_> {
    /// The description of `within` or of one of its parts, if there is one, to follow a summary.
    pub(super) fn description(&self, description: &Description, within: DeclarationId) -> String {
        match (Writer { api: self, within }).blocks(description.text()) {
            markdown if markdown.is_empty() => markdown,
            markdown => format!("\n\n{markdown}"),
        }
    }

    /// `None` for what the module has no public item for.
    fn rust_path(&self, target: Target) -> Option<String> {
        let generated = |named| {
            Some(named).filter(|named| self.only.as_ref().is_none_or(|only| only.contains(named)))
        };
        Some(match target {
            Target::Declaration(DeclarationId::Entity(id)) => {
                self.name(generated(Named::Entity(id))?).to_string()
            }
            Target::Declaration(DeclarationId::Type(id)) => {
                self.name(generated(Named::Type(id))?).to_string()
            }
            Target::Declaration(_) | Target::WhereRule(..) | Target::UniqueRule(..) => return None,
            Target::Attribute(id) => {
                let owner = self.schema[id].owner;
                let members = self.members(owner);
                let member = self
                    .new_members(owner, &members)
                    .into_iter()
                    .find(|member| member.effective == id)?;
                let accessor = member.accessor();
                let view = self.view_name(generated(Named::Entity(owner))?);
                format!("{view}::{}()", accessor)
            }
            Target::Item(id, place) => {
                let Underlying::Enumeration(enumeration) = &self.schema[id].underlying else {
                    return None;
                };
                format!(
                    "{}::{}",
                    self.name(generated(Named::Type(id))?),
                    variants(enumeration)[place]
                )
            }
        })
    }
}

struct Writer<'a> {
    api: &'a Api<'a>,
    within: DeclarationId,
}

impl Writer<'_> {
    fn blocks(&self, text: &Text) -> String {
        let all = pieces(text).map(|piece| match piece {
            Piece::Run(nodes) => self.line(nodes),
            Piece::Block(element, content) => self.block(element, content),
        });
        let all: Vec<_> = all.filter(|block| !block.is_empty()).collect();
        all.join("\n\n")
    }

    fn block(&self, element: &Element, content: &Text) -> String {
        match element {
            Element::Lines => content
                .words()
                .trim()
                .lines()
                .map(escape)
                .collect::<Vec<_>>()
                .join("\n"),
            // A real heading would get an anchor, and would end the item's own section.
            Element::Heading => around("**", &self.line(&content.nodes), "**"),
            Element::Aside(_) => prefixed(&self.blocks(content), "> ", "> "),
            Element::Folded(title) => format!("{}\n\n{}", escape(title), self.blocks(content))
                .trim()
                .to_owned(),
            Element::List | Element::NumberedList(_) => {
                flow::list(element, content, |item| self.blocks(item))
            }
            Element::Table => self.table(content),
            Element::CodeBlock => docs::source(&content.words()).trim_start().to_owned(),
            Element::Instance(_) => docs::source(
                &Text::new()
                    .with(element.clone(), content.clone())
                    .to_string(),
            )
            .trim_start()
            .to_owned(),
            _ => self.blocks(content),
        }
    }

    /// Markdown's tables have a header, one line in a cell, and no spans.
    fn table(&self, rows: &Text) -> String {
        let cell = |(_, content): (_, &Text)| {
            self.line(&content.nodes)
                .replace("\\|", "|")
                .replace('|', "\\|")
        };
        let mut lines: Vec<Vec<String>> = rows
            .elements()
            .map(|(_, row)| row.elements().map(cell).collect())
            .collect();
        let Some(columns @ 1..) = lines.iter().map(Vec::len).max() else {
            return String::new();
        };
        let mut first = rows.elements().take(1).flat_map(|(_, row)| row.elements());
        if !first.any(|(cell, _)| matches!(cell, Element::HeaderCell(..))) {
            lines.insert(0, Vec::new());
        }
        lines[0].resize(columns, String::new());
        lines.insert(1, vec!["---".to_owned(); columns]);
        let lines = lines
            .iter()
            .map(|cells| format!("| {} |", cells.join(" | ")));
        lines.collect::<Vec<_>>().join("\n")
    }

    fn line(&self, nodes: &[Node]) -> String {
        self.run(nodes, true).trim().to_owned()
    }

    fn run(&self, nodes: &[Node], may_link: bool) -> String {
        let mut line = String::new();
        for node in nodes {
            let piece = match node {
                Node::Words(words) => spaced(words, &escape(words)),
                Node::Element(element, content) => self.inline(element, content, may_link),
            };
            // These signs need their backslash only where they could begin a block.
            let is_begun = line.contains(|c: char| !c.is_ascii_digit() && c != ' ');
            let piece = match piece.strip_prefix('\\') {
                Some(rest) if is_begun && rest.starts_with(['.', ')', '-', ':']) => rest,
                _ => &piece,
            };
            match (line.chars().next_back(), piece.chars().next()) {
                // `[a](`, `[a]:` and `![a]` would change what a link is.
                (Some(']'), Some('(' | ':')) => line.push('\\'),
                (Some('!'), Some('[')) => line.insert(line.len() - 1, '\\'),
                // Two links would read as one, and two spans of code too.
                (Some(']'), Some('[')) | (Some('`'), Some('`')) => line.push(' '),
                (Some(' '), Some(' ')) => _ = line.pop(),
                _ => {}
            }
            line += piece;
        }
        line
    }

    fn inline(&self, element: &Element, content: &Text, may_link: bool) -> String {
        let inner = || self.run(&content.nodes, may_link);
        let code = |words: &str| match words.trim() {
            "" => String::new(),
            trimmed => spaced(words, &docs::code(trimmed)),
        };
        if let Some(target) = self
            .api
            .in_prose
            .target(element, content, Some(self.within))
        {
            let words = content.words();
            let label = code(&words);
            return match self
                .api
                .rust_path(target)
                .filter(|_| may_link && !label.is_empty())
            {
                // Rustdoc warns of a target that only repeats its label.
                Some(path) if path.trim_end_matches("()") == words.trim() => {
                    spaced(&words, &format!("[`{path}`]"))
                }
                Some(path) => around("[", &label, &format!("]({path})")),
                None => label,
            };
        }
        match element {
            // Markdown's own signs would not count within a word, and might run into each other.
            Element::Emphasis => around("<em>", &inner(), "</em>"),
            Element::Strong => match content.elements().next() {
                None if content
                    .words()
                    .trim()
                    .chars()
                    .all(|c| c.is_alphanumeric() || c == ' ') =>
                {
                    around("**", &inner(), "**")
                }
                _ => around("<b>", &inner(), "</b>"),
            },
            Element::Subscript => around("<sub>", &inner(), "</sub>"),
            Element::Superscript => around("<sup>", &inner(), "</sup>"),
            Element::Code | Element::CodeBlock => code(&content.words()),
            Element::Formula(tex) => code(tex),
            Element::Break => " ".to_owned(),
            Element::Figure(_) => match escape(&content.words()) {
                name if name.is_empty() => "\\[figure\\]".to_owned(),
                name => format!("\\[figure: {name}\\]"),
            },
            Element::Link(address)
                if may_link && let Some(address) = flow::web_address(address) =>
            {
                // Without a slash, rustdoc would take it for the path of an item.
                let label = self.run(&content.nodes, false);
                if address.contains('/') {
                    around("[", &label, &format!("]({address})"))
                } else {
                    label
                }
            }
            _ if element.is_block() => format!(" {} ", inner().trim()),
            _ => inner(),
        }
    }
}

/// `markdown` with a blank at each end at which `words` has one.
fn spaced(words: &str, markdown: &str) -> String {
    let blank = |has: bool| if has { " " } else { "" };
    let before = blank(words.starts_with(char::is_whitespace));
    let after = blank(words.ends_with(char::is_whitespace) && !markdown.is_empty());
    format!("{before}{markdown}{after}")
}

fn around(open: &str, markdown: &str, close: &str) -> String {
    match markdown.trim() {
        "" => markdown.to_owned(),
        trimmed => spaced(markdown, &format!("{open}{trimmed}{close}")),
    }
}

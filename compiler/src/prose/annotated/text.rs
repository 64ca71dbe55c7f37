//! A tagged remark as text, by the role that its tag gives it.

use super::blocks::blocks;
use super::tag::Tag;
use crate::prose::text::{Aside, Element, Text};

impl Tag<'_> {
    /// The remark as text; `None` if it is a definition without any markup.
    pub fn text(&self, remark: &str) -> Option<Text> {
        let aside =
            |aside, label: &str| Text::new().with(Element::Aside(aside), blocks(remark, label));
        Some(
            match (self.role.to_ascii_lowercase().as_str(), self.informal) {
                ("", None) if self.is_result => blocks(remark, "Result:"),
                ("", None) => {
                    let text = blocks(remark, "");
                    let is_plain = text.elements().all(|(element, content)| {
                        *element == Element::Paragraph && content.elements().next().is_none()
                    });
                    // A comment or a character reference leaves no element, but changes the words.
                    let visible = |words: &str| String::from_iter(words.split_whitespace());
                    return (!is_plain || visible(&text.words()) != visible(remark))
                        .then_some(text);
                }
                ("", Some(label)) => blocks(remark, &format!("Informal proposition {label}:")),
                ("note", _) => aside(Aside::Note, "NOTE"),
                ("example", _) => aside(Aside::Example, "EXAMPLE"),
                ("figure" | "table" | "expressg", _) => blocks(remark, ""),
                ("fund_cons", _) => {
                    let heading =
                        Text::new().with(Element::Heading, "Fundamental concepts and assumptions");
                    Text::from_iter([heading, blocks(remark, "")])
                }
                (role, _) => {
                    let label = role[..1].to_ascii_uppercase() + &role[1..].replace('_', " ");
                    blocks(remark, &format!("{label}:"))
                }
            },
        )
    }
}

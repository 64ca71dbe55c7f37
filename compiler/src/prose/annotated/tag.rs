//! The tag of a remark: what it is about, and what kind of text it is.

use super::blocks::blocks;
use crate::prose::text::{Aside, Element, Text};

#[derive(Debug)]
pub(crate) struct Tag<'t> {
    /// The subject, after the scopes around it.
    pub names: Vec<&'t str>,
    /// The label of an informal proposition, which is said of the subject but declared nowhere.
    informal: Option<&'t str>,
    /// `note` for `__note`; empty for the definition.
    role: &'t str,
}

impl<'t> Tag<'t> {
    /// The tag with which a remark's content begins, and the rest.
    pub fn split(content: &'t str) -> Option<(Self, &'t str)> {
        let (tag, rest) = content.strip_prefix('"')?.split_once('"')?;
        let mut names: Vec<_> = tag.split('.').collect();
        let role = names
            .pop_if(|last| last.starts_with("__"))
            .map(|role| &role[2..]);
        let mut informal = None;
        if let Some((kind, label)) = names.last()?.split_once(':') {
            names.pop();
            let is_numbered = label
                .strip_prefix("IP")
                .is_some_and(|number| number.parse::<u32>().is_ok());
            match kind.to_ascii_lowercase().as_str() {
                "wr" | "ur" if !is_numbered => names.push(label),
                "ip" | "wr" => informal = Some(label),
                _ => return None,
            }
        }
        let is_name = |name: &&str| {
            name.starts_with(|c: char| c.is_ascii_alphabetic())
                && name
                    .bytes()
                    .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let is_tag = !names.is_empty() && names.iter().chain(&role).chain(&informal).all(is_name);
        let role = role.unwrap_or_default();
        is_tag.then_some((
            Self {
                names,
                informal,
                role,
            },
            rest,
        ))
    }

    /// `severity` for `__severity`; empty for the definition.
    pub fn role(&self) -> &'t str {
        self.role
    }

    /// The remark as text; `None` if it is a definition without any markup.
    pub fn text(&self, remark: &str) -> Option<Text> {
        let aside =
            |aside, label: &str| Text::new().with(Element::Aside(aside), blocks(remark, label));
        Some(
            match (self.role.to_ascii_lowercase().as_str(), self.informal) {
                ("", None) => {
                    let text = blocks(remark, "");
                    let is_plain = text.elements().all(|(element, content)| {
                        *element == Element::Paragraph && content.elements().next().is_none()
                    });
                    return (!is_plain).then_some(text);
                }
                ("", Some(label)) => blocks(remark, &format!("Informal proposition {label}:")),
                ("note", _) => aside(Aside::Note, "NOTE"),
                ("example", _) => aside(Aside::Example, "EXAMPLE"),
                ("figure" | "table", _) => blocks(remark, ""),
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

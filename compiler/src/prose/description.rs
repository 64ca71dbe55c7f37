//! All that is said of one declaration, attribute, rule or item.

use std::fmt;
use std::ops::Deref;

use super::text::Text;

/// Its remarks, then its prose. It dereferences to the plain text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Description {
    plain: String,
    text: Text,
}

impl Description {
    /// With its formats and links.
    pub fn text(&self) -> &Text {
        &self.text
    }

    pub(crate) fn push(&mut self, more: Text) {
        let plain = more.to_string();
        if !plain.is_empty() {
            self.plain += if self.plain.is_empty() { "" } else { "\n\n" };
            self.plain += &plain;
            self.text.push(more);
        }
    }
}

impl Deref for Description {
    type Target = String;

    fn deref(&self) -> &String {
        &self.plain
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.plain.fmt(f)
    }
}

impl PartialEq<str> for Description {
    fn eq(&self, other: &str) -> bool {
        self.plain == other
    }
}

impl PartialEq<&str> for Description {
    fn eq(&self, other: &&str) -> bool {
        self.plain == *other
    }
}

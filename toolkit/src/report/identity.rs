//! A fault's fingerprint, which identifies it in a later export where instances have other numbers and lines.

use super::failure::Failure;
use crate::elements::MOST_ELEMENTS;

/// Where a fault is: the instance's own key, or else its entity and its elements.
pub(super) fn place<'a>(
    key: Option<&str>,
    entity: Option<&str>,
    elements: impl Iterator<Item = &'a str>,
) -> String {
    let mut elements = Vec::from_iter(elements);
    match key {
        Some(key) => key.to_owned(),
        // Which elements of too many are listed depends on their numbers.
        None if elements.len() >= MOST_ELEMENTS => format!("{} shared", entity.unwrap_or_default()),
        None => {
            elements.sort_unstable();
            format!("{} {}", entity.unwrap_or_default(), elements.join(" "))
        }
    }
}

impl Failure {
    pub(super) fn unique_key(&self) -> Option<&str> {
        self.global_id().or(self.key.as_deref())
    }

    pub(super) fn element_keys(&self) -> impl Iterator<Item = &str> {
        self.elements()
            .iter()
            .filter_map(|element| element.global_id().or(element.name()))
    }

    pub(super) fn place(&self) -> String {
        place(self.unique_key(), self.entity(), self.element_keys())
    }
}

/// The demands that a message says are not met. The id of a rule or an attribute says it all; a specification has a line
/// for each, and what was found instead may change.
pub(super) fn demands(check: &str, message: &str) -> Vec<String> {
    let is_named = check.starts_with("schema/") && check.contains(':');
    let demand = |line: &str| without_numbers(line.split("; found").next().unwrap_or_default());
    match is_named || message.is_empty() {
        true => vec![String::new()],
        false => message.lines().map(demand).collect(),
    }
}

/// Drops the digits of `#37` and `line 52`.
pub(super) fn without_numbers(text: &str) -> String {
    let mut rest = String::with_capacity(text.len());
    for c in text.chars() {
        if !(c.is_ascii_digit() && (rest.ends_with('#') || rest.ends_with("line "))) {
            rest.push(c);
        }
    }
    rest
}

//! The tags with which a rule file says what EXPRESS cannot, as in `(*"house.columns.__severity" warning *)`.

use super::remarks::{Enclosing, Remarks};
use super::symbols::Symbols;
use crate::source::Span;

#[derive(Clone, Copy)]
pub enum Setting {
    /// The version of these tags.
    Format,
    /// The versions of the schema that a file, a rule or a clause is for.
    Schemas,
    Severity,
    Agreement,
    Host,
}

impl Setting {
    fn key(self) -> &'static str {
        match self {
            Self::Format => "__format",
            Self::Schemas => "__schemas",
            Self::Severity => "__severity",
            Self::Agreement => "__agreement",
            Self::Host => "__host",
        }
    }

    /// The place of each tag that sets it for the last of `path`, and the value. `path` begins with a schema.
    pub fn values(
        self,
        remarks: &Remarks,
        symbols: &Symbols,
        path: &[Enclosing],
    ) -> Vec<(Span, String)> {
        let found = symbols
            .get(self.key())
            .map(|key| remarks.tagged(key, || path.to_vec()));
        let found = found.into_iter().flatten();
        found.map(|(tag, value)| (*tag, value.words())).collect()
    }
}

/// The names in a value of `__schemas`.
pub fn patterns(value: &str) -> impl Iterator<Item = &str> {
    let words = value.split(|c: char| c == ',' || c.is_whitespace());
    words.filter(|word| !word.is_empty())
}

/// Whether a value of `__schemas` lists the schema of this name. A last `*` stands for any ending.
pub fn lists(value: &str, name: &str) -> bool {
    patterns(value).any(|pattern| match pattern.strip_suffix('*') {
        Some(start) => name
            .get(..start.len())
            .is_some_and(|own| own.eq_ignore_ascii_case(start)),
        None => name.eq_ignore_ascii_case(pattern),
    })
}

//! Helpers for the command's own messages. They are not covered by the compatibility promise.

use express_runtime::__private as runtime;

/// Users' text with its control characters escaped, so that it cannot drive a terminal. Line breaks stay.
pub fn printable(text: &str) -> String {
    let lines = text
        .split('\n')
        .map(|line| runtime::Printable(line).to_string());
    lines.collect::<Vec<_>>().join("\n")
}

/// `1 error`, `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    runtime::counted(count, noun)
}

/// Matches a name as the patterns of a validation do: in any letter case, with `*` for any text.
pub fn matches_glob(pattern: &str, name: &str) -> bool {
    runtime::matches_glob(pattern, name)
}

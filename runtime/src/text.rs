//! Escapes text from input files for messages, and matches glob patterns.

use std::fmt::{self, Write};

/// Shows text with its control characters spelled out, so that it cannot drive a terminal.
#[derive(Debug)]
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| {
            let reorders = matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if reorders || (c.is_control() && c != '\t') {
                write!(f, "{}", c.escape_default())
            } else {
                f.write_char(c)
            }
        })
    }
}

/// The start of a text that may be too long for a message.
pub(crate) fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The first few of `total` items, separated by commas.
pub(crate) fn listed(items: impl Iterator<Item = impl fmt::Display>, total: usize) -> String {
    const SHOWN: usize = 6;
    let mut words: Vec<String> = items.take(SHOWN).map(|item| item.to_string()).collect();
    if total > SHOWN {
        words.push(format!("… {} more", total - SHOWN));
    }
    words.join(", ")
}

/// `1 value`, `2 values`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// In any letter case, with `*` for any text.
pub fn matches_glob(pattern: &str, text: &str) -> bool {
    let (pattern, text) = (pattern.to_ascii_lowercase(), text.to_ascii_lowercase());
    let Some((start, last)) = pattern.rsplit_once('*') else {
        return pattern == text;
    };
    let mut parts = start.split('*');
    let rest = text.strip_prefix(parts.next().unwrap_or_default());
    let rest = parts.fold(rest, |rest, part| Some(rest?.split_once(part)?.1));
    rest.is_some_and(|rest| rest.ends_with(last))
}

//! The words of a map, which are those of EXPRESS.

use super::faults::{Fault, Span};

/// Without blanks and remarks.
pub(super) fn tokens(text: &str) -> Result<Vec<Span>, Fault> {
    let (mut all, mut start) = (Vec::new(), 0);
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let unclosed = |what: &str| {
            Fault::new(
                &(start..start + 1),
                "syntax",
                format!("this {what} is never closed"),
            )
        };
        let (length, is_token) = match first {
            _ if first.is_whitespace() || first == '\u{feff}' => (first.len_utf8(), false),
            _ if rest.starts_with("--") => (rest.find(['\n', '\r']).unwrap_or(rest.len()), false),
            _ if rest.starts_with("(*") => (remark(rest).ok_or_else(|| unclosed("remark"))?, false),
            '\'' => (string(rest).ok_or_else(|| unclosed("string"))?, true),
            _ if rest.starts_with(":=") && !rest.starts_with(":=:") => (2, true),
            _ if is_word(first) => (rest.find(|c| !is_word(c)).unwrap_or(rest.len()), true),
            _ => (first.len_utf8(), true),
        };
        all.extend(is_token.then_some(start..start + length));
        start += length;
    }
    Ok(all)
}

/// Remarks nest.
fn remark(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut end) = (text.as_bytes(), 0, 0);
    while depth > 0 || end == 0 {
        (depth, end) = match bytes.get(end..end + 2)? {
            b"(*" => (depth + 1, end + 2),
            b"*)" => (depth - 1, end + 2),
            _ => (depth, end + 1),
        };
    }
    Some(end)
}

fn string(text: &str) -> Option<usize> {
    let mut end = 0;
    while text[end..].starts_with('\'') {
        end += 2 + text[end + 1..].find('\'')?;
    }
    Some(end)
}

//! Finding the next record without having parsed what comes before it.

use super::cursor::{Cursor, begins_with_keyword};

/// Whether `text` begins with `#1=`, which a line break may split anywhere.
fn begins_record(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(b"#") else {
        return false;
    };
    let len = rest
        .iter()
        .take_while(|byte| byte.is_ascii_digit() || byte.is_ascii_whitespace())
        .count();
    rest[..len].iter().any(u8::is_ascii_digit) && rest[len..].starts_with(b"=")
}

fn blanks(text: &[u8]) -> usize {
    text.len() - text.trim_ascii_start().len()
}

/// The first place in `from..until` that looks like the start of a record. It may be inside a
/// string or a comment.
pub(super) fn likely_record(text: &[u8], mut from: usize, until: usize) -> Option<usize> {
    loop {
        from += memchr::memchr3(b';', b'\n', b'\r', text.get(from..until)?)? + 1;
        from += blanks(&text[from..until]);
        if from < until && begins_record(&text[from..]) {
            return Some(from);
        }
    }
}

pub(super) fn begins_data_statement(text: &[u8]) -> bool {
    begins_record(text)
        || ["ENDSEC", "END-ISO-10303-21"]
            .iter()
            .any(|word| begins_with_keyword(text, word))
}

/// Where a broken statement ends: at a `;` or a line break after which another one begins.
/// Apostrophes are not trusted, since a missing one may be what broke it.
pub(super) fn end_of_broken(
    cursor: &mut Cursor,
    mut from: usize,
    begins_statement: fn(&[u8]) -> bool,
) -> usize {
    let text = cursor.text;
    // Up to here there are only blanks and comments, with no statement after them.
    let mut searched = 0;
    while let Some(found) = memchr::memchr3(b';', b'\n', b'\r', &text[from..]) {
        let stop = from + found;
        if text[stop] == b';' && stop >= searched {
            cursor.position = stop + 1;
            cursor.next_token();
            if cursor.is_at_end() || begins_statement(cursor.rest()) {
                return stop + 1;
            }
            searched = cursor.position;
        }
        from = stop + 1 + blanks(&text[stop + 1..]);
        if begins_statement(&text[from..]) {
            return stop + usize::from(text[stop] == b';');
        }
    }
    text.len()
}

/// The numbers after each `#` in the text of a record that is not read, but for its own.
pub(super) fn mentioned_numbers(record: &[u8]) -> impl Iterator<Item = u64> {
    memchr::memchr_iter(b'#', record)
        .skip(1)
        .filter_map(|position| Cursor::new(record, position).instance_number().ok())
}

//! AsciiDoc's markup within a paragraph.

use super::characters;
use super::tag::Tag;
use crate::prose::text::{Element, Text};

/// An end is sought no further, so that text with many stray signs takes linear time.
const LONGEST: usize = 400;

pub(super) fn inline(words: &str) -> Text {
    let (mut text, mut done, mut at) = (Text::new(), 0, 0);
    while let Some(next) = words[at..].chars().next() {
        let follows_word = words[..at].ends_with(is_in_word);
        let ahead = &words[at..words.floor_char_boundary(at + LONGEST)];
        if let Some((character, length)) = characters::reference(ahead) {
            text.push(&words[done..at]);
            text.push(character.to_string());
            at += length;
            done = at;
            continue;
        }
        match markup(ahead, follows_word) {
            Some((element, content, length)) => {
                text.push(&words[done..at]);
                text.push_element(element, content);
                at += length;
                done = at;
            }
            None => at += next.len_utf8(),
        }
    }
    text.push(&words[done..]);
    text
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The element with which `ahead` begins, its content, and its length as written.
fn markup(ahead: &str, follows_word: bool) -> Option<(Element, Text, usize)> {
    let between = |open: &str, close: &str| {
        let (inner, after) = ahead.strip_prefix(open)?.split_once(close)?;
        let is_tight = !inner.is_empty() && inner.trim() == inner;
        is_tight.then_some((inner, ahead.len() - after.len()))
    };
    // A single sign counts only around whole words, so `a*b*c` and `set_of_x` stay.
    let around_words = |sign: &str| {
        let found = between(sign, sign).filter(|(_, end)| !ahead[*end..].starts_with(is_in_word));
        found.filter(|_| !follows_word)
    };
    let styled = |element, (inner, length): (&str, usize)| (element, inline(inner), length);
    let code = |(inner, length): (&str, usize)| (Element::Code, inner.into(), length);
    let unspaced = |sign| between(sign, sign).filter(|(inner, _)| !inner.contains(' '));
    match ahead.as_bytes().first()? {
        b'*' => Some(styled(
            Element::Strong,
            between("**", "**").or_else(|| around_words("*"))?,
        )),
        b'_' if !follows_word => Some(styled(
            Element::Emphasis,
            between("__", "__").or_else(|| emphasis(ahead))?,
        )),
        b'`' => between("`", "`").map(code),
        b'^' => Some(styled(Element::Superscript, unspaced("^")?)),
        b'~' => Some(styled(Element::Subscript, unspaced("~")?)),
        b'<' => between("<<", ">>").map(reference),
        b's' if !follows_word => formula(ahead).map(code),
        b'h' if !follows_word
            && (ahead.starts_with("http://") || ahead.starts_with("https://")) =>
        {
            Some(link(ahead))
        }
        _ => None,
    }
}

/// Up to the first `_` that ends a word, since names have others within them.
fn emphasis(ahead: &str) -> Option<(&str, usize)> {
    let mut ends = ahead
        .match_indices('_')
        .map(|(at, _)| at)
        .filter(|&at| at > 1);
    let end = ends.find(|&at| !ahead[at + 1..].starts_with(is_in_word))?;
    let inner = &ahead[1..end];
    (inner.trim() == inner && !inner.starts_with('_')).then_some((inner, end + 1))
}

/// `stem:[a[1] + b]`
fn formula(ahead: &str) -> Option<(&str, usize)> {
    let (rest, mut open) = (ahead.strip_prefix("stem:[")?, 1);
    let end = rest.find(|c| {
        open += i32::from(c == '[') - i32::from(c == ']');
        open == 0
    })?;
    Some((&rest[..end], ahead.len() - rest.len() + end + 1))
}

/// `express:schema.name,label`, or an anchor of the standard's document, of which only the words are left.
fn reference((inner, length): (&str, usize)) -> (Element, Text, usize) {
    let (target, label) = inner.split_once(',').unzip();
    let target = target.unwrap_or(inner).trim();
    let path = target.strip_prefix("express:");
    let tag = path.and_then(Tag::parse);
    let name = tag.map_or(path.unwrap_or(target), |tag| tag.last_word());
    let content = label.map_or_else(|| name.into(), |label| inline(label.trim()));
    (
        Element::Reference(path.unwrap_or(target).to_owned()),
        content,
        length,
    )
}

/// A bare address, or `address[label]`.
fn link(ahead: &str) -> (Element, Text, usize) {
    let end = ahead.find([' ', '[', '<', '>']).unwrap_or(ahead.len());
    let label = ahead[end..]
        .strip_prefix('[')
        .and_then(|rest| rest.split_once(']'));
    let (address, label, length) = match label {
        Some((label, _)) => (&ahead[..end], label, end + label.len() + 2),
        None => {
            let address = ahead[..end].trim_end_matches(['.', ',', ';', ')']);
            (address, "", address.len())
        }
    };
    let label = if label.is_empty() { address } else { label };
    (Element::Link(address.to_owned()), label.into(), length)
}

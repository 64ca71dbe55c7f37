//! What the back ends share in laying a [`Text`] out.

use super::text::{Element, Node, Text};

pub(crate) enum Piece<'t> {
    /// Words and the elements among them, up to the next block.
    Run(&'t [Node]),
    Block(&'t Element, &'t Text),
}

pub(crate) fn pieces(text: &Text) -> impl Iterator<Item = Piece<'_>> {
    let is_block = |node: &Node| matches!(node, Node::Element(element, _) if element.is_block());
    let groups = text
        .nodes
        .chunk_by(move |a, b| !is_block(a) && !is_block(b));
    groups.map(|group| match group {
        [Node::Element(element, content)] if element.is_block() => Piece::Block(element, content),
        run => Piece::Run(run),
    })
}

/// The first line after `first`, and the others after `rest`.
pub(crate) fn prefixed(text: &str, first: &str, rest: &str) -> String {
    let prefixes = std::iter::once(first).chain(std::iter::repeat(rest));
    let lines = prefixes.zip(text.lines());
    let lines = lines.map(|(prefix, line)| format!("{prefix}{line}").trim_end().to_owned());
    lines.collect::<Vec<_>>().join("\n")
}

/// Each item after its mark, with its further lines indented as far. `blocks` lays an item out.
pub(crate) fn list(kind: &Element, items: &Text, blocks: impl Fn(&Text) -> String) -> String {
    let items = items.nodes.iter().map(|node| match node {
        Node::Element(Element::Item, content) => blocks(content),
        Node::Element(other, content) => blocks(&Text::new().with(other.clone(), content.clone())),
        Node::Words(words) => blocks(&words.as_str().into()),
    });
    let items = items.filter(|item| !item.is_empty()).zip(0u64..);
    let items = items.map(|(item, place)| {
        let mark = match kind {
            // Markdown allows nine digits.
            Element::NumberedList(start) => {
                format!("{}. ", (u64::from(*start) + place) % 1_000_000_000)
            }
            _ => "- ".to_owned(),
        };
        prefixed(&item, &mark, &" ".repeat(mark.len()))
    });
    items.collect::<Vec<_>>().join("\n")
}

/// An address that is safe to follow, without the characters that could end it.
pub(crate) fn web_address(address: &str) -> Option<String> {
    let (scheme, _) = address.split_once(':')?;
    let mut known = ["http", "https", "mailto"].into_iter();
    known
        .any(|known| known.eq_ignore_ascii_case(scheme))
        .then(|| percent_encoded(address.as_bytes(), b"\"<>\\`|()[]"))
}

pub(crate) fn percent_encoded(bytes: &[u8], special: &[u8]) -> String {
    let mut encoded = String::with_capacity(bytes.len());
    for byte in bytes {
        match byte.is_ascii_graphic() && !special.contains(byte) {
            true => encoded.push(char::from(*byte)),
            false => encoded += &format!("%{byte:02X}"),
        }
    }
    encoded
}

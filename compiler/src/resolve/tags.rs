//! Finds what the names in a remark's tag mean, as in `(*"wall.height" In metres. *)`.

use rustc_hash::FxHashMap;

use super::definitions::{Definition, Subject};
use crate::source::{Sources, Span};

/// The places of the names in the remark's tag; none if it has no tag.
pub fn tag_of(sources: &Sources, remark: Span) -> Vec<Span> {
    let quoted = sources.text(remark)[2..].strip_prefix('"');
    let Some((tag, _)) = quoted.and_then(|rest| rest.split_once('"')) else {
        return Vec::new();
    };
    let mut start = remark.start + 3;
    let place = |name: &str| {
        let end = start + name.len() as u32;
        let span = Span {
            start,
            end,
            ..remark
        };
        start = end + 1;
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_name.then_some(span)
    };
    tag.split('.')
        .map(place)
        .collect::<Option<_>>()
        .unwrap_or_default()
}

/// Each name of the remarks' tags that means something, with its meaning.
pub fn mentions(
    sources: &Sources,
    definitions: &[Definition],
    remarks: &[Span],
) -> Vec<(Span, Span)> {
    let tags = remarks.iter().map(|remark| tag_of(sources, *remark));
    let tags: Vec<_> = tags.filter(|tag| !tag.is_empty()).collect();
    if tags.is_empty() {
        return Vec::new();
    }
    let key = |parent, name| (parent, sources.text(name).to_ascii_uppercase());
    let children: FxHashMap<_, _> = definitions
        .iter()
        .map(|one| (key(one.parent, one.name), one.name))
        .collect();
    let parents: FxHashMap<_, _> = definitions
        .iter()
        .map(|one| (one.name, one.parent))
        .collect();
    let is_scope =
        |one: &&Definition| matches!(one.subject, Subject::Schema(_) | Subject::Declaration(_));
    let mut scopes: Vec<_> = definitions.iter().filter(is_scope).collect();
    scopes.sort_by_key(|scope| scope.extent);

    let mut found = Vec::new();
    for tag in tags {
        // The scopes around the remark are the last that begins before it, or those around that.
        let last = scopes[..scopes.partition_point(|scope| scope.extent <= tag[0])].last();
        let mut around = std::iter::successors(Some(last.map(|scope| scope.name)), |scope| {
            parents.get(&(*scope)?).copied()
        });
        let mut meaning = around.find_map(|scope| children.get(&key(scope, tag[0])));
        for (position, name) in tag.iter().enumerate() {
            if position > 0 {
                meaning = meaning.and_then(|parent| children.get(&key(Some(*parent), *name)));
            }
            found.extend(meaning.map(|meaning| (*name, *meaning)));
        }
    }
    found
}

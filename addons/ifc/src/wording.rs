//! Formats text from input files for messages.

/// How many items of a list a message shows.
#[cfg(any(feature = "audit", feature = "migration"))]
pub(crate) const SHOWN: usize = 8;

/// Cut if it is long.
pub(crate) fn shortened(text: &str) -> String {
    const LONGEST: usize = 120;
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// In quotes, and cut if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", shortened(text))
}

#[cfg(any(feature = "audit", feature = "migration"))]
fn shown(items: &mut impl Iterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.take(SHOWN).map(|item| item.to_string()).collect();
    items.join(", ")
}

/// The first few with commas between them, and the number of the others.
#[cfg(any(feature = "audit", feature = "migration"))]
pub(crate) fn some_of(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = items.into_iter().fuse();
    let shown = shown(&mut items);
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// Each in quotes, with commas between them.
#[cfg(feature = "audit")]
pub(crate) fn all_of(texts: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    Vec::from_iter(texts.into_iter().map(|text| quoted(text.as_ref()))).join(", ")
}

/// As [`some_of`], where counting the others would take too long.
#[cfg(feature = "audit")]
pub(crate) fn first_few(items: impl IntoIterator<Item = impl ToString>) -> String {
    let mut items = items.into_iter().fuse();
    let shown = shown(&mut items);
    match items.next() {
        None => shown,
        Some(_) => format!("{shown} and more"),
    }
}

/// `; did you mean …?`, or nothing.
pub(crate) fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    express_text::did_you_mean(name, candidates)
        .map(|near| format!("; did you mean {}?", quoted(near)))
        .unwrap_or_default()
}

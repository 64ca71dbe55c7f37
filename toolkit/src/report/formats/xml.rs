//! Escapes text for the XML formats.

use crate::text::printable;

/// XML 1.0 has no form for most control characters and for two non-characters, so those are spelled out or replaced.
pub(super) fn escape(text: &str) -> String {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~' | b'\n')) {
        return express_text::xml::escape(text).into_owned();
    }
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    express_text::xml::escape(&text).into_owned()
}

pub(super) const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

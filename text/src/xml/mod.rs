//! XML parsing, built on quick-xml: a [`Reader`] streams a large file, and [`Element::parse`] reads a small one into a
//! tree.
//!
//! A file is read in the encoding of its byte order mark, else in the one that it declares, else as UTF-8. No
//! `schemaLocation` is followed, and an entity of a DTD is an error.
//!
//! ```
//! use express_text::xml::Element;
//!
//! let root = Element::parse("<f:fence xmlns:f='urn:fences'><post mark=' P  1 '/></f:fence>")?;
//! assert_eq!((&*root.namespace, &*root.name), ("urn:fences", "fence"));
//! let post = root.child("post").unwrap();
//! assert_eq!(post.attribute("mark").map(express_text::xml::collapse).as_deref(), Some("P 1"));
//! # Ok::<(), express_text::Error>(())
//! ```

mod decoding;
mod reader;
#[cfg(test)]
mod tests;
mod tree;

use std::borrow::Cow;

pub use decoding::{decode, encoding_warning};
pub use reader::{Event, Name, Reader};
pub use tree::{Attribute, Element, MAX_BYTES};

/// The namespace of `xsi:type`, `xsi:nil` and `xsi:schemaLocation`.
pub const XSI_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// Collapses white space, as XML Schema does for every type but strings: none is left at the ends, and each
/// run inside becomes one space.
pub fn collapse(text: &str) -> Cow<'_, str> {
    let trimmed = text.trim_ascii();
    if !trimmed.bytes().any(|byte| byte.is_ascii_whitespace()) {
        return trimmed.into();
    }
    let words: Vec<_> = trimmed.split_ascii_whitespace().collect();
    words.join(" ").into()
}

/// Escapes text for an element's content or an attribute's value.
pub fn escape(text: &str) -> Cow<'_, str> {
    quick_xml::escape::escape(text)
}

//! Tells a model by its first bytes.

use std::io::Read;

/// Room for the declaration and the comments before the root of an XML file.
const START: u64 = 2048;
/// In lower case: the root of the lossless layout, and those of ISO 10303-28.
const XML_ROOTS: [&str; 4] = ["express-model", "ifcxml", "iso_10303_28", "uos"];

pub(super) fn starts_model(reader: impl Read) -> bool {
    let mut start = Vec::new();
    // What could be read before an error is still evidence.
    let _ = reader.take(START).read_to_end(&mut start);
    // This leaves the ASCII of UTF-16 too, and drops a byte order mark.
    start.retain(|&byte| byte.is_ascii() && byte != 0);
    let start = String::from_utf8_lossy(&start).to_ascii_lowercase();
    let start = start.trim_start();
    if !start.starts_with('<') {
        return start[..start.len().min(64)].contains("iso-10303-21");
    }
    let mut tags = start.split('<').skip(1);
    let root = tags.find(|tag| !tag.starts_with(['?', '!']));
    let name = root.and_then(|tag| tag.split([' ', '\t', '\r', '\n', '>', '/']).next());
    let local_name = name.and_then(|name| name.rsplit(':').next());
    local_name.is_some_and(|name| XML_ROOTS.contains(&name))
}

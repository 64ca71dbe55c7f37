//! From the bytes of an XML file to its text.

use encoding_rs::{Encoding, REPLACEMENT, UTF_8};
use quick_xml::events::Event;

use crate::encoding::{Unicode, decode_or};
use crate::error::Error;

/// Decodes a file by its byte order mark, else by its declaration, else as UTF-8.
///
/// # Errors
/// If a byte is not valid in that encoding, or if the encoding is unknown and the file is not ASCII.
pub fn decode(bytes: Vec<u8>) -> Result<String, Error> {
    const ADVICE: &str = "save the file as UTF-8, or name its encoding in <?xml version=\"1.0\" encoding=\"windows-1252\"?>";
    let encoding = declared(&bytes)?;
    decode_or(bytes, encoding, ADVICE)
}

/// Returns a warning if a file declares another encoding but is valid UTF-8 with non-ASCII characters. An editor has
/// probably saved it as UTF-8 and kept the declaration, so that its text is decoded wrongly.
pub fn encoding_warning(bytes: &[u8]) -> Option<String> {
    let name = declared(bytes).ok().filter(|&other| other != UTF_8)?.name();
    let is_utf_8 = !bytes.is_ascii() && str::from_utf8(bytes).is_ok();
    is_utf_8.then(|| {
        format!(
            "the file is read as {name}, as it declares, but is also valid UTF-8; \
             if its text is garbled, declare encoding=\"UTF-8\""
        )
    })
}

/// The encoding of a file whose first bytes show none.
fn declared(bytes: &[u8]) -> Result<&'static Encoding, Error> {
    let Some(label) = label(bytes).filter(|_| Unicode::detect(bytes).is_none()) else {
        return Ok(UTF_8);
    };
    match Encoding::for_label(label.as_bytes()).filter(|&known| known != REPLACEMENT) {
        // A declaration that reads as ASCII is not UTF-16, whatever it says. This gives UTF-8 for that.
        Some(encoding) => Ok(encoding.output_encoding()),
        None if bytes.is_ascii() || label.to_ascii_lowercase().starts_with("utf") => Ok(UTF_8),
        None => {
            let label = label.escape_debug();
            let message = format!("the encoding `{label}` is not known; save the file as UTF-8");
            Err(Error::at(1, message))
        }
    }
}

fn label(bytes: &[u8]) -> Option<String> {
    const LONGEST_DECLARATION: usize = 1000;
    let head = bytes[..bytes.len().min(LONGEST_DECLARATION)].utf8_chunks();
    let head = head.map(|chunk| chunk.valid()).next()?.trim_ascii_start();
    match quick_xml::Reader::from_str(head).read_event() {
        Ok(Event::Decl(declaration)) => Some(declaration.encoding()?.ok()?.into_owned()),
        _ => None,
    }
}

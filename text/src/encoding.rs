//! From bytes to text, and back.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::Error;

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// A Unicode encoding that can be detected from a file's first bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unicode {
    /// UTF-8 with a byte order mark.
    Utf8,
    /// UTF-16, little-endian.
    Utf16Le,
    /// UTF-16, big-endian.
    Utf16Be,
    /// UTF-32, little-endian.
    Utf32Le,
    /// UTF-32, big-endian.
    Utf32Be,
}

impl Unicode {
    /// Detects the encoding by the byte order mark, or by the zero bytes of the first characters.
    pub fn detect(bytes: &[u8]) -> Option<Self> {
        Some(match bytes {
            [0xef, 0xbb, 0xbf, ..] => Self::Utf8,
            [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Self::Utf32Le,
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Self::Utf32Be,
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Self::Utf16Be,
            _ => return None,
        })
    }

    /// Encodes text. No byte order mark is added.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let short = text.encode_utf16();
        let long = text.chars().map(u32::from);
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Le => short.flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => short.flat_map(u16::to_be_bytes).collect(),
            Self::Utf32Le => long.flat_map(u32::to_le_bytes).collect(),
            Self::Utf32Be => long.flat_map(u32::to_be_bytes).collect(),
        }
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, and drops the byte order mark.
///
/// # Errors
/// If a byte is not valid in the encoding. The error has its line.
pub fn decode(bytes: Vec<u8>) -> Result<String, Error> {
    decode_or(bytes, UTF_8, "save the file as UTF-8")
}

/// As [`decode`], but never fails: bytes that are not UTF-8 are read as Windows-1252, as published
/// schemas need, and damaged UTF-16 or UTF-32 gives U+FFFD.
pub fn decode_lossy(bytes: Vec<u8>) -> String {
    let decoded = match Unicode::detect(&bytes) {
        None | Some(Unicode::Utf8) => {
            String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes()))
        }
        Some(_) => decode_replacing(bytes, UTF_8).0,
    };
    without_mark(decoded)
}

/// `unmarked` is the encoding if the first bytes show none. `advice` ends the message of an error.
pub(crate) fn decode_or(
    bytes: Vec<u8>,
    unmarked: &'static Encoding,
    advice: &str,
) -> Result<String, Error> {
    let (text, violated) = decode_replacing(bytes, unmarked);
    let Some(encoding) = violated else {
        return Ok(without_mark(text));
    };
    let before = text.split(char::REPLACEMENT_CHARACTER).next();
    let line_ends = memchr::memchr_iter(line_end(&text), before.unwrap_or_default().as_bytes());
    let line = u32::try_from(1 + line_ends.count()).unwrap_or(u32::MAX);
    let message = format!("this line is not {encoding}; {advice}");
    Err(Error::at(line, message))
}

/// The byte that ends lines: classic Mac OS wrote a lone carriage return.
pub(crate) fn line_end(text: &str) -> u8 {
    if text.contains('\n') { b'\n' } else { b'\r' }
}

/// The text with U+FFFD for invalid bytes, and the encoding's name if there were any.
fn decode_replacing(bytes: Vec<u8>, unmarked: &'static Encoding) -> (String, Option<&'static str>) {
    let encoding = match Unicode::detect(&bytes) {
        None => unmarked,
        Some(Unicode::Utf8) => UTF_8,
        Some(Unicode::Utf16Le) => UTF_16LE,
        Some(Unicode::Utf16Be) => UTF_16BE,
        Some(Unicode::Utf32Le) => return utf_32(&bytes, u32::from_le_bytes),
        Some(Unicode::Utf32Be) => return utf_32(&bytes, u32::from_be_bytes),
    };
    // A large model is not copied if it is UTF-8 already.
    let is_unchanged = encoding == UTF_8 || (encoding.is_ascii_compatible() && bytes.is_ascii());
    let bytes = match is_unchanged {
        true => match String::from_utf8(bytes) {
            Ok(text) => return (text, None),
            Err(error) => error.into_bytes(),
        },
        false => bytes,
    };
    let (text, has_faults) = encoding.decode_without_bom_handling(&bytes);
    (text.into_owned(), has_faults.then(|| encoding.name()))
}

/// encoding_rs has no UTF-32.
fn utf_32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> (String, Option<&'static str>) {
    let (units, rest) = bytes.as_chunks();
    let characters = || units.iter().map(|unit| char::from_u32(number(*unit)));
    let has_faults = !rest.is_empty() || characters().any(|c| c.is_none());
    let text = characters().map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER));
    (text.collect(), has_faults.then_some("UTF-32"))
}

fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

fn without_mark(mut text: String) -> String {
    if text.starts_with(BYTE_ORDER_MARK) {
        text.remove(0);
    }
    text
}

/// The reverse of [`decode_lossy`]: encodes `text` in the encoding of `original`, with its byte order mark if it has
/// one. The non-ASCII characters of `text` must occur in `original` too, in the same order.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let encode = |text: &str| match Unicode::detect(original) {
        None | Some(Unicode::Utf8) => with_bytes_of(original, text),
        Some(wide) => wide.encode(text),
    };
    let mut bytes = encode(BYTE_ORDER_MARK);
    if !original.starts_with(&bytes) {
        bytes.clear();
    }
    bytes.extend(encode(text));
    bytes
}

/// One file may mix UTF-8 and a code page, so each character gets the bytes that it had.
fn with_bytes_of(original: &[u8], text: &str) -> Vec<u8> {
    let mut spellings = original.utf8_chunks().flat_map(|chunk| {
        let single = |byte: &u8| {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(std::slice::from_ref(byte));
            (text.chars().next(), Some(*byte))
        };
        let valid = chunk.valid().chars().map(|c| (Some(c), None));
        valid.chain(chunk.invalid().iter().map(single))
    });
    let mut bytes = Vec::with_capacity(text.len());
    for c in text.chars() {
        let spelling = (!c.is_ascii()).then(|| spellings.find(|(other, _)| *other == Some(c)));
        match spelling.flatten() {
            Some((_, Some(byte))) => bytes.push(byte),
            _ => bytes.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::Unicode::*;
    use super::*;

    #[test]
    fn each_form_of_unicode_is_read_with_and_without_its_mark() {
        let text = "Stütze\n柱 🧱";
        for form in [Utf8, Utf16Le, Utf16Be, Utf32Le, Utf32Be] {
            for mark in ["", BYTE_ORDER_MARK] {
                let bytes = form.encode(&format!("{mark}{text}"));
                assert_eq!(decode(bytes.clone()).as_deref(), Ok(text), "{form:?}");
                assert_eq!(decode_lossy(bytes.clone()), text, "{form:?}");
                assert_eq!(encode_like(&bytes, text), bytes, "{form:?}");
            }
        }
    }

    #[test]
    fn an_invalid_byte_is_an_error_with_its_line() {
        let cut = |form: Unicode| [form.encode("a\nb\n"), vec![b'c']].concat();
        for (bytes, message) in [
            (b"a\nSt\xfctze".to_vec(), "line 2: this line is not UTF-8"),
            (b"a\rb\r\xfc".to_vec(), "line 3: this line is not UTF-8"),
            (cut(Utf16Be), "line 3: this line is not UTF-16BE"),
            (cut(Utf32Le), "line 3: this line is not UTF-32"),
        ] {
            let error = decode(bytes).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
    }

    #[test]
    fn a_mix_of_utf_8_and_windows_1252_keeps_its_bytes() {
        let bytes = b"\xc3\xbc \xfc";
        assert_eq!(decode_lossy(bytes.to_vec()), "ü ü");
        assert_eq!(encode_like(bytes, "üü"), b"\xc3\xbc\xfc");
    }
}

//! Decodes schema files as editors save them.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy)]
enum Encoding {
    Utf32 { is_big_endian: bool },
    Utf16 { is_big_endian: bool },
    Bytes,
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => Self::Utf32 {
                is_big_endian: false,
            },
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => Self::Utf32 {
                is_big_endian: true,
            },
            [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Self::Utf16 {
                is_big_endian: false,
            },
            [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Self::Utf16 {
                is_big_endian: true,
            },
            _ => Self::Bytes,
        }
    }
}

/// UTF-16 and UTF-32 show by their byte-order mark or their zero bytes. Anything else is UTF-8,
/// with the bytes that are not read as Windows-1252.
pub fn decode(bytes: Vec<u8>) -> String {
    let mut text = match Encoding::of(&bytes) {
        Encoding::Utf32 {
            is_big_endian: false,
        } => utf32(&bytes, u32::from_le_bytes),
        Encoding::Utf32 {
            is_big_endian: true,
        } => utf32(&bytes, u32::from_be_bytes),
        Encoding::Utf16 {
            is_big_endian: false,
        } => UTF_16LE.decode_without_bom_handling(&bytes).0.into_owned(),
        Encoding::Utf16 {
            is_big_endian: true,
        } => UTF_16BE.decode_without_bom_handling(&bytes).0.into_owned(),
        Encoding::Bytes => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
    };
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    text
}

/// Encodes `text` as `original` is encoded, with its byte-order mark if it has one. The characters of
/// `text` beyond ASCII must come in `original` too, in the same order.
#[cfg(feature = "format")]
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let encode = |text: &str| -> Vec<u8> {
        let (short, long) = (text.encode_utf16(), text.chars().map(u32::from));
        match Encoding::of(original) {
            Encoding::Utf32 {
                is_big_endian: false,
            } => long.flat_map(u32::to_le_bytes).collect(),
            Encoding::Utf32 {
                is_big_endian: true,
            } => long.flat_map(u32::to_be_bytes).collect(),
            Encoding::Utf16 {
                is_big_endian: false,
            } => short.flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16 {
                is_big_endian: true,
            } => short.flat_map(u16::to_be_bytes).collect(),
            Encoding::Bytes => with_bytes_of(original, text),
        }
    };
    let mut bytes = encode("\u{feff}");
    if !original.starts_with(&bytes) {
        bytes.clear();
    }
    bytes.extend(encode(text));
    bytes
}

/// One file may mix UTF-8 and a code page, so each character gets the bytes that it had.
#[cfg(feature = "format")]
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

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> String {
    let units = bytes.as_chunks().0.iter();
    units
        .map(|unit| char::from_u32(number(*unit)).unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

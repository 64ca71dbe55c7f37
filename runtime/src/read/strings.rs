//! Strings and their escapes.
//!
//! Line breaks are dropped wherever they stand, also inside an escape. What is no valid escape is
//! kept as the text that it is, so a Windows path or a damaged character loses nothing.

use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_3, ISO_8859_4, ISO_8859_5, ISO_8859_6, ISO_8859_7, ISO_8859_8,
};
use encoding_rs::{UTF_8, WINDOWS_1252, WINDOWS_1254};

use super::cursor::{Cursor, Parsed, Stumble, ascii};
use super::scan;
use crate::finding::Code;

/// `\PA\` to `\PI\`. The two Windows pages are parts 1 and 9 of ISO 8859 from 0xA0 up.
static PAGES: [&Encoding; 9] = [
    WINDOWS_1252,
    ISO_8859_2,
    ISO_8859_3,
    ISO_8859_4,
    ISO_8859_5,
    ISO_8859_6,
    ISO_8859_7,
    ISO_8859_8,
    WINDOWS_1254,
];

/// In bytes, in any code page.
const LONGEST_CHARACTER: usize = 4;

/// How the strings of one file are read.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    /// The third edition allows UTF-8.
    pub allows_utf8: bool,
    /// Of bytes that are not escaped, if the user has named one.
    pub code_page: Option<&'static Encoding>,
    /// Some exporters double an apostrophe after `\S\`, or end a path with `\S\`.
    pub apostrophes_are_plain: bool,
}

/// The length of a string that needs no decoding; `text` begins after its opening apostrophe.
#[inline(always)]
pub(super) fn plain_length(text: &[u8]) -> Option<usize> {
    let len = scan::printable_length(text)?;
    let goes_on = matches!(text.get(len + 1), Some(b'\'' | b'\r' | b'\n'));
    (text[len] == b'\'' && !goes_on).then_some(len)
}

/// Decodes the string at the cursor into `out`.
pub(super) fn decode(cursor: &mut Cursor, dialect: Dialect, out: &mut String) -> Parsed<()> {
    out.clear();
    let bytes = Bytes {
        text: cursor.text,
        position: cursor.position + 1,
    };
    let mut decoder = Decoder {
        bytes,
        dialect,
        page: PAGES[0],
        complaint: None,
        out,
    };
    decoder
        .run()
        .ok_or(Stumble::Because("a string never ends"))?;
    if let Some(complaint) = decoder.complaint {
        cursor.note(Code::Encoding, complaint);
    }
    cursor.position = decoder.bytes.position;
    Ok(())
}

/// The bytes of a text without its line breaks.
#[derive(Clone, Copy)]
struct Bytes<'t> {
    text: &'t [u8],
    position: usize,
}

impl Bytes<'_> {
    fn next(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.get(self.position)?;
            self.position += 1;
            if byte != b'\r' && byte != b'\n' {
                return Some(byte);
            }
        }
    }

    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        let mut ahead = *self;
        let byte = ahead.next().filter(|&byte| wanted(byte))?;
        *self = ahead;
        Some(byte)
    }

    fn eat(&mut self, word: &[u8]) -> Option<()> {
        let mut ahead = *self;
        word.iter()
            .all(|&byte| ahead.next() == Some(byte))
            .then(|| *self = ahead)
    }
}

struct Decoder<'t, 'o> {
    bytes: Bytes<'t>,
    dialect: Dialect,
    page: &'static Encoding,
    complaint: Option<&'static str>,
    out: &'o mut String,
}

impl Decoder<'_, '_> {
    fn complain(&mut self, complaint: &'static str) {
        self.complaint.get_or_insert(complaint);
    }

    fn run(&mut self) -> Option<()> {
        loop {
            self.copy_printable();
            match self.bytes.next()? {
                b'\'' if self.bytes.eat(b"'").is_some() => self.out.push('\''),
                b'\'' => return Some(()),
                b'\\' => self.backslash(),
                byte @ b' '..=b'~' => self.out.push(byte.into()),
                byte @ 0x80.. => match self.dialect.code_page {
                    Some(page) if page != UTF_8 => self.raw_character(byte, page),
                    _ => self.raw_text(byte),
                },
                control => {
                    self.complain("a string holds a control character that is not escaped");
                    self.out.push(control.into());
                }
            }
        }
    }

    fn copy_printable(&mut self) {
        let rest = &self.bytes.text[self.bytes.position..];
        if let Some(len @ 1..) = scan::printable_length(rest) {
            self.out.push_str(ascii(&rest[..len]));
            self.bytes.position += len;
        }
    }

    fn raw_text(&mut self, first: u8) {
        let mut run = vec![first];
        run.extend(std::iter::from_fn(|| {
            self.bytes.next_if(|byte| byte >= 0x80)
        }));
        if let Ok(text) = str::from_utf8(&run) {
            self.out.push_str(text);
            if !self.dialect.allows_utf8 {
                let complaint = "a string holds UTF-8 that is not escaped, which only the third edition of Part 21 allows";
                self.complain(complaint);
            }
        } else {
            self.out
                .push_str(&WINDOWS_1252.decode_without_bom_handling(&run).0);
            let complaint = "a string holds bytes that are neither escaped nor UTF-8; read as Windows-1252, since no other encoding is named";
            self.complain(complaint);
        }
    }

    /// One character at a time, since its later bytes may be those of a letter or a backslash.
    fn raw_character(&mut self, first: u8, page: &'static Encoding) {
        let (mut ahead, mut bytes) = (self.bytes, vec![first]);
        while bytes.len() <= LONGEST_CHARACTER {
            if let Some(text) = page.decode_without_bom_handling_and_without_replacement(&bytes) {
                self.out.push_str(&text);
                self.bytes = ahead;
                let complaint = "a string holds bytes that are not escaped; read in the encoding that was named";
                return self.complain(complaint);
            }
            let Some(next) = ahead.next_if(|byte| byte != b'\'') else {
                break;
            };
            bytes.push(next);
        }
        self.out.push(char::REPLACEMENT_CHARACTER);
        self.complaint =
            Some("a string holds bytes that are no character in the encoding that was named");
    }

    /// `\X2\00FC\X0\`, from after its first backslash. Most escapes are such a single character.
    fn lone_character(&mut self) -> Option<()> {
        let rest = &self.bytes.text[self.bytes.position..];
        let (digits, after) = rest.strip_prefix(b"X2\\")?.split_first_chunk::<4>()?;
        let after = after.strip_prefix(b"\\X0\\")?;
        let code = digits.iter().try_fold(0, |code, &digit| {
            let value = char::from(digit).to_digit(16).filter(|_| digit <= b'F')?;
            Some(code << 4 | value)
        })?;
        self.out.push(char::from_u32(code)?);
        self.bytes.position += rest.len() - after.len();
        Some(())
    }

    fn backslash(&mut self) {
        let before = (self.bytes, self.out.len(), self.complaint);
        if self.lone_character().or_else(|| self.escape()).is_none() {
            self.out.truncate(before.1);
            (self.bytes, self.complaint) = (before.0, before.2);
            self.complain("a string holds a backslash that begins no valid escape; kept as it is");
            self.out.push('\\');
        }
    }

    fn escape(&mut self) -> Option<()> {
        match self.bytes.next()? {
            b'\\' => self.out.push('\\'),
            b'N' | b'F' => self.bytes.eat(b"\\")?,
            b'P' => {
                let page = *PAGES.get(usize::from(self.bytes.next()?.checked_sub(b'A')?))?;
                self.bytes.eat(b"\\")?;
                self.page = page;
            }
            b'S' => {
                self.bytes.eat(b"\\")?;
                let byte = self.bytes.next_if(|byte| matches!(byte, b' '..=b'~'))?;
                if byte == b'\'' && self.dialect.apostrophes_are_plain {
                    self.bytes.eat(b"'")?;
                    self.complain("an apostrophe after \\S\\ is doubled");
                }
                self.out.push_str(
                    &self
                        .page
                        .decode_without_bom_handling_and_without_replacement(&[byte + 0x80])?,
                );
            }
            b'X' => match self.bytes.next()? {
                b'\\' => {
                    let code = self.hex(2)?;
                    self.out.push(char::from_u32(code)?);
                }
                b'2' => self.wide_characters(4)?,
                b'4' => self.wide_characters(8)?,
                _ => return None,
            },
            _ => return None,
        }
        Some(())
    }

    fn hex(&mut self, digits: usize) -> Option<u32> {
        (0..digits).try_fold(0, |code, _| {
            let digit = self.bytes.next()?;
            if digit.is_ascii_lowercase() {
                self.complain("an escape has hex digits in lower case");
            }
            Some(code << 4 | char::from(digit).to_digit(16)?)
        })
    }

    fn wide_characters(&mut self, digits: usize) -> Option<()> {
        self.bytes.eat(b"\\")?;
        let start = self.out.len();
        while self.bytes.eat(b"\\X0\\").is_none() {
            let at_apostrophe = { self.bytes }.next() == Some(b'\'');
            if at_apostrophe && self.out.len() > start {
                self.complain("an escape is not closed by \\X0\\");
                break;
            }
            let mut code = self.hex(digits)?;
            if (0xD800..0xDC00).contains(&code) {
                // Some exporters give each half of a pair an escape of its own.
                let _ = self.bytes.eat(b"\\X0\\\\X2\\");
                let low = self
                    .hex(digits)?
                    .checked_sub(0xDC00)
                    .filter(|&low| low < 0x400)?;
                code = 0x10000 + ((code - 0xD800) << 10) + low;
            }
            self.out.push(char::from_u32(code)?);
        }
        Some(())
    }
}

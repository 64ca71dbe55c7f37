//! A position in Part 21 text, and what may stand between tokens.

use std::borrow::Cow;
use std::ops::Range;

use crate::finding::Code;

/// What the reader has to say of a place in the text.
#[derive(Clone, Debug)]
pub(crate) struct Note {
    pub code: Code,
    pub offset: usize,
    pub record: Option<u32>,
    pub slot: Option<u32>,
    /// Of a header entity.
    pub field: Option<&'static str>,
    pub message: Cow<'static, str>,
}

impl Note {
    pub fn new(code: Code, offset: usize, message: impl Into<Cow<'static, str>>) -> Self {
        Self {
            code,
            offset,
            record: None,
            slot: None,
            field: None,
            message: message.into(),
        }
    }
}

/// A syntax error. The cursor stands where it was met.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stumble {
    Expected(&'static str),
    Because(&'static str),
}

pub(super) type Parsed<T> = Result<T, Stumble>;

pub(super) struct Cursor<'t> {
    pub text: &'t [u8],
    pub position: usize,
    /// The parameter that notes are about.
    pub slot: Option<u32>,
    /// Of the statement being read; one for each code at most.
    pub notes: Vec<Note>,
    /// The last search for the end of a comment, so that many open comments cost one search.
    comment_search: (usize, Option<Range<usize>>),
}

impl<'t> Cursor<'t> {
    pub fn new(text: &'t [u8], position: usize) -> Self {
        Self {
            text,
            position,
            slot: None,
            notes: Vec::new(),
            comment_search: (usize::MAX, None),
        }
    }

    /// The byte here, or 0 at the end.
    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.text.get(self.position).copied().unwrap_or(0)
    }

    pub fn rest(&self) -> &'t [u8] {
        &self.text[self.position..]
    }

    pub fn is_at_end(&self) -> bool {
        self.position >= self.text.len()
    }

    #[cold]
    pub fn note(&mut self, code: Code, message: impl Into<Cow<'static, str>>) {
        if self.notes.iter().all(|note| note.code != code) {
            self.notes.push(Note {
                slot: self.slot,
                ..Note::new(code, self.position, message)
            });
        }
    }

    /// Skips to the next token and gives its first byte. A comment that never ends is left as the
    /// token, for the caller to stumble on.
    #[inline(always)]
    pub fn next_token(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.position += 1,
                b'/' | b'\\' | 0x80.. if self.skip_rare_blank() => {}
                byte => return byte,
            }
        }
    }

    #[inline(never)]
    fn skip_rare_blank(&mut self) -> bool {
        self.position += match self.rest() {
            rest @ [b'/', ..] => {
                match wrapped_len(rest, "/*").and_then(|len| self.comment_end(len)) {
                    Some(end) => end - self.position,
                    None => return false,
                }
            }
            [b'\\', b'N' | b'F', b'\\', ..] => 3,
            rest @ ([0xC2, 0xA0, ..] | [0xA0, ..]) => {
                self.note(
                    Code::Notation,
                    "a no-break space stands between tokens; read as a space",
                );
                if rest[0] == 0xC2 { 2 } else { 1 }
            }
            _ => return false,
        };
        true
    }

    fn comment_end(&mut self, opener_len: usize) -> Option<usize> {
        let from = self.position + opener_len;
        let (searched_from, found) = &self.comment_search;
        if *searched_from > from || found.as_ref().is_some_and(|closer| closer.start < from) {
            let closer = memchr::memchr_iter(b'*', &self.text[from..]).find_map(|at| {
                let (start, len) = (from + at, wrapped_len(&self.text[from + at..], "*/")?);
                // In a banner, a line of stars is often followed by one that begins with `/*`.
                let is_banner = len > 2 && matches!(self.text.get(start + len), Some(b'*' | b'/'));
                (!is_banner).then_some(start..start + len)
            });
            self.comment_search = (from, closer);
        }
        self.comment_search.1.as_ref().map(|closer| closer.end)
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == byte || self.next_token() == byte;
        self.position += usize::from(is_there);
        is_there
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, what: &'static str) -> Parsed<()> {
        if self.eat(byte) {
            Ok(())
        } else {
            Err(Stumble::Expected(what))
        }
    }

    /// Letters, digits and underscores; `!` begins a user-defined name.
    #[inline]
    pub fn word(&mut self) -> &'t [u8] {
        const IS_WORD: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0u8);
            while byte < 128 {
                table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'!';
                byte += 1;
            }
            table
        };
        let rest = self.rest();
        let len = rest
            .iter()
            .position(|&byte| !IS_WORD[usize::from(byte)])
            .unwrap_or(rest.len());
        self.position += len;
        &rest[..len]
    }

    /// Takes a word of the file's structure, in any letter case.
    pub fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.next_token();
        let Some(len) = keyword_len(self.rest(), keyword) else {
            return false;
        };
        self.check_case(&self.rest()[..len]);
        self.position += len;
        true
    }

    #[inline]
    pub fn check_case(&mut self, word: &[u8]) {
        if word.iter().any(u8::is_ascii_lowercase) {
            self.note(
                Code::Notation,
                "a name is written in lower case; Part 21 has upper case only",
            );
        }
    }

    /// What went wrong here, in words.
    pub fn explain(&self, stumble: Stumble) -> String {
        let expected = match stumble {
            Stumble::Because(reason) => return reason.to_owned(),
            Stumble::Expected(expected) => expected,
        };
        let rest = self.rest();
        let found = match rest {
            [] => "the end of the file".to_owned(),
            [b'/', b'*', ..] => "a comment that never ends".to_owned(),
            [0, ..] => "a zero byte".to_owned(),
            _ if [b"<<<<<<<", b"=======", b">>>>>>>", b"|||||||"]
                .iter()
                .any(|mark| rest.starts_with(*mark)) =>
            {
                "the mark of a merge conflict".to_owned()
            }
            _ if begins_with_keyword(rest, "&SCOPE") => "&SCOPE, which is not supported".to_owned(),
            _ => {
                let text = String::from_utf8_lossy(&rest[..rest.len().min(24)]);
                format!("`{}`", text.split(['\r', '\n']).next().unwrap_or_default())
            }
        };
        format!("expected {expected}, but found {found}")
    }
}

pub(super) fn begins_with_keyword(text: &[u8], keyword: &str) -> bool {
    keyword_len(text, keyword).is_some()
}

fn keyword_len(text: &[u8], keyword: &str) -> Option<usize> {
    let goes_on = |len: usize| {
        text.get(len)
            .is_some_and(|&b| b.is_ascii_alphanumeric() || b == b'_')
    };
    wrapped_len(text, keyword).filter(|&len| !goes_on(len))
}

/// The length of `token` at the start of `text`, in any letter case and with any line breaks inside.
fn wrapped_len(text: &[u8], token: &str) -> Option<usize> {
    token.bytes().try_fold(0, |mut len, wanted| {
        while len > 0 && matches!(text.get(len), Some(b'\r' | b'\n')) {
            len += 1;
        }
        text.get(len)?
            .eq_ignore_ascii_case(&wanted)
            .then_some(len + 1)
    })
}

/// Exporters that wrap lines at a fixed width do so inside tokens too.
pub(super) fn without_line_breaks(text: &[u8]) -> Vec<u8> {
    text.iter()
        .copied()
        .filter(|byte| !matches!(byte, b'\r' | b'\n'))
        .collect()
}

pub(super) fn ascii(word: &[u8]) -> &str {
    str::from_utf8(word).unwrap_or_default()
}

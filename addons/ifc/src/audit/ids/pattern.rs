//! XML Schema's regular expressions, translated for an engine that takes linear time.
//!
//! They always match the whole text, `^` and `$` are plain characters, `\w` leaves out all punctuation, and a
//! class may subtract another: `[a-z-[aeiou]]`.

use std::iter::Peekable;
use std::str::Chars;

use regex::{Regex, RegexBuilder};

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF";
const NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F\u2040";

/// The blocks of `\p{Is…}` that the engine, which knows scripts, has no name for.
const BLOCKS: [(&str, u32, u32); 21] = [
    ("BasicLatin", 0, 0x7F),
    ("Latin-1Supplement", 0x80, 0xFF),
    ("LatinExtended-A", 0x100, 0x17F),
    ("LatinExtended-B", 0x180, 0x24F),
    ("Greek", 0x370, 0x3FF),
    ("Cyrillic", 0x400, 0x4FF),
    ("Hebrew", 0x590, 0x5FF),
    ("Arabic", 0x600, 0x6FF),
    ("Thai", 0xE00, 0xE7F),
    ("LatinExtendedAdditional", 0x1E00, 0x1EFF),
    ("GeneralPunctuation", 0x2000, 0x206F),
    ("SuperscriptsandSubscripts", 0x2070, 0x209F),
    ("CurrencySymbols", 0x20A0, 0x20CF),
    ("LetterlikeSymbols", 0x2100, 0x214F),
    ("MathematicalOperators", 0x2200, 0x22FF),
    ("CJKSymbolsandPunctuation", 0x3000, 0x303F),
    ("Hiragana", 0x3040, 0x309F),
    ("Katakana", 0x30A0, 0x30FF),
    ("CJKUnifiedIdeographs", 0x4E00, 0x9FFF),
    ("HangulSyllables", 0xAC00, 0xD7AF),
    ("HalfwidthandFullwidthForms", 0xFF00, 0xFFEF),
];

type Text<'a> = Peekable<Chars<'a>>;

#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub text: String,
    translated: String,
    whole: Regex,
}

impl Pattern {
    pub fn new(text: &str) -> Result<Self, String> {
        let translated = translate(&mut text.chars().peekable())?;
        let whole = Regex::new(&format!("^(?:{translated})$")).map_err(|error| match error {
            regex::Error::CompiledTooBig(_) => {
                "it needs more than 10 MB, which is the limit".to_owned()
            }
            other => other
                .to_string()
                .lines()
                .last()
                .unwrap_or_default()
                .trim_start_matches("error: ")
                .to_owned(),
        })?;
        Ok(Self {
            text: text.to_owned(),
            translated,
            whole,
        })
    }

    pub fn matches(&self, text: &str) -> bool {
        self.whole.is_match(text)
    }

    /// What its author may have thought it to be: in any letter case, and anywhere in the text.
    pub fn loosened(&self) -> Option<[Regex; 2]> {
        let any_case = RegexBuilder::new(self.whole.as_str())
            .case_insensitive(true)
            .build()
            .ok()?;
        let inner = self
            .translated
            .trim_start_matches(r"\x{5e}")
            .trim_end_matches(r"\x{24}");
        Some([any_case, Regex::new(inner).ok()?])
    }
}

fn literal(c: char) -> String {
    if c.is_alphanumeric() {
        c.to_string()
    } else {
        format!(r"\x{{{:x}}}", u32::from(c))
    }
}

fn translate(text: &mut Text) -> Result<String, String> {
    let (mut out, mut can_repeat, mut depth) = (String::new(), false, 0u32);
    while let Some(c) = text.next() {
        match c {
            '?' | '*' | '+' | '{' if !can_repeat => {
                return Err(format!(
                    "`{c}` has nothing to repeat; XML Schema has no lazy quantifiers, look-around or `(?…)`"
                ));
            }
            '{' => {
                let counts: String =
                    std::iter::from_fn(|| text.next_if(|&c| c.is_ascii_digit() || c == ','))
                        .collect();
                text.next_if_eq(&'}')
                    .ok_or(r"`{` begins no count such as {2,4}; write \{ for the character")?;
                out += &format!("{{{counts}}}");
            }
            '(' => {
                depth += 1;
                out += "(?:";
            }
            ')' => {
                depth = depth.checked_sub(1).ok_or("a `)` closes nothing")?;
                out.push(c);
            }
            '?' | '*' | '+' | '|' => out.push(c),
            '.' => out += r"[^\n\r]",
            '[' => out += &class(text, 0)?,
            '\\' => out += &escape(text)?,
            _ => out += &literal(c),
        }
        can_repeat = !"?*+{(|".contains(c);
    }
    Ok(out)
}

/// From after the `[`.
fn class(text: &mut Text, depth: u32) -> Result<String, String> {
    let mut out = if text.next_if_eq(&'^').is_some() {
        "[^"
    } else {
        "["
    }
    .to_owned();
    let (mut can_span, mut is_range_end) = (false, false);
    loop {
        let c = text.next().ok_or("a `[` is never closed")?;
        let item = match c {
            ']' if out.ends_with(['[', '^']) => return Err("a class is empty".to_owned()),
            ']' => return Ok(out + "]"),
            '-' if text.next_if_eq(&'[').is_some() => {
                if depth > 20 {
                    return Err("classes nest more than 20 deep, which is the limit".to_owned());
                }
                let taken = class(text, depth + 1)?;
                text.next_if_eq(&']')
                    .ok_or("a subtraction must end its class")?;
                return Ok(format!("[{out}]--{taken}]"));
            }
            '-' if can_span && text.peek() != Some(&']') => {
                (can_span, is_range_end) = (false, true);
                out.push('-');
                continue;
            }
            '\\' => escape(text)?,
            _ => literal(c),
        };
        can_span = !std::mem::take(&mut is_range_end) && !item.starts_with('[');
        out += &item;
    }
}

/// From after the `\`. Several characters come as a class.
fn escape(text: &mut Text) -> Result<String, String> {
    let c = text.next().ok_or(r"it ends in `\`")?;
    let (members, is_inverted) = match c.to_ascii_lowercase() {
        'n' | 'r' | 't' if c.is_lowercase() => return Ok(format!(r"\{c}")),
        'd' => (r"\p{Nd}".to_owned(), false),
        's' => (r" \t\n\r".to_owned(), false),
        'w' => (r"\p{P}\p{Z}\p{C}".to_owned(), true),
        'i' => (NAME_START.to_owned(), false),
        'c' => (format!("{NAME_START}{NAME_REST}"), false),
        'p' => (category(text)?, false),
        _ if c.is_alphanumeric() => {
            return Err(format!(
                r"XML Schema has no `\{c}`, nor any boundary or back-reference"
            ));
        }
        _ => return Ok(literal(c)),
    };
    Ok(format!(
        "[{}{members}]",
        if is_inverted != c.is_uppercase() {
            "^"
        } else {
            ""
        }
    ))
}

fn category(text: &mut Text) -> Result<String, String> {
    let opens = text.next_if_eq(&'{').is_some();
    let name: String =
        std::iter::from_fn(|| text.next_if(|&c| c.is_ascii_alphanumeric() || c == '-')).collect();
    text.next_if_eq(&'}')
        .filter(|_| opens)
        .ok_or(r"`\p` needs a category, as in \p{Lu}")?;
    let bare = name.strip_prefix("Is").unwrap_or(&name);
    Ok(match BLOCKS.iter().find(|(block, ..)| *block == bare) {
        Some((_, first, last)) => format!(r"\x{{{first:x}}}-\x{{{last:x}}}"),
        None => format!(r"\p{{{bare}}}"),
    })
}

#[cfg(test)]
mod tests {
    use super::Pattern;

    #[test]
    fn patterns_mean_what_xml_schema_says() {
        for (pattern, yes, no) in [
            ("a|bc", "bc", "abc"),
            ("^a$", "^a$", "a"),
            (r"\w+", "Tür+5", "a_b"),
            (r"\W", "_", "a"),
            (r"\d{2,3}", "४2", "1234"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^a-c-[x]]", "y", "x"),
            ("[a&&b~~-]+", "&~-a", "c"),
            (r"[\w-.]+", "a-.", ","),
            ("[a-c-e]", "-", "d"),
            (r"\i\c*", "_a-1", "1a"),
            (r"a\/b", "a/b", "ab"),
            (".", "\u{2028}", "\r"),
            (r"\s", "\t", "\u{a0}"),
            (r"\p{IsBasicLatin}\P{Lu}", "Aé", "AÉ"),
            ("a b#c", "a b#c", "ab"),
            ("", "", "a"),
        ] {
            let compiled = Pattern::new(pattern).unwrap();
            assert!(compiled.matches(yes) && !compiled.matches(no), "{pattern}");
        }
    }

    #[test]
    fn other_flavours_are_refused() {
        for pattern in [
            "a*?",
            "(?i)a",
            "(?=a)",
            r"(a)\1",
            r"\bword",
            "[a",
            "a)|(b",
            "(a",
            "a{x}",
            "[]",
            r"\p{Nonsense}",
            "(a{1000}){1000}",
            "[z-a]",
        ] {
            assert!(Pattern::new(pattern).is_err(), "{pattern}");
        }
    }
}

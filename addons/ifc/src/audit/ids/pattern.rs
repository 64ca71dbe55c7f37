//! XML Schema's regular expressions, translated for an engine that takes linear time.
//!
//! They always match the whole text, `^` and `$` are plain characters, `\w` leaves out all punctuation, and a
//! class may subtract another: `[a-z-[aeiou]]`.

use std::iter::Peekable;
use std::str::Chars;
use std::sync::{Arc, LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::audit::matcher::{Budget, Matcher};
use crate::wording::{quoted, suggestion};

const MOST_BYTES: usize = 100_000;

const NAME_START: &str = r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF";
const NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F\u2040";

/// The class of no character.
const NOTHING: &str = r"\P{Any}";

/// Each block of Unicode by its name without spaces, as the members of a class.
static BLOCKS: LazyLock<FxHashMap<String, String>> = LazyLock::new(|| {
    let mut blocks = FxHashMap::default();
    let mut code = 0;
    while code <= u32::from(char::MAX) {
        let block = char::from_u32(code).and_then(unicode_blocks::find_unicode_block);
        if let Some(block) = block {
            let members = format!(r"\x{{{:x}}}-\x{{{:x}}}", block.start(), block.end());
            blocks.insert(block.name().replace(' ', ""), members);
        }
        // Blocks begin at multiples of 16.
        code = block.map_or(code + 16, |block| block.end() + 1);
    }
    blocks
});

type Text<'a> = Peekable<Chars<'a>>;

#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub text: String,
    whole: Matcher,
    /// Only the explanation of a failure needs them.
    loosened: Arc<OnceLock<Option<Loosened>>>,
}

/// What the author of a pattern may have thought it to be.
#[derive(Debug)]
pub(super) struct Loosened {
    pub any_case: Matcher,
    pub anywhere: Matcher,
}

impl Pattern {
    pub fn new(text: &str, budget: &Budget) -> Result<Self, String> {
        if text.len() > MOST_BYTES {
            return Err(format!(
                "it is longer than {MOST_BYTES} bytes, which is the limit"
            ));
        }
        let translated = translate(&mut text.chars().peekable())?;
        Ok(Self {
            text: text.to_owned(),
            whole: Matcher::new(&format!("^(?:{translated})$"), budget)?,
            loosened: Arc::default(),
        })
    }

    pub fn matches(&self, text: &str) -> bool {
        self.whole.matches(text)
    }

    pub fn loosened(&self) -> Option<&Loosened> {
        let compile = || {
            let budget = Budget::default();
            let whole = translate(&mut self.text.chars().peekable()).ok()?;
            let inner = whole
                .trim_start_matches(r"\x{5e}")
                .trim_end_matches(r"\x{24}");
            Some(Loosened {
                any_case: Matcher::new(&format!("(?i)^(?:{whole})$"), &budget).ok()?,
                anywhere: Matcher::new(inner, &budget).ok()?,
            })
        };
        self.loosened.get_or_init(compile).as_ref()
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
    let mut out = String::new();
    let mut can_repeat = false;
    let mut depth = 0u32;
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
    let mut can_span = false;
    let mut is_range_end = false;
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
    // XML Schema 1.0 has the names of Unicode 3.1.
    let renamed: &[&str] = match bare {
        "Greek" => &["GreekandCoptic"],
        "CombiningMarksforSymbols" => &["CombiningDiacriticalMarksforSymbols"],
        "PrivateUse" => &[
            "PrivateUseArea",
            "SupplementaryPrivateUseArea-A",
            "SupplementaryPrivateUseArea-B",
        ],
        "HighSurrogates" | "HighPrivateUseSurrogates" | "LowSurrogates" | "Cs" => {
            return Ok(NOTHING.to_owned());
        }
        _ => &[bare],
    };
    let blocks = renamed.iter().map(|name| BLOCKS.get(*name).cloned());
    if let Some(members) = blocks.collect() {
        return Ok(members);
    }
    let property = format!(r"\p{{{bare}}}");
    if regex_syntax::parse(&property).is_err() {
        let near = suggestion(bare, BLOCKS.keys().map(String::as_str));
        return Err(format!(
            "Unicode has no category or block {}{near}",
            quoted(bare)
        ));
    }
    Ok(property)
}

#[cfg(test)]
mod tests {
    use super::{Budget, Pattern};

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
            (r"\w{1,255}", &"ä".repeat(255), &"ä".repeat(256)),
            (r"\p{IsCJKCompatibility}", "㎡", "²"),
            (r"\p{IsGreek}\p{IsArmenian}", "αա", "ἀա"),
            (r"\p{IsPrivateUse}", "\u{f0000}", "a"),
            (r"[a\p{IsLowSurrogates}]\P{Cs}", "ab", "bb"),
            (r"\p{IsMathematicalAlphanumericSymbols}", "𝐀", "A"),
        ] {
            let compiled = Pattern::new(pattern, &Budget::default()).unwrap();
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
            assert!(
                Pattern::new(pattern, &Budget::default()).is_err(),
                "{pattern}"
            );
        }
    }
}

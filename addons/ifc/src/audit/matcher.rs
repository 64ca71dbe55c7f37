//! Regular expressions that match in linear time and compile to little memory.
//!
//! A Unicode class such as `\w` takes some 50 KB as an automaton over UTF-8, and `\w{1,255}` has 255 copies of it.
//! But a pattern tells only a few groups of characters apart. So each class keeps only ASCII and one character of
//! each group, and a text is mapped to those characters before it is matched.

use std::borrow::Cow;
use std::cell::Cell;
use std::sync::Arc;

use regex_automata::meta::Regex;
use regex_syntax::hir::{
    Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition,
};
use rustc_hash::{FxHashMap, FxHashSet};

const MOST_BYTES_EACH: usize = 10 << 20;
const MOST_BYTES_IN_ALL: usize = 128 << 20;
/// What the parser needs for a byte of a pattern, and for a Unicode class.
const BYTES_PER_BYTE: usize = 64;
const BYTES_PER_CLASS: usize = 8 << 10;

const TOO_LARGE: &str = "it needs more than 10 MB, which is the limit";

#[derive(Clone, Debug)]
pub(super) struct Matcher(Arc<(Regex, Alphabet)>);

/// The memory that the patterns of one file have taken so far.
#[derive(Debug, Default)]
pub(super) struct Budget(Cell<usize>);

impl Budget {
    fn spend(&self, bytes: usize) -> Result<(), String> {
        if bytes > MOST_BYTES_EACH {
            return Err(TOO_LARGE.to_owned());
        }
        self.0.set(self.0.get().saturating_add(bytes));
        if self.0.get() > MOST_BYTES_IN_ALL {
            return Err("the file's patterns need more than 128 MB, which is the limit".to_owned());
        }
        Ok(())
    }
}

impl Matcher {
    /// `pattern` has the syntax of the `regex` crate.
    pub fn new(pattern: &str, budget: &Budget) -> Result<Self, String> {
        let is_class = |pair: &&[u8]| pair[0] == b'\\' && b"pPwWdD".contains(&pair[1]);
        let classes = pattern.as_bytes().windows(2).filter(is_class).count();
        budget.spend(pattern.len() * BYTES_PER_BYTE + classes * BYTES_PER_CLASS)?;
        let parsed = regex_syntax::parse(pattern).map_err(|error| match error {
            regex_syntax::Error::Parse(error) => error.kind().to_string(),
            regex_syntax::Error::Translate(error) => error.kind().to_string(),
            other => other.to_string(),
        })?;
        let alphabet = Alphabet::new(&parsed, budget)?;
        let config = Regex::config()
            .nfa_size_limit(Some(MOST_BYTES_EACH))
            .dfa(false)
            .onepass(false);
        let narrowed = narrow(parsed, &alphabet.letters());
        let Ok(regex) = Regex::builder().configure(config).build_from_hir(&narrowed) else {
            // The attempt took that much, and a file must not ask for it without end.
            budget.spend(MOST_BYTES_EACH)?;
            return Err(TOO_LARGE.to_owned());
        };
        budget.spend(regex.memory_usage().min(MOST_BYTES_EACH))?;
        Ok(Self(Arc::new((regex, alphabet))))
    }

    pub fn matches(&self, text: &str) -> bool {
        let (regex, alphabet) = &*self.0;
        regex.is_match(&*alphabet.spell(text))
    }
}

/// The first character of each range beyond ASCII, and the character that stands for the range.
#[derive(Debug)]
struct Alphabet(Vec<(char, char)>);

type Ranges = Vec<(char, char)>;

impl Alphabet {
    fn new(pattern: &Hir, budget: &Budget) -> Result<Self, String> {
        let mut classes = FxHashSet::default();
        collect_classes(pattern, &mut classes);
        if pattern.properties().look_set().contains_word_unicode() {
            let word = regex_syntax::parse(r"\w").map_err(|error| error.to_string())?;
            collect_classes(&word, &mut classes);
        }
        let ends = classes.iter().flatten().flat_map(|&(first, last)| {
            let after = (last..=char::MAX).nth(1);
            [Some(first), after]
        });
        let mut starts: Vec<char> = ends.flatten().filter(|c| !c.is_ascii()).collect();
        starts.push('\u{80}');
        starts.sort_unstable();
        starts.dedup();
        budget.spend(starts.len() * classes.len().max(size_of::<(char, char)>()))?;

        // Each class splits every group into the part inside it and the rest.
        let mut groups = vec![0; starts.len()];
        let mut group_count = 1;
        for class in &classes {
            let mut inside = FxHashMap::default();
            for &(first, last) in class {
                let from = starts.partition_point(|&start| start < first);
                let to = starts.partition_point(|&start| start <= last);
                for group in &mut groups[from..to] {
                    let fresh = group_count + inside.len();
                    *group = *inside.entry(*group).or_insert(fresh);
                }
            }
            group_count += inside.len();
        }
        let mut letters = FxHashMap::default();
        let ranges = starts.into_iter().zip(groups);
        let ranges = ranges.map(|(start, group)| (start, *letters.entry(group).or_insert(start)));
        Ok(Self(ranges.collect()))
    }

    /// All that a mapped text can have.
    fn letters(&self) -> ClassUnicode {
        let own = self.0.iter().filter(|(start, letter)| start == letter);
        let own = own.map(|&(_, letter)| ClassUnicodeRange::new(letter, letter));
        ClassUnicode::new(own.chain([ClassUnicodeRange::new('\0', '\x7f')]))
    }

    fn spell<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if text.is_ascii() {
            return text.into();
        }
        let letter = |c: char| match self.0.partition_point(|&(start, _)| start <= c) {
            0 => c,
            after => self.0[after - 1].1,
        };
        text.chars().map(letter).collect::<String>().into()
    }
}

/// A literal character counts as a class of its own, so it always stands for itself.
fn collect_classes(pattern: &Hir, classes: &mut FxHashSet<Ranges>) {
    match pattern.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            classes.extend(text.chars().filter(|c| !c.is_ascii()).map(|c| vec![(c, c)]));
        }
        HirKind::Class(Class::Unicode(class)) => {
            classes.insert(
                class
                    .iter()
                    .map(|range| (range.start(), range.end()))
                    .collect(),
            );
        }
        other => other
            .subs()
            .iter()
            .for_each(|part| collect_classes(part, classes)),
    }
}

fn narrow(pattern: Hir, letters: &ClassUnicode) -> Hir {
    let all = |parts: Vec<Hir>| {
        parts
            .into_iter()
            .map(|part| narrow(part, letters))
            .collect()
    };
    match pattern.into_kind() {
        HirKind::Class(Class::Unicode(mut class)) => {
            class.intersect(letters);
            Hir::class(Class::Unicode(class))
        }
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            sub: Box::new(narrow(*repetition.sub, letters)),
            ..repetition
        }),
        HirKind::Capture(Capture { sub, .. }) => narrow(*sub, letters),
        HirKind::Concat(parts) => Hir::concat(all(parts)),
        HirKind::Alternation(parts) => Hir::alternation(all(parts)),
        HirKind::Class(bytes) => Hir::class(bytes),
        HirKind::Literal(literal) => Hir::literal(literal.0),
        HirKind::Look(look) => Hir::look(look),
        HirKind::Empty => Hir::empty(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_small_alphabet_changes_no_verdict() {
        let letters = [
            'a',
            ' ',
            'ä',
            'Ä',
            'ö',
            '४',
            '\u{80}',
            '木',
            '㎡',
            '\u{d7ff}',
            '\u{e000}',
            char::MAX,
        ];
        for pattern in [
            r"^\w\W$",
            r"^[^ä]\p{Lu}$",
            r"(?i)ä\d",
            r"\bö\b",
            r"^[\x{80}-\x{d7ff}]+$",
            r"^(木|[\p{L}--ä]).$",
        ] {
            let plain = Regex::new(pattern).unwrap();
            let small = Matcher::new(pattern, &Budget::default()).unwrap();
            for text in letters
                .iter()
                .flat_map(|a| letters.map(|b| format!("{a}{b}")))
            {
                assert_eq!(
                    small.matches(&text),
                    plain.is_match(&text),
                    "{pattern} {text}"
                );
            }
        }
    }

    #[test]
    fn the_patterns_of_a_file_share_one_limit() {
        let budget = Budget::default();
        assert!((0..100).all(|_| Matcher::new(r"\w{1,255}", &budget).is_ok()));
        budget.0.set(MOST_BYTES_IN_ALL);
        assert!(Matcher::new("a", &budget).unwrap_err().contains("128 MB"));
    }
}

//! "Did you mean" for long enumerations: finds the allowed values that are most like a rejected one.
//!
//! A typo leaves either the start or the end of a text intact. So only its neighbours in two sorted lists are compared,
//! and the time for a failure does not grow with the enumeration.

const NEIGHBOURS: usize = 8;
const LONGEST_COMPARED: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Nearest {
    /// The [`letters`] of each text.
    words: Vec<Vec<char>>,
    /// Positions in `words`, sorted as those read forwards and backwards.
    forwards: Vec<usize>,
    backwards: Vec<usize>,
}

fn letters(text: &str) -> Vec<char> {
    let lower = text.trim().chars().flat_map(char::to_lowercase);
    lower.take(LONGEST_COMPARED).collect()
}

fn around(sorted: &[usize], is_before: impl Fn(&usize) -> bool) -> &[usize] {
    let middle = sorted.partition_point(is_before);
    &sorted[middle.saturating_sub(NEIGHBOURS)..sorted.len().min(middle + NEIGHBOURS)]
}

impl Nearest {
    pub fn new(texts: &[String]) -> Self {
        let words = Vec::from_iter(texts.iter().map(|text| letters(text)));
        let mut forwards = Vec::from_iter(0..words.len());
        let mut backwards = forwards.clone();
        forwards.sort_by_key(|&at| &words[at]);
        backwards.sort_by(|&a, &b| words[a].iter().rev().cmp(words[b].iter().rev()));
        Self {
            words,
            forwards,
            backwards,
        }
    }

    /// The positions of some texts, the nearest first.
    pub fn to(&self, text: &str) -> Vec<usize> {
        let word = letters(text);
        let same_start = around(&self.forwards, |&at| self.words[at] < word);
        let same_end = around(&self.backwards, |&at| {
            self.words[at].iter().rev().lt(word.iter().rev())
        });
        let mut found = [same_start, same_end].concat();
        found.sort_unstable();
        found.dedup();
        found.sort_by_cached_key(|&at| strsim::generic_levenshtein(&self.words[at], &word));
        found
    }
}

//! From the ids of XML to instance numbers. `i37` keeps its number, and any other id gets a free one.

use rustc_hash::FxHashMap;

/// Free numbers begin above the highest kept one. Numbers in this range are not kept, which leaves room for them.
const RESERVED: std::ops::Range<u64> = 1 << 61..1 << 62;

/// The numbers that have been seen.
#[derive(Default)]
pub(super) struct Defined {
    /// A bit for each number that an element has, by the number over 64: ids mostly come in order, and so stay in
    /// the cache.
    bits: FxHashMap<u64, u64>,
    /// Below [`RESERVED`], and of references too.
    highest_kept: u64,
}

#[derive(Default)]
pub(super) struct Numbers<'t> {
    /// `None` in a chunk, which cannot know which numbers are free.
    text: Option<&'t str>,
    defined: Defined,
    /// The last free number that was given out. From the first one on, `highest_kept` is fixed.
    last_free: Option<u64>,
    named: FxHashMap<Box<str>, u64>,
}

fn number_in(id: &str) -> Option<u64> {
    id.strip_prefix('i')
        .filter(|digits| digits.len() == 1 || !digits.starts_with(['0', '+']))?
        .parse()
        .ok()
}

/// Anything that looks like such an id counts, which only leaves a few more numbers unused.
fn highest_number(text: &str) -> u64 {
    let quotes = memchr::memchr2_iter(b'"', b'\'', text.as_bytes());
    let number_after = |quote: usize| {
        let id = text[quote + 1..].trim_ascii_start();
        let digits = id
            .strip_prefix('i')?
            .bytes()
            .take(20)
            .take_while(u8::is_ascii_digit);
        number_in(&id[..1 + digits.count()])
    };
    let numbers = quotes.filter_map(number_after);
    numbers
        .filter(|&number| number < RESERVED.start)
        .max()
        .unwrap_or(0)
}

impl<'t> Numbers<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text: Some(text),
            ..Self::default()
        }
    }

    pub fn for_chunk() -> Self {
        Self::default()
    }

    /// Whether a chunk has needed a free number.
    pub fn has_failed(&self) -> bool {
        self.last_free.is_some() && self.text.is_none()
    }

    pub fn free(&mut self) -> u64 {
        let last = self.last_free.unwrap_or_else(|| {
            let highest = &mut self.defined.highest_kept;
            *highest = self.text.map_or(0, highest_number).max(*highest);
            *highest
        });
        *self.last_free.insert(last + 1)
    }

    pub fn of(&mut self, id: &str) -> u64 {
        match number_in(id) {
            Some(number) if number <= self.defined.highest_kept || number >= RESERVED.end => number,
            Some(number) if number < RESERVED.start && self.last_free.is_none() => {
                self.defined.highest_kept = number;
                number
            }
            _ => self.named.get(id).copied().unwrap_or_else(|| {
                let number = self.free();
                self.named.insert(id.into(), number);
                number
            }),
        }
    }

    /// `None` if the id is taken.
    pub fn define(&mut self, id: &str) -> Option<u64> {
        let number = self.of(id);
        let bits = self.defined.bits.entry(number / 64).or_default();
        let bit = 1 << (number % 64);
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new.then_some(number)
    }

    pub fn take_defined(&mut self) -> Defined {
        std::mem::take(&mut self.defined)
    }

    /// Adds the numbers of a chunk, unless one of them is taken.
    pub fn append(&mut self, chunk: Defined) -> bool {
        let is_taken = |(word, bits): (&u64, &u64)| self.bits(*word) & bits != 0;
        let may_be_free =
            self.last_free.is_some() && chunk.highest_kept > self.defined.highest_kept;
        if may_be_free || chunk.bits.iter().any(is_taken) {
            return false;
        }
        self.defined.highest_kept = self.defined.highest_kept.max(chunk.highest_kept);
        for (word, bits) in chunk.bits {
            *self.defined.bits.entry(word).or_default() |= bits;
        }
        true
    }

    fn bits(&self, word: u64) -> u64 {
        self.defined.bits.get(&word).copied().unwrap_or(0)
    }

    /// The ids without a number of their own that nothing defines, each with the number that it got.
    pub fn undefined(&self) -> Vec<(u64, &str)> {
        let mut all: Vec<_> = self
            .named
            .iter()
            .filter(|&(_, number)| self.bits(number / 64) & (1 << (number % 64)) == 0)
            .map(|(id, &number)| (number, &**id))
            .collect();
        all.sort_unstable();
        all
    }
}

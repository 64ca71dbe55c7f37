//! From the ids of XML to instance numbers. `i37` keeps its number, and any other id gets a free one.

use rustc_hash::FxHashMap;

/// Numbers above it are kept too, and free ones never come near.
const HIGH: u64 = 1 << 62;

pub(super) struct Numbers {
    highest_kept: u64,
    last: u64,
    named: FxHashMap<Box<str>, u64>,
    /// A bit for each number, by the number over 64: ids mostly come in order, and so stay in the cache.
    defined: FxHashMap<u64, u64>,
}

fn number_in(id: &str) -> Option<u64> {
    id.strip_prefix('i')
        .filter(|digits| digits.len() == 1 || !digits.starts_with(['0', '+']))?
        .parse()
        .ok()
}

impl Numbers {
    pub fn new(text: &str) -> Self {
        // Anything that looks like such an id counts, which only leaves a few more numbers unused.
        let starts = ["\"i", "'i"]
            .into_iter()
            .flat_map(|mark| memchr::memmem::find_iter(text.as_bytes(), mark));
        let number_at = |start: usize| {
            let digits = text[start + 2..]
                .bytes()
                .take(20)
                .take_while(u8::is_ascii_digit)
                .count();
            number_in(&text[start + 1..start + 2 + digits])
        };
        let highest_kept = starts
            .filter_map(number_at)
            .filter(|&number| number < HIGH / 2)
            .max()
            .unwrap_or(0);
        Self {
            highest_kept,
            last: highest_kept,
            named: FxHashMap::default(),
            defined: FxHashMap::default(),
        }
    }

    pub fn free(&mut self) -> u64 {
        self.last += 1;
        self.last
    }

    pub fn of(&mut self, id: &str) -> u64 {
        let known = number_in(id)
            .filter(|&number| number <= self.highest_kept || number >= HIGH)
            .or_else(|| self.named.get(id).copied());
        known.unwrap_or_else(|| {
            let number = self.free();
            self.named.insert(id.into(), number);
            number
        })
    }

    /// `None` if the id is taken.
    pub fn define(&mut self, id: &str) -> Option<u64> {
        let number = self.of(id);
        let (bits, bit) = (
            self.defined.entry(number / 64).or_default(),
            1 << (number % 64),
        );
        let is_new = *bits & bit == 0;
        *bits |= bit;
        is_new.then_some(number)
    }

    fn is_defined(&self, number: u64) -> bool {
        self.defined
            .get(&(number / 64))
            .is_some_and(|bits| bits & 1 << (number % 64) != 0)
    }

    /// The ids without a number of their own that nothing defines, each with the number that it got.
    pub fn undefined(&self) -> Vec<(u64, &str)> {
        let mut all: Vec<_> = self
            .named
            .iter()
            .filter(|(_, number)| !self.is_defined(**number))
            .map(|(id, &number)| (number, &**id))
            .collect();
        all.sort_unstable();
        all
    }
}

//! From the numbers after `#` to the indexes of records.

use hashbrown::{HashMap, HashSet};

const VACANT: u32 = u32::MAX;

/// A table for numbers up to a few times the count of records and a hash map for the rest, so
/// memory follows the count and not the largest number.
#[derive(Clone, Default)]
pub(crate) struct Names {
    dense: Vec<u32>,
    sparse: HashMap<u64, u32>,
    /// Mentioned by the file, though no record has them.
    reserved: HashSet<u64>,
    /// The largest number that the file defines or mentions.
    pub highest: u64,
}

impl Names {
    pub fn with_capacity(count: usize, highest: u64) -> Self {
        let len = highest.saturating_add(1).min(count as u64 * 6 + 1024);
        Self {
            dense: vec![VACANT; len as usize],
            sparse: HashMap::new(),
            reserved: HashSet::new(),
            highest,
        }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<u32> {
        match usize::try_from(number)
            .ok()
            .and_then(|place| self.dense.get(place))
        {
            Some(&index) => (index != VACANT).then_some(index),
            None => self.sparse.get(&number).copied(),
        }
    }

    /// Keeps a number from new records.
    pub fn reserve(&mut self, number: u64) {
        self.highest = self.highest.max(number);
        self.reserved.insert(number);
    }

    pub fn is_reserved(&self, number: u64) -> bool {
        self.reserved.contains(&number)
    }

    /// Gives the number to a record, unless an earlier one has it: that one is returned.
    #[inline]
    pub fn claim(&mut self, number: u64, index: u32) -> Option<u32> {
        let entry = self.entry(number);
        if *entry != VACANT {
            return Some(*entry);
        }
        *entry = index;
        None
    }

    /// Gives the number to a record, whichever had it before.
    pub fn assign(&mut self, number: u64, index: u32) {
        *self.entry(number) = index;
    }

    #[inline]
    fn entry(&mut self, number: u64) -> &mut u32 {
        self.highest = self.highest.max(number);
        match usize::try_from(number)
            .ok()
            .and_then(|place| self.dense.get_mut(place))
        {
            Some(entry) => entry,
            None => self.sparse.entry(number).or_insert(VACANT),
        }
    }
}

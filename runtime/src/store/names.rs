//! From the numbers after `#` to the indexes of records.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use hashbrown::{HashMap, HashSet};

const VACANT: u32 = u32::MAX;
const GROWTH: usize = 4096;
/// Entering so many records in the table takes about as long as one binary search.
const RECORDS_PER_SEARCH: usize = 32;

/// The numbers that a model uses.
#[derive(Default)]
pub(crate) struct Names {
    /// Made when many numbers are looked up, since most programs only follow references.
    pub(super) table: OnceLock<NameTable>,
    searches: AtomicUsize,
    /// Mentioned by the file, though no record has them.
    reserved: HashSet<u64>,
    /// The largest number that the file defines or mentions.
    pub highest: u64,
}

impl Clone for Names {
    fn clone(&self) -> Self {
        Self {
            table: self.table.clone(),
            searches: AtomicUsize::new(0),
            reserved: self.reserved.clone(),
            highest: self.highest,
        }
    }
}

impl Names {
    /// Whether another search among so many records is cheaper than making the table.
    pub fn may_search(&self, records: usize) -> bool {
        self.table.get().is_none()
            && self.searches.fetch_add(1, Ordering::Relaxed) < records / RECORDS_PER_SEARCH
    }

    /// Keeps a number from new records.
    pub fn reserve(&mut self, number: u64) {
        self.highest = self.highest.max(number);
        self.reserved.insert(number);
    }

    pub fn is_reserved(&self, number: u64) -> bool {
        self.reserved.contains(&number)
    }
}

/// An array for the numbers below a limit and a hash map for the rest, so memory follows the size of
/// the model and not its largest number.
#[derive(Clone)]
pub(crate) struct NameTable {
    limit: u64,
    dense: Vec<u32>,
    sparse: HashMap<u64, u32>,
}

impl NameTable {
    pub fn new(limit: usize) -> Self {
        Self {
            limit: (limit + GROWTH) as u64,
            // Only what is filled takes memory.
            dense: Vec::with_capacity(limit + 2 * GROWTH),
            sparse: HashMap::new(),
        }
    }

    #[inline]
    pub fn get(&self, number: u64) -> Option<u32> {
        if number < self.limit {
            self.dense
                .get(number as usize)
                .copied()
                .filter(|&index| index != VACANT)
        } else {
            self.sparse.get(&number).copied()
        }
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

    #[inline(always)]
    fn entry(&mut self, number: u64) -> &mut u32 {
        if number < self.dense.len().min(self.limit as usize) as u64 {
            return &mut self.dense[number as usize];
        }
        self.new_entry(number)
    }

    #[inline(never)]
    fn new_entry(&mut self, number: u64) -> &mut u32 {
        if number >= self.limit {
            return self.sparse.entry(number).or_insert(VACANT);
        }
        self.dense.resize(number as usize + GROWTH, VACANT);
        &mut self.dense[number as usize]
    }
}

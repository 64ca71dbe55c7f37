//! Tables and sets whose keys are the numbers of instances.

use express_runtime::{Instance, Model};
use rustc_hash::FxHashMap;

/// Files leave gaps between their numbers, but seldom wider ones than this on average.
const SPREAD: u64 = 4;

/// An array for the low keys, and a hash table for the others. A key that was never set has the default value.
#[derive(Default)]
pub(super) struct Table<T> {
    low: Vec<T>,
    high: FxHashMap<u64, T>,
}

impl<T: Copy + Default> Table<T> {
    /// For about as many keys as the model has instances. [`Self::default`] is for a few.
    pub fn for_model(model: &Model) -> Self {
        Self::with_array(model.len() as u64 * SPREAD)
    }

    fn with_array(size: u64) -> Self {
        Self {
            low: vec![T::default(); size as usize],
            high: FxHashMap::default(),
        }
    }

    #[inline]
    pub fn get(&self, key: u64) -> T {
        if key < self.low.len() as u64 {
            return self.low[key as usize];
        }
        self.high.get(&key).copied().unwrap_or_default()
    }

    #[inline]
    pub fn entry(&mut self, key: u64) -> &mut T {
        if key < self.low.len() as u64 {
            return &mut self.low[key as usize];
        }
        self.high.entry(key).or_default()
    }
}

/// A set of instances, as a bitmap of their numbers.
#[derive(Default)]
pub(super) struct InstanceSet(Table<u64>);

impl InstanceSet {
    /// For a search of the whole model. [`Self::default`] is for a few instances.
    pub fn for_model(model: &Model) -> Self {
        Self(Table::with_array(model.len() as u64))
    }

    /// Returns whether it is new.
    #[inline]
    pub fn insert(&mut self, instance: Instance<'_>) -> bool {
        let number = instance.id().number();
        let word = self.0.entry(number / 64);
        let before = *word;
        *word |= 1 << (number % 64);
        *word != before
    }

    #[inline]
    pub fn contains(&self, instance: Instance<'_>) -> bool {
        let number = instance.id().number();
        self.0.get(number / 64) >> (number % 64) & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn keys_beyond_the_array_are_kept_too() {
        let mut table = super::Table::with_array(4);
        for key in [3, 4, u64::MAX] {
            *table.entry(key) = key;
        }
        let found = [0, 3, 4, 5, u64::MAX].map(|key| table.get(key));
        assert_eq!(found, [0, 3, 4, 0, u64::MAX]);
    }
}

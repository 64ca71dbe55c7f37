//! Results that the threads of one validation share.

use std::hash::Hash;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

pub(super) struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// `compute` runs without the lock, and also says whether its result is worth keeping.
    pub fn get(&self, key: K, compute: impl FnOnce() -> (V, bool)) -> V {
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(value) = known().get(&key) {
            return value.clone();
        }
        let (value, is_kept) = compute();
        if is_kept {
            known().insert(key, value.clone());
        }
        value
    }
}

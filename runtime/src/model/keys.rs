//! For each UNIQUE rule that has been asked about, the instances by the hash of their keys.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashMap;

use crate::parallel::locked;

/// An entry is never taken out, so what is found has to be compared with the key.
#[derive(Default)]
pub(crate) struct Keys {
    indexes: Mutex<HashMap<&'static str, Index>>,
    scans: AtomicUsize,
}

/// Building an index takes about as long as so many scans.
const SCANS_PER_INDEX: usize = 16;

struct Index {
    holders: HashMap<u64, Vec<u32>>,
    /// The instances that are new or have been edited since the last lookup.
    pending: Vec<u32>,
    /// A key that is derived may change with any edit.
    is_stored: bool,
}

impl Keys {
    /// Whether so few keys have been looked up that a scan is cheaper than an index.
    pub fn may_scan(&self) -> bool {
        self.scans.fetch_add(1, Ordering::Relaxed) < SCANS_PER_INDEX
    }

    pub fn note_edit(&mut self, index: u32) {
        self.indexes
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .retain(|_, known| {
                if known.pending.last() != Some(&index) {
                    known.pending.push(index);
                }
                // Past this, building it again is cheaper.
                known.is_stored && known.pending.len() <= known.holders.len() + 1024
            });
    }

    /// The instances whose key for `rule` has had the hash `wanted`.
    pub fn candidates(
        &self,
        rule: &'static str,
        wanted: u64,
        population: impl FnOnce() -> (Vec<u32>, bool),
        hash: impl Fn(u32) -> Option<u64>,
    ) -> Vec<u32> {
        let mut all = locked(&self.indexes);
        let known = all.entry(rule).or_insert_with(|| {
            let (pending, is_stored) = population();
            Index {
                holders: HashMap::with_capacity(pending.len()),
                pending,
                is_stored,
            }
        });
        for index in std::mem::take(&mut known.pending) {
            if let Some(holders) = hash(index).map(|hash| known.holders.entry(hash).or_default())
                && holders.last() != Some(&index)
            {
                holders.push(index);
            }
        }
        known.holders.get(&wanted).cloned().unwrap_or_default()
    }
}

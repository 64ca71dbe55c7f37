//! A map from the instances of one model to small values.
//!
//! Instances that refer to each other mostly have nearby numbers. Storing those in one page avoids the cache miss that a
//! plain hash map has for each of a million lookups.

use express_runtime::Instance;
use rustc_hash::FxHashMap;

const PAGE_SIZE: u64 = u32::BITS as u64;

#[derive(Default)]
struct Page<T> {
    /// One bit for each value that is set.
    occupied: u32,
    values: [T; PAGE_SIZE as usize],
}

#[derive(Default)]
pub(super) struct InstanceMap<T>(FxHashMap<u64, Box<Page<T>>>);

pub(super) type InstanceSet = InstanceMap<()>;

/// The page of an instance, and its offset in that page.
fn address(instance: Instance<'_>) -> (u64, usize) {
    let number = instance.id().number();
    (number / PAGE_SIZE, (number % PAGE_SIZE) as usize)
}

impl<T: Copy + Default> InstanceMap<T> {
    pub fn get(&self, instance: Instance<'_>) -> Option<T> {
        let (page, offset) = address(instance);
        let page = self.0.get(&page)?;
        (page.occupied >> offset & 1 == 1).then_some(page.values[offset])
    }

    pub fn contains(&self, instance: Instance<'_>) -> bool {
        self.get(instance).is_some()
    }

    /// Returns whether the instance is new to the map.
    pub fn insert(&mut self, instance: Instance<'_>, value: T) -> bool {
        let (page, offset) = address(instance);
        let page = self.0.entry(page).or_default();
        let is_new = page.occupied >> offset & 1 == 0;
        page.occupied |= 1 << offset;
        page.values[offset] = value;
        is_new
    }
}

//! The points of an IfcCartesianPointList.

use std::sync::{Arc, Mutex, PoisonError};

use express_runtime::{AnyId, Instance};
use rustc_hash::FxHashMap;

use super::point::{Point, list};

/// A shorter list is read again sooner than it is looked up.
const LONG: usize = 64;

/// `None` stands for an entry that is no list of numbers.
pub(super) type Points = Arc<[Option<Point>]>;

/// Keeps the long lists that several items share, since reading one for each of them would take quadratic time.
#[derive(Default)]
pub(super) struct PointLists(Mutex<FxHashMap<AnyId, Points>>);

impl PointLists {
    pub fn get(&self, point_list: Instance<'_>) -> Points {
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(points) = kept().get(&point_list.id()) {
            return points.clone();
        }
        let entries = list(point_list, "CoordList");
        let points: Points = entries.iter().map(Point::from_value).collect();
        if points.len() >= LONG && point_list.referrers().nth(1).is_some() {
            kept().insert(point_list.id(), points.clone());
        }
        points
    }
}

//! The points of an IfcCartesianPointList.

use std::sync::Arc;

use express_runtime::{AnyId, Instance};

use super::memo::Memo;
use super::point::{Point, list};

/// A shorter list is read again sooner than it is looked up.
const LONG: usize = 64;

/// `None` stands for an entry that is no list of numbers.
pub(super) type Points = Arc<[Option<Point>]>;

/// Keeps the long lists that several items share, since reading one for each of them would take quadratic time.
#[derive(Default)]
pub(super) struct PointLists(Memo<AnyId, Points>);

impl PointLists {
    pub fn get(&self, point_list: Instance<'_>) -> Points {
        self.0.get(point_list.id(), || {
            let entries = list(point_list, "CoordList");
            let points: Points = entries.iter().map(Point::from_value).collect();
            let is_shared = points.len() >= LONG && point_list.referrers().nth(1).is_some();
            (points, is_shared)
        })
    }
}

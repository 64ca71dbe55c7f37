//! Creates point instances for the coordinates of indexed geometry.

use std::rc::Rc;

use express_runtime::{Instance, Value};
use rustc_hash::FxHashMap;

use super::editor::{Datum, Editor, Record, get, number};

pub(super) type Vector = [f64; 3];

pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(super) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub(super) fn length(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    /// A point of two dimensions has z = 0.
    pub place: Vector,
    pub dimensions: usize,
}

impl Point {
    /// From a list of two or three numbers.
    pub fn of(value: &Datum) -> Option<Self> {
        let list = value
            .as_list()
            .filter(|list| (2..=3).contains(&list.len()))?;
        let mut place = [0.0; 3];
        for (coordinate, value) in place.iter_mut().zip(list) {
            *coordinate = value.as_f64()?;
        }
        Some(Self {
            place,
            dimensions: list.len(),
        })
    }

    /// Equal for equal points. Adding 0 turns -0 into 0.
    pub fn key(self) -> ([u64; 3], usize) {
        (self.place.map(|x| (x + 0.0).to_bits()), self.dimensions)
    }

    pub fn record(self) -> Record {
        Record::new("IfcCartesianPoint").with("Coordinates", self.place[..self.dimensions].to_vec())
    }
}

/// What a list of indices, which count from 1, picks from `all`. `None` if one is out of range.
pub(super) fn pick<T: Copy>(all: &[T], indices: &Datum) -> Option<Vec<T>> {
    let one = |index: &Datum| {
        let place = usize::try_from(index.as_i64()?).ok()?.checked_sub(1)?;
        all.get(place).copied()
    };
    indices.untyped().as_list()?.iter().map(one).collect()
}

#[derive(Default)]
pub(super) struct Points {
    /// By the number of an IfcCartesianPointList, which many items may share.
    lists: FxHashMap<u64, Option<Rc<[Point]>>>,
    made: FxHashMap<([u64; 3], usize), u64>,
}

impl Points {
    pub fn list(&mut self, list: Instance<'_>) -> Option<Rc<[Point]>> {
        let read = || (get(list, "CoordList").as_list()?.iter().map(Point::of)).collect();
        self.lists.entry(number(list)).or_insert_with(read).clone()
    }

    /// Equal points are one instance, which is what closes a polyline or a shell.
    pub fn instance(&mut self, editor: &mut Editor, origin: Instance<'_>, point: Point) -> u64 {
        let make = || editor.add(origin, &point.record());
        *self.made.entry(point.key()).or_insert_with(make)
    }

    pub fn reference(&mut self, editor: &mut Editor, origin: Instance<'_>, point: Point) -> Datum {
        Value::Reference(self.instance(editor, origin, point))
    }

    pub fn remove_spent_lists(&self, editor: &mut Editor) {
        for list in editor.all("IfcCartesianPointList") {
            if self.lists.contains_key(&number(list))
                && list.referrers().all(|user| editor.is_touched(user))
            {
                editor.fold(list, "became an IfcCartesianPoint for each point in use");
            }
        }
    }
}

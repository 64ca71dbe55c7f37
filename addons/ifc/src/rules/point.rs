//! Points and vectors, and how they are read from instances.

use std::ops::{Add, Mul, Sub};

use express_runtime::{Instance, Logical, Value};

/// A point or a vector. One of two dimensions has a z of zero.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point(pub [f64; 3]);

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self([x, y, 0.0])
    }

    /// From a list of numbers.
    pub fn from_value(value: &Value<Instance<'_>>) -> Option<Self> {
        let mut point = Self::default();
        for (coordinate, number) in point.0.iter_mut().zip(value.as_list()?) {
            *coordinate = number.as_f64()?;
        }
        Some(point)
    }

    /// Of an IfcCartesianPoint.
    pub fn of(point: Instance<'_>) -> Option<Self> {
        Self::from_value(&point.get("Coordinates").ok()?)
    }

    /// The unit vector of an IfcDirection.
    pub fn direction(direction: Instance<'_>) -> Option<Self> {
        Self::from_value(&direction.get("DirectionRatios").ok()?)?.unit()
    }

    /// Scaled to the length 1; `None` for the zero vector.
    pub fn unit(self) -> Option<Self> {
        (self.length() > 0.0).then(|| self * self.length().recip())
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    /// The z of the cross product.
    pub fn cross(self, other: Self) -> f64 {
        self.0[0] * other.0[1] - self.0[1] * other.0[0]
    }

    pub fn vector_product(self, Self([x, y, z]): Self) -> Self {
        let Self([a, b, c]) = self;
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    /// Turned by a right angle about z.
    pub fn left(self) -> Self {
        Self::new(-self.0[1], self.0[0])
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    pub fn distance_from_edge(self, edge: [Self; 2]) -> f64 {
        self.distance(self.nearest_on_edge(edge))
    }

    pub fn nearest_on_edge(self, [start, end]: [Self; 2]) -> Self {
        let edge = end - start;
        let share = (self - start).dot(edge) / edge.dot(edge).max(f64::MIN_POSITIVE);
        start + edge * share.clamp(0.0, 1.0)
    }

    pub fn zip(self, other: Self, join: impl Fn(f64, f64) -> f64) -> Self {
        Self(std::array::from_fn(|axis| {
            join(self.0[axis], other.0[axis])
        }))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, f64::add)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, f64::sub)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|coordinate| coordinate * factor))
    }
}

/// The elements of a list attribute; none if it is unset or no list.
pub(super) fn list<'m>(instance: Instance<'m>, attribute: &str) -> Vec<Value<Instance<'m>>> {
    match instance.get(attribute) {
        Ok(Value::List(elements)) => elements,
        _ => Vec::new(),
    }
}

pub(super) fn number(instance: Instance<'_>, attribute: &str) -> Option<f64> {
    instance.get(attribute).ok()?.as_f64()
}

/// Whether a BOOLEAN such as Orientation is written as false.
pub(super) fn is_false(instance: Instance<'_>, attribute: &str) -> bool {
    matches!(instance.get(attribute), Ok(Value::Logical(Logical::False)))
}

/// The element at an index that counts from 1.
pub(super) fn indexed<T: Copy>(elements: &[T], index: i64) -> Option<T> {
    let place = usize::try_from(index).ok()?.checked_sub(1)?;
    elements.get(place).copied()
}

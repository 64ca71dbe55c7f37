//! Positions in space, and their composition along a chain of local placements.

use express_runtime::{Instance, Value};
use rustc_hash::FxHashMap;

use crate::relations::one;

type Vector = [f64; 3];

/// The position and orientation of a product, in the project's unit of length. An array of three coordinates converts
/// to one.
///
/// ```
/// use express_ifc::Placement;
///
/// let column = Placement::at([6000.0, 0.0, 0.0]).turned(90.0);
/// let beam = Placement::at([0.0, 0.0, 3000.0]).with_axes([1.0, 0.0, 0.0], [0.0, 1.0, 0.0]); // its z runs along x
/// # assert_ne!(column, beam);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub(super) origin: Vector,
    /// The x, y and z axes, orthonormal.
    pub(super) axes: [Vector; 3],
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

fn normalised(vector: Vector) -> Vector {
    let length = dot(vector, vector).sqrt();
    vector.map(|part| part / length)
}

impl Placement {
    pub(super) const IDENTITY: Self = Self::at([0.0; 3]);

    /// A placement at a point, without rotation.
    pub const fn at(origin: [f64; 3]) -> Self {
        Self {
            origin,
            axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        }
    }

    /// Rotates it anticlockwise about its own z axis.
    #[must_use]
    pub fn turned(self, degrees: f64) -> Self {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        // A right angle should give 0, and not 6e-17.
        let x = [cosine, sine, 0.0].map(|part| if part.abs() < 1e-15 { 0.0 } else { part });
        self.with_axes(self.axes[2], self.direction(x))
    }

    /// Sets the z axis, and takes the part of `x` that is perpendicular to it as the x axis. Placing a product fails if
    /// either is zero or they are parallel.
    #[must_use]
    pub fn with_axes(self, z: [f64; 3], x: [f64; 3]) -> Self {
        let z = normalised(z);
        let y = normalised(cross(z, x));
        Self {
            axes: [cross(y, z), y, z],
            ..self
        }
    }

    fn direction(&self, local: Vector) -> Vector {
        [0, 1, 2].map(|i| dot(self.axes.map(|axis| axis[i]), local))
    }

    /// Composes two placements: `inner` is relative to `self`, and the result is relative to `self`'s parent.
    pub(super) fn then(&self, inner: &Self) -> Self {
        let offset = self.direction(inner.origin);
        Self {
            origin: [0, 1, 2].map(|i| self.origin[i] + offset[i]),
            axes: inner.axes.map(|axis| self.direction(axis)),
        }
    }

    /// The inverse of [`Self::then`].
    pub(super) fn relative_to(&self, outer: &Self) -> Self {
        let local = |vector| outer.axes.map(|axis| dot(axis, vector));
        Self {
            origin: local([0, 1, 2].map(|i| self.origin[i] - outer.origin[i])),
            axes: self.axes.map(local),
        }
    }

    pub(super) fn scaled(self, factor: f64) -> Self {
        Self {
            origin: self.origin.map(|part| part * factor),
            ..self
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        let mut numbers = self.axes.iter().chain([&self.origin]).flatten();
        numbers.all(|number| number.is_finite())
    }

    /// Whether two placements, both in metres, agree within a micrometre.
    pub(super) fn is_near(&self, other: &Self) -> bool {
        let is_near = |a: Vector, b: Vector, limit| (0..3).all(|i| (a[i] - b[i]).abs() <= limit);
        is_near(self.origin, other.origin, 1e-6)
            && (0..3).all(|i| is_near(self.axes[i], other.axes[i], 1e-7))
    }

    /// Reads an IfcAxis2Placement3D or an IfcAxis2Placement2D.
    pub(super) fn of_axes(axes: Instance<'_>) -> Option<Self> {
        let vector = |attribute, numbers| {
            let value = one(axes, attribute)?.get(numbers).ok()?;
            let parts = value.as_list()?;
            Some([0, 1, 2].map(|i| parts.get(i).and_then(Value::as_f64).unwrap_or(0.0)))
        };
        let z = vector("Axis", "DirectionRatios").unwrap_or([0.0, 0.0, 1.0]);
        let is_along_x = z[1] == 0.0 && z[2] == 0.0;
        let usual_x = Self::IDENTITY.axes[usize::from(is_along_x)];
        let x = vector("RefDirection", "DirectionRatios").unwrap_or(usual_x);
        let placement = Self::at(vector("Location", "Coordinates")?).with_axes(z, x);
        placement.is_finite().then_some(placement)
    }

    /// Reads an IfcLocalPlacement, relative to its parent. `None` for a grid or linear placement.
    pub(super) fn of_local(placement: Instance<'_>) -> Option<Self> {
        let axes = one(placement, "RelativePlacement");
        Self::of_axes(axes.filter(|_| placement.is_a("IfcLocalPlacement"))?)
    }
}

impl From<[f64; 3]> for Placement {
    fn from(origin: [f64; 3]) -> Self {
        Self::at(origin)
    }
}

/// A position relative to `anchor`, or in world coordinates if there is none.
#[derive(Clone, Copy)]
pub(super) struct Anchored<'m> {
    pub anchor: Option<Instance<'m>>,
    pub position: Placement,
}

/// Composes chains of placements. It caches each step, so all chains of a model take linear time.
#[derive(Default)]
pub(super) struct Chains<'m>(FxHashMap<Instance<'m>, Anchored<'m>>);

impl<'m> Chains<'m> {
    /// Composes from `start` up to the first placement that `is_anchor`, is not local, or is met twice.
    pub fn resolve(
        &mut self,
        start: Instance<'m>,
        mut is_anchor: impl FnMut(Instance<'m>) -> bool,
    ) -> Anchored<'m> {
        let anchored = |anchor| Anchored {
            anchor,
            position: Placement::IDENTITY,
        };
        let mut path = Vec::new();
        let mut next = Some(start);
        let mut result = loop {
            let Some(at) = next else {
                break anchored(None);
            };
            if let Some(&known) = self.0.get(&at) {
                break known;
            }
            self.0.insert(at, anchored(next));
            match Placement::of_local(at).filter(|_| !is_anchor(at)) {
                Some(local) => path.push((at, local)),
                None => break anchored(next),
            }
            next = one(at, "PlacementRelTo");
        };
        for (placement, local) in path.into_iter().rev() {
            result.position = result.position.then(&local);
            self.0.insert(placement, result);
        }
        result
    }

    /// `None` if the chain has a placement that is not local.
    pub fn world(&mut self, placement: Instance<'m>) -> Option<Placement> {
        let found = self.resolve(placement, |_| false);
        found.anchor.is_none().then_some(found.position)
    }
}

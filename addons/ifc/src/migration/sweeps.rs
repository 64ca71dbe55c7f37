//! A sweep without StartParam or EndParam follows its whole directrix. IFC2X3 requires both, so they are computed.

use std::f64::consts::TAU;

use express_runtime::{Instance, Value};
use rustc_hash::FxHashMap;

use super::editor::{Editor, get};
use super::edits::Effect;
use super::points::{Point, Vector, cross, dot, length, minus};
use crate::relations::one;
use crate::units::Units;

/// How deep composite curves may be nested.
const DEEPEST: usize = 32;

pub(super) fn bound(editor: &mut Editor) {
    let sweeps = ["IfcSweptDiskSolid", "IfcSurfaceCurveSweptAreaSolid"].map(|one| editor.all(one));
    let Ok(radians) = Units::of(editor.model).to_si(1.0, "IfcPlaneAngleMeasure", None) else {
        return;
    };
    let mut spans = Spans {
        turn: TAU / radians,
        known: FxHashMap::default(),
    };
    for sweep in sweeps.concat() {
        for (end, share) in [("StartParam", 0.0), ("EndParam", 1.0)] {
            if get(sweep, end) == Value::Unset
                && let Some(span) = one(sweep, "Directrix").and_then(|curve| spans.of(curve, 0))
            {
                *editor.edit(sweep).value(end) = Value::Real(share * span);
                let message = "got the parameter of that end of its directrix";
                editor.note_on(Effect::Filled, sweep, end, message);
            }
        }
    }
}

/// The parameters of each of these curves run from 0 to its span, as ISO 10303-42 defines them.
struct Spans<'m> {
    /// In the model's unit of angles.
    turn: f64,
    known: FxHashMap<Instance<'m>, Option<f64>>,
}

impl<'m> Spans<'m> {
    fn of(&mut self, curve: Instance<'m>, depth: usize) -> Option<f64> {
        if let Some(&known) = self.known.get(&curve) {
            return known;
        }
        let span = if curve.is_a("IfcPolyline") {
            Some(curve.related("Points").count() as f64 - 1.0)
        } else if curve.is_a("IfcConic") {
            Some(self.turn)
        } else if curve.is_a("IfcTrimmedCurve") {
            self.of_trimmed(curve)
        } else if curve.is_a("IfcCompositeCurve") && depth < DEEPEST {
            let part = |segment| self.of(one(segment, "ParentCurve")?, depth + 1);
            curve.related("Segments").map(part).sum()
        } else {
            None
        };
        let span = span.filter(|span| span.is_finite() && *span > 0.0);
        self.known.insert(curve, span);
        span
    }

    fn of_trimmed(&self, curve: Instance<'_>) -> Option<f64> {
        let basis = one(curve, "BasisCurve")?;
        let parameter = |trim| get(curve, trim).as_list()?.iter().find_map(Value::as_f64);
        let point = |trim| vector(one(curve, trim)?, "Coordinates");
        let by_parameters = || Some(parameter("Trim2")? - parameter("Trim1")?);
        let by_points = || self.between(basis, point("Trim1")?, point("Trim2")?);
        let ahead = match curve.text("MasterRepresentation") {
            Some("CARTESIAN") => by_points().or_else(by_parameters),
            _ => by_parameters().or_else(by_points),
        }?;
        if !basis.is_a("IfcConic") {
            return Some(ahead.abs());
        }
        let is_reversed = get(curve, "SenseAgreement") == false.into();
        let angle = (if is_reversed { -ahead } else { ahead }).rem_euclid(self.turn);
        Some(if angle == 0.0 { self.turn } else { angle })
    }

    /// By how much the parameter of a line or a circle grows from one point to the other.
    fn between(&self, basis: Instance<'_>, from: Vector, to: Vector) -> Option<f64> {
        if basis.is_a("IfcLine") {
            let magnitude = get(one(basis, "Dir")?, "Magnitude").as_f64()?;
            return Some(length(minus(to, from)) / magnitude);
        }
        let position = one(basis, "Position").filter(|_| basis.is_a("IfcCircle"))?;
        let centre = vector(one(position, "Location")?, "Coordinates")?;
        let axis = match one(position, "Axis") {
            Some(axis) => vector(axis, "DirectionRatios")?,
            None => [0.0, 0.0, 1.0],
        };
        let [from, to] = [from, to].map(|point| minus(point, centre));
        let angle = (dot(cross(from, to), axis) / length(axis)).atan2(dot(from, to));
        Some(angle / TAU * self.turn)
    }
}

fn vector(instance: Instance<'_>, attribute: &str) -> Option<Vector> {
    Some(Point::of(&get(instance, attribute))?.place)
}

//! Turns a curve in the plane into a chain of straight edges.

use std::f64::consts::TAU;

use express_runtime::{Instance, Value};

use super::graph::InstanceSet;
use super::point::{Point, indexed, is_false, list, number};
use super::point_lists::PointLists;
use super::spline::Spline;
use crate::relations::one;

/// An arc has so many chords at least, lest it fall on the line that closes it.
const FEWEST_CHORDS: f64 = 4.0;
/// Enough for a whole circle of 300 m within 0.1 mm.
const MOST_CHORDS: f64 = 4096.0;

const OTHER_CURVE: &str =
    "an outline has an offset curve, a spiral or another curve that is not turned into edges";

/// Why a curve has no chain.
pub(super) enum Unusable {
    /// It breaks the schema, which validation reports.
    Faulty,
    /// It is not evaluated, for this reason.
    Unsupported(&'static str),
}

pub(super) struct Outliner<'a> {
    /// How far a chord may stray from its arc.
    pub deflection: f64,
    /// The model's unit of angles, in radians.
    pub angle_unit: f64,
    pub point_lists: &'a PointLists,
}

impl Outliner<'_> {
    pub fn chain(&self, curve: Instance<'_>) -> Result<Vec<Point>, Unusable> {
        let mut chain = Vec::new();
        let mut opened = InstanceSet::default();
        let mut pending = vec![(curve, false)];
        while let Some((curve, is_reversed)) = pending.pop() {
            let start = chain.len();
            if !curve.is_a("IfcCompositeCurve") {
                chain.extend(self.piece(curve)?);
                if is_reversed {
                    chain[start..].reverse();
                }
                continue;
            }
            // One that comes again is a part of itself, or could double the chain at each level.
            if !opened.insert(curve) {
                return Err(Unusable::Unsupported(
                    "a composite curve occurs twice in one outline",
                ));
            }
            let next = pending.len();
            for segment in curve.related("Segments") {
                if segment.attribute("SameSense").is_none() {
                    return Err(Unusable::Unsupported("an outline has an IfcCurveSegment"));
                }
                let parent = one(segment, "ParentCurve").ok_or(Unusable::Faulty)?;
                pending.push((parent, is_reversed != is_false(segment, "SameSense")));
            }
            if !is_reversed {
                pending[next..].reverse();
            }
        }
        Ok(chain)
    }

    fn piece(&self, curve: Instance<'_>) -> Result<Vec<Point>, Unusable> {
        let basis = one(curve, "BasisCurve").filter(|_| curve.is_a("IfcTrimmedCurve"));
        let points = match basis {
            Some(line) if line.is_a("IfcLine") => trimmed_line(curve, line),
            Some(conic) if conic.is_a("IfcConic") => self.trimmed_conic(curve, conic),
            None if curve.is_a("IfcPolyline") => curve.related("Points").map(Point::of).collect(),
            None if curve.is_a("IfcIndexedPolyCurve") => self.indexed_curve(curve),
            None if curve.is_a("IfcConic") => {
                Conic::of(curve).map(|whole| self.arc(whole, 0.0, TAU))
            }
            None if curve.is_a("IfcBSplineCurve") => {
                Spline::of(curve).map(|spline| spline.chain(self.deflection))
            }
            None if curve.is_a("IfcTrimmedCurve") || !curve.is_a("IfcCurve") => None,
            _ => return Err(Unusable::Unsupported(OTHER_CURVE)),
        };
        points.ok_or(Unusable::Faulty)
    }

    fn indexed_curve(&self, curve: Instance<'_>) -> Option<Vec<Point>> {
        let points = self.point_lists.get(one(curve, "Points")?);
        let segments = list(curve, "Segments");
        if segments.is_empty() {
            return points.iter().copied().collect();
        }
        let mut chain = Vec::new();
        for segment in segments {
            let indices = segment.as_list()?.iter();
            let corners: Option<Vec<_>> =
                indices.map(|at| indexed(&points, at.as_i64()?)?).collect();
            match (&segment, &corners?[..]) {
                (Value::Typed(kind, _), &[a, b, c]) if kind.eq_ignore_ascii_case("IfcArcIndex") => {
                    chain.extend(self.arc_through([a, b, c]));
                }
                (_, corners) => chain.extend(corners),
            }
        }
        Some(chain)
    }

    fn arc_through(&self, [start, middle, end]: [Point; 3]) -> Vec<Point> {
        let to_middle = middle - start;
        let to_end = end - start;
        let turn = to_middle.cross(to_end);
        // The centre of so flat an arc is too far away to compute with.
        if turn.abs() <= 1e-9 * to_middle.length() * to_end.length() {
            return vec![start, middle, end];
        }
        let weighted = to_end * to_middle.dot(to_middle) - to_middle * to_end.dot(to_end);
        let radial = weighted.left() * (0.5 / turn);
        let circle = Conic {
            centre: start - radial,
            axes: [radial, radial.left() * turn.signum()],
        };
        let mut chain = self.arc(circle, 0.0, circle.angle_of(end).rem_euclid(TAU));
        chain.pop();
        chain.push(end);
        chain
    }

    fn trimmed_conic(&self, curve: Instance<'_>, basis: Instance<'_>) -> Option<Vec<Point>> {
        let conic = Conic::of(basis)?;
        let [from, to] = trims(curve)?.map(|trim| match trim {
            Trim::Point(point) => conic.angle_of(point),
            Trim::Parameter(angle) => angle * self.angle_unit,
        });
        let sense = if is_false(curve, "SenseAgreement") {
            -1.0
        } else {
            1.0
        };
        let sweep = ((to - from) * sense).rem_euclid(TAU);
        // Trims that coincide leave the whole curve.
        let sweep = if sweep < 1e-9 { TAU } else { sweep };
        Some(self.arc(conic, from, sweep * sense))
    }

    fn arc(&self, conic: Conic, from: f64, sweep: f64) -> Vec<Point> {
        let radius = conic.axes[0].length().max(conic.axes[1].length());
        let widest = 2.0 * (1.0 - self.deflection / radius).max(0.0).acos();
        let chords = (sweep.abs() / widest)
            .ceil()
            .clamp(FEWEST_CHORDS, MOST_CHORDS);
        let angle = |step: u32| from + sweep * f64::from(step) / chords;
        (0..=chords as u32)
            .map(|step| conic.at(angle(step)))
            .collect()
    }
}

/// A circle or an ellipse.
#[derive(Clone, Copy)]
struct Conic {
    centre: Point,
    /// From the centre to the points at 0 and 90 degrees.
    axes: [Point; 2],
}

impl Conic {
    fn of(conic: Instance<'_>) -> Option<Self> {
        let position = one(conic, "Position")?;
        let x =
            one(position, "RefDirection").map_or(Some(Point::new(1.0, 0.0)), Point::direction)?;
        let normal = one(position, "Axis").and_then(Point::direction);
        let y = x.left() * normal.map_or(1.0, |normal| normal.0[2].signum());
        let semi_axis = |name| number(conic, "Radius").or_else(|| number(conic, name));
        Some(Self {
            centre: Point::of(one(position, "Location")?)?,
            axes: [x * semi_axis("SemiAxis1")?, y * semi_axis("SemiAxis2")?],
        })
    }

    fn at(self, angle: f64) -> Point {
        self.centre + self.axes[0] * angle.cos() + self.axes[1] * angle.sin()
    }

    fn angle_of(self, point: Point) -> f64 {
        let [x, y] = (self.axes).map(|axis| (point - self.centre).dot(axis) / axis.dot(axis));
        y.atan2(x)
    }
}

#[derive(Clone, Copy)]
enum Trim {
    Point(Point),
    Parameter(f64),
}

/// Where an end is given both ways, MasterRepresentation decides.
fn trims(curve: Instance<'_>) -> Option<[Trim; 2]> {
    let trim = |end| {
        let point = curve.related(end).find_map(Point::of).map(Trim::Point);
        let parameter = list(curve, end)
            .iter()
            .find_map(Value::as_f64)
            .map(Trim::Parameter);
        match curve.text("MasterRepresentation") {
            Some("PARAMETER") => parameter.or(point),
            _ => point.or(parameter),
        }
    };
    Some([trim("Trim1")?, trim("Trim2")?])
}

fn trimmed_line(curve: Instance<'_>, line: Instance<'_>) -> Option<Vec<Point>> {
    let origin = Point::of(one(line, "Pnt")?)?;
    let vector = one(line, "Dir")?;
    let step = Point::direction(one(vector, "Orientation")?)? * number(vector, "Magnitude")?;
    let ends = trims(curve)?.map(|trim| match trim {
        Trim::Point(point) => point,
        Trim::Parameter(parameter) => origin + step * parameter,
    });
    Some(ends.into())
}

//! Turns a curve in the plane into a chain of straight edges.

use std::f64::consts::TAU;

use express_runtime::{Instance, Value};

use super::by_number::InstanceSet;
use super::chain::{self, Vertex, straight};
use super::point::{Point, indexed, is_false, list, number};
use super::point_lists::PointLists;
use super::spline::{HIGHEST_DEGREE, Spline};
use crate::relations::one;

/// An arc has so many chords at least, lest it fall on the line that closes it.
const FEWEST_CHORDS: f64 = 4.0;
/// Enough for a whole circle of 300 m within 0.1 mm.
const MOST_CHORDS: f64 = 4096.0;

/// How deeply offset and trimmed curves may nest. Each level can multiply the size of the chain.
const DEEPEST: usize = 4;
const MOST_VERTICES: usize = 1 << 24;

/// Why a curve has no chain.
#[derive(Clone)]
pub(super) enum Unusable {
    /// It breaks the schema, which validation reports.
    Faulty,
    /// It is not evaluated, for this reason.
    Unsupported(String),
}

type Chain = Result<Vec<Vertex>, Unusable>;

fn unsupported(instance: Instance<'_>, words: &str) -> Unusable {
    Unusable::Unsupported(format!("{instance} {words}"))
}

fn other_curve(curve: Instance<'_>) -> Unusable {
    match curve.is_a("IfcCurve") {
        true => unsupported(curve, "is a curve that cannot be turned into edges here"),
        false => Unusable::Faulty,
    }
}

fn required<'m>(instance: Instance<'m>, attribute: &str) -> Result<Instance<'m>, Unusable> {
    one(instance, attribute).ok_or(Unusable::Faulty)
}

pub(super) struct Outliner<'a> {
    /// Points that are closer than this are one.
    pub tolerance: f64,
    /// How far a chord may stray from its arc.
    pub deflection: f64,
    /// The model's unit of angles, in radians.
    pub angle_unit: f64,
    pub point_lists: &'a PointLists,
}

impl Outliner<'_> {
    pub fn points(&self, curve: Instance<'_>) -> Result<Vec<Point>, Unusable> {
        let chain = self.chain(curve, 0)?;
        Ok(chain.iter().map(|vertex| vertex.point).collect())
    }

    fn chain(&self, curve: Instance<'_>, depth: usize) -> Chain {
        let mut chain = Vec::new();
        let mut opened = InstanceSet::default();
        let mut pending = vec![(curve, false)];
        while let Some((part, is_reversed)) = pending.pop() {
            let start = chain.len();
            if depth > DEEPEST || start > MOST_VERTICES {
                return Err(unsupported(
                    curve,
                    "nests too deeply, or has too many edges",
                ));
            }
            if !part.is_a("IfcCompositeCurve") {
                chain.extend(self.piece(part, depth)?);
                if is_reversed {
                    chain::reverse(&mut chain[start..]);
                }
                continue;
            }
            // One that comes again is a part of itself, or could double the chain at each level.
            if !opened.insert(part) {
                return Err(unsupported(part, "occurs twice in one outline"));
            }
            let next = pending.len();
            for segment in part.related("Segments") {
                pending.push(match segment.is_a("IfcCurveSegment") {
                    true => (segment, is_reversed),
                    false => (
                        required(segment, "ParentCurve")?,
                        is_reversed != is_false(segment, "SameSense"),
                    ),
                });
            }
            if !is_reversed {
                pending[next..].reverse();
            }
        }
        Ok(chain)
    }

    fn piece(&self, curve: Instance<'_>, depth: usize) -> Chain {
        if curve.is_a("IfcPolyline") {
            Ok(straight(polyline(curve)?))
        } else if curve.is_a("IfcIndexedPolyCurve") {
            self.indexed_curve(curve)
        } else if curve.is_a("IfcTrimmedCurve") {
            self.trimmed(curve, depth)
        } else if curve.is_a("IfcConic") {
            Ok(self.arc(Conic::of(curve).ok_or(Unusable::Faulty)?, 0.0, TAU))
        } else if curve.is_a("IfcBSplineCurve") {
            Ok(self.spline_chain(&spline(curve)?))
        } else if curve.is_a("IfcOffsetCurve2D") {
            let basis = self.chain(required(curve, "BasisCurve")?, depth + 1)?;
            let distance = number(curve, "Distance").ok_or(Unusable::Faulty)?;
            Ok(chain::offset(&basis, distance, self.tolerance))
        } else if curve.is_a("IfcCurveSegment") {
            self.curve_segment(curve)
        } else {
            Err(other_curve(curve))
        }
    }

    fn spline_chain(&self, spline: &Spline) -> Vec<Vertex> {
        let mut chain = straight(spline.chain(self.deflection));
        if let [first, .., last] = &mut chain[..] {
            [first.tangent, last.tangent] = spline.end_tangents();
        }
        chain
    }

    fn indexed_curve(&self, curve: Instance<'_>) -> Chain {
        let points = self.point_lists.get(required(curve, "Points")?);
        let segments = list(curve, "Segments");
        if segments.is_empty() {
            let points: Option<Vec<_>> = points.iter().copied().collect();
            return points.map(straight).ok_or(Unusable::Faulty);
        }
        let corner = |index: &Value<_>| {
            let point = indexed(&points, index.as_i64().ok_or(Unusable::Faulty)?);
            let beyond = || unsupported(curve, "has an index beyond its list of points");
            point.ok_or_else(beyond)?.ok_or(Unusable::Faulty)
        };
        let mut chain = Vec::new();
        for segment in segments {
            let indices = segment.as_list().ok_or(Unusable::Faulty)?.iter();
            let corners: Vec<_> = indices.map(corner).collect::<Result<_, _>>()?;
            match (&segment, &corners[..]) {
                (Value::Typed(kind, _), &[a, b, c]) if kind.eq_ignore_ascii_case("IfcArcIndex") => {
                    chain.extend(self.arc_through([a, b, c]));
                }
                _ => chain.extend(straight(corners)),
            }
        }
        Ok(chain)
    }

    /// IFC4X3's piece of a line or circle, moved so that it starts at its Placement.
    fn curve_segment(&self, segment: Instance<'_>) -> Chain {
        let parent = required(segment, "ParentCurve")?;
        let scale = if parent.is_a("IfcCircle") {
            number(parent, "Radius")
        } else if parent.is_a("IfcLine") {
            number(required(parent, "Dir")?, "Magnitude")
        } else {
            return Err(other_curve(parent));
        };
        let scale = scale.ok_or(Unusable::Faulty)?;
        let length = match segment.get("SegmentLength") {
            Ok(Value::Typed(kind, value)) if kind.eq_ignore_ascii_case("IfcParameterValue") => {
                value.as_f64().map(|parameter| parameter * scale)
            }
            other => other.ok().and_then(|value| value.as_f64()),
        };
        let length = length.ok_or(Unusable::Faulty)?;
        let placement = required(segment, "Placement")?;
        let location = required(placement, "Location")?;
        let start = Point::of(location)
            .ok_or_else(|| unsupported(segment, "is not placed by coordinates"))?;
        let heading = x_axis(placement).ok_or(Unusable::Faulty)?;
        if parent.is_a("IfcLine") {
            return Ok(straight([start, start + heading * length.abs()]));
        }
        let radial = heading.left() * -scale.copysign(length);
        let circle = Conic {
            centre: start - radial,
            axes: [radial, heading * scale],
        };
        Ok(self.arc(circle, 0.0, length.abs() / scale))
    }

    fn trimmed(&self, curve: Instance<'_>, depth: usize) -> Chain {
        // An offset curve has the parameters of its basis, so the basis is trimmed first.
        let mut basis = required(curve, "BasisCurve")?;
        let mut distance = 0.0;
        for _ in 0..DEEPEST {
            if basis.is_a("IfcOffsetCurve2D") {
                distance += number(basis, "Distance").ok_or(Unusable::Faulty)?;
                basis = required(basis, "BasisCurve")?;
            }
        }
        let trims = trims(curve).ok_or(Unusable::Faulty)?;
        let sense = match is_false(curve, "SenseAgreement") {
            true => -1.0,
            false => 1.0,
        };
        if basis.is_a("IfcLine") {
            return trimmed_line(basis, trims, distance).ok_or(Unusable::Faulty);
        }
        let part = match basis.is_a("IfcConic") {
            true => (self.trimmed_conic(basis, trims, sense)).ok_or(Unusable::Faulty)?,
            false => {
                let mut whole = self.chain(basis, depth + 1)?;
                if sense < 0.0 {
                    chain::reverse(&mut whole);
                }
                let ends = [trim_point(basis, trims[0])?, trim_point(basis, trims[1])?];
                let mut part =
                    chain::between(&whole, ends, self.tolerance).ok_or(Unusable::Faulty)?;
                // The ends lie on the curve, from which the chords stray.
                if let ([first, .., last], 0.0) = (&mut part[..], distance) {
                    [first.point, last.point] = ends;
                }
                part
            }
        };
        Ok(match distance {
            0.0 => part,
            _ => chain::offset(&part, distance * sense, self.tolerance),
        })
    }

    fn arc_through(&self, [start, middle, end]: [Point; 3]) -> Vec<Vertex> {
        let to_middle = middle - start;
        let to_end = end - start;
        let turn = to_middle.cross(to_end);
        // The centre of so flat an arc is too far away to compute with.
        if turn.abs() <= 1e-9 * to_middle.length() * to_end.length() {
            return straight([start, middle, end]);
        }
        let weighted = to_end * to_middle.dot(to_middle) - to_middle * to_end.dot(to_end);
        let radial = weighted.left() * (0.5 / turn);
        let circle = Conic {
            centre: start - radial,
            axes: [radial, radial.left() * turn.signum()],
        };
        let mut chain = self.arc(circle, 0.0, circle.angle_of(end).rem_euclid(TAU));
        if let Some(last) = chain.last_mut() {
            last.point = end;
        }
        chain
    }

    fn trimmed_conic(
        &self,
        basis: Instance<'_>,
        trims: [Trim; 2],
        sense: f64,
    ) -> Option<Vec<Vertex>> {
        let conic = Conic::of(basis)?;
        let [from, to] = trims.map(|trim| match trim {
            Trim::Point(point) => conic.angle_of(point),
            Trim::Parameter(angle) => angle * self.angle_unit,
        });
        let sweep = ((to - from) * sense).rem_euclid(TAU);
        // Trims that coincide leave the whole curve.
        let sweep = if sweep < 1e-9 { TAU } else { sweep };
        Some(self.arc(conic, from, sweep * sense))
    }

    fn arc(&self, conic: Conic, from: f64, sweep: f64) -> Vec<Vertex> {
        let radius = conic.axes[0].length().max(conic.axes[1].length());
        let widest = 2.0 * (1.0 - self.deflection / radius).max(0.0).acos();
        let chords = (sweep.abs() / widest)
            .ceil()
            .clamp(FEWEST_CHORDS, MOST_CHORDS);
        let angle = |step: u32| from + sweep * f64::from(step) / chords;
        let vertex = |angle: f64| Vertex {
            point: conic.at(angle),
            tangent: (conic.velocity(angle) * sweep).unit(),
        };
        (0..=chords as u32).map(angle).map(vertex).collect()
    }
}

fn polyline(curve: Instance<'_>) -> Result<Vec<Point>, Unusable> {
    let points: Option<_> = curve.related("Points").map(Point::of).collect();
    points.ok_or(Unusable::Faulty)
}

fn spline(curve: Instance<'_>) -> Result<Spline, Unusable> {
    if number(curve, "Degree").is_some_and(|degree| degree > HIGHEST_DEGREE as f64) {
        return Err(unsupported(curve, "has too high a degree"));
    }
    Spline::of(curve).ok_or(Unusable::Faulty)
}

fn x_axis(placement: Instance<'_>) -> Option<Point> {
    one(placement, "RefDirection").map_or(Some(Point::new(1.0, 0.0)), Point::direction)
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
        let x = x_axis(position)?;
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

    fn velocity(self, angle: f64) -> Point {
        self.axes[1] * angle.cos() - self.axes[0] * angle.sin()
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

/// Where a bounded curve is trimmed.
fn trim_point(basis: Instance<'_>, trim: Trim) -> Result<Point, Unusable> {
    let point = match trim {
        Trim::Point(point) => Some(point),
        Trim::Parameter(parameter) if basis.is_a("IfcBSplineCurve") => {
            spline(basis)?.point(parameter)
        }
        Trim::Parameter(parameter) if basis.is_a("IfcPolyline") => {
            let points = polyline(basis)?;
            let place = (parameter as usize).min(points.len().saturating_sub(2));
            let edge = points.get(place..place + 2);
            edge.map(|edge| edge[0] + (edge[1] - edge[0]) * (parameter - place as f64))
        }
        Trim::Parameter(_) => return Err(unsupported(basis, "can be trimmed only by points here")),
    };
    point.ok_or(Unusable::Faulty)
}

/// A parameter counts on the line at `distance` to the left, where a point already is.
fn trimmed_line(line: Instance<'_>, trims: [Trim; 2], distance: f64) -> Option<Vec<Vertex>> {
    let vector = one(line, "Dir")?;
    let heading = Point::direction(one(vector, "Orientation")?)?;
    let origin = Point::of(one(line, "Pnt")?)? + heading.left() * distance;
    let step = heading * number(vector, "Magnitude")?;
    Some(straight(trims.map(|trim| match trim {
        Trim::Point(point) => point,
        Trim::Parameter(parameter) => origin + step * parameter,
    })))
}

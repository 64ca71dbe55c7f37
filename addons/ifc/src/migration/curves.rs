//! Indexed curves become polylines, and composite curves if they have arcs.

use express_runtime::{Instance, Logical, Value};

use super::editor::{Datum, Editor, Record, get, item, references};
use super::edits::Effect;
use super::points::{Point, Points, Vector, cross, dot, length, minus, pick};
use crate::relations::one;

/// Three points are in line if the sine of their angle is less.
const LEAST_SINE: f64 = 1e-9;

enum Piece {
    Line(Vec<Point>),
    Arc(Arc),
}

struct Arc {
    ends: [Point; 2],
    centre: Vector,
    /// The arc runs counterclockwise around it.
    normal: Vector,
}

impl Arc {
    /// `None` if the points are in line, which IFC reads as a polyline.
    fn through([start, middle, end]: [Point; 3]) -> Option<Self> {
        let a = minus(middle.place, start.place);
        let b = minus(end.place, start.place);
        let normal = cross(a, b);
        let across_a = cross(normal, a);
        let across_b = cross(b, normal);
        let centre = [0, 1, 2].map(|axis| {
            let sum = dot(b, b) * across_a[axis] + dot(a, a) * across_b[axis];
            start.place[axis] + sum / (2.0 * dot(normal, normal))
        });
        let is_bent = length(normal) > LEAST_SINE * length(a) * length(b);
        (is_bent && length(centre).is_finite()).then(|| Self {
            ends: [start, end],
            centre,
            normal: normal.map(|x| x / length(normal)),
        })
    }
}

impl Piece {
    fn ends(&self) -> [Point; 2] {
        match self {
            Self::Line(points) => [points[0], points[points.len() - 1]],
            Self::Arc(arc) => arc.ends,
        }
    }
}

pub(super) fn unindex(editor: &mut Editor, points: &mut Points) {
    for curve in editor.all("IfcIndexedPolyCurve") {
        let Some(pieces) = pieces(curve, points) else {
            continue;
        };
        let mut writer = Writer {
            editor,
            points,
            curve,
        };
        let record = match &pieces[..] {
            [Piece::Line(line)] => writer.polyline(line),
            _ => writer.composite(&pieces),
        };
        if record.entity == "IfcCompositeCurve" {
            unset_parameters(editor, curve);
        }
        editor.converted(curve, &format!("became {}", record.entity));
        editor.replace(curve, record);
    }
}

/// Lines that follow each other are joined. `None` if an index is out of range, or a segment has too few points.
fn pieces(curve: Instance<'_>, points: &mut Points) -> Option<Vec<Piece>> {
    let all = points.list(one(curve, "Points")?)?;
    let segments = get(curve, "Segments");
    if segments == Value::Unset {
        return (all.len() > 1).then(|| vec![Piece::Line(all.to_vec())]);
    }
    let mut pieces = Vec::new();
    for segment in segments.as_list()? {
        let own = pick(&all, segment).filter(|own| own.len() > 1)?;
        let Value::Typed(kind, _) = segment else {
            return None;
        };
        let arc = match kind.eq_ignore_ascii_case("IfcArcIndex") {
            true => Arc::through(own[..].try_into().ok()?),
            false => None,
        };
        match (arc, pieces.last_mut()) {
            (Some(arc), _) => pieces.push(Piece::Arc(arc)),
            (None, Some(Piece::Line(line))) if line.last() == own.first() => line.extend(&own[1..]),
            (None, _) => pieces.push(Piece::Line(own)),
        }
    }
    (!pieces.is_empty()).then_some(pieces)
}

/// IFC gives an arc of an indexed curve no range of parameters, so the same numbers may mean other places now.
fn unset_parameters(editor: &mut Editor, curve: Instance<'_>) {
    for sweep in curve.referrers() {
        for end in ["StartParam", "EndParam"] {
            let is_start = |value: f64| end == "StartParam" && value == 0.0;
            if one(sweep, "Directrix") == Some(curve)
                && get(sweep, end).as_f64().is_some_and(|at| !is_start(at))
            {
                *editor.edit(sweep).value(end) = Value::Unset;
                let message = "lost its value, since its directrix has other parameters now";
                editor.note_on(Effect::Unset, sweep, end, message);
            }
        }
    }
}

struct Writer<'a, 'm> {
    editor: &'a mut Editor<'m>,
    points: &'a mut Points,
    curve: Instance<'a>,
}

impl Writer<'_, '_> {
    fn add(&mut self, record: &Record) -> Datum {
        Value::Reference(self.editor.add(self.curve, record))
    }

    fn point(&mut self, point: Point) -> Datum {
        self.points.reference(self.editor, self.curve, point)
    }

    fn direction(&mut self, ratios: Vector) -> Datum {
        self.add(&Record::new("IfcDirection").with("DirectionRatios", ratios.to_vec()))
    }

    fn polyline(&mut self, line: &[Point]) -> Record {
        let points = line.iter().map(|&point| self.point(point)).collect();
        Record::new("IfcPolyline").with("Points", Value::List(points))
    }

    fn trimmed_circle(&mut self, arc: &Arc) -> Record {
        let [start, end] = arc.ends;
        let spoke = minus(start.place, arc.centre);
        let radius = length(spoke);
        let is_flat = start.dimensions == 2;
        let placement = match is_flat {
            true => Record::new("IfcAxis2Placement2D"),
            false => Record::new("IfcAxis2Placement3D")
                .with("Axis", self.direction(arc.normal))
                .with("RefDirection", self.direction(spoke.map(|x| x / radius))),
        };
        let centre = self.point(Point {
            place: arc.centre,
            ..start
        });
        let circle = Record::new("IfcCircle")
            .with("Position", self.add(&placement.with("Location", centre)))
            .with("Radius", radius);
        Record::new("IfcTrimmedCurve")
            .with("BasisCurve", self.add(&circle))
            .with("Trim1", Value::List(vec![self.point(start)]))
            .with("Trim2", Value::List(vec![self.point(end)]))
            .with("SenseAgreement", !is_flat || arc.normal[2] > 0.0)
            .with("MasterRepresentation", item("CARTESIAN"))
    }

    fn composite(&mut self, pieces: &[Piece]) -> Record {
        let is_closed = pieces[0].ends()[0] == pieces[pieces.len() - 1].ends()[1];
        let mut segments = Vec::new();
        for (place, piece) in pieces.iter().enumerate() {
            let parent = match piece {
                Piece::Line(line) => self.polyline(line),
                Piece::Arc(arc) => self.trimmed_circle(arc),
            };
            let transition = match is_closed || place + 1 < pieces.len() {
                true => "CONTINUOUS",
                false => "DISCONTINUOUS",
            };
            let segment = Record::new("IfcCompositeCurveSegment")
                .with("Transition", item(transition))
                .with("SameSense", true)
                .with("ParentCurve", self.add(&parent));
            segments.push(self.editor.add(self.curve, &segment));
        }
        let crosses_itself = match get(self.curve, "SelfIntersect") {
            Value::Unset => Value::Logical(Logical::Unknown),
            known => known,
        };
        Record::new("IfcCompositeCurve")
            .with("Segments", references(segments))
            .with("SelfIntersect", crosses_itself)
    }
}

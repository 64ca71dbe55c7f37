//! Tessellations become faceted breps if they are closed, and else surface models.

use express_runtime::{Instance, Logical, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::editor::{Datum, Editor, Record, get, references};
use super::edits::Effect;
use super::points::{Point, Points, pick};
use crate::relations::one;

/// The outer loop, and then the holes.
type Face = Vec<Vec<Point>>;

pub(super) fn unindex(editor: &mut Editor, points: &mut Points) {
    let mut solids = FxHashSet::default();
    for mesh in editor.all("IfcTessellatedFaceSet") {
        let Some(mut faces) = faces(mesh, points) else {
            continue;
        };
        let had_flat_loops = remove_flat_loops(&mut faces);
        if faces.is_empty() {
            continue;
        }
        let is_solid = is_solid(mesh, &faces);
        let faces = faces
            .iter()
            .map(|face| add_face(editor, points, mesh, face));
        let faces = references(faces);
        let record = if is_solid {
            solids.insert(mesh);
            let shell = Record::new("IfcClosedShell").with("CfsFaces", faces);
            Record::new("IfcFacetedBrep").with("Outer", Value::Reference(editor.add(mesh, &shell)))
        } else {
            let shell = Record::new("IfcConnectedFaceSet").with("CfsFaces", faces);
            let shells = references([editor.add(mesh, &shell)]);
            Record::new("IfcFaceBasedSurfaceModel").with("FbsmFaces", shells)
        };
        if had_flat_loops {
            editor.converted(mesh, "leaves out loops of fewer than three distinct points");
        }
        if get(mesh, "Normals") != Value::Unset {
            let message = "has no place in the new version";
            editor.note_on(Effect::Unset, mesh, "Normals", message);
        }
        editor.converted(mesh, &format!("became {}", record.entity));
        editor.replace(mesh, record);
    }
    for face in editor.all("IfcIndexedPolygonalFace") {
        let mut users = face.referrers().peekable();
        if users.peek().is_some() && users.all(|user| editor.is_touched(user)) {
            editor.fold(face, "became an IfcFace of its mesh");
        }
    }
    retype_representations(editor, &solids);
}

/// `None` if an index is out of range.
fn faces(mesh: Instance<'_>, points: &mut Points) -> Option<Vec<Face>> {
    let mut all = points.list(one(mesh, "Coordinates")?)?;
    let indirection = get(mesh, "PnIndex");
    if indirection.as_list().is_some_and(|list| !list.is_empty()) {
        all = pick(&all, &indirection)?.into();
    }
    if mesh.is_a("IfcTriangulatedFaceSet") {
        let face = |triangle| Some(vec![pick(&all, triangle)?]);
        return get(mesh, "CoordIndex")
            .as_list()?
            .iter()
            .map(face)
            .collect();
    }
    let face = |face: &Value<Instance<'_>>| {
        let face = face.as_reference()?;
        let outer = get(face, "CoordIndex");
        let holes = get(face, "InnerCoordIndices");
        let loops = [&outer].into_iter().chain(holes.as_list().unwrap_or(&[]));
        loops.map(|indices| pick(&all, indices)).collect()
    };
    (mesh.get("Faces").ok()?.as_list()?.iter().map(face)).collect()
}

/// A loop needs three distinct points. One with fewer has no area, so the shape is the same without it.
fn remove_flat_loops(faces: &mut Vec<Face>) -> bool {
    let count = |faces: &[Face]| faces.iter().map(Vec::len).sum::<usize>();
    let before = count(faces);
    for corners in faces.iter_mut().flatten() {
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
    }
    faces.retain(|face| face[0].len() > 2);
    for face in faces.iter_mut() {
        face.retain(|corners| corners.len() > 2);
    }
    count(faces) < before
}

/// A mesh that does not say is closed if each edge is used as often in one direction as in the other.
fn is_solid(mesh: Instance<'_>, faces: &[Face]) -> bool {
    if mesh.referrers().any(|user| user.is_a("IfcBooleanResult")) {
        return true;
    }
    if let Value::Logical(closed @ (Logical::True | Logical::False)) = get(mesh, "Closed") {
        return closed == Logical::True;
    }
    let mut balance = FxHashMap::<_, i64>::default();
    for corners in faces.iter().flatten() {
        for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [from, to] = [from.key(), to.key()];
            *balance.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as i64;
        }
    }
    balance.values().all(|&uses| uses == 0)
}

fn add_face(editor: &mut Editor, points: &mut Points, mesh: Instance<'_>, face: &Face) -> u64 {
    let mut bounds = Vec::new();
    for corners in face {
        let mut seen = FxHashSet::default();
        // A loop may touch itself, but must not have one instance twice.
        let corner = |&point: &Point| match seen.insert(point.key()) {
            true => points.instance(editor, mesh, point),
            false => editor.add(mesh, &point.record()),
        };
        let polygon = references(corners.iter().map(corner));
        let poly_loop = editor.add(mesh, &Record::new("IfcPolyLoop").with("Polygon", polygon));
        let entity = match bounds.is_empty() {
            true => "IfcFaceOuterBound",
            false => "IfcFaceBound",
        };
        let bound = Record::new(entity)
            .with("Bound", Value::Reference(poly_loop))
            .with("Orientation", true);
        bounds.push(editor.add(mesh, &bound));
    }
    let face = Record::new("IfcFace").with("Bounds", references(bounds));
    editor.add(mesh, &face)
}

fn retype_representations(editor: &mut Editor, solids: &FxHashSet<Instance<'_>>) {
    for shape in editor.all("IfcShapeRepresentation") {
        if shape.text("RepresentationType") == Some("Tessellation") {
            let mut meshes = (shape.related("Items")).filter(|&item| editor.is_touched(item));
            let kind = match meshes.all(|mesh| solids.contains(&mesh)) {
                true => "Brep",
                false => "SurfaceModel",
            };
            *editor.edit(shape).value("RepresentationType") = Datum::from(kind);
            let message = format!("became '{kind}', as its tessellations did");
            editor.note_on(Effect::Converted, shape, "RepresentationType", &message);
        }
    }
}

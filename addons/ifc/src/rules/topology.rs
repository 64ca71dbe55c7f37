//! The edges of shells and face sets. A vertex is its coordinates, compared exactly.

use express_runtime::{Instance, Value};
use rustc_hash::FxHashMap;

use super::faces::Faces;
use super::point::{Point, indexed, is_false, list};
use super::point_lists::PointLists;
use crate::relations::one;

/// The directed edges of some faces, between numbered vertices.
#[derive(Default)]
pub(super) struct Mesh {
    vertices: FxHashMap<(u64, u64, u64), u32>,
    edges: Vec<[u32; 2]>,
    /// Where the edges of each face end.
    face_ends: Vec<usize>,
}

impl Mesh {
    /// Of an IfcConnectedFaceSet, IfcTriangulatedFaceSet or IfcPolygonalFaceSet.
    pub fn of(faces: Instance<'_>, reader: &Faces, point_lists: &PointLists) -> Self {
        let mut mesh = Self::default();
        let mut corners = Vec::new();
        // A closed mesh has about as many vertices as faces.
        mesh.vertices.reserve(faces.related("CfsFaces").count());
        for face in faces.related("CfsFaces") {
            reader.for_each_bound(face, |bound| mesh.add_bound(bound, reader, &mut corners));
            mesh.end_face();
        }
        if let Some(point_list) = one(faces, "Coordinates") {
            mesh.add_tessellation(faces, &point_lists.get(point_list));
        }
        mesh
    }

    fn add_bound(&mut self, bound: Instance<'_>, reader: &Faces, corners: &mut Vec<Point>) {
        let Some(ring) = reader.ring(bound) else {
            return;
        };
        let first = self.edges.len();
        corners.clear();
        reader.add_corners(ring, corners);
        self.add_polygon(corners.iter().copied());
        if corners.is_empty() {
            reader.for_each_edge(ring, |oriented| {
                let edge = ends_of(oriented).map(|ends| ends.map(|point| self.vertex(point)));
                self.edges.extend(edge);
            });
        }
        if reader.is_reversed(bound) {
            self.edges[first..]
                .iter_mut()
                .for_each(|edge| edge.reverse());
        }
    }

    fn add_tessellation(&mut self, faces: Instance<'_>, points: &[Option<Point>]) {
        let redirections: Vec<_> = list(faces, "PnIndex").iter().map(Value::as_i64).collect();
        let point = |index: &Value<Instance<'_>>| match redirections[..] {
            [] => indexed(points, index.as_i64()?)?,
            _ => indexed(points, indexed(&redirections, index.as_i64()?)??)?,
        };
        for triangle in list(faces, "CoordIndex") {
            self.add_polygon(triangle.as_list().into_iter().flatten().filter_map(point));
            self.end_face();
        }
        for face in faces.related("Faces") {
            self.add_polygon(list(face, "CoordIndex").iter().filter_map(point));
            if face.attribute("InnerCoordIndices").is_some() {
                for hole in list(face, "InnerCoordIndices") {
                    self.add_polygon(hole.as_list().into_iter().flatten().filter_map(point));
                }
            }
            self.end_face();
        }
    }

    fn add_polygon(&mut self, mut points: impl Iterator<Item = Point>) {
        let Some(first) = points.next().map(|point| self.vertex(point)) else {
            return;
        };
        let mut previous = first;
        for point in points {
            let next = self.vertex(point);
            self.edges.push([previous, next]);
            previous = next;
        }
        self.edges.push([previous, first]);
    }

    fn end_face(&mut self) {
        self.face_ends.push(self.edges.len());
    }

    #[inline]
    fn vertex(&mut self, point: Point) -> u32 {
        // Adding zero turns -0 into 0. The hash mixes low bits best, and round numbers differ only in high ones.
        let key = point
            .0
            .map(|coordinate| (coordinate + 0.0).to_bits().swap_bytes());
        let next = self.vertices.len() as u32;
        *self.vertices.entry(key.into()).or_insert(next)
    }

    /// How many edges are not used exactly twice, once in each direction.
    pub fn unpaired_edge_count(&self) -> usize {
        // Both ends, then the direction in the lowest bit.
        let packed = |&[from, to]: &[u32; 2]| {
            u64::from(from.min(to)) << 33 | u64::from(from.max(to)) << 1 | u64::from(from < to)
        };
        let mut uses = Vec::from_iter(self.edges.iter().map(packed));
        uses.sort_unstable();
        uses.chunk_by(|a, b| a >> 1 == b >> 1)
            .filter(|uses| !matches!(uses, [first, second] if first != second))
            .count()
    }

    /// How many groups of faces there are that share no vertex with each other.
    pub fn piece_count(&self) -> usize {
        // Union-find with path halving.
        let mut parents: Vec<usize> = (0..self.vertices.len()).collect();
        let root = |parents: &mut [usize], mut vertex: usize| {
            while parents[vertex] != vertex {
                parents[vertex] = parents[parents[vertex]];
                vertex = parents[vertex];
            }
            vertex
        };
        let mut pieces = parents.len();
        let mut start = 0;
        for &end in &self.face_ends {
            let face = self.edges[start..end].as_flattened();
            let mut ours = face
                .first()
                .map_or(0, |&first| root(&mut parents, first as usize));
            for &vertex in face {
                let theirs = root(&mut parents, vertex as usize);
                if theirs != ours {
                    parents[ours.max(theirs)] = ours.min(theirs);
                    ours = ours.min(theirs);
                    pieces -= 1;
                }
            }
            start = end;
        }
        pieces
    }
}

/// Of an IfcOrientedEdge, in its direction.
fn ends_of(oriented: Instance<'_>) -> Option<[Point; 2]> {
    let edge = one(oriented, "EdgeElement")?;
    let point = |end| Point::of(one(one(edge, end)?, "VertexGeometry")?);
    let mut ends = [point("EdgeStart")?, point("EdgeEnd")?];
    if is_false(oriented, "Orientation") {
        ends.reverse();
    }
    Some(ends)
}

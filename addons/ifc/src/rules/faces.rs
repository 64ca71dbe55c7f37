//! Reads faces, their loops and their points, and measures how flat a face is.

use express_runtime::{AttributeInfo, EntityInfo, Instance, Logical, Model, Value};

use super::point::Point;
use crate::layout::related;

/// The declarations on the way from a face to its points. Most instances of a model are on that way, and a search by
/// name for each took longer than the geometry. One that the schema lacks is `None`.
pub(super) struct Faces {
    bounds: Option<AttributeInfo>,
    outer_bound: Option<EntityInfo>,
    bound: Option<AttributeInfo>,
    orientation: Option<AttributeInfo>,
    polygon: Option<AttributeInfo>,
    edge_list: Option<AttributeInfo>,
    /// Each is read once, since several faces share it and several rules ask for it. They are sorted by their numbers: a
    /// face's points are neighbours there, and a hash table would miss the cache for each.
    points: Vec<(u64, Point)>,
}

impl Faces {
    pub fn new(model: &Model) -> Self {
        let schema = model.schema();
        let find = |entity, name: &str| {
            let mut attributes = schema.entity(entity)?.attributes();
            attributes.find(|attribute| attribute.name().eq_ignore_ascii_case(name))
        };
        let coordinates = find("IfcCartesianPoint", "Coordinates");
        let numbered = |point: Instance<'_>| {
            let value = point.get_by(coordinates?).ok()?;
            Some((point.id().number(), Point::from_value(&value)?))
        };
        let points = model
            .instances_of("IfcCartesianPoint")
            .into_iter()
            .flatten();
        let mut points: Vec<_> = points.filter_map(numbered).collect();
        points.sort_unstable_by_key(|&(number, _)| number);
        Self {
            bounds: find("IfcFace", "Bounds"),
            outer_bound: schema.entity("IfcFaceOuterBound"),
            bound: find("IfcFaceBound", "Bound"),
            orientation: find("IfcFaceBound", "Orientation"),
            polygon: find("IfcPolyLoop", "Polygon"),
            edge_list: find("IfcEdgeLoop", "EdgeList"),
            points,
        }
    }

    pub fn bounds<'m>(&self, face: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        related(face, self.bounds)
    }

    pub fn is_reversed(&self, bound: Instance<'_>) -> bool {
        let orientation = self.orientation.map(|attribute| bound.get_by(attribute));
        matches!(orientation, Some(Ok(Value::Logical(Logical::False))))
    }

    pub fn ring<'m>(&self, bound: Instance<'m>) -> Option<Instance<'m>> {
        bound.related_by(self.bound?).next()
    }

    /// None unless it is an IfcPolyLoop.
    pub fn corners(&self, ring: Instance<'_>) -> Vec<Point> {
        let mut corners = Vec::new();
        if let Some(polygon) = self.polygon {
            corners.extend(
                ring.related_by(polygon)
                    .filter_map(|point| self.point(point)),
            );
        }
        corners
    }

    /// None unless it is an IfcEdgeLoop.
    pub fn oriented_edges<'m>(&self, ring: Instance<'m>) -> impl Iterator<Item = Instance<'m>> {
        related(ring, self.edge_list)
    }

    pub fn point(&self, point: Instance<'_>) -> Option<Point> {
        let wanted = point.id().number();
        let place = self
            .points
            .binary_search_by_key(&wanted, |&(number, _)| number);
        Some(self.points[place.ok()?].1)
    }

    /// How far its points are at most from the plane that has Newell's normal of its outer loop and passes through that
    /// loop's mean. `None` unless it has one outer bound, a polygon with an area.
    pub fn warp(&self, face: Instance<'_>) -> Option<f64> {
        let mut outer = None;
        let mut inner = Vec::new();
        for bound in self.bounds(face) {
            let corners = self
                .ring(bound)
                .map(|ring| self.corners(ring))
                .unwrap_or_default();
            if Some(bound.entity()) != self.outer_bound {
                inner.extend(corners);
            } else if outer.replace(corners).is_some() {
                return None;
            }
        }
        let outer = outer?;
        // Relative to the first point, which keeps the digits that map coordinates would take.
        let origin = *outer.first()?;
        let mut normal = Point::default();
        let mut sum = Point::default();
        for edge in outer.windows(2) {
            normal = normal + (edge[0] - origin).vector_product(edge[1] - origin);
            sum = sum + (edge[1] - origin);
        }
        let level = normal.dot(sum) / outer.len() as f64;
        let heights =
            (outer.iter().chain(&inner)).map(|&point| (normal.dot(point - origin) - level).abs());
        (normal.length() > 0.0).then(|| heights.fold(0.0, f64::max) / normal.length())
    }
}

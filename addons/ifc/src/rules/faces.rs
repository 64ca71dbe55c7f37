//! Reads faces, their loops and their points, and measures how flat a face is.

use express_runtime::{AttributeInfo, EntityInfo, Instance, Model};

use super::point::Point;

/// Enough for most faces, so that reading one allocates once.
pub(super) const USUAL_CORNERS: usize = 8;

/// The declarations on the way from a face to its points. Most instances of a model are on that way, and a search by
/// name for each took longer than the geometry. One that the schema lacks is `None`.
pub(super) struct Faces {
    bounds: Option<AttributeInfo>,
    outer_bound: Option<EntityInfo>,
    bound: Option<AttributeInfo>,
    orientation: Option<AttributeInfo>,
    polygon: Option<AttributeInfo>,
    edge_list: Option<AttributeInfo>,
    coordinates: Option<AttributeInfo>,
}

impl Faces {
    pub fn new(model: &Model) -> Self {
        let schema = model.schema();
        let find = |entity, name: &str| {
            let mut attributes = schema.entity(entity)?.attributes();
            attributes.find(|attribute| attribute.name().eq_ignore_ascii_case(name))
        };
        Self {
            bounds: find("IfcFace", "Bounds"),
            outer_bound: schema.entity("IfcFaceOuterBound"),
            bound: find("IfcFaceBound", "Bound"),
            orientation: find("IfcFaceBound", "Orientation"),
            polygon: find("IfcPolyLoop", "Polygon"),
            edge_list: find("IfcEdgeLoop", "EdgeList"),
            coordinates: find("IfcCartesianPoint", "Coordinates"),
        }
    }

    #[inline]
    pub fn for_each_bound<'m>(&self, face: Instance<'m>, visit: impl FnMut(Instance<'m>)) {
        for_each(face, self.bounds, visit);
    }

    pub fn is_reversed(&self, bound: Instance<'_>) -> bool {
        self.orientation
            .and_then(|attribute| bound.text_by(attribute))
            == Some("F")
    }

    pub fn ring<'m>(&self, bound: Instance<'m>) -> Option<Instance<'m>> {
        bound.related_by(self.bound?).next()
    }

    /// Appends the points of an IfcPolyLoop, and nothing for any other instance.
    pub fn add_corners(&self, ring: Instance<'_>, corners: &mut Vec<Point>) {
        for_each(ring, self.polygon, |point| {
            if let Some(point) = self.point(point) {
                corners.push(point);
            }
        });
    }

    /// Visits nothing unless it is an IfcEdgeLoop.
    pub fn for_each_edge<'m>(&self, ring: Instance<'m>, visit: impl FnMut(Instance<'m>)) {
        for_each(ring, self.edge_list, visit);
    }

    /// Of an IfcCartesianPoint.
    #[inline]
    pub fn point(&self, point: Instance<'_>) -> Option<Point> {
        let mut numbers = point.numbers_by(self.coordinates?);
        let x = numbers.next()??;
        let y = numbers.next().unwrap_or(Some(0.0))?;
        let z = numbers.next().unwrap_or(Some(0.0))?;
        Some(Point([x, y, z]))
    }

    /// How far its points are at most from the plane that has Newell's normal of its outer loop and passes through that
    /// loop's mean. `None` unless it has one outer bound, a polygon with an area.
    pub fn warp(&self, face: Instance<'_>) -> Option<f64> {
        let mut points = Vec::with_capacity(USUAL_CORNERS);
        let mut outer = 0..0;
        let mut outer_count = 0;
        self.for_each_bound(face, |bound| {
            let start = points.len();
            if let Some(ring) = self.ring(bound) {
                self.add_corners(ring, &mut points);
            }
            if Some(bound.entity()) == self.outer_bound {
                outer = start..points.len();
                outer_count += 1;
            }
        });
        let outer = (outer_count == 1).then(|| &points[outer])?;
        // Relative to the first point, which keeps the digits that map coordinates would take.
        let origin = *outer.first()?;
        let mut normal = Point::default();
        let mut sum = Point::default();
        for edge in outer.windows(2) {
            normal = normal + (edge[0] - origin).vector_product(edge[1] - origin);
            sum = sum + (edge[1] - origin);
        }
        let level = normal.dot(sum) / outer.len() as f64;
        let heights = points
            .iter()
            .map(|&point| (normal.dot(point - origin) - level).abs());
        (normal.length() > 0.0).then(|| heights.fold(0.0, f64::max) / normal.length())
    }
}

#[inline]
fn for_each<'m>(
    instance: Instance<'m>,
    attribute: Option<AttributeInfo>,
    visit: impl FnMut(Instance<'m>),
) {
    if let Some(attribute) = attribute {
        instance.related_by(attribute).for_each(visit);
    }
}

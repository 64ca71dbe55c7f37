//! Finds points or edges that lie close together, without comparing every pair.

use super::point::Point;

/// So many edges or fewer are compared pair by pair.
const LEAF_SIZE: usize = 8;

/// Whether two of the points are closer than `tolerance`.
pub(super) fn has_near_points(points: &[Point], tolerance: f64) -> bool {
    let is_near = |a: usize, b: usize| points[a].distance(points[b]) < tolerance;
    let corners = |place: usize| [points[place]; 2];
    tolerance > 0.0 && any_pair(points.len(), corners, tolerance, is_near)
}

/// Whether a chain of edges in the plane crosses, touches or runs back along itself. Its first and last edge are
/// neighbours. Neighbours are parallel if the sine of their angle is below `least_sine`.
pub(super) fn meets_itself(chain: &[Point], tolerance: f64, least_sine: f64) -> bool {
    let mut chain = chain.to_vec();
    chain.dedup_by(|next, kept| next.distance(*kept) <= tolerance);
    let count = chain.len().saturating_sub(1);
    let edge = |place: usize| [chain[place], chain[place + 1]];
    any_pair(count, edge, tolerance, |a, b| {
        if [1, count - 1].contains(&a.abs_diff(b)) {
            overlap(edge(a), edge(b), least_sine) > tolerance
        } else {
            meet(edge(a), edge(b), tolerance)
        }
    })
}

fn meet(a: [Point; 2], b: [Point; 2], tolerance: f64) -> bool {
    let separates = |[start, end]: [Point; 2], other: [Point; 2]| {
        let [first, second] = other.map(|point| (end - start).cross(point - start));
        first * second < 0.0
    };
    let touches = |edge, other: [Point; 2]| {
        (other.iter()).any(|point| point.distance_from_edge(edge) < tolerance)
    };
    touches(a, b) || touches(b, a) || (separates(a, b) && separates(b, a))
}

/// The length that two edges share; zero unless they are parallel.
fn overlap([start, end]: [Point; 2], other: [Point; 2], least_sine: f64) -> f64 {
    let length = start.distance(end);
    let heading = (end - start) * length.recip();
    let span = other[1] - other[0];
    if heading.cross(span).abs() >= least_sine * span.length() {
        return 0.0;
    }
    let [from, to] = other.map(|point| heading.dot(point - start).clamp(0.0, length.max(0.0)));
    (to - from).abs()
}

/// Asks `test` about the pairs whose bounding boxes are within `reach` of each other, until it says yes.
fn any_pair(
    count: usize,
    corners: impl Fn(usize) -> [Point; 2],
    reach: f64,
    test: impl Fn(usize, usize) -> bool,
) -> bool {
    if count <= LEAF_SIZE {
        return (0..count).any(|a| (0..a).any(|b| test(a, b)));
    }
    let mut places: Vec<usize> = (0..count).collect();
    Tree::new(&mut places, &corners).any_within(reach, &test)
}

/// A bounding volume hierarchy. Each level halves the places, so its depth is their logarithm.
struct Tree<'p> {
    low: Point,
    high: Point,
    size: usize,
    content: Content<'p>,
}

enum Content<'p> {
    Leaf(&'p [usize]),
    Halves(Box<[Tree<'p>; 2]>),
}

impl<'p> Tree<'p> {
    fn new(places: &'p mut [usize], corners: &impl Fn(usize) -> [Point; 2]) -> Self {
        let (low, high) = bounds(places.iter().flat_map(|&place| corners(place)));
        let size = places.len();
        let content = if size <= LEAF_SIZE {
            Content::Leaf(places)
        } else {
            let middle = |place: usize| corners(place).into_iter().fold(low, |sum, p| sum + p);
            let (least, most) = bounds(places.iter().map(|&place| middle(place)));
            let spread = (most - least).0;
            let widest = (0..3).max_by(|&a, &b| spread[a].total_cmp(&spread[b]));
            let key = |place: usize| middle(place).0[widest.unwrap_or_default()];
            places.select_nth_unstable_by(size / 2, |&a, &b| key(a).total_cmp(&key(b)));
            let halves: [_; 2] = places.split_at_mut(size / 2).into();
            Content::Halves(Box::new(halves.map(|half| Self::new(half, corners))))
        };
        Self {
            low,
            high,
            size,
            content,
        }
    }

    fn any_within(&self, reach: f64, test: &impl Fn(usize, usize) -> bool) -> bool {
        match &self.content {
            Content::Leaf(places) => (places.iter().enumerate())
                .any(|(before, &a)| places[..before].iter().any(|&b| test(a, b))),
            Content::Halves(halves) => {
                halves.iter().any(|half| half.any_within(reach, test))
                    || halves[0].any_across(&halves[1], reach, test)
            }
        }
    }

    fn any_across(&self, other: &Self, reach: f64, test: &impl Fn(usize, usize) -> bool) -> bool {
        let gaps = (self.low - other.high).zip(other.low - self.high, f64::max);
        if gaps.0.iter().any(|&gap| gap > reach) {
            return false;
        }
        match (&self.content, &other.content) {
            (Content::Leaf(ours), Content::Leaf(theirs)) => {
                (ours.iter()).any(|&a| theirs.iter().any(|&b| test(a, b)))
            }
            (Content::Halves(halves), _) if self.size >= other.size => {
                (halves.iter()).any(|half| half.any_across(other, reach, test))
            }
            _ => other.any_across(self, reach, test),
        }
    }
}

fn bounds(points: impl Iterator<Item = Point>) -> (Point, Point) {
    let empty = (Point([f64::INFINITY; 3]), Point([f64::NEG_INFINITY; 3]));
    points.fold(empty, |(low, high), point| {
        (low.zip(point, f64::min), high.zip(point, f64::max))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(count: u32) -> Vec<Point> {
        let angle = |step| std::f64::consts::TAU * f64::from(step % count) / f64::from(count);
        (0..=count)
            .map(|step| Point::new(angle(step).cos(), angle(step).sin()) * 100.0)
            .collect()
    }

    #[test]
    fn a_near_pair_is_found_wherever_it_is() {
        let points = &ring(100)[1..];
        assert!(!has_near_points(points, 1e-3));
        for point in points {
            let with_twin = [points, &[*point + Point([0.0, 0.0, 9e-4])]].concat();
            assert!(has_near_points(&with_twin, 1e-3));
            assert!(!has_near_points(&with_twin, 8e-4));
        }
    }

    #[test]
    fn a_crossing_is_found_wherever_it_is() {
        assert!(!meets_itself(&ring(100), 1e-5, 1e-5));
        for place in 1..100 {
            let mut chain = ring(100);
            chain[place] = chain[place] * -2.0;
            assert!(meets_itself(&chain, 1e-5, 1e-5), "{place}");
        }
    }

    #[test]
    fn comparisons_grow_linearly() {
        let chain = ring(20_000);
        let tests = std::cell::Cell::new(0);
        let edge = |place: usize| [chain[place], chain[place + 1]];
        any_pair(20_000, edge, 1e-5, |_, _| {
            tests.set(tests.get() + 1);
            false
        });
        assert!((20_000..400_000).contains(&tests.get()), "{tests:?}");
    }
}

//! Finds points or edges that lie close together, without comparing every pair.

use super::point::Point;
use super::sweep;

/// So many points or edges, or fewer, are compared pair by pair.
const FEW: usize = 24;

/// Whether two of the points are closer than `tolerance`.
pub(super) fn has_near_points(points: &[Point], tolerance: f64) -> bool {
    any_near_pair(points, tolerance, &|_, _| true)
}

/// Whether a chain of edges in the plane crosses, touches or runs back along itself. Its first and last edge are
/// neighbours. Neighbours are parallel if the sine of their angle is below `least_sine`.
pub(super) fn meets_itself(mut chain: Vec<Point>, tolerance: f64, least_sine: f64) -> bool {
    chain.dedup_by(|next, kept| next.distance(*kept) <= tolerance);
    any_edge_pair(&chain, tolerance, &|a, b| {
        conflict(&chain, [a, b], tolerance, least_sine)
    })
}

fn conflict(chain: &[Point], [a, b]: [usize; 2], tolerance: f64, least_sine: f64) -> bool {
    let [later, earlier] = [a.max(b), a.min(b)].map(|place| [chain[place], chain[place + 1]]);
    if [1, chain.len() - 2].contains(&a.abs_diff(b)) {
        overlap(later, earlier, least_sine) > tolerance
    } else {
        meet(later, earlier, tolerance)
    }
}

/// Asks `test` about enough pairs of edges to find one that crosses or is within `tolerance`, in O(n log n).
fn any_edge_pair(chain: &[Point], tolerance: f64, test: &impl Fn(usize, usize) -> bool) -> bool {
    let count = chain.len().saturating_sub(1);
    if count <= FEW {
        return (0..count).any(|a| (0..a).any(|b| test(a, b)));
    }
    // The last edge may cross the first, which would upset the sweep's order.
    let last = count - 1;
    let rest = &chain[..=last];
    let edges_at = |vertex: usize| vertex.saturating_sub(1)..last.min(vertex + 1);
    let test_vertices = |a, b| edges_at(a).any(|a| edges_at(b).any(|b| a != b && test(a, b)));
    // A point that is near an edge is near one of its ends, or else straight above, below or beside it, by the
    // tolerance times the root of 2 at most.
    (0..last).any(|edge| test(edge, last) || test(edge, edge + 1))
        || any_near_pair(rest, 3.0 * tolerance, &test_vertices)
        || (0..2).any(|axis| sweep::any_pair(rest, axis, 2.0 * tolerance, test))
}

fn meet(a: [Point; 2], b: [Point; 2], tolerance: f64) -> bool {
    let is_beyond = |a: [Point; 2], b: [Point; 2], axis: usize| {
        a[0].0[axis].min(a[1].0[axis]) - b[0].0[axis].max(b[1].0[axis]) > tolerance
    };
    if (0..2).any(|axis| is_beyond(a, b, axis) || is_beyond(b, a, axis)) {
        return false;
    }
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

/// Asks `test` about the pairs of points that are closer than `reach`, until it says yes.
fn any_near_pair(points: &[Point], reach: f64, test: &impl Fn(usize, usize) -> bool) -> bool {
    if points.len() <= FEW {
        let near_earlier = |(a, &point): (usize, &Point)| {
            let mut earlier = points[..a].iter().enumerate();
            earlier.any(|(b, &other)| is_near(point, other, reach) && test(a, b))
        };
        return points.iter().enumerate().any(near_earlier);
    }
    let finite = |(_, point): &(usize, Point)| point.0.iter().all(|value| value.is_finite());
    let mut numbered = Vec::from_iter(points.iter().copied().enumerate().filter(finite));
    any_near_pair_among(&mut numbered, &[0, 1, 2], reach, test)
}

#[inline]
fn is_near(a: Point, b: Point, reach: f64) -> bool {
    (a.0[0] - b.0[0]).abs() < reach && a.distance(b) < reach
}

/// Cuts the points into slabs of the thickness `reach` along the first of `axes`, and searches each two that touch
/// along the other axes. The boxes that are left hold only a few points that are not near each other.
fn any_near_pair_among(
    points: &mut [(usize, Point)],
    axes: &[usize],
    reach: f64,
    test: &impl Fn(usize, usize) -> bool,
) -> bool {
    let Some((&axis, other_axes)) = axes.split_first().filter(|_| points.len() > FEW) else {
        return points.iter().enumerate().any(|(place, &(a, point))| {
            let mut earlier = points[..place].iter();
            earlier.any(|&(b, other)| is_near(point, other, reach) && test(a, b))
        });
    };
    let key = |(_, point): &(usize, Point)| point.0[axis];
    points.sort_unstable_by(|a, b| key(a).total_cmp(&key(b)));
    let slab_end = |start: usize, floor: f64| {
        let inside = points[start..]
            .iter()
            .take_while(|one| key(one) - floor < reach);
        start + inside.count()
    };
    let mut slabs = Vec::new();
    let mut start = 0;
    while start < points.len() {
        let end = slab_end(start + 1, key(&points[start]));
        slabs.clear();
        slabs.extend_from_slice(&points[start..slab_end(end, key(&points[end - 1]))]);
        if slabs.len() > 1 && any_near_pair_among(&mut slabs, other_axes, reach, test) {
            return true;
        }
        start = end;
    }
    false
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
        assert!(!meets_itself(ring(100), 1e-5, 1e-5));
        for place in 1..100 {
            let mut chain = ring(100);
            chain[place] = chain[place] * -2.0;
            assert!(meets_itself(chain, 1e-5, 1e-5), "{place}");
        }
    }

    /// Long, slanted edges side by side, whose bounding boxes all overlap.
    fn comb(teeth: u32) -> Vec<Point> {
        let length = f64::from(teeth) * 4.0;
        let tooth = |x| [Point::new(x, 0.0), Point::new(x + length, length)];
        let mut chain = Vec::from_iter((0..teeth).map(f64::from).flat_map(tooth));
        chain.extend([
            Point::new(2.0 * length, -1.0),
            Point::new(0.0, -1.0),
            chain[0],
        ]);
        chain
    }

    #[test]
    fn comparisons_grow_linearly() {
        for chain in [ring(20_000), comb(10_000)] {
            let tests = std::cell::Cell::new(0);
            assert!(!any_edge_pair(&chain, 1e-5, &|a, b| {
                tests.set(tests.get() + 1);
                conflict(&chain, [a, b], 1e-5, 1e-9)
            }));
            assert!((20_000..400_000).contains(&tests.get()), "{tests:?}");
        }
    }

    #[test]
    fn the_searches_agree_with_comparing_every_pair() {
        let mut seed = 1_u64;
        let mut random = |below: u64| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (seed >> 33) % below
        };
        let mut verdicts = [0; 2];
        for round in 0..3000 {
            // Whole coordinates give upright, parallel and touching edges.
            let on_grid = |point: Point| Point(point.0.map(|value| (value * 0.5).round()));
            let mut chain = match round % 3 {
                0 => comb(15),
                1 => ring(40).into_iter().map(on_grid).collect(),
                _ => ring(40),
            };
            // One vertex goes onto another edge or close to it.
            let [moved, edge] = [0; 2].map(|_| random(chain.len() as u64 - 1) as usize);
            let miss = [0; 2].map(|_| (random(9) as f64 - 4.0) * 0.02);
            let along = (chain[edge + 1] - chain[edge]) * (random(5) as f64 / 4.0);
            chain[moved] = chain[edge] + along + Point::new(miss[0], miss[1]);
            let tolerance = [1e-9, 0.03, 0.09][random(3) as usize];
            let pairs = |count: usize| (0..count).flat_map(|a| (0..a).map(move |b| [a, b]));

            let open = &chain[1..];
            let near = pairs(open.len()).any(|[a, b]| open[a].distance(open[b]) < tolerance);
            assert_eq!(has_near_points(open, tolerance), near, "{round}");

            chain.dedup_by(|next, kept| next.distance(*kept) <= tolerance);
            let meets = pairs(chain.len() - 1).any(|pair| conflict(&chain, pair, tolerance, 1e-9));
            assert_eq!(meets_itself(chain, tolerance, 1e-9), meets, "{round}");
            verdicts[usize::from(meets)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
    }
}

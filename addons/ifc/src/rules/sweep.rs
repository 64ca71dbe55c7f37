//! Finds the edges of a chain that may cross or touch, with the sweep line of Shamos and Hoey.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use super::point::Point;

/// An edge from its lesser end to its greater, by x and then y.
#[derive(Clone, Copy)]
struct Edge {
    ends: [Point; 2],
    place: usize,
}

fn by_position(a: Point, b: Point) -> Ordering {
    (a.0[0].total_cmp(&b.0[0])).then(a.0[1].total_cmp(&b.0[1]))
}

impl Edge {
    /// Whether `later`, which starts while the sweep line cuts this edge, is above it.
    fn side_of(&self, later: &Self) -> Ordering {
        let [start, end] = self.ends;
        let side = |point: Point| (end - start).cross(point - start).partial_cmp(&0.0);
        let mut sides = later.ends.into_iter().filter_map(side);
        (sides.find(|side| side.is_ne())).unwrap_or(later.place.cmp(&self.place))
    }
}

/// From the bottom up. This is a total order of the edges that the sweep line cuts, as long as no two of them cross.
impl Ord for Edge {
    fn cmp(&self, other: &Self) -> Ordering {
        match by_position(self.ends[0], other.ends[0]).then(self.place.cmp(&other.place)) {
            Ordering::Less => self.side_of(other).reverse(),
            Ordering::Equal => Ordering::Equal,
            Ordering::Greater => other.side_of(self),
        }
    }
}

impl PartialOrd for Edge {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Edge {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Edge {}

/// Asks `test` about pairs of edges until it says yes. Edge `n` joins the points `n` and `n + 1`, and the sweep goes
/// along the x axis for an `axis` of 0, or the y axis for 1.
///
/// `test` must say yes to edges that cross. It is then asked about a crossing pair if there is one, and else about
/// each pair where an end of one is within `reach` straight above or below the other.
pub(super) fn any_pair(
    chain: &[Point],
    axis: usize,
    reach: f64,
    test: &impl Fn(usize, usize) -> bool,
) -> bool {
    let edge = |(place, ends): (usize, &[Point])| {
        // Adding zero turns -0 into 0, which `total_cmp` would tell apart.
        let turned = |Point(point): Point| Point::new(point[axis] + 0.0, point[1 - axis] + 0.0);
        let mut ends = [ends[0], ends[1]].map(turned);
        ends.sort_by(|&a, &b| by_position(a, b));
        Edge { ends, place }
    };
    let edges = chain.windows(2).enumerate().map(edge);
    let edges = Vec::from_iter(edges.filter(|edge| edge.ends[0] != edge.ends[1]));
    let events =
        (edges.iter()).flat_map(|edge| [(edge.ends[0], true, edge), (edge.ends[1], false, edge)]);
    let mut events = Vec::from_iter(events);
    // At one point, edges end before others start.
    events.sort_unstable_by(|a, b| by_position(a.0, b.0).then(a.1.cmp(&b.1)));

    let mut cut = BTreeSet::<Edge>::new();
    for (point, starts, edge) in events {
        let meets_one_of = |others: &mut dyn Iterator<Item = &Edge>| {
            for other in others {
                if test(edge.place, other.place) {
                    return true;
                }
                if point.distance_from_edge(other.ends) > reach {
                    break;
                }
            }
            false
        };
        let mut below = cut.range(..edge).rev();
        let mut above = cut.range((Excluded(edge), Unbounded));
        let neighbours = below.clone().next().zip(above.clone().next());
        if meets_one_of(&mut below) || meets_one_of(&mut above) {
            return true;
        }
        if starts {
            cut.insert(*edge);
        } else if neighbours.is_some_and(|(a, b)| test(a.place, b.place)) {
            return true;
        } else {
            cut.remove(edge);
        }
    }
    false
}

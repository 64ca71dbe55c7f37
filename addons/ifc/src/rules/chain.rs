//! Chains of straight edges that stand for curves, and how they are reversed, offset and trimmed.

use super::point::Point;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub point: Point,
    /// The unit tangent of a curve that is not straight here. An offset needs it, since the chord has another direction.
    pub tangent: Option<Point>,
}

impl From<Point> for Vertex {
    fn from(point: Point) -> Self {
        Self {
            point,
            tangent: None,
        }
    }
}

pub(super) fn straight(points: impl IntoIterator<Item = Point>) -> Vec<Vertex> {
    points.into_iter().map(Vertex::from).collect()
}

pub(super) fn reverse(chain: &mut [Vertex]) {
    chain.reverse();
    for vertex in chain {
        vertex.tangent = vertex.tangent.map(|tangent| tangent * -1.0);
    }
}

fn is_closed(chain: &[Vertex], tolerance: f64) -> bool {
    matches!(chain, [first, _, .., last] if first.point.distance(last.point) <= tolerance)
}

/// The chain at `distance` to the left, with mitred corners. Vertices within `tolerance` of each other are one.
pub(super) fn offset(chain: &[Vertex], distance: f64, tolerance: f64) -> Vec<Vertex> {
    let joints = Vec::from_iter(chain.chunk_by(|a, b| a.point.distance(b.point) <= tolerance));
    let chord = |from: usize| (joints.get(from + 1)?[0].point - joints[from][0].point).unit();
    let incoming = |at: usize| joints[at][0].tangent.or_else(|| chord(at.checked_sub(1)?));
    let outgoing = |at: usize| joints[at].last()?.tangent.or_else(|| chord(at));
    let is_closed = is_closed(chain, tolerance);
    let shifted = |at: usize| {
        let before = incoming(if is_closed && at == 0 {
            joints.len() - 1
        } else {
            at
        });
        let after = outgoing(if is_closed && at == joints.len() - 1 {
            0
        } else {
            at
        });
        let [before, after] = [before.or(after), after.or(before)].map(Option::unwrap_or_default);
        // The lower bound keeps the mitre at a cusp finite.
        let mitre = (before + after).left() * (1.0 + before.dot(after)).max(1e-3).recip();
        let moved = move |vertex: &Vertex| Vertex {
            point: vertex.point + mitre * distance,
            ..*vertex
        };
        joints[at].iter().map(moved)
    };
    (0..joints.len()).flat_map(shifted).collect()
}

/// The part between the points of the chain that are nearest to `ends`. On a closed chain it may pass the start.
pub(super) fn between(chain: &[Vertex], ends: [Point; 2], tolerance: f64) -> Option<Vec<Vertex>> {
    let feet = |end: Point| {
        chain.windows(2).enumerate().map(move |(place, edge)| {
            let foot = end.nearest_on_edge([edge[0].point, edge[1].point]);
            (
                end.distance(foot),
                (place, edge[0].point.distance(foot)),
                foot,
            )
        })
    };
    let (_, from, start) = feet(ends[0]).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (_, to, end) = feet(ends[1]).rev().min_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut part = vec![Vertex::from(start)];
    if from < to {
        part.extend(&chain[from.0 + 1..to.0 + 1]);
    } else if is_closed(chain, tolerance) {
        part.extend(chain[from.0 + 1..].iter().chain(&chain[..=to.0]));
    } else {
        part.extend(&chain[to.0 + 1..from.0 + 1]);
        reverse(&mut part[1..]);
    }
    part.push(end.into());
    Some(part)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square() -> Vec<Vertex> {
        let corners = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0), (0.0, 0.0)];
        straight(corners.map(|(x, y)| Point::new(x, y)))
    }

    fn coordinates(chain: &[Vertex]) -> Vec<[f64; 2]> {
        let flat = |vertex: &Vertex| [vertex.point.0[0], vertex.point.0[1]];
        chain.iter().map(flat).collect()
    }

    #[test]
    fn the_offset_of_a_closed_chain_is_closed() {
        let inner = [[1.0, 1.0], [3.0, 1.0], [3.0, 3.0], [1.0, 3.0], [1.0, 1.0]];
        assert_eq!(coordinates(&offset(&square(), 1.0, 1e-5)), inner);
    }

    #[test]
    fn a_part_passes_the_start_only_of_a_closed_chain() {
        let ends = [Point::new(-1.0, 3.0), Point::new(1.0, 0.0)];
        let around = between(&square(), ends, 1e-5).unwrap();
        let expected = [[0.0, 3.0], [0.0, 0.0], [0.0, 0.0], [1.0, 0.0]];
        assert_eq!(coordinates(&around), expected);
        let ends = [Point::new(4.0, 1.0), Point::new(1.0, 0.0)];
        let back = between(&square()[..3], ends, 1e-5).unwrap();
        assert_eq!(coordinates(&back), [[4.0, 1.0], [4.0, 0.0], [1.0, 0.0]]);
    }
}

//! One line that branches to many boxes: to subtypes, or to the members of a SELECT.

use super::canvas::{Area, Canvas, Point, Stroke};
use super::node::{Node, greatest};
use super::text::Text;

/// What fits a laptop's screen without scaling.
const WIDTH: i32 = 900;
const GAP: i32 = 14;
/// From a line to a box that hangs on it.
const STUB: i32 = 18;
/// From a fork's line to that of a fork inside it.
const INDENT: i32 = 30;

#[derive(Debug, Default)]
pub struct Fork {
    /// EXPRESS-G's `1` for ONEOF or `&` for AND, and `TOTAL_OVER`.
    pub mark: &'static str,
    pub forks: Vec<Fork>,
    pub leaves: Vec<Node>,
}

impl Fork {
    pub fn of(leaves: Vec<Node>) -> Self {
        Self {
            leaves,
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.forks.is_empty() && self.leaves.is_empty()
    }

    /// Hangs below `from`, centred where that keeps it right of `left`. Gives its lowest point.
    pub fn draw(&self, canvas: &mut Canvas, stroke: Stroke, from: Point, left: i32) -> i32 {
        let mut x = from.0;
        let mut y = from.1 + 24;
        canvas.label(&Text::wrap(self.mark), (x + 6, from.1 + 5));
        let mut trunk = vec![from, (x, y)];
        let mut bottom = y;
        if !self.forks.is_empty() && x > left {
            (x, y) = (left, y + STUB);
            trunk.extend([(x, y - STUB), (x, y)]);
        }
        for fork in &self.forks {
            trunk.push((x, y));
            canvas.line(stroke, &[(x, y), (x + INDENT, y), (x + INDENT, y + 1)]);
            bottom = fork.draw(canvas, stroke, (x + INDENT, y), x + INDENT);
            y = bottom + STUB;
        }
        if !self.leaves.is_empty() {
            trunk.push((x, y));
            let one_row: i32 = self.leaves.iter().map(|node| node.width() + GAP).sum();
            bottom = match one_row <= WIDTH {
                true => row(canvas, stroke, &self.leaves, (x, y), left),
                false => columns(canvas, stroke, &self.leaves, (x, y), left),
            };
        }
        canvas.line(stroke, &trunk);
        bottom
    }
}

fn row(canvas: &mut Canvas, stroke: Stroke, nodes: &[Node], (x, y): Point, left: i32) -> i32 {
    let width = nodes.iter().map(|node| node.width() + GAP).sum::<i32>() - GAP;
    // A trunk that misses the middle box by a little looks like a mistake.
    let before: i32 = nodes[..nodes.len() / 2]
        .iter()
        .map(|node| node.width() + GAP)
        .sum();
    let to_middle = before + nodes[nodes.len() / 2].width() / 2;
    let offset = if (to_middle - width / 2).abs() < 2 * STUB {
        to_middle
    } else {
        width / 2
    };
    let needs_crossbar = nodes.len() > 1 || x - offset < left;
    let mut area = Area {
        x: left.max(x - offset),
        y: if needs_crossbar { y + STUB } else { y + 1 },
        width: 0,
        height: greatest(nodes, Node::height),
    };
    let mut ends = (x, x);
    for node in nodes {
        area.width = node.width();
        let middle = area.middle().0;
        canvas.node(node, area);
        canvas.arrow(stroke, &[(middle, y), (middle, area.y)]);
        ends = (ends.0.min(middle), ends.1.max(middle));
        area.x = area.right() + GAP;
    }
    canvas.line(stroke, &[(ends.0, y), (ends.1, y)]);
    area.bottom()
}

fn columns(canvas: &mut Canvas, stroke: Stroke, nodes: &[Node], (x, y): Point, left: i32) -> i32 {
    let column_width = |column: &[Node]| STUB + greatest(column, Node::width) + GAP;
    let width = |rows: usize| nodes.chunks(rows).map(column_width).sum::<i32>() - GAP;
    let mut candidates = (2..=6).rev().map(|count| nodes.len().div_ceil(count));
    let rows = candidates.find(|&rows| width(rows) <= WIDTH);
    let rows = rows.unwrap_or(nodes.len());
    let first = left.max(x - width(rows) / 2);
    let mut spine = first;
    let mut last = first;
    let mut bottom = y;
    for column in nodes.chunks(rows) {
        let mut area = Area {
            x: spine + STUB,
            y: y + 4,
            width: greatest(column, Node::width),
            height: 0,
        };
        for node in column {
            (area.y, area.height) = (area.bottom() + 8, node.height());
            let middle = area.middle().1;
            canvas.node(node, area);
            canvas.arrow(stroke, &[(spine, middle), (area.x, middle)]);
        }
        canvas.line(stroke, &[(spine, y), (spine, area.middle().1)]);
        bottom = bottom.max(area.bottom());
        (last, spine) = (spine, spine + column_width(column));
    }
    canvas.line(stroke, &[(first.min(x), y), (last.max(x), y)]);
    bottom
}

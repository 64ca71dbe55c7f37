//! An instance diagram: a tree of boxes from left to right, each with a line for every attribute that is followed.
//!
//! What hangs on a box has the room right of it to itself, and never starts above the line that leads there.
//! Later lines turn down sooner, so none crosses another.

use super::canvas::{Area, Canvas, Stroke};
use super::node::{Node, Shape, greatest};
use crate::prose::{Element, Text};

const LANE: i32 = 7;
const MARGIN: i32 = 12;
const GAP: i32 = 10;

/// `look` gives the shape and the address for a name.
pub fn instances(
    name: &str,
    fields: &Text,
    look: &dyn Fn(&str) -> (Shape, Option<String>),
) -> Canvas {
    let mut canvas = Canvas::new("instances", format!("Instance diagram of {name}"));
    let (shape, href) = look(name);
    let root = Node {
        is_subject: true,
        ..Node::new(name, shape, href)
    };
    draw(&mut canvas, &root, fields, (0, 0), look);
    canvas
}

/// Gives the lowest point.
fn draw(
    canvas: &mut Canvas,
    head: &Node,
    fields: &Text,
    (x, y): (i32, i32),
    look: &dyn Fn(&str) -> (Shape, Option<String>),
) -> i32 {
    let rows = fields
        .elements()
        .filter_map(|(element, targets)| match element {
            Element::Field(label) => Some((Node::new(label, Shape::Field, None), targets)),
            _ => None,
        });
    let rows: Vec<_> = rows.collect();
    let width = greatest(&rows, |(row, _)| row.width()).max(head.width());
    let mut area = Area {
        x,
        y,
        width,
        height: head.height(),
    };
    canvas.node(head, area);
    let mut lanes = rows
        .iter()
        .filter(|(_, targets)| !targets.is_empty())
        .count() as i32;
    let next_x = area.right() + 2 * MARGIN + lanes * LANE;
    let mut free = y;
    for (row, targets) in &rows {
        (area.y, area.height) = (area.bottom(), row.text.height() + 5);
        canvas.node(row, area);
        let from = area.middle().1;
        let lane = area.right() + MARGIN / 2 + lanes * LANE;
        lanes -= i32::from(!targets.is_empty());
        for (element, fields) in targets.elements() {
            let Element::Instance(name) = element else {
                continue;
            };
            let (shape, href) = look(name);
            let target = Node::new(name, shape, href);
            let top = free.max(from - target.height() / 2);
            let to = top + target.height() / 2;
            canvas.arrow(
                Stroke::Normal,
                &[(area.right(), from), (lane, from), (lane, to), (next_x, to)],
            );
            free = draw(canvas, &target, fields, (next_x, top), look) + GAP;
        }
    }
    area.bottom().max(free - GAP)
}

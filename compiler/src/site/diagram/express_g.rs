//! Lays out an EXPRESS-G diagram (ISO 10303-11, annex D). The subject stands at the foot of a
//! stack of its supertypes, with attributes on the right, what refers to it on the left and its
//! subtypes below. Each relation has a row to itself, so lines are straight and labels stay clear.

use super::canvas::{Area, Canvas, Stroke};
use super::lanes::Lanes;
use super::node::greatest;
use super::relations::{self, Relation};
use crate::ir::Named;
use crate::site::outline::Reference;

const LEVEL_GAP: i32 = 22;
const ROW_GAP: i32 = 6;
/// From a line's start to its labels.
const INSET: i32 = 10;
/// Between a line and its labels.
const LEADING: i32 = 2;

pub fn express_g(reference: &Reference<'_>, subject: Named) -> Canvas {
    let neighbourhood = match subject {
        Named::Entity(id) => relations::of_entity(reference, id),
        Named::Type(id) => relations::of_type(reference, id),
    };
    let stack = &neighbourhood.stack;
    let incoming = &neighbourhood.incoming;
    let title = format!("EXPRESS-G diagram of {}", reference.catalog.name(subject));
    let mut canvas = Canvas::new("express-g", title);
    let lanes = Lanes::new(stack);
    let left = Column::of(incoming.iter());
    let right = Column::of(stack.iter().flat_map(|level| &level.outgoing));
    let mut area = Area {
        width: greatest(stack, |level| level.node.width()),
        ..Area::default()
    };
    let mut boxes: Vec<Area> = Vec::new();
    for (index, level) in stack.iter().enumerate() {
        let ports = lanes.ports_height(index);
        let incoming = if index + 1 == stack.len() {
            &incoming[..]
        } else {
            &[]
        };
        let heights = [height(&level.outgoing), ports + height(incoming)];
        area.height = greatest(heights, |height| height).max(level.node.height());
        canvas.node(&level.node, area);
        if let Some(above) = boxes.last()
            && level.supertypes.contains(&(index - 1))
        {
            let x = area.middle().0;
            canvas.arrow(Stroke::Thick, &[(x, above.bottom()), (x, area.y)]);
        }
        let top = area.y + (area.height - heights[0]) / 2;
        let start = area.right();
        right.draw(&mut canvas, &level.outgoing, top, start, start + right.line);
        let top = area.y + ports + (area.height - heights[1]) / 2;
        left.draw(
            &mut canvas,
            incoming,
            top,
            -left.line,
            -left.line - left.node,
        );
        boxes.push(area);
        area.y = area.bottom() + LEVEL_GAP;
    }
    lanes.draw(&mut canvas, &boxes);
    if !neighbourhood.fan.is_empty() {
        let from = (area.middle().0, area.y - LEVEL_GAP);
        let limit = if incoming.is_empty() {
            0
        } else {
            -left.line - left.node
        };
        (neighbourhood.fan).draw(&mut canvas, neighbourhood.fan_stroke, from, limit);
    }
    canvas
}

/// The widths that the relations on one side share.
struct Column {
    line: i32,
    node: i32,
}

impl Column {
    fn of<'a>(relations: impl Iterator<Item = &'a Relation> + Clone) -> Self {
        let label = greatest(relations.clone(), |r| r.above.width().max(r.below.width()));
        Self {
            line: INSET + label.max(16) + 2 * INSET,
            node: greatest(relations, |relation| relation.node.width()),
        }
    }

    fn draw(&self, canvas: &mut Canvas, rows: &[Relation], mut top: i32, start: i32, node_x: i32) {
        for relation in rows {
            let (over, under) = extent(relation);
            let y = top + over;
            let height = relation.node.height();
            let area = Area {
                x: node_x,
                y: y - height / 2,
                width: self.node,
                height,
            };
            canvas.node(&relation.node, area);
            if let Some(stroke) = relation.stroke {
                canvas.arrow(stroke, &[(start, y), (start + self.line, y)]);
            }
            canvas.label(
                &relation.above,
                (start + INSET, y - LEADING - relation.above.height()),
            );
            canvas.label(&relation.below, (start + INSET, y + LEADING));
            top = y + under + ROW_GAP;
        }
    }
}

/// How far a row reaches over and under its line. A label below keeps clear of the next row's.
fn extent(relation: &Relation) -> (i32, i32) {
    let half = (relation.node.height() + 1) / 2;
    let over = relation.above.height() + LEADING;
    let under = relation.below.height() + LEADING + ROW_GAP;
    (half.max(over), half.max(under))
}

fn height(rows: &[Relation]) -> i32 {
    let heights = rows
        .iter()
        .map(extent)
        .map(|(over, under)| over + under + ROW_GAP);
    (heights.sum::<i32>() - ROW_GAP).max(0)
}

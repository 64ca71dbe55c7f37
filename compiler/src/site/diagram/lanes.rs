//! Routes inheritance lines that pass other boxes of the stack, down lanes on its left.

use super::canvas::{Area, Canvas, Stroke};
use super::relations::Level;

/// Between lanes, and between the ports on a box's side.
const PITCH: i32 = 14;
/// From the stack to the nearest lane.
const CLEARANCE: i32 = 22;

/// One supertype's line to those of its subtypes that are not next below it.
#[derive(Debug)]
struct Lane {
    from: usize,
    /// Ascending, and not empty.
    to: Vec<usize>,
    /// 0 is next to the stack.
    track: i32,
}

#[derive(Debug)]
pub struct Lanes {
    /// From the stack outwards.
    lanes: Vec<Lane>,
}

impl Lanes {
    pub fn new(stack: &[Level]) -> Self {
        let lanes = (0..stack.len()).map(|from| {
            let to = (from + 2..stack.len()).filter(|&to| stack[to].supertypes.contains(&from));
            Lane {
                from,
                to: to.collect(),
                track: 0,
            }
        });
        let mut lanes: Vec<_> = lanes.filter(|lane| !lane.to.is_empty()).collect();
        // Short lanes go inside, where they cross least.
        let end = |lane: &Lane| lane.to[lane.to.len() - 1];
        lanes.sort_by_key(|lane| end(lane) - lane.from);
        for index in 0..lanes.len() {
            let placed = &lanes[..index];
            let lane = &lanes[index];
            let beside = placed
                .iter()
                .filter(|p| p.from < end(lane) && lane.from < end(p));
            lanes[index].track = beside.map(|lane| lane.track + 1).max().unwrap_or(0);
        }
        lanes.sort_by_key(|lane| lane.track);
        Self { lanes }
    }

    /// The height that lanes take at the top of a box's left side. Lanes that end there come
    /// first, then the one that leaves.
    pub fn ports_height(&self, level: usize) -> i32 {
        let ports = self.lanes.iter();
        let ports = ports.filter(|lane| lane.from == level || lane.to.contains(&level));
        match ports.count() as i32 {
            0 => 0,
            count => (count + 1) * PITCH,
        }
    }

    pub fn draw(&self, canvas: &mut Canvas, boxes: &[Area]) {
        let mut entered = vec![0; boxes.len()];
        for lane in &self.lanes {
            let side = boxes[lane.from].x;
            let x = side - CLEARANCE - lane.track * PITCH;
            let start = boxes[lane.from].y + self.ports_height(lane.from) - PITCH;
            let ends = lane.to.iter().map(|&to| {
                entered[to] += 1;
                boxes[to].y + entered[to] * PITCH
            });
            let ends: Vec<_> = ends.collect();
            let trunk = [(side, start), (x, start), (x, ends[ends.len() - 1])];
            for y in ends.iter().copied().chain([start]) {
                canvas.line(Stroke::Gap, &[(x, y), (side - CLEARANCE / 2, y)]);
            }
            canvas.line(Stroke::Thick, &trunk);
            for y in ends {
                canvas.arrow(Stroke::Thick, &[(x, y), (side, y)]);
            }
        }
    }
}

//! Collects what a layout draws, and grows to hold it.

use askama::Template;

use super::node::{Node, Shape};
use super::text::{LINE_HEIGHT, Text};

const MARGIN: i32 = 6;
const RADIUS: i32 = 4;
/// Between a box's side and the second line that tells its kind.
const BAR: i32 = 6;

pub type Point = (i32, i32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Area {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Area {
    pub fn right(self) -> i32 {
        self.x + self.width
    }

    pub fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub fn middle(self) -> Point {
        (self.x + self.width / 2, self.y + self.height / 2)
    }

    fn union(self, other: Self) -> Self {
        let x = self.x.min(other.x);
        let y = self.y.min(other.y);
        Self {
            x,
            y,
            width: self.right().max(other.right()) - x,
            height: self.bottom().max(other.bottom()) - y,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Normal,
    /// An OPTIONAL attribute.
    Dashed,
    /// Inheritance.
    Thick,
    /// Clears a gap in the lines that the next one crosses.
    Gap,
}

impl Stroke {
    fn class(self) -> &'static str {
        match self {
            Self::Normal => "line",
            Self::Dashed => "line dashed",
            Self::Thick => "line thick",
            Self::Gap => "line gap",
        }
    }
}

/// A line of text, by the point on its baseline where it is anchored.
#[derive(Debug)]
struct Run {
    x: i32,
    y: i32,
    text: String,
}

#[derive(Debug)]
struct Placed {
    area: Area,
    class: String,
    href: Option<String>,
    bar: Option<i32>,
    runs: Vec<Run>,
}

#[derive(Debug, Template)]
#[template(path = "diagram.html")]
pub struct Canvas {
    class: &'static str,
    title: String,
    bounds: Option<Area>,
    paths: Vec<(Stroke, String)>,
    circles: Vec<Point>,
    nodes: Vec<Placed>,
    labels: Vec<Run>,
}

impl askama::filters::HtmlSafe for Canvas {}

impl Canvas {
    pub(super) fn new(class: &'static str, title: String) -> Self {
        Self {
            class,
            title,
            bounds: None,
            paths: Vec::new(),
            circles: Vec::new(),
            nodes: Vec::new(),
            labels: Vec::new(),
        }
    }

    pub(super) fn node(&mut self, node: &Node, area: Area) {
        let (class, bar) = match node.shape {
            Shape::Entity => ("entity", None),
            Shape::Abstract => ("entity abstract", None),
            Shape::Defined => ("type", None),
            Shape::Enumeration => ("type", Some(area.right() - BAR)),
            Shape::Select => ("type", Some(area.x + BAR)),
            Shape::Simple => ("simple", Some(area.right() - BAR)),
            Shape::More => ("more", None),
            Shape::Field => ("field", None),
            Shape::Topic => ("topic", None),
        };
        let subject = if node.is_subject { " subject" } else { "" };
        let (x, y) = area.middle();
        let x = if node.shape == Shape::Field {
            area.x + BAR
        } else {
            x
        };
        self.include(area);
        self.nodes.push(Placed {
            area,
            class: format!("node {class}{subject}"),
            href: node.href.clone(),
            bar,
            runs: runs(&node.text, (x, y - node.text.height() / 2)).collect(),
        });
    }

    /// By its top left corner.
    pub(super) fn label(&mut self, text: &Text, (x, y): Point) {
        self.include(Area {
            x,
            y,
            width: text.width(),
            height: text.height(),
        });
        self.labels.extend(runs(text, (x, y)));
    }

    pub(super) fn line(&mut self, stroke: Stroke, points: &[Point]) {
        let mut path = String::new();
        for &(x, y) in points {
            let command = if path.is_empty() { 'M' } else { 'L' };
            path += &format!("{command}{x} {y}");
            self.include(Area {
                x,
                y,
                ..Area::default()
            });
        }
        self.paths.push((stroke, path));
    }

    /// A line with a circle just before its end, which it reaches going right or down.
    pub(super) fn arrow(&mut self, stroke: Stroke, points: &[Point]) {
        self.line(stroke, points);
        if let [.., (from_x, _), (x, y)] = *points {
            let center = if from_x < x {
                (x - RADIUS, y)
            } else {
                (x, y - RADIUS)
            };
            self.circles.push(center);
        }
    }

    /// Leaves and arrives vertically.
    pub(super) fn curve(&mut self, (x1, y1): Point, (x2, y2): Point) {
        let y = (y1 + y2) / 2;
        let path = format!("M{x1} {y1}C{x1} {y} {x2} {y} {x2} {y2}");
        self.paths.push((Stroke::Normal, path));
    }

    fn include(&mut self, area: Area) {
        self.bounds = Some(self.bounds.unwrap_or(area).union(area));
    }

    fn view(&self) -> Area {
        let bounds = self.bounds.unwrap_or_default();
        Area {
            x: bounds.x - MARGIN,
            y: bounds.y - MARGIN,
            width: bounds.width + 2 * MARGIN,
            height: bounds.height + 2 * MARGIN,
        }
    }
}

fn runs(text: &Text, (x, top): Point) -> impl Iterator<Item = Run> {
    text.lines.iter().zip(1..).map(move |(line, number)| Run {
        x,
        y: top + number * LINE_HEIGHT - 4,
        text: line.clone(),
    })
}

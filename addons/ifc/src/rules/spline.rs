//! B-spline curves in the plane, rational or not.

use express_runtime::{Instance, Value};

use super::point::{Point, list, number};

/// Evaluating a point takes the square of the degree.
pub(super) const HIGHEST_DEGREE: usize = 32;
/// A span between two knots is halved so often at least, and at most.
const HALVINGS: std::ops::Range<u32> = 2..8;

pub(super) struct Spline {
    degree: usize,
    /// Homogeneous: x and y times the weight, and the weight.
    controls: Vec<Point>,
    knots: Vec<f64>,
}

impl Spline {
    /// Of an IfcBSplineCurveWithKnots, or of IFC2X3's IfcBezierCurve. `None` if its lists do not fit together.
    pub fn of(curve: Instance<'_>) -> Option<Self> {
        let degree = number(curve, "Degree")? as usize;
        let weights = list(curve, "WeightsData");
        let control = |(place, point)| {
            let Point([x, y, _]) = Point::of(point)?;
            let weight = weights.get(place).map_or(Some(1.0), Value::as_f64)?;
            Some(Point([x, y, 1.0]) * weight)
        };
        let points = curve.related("ControlPointsList").enumerate();
        let controls: Vec<_> = points.map(control).collect::<Option<_>>()?;
        if !(1..=HIGHEST_DEGREE).contains(&degree) {
            return None;
        }
        let count = controls.len() + degree + 1;
        let knots: Vec<f64> = if curve.is_a("IfcBezierCurve") {
            let last = controls.len().saturating_sub(1) / degree;
            let knot = |place: usize| (place.saturating_sub(1) / degree).min(last) as f64;
            (0..count).map(knot).collect()
        } else {
            let repeated = |(knot, times): (Value<_>, Value<_>)| {
                Some(std::iter::repeat_n(
                    knot.as_f64()?,
                    times.as_i64()? as usize,
                ))
            };
            let runs = std::iter::zip(list(curve, "Knots"), list(curve, "KnotMultiplicities"));
            runs.filter_map(repeated)
                .flatten()
                .take(count + 1)
                .collect()
        };
        (knots.len() == count).then_some(Self {
            degree,
            controls,
            knots,
        })
    }

    /// Points on it, whose chords stray from it by about `deflection` at most.
    pub fn chain(&self, deflection: f64) -> Vec<Point> {
        let mut chain = Vec::new();
        for span in self.spans() {
            chain.push(self.at(span, self.knots[span]));
            let mut pending = vec![(self.knots[span], self.knots[span + 1], 0)];
            while let Some((from, to, depth)) = pending.pop() {
                let middle = from.midpoint(to);
                let chord = [from, to].map(|parameter| self.at(span, parameter));
                let strays = self.at(span, middle).distance_from_edge(chord) > deflection;
                if depth < HALVINGS.start || (strays && depth < HALVINGS.end) {
                    pending.extend([(middle, to, depth + 1), (from, middle, depth + 1)]);
                } else {
                    chain.push(chord[1]);
                }
            }
        }
        chain
    }

    /// The point at a parameter, which is clamped to the curve's range.
    pub fn point(&self, parameter: f64) -> Option<Point> {
        let parameter = parameter
            .max(self.knots[self.degree])
            .min(self.knots[self.controls.len()]);
        let mut spans = self.spans();
        let span = spans.find(|&span| parameter <= self.knots[span + 1])?;
        Some(self.at(span, parameter))
    }

    /// The unit tangents at its start and its end.
    pub fn end_tangents(&self) -> [Option<Point>; 2] {
        let tangent = |span: Option<usize>, shares: [f64; 2]| {
            let span = span?;
            let width = self.knots[span + 1] - self.knots[span];
            let [from, to] = shares.map(|share| self.at(span, self.knots[span] + width * share));
            (to - from).unit()
        };
        [
            tangent(self.spans().next(), [0.0, 1e-6]),
            tangent(self.spans().next_back(), [1.0 - 1e-6, 1.0]),
        ]
    }

    /// The places of the knots at which a piece of the curve starts.
    fn spans(&self) -> impl DoubleEndedIterator<Item = usize> {
        (self.degree..self.controls.len()).filter(|&span| self.knots[span] < self.knots[span + 1])
    }

    /// De Boor's algorithm.
    fn at(&self, span: usize, parameter: f64) -> Point {
        let first = span - self.degree;
        let mut points = self.controls[first..=span].to_vec();
        for round in 1..=self.degree {
            for place in (round..=self.degree).rev() {
                let from = self.knots[first + place];
                let share = (parameter - from) / (self.knots[span + 1 + place - round] - from);
                points[place] = points[place - 1] * (1.0 - share) + points[place] * share;
            }
        }
        let Point([x, y, weight]) = points[self.degree];
        Point::new(x / weight, y / weight)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rational_quarter_circle_stays_on_its_circle() {
        let weight = std::f64::consts::FRAC_1_SQRT_2;
        let corner = Point([weight; 3]);
        let spline = Spline {
            degree: 2,
            controls: vec![Point([1.0, 0.0, 1.0]), corner, Point([0.0, 1.0, 1.0])],
            knots: vec![0.0, 0.0, 0.0, 1.0, 1.0, 1.0],
        };
        let chain = spline.chain(1e-3);
        assert_eq!(chain.first(), Some(&Point::new(1.0, 0.0)));
        assert_eq!(chain.last(), Some(&Point::new(0.0, 1.0)));
        for chord in chain.windows(2) {
            assert!((chord[1].length() - 1.0).abs() < 1e-12);
            assert!(((chord[0] + chord[1]) * 0.5).length() > 1.0 - 1.1e-3);
        }
    }
}

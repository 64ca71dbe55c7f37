//! Converts the measures in an attribute from one project's units to another's.

use std::f64::consts::TAU;

use express_runtime::{Instance, Schema, Value, ValueType};
use rustc_hash::FxHashMap;

use super::kinds::Kind;
use super::measures::{ANGLE, Dimension, LENGTH, MONEY, basis, measure_of};
use crate::error::{Error, Result};
use crate::ratio::Ratio;
use crate::relations::one;
use crate::units::{Scale, Units};

#[derive(Clone, Copy)]
struct Step {
    scale: Scale,
    factor: f64,
    offset: f64,
    is_whole: bool,
}

pub(super) struct Conversion {
    /// For each measure whose units differ: how it is converted, or why it cannot be.
    steps: FxHashMap<&'static str, Result<Step>>,
    /// One full turn in the source's unit of angles.
    full_turn: f64,
}

impl Conversion {
    /// Without `to`, it converts to SI.
    pub fn new(schema: &Schema, from: &Units<'_>, to: Option<&Units<'_>>) -> Self {
        let mut steps = FxHashMap::default();
        for ty in schema.types().map(ValueType::Defined) {
            let Some(measure) =
                measure_of(ty).filter(|_| !matches!(ty.resolved(), ValueType::Aggregate(_)))
            else {
                continue;
            };
            let old = from.for_measure(measure);
            let new = to.and_then(|to| to.for_measure(measure));
            let step = match between(old, new) {
                Ok(None) => continue,
                Ok(Some(scale)) => Ok(Step {
                    scale,
                    factor: scale.factor.to_f64(),
                    offset: scale.offset.to_f64(),
                    is_whole: ty.resolved() == ValueType::Integer,
                }),
                // A unit without a relation to SI needs no conversion if both projects have it.
                Err(_)
                    if to.is_some_and(|to| {
                        to.symbol(measure, None) == from.symbol(measure, None)
                    }) =>
                {
                    continue;
                }
                Err(error) => Err(error),
            };
            steps.insert(measure, step);
        }
        let new_currency = to.and_then(|to| to.symbol(MONEY, None));
        if let Some((old, new)) = from.symbol(MONEY, None).zip(new_currency)
            && !old.eq_ignore_ascii_case(&new)
        {
            steps.insert(
                MONEY,
                Err(Error::new(format!("there is no rate from {old} to {new}"))),
            );
        }
        let radians = from.to_si(1.0, ANGLE, None).unwrap_or(1.0);
        Self {
            steps,
            full_turn: TAU / radians,
        }
    }

    pub fn is_identity(&self) -> bool {
        self.steps.is_empty()
    }

    /// Converts in floating point, which is fast. A number that cannot be converted is returned as it is.
    pub fn roughly(&self, number: f64, measure: &str) -> f64 {
        match self.steps.get(measure) {
            Some(Ok(step)) => number * step.factor + step.offset,
            _ => number,
        }
    }

    /// Converts in decimal arithmetic, so that 5.69 m become exactly 5690 mm.
    pub fn exactly(&self, number: f64, measure: &str) -> Result<f64> {
        match self.steps.get(measure) {
            None => Ok(number),
            Some(Err(error)) => Err(error.clone()),
            Some(Ok(step)) if number == 0.0 => Ok(step.offset),
            Some(Ok(step)) => Ok(step.scale.apply(Ratio::of(number)).to_f64()),
        }
    }

    /// Converts a value in place, and returns whether it changed.
    pub fn apply(&self, value: &mut Value<Instance<'_>>, dimension: Dimension<'_>) -> Result<bool> {
        match (value, dimension) {
            (_, Dimension::Fixed) | (Value::Unset, _) => Ok(false),
            (Value::Reference(_), Dimension::Mixed(reason)) if self.steps.contains_key(LENGTH) => {
                Err(Error::new(reason))
            }
            (value, Dimension::Mixed(reason)) => match self.apply(value, Dimension::Of(None))? {
                true => Err(Error::new(reason)),
                false => Ok(false),
            },
            (Value::List(terms), Dimension::Coefficients) => {
                let factor = self.exactly(1.0, LENGTH)?;
                for (power, term) in (0..).zip(terms) {
                    *term = term
                        .as_f64()
                        .map(|number| number * factor.powi(1 - power))
                        .into();
                }
                Ok(factor != 1.0)
            }
            (Value::List(elements), _) => {
                elements.iter_mut().try_fold(false, |changed, element| {
                    Ok(self.apply(element, dimension)? || changed)
                })
            }
            (Value::Typed(name, inner), _) if name == "IfcParameterValue" => {
                self.apply(inner, dimension)
            }
            (Value::Typed(name, inner), _) => match self.steps.get_key_value(name.as_str()) {
                Some((measure, _)) => self.apply(inner, Dimension::Of(Some(measure))),
                None => Ok(false),
            },
            (value, _) => {
                let Some(old) = value.as_f64() else {
                    return Ok(false);
                };
                let (new, measure) = match dimension {
                    Dimension::Of(Some(measure)) => (self.exactly(old, measure)?, measure),
                    Dimension::Along(curve) => (self.along(curve, old)?, ANGLE),
                    _ => return Ok(false),
                };
                *value = match self.steps.get(measure) {
                    _ if new == old => return Ok(false),
                    Some(Ok(step)) if step.is_whole && new.fract() != 0.0 => {
                        return Err(Error::new(format!(
                            "it would be {new}, which is no whole number"
                        )));
                    }
                    Some(Ok(step)) if step.is_whole => Value::Integer(new as i64),
                    _ => Value::Real(new),
                };
                Ok(true)
            }
        }
    }

    /// A composite curve's parameter adds up those of its segments, so only the part that lies on arcs changes.
    fn along(&self, curve: Instance<'_>, parameter: f64) -> Result<f64> {
        let is_arc = |segment: Instance| {
            let parent = one(segment, "ParentCurve").map(|parent| basis(parent, "BasisCurve"));
            parent.is_some_and(|parent| parent.is_a("IfcConic"))
                && segment.attribute("ParamLength").is_none()
        };
        if !self.steps.contains_key(ANGLE) || !curve.related("Segments").any(is_arc) {
            return Ok(parameter);
        }
        let mut rest = parameter;
        let mut converted = 0.0;
        for segment in curve.related("Segments") {
            if rest <= 0.0 {
                break;
            }
            let unknown = || Error::new(format!("the parameter range of {segment} is not stated"));
            let part = self
                .span(segment, is_arc(segment))
                .ok_or_else(unknown)?
                .min(rest);
            converted += if is_arc(segment) {
                self.exactly(part, ANGLE)?
            } else {
                part
            };
            rest -= part;
        }
        Ok(converted + rest)
    }

    fn span(&self, segment: Instance<'_>, is_arc: bool) -> Option<f64> {
        if let Ok(stated) = segment.get("ParamLength") {
            return stated.as_f64();
        }
        let parent = one(segment, "ParentCurve")?;
        if parent.is_a("IfcPolyline") {
            return Some(parent.related("Points").count() as f64 - 1.0);
        }
        let trim = |attribute| {
            parent
                .get(attribute)
                .ok()?
                .as_list()?
                .iter()
                .find_map(Value::as_f64)
        };
        let difference = trim("Trim2")? - trim("Trim1")?;
        let is_reversed = parent.get("SenseAgreement").ok()? == false.into();
        let swept = if is_reversed { -difference } else { difference };
        Some(match is_arc && swept <= 0.0 {
            true => swept + self.full_turn,
            false => swept.abs(),
        })
    }
}

/// Whether an instance holds an amount in the project's currency.
pub(super) fn has_money(instance: Instance<'_>) -> bool {
    fn is_money(value: &Value<Instance<'_>>) -> bool {
        match value {
            Value::Typed(name, _) => name == MONEY,
            Value::List(elements) => elements.iter().any(is_money),
            _ => false,
        }
    }
    Kind::of(instance).fields.iter().any(|field| {
        let value = || instance.get_by(field.info).unwrap_or_default();
        match field.measuring.in_instance(instance) {
            Dimension::Of(Some(measure)) => measure == MONEY && value() != Value::Unset,
            Dimension::Of(None) => is_money(&value()),
            _ => false,
        }
    })
}

/// The scale from one unit to another. `None` if they are equal within rounding, since exporters write a degree with
/// varying precision.
fn between(old: Option<Instance<'_>>, new: Option<Instance<'_>>) -> Result<Option<Scale>> {
    let from = Scale::of(old)?;
    let to = Scale::of(new)?;
    let inverse = to.factor.pow(-1);
    let scale = Scale {
        factor: from.factor * inverse,
        offset: (from.offset + -to.offset) * inverse,
    };
    let factor = scale.factor.to_f64();
    if !(factor.is_finite() && factor > 0.0) {
        return Err(Error::new("a unit has a factor that is not positive"));
    }
    let is_same = (factor - 1.0).abs() < 1e-11 && scale.offset.to_f64() == 0.0;
    Ok((!is_same).then_some(scale))
}

//! From a model's units to SI.

use express_runtime::{Instance, Model, Value};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::relations::one;

/// No real unit is defined through so many others.
const MOST_DEFINITIONS: u32 = 100;

const PREFIXES: [(&str, i32); 16] = [
    ("EXA", 18),
    ("PETA", 15),
    ("TERA", 12),
    ("GIGA", 9),
    ("MEGA", 6),
    ("KILO", 3),
    ("HECTO", 2),
    ("DECA", 1),
    ("DECI", -1),
    ("CENTI", -2),
    ("MILLI", -3),
    ("MICRO", -6),
    ("NANO", -9),
    ("PICO", -12),
    ("FEMTO", -15),
    ("ATTO", -18),
];

/// The units that a model's project assigns to its measures.
///
/// ```
/// # let model = express_evaluator::open("../../schemas/models/columns_4.ifc")?;
/// use express_ifc::{Units, runtime::Value};
///
/// let units = Units::of(&model); // this project has millimetres
/// assert_eq!(units.to_si(2300.0, "IfcPositiveLengthMeasure", None)?, 2.3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Units<'m> {
    by_type: FxHashMap<&'m str, Instance<'m>>,
}

/// `value × factor × 10^power + offset`. The power is apart so that 2300 mm are exactly the double nearest to 2.3 m.
#[derive(Clone, Copy)]
struct Scale {
    factor: f64,
    power: i32,
    offset: f64,
}

impl Scale {
    const ONE: Self = Self {
        factor: 1.0,
        power: 0,
        offset: 0.0,
    };

    fn apply(self, value: f64) -> f64 {
        let ten = 10f64.powi(self.power.saturating_abs());
        self.offset
            + if self.power < 0 {
                value * self.factor / ten
            } else {
                value * self.factor * ten
            }
    }
}

impl<'m> Units<'m> {
    /// Those of the model's project; of its first library, if it has no project.
    pub fn of<S>(model: &'m Model<S>) -> Self {
        let contexts = ["IfcProject", "IfcContext"]
            .into_iter()
            .flat_map(|entity| model.instances_of(entity).into_iter().flatten());
        let units = contexts
            .filter_map(|context| one(context, "UnitsInContext"))
            .take(1)
            .flat_map(|assignment| assignment.related("Units"));
        Self {
            by_type: units
                .filter_map(|unit| Some((unit.text("UnitType")?, unit)))
                .collect(),
        }
    }

    /// The project's unit for a measure such as `IfcAreaMeasure`.
    pub fn for_measure(&self, measure: &str) -> Option<Instance<'m>> {
        let upper = measure.to_ascii_uppercase();
        let quantity = upper.strip_prefix("IFC")?.strip_suffix("MEASURE")?;
        let quantity = match quantity
            .trim_start_matches("POSITIVE")
            .trim_start_matches("NONNEGATIVE")
        {
            "THERMALCONDUCTIVITY" => "THERMALCONDUCTANCE",
            "SECTIONALAREAINTEGRAL" => "SECTIONAREAINTEGRAL",
            other => other,
        };
        self.by_type
            .get(format!("{quantity}UNIT").as_str())
            .copied()
    }

    /// A number in metres, kilograms, seconds, radians, kelvins and their products. It is in `unit`, else in the
    /// project's unit for the measure; with neither it is SI already. Money stays as it is.
    ///
    /// # Errors
    /// If the unit has no relation to SI, or its definition is incomplete or circular.
    pub fn to_si(&self, number: f64, measure: &str, unit: Option<Instance<'m>>) -> Result<f64> {
        let Some(unit) = unit.or_else(|| self.for_measure(measure)) else {
            return Ok(number);
        };
        Ok(scale(unit, &mut { MOST_DEFINITIONS })?.apply(number))
    }

    /// As [`Self::to_si`] for a value that has the name of its measure. Any other stays as it is.
    pub(crate) fn convert(
        &self,
        value: Value<Instance<'m>>,
        unit: Option<Instance<'m>>,
    ) -> Result<Value<Instance<'m>>> {
        let (Value::Typed(measure, _), Some(number)) = (&value, value.as_f64()) else {
            return Ok(value);
        };
        let converted = self.to_si(number, measure, unit)?;
        Ok(if converted == number {
            value
        } else {
            Value::typed(measure.clone(), converted)
        })
    }
}

fn scale(unit: Instance<'_>, budget: &mut u32) -> Result<Scale> {
    let fault = |words: &str| Error::new(format!("the unit {unit} {words}"));
    *budget = budget
        .checked_sub(1)
        .ok_or_else(|| fault("is defined through itself, or through too many others"))?;
    let number = |of: Instance, attribute| of.get(attribute).ok().and_then(|value| value.as_f64());
    let name = unit.text("Name").unwrap_or_default();
    if unit.is_a("IfcSIUnit") {
        let prefix = PREFIXES
            .iter()
            .find(|(prefix, _)| Some(*prefix) == unit.text("Prefix"))
            .map_or(0, |&(_, power)| power);
        let power = match name {
            "SQUARE_METRE" => 2 * prefix,
            "CUBIC_METRE" => 3 * prefix,
            "GRAM" => prefix - 3,
            _ => prefix,
        };
        Ok(Scale {
            factor: 1.0,
            power,
            offset: if name == "DEGREE_CELSIUS" {
                273.15
            } else {
                0.0
            },
        })
    } else if name.to_ascii_lowercase().contains("fahrenheit") {
        // Exporters disagree on which way its factor and offset go.
        Ok(Scale {
            factor: 5.0 / 9.0,
            power: 0,
            offset: 459.67 * 5.0 / 9.0,
        })
    } else if unit.is_a("IfcConversionBasedUnit") {
        let definition = one(unit, "ConversionFactor").and_then(|measure| {
            Some((
                number(measure, "ValueComponent")?,
                one(measure, "UnitComponent")?,
            ))
        });
        let (factor, base) = definition.ok_or_else(|| fault("has no usable ConversionFactor"))?;
        let (base, zero) = (
            scale(base, budget)?,
            number(unit, "ConversionOffset").unwrap_or(0.0),
        );
        Ok(Scale {
            factor: factor * base.factor,
            power: base.power,
            offset: base.apply(-zero * factor),
        })
    } else if unit.is_a("IfcDerivedUnit") {
        unit.related("Elements")
            .try_fold(Scale::ONE, |product, element| {
                let (base, exponent) = one(element, "Unit")
                    .zip(number(element, "Exponent"))
                    .ok_or_else(|| fault("has an incomplete element"))?;
                let (base, exponent) = (scale(base, budget)?, exponent as i32);
                // Within a product a temperature is a difference, so it has no offset.
                Ok(Scale {
                    factor: product.factor * base.factor.powi(exponent),
                    power: product
                        .power
                        .saturating_add(base.power.saturating_mul(exponent)),
                    offset: 0.0,
                })
            })
    } else if unit.is_a("IfcMonetaryUnit") {
        Ok(Scale::ONE)
    } else {
        Err(fault("has no relation to SI"))
    }
}

//! Converts from a model's units to SI.

use express_runtime::{Instance, Model, Value};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};
use crate::ratio::Ratio;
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
    pub(crate) currency: Option<Instance<'m>>,
}

/// A value in SI is `value × factor + offset`.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub factor: Ratio,
    pub offset: Ratio,
}

impl Scale {
    const FAHRENHEIT: Self = Self {
        factor: Ratio::new(5, 9, 0),
        offset: Ratio::new(45_967 * 5, 9, -2),
    };

    fn times(factor: Ratio) -> Self {
        Self {
            factor,
            offset: Ratio::ZERO,
        }
    }

    /// `None` stands for SI.
    pub fn of(unit: Option<Instance<'_>>) -> Result<Self> {
        unit.map_or(Ok(Self::times(Ratio::ONE)), |unit| {
            scale(unit, &mut { MOST_DEFINITIONS })
        })
    }

    pub fn apply(self, value: Ratio) -> Ratio {
        value * self.factor + self.offset
    }
}

impl<'m> Units<'m> {
    /// Reads the units of the model's project, or of its first project library if it has no project.
    pub fn of<S>(model: &'m Model<S>) -> Self {
        let contexts = ["IfcProject", "IfcContext"]
            .into_iter()
            .flat_map(|entity| model.instances_of(entity).into_iter().flatten());
        let units = contexts
            .filter_map(|context| one(context, "UnitsInContext"))
            .take(1)
            .flat_map(|assignment| assignment.related("Units"));
        let units = Vec::from_iter(units);
        Self {
            currency: units
                .iter()
                .copied()
                .find(|unit| unit.is_a("IfcMonetaryUnit")),
            by_type: units
                .into_iter()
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

    /// Converts a number to SI: metres, kilograms, seconds, radians, kelvins and their products. The number is in
    /// `unit`, or else in the project's unit for the measure; with neither it is SI already. Money is not converted.
    /// The arithmetic is decimal, so 12 inches are exactly `0.3048`.
    ///
    /// # Errors
    /// If the unit has no relation to SI, or its definition is incomplete or circular.
    pub fn to_si(&self, number: f64, measure: &str, unit: Option<Instance<'m>>) -> Result<f64> {
        let Some(unit) = unit.or_else(|| self.for_measure(measure)) else {
            return Ok(number);
        };
        let scale = scale(unit, &mut { MOST_DEFINITIONS })?;
        Ok(scale.apply(Ratio::of(number)).to_f64())
    }

    /// The symbol of `unit`, or else of the project's unit for the measure: `mm`, `m²`, `kg/m³`, `FOOT` or `EUR`.
    pub fn symbol(&self, measure: &str, unit: Option<Instance<'m>>) -> Option<String> {
        let currency = || self.currency.filter(|_| measure == "IfcMonetaryMeasure");
        let unit = unit.or_else(|| self.for_measure(measure)).or_else(currency);
        unit.map(crate::unit_symbols::symbol)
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

/// The unit that an instance gives its own attributes of a measure, in place of the project's.
#[cfg(feature = "audit")]
pub(crate) fn attribute_unit<'m>(instance: Instance<'m>, measure: &str) -> Option<Instance<'m>> {
    if instance.is_a("IfcPhysicalSimpleQuantity") {
        return one(instance, "Unit");
    }
    // Eastings, Northings and the height of a map conversion.
    let system = one(instance, "TargetCRS").filter(|_| measure == "IfcLengthMeasure")?;
    one(system, "MapUnit").or_else(|| one(system, "HeightUnit"))
}

/// The size of a unit in SI; `None` if it has no relation to SI.
pub(crate) fn size_in_si(unit: Instance<'_>) -> Option<f64> {
    let scale = scale(unit, &mut { MOST_DEFINITIONS }).ok()?;
    Some(scale.factor.to_f64())
}

fn number(instance: Instance<'_>, attribute: &str) -> Option<f64> {
    instance.get(attribute).ok()?.as_f64()
}

fn faulty(unit: Instance<'_>, words: &str) -> Error {
    Error::new(format!("the unit {unit} {words}"))
}

fn scale(unit: Instance<'_>, budget: &mut u32) -> Result<Scale> {
    *budget = budget.checked_sub(1).ok_or_else(|| {
        faulty(
            unit,
            "is defined through itself, or through too many others",
        )
    })?;
    if unit.is_a("IfcSIUnit") {
        Ok(si_scale(unit))
    } else if is_fahrenheit(unit) {
        Ok(Scale::FAHRENHEIT)
    } else if unit.is_a("IfcConversionBasedUnit") {
        converted_scale(unit, budget)
    } else if unit.is_a("IfcDerivedUnit") {
        derived_scale(unit, budget)
    } else if unit.is_a("IfcMonetaryUnit") {
        Ok(Scale::times(Ratio::ONE))
    } else {
        Err(faulty(unit, "has no relation to SI"))
    }
}

fn si_scale(unit: Instance<'_>) -> Scale {
    let written = unit.text("Prefix");
    let prefix = PREFIXES.iter().find(|(prefix, _)| Some(*prefix) == written);
    let prefix = prefix.map_or(0, |&(_, power)| power);
    let name = unit.text("Name").unwrap_or_default();
    let power = match name {
        "SQUARE_METRE" => 2 * prefix,
        "CUBIC_METRE" => 3 * prefix,
        "GRAM" => prefix - 3,
        _ => prefix,
    };
    Scale {
        factor: Ratio::new(1, 1, power),
        offset: match name {
            "DEGREE_CELSIUS" => Ratio::new(27_315, 1, -2),
            _ => Ratio::ZERO,
        },
    }
}

/// Exporters disagree on which way its factor and offset go, and IFC2X3 has no offset, so it is known by the size
/// of its offset or by its name.
fn is_fahrenheit(unit: Instance<'_>) -> bool {
    let has_its_name = |name: &str| name.to_ascii_lowercase().contains("fahrenheit");
    unit.text("UnitType") == Some("THERMODYNAMICTEMPERATUREUNIT")
        && (number(unit, "ConversionOffset").is_some_and(|offset| offset.abs() == 459.67)
            || unit.text("Name").is_some_and(has_its_name))
}

fn converted_scale(unit: Instance<'_>, budget: &mut u32) -> Result<Scale> {
    let definition = one(unit, "ConversionFactor")
        .and_then(|measure| number(measure, "ValueComponent").zip(one(measure, "UnitComponent")));
    let (factor, base) =
        definition.ok_or_else(|| faulty(unit, "has no usable ConversionFactor"))?;
    let factor = Ratio::of(factor);
    let base = scale(base, budget)?;
    let zero = number(unit, "ConversionOffset").map_or(Ratio::ZERO, Ratio::of);
    Ok(Scale {
        factor: factor * base.factor,
        offset: base.apply(-zero * factor),
    })
}

/// Within a product a temperature is a difference, so there is no offset.
fn derived_scale(unit: Instance<'_>, budget: &mut u32) -> Result<Scale> {
    let mut factor = Ratio::ONE;
    for element in unit.related("Elements") {
        let (base, exponent) = one(element, "Unit")
            .zip(number(element, "Exponent"))
            .ok_or_else(|| faulty(unit, "has an incomplete element"))?;
        factor = factor * scale(base, budget)?.factor.pow(exponent as i32);
    }
    Ok(Scale::times(factor))
}

//! Unit symbols, such as `mm` and `kg/m³`.

use express_runtime::Instance;

use crate::relations::one;

const PREFIXES: &str = "EXA E PETA P TERA T GIGA G MEGA M KILO k HECTO h DECA da DECI d CENTI c MILLI m MICRO µ \
                        NANO n PICO p FEMTO f ATTO a";

const NAMES: &str = "AMPERE A BECQUEREL Bq CANDELA cd COULOMB C CUBIC_METRE m³ DEGREE_CELSIUS °C FARAD F GRAM g GRAY Gy \
                     HENRY H HERTZ Hz JOULE J KELVIN K LUMEN lm LUX lx METRE m MOLE mol NEWTON N OHM Ω PASCAL Pa \
                     RADIAN rad SECOND s SIEMENS S SIEVERT Sv SQUARE_METRE m² STERADIAN sr TESLA T VOLT V WATT W WEBER Wb";

/// `pairs` has each word before its symbol.
fn look_up<'a>(pairs: &'a str, word: &'a str) -> &'a str {
    let mut rest = pairs.split(' ').skip_while(|other| *other != word);
    rest.nth(1).unwrap_or(word)
}

fn named(unit: Instance<'_>) -> String {
    let name = unit.text("Name").or_else(|| unit.text("Currency"));
    let name = name.unwrap_or("?");
    if !unit.is_a("IfcSIUnit") {
        return name.to_owned();
    }
    let prefix = look_up(PREFIXES, unit.text("Prefix").unwrap_or_default());
    format!("{prefix}{}", look_up(NAMES, name))
}

pub(crate) fn symbol(unit: Instance<'_>) -> String {
    if !unit.is_a("IfcDerivedUnit") {
        return named(unit);
    }
    let mut above = Vec::new();
    let mut below = Vec::new();
    for element in unit.related("Elements") {
        let base = one(element, "Unit").map_or("?".to_owned(), named);
        let exponent = element.get("Exponent").unwrap_or_default().as_i64();
        let exponent = exponent.unwrap_or(1);
        let power = match exponent.unsigned_abs() {
            1 => base,
            other if base.ends_with(['²', '³']) => format!("({base})^{other}"),
            2 => base + "²",
            3 => base + "³",
            other => format!("{base}^{other}"),
        };
        if exponent < 0 { &mut below } else { &mut above }.push(power);
    }
    if above.is_empty() {
        above.push("1".to_owned());
    }
    let above = above.join("·");
    match &below[..] {
        [] => above,
        [only] => format!("{above}/{only}"),
        several => format!("{above}/({})", several.join("·")),
    }
}

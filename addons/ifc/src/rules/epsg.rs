//! Three facts on each coordinate reference system of the EPSG Dataset: that it is current, its kind, and its unit.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct System {
    /// `projected`, `geographic`, `geocentric`, `vertical` or `compound`.
    pub kind: &'static str,
    /// Of the horizontal axes in metres, if it is projected or has a projected part.
    pub unit: Option<f64>,
}

/// `cargo xtask epsg` writes the table.
static SYSTEMS: LazyLock<FxHashMap<u32, System>> = LazyLock::new(|| {
    let rows = include_str!("epsg.tsv").lines();
    let rows = rows.filter(|row| !row.starts_with('#')).filter_map(|row| {
        let mut cells = row.split('\t');
        let system = System {
            kind: cells.next()?,
            unit: cells.next()?.parse().ok(),
        };
        let ranges = cells.next()?.split(' ').filter_map(|range| {
            let (first, last) = range.split_once('-').unwrap_or((range, range));
            Some(first.parse().ok()?..=last.parse().ok()?)
        });
        Some(ranges.flatten().map(move |code| (code, system)))
    });
    rows.flatten().collect()
});

/// The system that a text such as `EPSG:25832` names, without blanks, signs or leading zeros.
pub(super) fn system(text: &str) -> Option<System> {
    let digits = text
        .strip_prefix("EPSG:")
        .filter(|rest| !rest.starts_with(['0', '+']))?;
    SYSTEMS.get(&digits.parse().ok()?).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codes_have_their_kinds_and_units() {
        let facts = |text| system(text).map(|system| (system.kind, system.unit));
        assert_eq!(SYSTEMS.len(), 7013);
        assert_eq!(facts("EPSG:25832"), Some(("projected", Some(1.0))));
        assert_eq!(facts("EPSG:2222"), Some(("projected", Some(0.3048))));
        assert_eq!(facts("EPSG:7415"), Some(("compound", Some(1.0))));
        assert_eq!(facts("EPSG:4326"), Some(("geographic", None)));
        assert_eq!(facts("EPSG:5703"), Some(("vertical", None)));
        // A datum, a deprecated system, and three ways to misspell a current one.
        for text in [
            "EPSG:6326",
            "EPSG:5704",
            "EPSG:04326",
            "EPSG: 4326",
            "EPSG:+4326",
        ] {
            assert_eq!(facts(text), None, "{text}");
        }
    }
}

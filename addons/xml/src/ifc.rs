//! All the IFC-specific knowledge of this crate.

/// Each version with the namespace of its official XSD, and the catalogued configuration; IFC2X3 has the `uos` layout.
const VERSIONS: [(&str, &str, Option<&str>); 5] = [
    (
        "IFC2X3",
        "http://www.iai-tech.org/ifcXML/IFC2x3/FINAL",
        None,
    ),
    (
        "IFC4",
        "http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2",
        Some("IFC4-xml"),
    ),
    (
        "IFC4X1",
        "http://www.buildingsmart-tech.org/ifc/IFC4x1/final",
        Some("IFC4-xml"),
    ),
    (
        "IFC4X2",
        "http://www.buildingsmart-tech.org/ifc/review/IFC4x2/unspecifiedrelease",
        Some("IFC4-xml"),
    ),
    (
        "IFC4X3_ADD2",
        "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2",
        Some("IFC4X3_ADD2-xml"),
    ),
];

pub(crate) fn official(schema: &str) -> Option<(&'static str, Option<&'static str>)> {
    VERSIONS
        .iter()
        .find(|(name, ..)| name.eq_ignore_ascii_case(schema))
        .map(|&(_, namespace, config)| (namespace, config))
}

/// Writers invent namespaces, but all have the version in them.
pub(crate) fn schema_of(namespace: &str) -> Option<&'static str> {
    let lower = namespace.to_ascii_lowercase();
    let marks = [
        ("ifc4x3", "IFC4X3_ADD2"),
        ("ifc4/3", "IFC4X3_ADD2"),
        ("ifc4_3", "IFC4X3_ADD2"),
        ("ifc4x2", "IFC4X2"),
        ("ifc4_2", "IFC4X2"),
        ("ifc4x1", "IFC4X1"),
        ("ifc4_1", "IFC4X1"),
        ("ifc4", "IFC4"),
        ("ifc2x", "IFC2X3"),
    ];
    marks
        .into_iter()
        .find(|(mark, _)| lower.contains(mark))
        .map(|(_, schema)| schema)
}

/// Whether buildingSMART, or the IAI before it, has published the namespace. Files mix those of several releases.
pub(crate) fn is_published(namespace: &str) -> bool {
    let host = namespace.split('/').nth(2).unwrap_or_default();
    (host.contains("buildingsmart") || host.contains("iai-")) && schema_of(namespace).is_some()
}

/// The rows of a B-spline surface's points or weights, which files flatten without saying how many there are.
/// `written` gives another attribute of the instance as Part 21.
pub(crate) fn rows_of_surface<'a>(written: impl Fn(&str) -> Option<&'a str>) -> Option<usize> {
    let mut knots = written("UMultiplicities")?
        .trim_matches(['(', ')'])
        .split(',');
    let sum = knots.try_fold(0usize, |sum, count| sum.checked_add(count.parse().ok()?))?;
    sum.checked_sub(written("UDegree")?.parse().ok()?)?
        .checked_sub(1)
}

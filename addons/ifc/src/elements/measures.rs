//! Finds the measure of the numbers in an attribute.
//!
//! Usually the attribute's type gives it. But a property may have its own unit, and a parameter is an angle, a length
//! or a plain number, depending on its curve or surface.

use express_runtime::{AttributeInfo, Instance, ValueType};

use crate::relations::{chain, one};

pub(super) const LENGTH: &str = "IfcLengthMeasure";
pub(super) const ANGLE: &str = "IfcPlaneAngleMeasure";
pub(super) const MONEY: &str = "IfcMonetaryMeasure";

/// What decides the measure of an attribute.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measuring {
    /// It holds no measure.
    Never,
    /// Its declared type, or with `None` the type that each value in its SELECT names.
    ByType(Option<&'static str>),
    /// As `ByType`, unless the instance has a unit in this attribute.
    UnlessUnit(Option<&'static str>, &'static str),
    OnCurve(&'static str),
    /// A surface parameter: u if true, else v.
    OnSurface(bool),
    Coefficients,
    ParameterSpace,
    SeriesValues,
    TableCells,
}

/// The measure of an attribute of one instance.
#[derive(Clone, Copy)]
pub(super) enum Dimension<'m> {
    /// It does not depend on the project's units.
    Fixed,
    /// The measure of untyped numbers and of IfcParameterValue. Any other typed value names its own.
    Of(Option<&'static str>),
    /// A parameter on this composite curve, whose arcs count in angles.
    Along(Instance<'m>),
    /// The coefficients of a polynomial whose variable is a length.
    Coefficients,
    /// The numbers have no single measure; the text gives the reason.
    Mixed(&'static str),
}

/// The name of a numeric type such as `IfcAreaMeasure`, also as the element of an aggregate.
pub(super) fn measure_of(mut ty: ValueType) -> Option<&'static str> {
    // Bounded, since an aggregate type may contain itself.
    for _ in 0..64 {
        let is_number = matches!(
            ty.resolved(),
            ValueType::Real | ValueType::Number | ValueType::Integer
        );
        ty = match ty {
            ValueType::Aggregate(list) => list.element(),
            ValueType::Defined(named)
                if is_number
                    && named.name().starts_with("Ifc")
                    && named.name().ends_with("Measure") =>
            {
                return Some(named.name());
            }
            ValueType::Defined(named) => named.underlying()?,
            _ => break,
        };
    }
    None
}

pub(super) fn is_length(measure: &str) -> bool {
    matches!(
        measure,
        LENGTH | "IfcPositiveLengthMeasure" | "IfcNonNegativeLengthMeasure"
    )
}

fn is_select_of_values(ty: ValueType) -> bool {
    let element = match ty.resolved() {
        ValueType::Aggregate(list) => list.element().resolved(),
        other => other,
    };
    let ValueType::Defined(select) = element else {
        return false;
    };
    let leaves = select.leaves().unwrap_or_default();
    leaves.into_iter().any(|leaf| measure_of(leaf).is_some())
}

impl Measuring {
    pub fn of(attribute: AttributeInfo) -> Self {
        let owner = attribute.declared_by();
        let ty = attribute.value_type();
        let measure = measure_of(ty);
        let is_quantity = owner.name().starts_with("IfcQuantity");
        match (owner.name(), attribute.name()) {
            ("IfcGeometricRepresentationContext", "Precision") => Self::ByType(Some(LENGTH)),
            ("IfcTrimmedCurve", "Trim1" | "Trim2")
            | ("IfcPointOnCurve", "PointParameter")
            | ("IfcPointByDistanceExpression", "DistanceAlong") => Self::OnCurve("BasisCurve"),
            ("IfcCurveSegment", "SegmentStart" | "SegmentLength") => Self::OnCurve("ParentCurve"),
            (name, "StartParam" | "EndParam") if name.starts_with("Ifc") => {
                Self::OnCurve("Directrix")
            }
            ("IfcRectangularTrimmedSurface", "U1" | "U2")
            | ("IfcPointOnSurface", "PointParameterU") => Self::OnSurface(true),
            ("IfcRectangularTrimmedSurface", "V1" | "V2")
            | ("IfcPointOnSurface", "PointParameterV") => Self::OnSurface(false),
            ("IfcPolynomialCurve", name) if name.starts_with("Coefficients") => Self::Coefficients,
            ("IfcPcurve", "ReferenceCurve") => Self::ParameterSpace,
            _ if measure.is_none() && !is_select_of_values(ty) => Self::Never,
            ("IfcMeasureWithUnit" | "IfcMapConversion" | "IfcRigidOperation", _) => Self::Never,
            ("IfcTimeSeriesValue" | "IfcIrregularTimeSeriesValue", _) => Self::SeriesValues,
            ("IfcTableRow", _) => Self::TableCells,
            (_, "DefiningValues") => Self::UnlessUnit(measure, "DefiningUnit"),
            (_, "DefinedValues") => Self::UnlessUnit(measure, "DefinedUnit"),
            _ if is_quantity || measure.is_none() => Self::UnlessUnit(measure, "Unit"),
            _ => Self::ByType(measure),
        }
    }

    pub fn in_instance(self, instance: Instance<'_>) -> Dimension<'_> {
        let has_unit = |holder| one(holder, "Unit").is_some();
        match self {
            Self::Never => Dimension::Fixed,
            Self::ByType(measure) => Dimension::Of(measure),
            Self::UnlessUnit(_, unit) if one(instance, unit).is_some() => Dimension::Fixed,
            Self::UnlessUnit(..) if one(instance, "EnumerationReference").is_some_and(has_unit) => {
                Dimension::Fixed
            }
            Self::UnlessUnit(measure, _) => Dimension::Of(measure),
            Self::OnCurve(attribute) => on_curve(one(instance, attribute)),
            Self::OnSurface(is_first) => on_surface(instance, is_first),
            Self::Coefficients => Dimension::Coefficients,
            Self::ParameterSpace
                if one(instance, "BasisSurface").is_some_and(|basis| basis.is_a("IfcPlane")) =>
            {
                Dimension::Fixed
            }
            Self::ParameterSpace => {
                Dimension::Mixed("its points are parameters of a curved surface")
            }
            Self::SeriesValues if instance.referrers().any(has_unit) => Dimension::Fixed,
            Self::TableCells
                if instance
                    .referrers()
                    .flat_map(|table| table.related("Columns"))
                    .any(has_unit) =>
            {
                Dimension::Mixed("some columns of its table have units of their own")
            }
            Self::SeriesValues | Self::TableCells => Dimension::Of(None),
        }
    }
}

/// The underlying curve or surface of a trimmed or offset one.
pub(super) fn basis<'m>(start: Instance<'m>, attribute: &str) -> Instance<'m> {
    match one(start, attribute) {
        None => start,
        // Bounded, since no real model nests them so deeply.
        Some(_) => chain(start, |at| one(at, attribute))
            .take(64)
            .last()
            .unwrap_or(start),
    }
}

/// A line's parameter is a plain number, since the length is in its vector.
fn on_curve(curve: Option<Instance<'_>>) -> Dimension<'_> {
    let Some(curve) = curve.map(|curve| basis(curve, "BasisCurve")) else {
        return Dimension::Of(None);
    };
    let is_alignment = || one(curve, "Segments").is_some_and(|first| first.is_a("IfcCurveSegment"));
    match () {
        () if curve.is_a("IfcConic") => Dimension::Of(Some(ANGLE)),
        () if curve.is_a("IfcPolynomialCurve") || is_alignment() => Dimension::Of(Some(LENGTH)),
        () if curve.is_a("IfcCompositeCurve") => Dimension::Along(curve),
        () => Dimension::Of(None),
    }
}

fn on_surface(user: Instance<'_>, is_first: bool) -> Dimension<'_> {
    let surface = basis(user, "BasisSurface");
    let on_profile =
        || on_curve(one(surface, "SweptCurve").and_then(|profile| one(profile, "Curve")));
    match (surface.entity().name(), is_first) {
        ("IfcPlane" | "IfcCurveBoundedPlane", _) | ("IfcCylindricalSurface", false) => {
            Dimension::Of(Some(LENGTH))
        }
        ("IfcCylindricalSurface" | "IfcSphericalSurface" | "IfcToroidalSurface", _)
        | ("IfcSurfaceOfRevolution", true) => Dimension::Of(Some(ANGLE)),
        ("IfcSurfaceOfRevolution", false) | ("IfcSurfaceOfLinearExtrusion", true) => on_profile(),
        _ => Dimension::Of(None),
    }
}

//! Converts a map conversion to the two property sets that buildingSMART's guide to georeferencing defines for IFC2X3.

use express_runtime::{Instance, Value};

use super::editor::{Datum, Editor, Record, get, number, references};
use crate::properties::own_sets;
use crate::relations::one;

/// A set's name, and each attribute with the type of its property.
type Layout = (&'static str, &'static [(&'static str, &'static str)]);

const CONVERSION: Layout = (
    "ePSet_MapConversion",
    &[
        ("Eastings", "IfcLengthMeasure"),
        ("Northings", "IfcLengthMeasure"),
        ("OrthogonalHeight", "IfcLengthMeasure"),
        ("XAxisAbscissa", "IfcReal"),
        ("XAxisOrdinate", "IfcReal"),
        ("Scale", "IfcReal"),
    ],
);

const SYSTEM: Layout = (
    "ePSet_ProjectedCRS",
    &[
        ("Name", "IfcLabel"),
        ("Description", "IfcText"),
        ("GeodeticDatum", "IfcIdentifier"),
        ("VerticalDatum", "IfcIdentifier"),
        ("MapProjection", "IfcIdentifier"),
        ("MapZone", "IfcIdentifier"),
        ("MapUnit", "IfcIdentifier"),
    ],
);

/// The sets hold one conversion. Any other that differs from it is left for the step to report.
pub(super) fn to_sets(editor: &mut Editor) {
    let mut conversions = editor.all("IfcMapConversion");
    conversions.retain(|&conversion| {
        one(conversion, "SourceCRS").is_some_and(|source| source.is_a("IfcRepresentationContext"))
    });
    let (Some(&project), Some((&first, others))) =
        (editor.all("IfcProject").first(), conversions.split_first())
    else {
        return;
    };
    let is_taken = |set: Instance<'_>| {
        let name = set.text("Name").unwrap_or_default();
        [CONVERSION.0, SYSTEM.0].map(|own| own.eq_ignore_ascii_case(name)) != [false; 2]
    };
    let Some(system) = one(first, "TargetCRS") else {
        return;
    };
    if own_sets(project).into_iter().any(is_taken) || values(first, CONVERSION).is_empty() {
        return;
    }
    to_set(editor, project, first, CONVERSION);
    if !values(system, SYSTEM).is_empty() {
        to_set(editor, project, system, SYSTEM);
    }
    for &other in others {
        if values(other, CONVERSION) == values(first, CONVERSION)
            && one(other, "TargetCRS") == Some(system)
            && other.referrers().next().is_none()
        {
            editor.fold(other, "is folded into the set of an equal conversion");
        }
    }
}

fn values(instance: Instance<'_>, (_, attributes): Layout) -> Vec<(&'static str, Datum)> {
    let value = |&(attribute, ty): &(&'static str, &str)| {
        let value = match one(instance, attribute) {
            Some(unit) => {
                let words = ["Prefix", "Name"].map(|part| unit.text(part).unwrap_or_default());
                Value::String(words.concat())
            }
            None => get(instance, attribute),
        };
        (value != Value::Unset).then(|| (attribute, Value::typed(ty, value)))
    };
    attributes.iter().filter_map(value).collect()
}

fn to_set(editor: &mut Editor, project: Instance<'_>, instance: Instance<'_>, layout: Layout) {
    let properties = values(instance, layout).into_iter().map(|(name, value)| {
        let property = Record::new("IfcPropertySingleValue").with("Name", name);
        editor.add(instance, &property.with("NominalValue", value))
    });
    let set = Record::new("IfcPropertySet")
        .with("Name", layout.0)
        .with("HasProperties", references(properties));
    editor.replace(instance, editor.rooted(project, number(instance), set));
    editor.converted(instance, &format!("became the project's set {}", layout.0));
    let link = Record::new("IfcRelDefinesByProperties")
        .with("RelatedObjects", references([number(project)]))
        .with(
            "RelatingPropertyDefinition",
            Value::Reference(number(instance)),
        );
    editor.add_rooted(project, link);
}

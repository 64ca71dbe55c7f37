//! The elements and attributes of IDS 1.0, and of the drafts before it.

use crate::audit::format::{Format, form};

const FACETS: &str = "entity partOf classification attribute property material";
const OF_FACETS: &str = "cardinality instructions uri";
/// Version 0.9 has these for the cardinality of a specification or a facet.
const OCCURS: &str = "minOccurs maxOccurs use";
const RESTRICTIONS: &str = "enumeration pattern minInclusive minExclusive maxInclusive maxExclusive \
    length minLength maxLength annotation";
const INFO: &str = "title copyright version description author date purpose milestone";

pub(super) const IDS: Format = Format(&[
    form("ids", "info specifications specification", &[]),
    form("info", INFO, &[]),
    form(INFO, "", &[]),
    form("specifications", "specification", &[]),
    form(
        "specification",
        "applicability requirements",
        &[
            "name ifcVersion identifier description instructions",
            OCCURS,
        ],
    ),
    form("applicability", FACETS, &["minOccurs maxOccurs"]),
    form("requirements", FACETS, &["description"]),
    form("entity", "name predefinedType", &[OF_FACETS, OCCURS]),
    form("partOf", "entity", &["relation entity", OF_FACETS, OCCURS]),
    form("classification", "value system", &[OF_FACETS, OCCURS]),
    form("attribute", "name value", &[OF_FACETS, OCCURS]),
    form(
        "property",
        "propertySet baseName value name",
        &["dataType measure", OF_FACETS, OCCURS],
    ),
    form("material", "value", &[OF_FACETS, OCCURS]),
    form(
        "name predefinedType value system propertySet baseName",
        "simpleValue restriction",
        &[],
    ),
    form("simpleValue", "", &[]),
    form("restriction", RESTRICTIONS, &["base id"]),
    form("annotation", "*", &["id"]),
    form(RESTRICTIONS, "annotation", &["value! fixed id"]),
]);

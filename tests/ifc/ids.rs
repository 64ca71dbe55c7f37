//! What an IDS's failures say. The official cases, in the corpus run, hold its verdicts.

use express_ifc::audit::{Ids, Status};
use express_tests::{entity_facet as entity, ids, property_facet as property};

use crate::sample;

/// The notes and the first failure, if it fails.
fn complaint(applicability: &str, requirements: &str) -> Option<String> {
    let model = sample("");
    let check = &Ids::from_bytes("a.ids", ids(applicability, requirements))
        .unwrap()
        .check(&model)[0];
    (check.status() == Status::Fail).then(|| {
        format!(
            "{} {}",
            check.notes().join(" "),
            check
                .failed()
                .first()
                .map_or("", |failure| failure.message())
        )
    })
}

#[test]
fn a_surprising_cause_is_named() {
    let (column, rating) = (entity("IFCCOLUMN"), |value| {
        property("", "Pset_ColumnCommon", "FireRating", value)
    });
    for (applicability, requirements, words) in [
        (
            &column,
            rating("{r60}"),
            "found Pset_ColumnCommon.FireRating = 'R60' (letter case matters)",
        ),
        (&column, rating("{~60}"), "must match the whole text"),
        (&column, rating("{~^R60$}"), "must match the whole text"),
        (&column, rating("{R60 }"), "blanks at either end matter"),
        (
            &column,
            rating("{R90}"),
            "leaves out 1 IFCCOLUMNSTANDARDCASE",
        ),
        (
            &column,
            property("", "pset_columncommon", "FireRating", ""),
            "found no such set (letter case matters)",
        ),
        (
            &column,
            property("", "Section", "Width", "{300}"),
            "Section.Width = 0.3 on its type",
        ),
        (
            &entity("~IFCCOL.*(N|E)"),
            entity("IFCCOLUMN"),
            "IFCCOLUMNTYPE",
        ),
        (&entity("IFCELEMENT"), String::new(), "nothing is selected"),
        (
            &entity("IFCCOLUMNN"),
            String::new(),
            "did you mean 'IFCCOLUMN'?",
        ),
        (
            &column,
            format!(
                "<partOf relation='IFCRELAGGREGATES'>{}</partOf>",
                entity("IFCPROJECT")
            ),
            "not through this relation alone",
        ),
    ] {
        let complaint = complaint(applicability, &requirements).unwrap();
        assert!(complaint.contains(words), "{complaint}");
    }
}

#[test]
fn cardinalities_turn_the_verdict() {
    let column = entity("IFCCOLUMN");
    for (name, value, passes) in [
        ("FireRating", "{R60}", [true, true, false]),
        ("FireRating", "{R90}", [false, false, true]),
        ("Absent", "", [false, true, true]),
    ] {
        let verdicts = ["required", "optional", "prohibited"].map(|cardinality| {
            complaint(
                &column,
                &property(
                    &format!("cardinality='{cardinality}'"),
                    "Pset_ColumnCommon",
                    name,
                    value,
                ),
            )
            .is_none()
        });
        assert_eq!(verdicts, passes, "{name} {value}");
    }
}

#[test]
fn what_nothing_could_satisfy_has_its_line_and_cause() {
    let attribute = |name: &str| format!("<attribute><name>{{{name}}}</name></attribute>");
    let crossed =
        "<xs:restriction><xs:minInclusive value='2'/><xs:maxExclusive value='2'/></xs:restriction>";
    for (selected, requirements, cause) in [
        ("IfcColumn", String::new(), "in upper case"),
        ("IFCCOLUMN", entity("IFCELEMENT"), "does not count subtypes"),
        ("IFCCOLUMN", attribute("IsTypedBy"), "derived or inverse"),
        ("IFCCOLUMN", attribute("Nam"), "did you mean 'Name'?"),
        (
            "IFCCOLUMN",
            property("dataType='IFCBOOLEAN'", "a", "b", "{TRUE}"),
            "in lower case",
        ),
        (
            "IFCCOLUMN",
            property("dataType='IFCLABLE'", "a", "b", ""),
            "no data type",
        ),
        (
            "IFCCOLUMN",
            property("", "a", "b", crossed),
            "no value is >= 2 and < 2",
        ),
    ] {
        let complaint = complaint(&entity(selected), &requirements).unwrap();
        assert!(
            complaint.starts_with("a.ids:2: nothing can satisfy") && complaint.contains(cause),
            "{complaint}"
        );
    }
}

#[test]
fn a_faulty_or_older_file_is_refused_with_its_line() {
    let good = ids(&entity("IFCCOLUMN"), &property("", "a", "b", "{~c}"));
    for (old, new, cause) in [
        ("name='s'", "minOccurs='1'", "older than IDS 1.0"),
        ("baseName", "name", "older than IDS 1.0"),
        ("value='c'", "value='c*?'", "lazy"),
        ("xs:pattern", "xs:totalDigits", "no <xs:totalDigits>"),
        (
            "<property ",
            "<property cardinality='maybe'",
            "none of required",
        ),
        ("entity>", "entiy>", "did you mean 'entity'?"),
        (
            "<applicability>",
            "<applicability maxOccurs='3'>",
            "means nothing",
        ),
        ("</name>", "</nam>", "not well-formed"),
    ] {
        let error = Ids::from_bytes("a.ids", good.replace(old, new))
            .unwrap_err()
            .to_string();
        assert!(
            error.starts_with("a.ids:2: ") && error.contains(cause),
            "{error}"
        );
    }
}

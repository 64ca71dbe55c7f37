//! Mistakes in an IDS, and the form of version 0.9.

use express_ifc::audit::{Ids, Status};
use express_tests::{entity_facet as entity, ids, property_facet as property};

use crate::sample;

/// The status and the notes of each check.
fn outcomes(file: &str) -> Vec<(Status, String)> {
    let model = sample("");
    let checks = Ids::from_bytes("a.ids", file).unwrap().check(&model);
    checks
        .iter()
        .map(|check| (check.status(), check.notes().join("\n")))
        .collect()
}

fn sound() -> String {
    let rating = property(
        "cardinality='optional' dataType='IFCLABEL'",
        "Pset_ColumnCommon",
        "FireRating",
        "{~R60}",
    );
    let untagged = "<attribute cardinality='prohibited'><name>{Description}</name></attribute>";
    ids(&entity("IFCCOLUMN"), &(rating + untagged))
        .replace("<applicability>", "<applicability minOccurs='0'>")
}

/// The specification of `first`, and then the sound one.
fn beside_a_sound_one(first: &str) -> String {
    let sound = sound();
    let (_, second) = sound.split_once('\n').unwrap();
    first.replace("</specifications></ids>", &format!("\n{second}"))
}

#[test]
fn a_mistake_fails_its_own_check_with_its_line() {
    assert_eq!(outcomes(&sound())[0].0, Status::Pass);
    let pattern = "<xs:restriction><xs:pattern value='R60'/>";
    for (old, new, cause) in [
        (
            "cardinality='opt",
            "cardinalty='opt",
            "no attribute cardinalty; did you mean 'cardinality'?",
        ),
        ("'prohibited'", "'prohibted'", "did you mean 'prohibited'?"),
        (
            "requirements>",
            "Requirements>",
            "did you mean 'requirements'?",
        ),
        ("entity>", "entiy>", "did you mean 'entity'?"),
        (
            "specification>",
            "specification><specifcation/>",
            "did you mean 'specification'?",
        ),
        ("minOccurs='0'", "minOccur='0'", "did you mean 'minOccurs'?"),
        ("minOccurs='0'", "maxOccurs='3'", "means nothing"),
        ("name='s'", "minOccurs='1'", "another in the form of 0.9"),
        (
            "</requirements>",
            "</requirements><requirements/>",
            "<requirements> twice",
        ),
        (
            "<simpleValue>FireRating</simpleValue>",
            "FireRating",
            "needs one <simpleValue>",
        ),
        ("FireRating<", "Fire<b/>Rating<", "cannot hold <b>"),
        ("'R60'", "'R6*?'", "lazy"),
        ("'R60'", r"'\p{IsBasicLatn}'", "did you mean 'BasicLatin'?"),
        ("'R60'", "'((a{1000}){1000}){100}'", "which is the limit"),
        ("pattern value", "pattern val", "lacks its attribute value"),
        ("xs:pattern", "xs:totalDigits", "cannot hold <totalDigits>"),
        ("xs:pattern", "xs:minInclusive", "'R60' is no number"),
        (
            pattern,
            "<xs:restriction base='xs:date'><xs:maxInclusive value='2024-13-45'/>",
            "no xs:date",
        ),
        ("IFCCOLUMN<", "IFCCOLUNM<", "did you mean 'IFCCOLUMN'?"),
        ("IFCLABEL", "IFCLABLE", "no data type 'IFCLABLE'"),
        ("Description", "Descripton", "did you mean 'Description'?"),
        ("Description", "IsTypedBy", "derived or inverse"),
    ] {
        let outcomes = outcomes(&beside_a_sound_one(&sound().replace(old, new)));
        let [.., (status, notes), (other, _)] = &outcomes[..] else {
            panic!("{new}: {outcomes:?}")
        };
        assert_eq!((*status, *other), (Status::Fail, Status::Pass), "{new}");
        assert!(
            notes.starts_with("a.ids:2: ") && notes.contains(cause),
            "{new}: {notes}"
        );
    }
}

#[test]
fn a_name_of_another_version_is_no_mistake() {
    let list = |names: &[&str]| {
        let items: String = names
            .iter()
            .map(|name| format!("<xs:enumeration value='{name}'/>"))
            .collect();
        format!("<xs:restriction>{items}</xs:restriction>")
    };
    for (versions, names, status) in [
        ("COLUMNS_4", &["IFCBRIDGE"][..], Status::Fail),
        ("COLUMNS_4", &["IFCCOLUMN", "IFCBRIDGE"], Status::Fail),
        ("COLUMNS_4 IFC4X3_ADD2", &["IFCBRIDGE"], Status::Warning),
        (
            "COLUMNS_4 IFC4X3_ADD2",
            &["IFCCOLUMN", "IFCBRIDGE"],
            Status::Pass,
        ),
        ("COLUMNS_4 IFC4X3_ADD2", &["IFCCOLUMNN"], Status::Fail),
    ] {
        let file = sound()
            .replace("name='s'", &format!("ifcVersion='{versions}'"))
            .replace("<simpleValue>IFCCOLUMN</simpleValue>", &list(names));
        assert_eq!(outcomes(&file)[0].0, status, "{versions} {names:?}");
    }
}

#[test]
fn what_affects_no_check_is_a_warning_at_most() {
    let file = sound()
        .replace("<specifications>", "<info><titel/></info><specifications>")
        .replace("name='s'", "xmlns:app='urn:app' app:cardinality='x'");
    let warnings = Ids::from_bytes("a.ids", &file).unwrap().warnings().to_vec();
    let warnings = Vec::from_iter(warnings.iter().map(ToString::to_string));
    assert_eq!(
        warnings,
        ["a.ids:1: <info> cannot hold <titel>; did you mean 'title'?"]
    );
    assert_eq!(outcomes(&file)[0].0, Status::Pass);
}

#[test]
fn a_file_that_is_no_ids_is_refused() {
    for (file, cause) in [
        (
            sound().replace("</name>", "</nam>"),
            "a.ids:2: this is not well-formed",
        ),
        ("<mvdXML/>".to_owned(), "a.ids:1: this is no IDS"),
        (
            "<ids><specifications/></ids>".to_owned(),
            "a.ids:1: the IDS has no specification",
        ),
    ] {
        let error = Ids::from_bytes("a.ids", file).unwrap_err().to_string();
        assert!(error.starts_with(cause), "{error}");
    }
}

#[test]
fn the_form_of_0_9_means_the_same() {
    for (on_specification, selected, on_facet, name, status) in [
        (
            "minOccurs='1'",
            "IFCCOLUMN",
            "datatype='IFCLABEL'",
            "FireRating",
            Status::Pass,
        ),
        (
            "",
            "IFCCOLUMN",
            "measure='IfcLabel' maxOccurs='1'",
            "FireRating",
            Status::Pass,
        ),
        (
            "",
            "IFCCOLUMN",
            "datatype='IfcText'",
            "FireRating",
            Status::Fail,
        ),
        ("", "IFCCOLUMN", "minOccurs='1'", "Cost", Status::Fail),
        (
            "",
            "IFCCOLUMN",
            "minOccurs='0' maxOccurs='unbounded'",
            "Cost",
            Status::Pass,
        ),
        (
            "",
            "IFCCOLUMN",
            "minOccurs='0' maxOccurs='0'",
            "FireRating",
            Status::Fail,
        ),
        ("", "IFCCOLUMN", "use='prohibited'", "Cost", Status::Pass),
        ("minOccurs='1'", "IFCELEMENT", "", "Cost", Status::Fail),
        (
            "minOccurs='0' maxOccurs='unbounded'",
            "IFCELEMENT",
            "",
            "Cost",
            Status::Pass,
        ),
    ] {
        let file = ids(
            &entity(selected),
            &property(on_facet, "Pset_ColumnCommon", name, ""),
        )
        .replace("name='s'", on_specification)
        .replace("baseName", "name");
        let (found, notes) = &outcomes(&file)[0];
        assert!(
            *found == status && !notes.contains("a.ids"),
            "{file}: {notes}"
        );
    }
}

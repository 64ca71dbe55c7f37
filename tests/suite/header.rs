//! Editing a header that is not standard loses nothing.

use crate::{saved, tolerantly, written};

fn with_file_name(statement: &str) -> crate::workshop::Model {
    tolerantly(format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n{statement}\nFILE_SCHEMA(('WORKSHOP'));\nENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"
    ))
}

#[test]
fn a_stray_apostrophe_is_part_of_its_field() {
    for author in [
        "O'Neil",
        "the Smiths'",
        "'Q', and R",
        "it's; 5' 3",
        "d'A, (b') c",
    ] {
        let statement = format!(
            "FILE_NAME('a.stp','2026-01-01',('Ann','{author}'),('It''s us'),'pre','sys','');"
        );
        let mut model = with_file_name(&statement);
        assert_eq!(model.header().author, ["Ann", author]);
        assert_eq!(
            Vec::from_iter(
                model
                    .read_findings()
                    .iter()
                    .map(|finding| finding.attribute())
            ),
            [Some("author")]
        );
        assert!(saved(&model).contains(&statement));

        model.header_mut().name = "b.stp".into();
        let again = tolerantly(saved(&model));
        assert_eq!(
            (again.header(), again.read_findings().len()),
            (model.header(), 0)
        );
        assert_eq!(
            (
                &*again.header().organization[0],
                &*again.header().originating_system
            ),
            ("It's us", "sys")
        );
    }
}

#[test]
fn what_the_fields_cannot_hold_outlives_an_edit_as_a_comment() {
    for statement in [
        "FILE_NAME(a.stp,'x*/y');",
        "FILE_NAME('','',(''),(''),'','','','x*/y');",
    ] {
        let mut model = with_file_name(statement);
        model.header_mut().name = "b.stp".into();
        for is_normalised in [false, true] {
            let text = String::from_utf8(written(&model, is_normalised)).unwrap();
            assert!(
                text.contains(&format!("/* was: {} */", statement.replace("*/", "* /"))),
                "{text}"
            );
            let again = tolerantly(text);
            assert_eq!(
                (&*again.header().name, again.read_findings().len()),
                ("b.stp", 0)
            );
        }
    }
}

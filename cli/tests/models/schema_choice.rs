//! Editions, the names that exporters write, errata and encodings.

use std::fs;

use crate::{SCHEMA, command, finish, folder};

const AP242: &str = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF";

#[test]
fn the_edition_is_chosen_and_any_doubt_is_a_warning() {
    let dir = folder(&[("a.stp", "")]);
    let model = fs::read_to_string(dir.path().join("a.stp")).unwrap();
    for (stem, name) in [
        ("AP242", AP242),
        ("AP242E4", AP242),
        ("AP214E3", "automotive_design"),
        ("IFC4", "IFC4"),
    ] {
        fs::write(
            dir.path().join(format!("{stem}.exp")),
            format!("SCHEMA {name}; END_SCHEMA;"),
        )
        .unwrap();
    }
    let validate = |declared: &str| {
        fs::write(
            dir.path().join("a.stp"),
            model.replace("'S'", &format!("'{declared}'")),
        )
        .unwrap();
        finish(&mut command(&dir, "validate a.stp --format json"))
    };
    for (declared, edition, warning) in [
        (
            &*format!("{AP242} {{ 1 0 10303 442 1 1 4 }}"),
            "AP242",
            None,
        ),
        (
            &format!("{AP242} {{iso standard 10303 part(442) version(5)}}"),
            "AP242E4",
            None,
        ),
        (
            &format!("{AP242} {{1 0 10303 442 3 1 4}}"),
            "AP242E4",
            Some("`expressc fetch AP242E2`"),
        ),
        (
            &format!("{AP242} {{1 0 10303 442 4 1 4}}"),
            "AP242E4",
            Some("not catalogued"),
        ),
        (
            &format!("{AP242}. {{1 0 10303 442 1 1 4}}"),
            "AP242",
            Some("full stop"),
        ),
        (
            "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }",
            "AP214E3",
            None,
        ),
        (
            "AUTOMOTIVE_DESIGN_CC2 { 1 2 10303 214 -1 1 5 4 }",
            "AP214E3",
            Some("no published schema's name"),
        ),
        ("EXTRAS','ifc4", "IFC4", None),
    ] {
        let report: serde_json::Value = serde_json::from_str(&validate(declared).out).unwrap();
        let messages = Vec::from_iter(
            report["findings"]
                .as_array()
                .unwrap()
                .iter()
                .map(|finding| finding["message"].as_str().unwrap()),
        );
        assert_eq!(
            (&report["edition"], messages.len()),
            (&edition.into(), warning.iter().len()),
            "{declared}"
        );
        assert!(
            warning.is_none_or(|words| messages[0].contains(words)),
            "{messages:?}"
        );
    }
    for (declared, words) in [
        ("CONFIG_CONTROL_DESIGN", "`expressc fetch AP203`"),
        ("AUTOMOTIVE_DESING", "`--schema AP214E3`"),
    ] {
        let run = validate(declared);
        assert!(run.code == 2 && run.err.contains(words), "{}", run.err);
    }
}

#[test]
fn errata_of_ones_own_apply_while_the_text_is_unchanged() {
    let dir = folder(&[("a.stp", "#1=POST('a',1.,$);")]);
    let errata = "ERRATA 1; ERRATUM FOR s; BECAUSE 'A metre will do.'; IN post.tall; WRITTEN > 1.0; MEANT >= 1.0; END_ERRATUM;";
    fs::write(dir.path().join("own"), errata).unwrap();
    let run = |more: &str| {
        finish(&mut command(
            &dir,
            &format!("validate a.stp --errata own{more}"),
        ))
    };
    assert!(
        run("").code == 0
            && run("")
                .out
                .contains("a defect of the schema: A metre will do.")
    );
    assert_eq!((run(" --strict").code, run("x").code), (1, 2));
    fs::write(dir.path().join("s.exp"), SCHEMA.replace("> 1.0", "> 1.5")).unwrap();
    assert!(
        run("").code == 1
            && run("")
                .err
                .contains("own:1: the schema does not have these words"),
        "{}",
        run("").err
    );
}

#[test]
fn an_encoding_is_checked_and_used() {
    let dir = folder(&[("a.stp", "#1=POST('??',2.,$);")]);
    let text = fs::read_to_string(dir.path().join("a.stp")).unwrap();
    let (start, end) = text.split_once("??").unwrap();
    fs::write(
        dir.path().join("a.stp"),
        [start.as_bytes(), b"\xd6\xd0", end.as_bytes()].concat(),
    )
    .unwrap();
    assert_eq!(
        finish(&mut command(&dir, "eval a.stp 1 mark --encoding gbk")).out,
        "'中'\n"
    );
    let run = finish(&mut command(&dir, "validate a.stp --encoding gkb"));
    assert!(
        run.code == 2 && run.err.contains("`gkb` is no encoding"),
        "{}",
        run.err
    );
}

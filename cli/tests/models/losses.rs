//! What the reader could not read is kept, or counts as a loss.

use std::fs;

use serde_json::Value;
use tempfile::TempDir;

use crate::{expressc, folder};

const REFERENCE: &str = "REFERENCE; @5=<sizes.stp#height>; ENDSEC; DATA;";
const SIGNATURE: &str = "END-ISO-10303-21;\nSIGNATURE c2lnbmVk ENDSEC;";

/// The models each have one unread part. `t.exp` has the attributes in another order, so each record is rewritten.
fn models() -> TempDir {
    let dir = folder(&[
        ("sound.stp", "#1=POST('a',2.,$);"),
        ("external.stp", "#1=POST('a',@5,$);"),
        ("broken.stp", "#1=POST('a',2.,$); #2=POST('kept';"),
    ]);
    let new = "SCHEMA t; ENTITY post; height : OPTIONAL REAL; mark : STRING; next : OPTIONAL post; END_ENTITY; END_SCHEMA;";
    fs::write(dir.path().join("t.exp"), new).unwrap();
    assert_eq!(expressc(&dir, "convert sound.stp -o sound.xml").code, 0);
    for (from, old, new, to) in [
        ("external.stp", "DATA;", REFERENCE, "external.stp"),
        ("sound.stp", "END-ISO-10303-21;", SIGNATURE, "signed.stp"),
        (
            "sound.xml",
            "<post ",
            "<pots mark='b'/><post ",
            "element.xml",
        ),
        ("sound.xml", "height=\"2.0\"", "height=\"2 m\"", "value.xml"),
    ] {
        let original = text(&dir, from).unwrap();
        assert!(original.contains(old));
        fs::write(dir.path().join(to), original.replace(old, new)).unwrap();
    }
    dir
}

fn text(dir: &TempDir, name: &str) -> Option<String> {
    fs::read_to_string(dir.path().join(name)).ok()
}

#[test]
fn a_model_is_converted_in_place_only_if_all_of_it_was_read() {
    let dir = models();
    for name in ["broken.stp", "signed.stp", "element.xml", "value.xml"] {
        let before = text(&dir, name);
        let run = expressc(&dir, &format!("convert {name} -o ./{name} --normalise"));
        assert!(
            run.code == 1 && run.err.contains("only copy"),
            "{}",
            run.err
        );
        assert_eq!(text(&dir, name), before);
    }
    for name in ["sound.stp", "sound.xml", "external.stp"] {
        assert_eq!(
            expressc(&dir, &format!("convert {name} -o {name} --normalise")).code,
            0
        );
    }
}

#[test]
fn a_conversion_that_loses_something_says_what_and_fails() {
    let dir = models();
    for (name, out, words) in [
        ("signed.stp", "a.xml", "the SIGNATURE section has no place"),
        ("external.stp", "b.xml", "@5, a value in another file"),
        ("element.xml", "c.stp", "pots"),
        ("value.xml", "d.stp", "2 m"),
    ] {
        let strict = expressc(&dir, &format!("convert {name} -o {out} --strict"));
        assert_eq!((strict.code, text(&dir, out)), (1, None));
        let run = expressc(&dir, &format!("convert {name} -o {out}"));
        assert!(
            run.code == 1 && run.err.contains(words) && !run.err.contains("is kept"),
            "{}",
            run.err
        );
        assert!(text(&dir, out).is_some());
    }
    assert_eq!(expressc(&dir, "convert signed.stp -o copy.stp").code, 0);
    assert_eq!(text(&dir, "copy.stp"), text(&dir, "signed.stp"));
}

#[test]
fn a_migration_counts_what_it_cannot_carry_over_as_a_loss() {
    let dir = models();
    for (name, out, words) in [
        ("signed.stp", "a.xml", "SIGNATURE"),
        ("external.stp", "b.stp", "@5"),
        ("element.xml", "c.stp", "pots"),
        ("value.xml", "d.stp", "2 m"),
    ] {
        let migrate = format!("migrate {name} --to t -o {out} --format json");
        let run = expressc(&dir, &migrate);
        let report: Value = serde_json::from_str(&run.out).unwrap();
        let last = report["changes"].as_array().unwrap().last().unwrap();
        assert!(
            last["message"].as_str().unwrap().contains(words),
            "{report}"
        );
        assert!(last["kind"] == "unset" || last["kind"] == "dropped");
        assert_eq!(
            (run.code, &report["written"], text(&dir, out)),
            (1, &Value::Bool(false), None)
        );
        assert!(!run.err.contains("stays as it is"), "{}", run.err);
        assert_eq!(expressc(&dir, &format!("{migrate} --allow-loss")).code, 0);
        assert!(text(&dir, out).is_some());
    }
}

#[test]
fn a_migration_to_part_21_keeps_unread_text() {
    let dir = models();
    for (name, kept, warning) in [
        ("broken.stp", "#2=POST('kept';", "stays as it is written"),
        ("signed.stp", "c2lnbmVk", "signs the old text"),
    ] {
        let run = expressc(&dir, &format!("migrate {name} --to t -o new.stp"));
        assert!(run.code == 0 && run.err.contains(warning), "{}", run.err);
        assert!(text(&dir, "new.stp").unwrap().contains(kept));
    }
}

#[test]
fn a_valid_model_that_would_become_invalid_is_refused_as_a_loss_is() {
    let dir = folder(&[
        ("valid.stp", "#1=POST('a',2.,$);"),
        ("faulty.stp", "#1=POST('a',2.,$); #2=POST($,9.,$);"),
    ]);
    let new = "SCHEMA t; ENTITY post; mark : STRING; height : OPTIONAL REAL; next : OPTIONAL post; \
        WHERE tall : height > 5; END_ENTITY; END_SCHEMA;";
    fs::write(dir.path().join("t.exp"), new).unwrap();
    let run = expressc(&dir, "migrate valid.stp --to t -o new.stp --format json");
    let report: Value = serde_json::from_str(&run.out).unwrap();
    let change = &report["changes"][0];
    assert_eq!((run.code, text(&dir, "new.stp")), (1, None));
    assert!(
        change["kind"] == "invalid"
            && change["subject"] == "post.tall"
            && change["instances"][0] == 1,
        "{report}"
    );
    assert_eq!(
        expressc(&dir, "migrate valid.stp --to t -o new.stp --allow-loss").code,
        0
    );
    assert_eq!(
        expressc(&dir, "migrate faulty.stp --to t -o new.stp").code,
        0
    );
}

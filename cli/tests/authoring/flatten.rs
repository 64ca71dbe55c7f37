//! `expressc flatten`.

use crate::support::{folder, run};

const FILES: &[(&str, &str)] = &[
    (
        "base.exp",
        "SCHEMA base; ENTITY tree; END_ENTITY; END_SCHEMA;",
    ),
    ("app.exp", "SCHEMA app; USE FROM base; END_SCHEMA;"),
];

#[test]
fn the_long_form_stands_alone_and_differs_in_nothing() {
    let folder = folder(FILES);
    assert_eq!(
        run(folder.path(), "flatten app.exp -I . -o long.exp", "").0,
        0
    );
    assert_eq!(run(folder.path(), "check long.exp", "").0, 0);
    let (_, diff, _) = run(
        folder.path(),
        "diff app.exp long.exp -I . --format json",
        "",
    );
    assert!(diff.contains(r#""changes":[]"#), "{diff}");
}

#[test]
fn nothing_is_written_after_an_error_or_over_a_source() {
    let folder = folder(FILES);
    let (status, _, errors) = run(folder.path(), "flatten app.exp -o long.exp", "");
    assert!(
        status == 1
            && errors.contains("unknown-schema")
            && !folder.path().join("long.exp").exists()
    );
    assert_eq!(
        run(folder.path(), "flatten app.exp -I . -o base.exp", "").0,
        2
    );
    assert_eq!(
        std::fs::read_to_string(folder.path().join("base.exp")).unwrap(),
        FILES[0].1
    );
}

//! Each example in `docs/diagnostics.md` gives the code above it, and every code has one.

use express_compiler::{Config, Input, Severity};

const PAGE: &str = include_str!("../../docs/diagnostics.md");

/// The code and the example of each section.
fn examples(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("\n### `").skip(1).map(|section| {
        let (code, rest) = section.split_once('`').unwrap();
        let (_, rest) = rest.split_once("```express\n").expect(code);
        (code, rest.split_once("```").unwrap().0)
    })
}

fn codes_of_prose(markdown: &str) -> Vec<&'static str> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("post.md"), markdown).unwrap();
    let config = Config::new().prose(express_prose::read(&folder).unwrap());
    let schema = config.load_text("s.exp", "SCHEMA s; ENTITY post; END_ENTITY; END_SCHEMA;");
    Vec::from_iter(schema.unwrap().warnings().iter().map(|one| one.code()))
}

#[test]
fn each_example_gives_its_code_and_no_other() {
    let (errors, warnings) = PAGE.split_once("\n## Warnings\n").unwrap();
    for (part, severity) in [(errors, Severity::Error), (warnings, Severity::Warning)] {
        for (code, example) in examples(part) {
            if let Some(markdown) = example.strip_prefix("-- post.md\n") {
                assert_eq!(codes_of_prose(markdown), [code]);
                continue;
            }
            let text = match example.starts_with("SCHEMA") {
                true => example.to_owned(),
                false => format!("SCHEMA s; {example} END_SCHEMA;"),
            };
            // An example of errata is for a schema with one entity.
            let post = "SCHEMA s; ENTITY post; height : REAL; WHERE tall : height > 1.0; END_ENTITY; END_SCHEMA;";
            let (config, text) = match example.starts_with("ERRATA") {
                true => (
                    Config::new().errata(Input::text("s.errata", example)),
                    post.to_owned(),
                ),
                false => (Config::new(), text),
            };
            let found = config
                .warn("oneof-omits-subtype")
                .check([Input::text("s.exp", text)])
                .unwrap();
            let kinds = found.iter().map(|one| (one.code(), one.severity()));
            assert!(kinds.eq([(code, severity)]), "{code}: {found:#?}");
        }
    }
}

#[test]
fn every_code_is_listed() {
    let codes: Vec<_> = examples(PAGE).map(|(code, _)| code).collect();
    let error = Config::new().allow("?").load("unread.exp").unwrap_err();
    let listing = format!("the codes are {}", codes.join(", "));
    assert!(error.to_string().ends_with(&listing), "{error}");
}

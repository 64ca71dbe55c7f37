use express_compiler::diff::{self, Action, Verdict};
use express_compiler::{Config, Error, Input, Severity};

const OLD: &str = "SCHEMA s; ENTITY e; a : REAL; END_ENTITY; END_SCHEMA;";

#[test]
fn load_generate_check_and_compare() -> Result<(), Box<dyn std::error::Error>> {
    let _in_a_build_script = || -> Result<(), Error> {
        express_compiler::compile("s.exp")
            .and(Config::new().include_dir("modules").compile("s.exp"))
    };
    let config = Config::new()
        .allow("unused-variable")
        .deny("unused-parameter")
        .deny_warnings(true);
    let old = config.load_text("old.exp", OLD)?;
    assert!(old.name() == "s" && old.warnings().is_empty() && old.files().is_empty());

    let (dir, generated) = (tempfile::tempdir()?, old.generate());
    assert_eq!(generated.stale_files(&dir).len(), generated.files().count());
    generated.write_to(&dir)?;
    assert!(dir.path().join("s.rs").exists());

    let faults = config.check([Input::text("bad.exp", OLD.replace("REAL", "rael"))])?;
    assert_eq!(
        (
            faults[0].severity(),
            faults[0].code(),
            faults[0].file(),
            faults[0].line()
        ),
        (Severity::Error, "unknown-type", "bad.exp", 1)
    );

    let new = config.load(Input::text("new.exp", OLD.replace("REAL", "OPTIONAL REAL")))?;
    let diff = diff::compare(&old, &new);
    let change = &diff.changes()[0];
    assert_eq!(
        (change.id(), change.action(), change.subject()),
        ("attribute-made-optional", Action::Changed, "e.a")
    );
    assert_eq!(
        (change.old_files(), change.new_files(), change.rust_api()),
        (Verdict::Compatible, Verdict::Breaking, Verdict::Breaking)
    );

    assert_eq!(express_schemas::find("columns_4")?.name(), "COLUMNS_4");
    assert!(
        express_schemas::catalog()
            .iter()
            .any(|official| official.name() == "IFC4X2")
    );
    Ok(())
}

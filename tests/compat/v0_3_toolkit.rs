//! A program on the toolkit and the report page. Never edit it to make it build.

use express_tests::workspace;
use express_toolkit::{
    Cancellation, ChangeKind, Config, Ids, MigrateOptions, ModelFile, Models, Mvd, Outcome, Report,
    ReportFormat, Reports, Requirements, SaveOptions, Status, TextOptions, Toolkit,
    ValidateOptions,
};

fn sample(name: &str) -> std::path::PathBuf {
    workspace().join("schemas").join(name)
}

#[test]
fn a_report_outlives_its_model_and_has_every_format() {
    let toolkit = Toolkit::new()
        .config(Config::new())
        .threads(1)
        .cancellation(Cancellation::new());
    let report: Report = {
        let model = toolkit
            .open_read_only(sample("models/columns_4x2_faulty.ifc"))
            .unwrap();
        let options = ValidateOptions::new()
            .strict(true)
            .verdicts(true)
            .only("IfcColumn*")
            .ignore("*.CorrectPredefinedType");
        toolkit.validate(&model, &options).unwrap()
    };
    let report = std::thread::spawn(|| report).join().unwrap();
    assert_eq!(report.outcome().exit_code(), 1);
    assert_eq!(
        report.findings()[0].rule(),
        Some("IfcColumn.CorrectTypeAssigned")
    );
    assert_eq!(
        serde_json::to_value(&report).unwrap()["schema"],
        "COLUMNS_4X2"
    );

    let mut reports = Reports::new("Validation");
    reports.push(report.clone());
    let [mut text, mut json, mut html] = [const { Vec::new() }; 3];
    report
        .write_text(&mut text, TextOptions::new().all(true).colours(false))
        .unwrap();
    report.write_json(&mut json).unwrap();
    reports.write(ReportFormat::Html, &mut html).unwrap();
    for bytes in [text, json, html] {
        assert!(
            String::from_utf8(bytes)
                .unwrap()
                .contains("CorrectTypeAssigned")
        );
    }
}

#[test]
fn files_are_audited_in_turn() {
    let requirements = Requirements::new()
        .official_templates()
        .mvd(Mvd::open(sample("columns/columns.mvdxml")).unwrap())
        .ids(Ids::open(sample("columns/columns.ids")).unwrap())
        .list_passed(true);
    let models = Models::find([sample("models/columns_4.ifc"), sample("missing.ifc")]);
    let reports = Vec::from_iter(Toolkit::new().audit_all(&models, &requirements));
    let check = reports[0].checks().last().unwrap();
    assert_eq!(
        (check.kind(), check.status(), check.passed()),
        ("ids", Status::Fail, Some(&[][..]))
    );
    let failure = check.faults().next().unwrap();
    assert_eq!(
        (failure.instance(), failure.entity(), failure.name()),
        (Some(30), Some("IfcColumn"), Some("C1"))
    );
    assert_eq!(failure.elements()[0].global_id(), failure.global_id());
    assert_eq!(reports[1].error().unwrap().outcome(), Outcome::CouldNotRun);
}

#[test]
fn a_loss_must_be_allowed() {
    let dir = tempfile::tempdir().unwrap();
    let out = dir.path().join("old.xml.gz");
    let toolkit = Toolkit::new();
    let model = express_toolkit::open(sample("models/columns_4x2.ifc")).unwrap();
    let mut migrated = toolkit
        .migrate(&model, &MigrateOptions::to("COLUMNS_2X3"))
        .unwrap();
    let is_loss = |kind| matches!(kind, ChangeKind::Unset | ChangeKind::Dropped);
    assert!(
        migrated
            .report()
            .changes()
            .iter()
            .any(|change| is_loss(change.kind()))
    );
    let refusal = express_toolkit::save(migrated.model(), &out).unwrap_err();
    assert!(
        refusal.outcome() == Outcome::FaultyInput && refusal.details().is_some() && !out.exists()
    );

    let saved = migrated
        .save(&out, &SaveOptions::new().allow_loss(true))
        .unwrap();
    assert!(!saved.losses().is_empty() && migrated.report().outcome() == Outcome::Clean);
    let again = toolkit.open(&out).unwrap();
    assert!(std::ptr::eq(
        again.schema(),
        express_toolkit::schema("columns_2x3").unwrap()
    ));
    assert_eq!(
        express_toolkit::instance(&again, "#30")
            .unwrap()
            .text("Name"),
        Some("C1")
    );
}

#[test]
fn a_generated_model_is_saved_by_name() {
    let dir = tempfile::tempdir().unwrap();
    let model = ModelFile::from(columns_4::Model::open(sample("models/columns_4.ifc")).unwrap());
    express_toolkit::save(&model, dir.path().join("a.xml")).unwrap();
    assert_eq!(
        express_toolkit::open(dir.path().join("a.xml"))
            .unwrap()
            .len(),
        model.len()
    );
    assert!(express_toolkit::save(&model, dir.path().join("a.csv")).is_err());
}

#[test]
fn a_page_is_filled_by_hand() {
    let mut page = express_page::Page::new("Audit");
    page.add_fact("Client", "Town hall");
    page.add_model("a.ifc");
    let row = express_page::Row::new("too short")
        .line(Some(7))
        .instance(30, "IfcColumn")
        .names(Some("0aB"), Some("C1"))
        .element(20, "IfcColumnType", None, Some("T1"))
        .known(true);
    page.add_section(
        express_page::Status::Fail,
        "Columns are tall",
        "Columns are tall (0 of 1 pass)",
        ["See the brief.".to_owned()],
        [row],
    );
    for status in [
        express_page::Status::Warning,
        express_page::Status::Known,
        express_page::Status::Pass,
        express_page::Status::Info,
        Status::Fail.into(),
    ] {
        page.add_section(status, "Beams", "Beams", [], []);
    }
    page.add_failure("b.ifc", "it is empty");
    let mut html = Vec::new();
    page.write_to(&mut html).unwrap();
    let html = String::from_utf8(html).unwrap();
    assert!(
        ["too short", "Town hall", "T1", "Beams"]
            .iter()
            .all(|text| html.contains(text))
    );
}

//! A CI job and a converter on the toolkit. Never edit them to make them build.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use express_toolkit::runtime::Functions;
use express_toolkit::{
    Baseline, BaselineCounts, Change, Check, Diagnostic, Direction, Element, Error, Failure,
    Finding, Input, Instance, MigrateOptions, Migrated, Models, Mvd, Outcome, ReportFormat,
    Reports, Requirements, SaveOptions, Saved, Schema, Toolkit, ValidateOptions,
};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

fn sample(name: &str) -> PathBuf {
    express_tests::workspace().join("schemas").join(name)
}

#[test]
fn known_faults_do_not_fail_a_run() -> Result {
    let folder = tempfile::tempdir()?;
    let toolkit = Toolkit::default();
    let model = toolkit.open(sample("models/columns_4x2_faulty.ifc"))?;
    let requirements = Requirements::new().validation(ValidateOptions::new());
    let mut report = toolkit.audit(&model, &requirements)?;
    assert_eq!(report.outcome(), Outcome::FaultyInput);
    assert!(report.file().ends_with("faulty.ifc") && report.warnings().is_empty());
    assert_eq!(report.schema().map(Schema::name), Some("COLUMNS_4X2"));

    let known = folder.path().join("known.json");
    let mut reports = Reports::new("Audit");
    reports.check_name(&known, [model.path()])?;
    reports.push(report.clone());
    reports.save(&known)?;
    Baseline::open(&known)?.apply(&mut report);
    let counts: BaselineCounts = report.baseline().ok_or("no baseline")?;
    assert_eq!((counts.new, counts.known, counts.fixed), (0, 2, 0));
    assert_eq!(report.outcome(), Outcome::Clean);

    let check: &Check = &report.checks()[0];
    assert_eq!(check.id(), "where:IfcColumn.CorrectPredefinedType");
    assert!(check.name().contains("CorrectPredefinedType") && check.is_known());
    assert!(
        check
            .notes()
            .iter()
            .any(|note| note.contains("USERDEFINED"))
    );
    let failure: &Failure = check.faults().next().ok_or("no fault")?;
    assert!(failure.is_known() && failure.message().contains("ObjectType"));
    assert_eq!(failure.line(), model.by_number(31).and_then(Instance::line));
    let element: &Element = &failure.elements()[0];
    assert_eq!(
        (element.instance(), element.entity(), element.name()),
        (31, "IfcColumn", Some("C2"))
    );
    Ok(())
}

#[test]
fn an_audit_is_written_in_the_format_of_each_extension() -> Result {
    let toolkit = Toolkit::new();
    let view = sample("columns/columns.mvdxml");
    let requirements = Requirements::new()
        .templates(sample("columns/templates.ifc"))
        .mvd(Mvd::open(&view)?.direction(Direction::Export));
    let report = toolkit.audit(
        &toolkit.open(sample("models/columns_4.ifc"))?,
        &requirements,
    )?;
    assert!(report.checks().iter().any(|check| check.applicable() > 0));

    let mut reports = Reports::new("Audit").requirement_file(view);
    reports.push(report);
    for (name, format, start) in [
        ("a.json", ReportFormat::Json, "{"),
        ("a.bcf", ReportFormat::Bcf, "PK"),
        ("a.sarif", ReportFormat::Sarif, "{"),
        ("a.xml", ReportFormat::Junit, "<?xml"),
        ("a.csv", ReportFormat::Csv, "\u{feff}"),
    ] {
        assert_eq!(ReportFormat::from_path(name)?, format);
        let mut bytes = Vec::new();
        reports.write(format, &mut bytes)?;
        assert!(bytes.starts_with(start.as_bytes()), "{name}");
    }
    Ok(())
}

#[test]
fn a_folder_is_validated_under_one_schema() -> Result {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("a.ifc");
    std::fs::copy(sample("models/columns_4x2_faulty.ifc"), &path)?;
    std::fs::copy(&path, folder.path().join(".hidden.ifc"))?;
    let models = Models::find([folder.path()]);
    assert!(models.paths().eq([&path]));
    assert_eq!(models.skipped().len(), 1);

    let toolkit = Toolkit::new()
        .under(express_toolkit::schema_input("columns_4x2")?)
        .encoding("gbk")?;
    let has_progressed = Arc::new(AtomicBool::new(false));
    let flag = has_progressed.clone();
    let options = ValidateOptions::new()
        .prose(sample("columns/prose"))?
        .functions(Functions::new())
        .on_progress(move |_, _| flag.store(true, Ordering::Relaxed));
    let reports = Vec::from_iter(toolkit.validate_all(&models, &options));
    let findings: &[Finding] = reports[0].findings();
    assert!(findings.len() == 2 && has_progressed.load(Ordering::Relaxed));
    let summary = models.summary(reports.iter().map(|report| report.outcome()));
    assert!(summary.ok_or("no summary")?.contains(".hidden.ifc"));
    Ok(())
}

#[test]
fn an_error_gives_its_cause_as_data() {
    let faulty = "SCHEMA s; ENTITY post; height : RAEL; END_ENTITY; END_SCHEMA;";
    let toolkit = Toolkit::new().under(Input::text("s.exp", faulty));
    let error: Error = toolkit.open(sample("models/columns_4.ifc")).unwrap_err();
    let diagnostics: &[Diagnostic] = error.diagnostics();
    assert_eq!(diagnostics[0].code(), "unknown-type");
    assert!(!error.is_in_rule_file() && !error.is_cancelled());

    let error = Toolkit::new().open("missing.ifc").unwrap_err();
    assert_eq!(error.file(), Some("missing.ifc"));
    assert!(error.to_string().ends_with(&error.message()));
}

#[test]
fn a_model_is_migrated_by_a_map_and_converted() -> Result {
    let folder = tempfile::tempdir()?;
    let map = folder.path().join("own.map");
    let text = "MAP 2 FROM COLUMNS_4 TO COLUMNS_4X2; ENTITY IfcColumnStandardCase; BECOMES VAGUER IfcColumn; END_ENTITY;";
    std::fs::write(&map, text)?;
    let toolkit = Toolkit::new();
    let model = toolkit.open(sample("models/columns_4.ifc"))?;
    assert!(model.read_errors().is_empty() && model.warnings().is_empty());

    let migrated: Migrated =
        toolkit.migrate(&model, &MigrateOptions::to("COLUMNS_4X2").map(map))?;
    let mut changes = migrated.report().changes().iter();
    let loss: &Change = changes.find(|one| one.kind().is_loss()).ok_or("no loss")?;
    assert_eq!(
        (loss.subject(), loss.step(), loss.instances()),
        ("IfcColumnStandardCase", "COLUMNS_4X2", &[32][..])
    );
    assert!(loss.message().contains("IfcColumn"));
    assert_eq!(migrated.into_model().into_model().len(), model.len());

    let tidy = SaveOptions::new().strict(true).normalised(true);
    let saved: Saved = toolkit.save(&model, folder.path().join("a.ifc"), &tidy)?;
    assert!(saved.fault().is_none() && saved.warnings().is_empty());
    let configured = SaveOptions::new().xml_config(sample("columns/xsd-configuration.xml"));
    let saved = toolkit.save(&model, folder.path().join("a.ifcxml"), &configured)?;
    assert_eq!(saved.outcome(), Outcome::Clean);
    Ok(())
}

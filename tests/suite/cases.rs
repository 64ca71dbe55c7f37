//! The tables in `cases/`: a schema, a file, and exactly the errors that it has.

use std::collections::BTreeSet;

use express_runtime::{Model, ReadOptions, Report, Severity, Source};
use express_tests::{evaluated, label, part_21};

use crate::written;

#[derive(serde::Deserialize)]
struct Table {
    schema: Option<String>,
    case: Vec<Case>,
}

#[derive(serde::Deserialize)]
struct Case {
    name: String,
    schema: Option<String>,
    data: Option<String>,
    file: Option<String>,
    encoding: Option<String>,
    errors: BTreeSet<String>,
    #[serde(default)]
    warnings: BTreeSet<String>,
    instances: Option<usize>,
    #[serde(default)]
    is_quiet: bool,
    #[serde(default)]
    says: Vec<String>,
    culprits: Option<Vec<u64>>,
}

fn labels(report: &Report, severity: Severity) -> BTreeSet<String> {
    report
        .findings()
        .iter()
        .filter(|finding| finding.severity() == severity)
        .map(label)
        .collect()
}

fn check(table: &str) {
    let table: Table = toml::from_str(table).unwrap();
    for case in table.case {
        let schema = evaluated(case.schema.as_ref().or(table.schema.as_ref()).unwrap());
        let text = case
            .file
            .unwrap_or_else(|| part_21("S", &case.data.unwrap()));
        let bytes = match case.encoding.as_deref() {
            None => text.into_bytes(),
            Some("utf-16") => format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            Some(_) => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        };
        let read = |bytes: &[u8]| {
            Model::read_as(
                Source::from_bytes(bytes).unwrap(),
                schema,
                &ReadOptions::new().tolerant(true),
            )
            .unwrap()
        };
        let (model, name) = (read(&bytes), case.name);
        let report = model.validate();
        assert_eq!(
            labels(&report, Severity::Error),
            case.errors,
            "{name}:\n{report}"
        );
        assert!(
            labels(&report, Severity::Warning).is_superset(&case.warnings),
            "{name}:\n{report}"
        );
        assert!(
            !case.is_quiet || labels(&report, Severity::Warning) == case.warnings,
            "{name}:\n{report}"
        );
        for words in case.says {
            assert!(
                report.to_string().contains(&words),
                "{name}: {words}\n{report}"
            );
        }
        if let Some(culprits) = case.culprits {
            assert_eq!(
                Vec::from_iter(report.errors().flat_map(|error| error.instance_numbers())),
                culprits,
                "{name}"
            );
        }
        assert_eq!(model.len(), case.instances.unwrap_or(model.len()), "{name}");

        assert_eq!(
            written(&model, false),
            bytes,
            "{name}: saved as it was read"
        );
        let normalised = read(&written(&model, true));
        assert_eq!(
            labels(&normalised.validate(), Severity::Error),
            case.errors,
            "{name}: normalised"
        );
        assert_eq!(normalised.len(), model.len(), "{name}: normalised");
        assert!(
            !case.is_quiet || labels(&normalised.validate(), Severity::Warning) == case.warnings,
            "{name}: normalised"
        );
    }
}

#[test]
fn constraints() {
    check(include_str!("../cases/constraints.toml"));
}

#[test]
fn more_constraints() {
    check(include_str!("../cases/more_constraints.toml"));
}

#[test]
fn reading() {
    check(include_str!("../cases/reading.toml"));
}

#[test]
fn more_reading() {
    check(include_str!("../cases/more_reading.toml"));
}

#[test]
fn exporters() {
    check(include_str!("../cases/exporters.toml"));
}

//! The errata that are shipped, against the official schemas. Their file is quiet, so nothing else would
//! tell if one had a fault or matched no schema.

use std::collections::BTreeSet;

use express_compiler::{Config, Input};
use express_runtime::{Model, ReadOptions, Source};
use express_tests::{corpus, label, official_schema, part_21};

#[test]
fn each_erratum_applies_to_some_edition_of_each_schema_that_it_names() {
    let text = express_schemas::errata().replace("ERRATA 1 QUIET;", "ERRATA 1;");
    let starts = Vec::from_iter(
        (1..)
            .zip(text.lines())
            .filter(|(_, line)| line.starts_with("ERRATUM"))
            .map(|(number, _)| number),
    );
    let catalogued = express_schemas::catalog()
        .iter()
        .map(|schema| (schema.declared_name(), official_schema(schema.name())));
    let mut stale = Vec::new();
    for (name, path) in
        catalogued.chain([("explicit_draughting", corpus("schemas/step/AP201.exp"))])
    {
        let found = Config::new()
            .errata(Input::text("errata", &text))
            .check([path])
            .unwrap();
        let own = Vec::from_iter(found.iter().filter(|one| one.code().ends_with("-erratum")));
        assert!(
            own.iter().all(|one| one.code() == "stale-erratum"),
            "{name}: {own:#?}"
        );
        stale.push((
            name,
            Vec::from_iter(
                own.iter()
                    .map(|one| starts.partition_point(|&start| start <= one.line()) - 1),
            ),
        ));
    }
    for (place, erratum) in express_compiler::errata::parse(&text)
        .unwrap()
        .iter()
        .enumerate()
    {
        for schema in &erratum.schemas {
            let applies = |(name, stale): &(&str, Vec<usize>)| {
                name.eq_ignore_ascii_case(schema) && !stale.contains(&place)
            };
            assert!(stale.iter().any(applies), "{schema}: {}", erratum.reason);
        }
    }
}

#[derive(serde::Deserialize)]
struct Cases {
    case: Vec<Case>,
}

/// `errata.toml` explains the fields.
#[derive(serde::Deserialize)]
struct Case {
    schemas: Vec<String>,
    finding: String,
    #[serde(default)]
    common: String,
    excused: Vec<String>,
    faulty: Vec<String>,
    other_finding: Option<String>,
    reason: Option<String>,
}

#[test]
fn each_erratum_excuses_its_defect_and_no_true_fault() {
    let cases: Cases = toml::from_str(include_str!("errata.toml")).unwrap();
    let names: BTreeSet<_> = cases.case.iter().flat_map(|case| &case.schemas).collect();
    let mut reasons: BTreeSet<_> = cases
        .case
        .iter()
        .filter_map(|case| case.reason.clone())
        .collect();
    let mut wrong = Vec::new();
    for name in names {
        let schema = express_evaluator::schema(official_schema(name)).unwrap();
        for case in cases.case.iter().filter(|case| case.schemas.contains(name)) {
            // The erratum of each finding with this label.
            let errata = |data: &str, wanted: &str| -> Vec<Option<String>> {
                let file = part_21(schema.name(), &format!("{}{data}", case.common));
                let source = Source::from_bytes(file).unwrap();
                let report = Model::read_as(source, schema, &ReadOptions::new())
                    .unwrap()
                    .validate();
                let all = report.findings().iter();
                all.filter(|finding| label(finding).starts_with(&wanted.to_lowercase()))
                    .map(|finding| finding.erratum().map(str::to_owned))
                    .collect()
            };
            for data in &case.excused {
                let found = errata(data, &case.finding);
                if found.is_empty() || found.contains(&None) {
                    wrong.push(format!("{name} {}: {found:?} for {data}", case.finding));
                }
                reasons.extend(found.into_iter().flatten());
            }
            let fault = case.other_finding.as_ref().unwrap_or(&case.finding);
            for data in case
                .faulty
                .iter()
                .filter(|data| !errata(data, fault).contains(&None))
            {
                wrong.push(format!("{name} {fault}: no error for {data}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");

    // One without MEANT only records a defect, and can excuse nothing.
    let errata = express_schemas::errata().split("\nERRATUM ").skip(1);
    let untested = errata.filter(|text| {
        text.contains("MEANT") && !reasons.iter().any(|reason| text.contains(reason))
    });
    assert_eq!(untested.collect::<Vec<_>>(), [""; 0]);
}

//! The errata that are shipped, against the official schemas. Their file is quiet, so nothing else would
//! tell if one had a fault or matched no schema.

use express_compiler::{Config, Input};
use express_tests::{corpus, official_schema};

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

#[test]
fn the_farad_of_ifc2x3_is_excused_and_a_wrong_unit_is_not() {
    let data = "#1=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.FARAD.); #2=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.METRE.);";
    let source =
        express_runtime::Source::from_bytes(express_tests::part_21("IFC2X3", data)).unwrap();
    let report = express_evaluator::Loader::new()
        .under(official_schema("IFC2X3"))
        .read(source)
        .unwrap()
        .validate();
    let found = report
        .findings()
        .iter()
        .map(|finding| (finding.instance_number(), finding.erratum().is_some()));
    assert!(found.eq([(Some(1), true), (Some(2), false)]), "{report}");
}

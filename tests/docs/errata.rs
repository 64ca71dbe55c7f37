//! The table in `docs/errata.md` is that of `schemas/errata/official.errata`.

use express_schemas::editions;

fn protocol(declared: &str) -> &str {
    match editions(declared).next() {
        Some(first) => first.name(),
        None if declared == "explicit_draughting" => "AP201",
        None => panic!("{declared} is no official schema"),
    }
}

#[test]
fn the_page_has_a_row_for_each_erratum_and_no_other() {
    let errata = express_compiler::errata::parse(express_schemas::errata()).unwrap();
    let rows = errata.iter().map(|erratum| {
        let places = erratum.places.iter().map(|place| match &place.member {
            Some(member) => format!("`{}.{member}`", place.declaration),
            None => format!("`{}`", place.declaration),
        });
        let schemas = Vec::from_iter(erratum.schemas.iter().map(|name| protocol(name)));
        format!(
            "| {} | {} | {} |\n",
            Vec::from_iter(places).join(", "),
            schemas.join(", "),
            erratum.reason
        )
    });
    let table = format!(
        "| Where | Schemas | Defect |\n|---|---|---|\n{}\n",
        String::from_iter(rows)
    );
    assert!(
        include_str!("../../docs/errata.md").contains(&table),
        "the table should be:\n{table}"
    );
}

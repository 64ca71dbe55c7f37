//! A program whose one dependency is `express-evaluator`. Never edit it to make it build.

use std::collections::BTreeMap;

use express_evaluator::{Expression, Input, Loader, Model, Result, Schema};

fn count_findings(path: &str) -> Result<BTreeMap<String, usize>> {
    let model: Model = express_evaluator::open(path)?;
    let mut counts = BTreeMap::new();
    for finding in model.validate().findings() {
        *counts
            .entry(finding.rule().unwrap_or(finding.code().as_str()).to_owned())
            .or_default() += 1;
    }
    Ok(counts)
}

#[test]
fn findings_are_counted_under_the_schema_that_the_file_names() -> Result<()> {
    let counts = count_findings("../schemas/models/columns_4x2_faulty.ifc")?;
    assert!(counts.keys().eq([
        "IfcColumn.CorrectPredefinedType",
        "IfcColumn.CorrectTypeAssigned"
    ]));
    assert!(count_findings("no such file").is_err_and(|error| error.model_error().is_some()));
    Ok(())
}

#[test]
fn schemas_come_from_names_paths_and_text() -> Result<()> {
    let named: &'static Schema = express_evaluator::schema_named("columns_4")?;
    let model = Loader::new()
        .under("../schemas/bundled/COLUMNS_4.exp")
        .open("../schemas/models/columns_4.ifc")?;
    assert_eq!(model.schema().name(), named.name());

    let text = "SCHEMA s; ENTITY e; n : INTEGER; UNIQUE one : n; END_ENTITY; END_SCHEMA;";
    let mut model = Model::with_schema(express_evaluator::schema(Input::text("s.exp", text))?);
    model.create_numbered(7, &["e"], [("n", 20.into())])?;
    let double = Expression::new(model.schema(), &["e"], "2 * n")?;
    let copy = model.clone();
    let values = copy
        .by_key("n", 20)?
        .map(|instance| double.evaluate(instance))
        .transpose()?;
    assert_eq!(values.and_then(|value| value.as_i64()), Some(40));
    Ok(())
}

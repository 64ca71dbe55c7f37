//! Schemas and expressions at run time.

use std::fs;

use express_evaluator::{Expression, Input, Loader};
use express_runtime::{ErrorKind, Source, Value};
use express_tests::part_21;

#[test]
fn one_text_is_kept_once_however_it_is_asked_for() {
    let dir = tempfile::tempdir().unwrap();
    let text = "SCHEMA kept_once; ENTITY e; END_ENTITY; END_SCHEMA;";
    let path = dir.path().join("a.exp");
    fs::write(&path, text).unwrap();
    let first = express_evaluator::schema(&path).unwrap();
    for turn in 0..1000 {
        let input = if turn % 2 == 0 {
            Input::path(&path)
        } else {
            Input::text(format!("{turn}.exp"), text)
        };
        assert!(std::ptr::eq(
            express_evaluator::schema(input).unwrap(),
            first
        ));
    }
    fs::write(&path, text.replace("ENTITY e", "ENTITY f")).unwrap();
    assert!(
        express_evaluator::schema(&path)
            .unwrap()
            .entity("f")
            .is_some()
    );
}

#[test]
fn a_model_is_opened_edited_and_saved() -> express_evaluator::Result<()> {
    let dir = tempfile::tempdir().unwrap();
    let mut model = express_evaluator::open("../schemas/models/columns_4x2_faulty.ifc")?;
    model.set(model.by_number(31).unwrap().id(), "ObjectType", "Pier")?;
    model.save(dir.path().join("a.ifczip"))?;
    assert_eq!(
        express_evaluator::open(dir.path().join("a.ifczip"))?
            .validate()
            .errors()
            .count(),
        1
    );
    Ok(())
}

#[test]
fn a_missing_schema_names_the_model_and_the_nearest() {
    let dir = tempfile::tempdir().unwrap();
    fs::write(dir.path().join("a.ifc"), part_21("COLUMS_4X2", "")).unwrap();
    let error = express_evaluator::open(dir.path().join("a.ifc")).unwrap_err();
    assert_eq!(error.not_found().unwrap().nearest(), Some("COLUMNS_4X2"));
    assert!(
        error.to_string().contains("a.ifc: no schema is named"),
        "{error}"
    );
}

#[test]
fn an_expression_gives_values_or_says_why_not() -> express_evaluator::Result<()> {
    let data = "#1=POINT((1.,2.)); #2=POINT((3.,4.)); #3=ROD('a',DISTANCE(1.),#3);";
    let model = Loader::new()
        .under("schemas/workshop.exp")
        .read(Source::from_bytes(part_21("WORKSHOP", data))?)?;
    let mirrored = Expression::new(model.schema(), &["point"], "mirrored")?;
    let images = model
        .instances_of("point")?
        .map(|point| mirrored.evaluate(point))
        .collect::<Result<Vec<_>, _>>()?;
    let coordinates = |image: &Value<_>| {
        image
            .as_reference()
            .map(|image: express_runtime::Instance| image.get("coordinates").unwrap().to_string())
    };
    assert_eq!(
        Vec::from_iter(images.iter().filter_map(coordinates)),
        ["[-1.0, -2.0]", "[-3.0, -4.0]"]
    );

    let rod = model.by_number(3).unwrap();
    assert!(
        mirrored
            .evaluate(rod)
            .unwrap_err()
            .to_string()
            .contains("is no point")
    );
    let cycle = Expression::new(model.schema(), &["part"], "level")?
        .evaluate(rod)
        .unwrap_err();
    assert_eq!(
        cycle.model_error().map(express_runtime::Error::kind),
        Some(ErrorKind::NotEvaluated)
    );
    assert_eq!(
        Expression::new(model.schema(), &["part"], "1 +")
            .unwrap_err()
            .diagnostics()[0]
            .code(),
        "syntax"
    );
    assert!(Expression::new(model.schema(), &["prat"], "1").is_err());
    Ok(())
}

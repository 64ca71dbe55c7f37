use express_runtime::{
    AttributeKind, Binary, Code, Model, ReadOptions, Result, Severity, Source, ValidateOptions,
    Value,
};

const FILE: &str = include_str!("../../schemas/models/columns_4x2_faulty.ifc");

fn names<S>(model: &Model<S>) -> Result<Vec<String>> {
    model
        .instances_of("IfcColumn")?
        .map(|column| Ok(column.get("Name")?.as_str().unwrap_or_default().to_owned()))
        .collect()
}

#[test]
fn a_tool_for_any_schema() -> Result<()> {
    express_runtime::set_threads(1);
    let source = Source::from_bytes(FILE)?;
    assert_eq!(source.header().schema_names().next(), Some("COLUMNS_4X2"));
    let schema = [
        columns_2x3::schema(),
        columns_4::schema(),
        columns_4x2::schema(),
    ]
    .into_iter()
    .find(|schema| source.declares(schema))
    .unwrap();
    let mut model: Model = Model::read_as(
        source,
        schema,
        &ReadOptions::new().tolerant(true).any_schema(false),
    )?;
    assert!(model.read_findings().is_empty() && !model.is_empty());
    assert_eq!(names(&model)?, ["C1", "C2", "C3"]);

    let report = model.validate_with(
        &ValidateOptions::new()
            .strict(true)
            .only("IfcColumn")
            .ignore("*.CorrectTypeAssigned")
            .on_progress(|_, _| {}),
    )?;
    let finding = report.errors().next().unwrap();
    assert!(!report.is_valid() && report.findings().len() == 1);
    assert_eq!(
        (finding.severity(), finding.code(), finding.code().as_str()),
        (Severity::Error, Code::Where, "where")
    );
    assert_eq!(
        (
            finding.instance_number(),
            finding.entity(),
            finding.rule(),
            finding.attribute()
        ),
        (
            Some(31),
            Some("IfcColumn"),
            Some("IfcColumn.CorrectPredefinedType"),
            None
        )
    );
    assert!(
        finding.line().is_some()
            && finding.key().is_some()
            && finding.rule_text().is_some()
            && !finding.message().is_empty()
    );

    let column = model.by_number(31).unwrap();
    assert!(
        column.is_a("IfcRoot")
            && column.check("CorrectPredefinedType")?.is_false()
            && column.referrers().count() > 0
    );
    assert_eq!(
        column
            .attributes()
            .filter(|attribute| attribute.kind() == AttributeKind::Explicit)
            .count(),
        9
    );
    assert_eq!(
        column
            .entity()
            .supertypes()
            .next()
            .map(|entity| entity.is_abstract()),
        Some(true)
    );
    let (id, placement) = (column.id(), column.get("ObjectPlacement")?.into_ids());
    model.set(id, "ObjectType", "pier")?;
    model.set(id, "ObjectPlacement", placement)?;
    model.create(
        &["IfcPropertySingleValue"],
        [
            ("Name", "a".into()),
            ("NominalValue", Value::typed("IfcBoolean", true)),
        ],
    )?;
    let copies = Model::with_schema(schema).copy_all([model.instance(id)?])?;
    assert_eq!((copies[0].number(), Binary::from_bytes(b"a").len()), (1, 8));

    let typed = columns_4x2::Model::try_from(model).unwrap();
    assert_eq!(names(&typed)?, names(&typed.into_dynamic())?);
    Ok(())
}

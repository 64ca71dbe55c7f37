//! Reading and editing by name.

use express_runtime::{
    AttributeKind, ErrorKind, Logical, Model, ReadOptions, Source, ValidateOptions, Value,
};
use express_tests::{evaluated, label, part_21};

use crate::{saved, workshop};

#[test]
fn a_schema_lists_its_declarations() {
    let schema = workshop::schema();
    let stock_rod = schema.entity("STOCK_ROD").unwrap();
    let attributes: Vec<_> = stock_rod
        .attributes()
        .map(|attribute| (attribute.name(), attribute.kind(), attribute.type_text()))
        .collect();
    assert_eq!(
        attributes[1],
        ("span", AttributeKind::Derived, "distance".to_owned())
    );
    assert_eq!(
        attributes
            .iter()
            .map(|attribute| attribute.0)
            .collect::<Vec<_>>(),
        ["code", "span", "mounted_on", "level", "carries", "notes"]
    );
    assert!(
        schema
            .entity("part")
            .unwrap()
            .subtypes()
            .map(|entity| entity.name())
            .eq(["plate", "rod", "bought"])
    );
    assert_eq!(
        schema.defined_type("subject").unwrap().choices(),
        ["part", "kit", "distance", "label", "finish"]
    );
    assert!(schema.rules().any(|rule| rule == "part.one_code"));
}

#[test]
fn values_come_as_they_are_written() {
    let model = workshop("#1=PLATE('P',LABEL('A4'),#9,'thin',.T.,(#2)); #2=POINT((1.,2.));");
    let plate = model.by_number(1).unwrap();
    let shown = [
        "code",
        "size",
        "mounted_on",
        "gauge",
        "surface",
        "holes",
        "level",
        "carries",
    ]
    .map(|name| plate.get(name).unwrap().to_string());
    assert_eq!(
        shown,
        [
            "'P'",
            "label('A4')",
            "#9",
            "'thin'",
            "T",
            "[#2 point]",
            "1",
            "[]"
        ]
    );
    assert_eq!(
        plate.get("colour").unwrap_err().kind(),
        ErrorKind::UnknownName
    );
    assert!(model.by_number(2).unwrap().referrers().eq([plate]));
}

#[test]
fn a_dynamic_model_is_built_by_name_and_can_become_typed() {
    let mut model = Model::with_schema(workshop::schema());
    let rod = model
        .create(
            &["Rod", "Bought"],
            [
                ("code", "R".into()),
                ("span", 3.into()),
                ("supplier", "Acme".into()),
            ],
        )
        .unwrap();
    let note = model.create(&["note"], []).unwrap();
    model
        .set(note, "about", Value::typed("kit", vec![rod]))
        .unwrap();
    assert!(
        saved(&model)
            .contains("#1=(BOUGHT('Acme')PART('R',DISTANCE(3.),$)ROD());\n#2=NOTE(KIT((#1)));\n")
    );
    assert_eq!(
        model.instance(rod).unwrap().check("grounded").unwrap(),
        Logical::True
    );
    assert_eq!(
        workshop::Model::try_from(model)
            .unwrap()
            .all::<workshop::Rod>()
            .len(),
        1
    );
}

#[test]
fn a_value_of_the_wrong_type_is_refused_and_changes_nothing() {
    let mut model = workshop("#1=PLATE('P',$,$,1.,$,()); #2=STOCK_ROD('R',*,$);");
    let (before, [plate, rod]) = (
        saved(&model),
        [1, 2].map(|number| model.by_number(number).unwrap().id()),
    );
    let deep = (0..100).fold(Value::from(1), |inner, _| Value::List(vec![inner]));
    let refused = [
        (plate, "gauge", "thick".into()),
        (plate, "gauge", Value::typed("thickness", 1.0)),
        (plate, "size", 1.0.into()),
        (plate, "surface", Value::Enumeration("shiny".into())),
        (plate, "holes", vec![rod].into()),
        (plate, "holes", vec![Value::Unset].into()),
        (plate, "holes", deep),
        (plate, "mounted_on", Value::Dangling(9)),
        (plate, "level", 1.into()),
        (rod, "span", 1.0.into()),
    ];
    for (id, attribute, value) in refused {
        assert_eq!(
            model.set(id, attribute, value).unwrap_err().kind(),
            ErrorKind::InvalidValue,
            "{attribute}"
        );
    }
    for entities in [&["part"][..], &["plate", "rod"], &[]] {
        assert_eq!(
            model.create(entities, []).unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
    }
    assert_eq!(saved(&model), before);
}

#[test]
fn options_select_rules_and_codes() {
    let model = workshop("#1=POINT((0,0.)); #2=PLATE($,$,#9,-1.,$,());");
    let found = |options: ValidateOptions| {
        model
            .validate_with(&options)
            .unwrap()
            .errors()
            .map(label)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        found(ValidateOptions::new().only("part")),
        ["#2 dangling", "#2 required", "#2 thickness.positive"]
    );
    assert_eq!(
        found(ValidateOptions::new().ignore("plate")),
        ["#1 point.not_origin"]
    );
    let misspelt = model.validate_with(&ValidateOptions::new().only("point.not_orign"));
    assert_eq!(misspelt.unwrap_err().kind(), ErrorKind::UnknownName);
    assert_eq!(
        found(ValidateOptions::new().only("POINT")),
        ["#2 dangling", "#1 point.not_origin"]
    );
    assert_eq!(
        found(
            ValidateOptions::new()
                .ignore("dangling")
                .ignore("*.n*_or*n")
        ),
        ["#2 required", "#2 thickness.positive"]
    );
    assert_eq!(
        found(
            ValidateOptions::new()
                .strict(true)
                .only("notation")
                .ignore("dangling")
        ),
        ["#1 notation"]
    );
}

#[test]
fn an_attribute_that_was_looked_up_reads_as_its_name_does() {
    let schema = evaluated(
        "TYPE name = STRING; END_TYPE;
        ENTITY e; a : name; all : LIST OF e; DERIVE size : INTEGER := HIINDEX(all); INVERSE users : SET OF e FOR all; END_ENTITY;",
    );
    let values = [
        "'a'",
        "'it''s'",
        "1",
        "140737488355328",
        "2.5",
        ".T.",
        ".X.",
        "$",
        "*",
        "#1",
        "#99",
        "(1)",
    ];
    let mut records = vec!["#1=E();".to_owned()];
    for value in values {
        for wrapped in ["_", "NAME(_)", "OTHER(_)", "NAME(NAME(_))"] {
            let value = wrapped.replace('_', value);
            records.push(format!("#{}=E({value},(#1,#2));", records.len() + 1));
        }
    }
    let source = Source::from_bytes(part_21("S", &records.join("\n"))).unwrap();
    let model: Model = Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap();
    assert_eq!(model.len(), records.len());
    for instance in model.instances() {
        for attribute in instance.attributes() {
            let by_name = instance.get(attribute.name()).ok();
            assert_eq!(instance.get_by(attribute).ok(), by_name, "{instance:?}");
            if let Some(Value::String(text)) = by_name.as_ref().map(Value::untyped) {
                assert_eq!(instance.text_by(attribute), Some(&**text));
            }
        }
        // It is read from the cell of the list, but is no list.
        assert_eq!(instance.related("size").count(), 0);
    }
}

//! Appending, extracting, merging, removing and comparing.

use super::*;

#[test]
fn appending_converts_and_reuses() -> Result<()> {
    let source = read(&SAMPLE.replace("((0.,0.,0.))", "((0.,0.,2500.))"));
    let mut target = in_metres(&source);
    let first = target.append(&source, [id(&source, 30)])?.ids()[0];
    let again = target.append(&source, [id(&source, 31), id(&source, 30)])?;
    assert_valid(&target);
    assert_eq!(again.ids()[1], first);
    let column = target.instance(first)?;
    assert_eq!(location(column), "[1.0, 1.0, 2.5]");
    assert_eq!(
        column
            .property("Section", "Width")
            .unwrap()
            .value()
            .to_string(),
        "0.3"
    );
    let entities = [
        "IfcColumn",
        "IfcColumnType",
        "IfcMaterial",
        "IfcPropertySet",
        "IfcRelationship",
        "IfcBuildingStorey",
    ];
    assert_eq!(
        entities.map(|entity| count(&target, entity)),
        [2, 1, 1, 2, 3, 0]
    );
    Ok(())
}

#[test]
fn parameters_and_own_units_are_converted_by_what_they_mean() -> Result<()> {
    let source = building(WALLS);
    let mut target = in_millimetres("EUR");
    let wall = target.append(&source, [id(&source, 10)])?.ids()[0];
    assert_valid(&target);
    let text = records(&target).concat();
    for part in [
        "IFCCONIC(5690.)",
        "IFCLINE(1000.)",
        "IFCPARAMETERVALUE(2.)",
        "IFCPARAMETERVALUE(9.)",
        ",6.5)",
        "(0.,5690.)",
    ] {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let value = |name| {
        target
            .instance(wall)
            .unwrap()
            .property("Set", name)
            .unwrap()
            .value()
            .to_string()
    };
    assert_eq!(
        ["Length", "Own", "Ratio", "Heat", "Cost"].map(value),
        ["5690.0", "2.0", "2.0", "293.15", "9.0"]
    );

    let entities = [
        "IfcOpeningElement",
        "IfcStyledItem",
        "IfcPresentationStyle",
        "IfcPresentationLayerAssignment",
        "IfcRelConnectsElements",
    ];
    assert_eq!(
        entities.map(|entity| count(&target, entity)),
        [1, 1, 1, 1, 0]
    );
    target.append(&source, [id(&source, 40)])?;
    assert_eq!(
        entities.map(|entity| count(&target, entity)),
        [1, 2, 1, 1, 1]
    );
    assert_valid(&target);
    Ok(())
}

#[test]
fn what_cannot_be_converted_or_read_is_refused() {
    let source = building(WALLS);
    let mut target = in_millimetres("USD");
    let before = records(&target);
    assert_refused(
        target.append(&source, [id(&source, 10)]),
        "#36 IfcPropertySingleValue: NominalValue cannot be converted: there is no rate from EUR to USD",
    );
    assert_eq!(records(&target), before);

    let misshapen = building(
        &WALLS
            .replace("IFCLINE(1.)", "IFCLINE(1.,$)")
            .replace("IFCREAL(2.),$", "IFCREAL(2.)"),
    );
    assert_valid(&misshapen.extract([id(&misshapen, 10)]).unwrap());
    let overfull = building(&WALLS.replace("IFCLINE(1.)", "IFCLINE(1.,2.)"));
    assert_refused(overfull.extract([id(&overfull, 10)]), "too many");

    let broken = building(
        &WALLS
            .replace("#43=IFCCONIC(1.);", "")
            .replace("(#10,#40)", "(#10,#40,#99)"),
    );
    assert_refused(broken.extract([id(&broken, 40)]), "Items refers to #43");
    assert_refused(target.merge(&broken), "not read whole");
    assert_valid(&broken.extract([id(&broken, 10)]).unwrap());
}

#[test]
fn removing_takes_what_only_it_used() -> Result<()> {
    let mut model = building(WALLS);
    let rest = model.extract([id(&model, 40)])?;
    model.remove_elements([id(&model, 10)])?;
    assert_valid(&model);
    assert_eq!(model.len(), rest.len());
    model.remove_elements([id(&model, 40)])?;
    assert_eq!(model.len(), 8, "only the project and its units are left");

    let mut model = sample("");
    let gone = [21, 23, 32, 46, 47, 48, 52, 53, 54, 55, 56, 57];
    let before = model.len();
    model.remove_elements([id(&model, 32)])?;
    assert_valid(&model);
    assert!(gone.iter().all(|&number| model.by_number(number).is_none()));
    assert_eq!(model.len(), before - gone.len());
    Ok(())
}

#[test]
fn a_merge_keeps_once_what_both_have_and_says_how_they_differ() -> Result<()> {
    let mut target = sample("");
    let before = records(&target);
    // All but the table column, which has no key.
    assert_eq!(
        target
            .merge(&read(&SAMPLE.replace("#70=", "/*").replace("#3,$);", "*/")))?
            .warnings(),
        [""; 0]
    );
    assert_eq!(records(&target), before);

    let revised = SAMPLE
        .replace("'R60'", "'R90'")
        .replace("2uY40sKyVyiPI3gPxw5S0k", "2uY40sKyVyiPI3gPxw5S0X");
    let merged = target.merge(&read(&revised))?;
    assert_valid(&target);
    assert_eq!(merged.warnings().len(), 2);
    assert!(
        merged.warnings()[0]
            .ends_with("which is kept; they differ in Pset_ColumnCommon.FireRating")
    );
    let rating = |column: Instance| {
        column
            .property("Pset_ColumnCommon", "FireRating")
            .unwrap()
            .value()
            .to_string()
    };
    assert_eq!(
        Vec::from_iter(target.instances_of("IfcColumn")?.map(rating)),
        ["R60", "R60", "R60", "R90"]
    );
    assert_eq!(count(&target, "IfcRelContainedInSpatialStructure"), 1);
    Ok(())
}

#[test]
fn a_comparison_names_what_has_changed() -> Result<()> {
    let old = sample("");
    let mut converted = in_metres(&old);
    converted.merge(&old)?;
    assert_eq!(
        changes(&old, &converted),
        ["removed Pavilion", "added Annex"]
    );
    for (from, to, expected) in [
        ("0Dprke7LYGUDqbpTqG6yzi", "0Dprke7LYGUDqbpTqG6yzX", &[][..]),
        ("(#64,#65)", "(#65,#64)", &[]),
        ("'A-2'", "$", &["changed C2; Tag: A-2 > -"]),
        (
            "(7000.,",
            "(7000.01,",
            &["changed C2; placement: (7000, 1000, 0) mm > (7000.01, 1000, 0) mm"],
        ),
        ("'S355'", "'S235'", &["changed C3; material: S355 > S235"]),
        (
            "(#32),#21",
            "(#32),#20",
            &[
                "changed C3; type: Steel HEA 200 > Concrete 300 x 300; Section.Depth: - > 300.0; Section.Width: - > 300.0",
            ],
        ),
    ] {
        assert_eq!(changes(&old, &read(&SAMPLE.replace(from, to))), expected);
    }
    // These two round to different micrometres.
    let [less, more] = ["1.00000048", "1.00000049"]
        .map(|radius| building(&WALLS.replace("IFCCONIC(1.)", &format!("IFCCONIC({radius})"))));
    assert_eq!(changes(&less, &more), [""; 0]);
    let thicker = building(&WALLS.replace("IFCCONIC(1.)", "IFCCONIC(1.001)"));
    assert_eq!(
        changes(&building(WALLS), &thicker),
        ["changed b; shape: IfcRepresentation #42 > IfcRepresentation #42"]
    );
    Ok(())
}

#[test]
fn any_schema_has_references_required_inverses_and_keys() -> Result<()> {
    let declarations = "ENTITY node; size : REAL; next : OPTIONAL node; END_ENTITY;
         ENTITY part; code : STRING; shape : node; INVERSE filed : SET [1:?] OF file FOR item; UNIQUE one : code; END_ENTITY;
         ENTITY file; item : part; END_ENTITY;";
    let schema = evaluated(declarations);
    let text = "#1=PART('a',#2);#2=NODE(1.,#3);#3=NODE(2.,#2);#4=FILE(#1);#5=PART('b',#6);#6=NODE(3.,$);#7=FILE(#5);#8=NODE(4.,#8);";
    let old = model_of(schema, text);
    let mut part = old.extract([id(&old, 1)])?;
    assert_valid(&part);
    assert_eq!(part.len(), 4);
    assert_eq!(changes(&part, &old), ["added #7", "added #8", "added b"]);

    let new = model_of(schema, &text.replace("NODE(2.", "NODE(2.000000000001"));
    assert_eq!(changes(&old, &new), ["changed a; shape: #2 node > #2 node"]);
    assert_eq!(part.merge(&new)?.warnings().len(), 1);
    assert_valid(&part);
    assert_eq!(["part", "node"].map(|entity| count(&part, entity)), [2, 4]);
    Ok(())
}

#[test]
fn a_merge_repeats_nothing_that_describes_a_shared_instance() -> Result<()> {
    let schema = evaluated(
        "ENTITY part; code : STRING; UNIQUE one : code; END_ENTITY;
         ENTITY node; size : REAL; END_ENTITY;
         ENTITY shape; item : part; nodes : LIST OF node; END_ENTITY;
         ENTITY colour; item : node; name : STRING; END_ENTITY;",
    );
    let text = "#1=PART('a');#2=SHAPE(#1,(#3,#4));#3=NODE(1.);#4=NODE(1.);#5=COLOUR(#4,'red');#6=NODE(2.);";
    let mut model = model_of(schema, text);
    model.merge(&model_of(schema, &format!("{text}#7=COLOUR(#4,'blue');")))?;
    // The loose node has no tie to the shared part, so nothing says that it is the same.
    assert_eq!(
        records(&model)[6..],
        ["#7=NODE(2.);", "#8=COLOUR(#4,'blue');"]
    );

    let with_orphans = format!("{WALLS}#50=IFCCONIC(7.);#51=IFCSTYLEDITEM(#50,(#23));");
    let mut model = building(&with_orphans);
    let before = model.len();
    model.merge(&building(&format!("{with_orphans}#52=IFCCONIC(8.);")))?;
    assert_eq!(model.len(), before + 1);
    Ok(())
}

#[test]
fn a_missing_unit_is_reported_if_it_matters() -> Result<()> {
    let source = building(WALLS);
    let without_currency = || building("#1=IFCPROJECT('q',$,#2);#2=IFCUNITASSIGNMENT(());");
    assert_eq!(
        without_currency().merge(&source)?.warnings(),
        ["its amounts are in EUR, and the other project names no currency"]
    );
    let without_money = building(&WALLS.replace("IFCMONETARYMEASURE", "IFCREAL"));
    assert_eq!(
        without_currency().merge(&without_money)?.warnings(),
        [""; 0]
    );

    let without_length = building(&WALLS.replace("((#3,#4,#7,#8))", "((#4,#7,#8))"));
    assert_eq!(
        in_millimetres("EUR").merge(&without_length)?.warnings(),
        ["it names no unit of length, so its lengths are taken as metres and converted to mm"]
    );
    Ok(())
}

#[test]
fn a_long_chain_of_placements_needs_no_stack() -> Result<()> {
    let link = |number: u32| {
        format!(
            "#{number}=IFCLOCALPLACEMENT(#{},#41);",
            if number == 100 { 11 } else { number - 1 }
        )
    };
    let chain = String::from_iter((100..20_100).map(link));
    let text = SAMPLE.replace(
        "#43=IFCLOCALPLACEMENT(#11",
        &format!("{chain}#43=IFCLOCALPLACEMENT(#20099"),
    );
    let mut model = read(&text);
    let column = id(&model, 31);
    let part = model.extract([column])?;
    assert_eq!(
        location(part.instances_of("IfcColumn")?.next().unwrap()),
        "[20007000.0, 20001000.0, 0.0]"
    );
    assert_eq!(changes(&sample(""), &model).len(), 1);
    model.remove_elements([column])?;
    assert_eq!(count(&model, "IfcLocalPlacement"), 3);
    Ok(())
}

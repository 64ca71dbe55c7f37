//! Creating, copying, removing and comparing whole elements.

use express_ifc::templates::Templates;
use express_ifc::{IfcElements, IfcInstance, IfcModel, LengthUnit, Placement, Result, compare};
use express_runtime::{AnyId, Instance, Model, Value};
use express_tests::{evaluated, model_of, records};

use crate::{SAMPLE, read, sample};

/// Common views of the three bundled versions.
mod common {
    pub mod columns_2x3 {
        express_runtime::include_schema!("columns_2x3");
    }
    pub mod columns_4 {
        express_runtime::include_schema!("columns_4");
    }
    pub mod columns_4x2 {
        express_runtime::include_schema!("columns_4x2");
    }
    pub mod columns {
        express_runtime::include_schema!("columns");
    }
}

fn id(model: &Model, number: u64) -> AnyId {
    model.by_number(number).unwrap().id()
}

fn count(model: &Model, entity: &str) -> usize {
    model.instances_of(entity).unwrap().len()
}

#[track_caller]
fn assert_valid<S>(model: &Model<S>) {
    assert_eq!(
        Vec::from_iter(model.validate().findings().iter().map(ToString::to_string)),
        [""; 0]
    );
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().expect("it should fail").to_string();
    assert!(message.contains(words), "{message}");
}

fn location(product: Instance<'_>) -> String {
    let path = ["ObjectPlacement", "RelativePlacement", "Location"];
    let point = path
        .into_iter()
        .fold(product, |at, name| at.try_related(name).unwrap()[0]);
    point.get("Coordinates").unwrap().to_string()
}

/// `action key: what old new` for each difference.
fn changes<S, T>(old: &Model<S>, new: &Model<T>) -> Vec<String> {
    let comparison = compare(old, new);
    let line = |change: &express_ifc::ElementChange| {
        let differences = change.differences().iter().map(|one| {
            let old = one.old_value().unwrap_or("-");
            let new = one.new_value().unwrap_or("-");
            format!("; {}: {old} > {new}", one.what())
        });
        format!(
            "{} {}{}",
            change.action(),
            change.name().unwrap_or(change.key()),
            String::from_iter(differences)
        )
    };
    comparison.changes().iter().map(line).collect()
}

fn in_metres(like: &Model) -> Model {
    let mut model = Model::with_schema(like.schema());
    model.create_project("Annex", LengthUnit::Metre).unwrap();
    model
}

const WALLS: &str = "
#10=IFCWALL('a',$,#11);#11=IFCPRODUCTREPRESENTATION((#12));#12=IFCREPRESENTATION((#13));
#13=IFCSWEPTDISKSOLID(#14,47.);#14=IFCCOMPOSITECURVE((#15,#16));
#15=IFCCOMPOSITECURVESEGMENT(#17);#16=IFCCOMPOSITECURVESEGMENT(#18);
#17=IFCTRIMMEDCURVE(#19,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(2.)),.T.);#19=IFCLINE(1.);
#18=IFCTRIMMEDCURVE(#20,(IFCPARAMETERVALUE(0.)),(#21,IFCPARAMETERVALUE(90.)),.T.);#20=IFCCONIC(5.69);
#21=IFCCARTESIANPOINT((0.,5.69));
#22=IFCSTYLEDITEM(#13,(#23));#23=IFCPRESENTATIONSTYLE('red');#24=IFCPRESENTATIONLAYERASSIGNMENT('Walls',(#12,#42));
#25=IFCOPENINGELEMENT('o',$);#26=IFCRELVOIDSELEMENT('v',$,#10,#25);
#30=IFCRELDEFINESBYPROPERTIES('r',$,(#10,#40),#31);#31=IFCPROPERTYSET('s',$,'Set',(#32,#33,#34,#35,#36));
#32=IFCPROPERTYSINGLEVALUE('Length',IFCPOSITIVELENGTHMEASURE(5.69),$);#33=IFCPROPERTYSINGLEVALUE('Own',IFCLENGTHMEASURE(2.),#3);
#34=IFCPROPERTYSINGLEVALUE('Ratio',IFCREAL(2.),$);#35=IFCPROPERTYSINGLEVALUE('Heat',IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),$);
#36=IFCPROPERTYSINGLEVALUE('Cost',IFCMONETARYMEASURE(9.),$);
#40=IFCWALL('b',$,#41);#41=IFCPRODUCTREPRESENTATION((#42));#42=IFCREPRESENTATION((#43));#43=IFCCONIC(1.);
#44=IFCSTYLEDITEM(#43,(#23));#45=IFCRELCONNECTSELEMENTS('c',$,#10,#40);
#1=IFCPROJECT('p',$,#2);#2=IFCUNITASSIGNMENT((#3,#4,#7,#8));#3=IFCSIUNIT('LENGTHUNIT','METRE',$);
#4=IFCCONVERSIONBASEDUNIT('PLANEANGLEUNIT','tenth',#5);#5=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.1),#6);
#6=IFCSIUNIT('PLANEANGLEUNIT','RADIAN',$);#7=IFCSIUNIT('THERMODYNAMICTEMPERATUREUNIT','DEGREE_CELSIUS',$);#8=IFCMONETARYUNIT('EUR');";

fn building(records: &str) -> Model {
    model_of(evaluated(include_str!("building.exp")), records)
}

fn in_millimetres(currency: &str) -> Model {
    building(&format!(
        "#1=IFCPROJECT('q',$,#2);#2=IFCUNITASSIGNMENT((#3,#4));#3=IFCSIUNIT('LENGTHUNIT','METRE','MILLI');#4=IFCMONETARYUNIT('{currency}');"
    ))
}

#[test]
fn a_model_is_created_in_every_version() -> Result<()> {
    fn fill<S>(mut model: Model<S>, histories: usize) -> Result<()> {
        let project = model.create_project("Hall", LengthUnit::Millimetre)?;
        let storey = model.create_in(project, "IfcBuildingStorey", "Ground")?;
        let kind = model.create_object("IfcColumnType", "T")?;
        for name in ["C1", "C2"] {
            let column = model.create_in(storey, "IfcColumn", name)?;
            let concrete = model.ensure_material("C30/37")?;
            model.assign_type([column], kind)?;
            model.assign_material([column], concrete)?;
        }
        assert_valid(&model);
        let count = |entity| model.instances_of(entity).unwrap().len();
        // One aggregation, containment, typing and association.
        assert_eq!(
            ["IfcRelationship", "IfcMaterial", "IfcOwnerHistory"].map(count),
            [4, 1, histories]
        );
        Ok(())
    }
    fill(columns_2x3::Model::new(), 1)?;
    fill(columns_4::Model::new(), 0)?;
    fill(
        Model::with_schema(express_evaluator::schema_named("COLUMNS_4X2").unwrap()),
        0,
    )
}

#[test]
fn common_views_work_with_loaded_and_generated_models() -> Result<()> {
    use common::columns;

    for (version, schema) in ["2x3", "4", "4x2"].into_iter().zip(columns::schemas()) {
        let path = express_tests::workspace().join(format!("schemas/models/columns_{version}.ifc"));
        let mut source = columns::Model::open(&path)?;
        let mut loaded = express_evaluator::open(&path).unwrap();
        assert_eq!(changes(&source, &loaded), [""; 0]);

        let mut model = columns::Model::from_model(Model::with_schema(schema))?;
        let project = model.create_project("Annex", LengthUnit::Metre)?;
        let storey = model.create_in(project, "IfcBuildingStorey", "Ground")?;
        let own = model.create_in(storey, "IfcColumn", "Own")?;
        let column_type = model.create_object("IfcColumnType", "T")?;
        let concrete = model.ensure_material("C30/37")?;
        model.assign_type([own], column_type)?;
        model.assign_material([own], concrete)?;

        let [first, second] =
            [0, 1].map(|nth| source.all::<columns::IfcColumn>().nth(nth).unwrap().id());
        let of_loaded = id(&loaded, second.number());
        let copies = [
            model.append(&source, [first])?,
            model.append(&loaded, [of_loaded])?,
        ];
        model.contain(copies.map(|copy| copy.ids()[0]), storey)?;
        assert_valid(&model);
        let places = model
            .all::<columns::IfcColumn>()
            .map(|column| location(column.as_instance()));
        assert_eq!(
            Vec::from_iter(places),
            ["[0.0, 0.0, 0.0]", "[1.0, 1.0, 0.0]", "[7.0, 1.0, 0.0]"],
            "{version}"
        );

        let part = model.extract([own])?;
        assert_valid(&part);
        loaded.merge(&part)?;
        source.merge(&part)?;
        source.remove_elements([first])?;
        assert_valid(&loaded);
        assert_valid(&source);
        assert_eq!(changes(&loaded, &source), ["removed C1"]);
    }
    Ok(())
}

#[test]
fn a_relationship_grows_and_shrinks_one_element_at_a_time() -> Result<()> {
    let mut model = sample("#80=IFCBEAMTYPE('0000000000000000000080',$,'B',$,$,$,$,$,$,.BEAM.);");
    let [project, lower, column_type, beam_type] = [1, 10, 20, 80].map(|number| id(&model, number));
    let upper = model.create_in(project, "IfcBuildingStorey", "Upper")?;
    let mut columns = Vec::new();
    for _ in 0..40 {
        let column = model.create_in(lower, "IfcColumn", "C")?;
        model.assign_type([column], column_type)?;
        columns.push(column);
    }
    // Each is taken from the middle of its list before the type is refused.
    let before = records(&model);
    for some in [&columns[5..6], &columns[5..9], &columns[5..35]] {
        assert_refused(
            model.assign_type(some.to_vec(), beam_type),
            "is no type for",
        );
        assert_eq!(records(&model), before);
    }
    let contents = |model: &Model, storey| {
        let links = model.instance(storey).unwrap().related("ContainsElements");
        Vec::from_iter(links.map(|link| link.related("RelatedElements").count()))
    };
    columns
        .iter()
        .try_for_each(|&column| model.contain([column, column], upper))?;
    assert_eq!(
        [lower, upper].map(|storey| contents(&model, storey)),
        [[3], [40]]
    );
    columns
        .iter()
        .try_for_each(|&column| model.contain([column], lower))?;
    assert_eq!(
        [lower, upper].map(|storey| contents(&model, storey)),
        [vec![43], vec![]]
    );
    assert_valid(&model);
    Ok(())
}

#[test]
fn a_failed_operation_changes_nothing() {
    let mut model = sample("#80=IFCBEAMTYPE('0000000000000000000080',$,'B',$,$,$,$,$,$,.BEAM.);");
    let before = records(&model);
    let [project, storey, column, beam_type] = [1, 10, 32, 80].map(|number| id(&model, number));
    assert_refused(
        model.create_project("Second", LengthUnit::Metre),
        "has a project",
    );
    assert_refused(
        model.create_in(storey, "IfcColunm", "C"),
        "did you mean 'IfcColumn'?",
    );
    assert_refused(
        model.create_in(column, "IfcBuildingStorey", "S"),
        "cannot be a part of",
    );
    assert_refused(model.assign_type([column], beam_type), "is no type for");
    assert_refused(model.aggregate([storey], column), "a part of itself");
    assert_refused(model.contain([column], beam_type), "RelatingStructure");
    assert_refused(
        model.place(
            column,
            Placement::at([0.0; 3]).with_axes([1.0; 3], [2.0; 3]),
        ),
        "parallel",
    );
    assert_refused(
        model.assign_material([project], id(&model, 50)),
        "cannot have a material",
    );
    assert_refused(model.remove_elements([column, project]), "is no element");
    assert_eq!(records(&model), before);
}

#[test]
fn an_element_keeps_its_place_in_a_new_container() -> Result<()> {
    let mut model = sample("");
    let column = id(&model, 30);
    let upper = model.create_in(id(&model, 1), "IfcBuildingStorey", "Upper")?;
    model.place(upper, Placement::at([0.0, 0.0, 3000.0]).turned(90.0))?;
    model.contain([column], upper)?;
    assert_valid(&model);
    assert_eq!(
        location(model.instance(column)?),
        "[1000.0, -1000.0, -3000.0]"
    );
    assert_eq!(
        changes(&sample(""), &model),
        ["added Upper", "changed C1; container: Ground floor > Upper"]
    );

    model.remove_elements([upper])?;
    assert_valid(&model);
    assert_eq!(location(model.instance(column)?), "[1000.0, 1000.0, 0.0]");
    Ok(())
}

#[test]
fn a_standard_case_gets_the_usage_of_its_type() -> Result<()> {
    let mut model = sample("");
    let [storey, steel_type, set] = [10, 21, 55].map(|number| id(&model, number));
    model.assign_material([steel_type], set)?;
    let standard = model.create_in(storey, "IfcColumnStandardCase", "S")?;
    let plain = model.create_in(storey, "IfcColumn", "P")?;
    model.assign_type([standard, plain], steel_type)?;
    assert_valid(&model);
    let material = |id| {
        model
            .instance(id)
            .unwrap()
            .material_assignment()
            .unwrap()
            .id()
            .number()
    };
    assert_eq!([standard, plain].map(material), [54, 55]);
    Ok(())
}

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

#[test]
fn a_quantity_set_holds_quantities() -> Result<()> {
    let mut model = building(WALLS);
    let wall = id(&model, 10);
    model.set_property(wall, "Qto_WallBaseQuantities", "Length", 5.69)?;
    model.set_property(wall, "Qto_WallBaseQuantities", "NetSideArea", 12)?;
    model.set_property(
        wall,
        "Qto_WallBaseQuantities",
        "Span",
        Value::typed("IfcPositiveLengthMeasure", 1.0),
    )?;
    assert_refused(
        model.set_property(wall, "Qto_Other", "Size", 1.0),
        "states no measure",
    );
    assert_valid(&model);
    let entities = [
        "IfcPropertySet",
        "IfcElementQuantity",
        "IfcQuantityLength",
        "IfcQuantityArea",
    ];
    assert_eq!(entities.map(|entity| count(&model, entity)), [1, 1, 2, 1]);
    Ok(())
}

#[test]
fn a_standard_set_follows_its_template() -> Result<()> {
    let templates = Templates::for_schema("COLUMNS_4")?;
    let mut model = sample("");
    let column = id(&model, 30);
    let mut set =
        |set, name, value: Value| model.set_standard_property(&templates, column, set, name, value);
    assert_refused(
        set("Pset_ColumnComon", "Reference", "A".into()),
        "did you mean 'Pset_ColumnCommon'?",
    );
    assert_refused(
        set("Pset_ColumnCommon", "Referenz", "A".into()),
        "did you mean 'Reference'?",
    );
    assert_refused(
        set("Pset_ColumnCommon", "LoadBearing", "yes".into()),
        "LoadBearing",
    );
    assert_refused(
        set(
            "Pset_ColumnCommon",
            "Reference",
            Value::typed("IfcLabel", "A"),
        ),
        "asks for IfcIdentifier",
    );
    assert_refused(
        set("Pset_Pilaster", "Projection", 1.into()),
        "is not for #30",
    );
    set("Pset_ColumnCommon", "Reference", "A".into())?;
    set("Ours", "Mark", "B".into())?;
    let property = model
        .instance(column)?
        .property("Pset_ColumnCommon", "Reference")
        .unwrap();
    assert_eq!(
        property.instance().get("NominalValue")?.to_string(),
        "IfcIdentifier('A')"
    );
    Ok(())
}

#[test]
fn a_wrong_name_gets_a_suggestion() -> Result<()> {
    let model = sample("");
    let column = model.by_number(30).unwrap();
    assert_eq!(
        [column.try_text("Name")?, column.try_text("Description")?],
        [Some("C1"), None]
    );
    assert_eq!(column.try_related("IsTypedBy")?.len(), 1);
    assert!(column.try_is_a("IfcElement")? && !column.try_is_a("IfcProject")?);
    assert_refused(column.try_text("Nmae"), "did you mean 'Name'?");
    assert_refused(column.try_text("ObjectPlacement"), "holds no text");
    assert_refused(column.try_related("IsTypeBy"), "did you mean 'IsTypedBy'?");
    assert_refused(column.try_related("Name"), "holds no instances");
    assert_refused(column.try_is_a("IfcColum"), "did you mean 'IfcColumn'?");
    Ok(())
}

//! Creating elements, and changing their relationships.

use super::*;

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

//! Whole elements on common views of the three versions. These tests need the corpus.

use std::error::Error;
use std::path::Path;

use express_ifc::{IfcElements, IfcInstance, LengthUnit, compare};
use express_runtime::Model;
use versions::ifc::{self, IfcElement};

#[test]
fn elements_are_created_appended_and_removed() -> Result<(), Box<dyn Error>> {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../../shared/corpus");
    let names = ["archicad-frame-2x3", "archicad-walls-4", "revit-room-4x3"];
    for (name, schema) in names.into_iter().zip(ifc::schemas()) {
        let mut model = ifc::Model::from_model(Model::with_schema(schema))?;
        let project = model.create_project("Hall", LengthUnit::Foot)?;
        let storey = model.create_in(project, "IfcBuildingStorey", "Ground floor")?;
        let column = model.create_in(storey, "IfcColumn", "C1")?;
        let profile = model.create_profile("IfcCircleProfileDef", &[("Radius", 1.0)])?;
        model.extrude(column, profile, 10.0)?;
        let column_type = model.create_object("IfcColumnType", "Round")?;
        model.assign_type([column], column_type)?;
        assert_eq!(model.validate().findings().len(), 0, "{name}");
        let before = model.len();

        let path = corpus.join(format!("deliveries/{name}.ifc"));
        let source = ifc::Model::open(&path)?;
        let loaded = express_evaluator::open(&path)?;
        assert_eq!(compare(&source, &loaded).changes(), [], "{name}");
        let element = source.all::<IfcElement>().next().ok_or("no element")?;
        let copy = model.append(&source, [element.id()])?.ids()[0];
        let same = loaded
            .by_number(element.id().number())
            .ok_or("no such number")?;
        let again = model.append(&loaded, [same])?;
        assert_eq!(again.ids(), [copy], "{name}");
        assert_eq!(
            model.instance(copy)?.property_sets().len(),
            element.property_sets().len()
        );
        model.contain([copy], storey)?;
        assert!(model.len() > before);

        model.remove_elements([copy])?;
        assert_eq!(model.all::<IfcElement>().len(), 1, "{name}");
        assert_eq!(model.validate().findings().len(), 0, "{name}");
    }
    Ok(())
}

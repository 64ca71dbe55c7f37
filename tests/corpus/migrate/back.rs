//! What reaches IFC2X3.

use std::sync::LazyLock;

use express_migrate::Migration;
use express_runtime::{Instance, Model, Schema};
use express_tests::{model_of, official_schema, records};

fn schema(name: &str) -> &'static Schema {
    express_evaluator::schema(official_schema(name)).unwrap()
}

/// The new model, which must be valid, and the subjects of its losses. `'@n'` stands for a GlobalId.
#[track_caller]
fn back(data: &str) -> (Model, Vec<String>) {
    static MIGRATION: LazyLock<Migration> =
        LazyLock::new(|| Migration::new(schema("IFC4"), schema("IFC2X3"), Vec::new()).unwrap());
    let data = data.replace("'@", "'000000000000000000000");
    let result = MIGRATION.run(&model_of(schema("IFC4"), &data)).unwrap();
    let report = result.model.validate();
    assert!(report.is_valid(), "{report}\n{:#?}", records(&result.model));
    let losses = result.changes.into_iter().filter(|one| one.kind.is_loss());
    (result.model, losses.map(|one| one.subject).collect())
}

/// The instances at the end of a path of attributes.
fn along<'m>(model: &'m Model, number: u64, path: &str) -> Vec<Instance<'m>> {
    let start = vec![model.by_number(number).unwrap()];
    let next =
        |all: Vec<Instance<'m>>, name| all.iter().flat_map(|one| one.related(name)).collect();
    path.split('.')
        .filter(|name| !name.is_empty())
        .fold(start, next)
}

/// The values at the end of a path, as text.
fn values(model: &Model, number: u64, path: &str) -> String {
    let (way, last) = path.rsplit_once('.').unwrap_or(("", path));
    let value = |one: Instance| {
        one.get(last)
            .unwrap()
            .untyped()
            .to_part_21(|other| other.id().number())
    };
    Vec::from_iter(along(model, number, way).into_iter().map(value)).join(" ")
}

#[test]
fn dates_are_taken_apart_and_durations_become_seconds() {
    for (time, expected) in [
        ("07:08:09", "9.  "),
        ("07:08:09.5Z", "9.5 0 .AHEAD."),
        ("07:08:09+02:00", "9. 2 .AHEAD."),
        ("07:08:09.25-03:30", "9.25 3 .BEHIND."),
    ] {
        let (model, lost) = back(&format!(
            "#1=IFCWORKPLAN('@1',$,$,$,$,$,'2024-03-05T{time}',$,$,'PT2H','P1D','2024-03-06',$,$);"
        ));
        let parts = ["SecondComponent", "Zone.HourOffset", "Zone.Sense"];
        let parts =
            parts.map(|part| values(&model, 1, &format!("CreationDate.TimeComponent.{part}")));
        assert_eq!(parts.join(" "), expected);
        assert_eq!(values(&model, 1, "StartTime.DayComponent"), "6");
        assert_eq!(values(&model, 1, "Duration"), "7200.");
        assert_eq!(lost, ["IfcWorkControl.TotalFloat"]);
    }
}

#[test]
fn a_task_keeps_its_times_through_its_schedule() {
    let times = "IFCTASKTIME($,$,$,$,$,'2024-03-05T08:00:00',$,$,$,$,$,$,$,$,$,$,$,$,$,$)";
    let (model, lost) = back(&format!(
        "#1=IFCWORKSCHEDULE('@1',$,$,$,$,$,'2024-03-01',$,$,$,$,'2024-03-01',$,$);
        #2=IFCTASK('@2',$,'all',$,$,$,$,$,$,.F.,$,$,$);
        #3=IFCTASK('@3',$,'walls',$,$,$,$,$,$,.F.,$,#4,$);#4={times};
        #5=IFCRELNESTS('@5',$,$,$,#2,(#3));#6=IFCRELASSIGNSTOCONTROL('@6',$,$,$,(#2),$,#1);
        #7=IFCTASK('@7',$,'alone',$,$,$,$,$,$,.F.,$,#8,$);#8={times};"
    ));
    let start = "HasAssignments.TimeForTask.ScheduleStart.DateComponent.DayComponent";
    assert_eq!(values(&model, 3, start), "5");
    assert_eq!(lost, ["IfcScheduleTimeControl"]);
}

#[test]
fn what_was_shared_is_copied() {
    let (model, lost) = back(
        "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);
        #3=IFCLOCALPLACEMENT($,#2);#4=IFCLOCALPLACEMENT(#3,#2);
        #5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#2,$);#6=IFCBOUNDINGBOX(#1,1.,1.,1.);
        #7=IFCSHAPEREPRESENTATION(#5,'Box','BoundingBox',(#6));
        #8=IFCPRODUCTDEFINITIONSHAPE($,$,(#7));#9=IFCPRESENTATIONLAYERASSIGNMENT('L',$,(#7),$);
        #10=IFCWALL('@1',$,$,$,$,#4,#8,$,$);#11=IFCWALL('@2',$,$,$,$,#4,#8,$,.NOTDEFINED.);
        #12=IFCPROPERTYSINGLEVALUE('a',$,IFCDATE('2024-03-05'),$);
        #13=IFCPROPERTYSET('@3',$,'A',$,(#12));#14=IFCPROPERTYSET('@4',$,'B',$,(#12));
        #15=IFCRELDEFINESBYPROPERTIES('@5',$,$,$,(#11),#13);
        #16=IFCRELDEFINESBYPROPERTIES('@6',$,$,$,(#10),IFCPROPERTYSETDEFINITIONSET((#13,#14)));",
    );
    assert!(lost.is_empty(), "{lost:?}");
    assert_eq!(values(&model, 11, "ObjectPlacement.PlacementRelTo"), "#3");
    assert_eq!(
        values(
            &model,
            11,
            "Representation.Representations.LayerAssignments.Name"
        ),
        "'L'"
    );
    let sets = "IsDefinedBy.RelatingPropertyDefinition";
    assert_eq!(values(&model, 10, &format!("{sets}.Name")), "'A' 'B'");
    assert_eq!(
        values(&model, 11, &format!("{sets}.HasProperties.NominalValue")),
        "'2024-03-05'"
    );
}

#[test]
fn a_bar_gets_its_area_in_the_unit_of_areas_or_becomes_a_proxy() {
    let (model, lost) = back(
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #2=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);#3=IFCUNITASSIGNMENT((#1,#2));
        #4=IFCPROJECT('@4',$,'P',$,$,$,$,$,#3);
        #5=IFCREINFORCINGBAR('@5',$,$,$,$,$,$,$,$,20.,$,$,$,$);
        #6=IFCREINFORCINGBAR('@6',$,$,$,$,$,$,$,$,$,$,$,$,$);",
    );
    assert!(values(&model, 5, "CrossSectionArea").starts_with("3.14159"));
    assert!(model.by_number(6).unwrap().is_a("IfcBuildingElementProxy"));
    assert_eq!(lost, ["IfcReinforcingBar"]);
}

#[test]
fn a_nested_classification_reference_keeps_its_classification() {
    let (model, lost) = back(
        "#1=IFCCLASSIFICATION($,$,$,'Uniclass',$,$,$);
        #2=IFCCLASSIFICATIONREFERENCE($,'EF',$,#1,$,$);
        #3=IFCCLASSIFICATIONREFERENCE($,'EF_25',$,#2,$,$);",
    );
    assert_eq!(values(&model, 3, "ReferencedSource.Name"), "'Uniclass'");
    assert_eq!(lost, ["IfcClassificationReference.ReferencedSource"]);
}

#[test]
fn a_media_type_is_taken_apart() {
    let (model, lost) =
        back("#1=IFCDOCUMENTINFORMATION('1','A',$,$,$,$,$,$,$,$,$,$,'image/png',$,$,$,$);");
    assert_eq!(values(&model, 1, "ElectronicFormat.MimeSubtype"), "'png'");
    assert!(lost.is_empty(), "{lost:?}");
}

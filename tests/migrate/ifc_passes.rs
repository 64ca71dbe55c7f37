//! The passes of express-ifc, on a small part of IFC4.

use express_ifc::migration::{Effect, Pass};
use express_runtime::Schema;
use express_tests::{evaluated, model_of};

const DECLARATIONS: &str = "
TYPE IfcLineIndex = LIST OF INTEGER; END_TYPE; TYPE IfcArcIndex = LIST OF INTEGER; END_TYPE;
TYPE IfcSegmentIndexSelect = SELECT (IfcLineIndex, IfcArcIndex); END_TYPE;
TYPE Word = ENUMERATION OF (CARTESIAN, CONTINUOUS, DISCONTINUOUS); END_TYPE;
ENTITY Item; END_ENTITY;
ENTITY IfcCartesianPoint SUBTYPE OF (Item); Coordinates : LIST OF REAL; END_ENTITY;
ENTITY IfcCartesianPointList; CoordList : LIST OF LIST OF REAL; END_ENTITY;
ENTITY IfcDirection; DirectionRatios : LIST OF REAL; END_ENTITY;
ENTITY IfcAxis2Placement2D SUBTYPE OF (Item); Location : Item; END_ENTITY;
ENTITY IfcAxis2Placement3D SUBTYPE OF (Item); Location : Item; Axis, RefDirection : IfcDirection; END_ENTITY;
ENTITY IfcIndexedPolyCurve SUBTYPE OF (Item);
  Points : IfcCartesianPointList; Segments : OPTIONAL LIST OF IfcSegmentIndexSelect; END_ENTITY;
ENTITY IfcPolyline SUBTYPE OF (Item); Points : LIST OF Item; END_ENTITY;
ENTITY IfcConic SUBTYPE OF (Item); Position : Item; END_ENTITY;
ENTITY IfcCircle SUBTYPE OF (IfcConic); Radius : REAL; END_ENTITY;
ENTITY IfcTrimmedCurve SUBTYPE OF (Item); BasisCurve : Item; Trim1, Trim2 : SET OF Item; SenseAgreement : BOOLEAN; END_ENTITY;
ENTITY IfcCompositeCurveSegment SUBTYPE OF (Item); Transition : Word; ParentCurve : Item; END_ENTITY;
ENTITY IfcCompositeCurve SUBTYPE OF (Item); Segments : LIST OF Item; END_ENTITY;
ENTITY IfcSweptDiskSolid; Directrix : Item; StartParam, EndParam : OPTIONAL REAL; END_ENTITY;
ENTITY IfcTessellatedFaceSet; Coordinates : IfcCartesianPointList; END_ENTITY;
ENTITY IfcTriangulatedFaceSet SUBTYPE OF (IfcTessellatedFaceSet);
  CoordIndex : LIST OF LIST OF INTEGER; PnIndex : OPTIONAL LIST OF INTEGER; END_ENTITY;
ENTITY IfcPolyLoop SUBTYPE OF (Item); Polygon : LIST OF Item; END_ENTITY;
ENTITY IfcFaceOuterBound SUBTYPE OF (Item); Bound : Item; END_ENTITY;
ENTITY IfcFace SUBTYPE OF (Item); Bounds : SET OF Item; END_ENTITY;
ENTITY IfcClosedShell SUBTYPE OF (Item); CfsFaces : SET OF Item; END_ENTITY;
ENTITY IfcConnectedFaceSet SUBTYPE OF (Item); CfsFaces : SET OF Item; END_ENTITY;
ENTITY IfcFacetedBrep; Outer : Item; END_ENTITY;
ENTITY IfcFaceBasedSurfaceModel; FbsmFaces : SET OF Item; END_ENTITY;
ENTITY IfcObjectDefinition; INVERSE IsDefinedBy : SET OF IfcRelDefinesByProperties FOR RelatedObjects; END_ENTITY;
ENTITY IfcPropertySingleValue SUBTYPE OF (Item); Name : STRING; NominalValue : INTEGER; END_ENTITY;
ENTITY IfcPropertySet SUBTYPE OF (Item); Name : STRING; HasProperties : SET OF Item; END_ENTITY;
ENTITY IfcElementQuantity SUBTYPE OF (Item); Name : STRING; Quantities : SET OF Item; END_ENTITY;
ENTITY IfcRelDefinesByProperties; RelatedObjects : SET OF IfcObjectDefinition; RelatingPropertyDefinition : Item; END_ENTITY;";

fn schema(name: &str) -> &'static Schema {
    evaluated(&format!("SCHEMA {name}; {DECLARATIONS} END_SCHEMA;"))
}

/// The records that the passes change or add, in the order of their numbers; and the subjects of their losses.
fn edited(passes: Vec<Pass>, data: &str) -> (String, Vec<String>) {
    let model = model_of(schema("IFC4"), data);
    let mut text = String::new();
    let mut lost = Vec::new();
    for pass in passes {
        let edits = pass.run(&model, &model, 20);
        assert_eq!(edits.warning, None);
        let added = edits
            .added
            .into_iter()
            .map(|(number, record)| (number, Some(record)));
        for (number, record) in edits.changed.into_iter().chain(added) {
            text += &format!("#{number}={};", record.unwrap_or_default());
        }
        let losses = edits
            .notes
            .into_keys()
            .filter(|note| note.effect == Effect::Unset);
        lost.extend(losses.map(|note| note.subject));
    }
    (text, lost)
}

fn going_back(data: &str) -> (String, Vec<String>) {
    edited(Pass::before_step(schema("IFC4"), schema("IFC2X3")), data)
}

#[test]
fn an_arc_keeps_its_ends_its_centre_and_its_sense() {
    let points = "#1=IFCCARTESIANPOINTLIST(((0.,0.),(1.,1.),(2.,0.),(-0.,0.)));";
    let (records, lost) = going_back(&format!(
        "{points}#2=IFCINDEXEDPOLYCURVE(#1,(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,4))));#3=IFCSWEPTDISKSOLID(#2,0.,1.);"
    ));
    assert_eq!(
        records,
        "#1=;#2=IFCCOMPOSITECURVE((#27,#29));#3=IFCSWEPTDISKSOLID(#2,0.,$);#21=IFCCARTESIANPOINT((1.,0.));\
        #22=IFCAXIS2PLACEMENT2D(#21);#23=IFCCIRCLE(#22,1.);#24=IFCCARTESIANPOINT((0.,0.));#25=IFCCARTESIANPOINT((2.,0.));\
        #26=IFCTRIMMEDCURVE(#23,(#24),(#25),.F.);#27=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,#26);\
        #28=IFCPOLYLINE((#25,#24));#29=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,#28);"
    );
    assert_eq!(lost, ["IfcSweptDiskSolid.EndParam"]);
}

#[test]
fn an_arc_through_points_in_line_is_straight_and_a_wrong_index_changes_nothing() {
    let curve = |indices| {
        let points = "#1=IFCCARTESIANPOINTLIST(((0.,0.),(1.,1.),(2.,2.)));";
        going_back(&format!(
            "{points}#2=IFCINDEXEDPOLYCURVE(#1,(IFCARCINDEX(({indices}))));"
        ))
        .0
    };
    assert!(curve("1,2,3").starts_with("#1=;#2=IFCPOLYLINE((#21,#22,#23));"));
    for wrong in ["0,1,2", "1,2,4", "1,2", "1,-9223372036854775807,2", ""] {
        assert_eq!(curve(wrong), "");
    }
}

#[test]
fn a_sweep_ends_where_its_directrix_does() {
    let (records, _) = going_back(
        "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));
        #3=IFCCARTESIANPOINT((0.,1.));#4=IFCAXIS2PLACEMENT2D(#1);#5=IFCCIRCLE(#4,1.);
        #6=IFCTRIMMEDCURVE(#5,(#2),(#3),.F.);#7=IFCPOLYLINE((#3,#1,#2));
        #8=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,#6);
        #9=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,#7);#10=IFCCOMPOSITECURVE((#8,#9));
        #11=IFCSWEPTDISKSOLID(#10,$,$);#12=IFCCOMPOSITECURVE((#13));
        #13=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,#12);#14=IFCSWEPTDISKSOLID(#12,$,$);",
    );
    // Three quarters of a turn, and two straight segments. The curve that contains itself has no end.
    assert!(
        records.starts_with("#11=IFCSWEPTDISKSOLID(#10,0.,6.712388"),
        "{records}"
    );
    assert!(!records.contains("#14"));
}

#[test]
fn a_mesh_is_a_solid_if_its_edges_pair_up() {
    let mesh = |faces| {
        let points =
            "#1=IFCCARTESIANPOINTLIST(((0.,0.,0.),(2.,0.,0.),(0.,3.,0.),(0.,0.,4.),(0.,0.,4.)));";
        going_back(&format!(
            "{points}#2=IFCTRIANGULATEDFACESET(#1,({faces}),(5,4,3,2,1));"
        ))
        .0
    };
    let closed = mesh("(5,3,4),(5,4,2),(4,3,1),(3,5,2),(1,2,3)");
    assert!(closed.starts_with("#1=;#2=IFCFACETEDBREP("), "{closed}");
    assert_eq!(
        ["POINT(", "IFCFACE("].map(|word| closed.matches(word).count()),
        [4, 4]
    );
    assert_eq!(
        mesh("(5,3,4)"),
        "#1=;#2=IFCFACEBASEDSURFACEMODEL((#27));#21=IFCCARTESIANPOINT((0.,0.,0.));#22=IFCCARTESIANPOINT((0.,3.,0.));\
        #23=IFCCARTESIANPOINT((2.,0.,0.));#24=IFCPOLYLOOP((#21,#22,#23));#25=IFCFACEOUTERBOUND(#24);#26=IFCFACE((#25));\
        #27=IFCCONNECTEDFACESET((#26));"
    );
}

#[test]
fn sets_of_one_name_are_merged_unless_they_differ() {
    let forwards = |sets: &str| {
        let data = format!(
            "#1=IFCOBJECTDEFINITION();#2=IFCOBJECTDEFINITION();#3=IFCPROPERTYSINGLEVALUE('a',1);
            #4=IFCPROPERTYSINGLEVALUE('b',2);#5=IFCPROPERTYSINGLEVALUE('a',3);#6=IFCRELDEFINESBYPROPERTIES((#1,#2),#8);
            #7=IFCRELDEFINESBYPROPERTIES((#1),#9);#8=IFCPROPERTYSET('S',(#3));{sets}"
        );
        edited(
            Pass::after_last_step(schema("IFC2X3"), schema("IFC4")),
            &data,
        )
        .0
    };
    assert_eq!(
        forwards("#9=IFCPROPERTYSET('S',(#4));"),
        "#6=IFCRELDEFINESBYPROPERTIES((#2),#8);#7=;#9=;#21=IFCPROPERTYSET('S',(#3,#4));#22=IFCRELDEFINESBYPROPERTIES((#1),#21);"
    );
    assert_eq!(
        forwards("#9=IFCPROPERTYSET('S',(#5));"),
        "#9=IFCPROPERTYSET('S (2)',(#5));"
    );
    assert_eq!(
        forwards("#9=IFCPROPERTYSET('S',(#4,#10));#10=IFCPROPERTYSINGLEVALUE('b',4);"),
        "#9=IFCPROPERTYSET('S (2)',(#4,#10));"
    );
    assert_eq!(
        forwards("#9=IFCELEMENTQUANTITY('Q',(#3,#4,#5));"),
        "#9=IFCELEMENTQUANTITY('Q',(#3,#4));#21=IFCELEMENTQUANTITY('Q',(#5));#22=IFCRELDEFINESBYPROPERTIES((#1),#21);"
    );
}

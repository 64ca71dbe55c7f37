//! The kinds of property, unit and relationship that the bundled schemas lack.

use express_ifc::audit::{Ids, Status};
use express_ifc::{IfcInstance, IfcModel, PropertyValue, Units};
use express_runtime::{Model, Value};
use express_tests::{entity_facet as entity, ids, property_facet as property};

use crate::model;

const WALLS: &str = "#1=IFCWALL('0000000000000000000001',$,'a',$,$,$,$,$,$);#2=IFCWALL('0000000000000000000002',$,'b',$,$,$,$,$,$);";

#[test]
fn every_kind_of_unit_comes_to_si() {
    let records = "#1=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);
        #2=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);
        #3=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);
        #4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
        #5=IFCMEASUREWITHUNIT(IFCREAL(25.4),#4);
        #6=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#5);#7=IFCDERIVEDUNITELEMENT(#3,1);
        #8=IFCDERIVEDUNITELEMENT(#6,-1);
        #9=IFCDERIVEDUNIT((#7,#8),.TEMPERATUREGRADIENTUNIT.,$);
        #10=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'Fahrenheit',#5,-459.67);
        #11=IFCCONTEXTDEPENDENTUNIT($,.VOLUMEUNIT.,'bucket');
        #12=IFCMEASUREWITHUNIT(IFCREAL(2.),#13);
        #13=IFCCONVERSIONBASEDUNIT($,.TIMEUNIT.,'loop',#12);
        #20=IFCUNITASSIGNMENT((#1,#2,#3,#6,#9,#11,#13));
        #21=IFCPROJECT('p',$,$,$,$,$,$,$,#20);";
    let model = model("IFC4", records);
    let units = Units::of(&model);
    for (number, measure, unit, si) in [
        (5e4, "IfcAreaMeasure", 0, 5.0),
        (1500.0, "IfcMassMeasure", 0, 1.5),
        (20.0, "IfcThermodynamicTemperatureMeasure", 0, 293.15),
        (10.0, "IfcNonNegativeLengthMeasure", 0, 0.254),
        (10.0, "IfcLengthMeasure", 4, 0.01),
        (2.54, "IfcTemperatureGradientMeasure", 0, 100.0),
        (212.0, "IfcThermodynamicTemperatureMeasure", 10, 373.15),
        (7.0, "IfcPowerMeasure", 0, 7.0),
    ] {
        assert!(
            (units.to_si(number, measure, model.by_number(unit)).unwrap() - si).abs() < 1e-9,
            "{measure}"
        );
    }
    for (measure, cause) in [
        ("IfcVolumeMeasure", "no relation to SI"),
        ("IfcTimeMeasure", "through itself"),
    ] {
        assert!(
            units
                .to_si(1.0, measure, None)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}

#[test]
fn every_kind_of_value_is_written_and_read_back() {
    let history = "#3=IFCPERSON('p','p',$,$,$,$,$,$);#4=IFCORGANIZATION($,'o',$,$,$);#5=IFCPERSONANDORGANIZATION(#3,#4,$);#6=IFCAPPLICATION(#4,'1','a','a');
        #7=IFCOWNERHISTORY(#5,#6,$,.NOCHANGE.,$,$,$,0);";
    for (schema, wall) in [("IFC2X3", ""), ("IFC4", ",$"), ("IFC4X3_ADD2", ",$")] {
        let mut model = model(
            schema,
            &format!(
                "{history}#1=IFCWALL('0000000000000000000001',#7,'a',$,$,$,$,${wall});#2=IFCMATERIAL('m'{});",
                wall.repeat(2)
            ),
        );
        let ([wall, material], real) = (
            [1, 2].map(|number| model.by_number(number).unwrap().id()),
            |number: f64| Value::typed("IfcLengthMeasure", number),
        );
        for (id, set, value, printed) in [
            (wall, "A", PropertyValue::from("x"), "x"),
            (
                wall,
                "A",
                PropertyValue::Enumerated(vec!["x".into(), "y".into()]),
                "x, y",
            ),
            (
                wall,
                "B",
                PropertyValue::List(vec![real(1.0), real(2.0)]),
                "1.0, 2.0",
            ),
            (
                wall,
                "C",
                PropertyValue::Bounded {
                    lower: real(1.0),
                    upper: real(2.0),
                    set_point: Value::Unset,
                },
                "1.0..2.0",
            ),
            (
                wall,
                "D",
                PropertyValue::Table(vec![("x".into(), real(2.0))]),
                "x: 2.0",
            ),
            (
                wall,
                "E",
                PropertyValue::Reference(Some(material)),
                "#2 IfcMaterial",
            ),
            (wall, "Qto_F", PropertyValue::Quantity(real(3.0)), "3.0"),
            (wall, "Qto_F", 4.0.into(), "4.0"),
            (material, "G", true.into(), "TRUE"),
        ] {
            model.set_property(id, set, "P", value).unwrap();
            assert_eq!(
                model
                    .instance(id)
                    .unwrap()
                    .property(set, "P")
                    .unwrap()
                    .value()
                    .to_string(),
                printed
            );
        }
        assert!(
            model.validate().findings().is_empty(),
            "{schema}: {}",
            model.validate()
        );
    }
}

#[test]
fn a_set_of_sets_and_a_predefined_set_are_split_for_one_element() {
    let sets = "#3=IFCPROPERTYSINGLEVALUE('P',$,IFCLABEL('old'),$);
        #4=IFCPROPERTYSET('0000000000000000000004',$,'S',$,(#3));
        #5=IFCPERMEABLECOVERINGPROPERTIES('0000000000000000000005',$,'C',$,.GRILL.,.LEFT.,$,$,$);
        #6=IFCRELDEFINESBYPROPERTIES('0000000000000000000006',$,$,$,(#1,#2),IFCPROPERTYSETDEFINITIONSET((#4,#5)));";
    let mut model = model("IFC4", &format!("{WALLS}{sets}"));
    let id = model.by_number(1).unwrap().id();
    model.set_property(id, "S", "P", "new").unwrap();
    model.set_property(id, "C", "FrameDepth", 5.0).unwrap();
    let values = |number| {
        [("S", "P"), ("C", "FrameDepth"), ("C", "OperationType")].map(|(set, name)| {
            model
                .by_number(number)
                .unwrap()
                .property(set, name)
                .unwrap()
                .value()
                .to_string()
        })
    };
    assert_eq!(
        [values(1), values(2)],
        [["new", "5.0", "GRILL"], ["old", "", "GRILL"]]
    );
    assert!(
        model.validate().findings().is_empty(),
        "{}",
        model.validate()
    );
}

fn passes(model: &Model, applicability: &str, requirements: &str) -> bool {
    Ids::from_bytes("a.ids", ids(applicability, requirements))
        .unwrap()
        .check(model)[0]
        .status()
        == Status::Pass
}

#[test]
fn ids_maps_ifc2x3_s_types_as_its_table_says() {
    let table = std::fs::read_to_string(express_tests::corpus(
        "ids/tables/ifc2x3-occurrence-type-mapping-table.md",
    ))
    .unwrap();
    let rows: Vec<Vec<String>> = table
        .lines()
        .filter(|line| line.starts_with("| Ifc"))
        .map(|line| {
            line.split('|')
                .map(|cell| cell.trim().to_uppercase())
                .collect()
        })
        .collect();
    assert!(rows.len() > 50);
    for row in rows {
        let model = model(
            "IFC2X3",
            &format!(
                "#1={}();#2={}();#3=IFCRELDEFINESBYTYPE('a',$,$,$,(#1),#2);#4={0}();",
                row[2], row[3]
            ),
        );
        let checks = Ids::from_bytes("a.ids", ids(&entity(&row[1]), &entity(&row[2])))
            .unwrap()
            .check(&model);
        assert_eq!(
            (checks[0].status(), checks[0].passed()),
            (Status::Pass, &[model.by_number(1).unwrap()][..]),
            "{row:?}"
        );
    }
}

#[test]
fn ids_finds_what_the_official_cases_at_hand_leave_out() {
    let model = model(
        "IFC4",
        "#1=IFCWALL('a',$,'',$,$,$,$,$,$);#2=IFCOPENINGELEMENT('b',$,$,$,$,$,$,$,$);
        #3=IFCDOOR('c',$,$,$,$,$,$,$,2100.,$,$,$,$);#4=IFCRELVOIDSELEMENT('d',$,$,$,#1,#2);
        #5=IFCRELFILLSELEMENT('e',$,$,$,#2,#3);#6=IFCMATERIAL('Oak',$,$);
        #7=IFCPROPERTYSINGLEVALUE('Known',$,IFCLOGICAL(.U.),$);
        #8=IFCPROPERTYBOUNDEDVALUE('Range',$,IFCLENGTHMEASURE(5000.),IFCLENGTHMEASURE(1000.),$,$);
        #9=IFCMATERIALPROPERTIES('Wood',$,(#7,#8),#6);
        #10=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#11=IFCUNITASSIGNMENT((#10));
        #12=IFCPROJECT('p',$,$,$,$,$,$,$,#11);",
    );
    for (selected, requirements, expected) in [
        (
            "IFCDOOR",
            format!(
                "<partOf relation='IFCRELVOIDSELEMENT IFCRELFILLSELEMENT'>{}</partOf>",
                entity("IFCWALL")
            ),
            true,
        ),
        (
            "IFCDOOR",
            "<attribute><name>{OverallHeight}</name><value>{2.1}</value></attribute>".to_owned(),
            true,
        ),
        (
            "IFCDOOR",
            "<attribute cardinality='optional'><name>{Name}</name></attribute>".to_owned(),
            true,
        ),
        (
            "IFCWALL",
            "<attribute cardinality='optional'><name>{Name}</name></attribute>".to_owned(),
            false,
        ),
        ("IFCMATERIAL", property("", "Wood", "Known", ""), false),
        ("IFCMATERIAL", property("", "Wood", "Range", "{5}"), true),
        ("IFCMATERIAL", property("", "Wood", "Range", "{2}"), false),
        (
            "IFCWALL",
            "<material cardinality='prohibited'/><classification cardinality='optional'/>"
                .to_owned(),
            true,
        ),
    ] {
        assert_eq!(
            passes(&model, &entity(selected), &requirements),
            expected,
            "{requirements}"
        );
    }
}

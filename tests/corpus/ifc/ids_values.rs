//! IDS on the kinds of property and unit that the bundled schemas lack.

use express_ifc::audit::Ids;
use express_tests::{entity_facet as entity, ids, property_facet as property};

use crate::model;

fn passes(schema: &str, data: &str, selected: &str, requirement: &str) -> bool {
    let model = model(schema, data);
    let check = &Ids::from_bytes("a.ids", ids(&entity(selected), requirement))
        .unwrap()
        .check(&model)[0];
    assert_eq!((check.applicable(), check.notes()), (1, &[][..]), "{data}");
    check.failed().is_empty()
}

/// `data` has the property #3.
fn is_within(schema: &str, data: &str, data_type: &str, [least, most]: [&str; 2]) -> bool {
    let bound = |kind: &str, limit: &str| match limit {
        "" => String::new(),
        _ => format!("<xs:{kind}Inclusive value='{limit}'/>"),
    };
    let range = format!(
        "<xs:restriction>{}{}</xs:restriction>",
        bound("min", least),
        bound("max", most)
    );
    let holder =
        "#1=IFCWALLTYPE('a',$,$,$,$,(#2),$,$,$,.SHEAR.);#2=IFCPROPERTYSET('b',$,'S',$,(#3));";
    let requirement = property(&format!("dataType='{data_type}'"), "S", "P", &range);
    passes(
        schema,
        &format!("{holder}{data}"),
        "IFCWALLTYPE",
        &requirement,
    )
}

#[test]
fn a_range_holds_for_all_values_of_a_property() {
    for (kind, values, range, expected) in [
        ("LIST", "(@(3.),@(4.)),$", ["2", "5"], true),
        ("LIST", "(@(3.),@(9.)),$", ["2", "5"], false),
        ("ENUMERATED", "(@(1.),@(4.)),$", ["2", "5"], false),
        ("BOUNDED", "@(5.),@(2.),$,$", ["2", "5"], true),
        ("BOUNDED", "@(5.),@(1.),$,$", ["2", "5"], false),
        ("BOUNDED", "@(4.),$,$,$", ["2", "5"], false),
        ("BOUNDED", "@(4.),$,$,$", ["", "5"], true),
        ("BOUNDED", "$,@(3.),$,$", ["2", ""], true),
        ("TABLE", "(IFCINTEGER(9)),(@(3.)),$,$,$,$", ["2", "5"], true),
        ("TABLE", "(@(9.)),(@(3.)),$,$,$,$", ["2", "5"], false),
    ] {
        let data = format!(
            "#3=IFCPROPERTY{kind}VALUE('P',$,{});",
            values.replace('@', "IFCREAL")
        );
        assert_eq!(
            is_within("IFC4", &data, "IFCREAL", range),
            expected,
            "{data}"
        );
    }
}

#[test]
fn a_unit_converts_by_its_definition_and_exactly() {
    let units = "#10=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#11=IFCMEASUREWITHUNIT(IFCREAL(0.0254),#10);
        #12=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#11);#13=IFCDERIVEDUNITELEMENT(#12,2);
        #14=IFCDERIVEDUNIT((#13),.USERDEFINED.,'x','per degree Fahrenheit');
        #20=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);#21=IFCMEASUREWITHUNIT(IFCREAL(1.8),#20);
        #22=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'degF',#21,-459.67);";
    for (number, unit, si) in [
        ("12.", 12, "0.3048"),
        ("144.", 14, "0.09290304"),
        ("68.", 22, "293.15"),
    ] {
        let data = format!("{units}#3=IFCPROPERTYSINGLEVALUE('P',$,IFCREAL({number}),#{unit});");
        assert!(is_within("IFC4X3_ADD2", &data, "IFCREAL", [si, si]), "{si}");
    }
}

#[test]
fn an_attribute_is_in_the_unit_that_its_instance_gives() {
    let project = "#1=IFCPROJECT('p',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));
        #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.);";
    let conversion =
        "#5=IFCMAPCONVERSION($,#6,2.,0.,0.,2.,$,$);#6=IFCPROJECTEDCRS('c',$,$,$,$,$,UNIT);";
    let quantity = "#5=IFCQUANTITYLENGTH('l',$,UNIT,2.,$);";
    for (data, selected, name, [with_own, with_none]) in [
        (
            conversion,
            "IFCMAPCONVERSION",
            "Eastings",
            ["2000", "0.002"],
        ),
        (conversion, "IFCMAPCONVERSION", "XAxisAbscissa", ["2", "2"]),
        (
            quantity,
            "IFCQUANTITYLENGTH",
            "LengthValue",
            ["2000", "0.002"],
        ),
    ] {
        for (unit, si) in [("#4", with_own), ("$", with_none)] {
            let data = format!("{project}{}", data.replace("UNIT", unit));
            let requirement =
                format!("<attribute><name>{{{name}}}</name><value>{{{si}}}</value></attribute>");
            assert!(
                passes("IFC4", &data, selected, &requirement),
                "{name} {unit}"
            );
        }
    }
}

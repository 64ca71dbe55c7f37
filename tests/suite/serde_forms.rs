//! The feature `serde`.

use columns_4x2::*;
use express_runtime::{Binary, ErrorKind, Logical, Value};
use express_tests::{part_21, workspace};
use serde_json::{from_value, json, to_value};

use crate::saved;

type Result = std::result::Result<(), Box<dyn std::error::Error>>;

const DATA: &str = "#1=IFCCOLUMN('0000000000000000000001',$,'C1',$,$,$,$,$,.PILASTER.);
#2=IFCPROPERTYSINGLEVALUE('Width',$,IFCPOSITIVELENGTHMEASURE(0.3),$);
#3=IFCPROPERTYSET('0000000000000000000002',$,'Sizes',$,(#2));";

fn model() -> Model {
    Model::from_bytes(part_21("COLUMNS_4X2", DATA)).unwrap()
}

#[test]
fn a_struct_goes_out_and_comes_back() -> Result {
    let model = model();
    let property = model.all::<IfcPropertySingleValue>().next().unwrap();
    let expected = json!({"name": "Width", "description": null, "nominal_value": {"IfcPositiveLengthMeasure": 0.3}, "unit": null});
    assert_eq!(to_value(property.to_struct()?)?, expected);
    assert_eq!(
        to_value(property.nominal_value()?)?,
        expected["nominal_value"]
    );
    assert_eq!(
        from_value::<IfcPropertySingleValue>(expected)?,
        property.to_struct()?
    );
    let in_order = json!(["Width", null, {"IfcPositiveLengthMeasure": 0.3}, null]);
    assert_eq!(
        from_value::<IfcPropertySingleValue>(in_order)?,
        property.to_struct()?
    );

    let column =
        json!({"predefined_type": "pilaster", "name": "C1", "global_id": "0000000000000000000001"});
    assert_eq!(
        from_value::<IfcColumn>(column)?,
        model.all::<IfcColumn>().next().unwrap().to_struct()?
    );
    assert_eq!(to_value(IfcColumnTypeEnum::Pilaster)?, "PILASTER");
    Ok(())
}

#[test]
fn what_does_not_fit_is_refused() {
    for (text, reason) in [
        (r#"{}"#, "missing field `name`"),
        (r#"{"name": "a", "nmae": "b"}"#, "unknown field `nmae`"),
        (r#"{"name": "a", "name": "b"}"#, "duplicate field `name`"),
        (
            r#"{"name": "a", "nominal_value": {"IfcWall": 1}}"#,
            "unknown variant `IfcWall`",
        ),
        (r#"["a"]"#, "invalid length 1"),
    ] {
        let error = serde_json::from_str::<IfcPropertySingleValue>(text).unwrap_err();
        assert!(error.to_string().contains(reason), "{error}");
    }
    let error = from_value::<IfcColumnTypeEnum>(json!("PILLAR")).unwrap_err();
    assert!(
        error.to_string().contains("has no item `PILLAR`"),
        "{error}"
    );
}

#[test]
fn an_id_is_a_number_that_the_model_checks() -> Result {
    let mut set = to_value(
        model()
            .all::<IfcPropertySet>()
            .next()
            .unwrap()
            .to_struct()?,
    )?;
    assert_eq!(set["has_properties"], json!([2]));
    let mut model = model();
    model.insert(from_value::<IfcPropertySet>(set.clone())?)?;
    assert!(
        saved(&model).contains("#4=IFCPROPERTYSET('0000000000000000000002',$,'Sizes',$,(#2));")
    );
    for (number, kind) in [(1, ErrorKind::InvalidValue), (9, ErrorKind::InvalidId)] {
        set["has_properties"] = json!([number]);
        let set: IfcPropertySet = from_value(set.clone())?;
        assert_eq!(
            model.get(set.has_properties[0]).unwrap_err().kind(),
            ErrorKind::InvalidId
        );
        assert_eq!(model.insert(set).unwrap_err().kind(), kind);
    }
    Ok(())
}

#[test]
fn instances_and_values_keep_their_types() -> Result {
    let model = model();
    let expected = json!({"id": 3, "entities": ["IfcPropertySet"], "attributes": {
        "GlobalId": {"string": "0000000000000000000002"}, "OwnerHistory": "unset", "Name": {"string": "Sizes"},
        "Description": "unset", "HasProperties": {"list": [{"reference": 2}]}}});
    assert_eq!(to_value(model.by_number(3))?, expected);
    assert_eq!(to_value(model.all::<IfcPropertySet>().next())?, expected);

    let value: Value = Value::List(vec![
        Value::typed("IfcLabel", "a"),
        Logical::Unknown.into(),
        Binary::from_bytes(&[255]).into(),
    ]);
    let expected = json!({"list": [{"typed": ["IfcLabel", {"string": "a"}]}, {"logical": "UNKNOWN"}, {"binary": "0FF"}]});
    assert_eq!(to_value(&value)?, expected);
    assert_eq!(from_value::<Value>(expected)?, value);
    Ok(())
}

#[test]
fn a_report_has_the_fields_of_the_command() -> Result {
    let report = Model::open(workspace().join("schemas/models/columns_4x2_faulty.ifc"))?.validate();
    let json = to_value(&report)?;
    assert_eq!(json["schema"], "COLUMNS_4X2");
    let findings = json["findings"].as_array().unwrap();
    assert_eq!(findings.len(), report.findings().len());
    let finding = findings
        .iter()
        .find(|one| one["rule"] == "IfcColumn.CorrectTypeAssigned")
        .unwrap();
    assert_eq!(
        (&finding["severity"], &finding["code"]),
        (&json!("error"), &json!("where"))
    );
    assert!(finding["instance"].is_u64() && finding["line"].is_u64());
    Ok(())
}

#[test]
fn a_struct_may_have_any_number_of_fields() -> Result {
    use crate::extensions::gates::{Model, Survey};

    let data = format!(
        "#1=GATE($,.INWARD.,$); #2=SURVEY(1,{}24,#1);",
        "$,".repeat(22)
    );
    let mut model = Model::from_bytes(part_21("GATES", &data))?;
    let survey = model.all::<Survey>().next().unwrap().to_struct()?;
    assert_eq!((survey.a, survey.x, survey.y), (Some(1), None, Some(24)));
    assert!(format!("{survey:?}").ends_with("x: None, y: Some(24), last: #1 }"));
    assert_ne!(
        Survey {
            y: None,
            ..survey.clone()
        },
        survey
    );

    let copy = model.insert(from_value::<Survey>(to_value(&survey)?)?)?;
    assert_eq!(model.get(copy)?.to_struct()?, survey);
    Ok(())
}

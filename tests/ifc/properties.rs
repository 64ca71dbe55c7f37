//! Questions to an element, and changes to its properties.

use express_ifc::{IfcInstance, IfcModel, Units};
use express_runtime::{Model, Value, WriteOptions};

use crate::psets::{AwkwardSet, Option2, PsetColumnCommon, Section};
use crate::{SAMPLE, read, sample};

fn listing<S>(model: &Model<S>, number: u64) -> String {
    let sets = model.by_number(number).unwrap().property_sets();
    let all = sets.iter().flat_map(|set| {
        set.properties()
            .iter()
            .map(|property| format!("{}={}", property.name(), property.value()))
    });
    all.collect::<Vec<_>>().join(" ")
}

fn saved<S>(model: &Model<S>) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes, &WriteOptions::new()).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn both_versions_give_the_same_answers() {
    for model in [
        read(SAMPLE),
        read(include_str!("../../schemas/models/columns_2x3.ifc")),
    ] {
        let column = model.by_number(30).unwrap();
        assert_eq!(
            column.type_object().unwrap().text("Name"),
            Some("Concrete 300 x 300")
        );
        assert_eq!(column.effective_predefined_type(), Some("COLUMN"));
        assert_eq!(column.container(), model.by_number(10));
        assert_eq!(
            column.ancestors(),
            [10, 1].map(|number| model.by_number(number).unwrap())
        );
        assert_eq!(
            model.by_number(1).unwrap().parts(),
            [model.by_number(10).unwrap()]
        );
        assert_eq!(column.materials()[0].text("Name"), Some("C30/37"));
        assert_eq!(
            listing(&model, 30),
            "Width=300.0 Depth=300.0 LoadBearing=TRUE FireRating=R60"
        );
    }
    assert_eq!(
        read(SAMPLE).by_number(32).unwrap().materials()[0].text("Name"),
        Some("S355")
    );
}

#[test]
fn cycles_and_broken_references_end_a_walk() {
    let model = sample(
        "#90=IFCCOLUMN('a',$,$,$,$,$,$,$,$);#91=IFCCOLUMN('b',$,$,$,$,$,$,$,$);
        #92=IFCRELAGGREGATES('c',$,$,$,#90,(#91,#404));
        #93=IFCRELAGGREGATES('d',$,$,$,#91,(#90));#94=IFCMATERIALLIST((#94,#404,#50));
        #95=IFCRELASSOCIATESMATERIAL('e',$,$,$,(#90),#94);
        #96=IFCRELDEFINESBYPROPERTIES('f',$,$,$,(#90),#404);
        #97=IFCRELDEFINESBYTYPE('g',$,$,$,(#90),#90);",
    );
    let [column, other, concrete] = [90, 91, 50].map(|number| model.by_number(number).unwrap());
    assert_eq!(
        (
            column.container(),
            column.ancestors(),
            column.parts(),
            column.materials()
        ),
        (None, vec![other], vec![other], vec![concrete])
    );
    assert!(column.property_sets().is_empty());
}

#[test]
fn an_edit_reaches_no_other_element() {
    let mut model = read(SAMPLE);
    let (id, others) = (
        model.by_number(30).unwrap().id(),
        [31, 32, 20].map(|number| listing(&model, number)),
    );
    model
        .set_property(id, "Pset_ColumnCommon", "FireRating", "R60")
        .unwrap();
    assert_eq!(saved(&model), SAMPLE, "nothing has changed");
    model
        .set_property(id, "Pset_ColumnCommon", "FireRating", "R90")
        .unwrap();
    // The set is now its own, and this property is still shared.
    model
        .set_property(id, "Pset_ColumnCommon", "LoadBearing", false)
        .unwrap();
    model.set_property(id, "Section", "Width", 350).unwrap();
    model.set_property(id, "Mine", "Note", "new").unwrap();
    assert_eq!(
        listing(&model, 30),
        "Depth=300.0 Width=350.0 LoadBearing=FALSE FireRating=R90 Note=new"
    );
    assert!(saved(&model).contains("IFCPOSITIVELENGTHMEASURE(350.)"));

    let before = saved(&model);
    model
        .set_property(id, "Pset_ColumnCommon", "FireRating", "R30")
        .unwrap();
    assert_eq!(saved(&model), before.replace("R90", "R30"));
    model.remove_property(id, "Section", "Width").unwrap();
    model.remove_property(id, "Mine", "Note").unwrap();
    assert_eq!(
        listing(&model, 30),
        "Width=300.0 Depth=300.0 LoadBearing=FALSE FireRating=R30"
    );
    assert_eq!([31, 32, 20].map(|number| listing(&model, number)), others);
    assert!(
        model.validate().findings().is_empty(),
        "{}",
        model.validate()
    );
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut model = read(SAMPLE);
    let [column, point] = [30, 13].map(|number| model.by_number(number).unwrap().id());
    for (id, value) in [
        (column, Value::from("text for a BOOLEAN")),
        (column, Value::typed("IfcNothing", 1)),
        (point, true.into()),
    ] {
        let error = model
            .set_property(id, "Pset_ColumnCommon", "LoadBearing", value)
            .unwrap_err();
        assert!(
            error
                .to_string()
                .starts_with("cannot change Pset_ColumnCommon.LoadBearing of #"),
            "{error}"
        );
        assert_eq!(saved(&model), SAMPLE);
    }
}

#[test]
fn generated_sets_read_and_write_on_a_generated_model() {
    let mut model = columns_4::Model::read(
        express_runtime::Source::from_bytes(SAMPLE).unwrap(),
        &Default::default(),
    )
    .unwrap();
    let column = model.all::<columns_4::IfcColumn>().next().unwrap();
    let common = column.pset::<PsetColumnCommon>().unwrap();
    assert_eq!(
        (common.load_bearing().unwrap(), common.reference().unwrap()),
        (Some(true), None)
    );
    assert_eq!(
        column
            .pset::<Section>()
            .unwrap()
            .in_si(&Units::of(&model))
            .width()
            .unwrap(),
        Some(0.3)
    );
    let refusal = model
        .by_number(10)
        .unwrap()
        .pset::<PsetColumnCommon>()
        .unwrap_err()
        .to_string();
    assert!(
        refusal.ends_with("but for IfcColumn, IfcColumnType"),
        "{refusal}"
    );

    let id = column.id();
    let mut setters = model.pset_mut::<PsetColumnCommon>(id).unwrap();
    setters.set_reference(Some("S1")).unwrap();
    setters.set_load_bearing(None).unwrap();
    drop(setters);
    model
        .pset_mut::<AwkwardSet>(id)
        .unwrap()
        .set_n2nd_hoehe(Some(2.5))
        .unwrap();
    assert_eq!(
        listing(&model, 30),
        "Width=300.0 Depth=300.0 FireRating=R60 Reference=S1 2nd Höhe=2.5"
    );
    assert!(saved(&model).contains("IFCIDENTIFIER('S1')"));

    model
        .set_property(id, "Awkward \"set\" */", "Valve", "cut-off")
        .unwrap();
    model
        .set_property(id, "Awkward \"set\" */", "Type", 3.5)
        .unwrap();
    let awkward = model.instance(id).unwrap().pset::<AwkwardSet>().unwrap();
    assert_eq!(awkward.valve().unwrap(), [Option2::CutOff]);
    assert!(
        awkward
            .type_()
            .unwrap_err()
            .to_string()
            .contains("its template does not allow")
    );
}

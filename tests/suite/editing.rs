//! Changing a model through the generated types.

use express_runtime::{Complex, ErrorKind, Id};

use crate::workshop::*;
use crate::{id, saved, workshop};

fn plate(code: &str) -> Plate {
    Plate::new(code.into(), 1.0.into(), vec![])
}

#[test]
fn a_struct_comes_out_as_it_went_in() {
    let mut model = Model::new();
    let hole = model
        .insert(Point::new(vec![1.0.into(), 2.0.into()]))
        .unwrap();
    let given = Plate {
        size: Some(Label::from("A4").into()),
        surface: Some(Finish::Raw),
        holes: vec![hole],
        ..plate("P")
    };
    let id = model.insert(given.clone()).unwrap();
    model.insert(Note::new(id.into_select())).unwrap();
    assert_eq!(model.get(id).unwrap().to_struct().unwrap(), given);
    assert_eq!(
        Model::from_bytes(saved(&model))
            .unwrap()
            .validate()
            .to_string(),
        ""
    );
    let expected = "FILE_SCHEMA(('WORKSHOP'));\nENDSEC;\nDATA;\n#1=POINT((1.,2.));\n#2=PLATE('P',LABEL('A4'),$,1.,.RAW.,(#1));\n#3=NOTE(#2);\nENDSEC;";
    assert!(saved(&model).contains(expected));
}

#[test]
fn inverses_and_derived_values_follow_each_edit() {
    let mut model = Model::new();
    let [a, b, c] = ["A", "B", "C"].map(|code| model.insert(plate(code)).unwrap());
    let carried = |model: &Model, id: Id<Plate>| {
        model
            .get(id)
            .unwrap()
            .carries()
            .map(|part| part.code().unwrap().to_owned())
            .collect::<String>()
    };
    model
        .edit(c)
        .unwrap()
        .set_mounted_on(Some(a.upcast()))
        .unwrap();
    model
        .edit(b)
        .unwrap()
        .set_mounted_on(Some(a.upcast()))
        .unwrap();
    assert_eq!(
        (carried(&model, a), model.get(c).unwrap().level().unwrap()),
        ("BC".to_owned(), Some(2))
    );
    model
        .edit(c)
        .unwrap()
        .set_mounted_on(Some(b.upcast()))
        .unwrap();
    assert_eq!(
        (
            carried(&model, a),
            carried(&model, b),
            model.get(c).unwrap().level().unwrap()
        ),
        ("B".to_owned(), "C".to_owned(), Some(3))
    );
}

#[test]
fn complex_instances_are_inserted_in_parts() {
    let mut model = Model::new();
    let (rod, bought) = (
        Rod::new("R".into(), 2.0.into()),
        Bought::new("R".into(), "Acme".into()),
    );
    let id = model
        .insert_complex(Complex::new(rod.clone()).with(bought.clone()))
        .unwrap();
    assert_eq!(
        format!("{:?}", model.get(id).unwrap()),
        "#1=(BOUGHT('Acme')PART('R',DISTANCE(2.),$)ROD());"
    );
    let disagreeing = Complex::new(rod.clone()).with(Bought {
        code: "other".into(),
        ..bought
    });
    assert_eq!(
        model.insert_complex(disagreeing).unwrap_err().to_string(),
        "code is given twice, as 'R' and as 'other'"
    );
    assert!(
        model
            .insert_complex(Complex::new(rod).with_entity::<Plate>())
            .is_err()
    );
    assert_eq!(model.len(), 1);
}

#[test]
fn removing_is_refused_with_the_referrers_or_detaches_them() {
    let mut model = workshop(
        "#1=BOUGHT('B',$,#1,'Acme'); #2=ROD('R',DISTANCE(1.),#1); #3=NOTE(KIT((#2,#1))); #4=RECEIPT((#1,$));",
    );
    let bought = id::<Bought>(&model, 1);
    let refusal = model.remove(bought).unwrap_err();
    assert!(
        refusal
            .referrers()
            .iter()
            .map(|id| id.number())
            .eq([2, 3, 4])
    );
    assert_eq!(
        model.detach_and_remove(bought).unwrap(),
        refusal.referrers()
    );
    assert!(
        saved(&model).contains(
            "DATA;\n #2=ROD('R',DISTANCE(1.),$); #3=NOTE(KIT((#2))); #4=RECEIPT(($,$));\n"
        )
    );
    assert_eq!(
        (model.len(), model.all::<Part>().len(), model.by_number(1)),
        (3, 1, None)
    );
}

#[test]
fn what_a_broken_record_mentions_cannot_be_removed() {
    let mut model = workshop("#1=POINT((1.,2.));\n#2=PLATE('P',,(#1));");
    assert_eq!(
        model
            .detach_and_remove(id::<Point>(&model, 1))
            .unwrap_err()
            .kind(),
        ErrorKind::Referenced
    );
}

#[test]
fn a_stale_or_foreign_id_never_means_another_instance() {
    let (mut model, mut other) = (Model::new(), Model::new());
    let (stale, foreign) = (
        model.insert(plate("A")).unwrap(),
        other.insert(plate("A")).unwrap(),
    );
    model.remove(stale).unwrap();
    let fresh = model.insert(plate("B")).unwrap();
    assert_eq!(fresh.number(), 2);
    for bad in [stale, foreign] {
        let errors = [
            model.get(bad).map(drop),
            model.edit(bad).map(drop),
            model.remove(bad),
            model.insert(Note::new(bad.into_select())).map(drop),
            model
                .edit(fresh)
                .unwrap()
                .set_mounted_on(Some(bad.upcast())),
        ];
        assert!(
            errors
                .into_iter()
                .all(|result| result.unwrap_err().kind() == ErrorKind::InvalidId)
        );
    }
}

#[test]
fn a_new_number_is_none_that_a_dangling_reference_has() {
    let mut model = workshop("#1=NOTE(#7);");
    assert_eq!(model.insert(plate("P")).unwrap().number(), 8);
    let mut full = workshop("#18446744073709551615=POINT((1.,2.));");
    assert_eq!(
        full.insert(plate("P")).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn an_edit_mends_what_reading_found() {
    let mut model = workshop("#1=PLATE('a\\b',$,#7,1.,$,());");
    assert_eq!(model.read_findings().len(), 2);
    let mut plate = model.edit(id::<Plate>(&model, 1)).unwrap();
    plate.set_code("P".into()).unwrap();
    plate.set_mounted_on(None).unwrap();
    assert_eq!(model.validate().to_string(), "");
}

#[test]
fn a_deep_copy_keeps_sharing_and_cycles() {
    let from = workshop(
        "#10=POINT((1.,2.)); #20=PLATE('P',$,#30,1.,$,(#10,#10)); #30=ROD('R',DISTANCE(1.),#20); #40=NOTE(#99);",
    );
    let mut to = Model::new();
    let copy = to.copy_from(&from, id::<Rod>(&from, 30)).unwrap();
    assert!(saved(&to).contains(
        "#1=ROD('R',DISTANCE(1.),#2);\n#2=PLATE('P',$,#1,1.,$,(#3,#3));\n#3=POINT((1.,2.));\n"
    ));
    assert_eq!(to.get(copy).unwrap().carries().count(), 1);
    assert!(
        to.copy_from(&from, id::<Note>(&from, 40))
            .unwrap_err()
            .to_string()
            .contains("refers to #99")
    );
    assert_eq!(to.len(), 3);
}

//! Reading through generated views.

use express_runtime::{ErrorKind, Logical};

use crate::workshop;
use crate::workshop::*;

const DATA: &str = "
#1=POINT((1.,2.));
#2=PLATE('P1',LABEL('A4'),$,2.5,.T.,(#1));
#3=ROD('R1',DISTANCE(40.),#2);
#4=STOCK_ROD('R2',*,#3);
#5=(BOUGHT('Acme')PART('R3',DISTANCE(7.),#2)ROD());
#6=RECEIPT(($,#5));
#7=NOTE(KIT((#2,#3)));
#8=NOTE(#3);
#9=NOTE(THICKNESS(3.));";

#[test]
fn accessors_give_plain_values() {
    let model = workshop(DATA);
    assert_eq!(model.validate().to_string(), "");
    let plate = model.all::<Plate>().next().unwrap();
    assert_eq!((plate.code().unwrap(), plate.gauge().unwrap()), ("P1", 2.5));
    assert_eq!(plate.surface().unwrap(), Some(Finish::T));
    assert_eq!(plate.size().unwrap(), Some(MeasureRef::Label("A4")));
    assert_eq!(plate.size().unwrap().unwrap().to_string(), "A4");
    assert_eq!(plate.mounted_on().unwrap(), None);
    assert_eq!(plate.holes().unwrap()[0].coordinates().unwrap(), [1.0, 2.0]);
    assert_eq!(
        (plate.to_string(), plate.line()),
        ("#2 plate".to_owned(), Some(10))
    );
}

#[test]
fn all_finds_subtypes_and_each_part_of_a_complex_instance() {
    let model = workshop(DATA);
    let numbers = |ids: Vec<express_runtime::AnyId>| {
        ids.into_iter().map(|id| id.number()).collect::<Vec<_>>()
    };
    assert_eq!(
        numbers(model.all::<Part>().map(|part| part.id().into()).collect()),
        [2, 3, 4, 5]
    );
    assert_eq!(
        numbers(model.all::<Rod>().map(|rod| rod.id().into()).collect()),
        [3, 4, 5]
    );
    let bought = model.all::<Bought>().next().unwrap();
    assert_eq!(bought.downcast::<Rod>().unwrap().span().unwrap(), 7.0);
    assert_eq!(bought.upcast::<Part>().code().unwrap(), "R3");
    assert!(bought.downcast::<Plate>().is_none());
}

#[test]
fn inverses_look_through_selects_types_and_arrays() {
    let model = workshop(DATA);
    let rod = model.all::<Rod>().next().unwrap();
    assert!(rod.notes().map(|note| note.id().number()).eq([7, 8]));
    assert!(
        rod.mounted_on()
            .unwrap()
            .unwrap()
            .carries()
            .map(|part| part.id().number())
            .eq([3, 5])
    );
    let invoice = model.all::<Bought>().next().unwrap().invoice().unwrap();
    assert_eq!(
        invoice
            .items()
            .unwrap()
            .iter()
            .map(Option::is_some)
            .collect::<Vec<_>>(),
        [false, true]
    );
}

#[test]
fn a_select_is_an_enum_of_its_leaves() {
    let model = workshop(DATA);
    let subjects: Vec<_> = model
        .all::<Note>()
        .map(|note| note.about().unwrap())
        .collect();
    assert!(
        matches!(&subjects[..], [SubjectRef::Kit(kit), SubjectRef::Part(_), SubjectRef::Distance(3.0)] if kit.len() == 2)
    );
    assert!(subjects[1].downcast::<Rod>().is_some() && subjects[1].downcast::<Point>().is_none());
    assert_eq!(
        (subjects[2].as_instance(), subjects[2].to_value().as_f64()),
        (None, Some(3.0))
    );
}

#[test]
fn derived_attributes_are_methods_also_where_a_subtype_derives_them() {
    let model = workshop(DATA);
    let stock = model.all::<StockRod>().next().unwrap();
    assert_eq!(
        (stock.level().unwrap(), stock.span().unwrap()),
        (Some(3), Some(6000.0))
    );
    assert_eq!(
        stock.upcast::<Part>().size().unwrap(),
        Some(MeasureRef::Distance(6000.0))
    );
}

#[test]
fn a_derived_instance_has_accessors_and_rules_but_no_id() {
    let model = workshop(DATA);
    let mirrored = model
        .all::<Point>()
        .next()
        .unwrap()
        .mirrored()
        .unwrap()
        .unwrap();
    assert_eq!(
        mirrored.to_struct().unwrap(),
        Point::new(vec![Distance(-1.0), Distance(-2.0)])
    );
    assert_eq!(
        mirrored.mirrored().unwrap().unwrap().coordinates().unwrap(),
        [1.0, 2.0]
    );
    assert_eq!(
        (
            mirrored.dim().unwrap(),
            mirrored.check_not_origin().unwrap()
        ),
        (Some(2), Logical::True)
    );
    assert_eq!(
        model.get(mirrored.id()).unwrap_err().kind(),
        ErrorKind::InvalidId
    );
}

#[test]
fn bad_data_is_an_error_that_names_its_place() {
    let model =
        workshop("#1=PLATE($,3.,#9,'thin',.SHINY.,(#1)); #2=ROD('R'); #3=BOUGHT('B',$,#3,'Acme');");
    let (plate, rod, bought) = (
        model.all::<Plate>().next().unwrap(),
        model.all::<Rod>().next().unwrap(),
        model.all::<Bought>().next().unwrap(),
    );
    let messages = [
        plate.code().unwrap_err(),
        plate.size().unwrap_err(),
        plate.mounted_on().unwrap_err(),
        plate.gauge().unwrap_err(),
        plate.surface().unwrap_err(),
        plate.holes().unwrap_err(),
        rod.mounted_on().unwrap_err(),
        bought.invoice().unwrap_err(),
        bought.level().unwrap_err(),
    ];
    let expected = [
        "#1 plate: code is unset, but needs a value of label",
        "#1 plate: size is 3.0, but must be measure (one of distance, label; a value stands inside its type's name)",
        "#1 plate: mounted_on refers to #9, which is not in the file",
        "#1 plate: gauge is 'thin', but must be thickness (REAL)",
        "#1 plate: surface is .SHINY., but must be finish (one of RAW, PAINTED, T)",
        "#1 plate: holes is #1 plate, but must be point",
        "#2 rod: mounted_on is missing, since the record has too few values",
        "#3 bought: invoice needs exactly one instance that refers to this one, but has 0",
        "#3 bought: level could not be evaluated: level depends on itself, through a cycle",
    ];
    assert_eq!(messages.map(|error| error.to_string()), expected);
}

#[test]
fn a_finding_has_its_place_its_key_and_the_values_that_made_it() {
    let report =
        workshop("#1=POINT((0.,0.));\n#2=PLATE('P',$,$,-1.,$,());\n#3=ROD('P',DISTANCE(1.),$);")
            .validate();
    let expected = "\
error[where] line 8: #1 point: point.not_origin is FALSE: coordinates = [0.0, 0.0]
error[where] line 9: #2 plate: thickness.positive is FALSE: gauge = -1.0
error[unique] line 10: #3 rod: part.one_code is violated: #2 plate has the same code: 'P'
";
    assert_eq!(report.to_string(), expected);
    let finding = &report.findings()[1];
    assert_eq!(
        (finding.key(), finding.attribute(), finding.rule_text()),
        (Some("P"), Some("gauge"), Some("positive : SELF > 0.0;"))
    );
}

#[test]
fn a_model_and_its_views_cross_threads() {
    fn shareable<T: Send + Sync>(_: &T) {}
    let model = workshop(DATA);
    shareable(&model);
    let levels = std::thread::scope(|scope| {
        let threads: Vec<_> = model
            .all::<Part>()
            .map(|part| scope.spawn(move || part.level().unwrap().unwrap()))
            .collect();
        threads
            .into_iter()
            .map(|thread| thread.join().unwrap())
            .collect::<Vec<_>>()
    });
    assert_eq!(levels, [1, 2, 3, 2]);
}

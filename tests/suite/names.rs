//! Names that are awkward in Rust. That the module builds without a warning is half the test.

use express_runtime::Logical;

mod hazards {
    express_runtime::include_schema!("fn");
}

use hazards::*;

#[test]
fn taken_names_get_an_underscore() {
    let data =
        "#1=MODEL(1,1,3,4,5,6,7,8,9,10,11,12,13,14,.NONE.,.SELF_.,.A_L_L.); #2=MODEL_REF((1),#1);";
    let model = Model::from_bytes(express_tests::part_21("FN", data)).unwrap();
    let found = model.all::<ModelRef_>().next().unwrap().box_().unwrap();
    assert_eq!(
        [found.fn_(), found.id_(), found.check_w_(), found.self_()].map(Result::unwrap),
        [1, 4, 10, 12]
    );
    assert_eq!(
        (found.id().number(), found.check_impl().unwrap()),
        (1, Logical::True)
    );
    let copy: Model_ = found.to_struct().unwrap();
    assert_eq!((copy.id, copy.super_, copy.a_b), (4, 3, Option_::None));
}

#[test]
fn a_second_supertype_gives_its_methods_too() {
    let model = Model::from_bytes(express_tests::part_21("FN", "#1=BOTTOM(2,'l',7,8);")).unwrap();
    let bottom = model.all::<Bottom>().next().unwrap();
    assert_eq!(
        (
            bottom.left_n().unwrap(),
            bottom.right_n().unwrap(),
            bottom.only_right().unwrap()
        ),
        ("l", 7, 8)
    );
    assert_eq!(
        (
            bottom.check_wr1().unwrap(),
            bottom.check_right_wr1().unwrap()
        ),
        (Logical::True, Logical::False)
    );
    assert!(
        bottom
            .get("n")
            .unwrap_err()
            .to_string()
            .ends_with("say left.n or right.n")
    );
    assert_eq!(bottom.get("right.n").unwrap().as_i64(), Some(7));
}

#[test]
fn recursive_selects_and_generic_attributes_round_trip() {
    let mut model = Model::new();
    let tree = Tree::Forest(Forest(vec![
        Vec_(vec![1]).into(),
        Tree::Forest(Forest(vec![])),
    ]));
    let view = View::new(
        Choice::Result_(Result_(Option_::Crate)),
        tree,
        Vec_(vec![2]).into(),
    );
    let id = model.insert(view.clone()).unwrap();
    assert_eq!(model.get(id).unwrap().to_struct().unwrap(), view);
    assert!(
        crate::saved(&model)
            .contains("#1=VIEW(RESULT(.CRATE.),$,FOREST((VEC((1)),FOREST(()))),VEC((2)));")
    );
}

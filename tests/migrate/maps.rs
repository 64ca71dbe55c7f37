//! Each statement of version 1 of the format, which users have stored.

use crate::{check, migrated, schemas};

#[test]
fn an_entity_becomes_another_by_a_condition() {
    let both = schemas(
        "ENTITY post; size : INTEGER; END_ENTITY;",
        "ENTITY bush; height : REAL; is_old : BOOLEAN; END_ENTITY; ENTITY tree SUBTYPE OF (bush); END_ENTITY;",
    );
    check(
        both,
        "ENTITY post; BECOMES bush; BECOMES tree WHERE size > 2000; DROPPED 'empty' WHERE size = 0; height := size / 1000; is_old := TRUE; END_ENTITY;",
        "#1=POST(500);#2=POST(3000);#3=POST(0);",
        "#1=BUSH(0.5,.T.);#2=TREE(3.,.T.);",
        &[
            "dropped post [3]",
            "filled bush.height [1, 2]",
            "filled bush.is_old [1, 2]",
            "converted post [1]",
            "converted post [2]",
        ],
    );
}

#[test]
fn an_item_becomes_another_or_leaves_its_name() {
    let text = |items: &str| {
        format!(
            "TYPE kind = ENUMERATION OF ({items}); END_TYPE; ENTITY e; k : kind; note : OPTIONAL STRING; END_ENTITY;"
        )
    };
    check(
        schemas(&text("oak, pine, other"), &text("wood, other")),
        "ITEM kind.oak BECOMES wood; ENTITY e; KEEPS k AS other IN note; END_ENTITY;",
        "#1=E(.OAK.,$);#2=E(.PINE.,$);#3=E(.PINE.,'taken');",
        "#1=E(.WOOD.,$);#2=E(.OTHER.,'PINE');#3=E(.OTHER.,'taken');",
        &[
            "unset e.k [3]",
            "filled e.note [2]",
            "converted e.k [1, 2, 3]",
        ],
    );
}

#[test]
fn an_instance_folds_into_a_value() {
    let both = schemas(
        "ENTITY day; y, m : INTEGER; END_ENTITY; ENTITY e; at : day; END_ENTITY;",
        "TYPE date = STRING; END_TYPE; ENTITY e; at : date; END_ENTITY;",
    );
    check(
        both,
        "ENTITY day; FOLDS AS date := y, '-', FORMAT(m, '02I'); END_ENTITY;",
        "#1=DAY(2024,3);#2=E(#1);",
        "#2=E('2024-03');",
        &["converted day [1]", "converted e.at [2]"],
    );
}

#[test]
fn instances_that_fold_into_each_other_end() {
    let both = schemas(
        "ENTITY ring; next : ring; END_ENTITY; ENTITY e; it : OPTIONAL ring; END_ENTITY;",
        "TYPE text = STRING; END_TYPE; ENTITY e; it : OPTIONAL text; END_ENTITY;",
    );
    check(
        both,
        "ENTITY ring; FOLDS AS text := next; END_ENTITY;",
        "#1=RING(#1);#2=E(#1);",
        "#2=E($);",
        &["unset e.it [2]", "converted ring [1]"],
    );
}

#[test]
fn new_instances_get_unused_numbers_and_are_shared() {
    let both = schemas(
        "ENTITY e; who : STRING; next : OPTIONAL e; END_ENTITY;",
        "ENTITY person; name : STRING; END_ENTITY; ENTITY e; owner : person; next : OPTIONAL e; END_ENTITY;",
    );
    check(
        both,
        "ENTITY e; owner := NEW person(name := who); END_ENTITY;",
        "#1=E('a',$);#2=E('a',#7);",
        "#1=E(#8,$);#2=E(#8,#7);#8=PERSON('a');",
        &["created person [8]", "filled e.owner [1, 2]"],
    );
}

#[test]
fn new_global_ids_differ_and_are_repeatable() {
    let both = schemas(
        "ENTITY e; END_ENTITY;",
        "ENTITY e; id : STRING(22) FIXED; UNIQUE u : id; END_ENTITY;",
    );
    let [first, again] = [(); 2].map(|()| {
        migrated(
            both,
            "ENTITY e; id := NEW_GLOBAL_ID; END_ENTITY;",
            "#1=E();#2=E();",
        )
        .model
    });
    assert!(first.len() == 2 && first.validate().is_valid());
    assert_eq!(
        express_tests::records(&first),
        express_tests::records(&again)
    );
}

#[test]
fn the_rest_becomes_named_values_unless_it_is_spent() {
    let types = "TYPE size = REAL; END_TYPE; TYPE label = STRING; END_TYPE; TYPE any_value = SELECT (size, label); END_TYPE;";
    let both = schemas(
        &format!("{types} ENTITY e; a : size; b : STRING; c : BOOLEAN; END_ENTITY;"),
        &format!(
            "{types} ENTITY pair; name : STRING; it : any_value; END_ENTITY; ENTITY e; all_of : SET OF pair; END_ENTITY;"
        ),
    );
    check(
        both,
        "PREFER label; ENTITY e; all_of := REST pair(name, it); SPENT c; END_ENTITY;",
        "#1=E(1.,'x',.F.);",
        "#1=E((#2,#3));#2=PAIR('a',SIZE(1.));#3=PAIR('b',LABEL('x'));",
        &[
            "created pair [2, 3]",
            "filled e.all_of [1]",
            "converted e.c [1]",
        ],
    );
}

#[test]
fn generalising_is_a_loss() {
    let base = "ENTITY part; END_ENTITY;";
    check(
        schemas(
            &format!("{base} ENTITY nail SUBTYPE OF (part); END_ENTITY;"),
            base,
        ),
        "GENERALISE;",
        "#1=NAIL();",
        "#1=PART();",
        &["unset nail [1]"],
    );
}

#[test]
fn the_skeleton_is_a_map_with_the_open_decisions() {
    let [old, new] = schemas(
        "TYPE k = ENUMERATION OF (a, b); END_TYPE; ENTITY gone; END_ENTITY; ENTITY e; x : REAL; END_ENTITY;",
        "TYPE k = ENUMERATION OF (a); END_TYPE; ENTITY e; x : REAL; y : k; END_ENTITY;",
    );
    let text = express_migrate::skeleton(old, new).unwrap();
    assert!(
        [
            "ENTITY gone;\n  -- BECOMES",
            "-- y := ",
            "-- ITEM k.B BECOMES"
        ]
        .iter()
        .all(|part| text.contains(part)),
        "{text}"
    );
    express_migrate::Migration::new(
        old,
        new,
        vec![express_migrate::Map::from_text("a", text).unwrap()],
    )
    .unwrap();
}

//! No value goes, and no guess is made, without a change that says so.

use crate::{check, migrated, schemas};

#[test]
fn a_set_value_that_an_expression_turns_into_nothing_is_lost() {
    let old = "ENTITY e; height : OPTIONAL STRING; END_ENTITY;";
    let size = "ENTITY size; amount : OPTIONAL REAL; END_ENTITY; ENTITY fixed_size; amount : REAL; END_ENTITY;";
    for (ty, source, records) in [
        ("REAL", "VALUE(height)", "#1=E($);#2=E($);"),
        (
            "STRING",
            "VALUE(height), VALUE(SELF.height)",
            "#1=E($);#2=E($);",
        ),
        (
            "fixed_size",
            "NEW fixed_size(amount := VALUE(height))",
            "#1=E($);#2=E($);",
        ),
        (
            "size",
            "NEW size(amount := VALUE(height))",
            "#1=E(#3);#2=E(#3);#3=SIZE($);",
        ),
        (
            "LIST OF REAL",
            "[0, VALUE(height)]",
            "#1=E((0.));#2=E((0.));",
        ),
    ] {
        let both = schemas(
            old,
            &format!("{size} ENTITY e; height : OPTIONAL {ty}; END_ENTITY;"),
        );
        let result = migrated(
            both,
            &format!("ENTITY e; height := {source}; END_ENTITY;"),
            "#1=E('2,5 m');#2=E($);",
        );
        assert_eq!(express_tests::records(&result.model).concat(), records);
        let losses = result.changes.iter().filter(|change| change.kind.is_loss());
        let losses: Vec<_> = losses
            .map(|change| (&*change.subject, &*change.instances))
            .collect();
        assert_eq!(losses, [("e.height", &[1][..])], "{source}");
    }
}

#[test]
fn a_value_that_arrives_elsewhere_or_is_spent_is_not_lost() {
    let both = schemas(
        "ENTITY e; height : STRING; END_ENTITY;",
        "ENTITY e; height : OPTIONAL REAL; note : OPTIONAL STRING; END_ENTITY;",
    );
    let map = "ENTITY e; height := VALUE(height); note := height WHERE height = 'tall'; SPENT height WHERE height = '-'; END_ENTITY;";
    check(
        both,
        map,
        "#1=E('tall');#2=E('-');#3=E('2');",
        "#1=E($,'tall');#2=E($,$);#3=E(2.,$);",
        &[
            "filled e.note [1]",
            "converted e.height [2]",
            "converted e.height [3]",
        ],
    );
}

#[test]
fn the_namesake_of_another_instance_carries_nothing() {
    let both = schemas(
        "ENTITY e; name : STRING; next : e; END_ENTITY;",
        "ENTITY e; next : e; next_name : STRING; END_ENTITY;",
    );
    check(
        both,
        "ENTITY e; next_name := next.name; END_ENTITY;",
        "#1=E('a',#1);",
        "#1=E(#1,'a');",
        &["unset e.name [1]", "filled e.next_name [1]"],
    );
}

#[test]
fn a_guessed_rename_is_reported_until_a_map_confirms_it() {
    let both = schemas(
        "ENTITY post; name : STRING; weight : OPTIONAL REAL; END_ENTITY;",
        "ENTITY post; name : STRING; price : OPTIONAL REAL; END_ENTITY;",
    );
    let data = "#1=POST('p', 12.0);#2=POST('q',$);";
    let guessed = migrated(both, "", data);
    assert!(
        str::from_utf8(guessed.model.source().unwrap())
            .unwrap()
            .contains(data)
    );
    let [change] = &guessed.changes[..] else {
        panic!("{:?}", guessed.changes)
    };
    assert_eq!(change.instances, [1]);
    assert!(change.message.contains("guess") && change.message.contains("`price := weight;`"));
    assert_eq!(
        migrated(both, "ENTITY post; price := weight; END_ENTITY;", data).changes,
        []
    );
    check(
        both,
        "ENTITY post; price := ?; END_ENTITY;",
        data,
        "#1=POST('p',$);#2=POST('q',$);",
        &["unset post.weight [1]"],
    );
    let skeleton = express_migrate::skeleton(both[0], both[1]).unwrap();
    assert!(skeleton.contains("-- price := weight;"), "{skeleton}");
}

#[test]
fn a_fold_loses_only_what_does_not_arrive() {
    let both = schemas(
        "ENTITY day; y : STRING; era : OPTIONAL STRING; END_ENTITY; ENTITY e; at : OPTIONAL day; END_ENTITY;",
        "TYPE year = INTEGER; END_TYPE; ENTITY e; at : OPTIONAL year; END_ENTITY;",
    );
    check(
        both,
        "ENTITY day; FOLDS AS year := VALUE(y); SPENT era WHERE era = 'CE'; END_ENTITY;",
        "#1=DAY('1','CE');#2=DAY('2','BCE');#3=DAY('x',$);#4=DAY('4',$);#5=E(#1);#6=E(#2);#7=E(#3);",
        "#5=E(1);#6=E(2);#7=E($);",
        &[
            "dropped day [3, 4]",
            "unset day.era [2]",
            "unset e.at [7]",
            "converted day [1, 2]",
            "converted e.at [5, 6]",
        ],
    );
}

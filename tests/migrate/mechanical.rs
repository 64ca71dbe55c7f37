//! What needs no map.

use express_migrate::Migration;
use express_runtime::WriteOptions;
use express_tests::{part_21, records, workspace};

use crate::{check, migrated, schemas};

#[test]
fn attributes_are_found_when_added_moved_reordered_and_renamed() {
    let both = schemas(
        "ENTITY base; END_ENTITY; ENTITY post SUBTYPE OF (base); mark : STRING; height : REAL; paint : BOOLEAN; END_ENTITY;",
        "ENTITY base; height : REAL; END_ENTITY; ENTITY post SUBTYPE OF (base); mark : STRING; is_painted : BOOLEAN; note : OPTIONAL STRING; END_ENTITY;",
    );
    check(
        both,
        "",
        "#7=POST('a',2.,.T.);",
        "#7=POST(2.,'a',.T.,$);",
        &["converted post.is_painted [7]"],
    );
}

#[test]
fn values_are_wrapped_widened_and_unwrapped_again() {
    let common = "TYPE label = STRING; END_TYPE; TYPE size = REAL; END_TYPE; TYPE any_value = SELECT (label, size); END_TYPE;";
    let (old, new) = (
        format!("{common} ENTITY e; a : label; b : INTEGER; c : STRING; END_ENTITY;"),
        format!(
            "{common} ENTITY e; a : any_value; b : REAL; c : LIST [1:?] OF STRING; END_ENTITY;"
        ),
    );
    let (narrow, wide, changes) = (
        "#1=E('x',2,'y');",
        "#1=E(LABEL('x'),2.,('y'));",
        [
            "converted e.a [1]",
            "converted e.b [1]",
            "converted e.c [1]",
        ],
    );
    check(schemas(&old, &new), "", narrow, wide, &changes);
    check(schemas(&new, &old), "", wide, narrow, &changes);
}

#[test]
fn a_renamed_entity_is_followed() {
    let body = "mark : STRING; height : REAL; width : REAL; END_ENTITY;";
    check(
        schemas(
            &format!("ENTITY post; {body}"),
            &format!("ENTITY pole; {body}"),
        ),
        "",
        "#1=POST('a',1.,2.);",
        "#1=POLE('a',1.,2.);",
        &["converted post [1]"],
    );
}

#[test]
fn a_loss_spreads_to_what_needs_it_and_no_further() {
    let rest = "ENTITY part; END_ENTITY; ENTITY needs; it : part; END_ENTITY; ENTITY likes; it : OPTIONAL needs; parts : SET OF part; END_ENTITY;";
    check(
        schemas(
            &format!("{rest} ENTITY nail SUBTYPE OF (part); END_ENTITY;"),
            rest,
        ),
        "",
        "#1=LIKES(#2,(#3,#4));#2=NEEDS(#3);#3=NAIL();#4=PART();",
        "#1=LIKES($,(#4));#4=PART();",
        &[
            "dropped nail [3]",
            "dropped needs [2]",
            "unset likes.it [1]",
            "unset likes.parts [1]",
        ],
    );
}

#[test]
fn a_long_chain_of_losses_needs_no_stack() {
    let rest = "ENTITY part; END_ENTITY; ENTITY link SUBTYPE OF (part); next : part; END_ENTITY;";
    let data: String = (1..30_000)
        .map(|number| format!("#{number}=LINK(#{});\n", number + 1))
        .collect();
    let result = migrated(
        schemas(
            &format!("{rest} ENTITY nail SUBTYPE OF (part); END_ENTITY;"),
            rest,
        ),
        "",
        &(data + "#30000=NAIL();"),
    );
    assert_eq!(result.model.len(), 0);
}

#[test]
fn a_removed_attribute_is_a_loss_only_where_it_had_a_value() {
    check(
        schemas(
            "ENTITY e; a : REAL; b : OPTIONAL STRING; END_ENTITY;",
            "ENTITY e; a : REAL; END_ENTITY;",
        ),
        "",
        "#1=E(1.,$);#2=E(1.,'x');",
        "#1=E(1.);#2=E(1.);",
        &["unset e.b [2]"],
    );
}

#[test]
fn complex_instances_keep_their_parts() {
    let rest = "ENTITY base; END_ENTITY; ENTITY a SUBTYPE OF (base); x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (base); y : REAL;";
    check(
        schemas(
            &format!("{rest} END_ENTITY;"),
            &format!("{rest} z : OPTIONAL STRING; END_ENTITY;"),
        ),
        "",
        "#1=(A(1.)B(2.)BASE());",
        "#1=(A(1.)B(2.,$)BASE());",
        &[],
    );
}

#[test]
fn what_needs_no_change_keeps_its_text() {
    let same = "ENTITY same; x : REAL; END_ENTITY; ENTITY e; a : REAL;";
    let data = "/* note */ #1= SAME( 1.50E0 );\n#2= E(1.);\n#3=SAME('wrong');\n#4=UNKNOWN(1);";
    let (result, mut text) = (
        migrated(
            schemas(
                &format!("{same} END_ENTITY;"),
                &format!("{same} b : OPTIONAL REAL; END_ENTITY;"),
            ),
            "",
            data,
        ),
        Vec::new(),
    );
    result
        .model
        .write_to(&mut text, &WriteOptions::new())
        .unwrap();
    let text = String::from_utf8(text).unwrap();
    assert_eq!(text, part_21("V2", &data.replace("E(1.)", "E(1.,$)")));
}

#[test]
fn the_bundled_models_stay_valid_in_every_version() {
    let versions = ["columns_2x3", "columns_4", "columns_4x2"];
    for (from, to) in versions
        .into_iter()
        .flat_map(|from| versions.map(|to| (from, to)))
    {
        let model = express_evaluator::open(workspace().join(format!("schemas/models/{from}.ifc")))
            .unwrap();
        let result = Migration::new(
            model.schema(),
            express_evaluator::schema_named(to).unwrap(),
            Vec::new(),
        )
        .unwrap()
        .run(&model)
        .unwrap();
        let report = result.model.validate();
        assert!(report.is_valid(), "{from} to {to}: {report}");
        assert_eq!(
            result.model.instances_of("IfcColumn").unwrap().count(),
            model.instances_of("IfcColumn").unwrap().count()
        );
        assert_eq!(
            from == to,
            records(&result.model) == records(&model)
                && result.model.schema().name() == model.schema().name()
        );
    }
}

/// The layout stays, so only the attribute's type shows that the record needs a look.
#[test]
fn each_narrowing_alone_is_noticed() {
    let common = "TYPE label = STRING; END_TYPE; TYPE size = REAL; END_TYPE;
        TYPE any_value = SELECT (label, size); END_TYPE; TYPE only_size = SELECT (size); END_TYPE;
        TYPE both = ENUMERATION OF (red, blue); END_TYPE; TYPE warm = ENUMERATION OF (red); END_TYPE;
        ENTITY base; END_ENTITY; ENTITY special SUBTYPE OF (base); END_ENTITY;";
    for (old, new, value) in [
        ("OPTIONAL REAL", "REAL", "$"),
        ("LOGICAL", "BOOLEAN", ".U."),
        ("NUMBER", "INTEGER", "1.5"),
        ("STRING", "STRING(2)", "'abc'"),
        ("both", "warm", ".BLUE."),
        ("any_value", "only_size", "LABEL('x')"),
        ("base", "special", "#1"),
        ("LIST OF REAL", "LIST [2:?] OF REAL", "(1.)"),
        ("LIST OF REAL", "LIST [0:1] OF REAL", "(1.,2.)"),
        ("LIST OF base", "SET OF base", "(#1,#1)"),
        ("LIST OF base", "LIST OF special", "(#1)"),
        ("ARRAY [1:1] OF OPTIONAL REAL", "ARRAY [1:1] OF REAL", "($)"),
    ] {
        let [from, to] = [old, new].map(|ty| format!("{common} ENTITY e; a : {ty}; END_ENTITY;"));
        let result = migrated(
            schemas(&from, &to),
            "",
            &format!("#1=BASE();#2=E({value});"),
        );
        assert!(result.model.validate().is_valid(), "{old} to {new}");
        assert_eq!(result.changes.len(), 1, "{old} to {new}");
    }
}

//! Rule files and expressions, compiled against loaded and generated schemas.

use std::sync::atomic::{AtomicUsize, Ordering};

use express_evaluator::{Config, Expression, Input, Loader, Rules};
use express_runtime::{
    Code, ErrorKind, Functions, Model, ReadOptions, Report, Schema, Source, ValidateOptions, Value,
};
use express_tests::{part_21, workspace};

use crate::workshop;

mod with_rules {
    include!(concat!(env!("OUT_DIR"), "/with_rules/workshop.rs"));
}

const RULES: &str = "schemas/workshop_rules.exp";
const DATA: &str = "#1=PLATE('A',$,$,1.,.RAW.,(#9));
#2=PLATE('x',$,#1,1.,.PAINTED.,());
#3=ROD('R',DISTANCE(5.),$);
#9=POINT((-1.,2.));";

fn model(schema: &'static Schema, data: &str) -> Model {
    let source = Source::from_bytes(part_21(schema.name(), data)).unwrap();
    Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap()
}

fn loaded() -> &'static Schema {
    express_evaluator::schema("schemas/workshop.exp").unwrap()
}

fn hosted() -> ValidateOptions {
    let functions = Functions::new()
        .with("SHOUT", |call| {
            Ok(call.arguments()[0].as_str().map(str::to_uppercase).into())
        })
        .with("last_of", |call| {
            let all = call.arguments()[0].as_list().ok_or("no list")?;
            Ok(Value::List(all.last().cloned().into_iter().collect()))
        });
    ValidateOptions::new().functions(functions)
}

fn lines(report: &Report) -> Vec<String> {
    let lines = report.findings().iter().map(|finding| {
        format!(
            "{} {} {:?} {} {}",
            finding.severity(),
            finding.rule().unwrap_or_default(),
            Vec::from_iter(finding.instance_numbers()),
            finding.agreement().unwrap_or("-"),
            finding.explanation().unwrap_or("-"),
        )
    });
    lines.collect()
}

fn rule_file(declarations: &str) -> Input {
    let text = format!("SCHEMA mine; REFERENCE FROM workshop;\n{declarations}\nEND_SCHEMA;");
    Input::text("mine.exp", text)
}

#[test]
fn rules_give_the_same_findings_however_they_meet_the_schema() {
    let of_all = "Plates are made as the workshop can make them.";
    let expected = [
        "warning plates.finished [1] W1 No plate is raw.".to_owned(),
        format!("error plates.low [2] W2 {of_all}"),
        format!("error plates.free_code [1, 2] W1 {of_all}"),
        format!("error plates.one_base [1, 3] W1 {of_all}"),
        "error hosted.loud [2] - -".to_owned(),
        "error hosted.2 [3] - -".to_owned(),
    ];
    let untyped = express_evaluator::__private::without_shortcuts(loaded()).unwrap();
    for schema in [loaded(), workshop::schema(), untyped] {
        let rules = Rules::new(schema, RULES).unwrap();
        let model = model(schema, DATA);
        let report = model.validate_with(&rules.added_to(hosted())).unwrap();
        assert_eq!(lines(&report), expected);
        assert!(rules.warnings().is_empty(), "{:?}", rules.warnings());
        assert!(
            model.validate().findings().is_empty(),
            "the schema is as it was"
        );
    }
    let joined = Loader::new().config(Config::new().rule_file(RULES));
    for schema in [
        with_rules::schema(),
        joined.schema("schemas/workshop.exp").unwrap(),
    ] {
        assert_eq!(schema.name(), "workshop");
        let report = model(schema, DATA).validate_with(&hosted()).unwrap();
        assert_eq!(lines(&report), expected);
    }
}

#[test]
fn findings_outlive_their_rules_and_patterns_know_them() {
    let model = model(loaded(), DATA);
    let rules = Rules::new(model.schema(), RULES).unwrap();
    let options = rules.added_to(hosted()).only("plates").ignore("*.f*");
    let report = model.validate_with(&options).unwrap();
    drop((options, rules));
    let rules = report
        .findings()
        .iter()
        .filter_map(|finding| finding.rule());
    assert!(rules.eq(["plates.low", "plates.one_base"]));
    assert!(
        report.findings()[0]
            .rule_text()
            .unwrap()
            .starts_with("low : SIZEOF")
    );
}

#[test]
fn rules_refuse_a_model_of_another_schema() {
    let rules = Rules::new(loaded(), RULES).unwrap();
    let error = rules.validate(&crate::workshop(DATA)).unwrap_err();
    assert_eq!(
        error.model_error().unwrap().kind(),
        ErrorKind::SchemaMismatch
    );
}

#[test]
fn a_host_function_that_is_missing_or_fails_leaves_its_clause_not_evaluated() {
    let model = model(loaded(), DATA);
    let rules = Rules::new(model.schema(), RULES).unwrap();
    let failing = Functions::new().with("shout", |_| Err("it is hoarse".into()));
    let options = ValidateOptions::new().functions(failing).only("hosted");
    let report = model.validate_with(&rules.added_to(options)).unwrap();
    let has = |words| (report.findings().iter()).any(|one| one.message().contains(words));
    assert!(
        has("it is hoarse") && has("no host function `last_of`"),
        "{report}"
    );
    assert!((report.findings().iter()).all(|one| one.code() == Code::NotEvaluated));
    assert!(!report.is_valid());
}

#[test]
fn an_instance_that_cannot_be_checked_is_named_and_hides_no_other() {
    let model = model(loaded(), DATA);
    let text = r#"FUNCTION not_evaluated(reason : STRING) : LOGICAL; (*"not_evaluated.__host" *) RETURN (?); END_FUNCTION;
        FUNCTION is_wrong(p : part) : LOGICAL;
          IF p.code = 'A' THEN RETURN (not_evaluated('A is beyond me')); END_IF;
          RETURN (p.code = 'R');
        END_FUNCTION;
        RULE r FOR (part); WHERE w : SIZEOF(QUERY(p <* part | is_wrong(p))) = 0; END_RULE;"#;
    let rules = Rules::new(model.schema(), rule_file(text)).unwrap();
    let options = rules.added_to(ValidateOptions::new().only("r"));
    let report = model.validate_with(&options).unwrap();
    let [unchecked, broken] = report.findings() else {
        panic!("{report}")
    };
    assert_eq!(Vec::from_iter(broken.instance_numbers()), [3]);
    assert_eq!(unchecked.instance_number(), Some(1));
    assert_eq!(unchecked.code(), Code::NotEvaluated);
    assert!(unchecked.message().ends_with("A is beyond me"));
}

#[test]
fn host_functions_share_a_state_within_one_validation() {
    let mut model = crate::workshop(DATA);
    let rules = rule_file(
        r#"FUNCTION turn(p : part) : INTEGER; (*"turn.__host" *) RETURN (?); END_FUNCTION;
        RULE r FOR (part); WHERE SIZEOF(QUERY(p <* part | turn(p) = 3)) = 0; END_RULE;"#,
    );
    let turn = Functions::new().with("turn", |call| {
        let left = call.state(|| AtomicUsize::new(call.model().len()));
        Ok(Value::Integer(left.fetch_sub(1, Ordering::Relaxed) as i64))
    });
    let rules = Rules::new(model.schema(), rules).unwrap();
    let options = rules.added_to(ValidateOptions::new().functions(turn));
    assert_eq!(
        lines(&model.validate_with(&options).unwrap()),
        ["error r.1 [2] - -"]
    );
    model.create(&["sample"], []).unwrap();
    assert_eq!(
        lines(&model.validate_with(&options).unwrap()),
        ["error r.1 [3] - -"]
    );
}

#[test]
fn a_fault_in_a_rule_file_is_an_error_with_its_place() {
    let rule = |clause| format!("RULE r FOR (part); WHERE {clause} END_RULE;");
    let tagged = |tag| rule("c : TRUE;") + tag;
    for (declarations, code, column) in [
        (
            rule("SIZEOF(QUERY(p <* part | p.cod = '')) = 0;"),
            "unknown-attribute",
            53,
        ),
        (rule("1 = 'a';"), "type-mismatch", 28),
        (rule("1 +;"), "syntax", 29),
        (tagged(" ENTITY e; END_ENTITY;"), "misplaced", 53),
        (tagged(r#"(*"r.c.__severity" grave *)"#), "invalid-tag", 47),
        (tagged(r#"(*"r.__schemas" *)"#), "invalid-tag", 47),
        (
            tagged(r#"(*"r.__agreement" A *)(*"r.__agreement" B *)"#),
            "invalid-tag",
            69,
        ),
        (tagged(r#"(*"mine.__format" 2 *)"#), "invalid-tag", 47),
    ] {
        for schema in [loaded(), workshop::schema()] {
            let error = Rules::new(schema, rule_file(&declarations)).unwrap_err();
            let first = &error.diagnostics()[0];
            let found = (first.code(), first.file(), first.line(), first.column());
            assert_eq!(found, (code, "mine.exp", 2, column), "{error}");
        }
    }
    for (text, words) in [
        (
            "SCHEMA mine; REFERENCE FROM workshop; END_SCHEMA;",
            "has no RULE",
        ),
        (
            "SCHEMA mine; RULE r FOR (part); WHERE TRUE; END_RULE; END_SCHEMA;",
            "which schema",
        ),
        (
            "SCHEMA mine; USE FROM IFC4; RULE r FOR (a); WHERE TRUE; END_RULE; END_SCHEMA;",
            "are for IFC4, and not for workshop",
        ),
        ("", "declares no schema"),
    ] {
        let error = Rules::new(loaded(), Input::text("mine.exp", text)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn what_would_silently_match_nothing_is_a_warning() {
    let rules = rule_file(
        r#"RULE r FOR (part); WHERE c : SIZEOF(QUERY(p <* part | 'WORKSHOP.PLAT' IN TYPEOF(p))) = 0; END_RULE;
        (*"mine.r.wr:d.__severity" warning *) (*"mine.r.wr:c.__sevrity" warning *)"#,
    );
    let rules = Rules::new(loaded(), rules).unwrap();
    let codes = rules.warnings().iter().map(|warning| warning.code());
    assert!(
        codes.eq(["unknown-type-string", "unknown-prose", "unknown-prose"]),
        "{:?}",
        rules.warnings()
    );
}

#[test]
fn a_rule_file_may_interface_a_library_of_functions() {
    let folder = tempfile::tempdir().unwrap();
    let library = "SCHEMA helpers; REFERENCE FROM workshop (part);
        FUNCTION is_loose(p : part) : LOGICAL; RETURN (NOT EXISTS(p.mounted_on)); END_FUNCTION; END_SCHEMA;";
    std::fs::write(folder.path().join("library.exp"), library).unwrap();
    let rules = rule_file(
        "REFERENCE FROM helpers; RULE r FOR (part); WHERE SIZEOF(QUERY(p <* part | is_loose(p))) = 0; END_RULE;",
    );
    let loader = Loader::new().config(Config::new().include_dir(&folder));
    let rules = loader.rules(workshop::schema(), rules).unwrap();
    assert_eq!(
        lines(&rules.validate(&crate::workshop(DATA)).unwrap()),
        ["error r.1 [1, 3] - -"]
    );

    let second = "SCHEMA workshop_2; ENTITY part; END_ENTITY; END_SCHEMA;";
    std::fs::write(folder.path().join("second.exp"), second).unwrap();
    let both = rule_file("REFERENCE FROM workshop_2; RULE r FOR (part); WHERE TRUE; END_RULE;");
    let error = loader.rules(workshop::schema(), both).unwrap_err();
    assert!(
        error.diagnostics()[0].help().unwrap().contains("__schemas"),
        "{error}"
    );
}

#[test]
fn an_expression_on_a_generated_schema_calls_its_functions() {
    let path = workspace().join("schemas/models/columns_4x2.ifc");
    let generated = columns_4x2::Model::open(&path).unwrap().into_dynamic();
    let text = "[PowerOfLength(IfcSIUnitName.SQUARE_METRE), SIZEOF(MaterialsOf(SELF)), Tag, SIZEOF(IfcColumn)]";
    let values = [generated, express_evaluator::open(&path).unwrap()].map(|model| {
        let expression = Expression::new(model.schema(), &["IfcColumn"], text).unwrap();
        expression
            .evaluate(model.by_number(32).unwrap())
            .unwrap()
            .to_string()
    });
    assert_eq!(values, ["[2, 1, 'B-1', 3]"; 2]);
}

/// A twin has no text, like a generated schema.
#[test]
fn the_outline_of_every_schema_compiles() {
    for name in [
        "hazards", "nesting", "slips", "spelled", "walks", "workshop",
    ] {
        let loaded = express_evaluator::schema(format!("schemas/{name}.exp")).unwrap();
        let twin = express_evaluator::__private::without_types(loaded).unwrap();
        let entity = twin.entities().next().unwrap().name();
        if let Err(error) = Expression::new(twin, &[entity], "SELF") {
            panic!("{name}: {error}");
        }
    }
}

/// Only the declarations that a text names are compiled, but an instance may be of others too.
#[test]
fn an_expression_sees_attributes_of_entities_that_it_does_not_name() {
    let text = "SCHEMA far; TYPE tone = ENUMERATION OF (dark, light); END_TYPE;
        ENTITY left; END_ENTITY; ENTITY middle; END_ENTITY; ENTITY right; size : INTEGER; shade : tone; END_ENTITY;
        ENTITY bridge SUBTYPE OF (left, middle); END_ENTITY; ENTITY tunnel SUBTYPE OF (middle, right); END_ENTITY;
        ENTITY wide SUBTYPE OF (left); size : INTEGER; END_ENTITY;
        ENTITY named SUBTYPE OF (right); DERIVE SELF\\right.size RENAMED extent : INTEGER := 7; END_ENTITY;
        END_SCHEMA;";
    let schema = express_evaluator::schema(Input::text("far.exp", text)).unwrap();
    let data = "#1=(BRIDGE()LEFT()MIDDLE()RIGHT(5,.DARK.)TUNNEL());#2=NAMED(*,.LIGHT.);";
    let model = model(schema, data);
    for (number, entity, text, expected) in [
        (1, "left", "SELF.size", "5"),
        (1, "right", "shade = dark", "TRUE"),
        (1, "left", "'FAR.TUN' + 'NEL' IN TYPEOF(SELF)", "TRUE"),
        (1, "left", "right(3, light).size", "3"),
        (2, "right", "size", "7"),
        (2, "named", "extent", "7"),
    ] {
        let expression = Expression::new(schema, &[entity], text).unwrap();
        let value = expression.evaluate(model.by_number(number).unwrap());
        assert_eq!(value.unwrap().to_string(), expected, "{text}");
    }
}

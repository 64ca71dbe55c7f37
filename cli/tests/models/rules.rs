//! `--rules` on each command, and `test`.

use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::expressc;

const RULES: &str = r#"SCHEMA mine; REFERENCE FROM s;
RULE posts FOR (post); WHERE
  marked : SIZEOF(QUERY(p <* post | NOT (p.mark LIKE 'P#'))) = 0;
  few : SIZEOF(post) <= 2;
END_RULE;
(*"mine.posts.wr:marked" A mark is <P> and a digit. *)
(*"mine.posts.wr:marked.__agreement" M1 *)
(*"mine.posts.wr:few.__severity" warning *)
END_SCHEMA;"#;
const GOOD: &str = "#1=POST('P1',2.,$);";
const BAD: &str = "#1=POST('P1',2.,$);\n#2=POST('Q',2.,$);\n#3=POST('P3',2.,$);";

fn folder(models: &[(&str, &str)]) -> TempDir {
    let dir = crate::folder(models);
    fs::write(dir.path().join("mine.exp"), RULES).unwrap();
    dir
}

fn samples() -> TempDir {
    let dir = folder(&[]);
    fs::copy(
        "../schemas/models/columns_4x2.ifc",
        dir.path().join("columns.ifc"),
    )
    .unwrap();
    fs::copy("../schemas/columns/house.exp", dir.path().join("house.exp")).unwrap();
    dir
}

#[test]
fn findings_have_their_culprits_and_what_the_tags_say() {
    let dir = folder(&[("a.stp", BAD)]);
    let run = expressc(
        &dir,
        "validate a.stp --rules mine.exp --rules ./mine.exp --format json",
    );
    let report: Value = serde_json::from_str(&run.out).unwrap();
    let fields = ["severity", "rule", "instances", "explanation", "agreement"];
    let findings = report["findings"].as_array().unwrap().iter();
    let findings = Value::from_iter(
        findings.map(|one| Value::from_iter(fields.map(|field| one[field].clone()))),
    );
    let expected = json!([
        [
            "error",
            "posts.marked",
            [2],
            "A mark is <P> and a digit.",
            "M1"
        ],
        ["warning", "posts.few", [1, 2, 3], null, null]
    ]);
    assert_eq!((run.code, findings), (1, expected));
    assert_eq!(
        expressc(
            &dir,
            "validate a.stp --rules mine.exp --ignore posts.marked"
        )
        .code,
        0
    );
    assert_eq!(expressc(&dir, "validate a.stp").code, 0);
}

#[test]
fn a_baseline_knows_each_culprit() {
    let more = format!("{BAD}\n#4=POST('R',2.,$);");
    let dir = folder(&[("a.stp", BAD), ("b.stp", &more)]);
    expressc(&dir, "validate a.stp --rules mine.exp --report known.json");
    for (model, code) in [("a", 0), ("b", 1)] {
        let run = expressc(
            &dir,
            &format!("validate {model}.stp --rules mine.exp --baseline known.json"),
        );
        assert_eq!(run.code, code, "{}", run.out);
    }
}

#[test]
fn a_rule_file_that_cannot_be_used_is_never_passed_over() {
    let dir = samples();
    fs::write(
        dir.path().join("typo.exp"),
        RULES.replace("p.mark", "p.makr"),
    )
    .unwrap();
    fs::copy(dir.path().join("house.exp"), dir.path().join("house.json")).unwrap();
    for (words, code, cause) in [
        (
            "validate columns.ifc --rules mine.exp",
            1,
            "`mine` are for s, and not for COLUMNS_4X2",
        ),
        ("audit columns.ifc --rules mine.exp", 1, "`mine` are for s"),
        (
            "generate COLUMNS_4X2 --rules mine.exp -o out",
            1,
            "`mine` are for s",
        ),
        (
            "doc COLUMNS_4X2 --rules mine.exp -o out",
            1,
            "`mine` are for s",
        ),
        ("test mine.exp columns.ifc", 1, "`mine` are for s"),
        ("generate s --rules typo.exp -o out", 1, "typo.exp:3"),
        (
            "generate s --rules mine.exp --no-rules -o out",
            2,
            "--no-rules",
        ),
        ("validate columns.ifc --rules absent.exp", 2, "absent.exp"),
        (
            "validate columns.ifc --rules ifc-agreement",
            2,
            "ifc-agreements",
        ),
        (
            "validate columns.ifc --rules house.exp --rules house.json",
            1,
            "declared twice",
        ),
        (
            "validate columns.ifc --rules house.json --report house.json",
            2,
            "house.json",
        ),
    ] {
        let run = expressc(&dir, words);
        assert!(
            run.code == code && run.err.contains(cause),
            "{words}: {} {}",
            run.code,
            run.err
        );
    }
    assert!(!dir.path().join("out").exists());
}

#[test]
fn an_audit_with_rules_validates() {
    let run = expressc(
        &samples(),
        "audit columns.ifc --rules house.exp --format json",
    );
    let check = &serde_json::from_str::<Value>(&run.out).unwrap()["checks"][0];
    let found = json!([
        run.code,
        check["kind"],
        check["id"],
        check["failed"][0]["instance"]
    ]);
    assert_eq!(found, json!([1, "schema", "global:columns.on_grid", 32]));
}

#[test]
fn the_site_shows_a_clause_on_its_entitys_page() {
    let dir = folder(&[]);
    assert_eq!(expressc(&dir, "doc s.exp --rules mine.exp -o site").code, 0);
    let page = fs::read_to_string(dir.path().join("site/post.html")).unwrap();
    for words in [
        "Rules of mine",
        "posts.marked (M1, error)",
        "posts.few (warning)",
        "and a digit",
    ] {
        assert!(page.contains(words), "{words}");
    }
    assert!(!page.contains("<P>"));
}

#[test]
fn a_formatted_rule_file_gives_the_same_findings() {
    let dir = folder(&[("a.stp", BAD)]);
    let validate = || expressc(&dir, "validate a.stp --rules mine.exp --format json").out;
    let before = validate();
    assert_eq!(expressc(&dir, "fmt mine.exp").code, 0);
    assert_ne!(
        fs::read_to_string(dir.path().join("mine.exp")).unwrap(),
        RULES
    );
    assert_eq!(validate(), before);
}

#[test]
fn a_test_compares_labels_and_lists_what_is_untried() {
    let labelled = format!("{BAD}\n/* expect: #2 Posts.Marked */ /* expect: #1 #2 #3 posts.few */");
    let wrong = labelled.replace("#2 Posts", "#3 Posts");
    let dir = folder(&[
        ("good.stp", GOOD),
        ("bad.stp", &labelled),
        ("wrong.stp", &wrong),
    ]);
    let test = |words| {
        let run = expressc(&dir, &format!("test mine.exp {words}"));
        (run.code, run.out)
    };
    let all = "2 of 2 models passed; 2 of 2 clauses both TRUE and FALSE\n";
    assert_eq!(
        test("good.stp bad.stp --fail-on-untried"),
        (0, all.to_owned())
    );

    let (code, out) = test("good.stp");
    assert!(
        code == 0 && out.contains("untried: posts.few was never FALSE\n"),
        "{out}"
    );
    assert_eq!(test("good.stp --fail-on-untried").0, 1);

    let (code, out) = test("good.stp wrong.stp");
    let differences = "wrong.stp:3: found, but not expected: #2 posts.marked
wrong.stp:5: expected, but not found: #3 Posts.Marked\n1 of 2 models";
    assert!(code == 1 && out.starts_with(differences), "{out}");

    let report: Value = serde_json::from_str(&test("wrong.stp --format json").1).unwrap();
    assert_eq!(report["models"][0]["differences"][1]["kind"], "missing");
    assert_eq!(
        report["untried"][0],
        json!({"rule": "posts.few", "was_true": false, "was_false": true})
    );
    assert_eq!(test("absent.stp").0, 2);
}

#[test]
fn a_test_needs_a_label_for_what_the_schema_finds() {
    let low = "#1=POST('P1',0.5,$);";
    let endless = "#1=POST('P1',100.,$); /* expect: #1 post.ends */";
    let labelled = format!("{low} #2=POST($,2.,$); /* expect: #1 post.tall, #2 required */");
    let dir = folder(&[
        ("good.stp", GOOD),
        ("low.stp", low),
        ("labelled.stp", &labelled),
        ("endless.stp", endless),
        ("cut.stp", "#1=POST('P1',2.,#7);"),
    ]);
    for (words, code) in [
        ("mine.exp low.stp", 1),
        ("mine.exp low.stp --ignore-schema", 0),
        ("mine.exp cut.stp --ignore-schema", 1),
        ("mine.exp labelled.stp", 0),
        ("s.exp low.stp", 1),
        ("s.exp endless.stp", 1),
        ("s.exp low.stp --ignore-schema", 2),
    ] {
        let run = expressc(&dir, &format!("test {words}"));
        assert_eq!(run.code, code, "{words}: {}{}", run.out, run.err);
    }
    let run = expressc(&dir, "test s good.stp labelled.stp");
    let untried = "untried: post.ends was never FALSE\n2 of 2 models passed; 1 of 2 clauses";
    assert!(run.code == 0 && run.out.starts_with(untried), "{}", run.out);
}

#[test]
fn the_manual_shows_the_rule_file_and_the_text_as_they_are() {
    let page = include_str!("../../../docs/rules.md");
    assert!(page.contains(include_str!("../../../schemas/columns/house.exp")));
    let run = expressc(&samples(), "validate columns.ifc --rules house.exp");
    assert!(run.code == 1 && page.contains(&run.out), "{}", run.out);
}

#[test]
fn two_rule_files_may_declare_the_same_host_function() {
    let dir = folder(&[]);
    let words = "generate COLUMNS_4 --rules ifc-statements --rules ifc-agreements --crate c -o c";
    let run = expressc(&dir, words);
    assert!(
        run.code == 0 && !run.err.contains("not evaluated"),
        "{}",
        run.err
    );
    let validator = fs::read_to_string(dir.path().join("c/src/bin/c-validate.rs")).unwrap();
    assert!(validator.contains("express_ifc::rule_functions()"));
}

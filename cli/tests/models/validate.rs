use std::fs;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::{command, expressc, finish, folder};

const GOOD: (&str, &str) = ("good.stp", "#1=POST('a',2.,$);");
const BAD: (&str, &str) = (
    "bad.stp",
    "#1=POST('a',0.,$);\n#2=POST('b',0.5,$);\n#3=POST('c',1.,$);\n#4=POST('d\\X\\1B',1.,$);\n#5=POST($,2,$);",
);

fn json_lines(text: &str) -> Vec<Value> {
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn text_is_grouped_with_the_rule_and_the_values() {
    let run = expressc(&folder(&[BAD]), "validate bad.stp");
    let expected = "\
error[required] A required value is unset: mark (1)
  bad.stp:6  #5 post
      mark is unset, but needs a value of STRING

error[where] post.tall (4)
  | tall : height > 1.0;
  bad.stp:2  #1 post 'a'
      height = 0.0
  bad.stp:3  #2 post 'b'
      height = 0.5
  bad.stp:4  #3 post 'c'
      height = 1.0
  … and 1 more; --all lists them

warning[notation] Something is not spelled as the standard asks: height (1)
  bad.stp:6  #5 post
      height is 2, but a REAL is written with a point

bad.stp: 5 errors, 1 warning (s, 5 instances)
";
    assert_eq!(
        (run.code, run.out.as_str(), run.err.as_str()),
        (1, expected, "")
    );
}

#[test]
fn a_models_text_cannot_drive_the_terminal_and_colour_is_optional() {
    let dir = folder(&[BAD]);
    let all = expressc(&dir, "validate bad.stp --all").out;
    assert!(
        all.contains(r"#4 post 'd\u{1b}'") && !all.contains('\x1b'),
        "{all}"
    );
    assert!(
        finish(command(&dir, "validate bad.stp").env("CLICOLOR_FORCE", "1"))
            .out
            .contains("\x1b[31m")
    );
    assert!(
        !finish(
            command(&dir, "validate bad.stp")
                .env("CLICOLOR_FORCE", "1")
                .env("NO_COLOR", "1")
        )
        .out
        .contains('\x1b')
    );
}

#[test]
fn json_has_a_line_for_each_file_and_an_unreadable_one_stops_nothing() {
    let dir = folder(&[GOOD, BAD]);
    fs::write(dir.path().join("a.xml"), "<html/>").unwrap();
    let run = expressc(
        &dir,
        "validate missing.stp a.xml bad.stp good.stp --format json",
    );
    let lines = json_lines(&run.out);
    assert!(
        run.code == 2
            && run.err.starts_with("error: missing.stp: ")
            && lines[0]["error"].is_string()
    );
    assert!(
        lines[1]["findings"][0]["message"]
            .as_str()
            .unwrap()
            .contains("<html>")
    );
    let finding = json!({"severity": "error", "code": "where", "instance": 4, "rule": "post.tall", "attribute": null, "line": 5,
        "entity": "post", "key": "d\u{1b}", "message": "post.tall is FALSE: height = 1.0"});
    assert_eq!(lines[2]["findings"][3], finding);
    assert_eq!(
        lines[3],
        json!({"file": "good.stp", "schema": "s", "edition": null, "instances": 1, "findings": []})
    );
}

#[test]
fn exit_codes() {
    let dir = folder(&[
        GOOD,
        BAD,
        ("sloppy.stp", "#1=post('a',2.,$);"),
        ("endless.stp", "#1=POST('a',100.,$);"),
    ]);
    for (arguments, code) in [
        ("good.stp", 0),
        ("sloppy.stp", 0),
        ("sloppy.stp --strict", 1),
        ("endless.stp", 1),
        ("endless.stp --ignore post.ends", 0),
        ("bad.stp --only post.one_mark", 0),
        ("bad.stp --ignore *.TALL,required", 0),
        ("bad.stp --only post.tal", 2),
        ("good.stp --schema nothing", 2),
    ] {
        assert_eq!(
            expressc(&dir, &format!("validate {arguments}")).code,
            code,
            "{arguments}"
        );
    }
}

#[test]
fn a_near_miss_is_not_guessed_but_can_be_overridden() {
    let dir = folder(&[GOOD]);
    let text = fs::read_to_string(dir.path().join("good.stp")).unwrap();
    fs::write(
        dir.path().join("near.ifc"),
        text.replace("('S')", "('IFC4X3_ADD3')"),
    )
    .unwrap();
    let run = expressc(&dir, "validate near.ifc");
    assert!(
        run.code == 2
            && ["IFC4X3_ADD3", "--schema IFC4X3_ADD"]
                .iter()
                .all(|word| run.err.contains(word)),
        "{}",
        run.err
    );
    let run = expressc(&dir, "validate near.ifc --schema s.exp");
    assert!(
        run.code == 0
            && run
                .out
                .contains("of the schema IFC4X3_ADD3, but is read as s"),
        "{}",
        run.out
    );
}

#[test]
fn a_given_schema_is_compiled_once_whatever_the_models_name() {
    let dir = folder(&[GOOD]);
    let text = fs::read_to_string(dir.path().join("good.stp")).unwrap();
    fs::write(dir.path().join("other.stp"), text.replace("('S')", "('T')")).unwrap();
    fs::write(
        dir.path().join("s.exp"),
        crate::SCHEMA.replace("endless(0)", "endles(0)"),
    )
    .unwrap();
    let run = expressc(&dir, "validate good.stp other.stp --schema s.exp");
    assert_eq!(
        (run.code, run.err.matches("1 fault in s.exp").count()),
        (0, 1),
        "{}",
        run.err
    );
}

#[test]
fn a_schema_with_errors_is_reported_once_for_many_models() {
    let dir = folder(&[GOOD]);
    fs::write(
        dir.path().join("s.exp"),
        "SCHEMA s; ENTITY e; x : nothing; END_ENTITY; END_SCHEMA;",
    )
    .unwrap();
    let run = expressc(&dir, "validate good.stp good.stp");
    assert_eq!(
        (
            run.code,
            run.err.matches("unknown-type").count(),
            run.err.matches("not read").count()
        ),
        (1, 1, 2)
    );
}

#[test]
fn standard_input_and_a_closed_pipe() {
    let dir = folder(&[BAD]);
    let run = finish(
        command(&dir, "validate - --verdicts --format json")
            .stdin(fs::File::open(dir.path().join("bad.stp")).unwrap()),
    );
    assert_eq!(
        json_lines(&run.out)[0]["verdicts"]["post.tall"],
        json!({"true": 1, "false": 4, "unknown": 0})
    );

    for arguments in [
        "validate bad.stp",
        "validate bad.stp --format json",
        "completions bash",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            finish(command(&dir, arguments).stdout(Stdio::from(writer))).err,
            "",
            "{arguments}"
        );
    }
}

#[test]
fn completions_know_the_options() {
    assert!(
        expressc(&folder(&[]), "completions bash")
            .out
            .contains("--runtime-path")
    );
}

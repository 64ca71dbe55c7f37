use std::fs;

use serde_json::{Value, json};

use crate::{Run, expressc};

const BASE: &str = "SCHEMA base;
TYPE label = STRING(8); WHERE filled : SELF <> ''; END_TYPE;
ENTITY part ABSTRACT;
  name : label;
  note : OPTIONAL STRING;
  mass : OPTIONAL REAL;
END_ENTITY;
END_SCHEMA;";

const SHOP: &str = "SCHEMA shop;
USE FROM base;
CONSTANT most : INTEGER := 2 * 3; END_CONSTANT;
TYPE head = ENUMERATION OF (flat, round); END_TYPE;
TYPE stock = SELECT (bolt, label); END_TYPE;
(* Holds things \u{1b}[31m together. *)
ENTITY bolt SUBTYPE OF (part);
  SELF\\part.note RENAMED grade : STRING;
  sizes : OPTIONAL LIST [1:most] OF REAL;
DERIVE
  SELF\\part.mass : REAL := half(1.0);
INVERSE
  boxes : SET [0:1] OF bolt_box FOR bolts;
WHERE
  graded : grade <> name;
END_ENTITY;
ENTITY bolt_box; bolts : SET OF bolt; END_ENTITY;
FUNCTION half(x : REAL) : REAL; RETURN (x / 2); END_FUNCTION;
PROCEDURE clear(VAR x : REAL); x := 0; END_PROCEDURE;
RULE few FOR (bolt); WHERE SIZEOF(bolt) <= most; END_RULE;
END_SCHEMA;";

fn run(arguments: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("lib")).unwrap();
    fs::write(folder.path().join("lib/any.exp"), BASE).unwrap();
    fs::write(folder.path().join("shop.exp"), SHOP).unwrap();
    expressc(
        &folder,
        format!("show shop.exp -I lib {arguments}").trim_end(),
    )
}

fn show(arguments: &str) -> String {
    let run = run(arguments);
    assert_eq!((run.code, &*run.err), (0, ""));
    run.out
}

fn json(name: &str) -> Value {
    serde_json::from_str(&show(&format!("--format json {name}"))).unwrap()
}

#[test]
fn an_entity_comes_with_all_that_it_inherits() {
    let expected = r"entity bolt
  Holds things \u{1b}[31m together.

Supertypes
  part

Attributes
  part
    1 name   label
    2 grade  STRING
        renamed from note, redeclared in bolt
    3 mass   REAL                          derived
        redeclared in bolt, written *
        := half(1.0)
  bolt
    4 sizes  REAL             ? L[1:most]
      boxes  bolt_box @bolts  S[0:1]       inverse

Rules
  bolt.graded (where)
    grade <> name
";
    assert_eq!(show("BOLT"), expected);
}

#[test]
fn every_kind_of_declaration_shows() {
    for (name, part) in [
        ("", "Entities (3)\n  bolt, bolt_box, part\n"),
        (
            "label",
            "From schema\n  base\n\nDefined as\n  STRING(8)\n\nRules\n  label.filled",
        ),
        ("head", "Items\n  flat\n  round\n"),
        ("stock", "Members\n  bolt, label\n"),
        ("most", "Value\n  2 * 3\n"),
        ("half", "Returns\n  REAL\n\nSource\n  FUNCTION half"),
        ("clear", "Parameters\n  VAR x : REAL\n"),
        ("few", "For\n  bolt\n\nSource\n  RULE few"),
    ] {
        let shown = show(name);
        assert!(shown.contains(part), "{shown}");
    }
}

#[test]
fn json_lists_the_slots_of_a_record() {
    let schema = json("");
    assert_eq!(schema["schema"], "shop");
    assert_eq!(schema["entities"][2]["abstract"], true);
    let bolt = &schema["entities"][0];
    assert_eq!(bolt["supertypes"], json!(["part"]));
    let slots = json!([
        {"name": "name", "declared_by": "part", "type": "label", "optional": false, "derived": false},
        {"name": "note", "renamed": "grade", "declared_by": "part", "type": "STRING", "optional": false, "derived": false},
        {"name": "mass", "declared_by": "part", "type": "REAL", "optional": true, "derived": true},
        {"name": "sizes", "declared_by": "bolt", "type": "LIST [1:most] OF REAL", "optional": true, "derived": false},
    ]);
    assert_eq!(bolt["attributes"], slots);
    let inverse = json!({"name": "boxes", "declared_by": "bolt", "type": "SET [0:1] OF bolt_box",
        "entity": "bolt_box", "attribute": "bolts"});
    assert_eq!(bolt["inverses"], json!([inverse]));
    assert_eq!(json("bolt")["attributes"], slots);
}

#[test]
fn json_describes_every_kind() {
    let rule =
        json!({"label": "filled", "kind": "where", "declared_by": "label", "text": "SELF <> ''"});
    for (name, kind, field, value) in [
        ("label", "type", "rules", json!([rule])),
        ("head", "enumeration", "items", json!(["flat", "round"])),
        ("stock", "select", "members", json!(["bolt", "label"])),
        (
            "most",
            "constant",
            "source",
            json!("most : INTEGER := 2 * 3;"),
        ),
        ("half", "function", "used_by", json!(["bolt.mass"])),
        (
            "clear",
            "procedure",
            "parameters",
            json!([{"name": "x", "type": "REAL", "var": true}]),
        ),
        ("few", "rule", "entities", json!(["bolt"])),
    ] {
        let shown = json(name);
        assert_eq!((&shown["kind"], &shown[field]), (&json!(kind), &value));
    }
}

#[test]
fn an_unknown_name_gets_near_ones() {
    for (name, help) in [
        ("blot", "did you mean `bolt`?"),
        ("bol", "did you mean `bolt` or `bolt_box`?"),
        ("sizes", "did you mean `bolt`?"),
        ("part.name", "did you mean `part`?"),
        ("zebra", "leave the name out to list its declarations"),
    ] {
        let run = run(name);
        assert_eq!((run.code, &*run.out), (2, ""));
        assert_eq!(
            run.err,
            format!("error: shop declares no `{name}`; {help}\n")
        );
    }
}

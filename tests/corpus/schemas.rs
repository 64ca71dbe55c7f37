//! The bundled schemas and the catalog, against the official files.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::{fs, thread};

use express_tests::{corpus, expressc, official_schema, succeed, workspace};
use serde_json::Value;

fn json(arguments: &[&str]) -> Value {
    let output = expressc()
        .args(arguments)
        .args(["--format", "json"])
        .output()
        .unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

fn official(version: &str) -> String {
    corpus(&format!("schemas/ifc/IFC{version}.exp"))
        .display()
        .to_string()
}

#[test]
fn bundled_entities_have_the_attributes_of_ifc() {
    for version in ["2X3", "4", "4X2"] {
        let bundled = format!("COLUMNS_{version}");
        assert_eq!(
            json(&["check", &bundled])["diagnostics"],
            Value::Array(Vec::new())
        );
        let (ours, theirs) = (
            json(&["show", &bundled]),
            json(&["show", &official(version)]),
        );
        let record = |entity: &Value| {
            let attributes = entity["attributes"].as_array().unwrap().iter();
            Vec::from_iter(
                attributes
                    .map(|a| ["name", "type", "optional", "derived"].map(|key| a[key].clone())),
            )
        };
        // Those without attributes only stand in for parts of IFC that are left out.
        for entity in ours["entities"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|e| !record(e).is_empty())
        {
            let mut entities = theirs["entities"].as_array().unwrap().iter();
            let original = entities
                .find(|other| other["name"] == entity["name"])
                .unwrap();
            assert_eq!(
                record(entity),
                record(original),
                "{bundled} {}",
                entity["name"]
            );
        }
    }
}

#[test]
fn bundled_models_break_the_same_rules_under_ifc() {
    let faults = [
        "31 IfcColumn.CorrectPredefinedType",
        "32 IfcColumn.CorrectTypeAssigned",
    ];
    for (model, version, expected) in [
        ("columns_2x3", "2X3", &[][..]),
        ("columns_4", "4", &[]),
        ("columns_4x2", "4X2", &[]),
        ("columns_4x2_faulty", "4X2", &faults),
    ] {
        let path = workspace().join(format!("schemas/models/{model}.ifc"));
        for schema in [format!("COLUMNS_{version}"), official(version)] {
            let report = json(&["validate", path.to_str().unwrap(), "--schema", &schema]);
            let findings = report["findings"].as_array().unwrap().iter();
            let errors = findings.filter(|finding| finding["severity"] == "error");
            let rules = errors.map(|f| {
                format!(
                    "{} {}",
                    f["instance"],
                    f["rule"].as_str().unwrap_or("no rule")
                )
            });
            assert_eq!(Vec::from_iter(rules), expected, "{model} under {schema}");
        }
    }
}

#[test]
fn the_catalog_s_digests_are_those_of_the_official_files() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut socket in listener.incoming().flatten() {
            let lines = BufReader::new(&socket).lines().map_while(Result::ok);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let file = head[0].split(' ').nth(1).unwrap();
            let body = fs::read(official_schema(
                file.trim_start_matches('/').trim_end_matches(".exp"),
            ))
            .unwrap();
            write!(
                socket,
                "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n",
                body.len()
            )
            .unwrap();
            socket.write_all(&body).unwrap();
        }
    });
    let cache = tempfile::tempdir().unwrap();
    for arguments in [
        &["fetch", "--all", "--mirror", &mirror][..],
        &["diff", "ifc2x3", "ifc4x3_add2"],
    ] {
        // With no other variable, no proxy is inherited.
        succeed(
            expressc()
                .args(arguments)
                .env_clear()
                .env("EXPRESS_CACHE_DIR", cache.path()),
        );
    }
    assert_eq!(fs::read_dir(&cache).unwrap().count(), 17);
}

#[test]
fn fetch_prints_a_copy_at_hand_only_if_its_digest_is_right() {
    let cache = tempfile::tempdir().unwrap();
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("IFC4.exp");
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr();
    let mirror = format!("http://{}", closed.unwrap());
    let fetch = |text: &[u8]| {
        fs::write(&copy, text).unwrap();
        let mut fetch = expressc();
        fetch
            .args(["fetch", "IFC4", "--mirror", &mirror])
            .env_clear();
        fetch.env("EXPRESS_CACHE_DIR", cache.path());
        let output = fetch
            .env("EXPRESS_SCHEMA_PATH", folder.path())
            .output()
            .unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stdout).unwrap(),
        )
    };
    let text = fs::read(official("4")).unwrap();
    assert_eq!(fetch(&text), (Some(0), format!("{}\n", copy.display())));
    assert_eq!(
        fetch(&[&text[..], b"-- edited"].concat()),
        (Some(2), String::new())
    );
}

/// Without this, a change to the plan could cost STEP its speed and fail no test.
#[test]
fn the_walks_of_every_protocol_are_recognised() {
    for name in [
        "AP203", "AP203E2", "AP209E2", "AP214E3", "AP242", "AP242E2", "AP242E4",
    ] {
        let schema = express_compiler::Config::new()
            .load(express_tests::official_schema(name))
            .unwrap();
        let plan = express_compiler::plan::Plan::new(schema.ir());
        for wanted in ["using_items", "using_representations"] {
            let place = schema
                .ir()
                .functions
                .iter()
                .position(|function| function.name == wanted);
            assert!(
                plan.functions[place.unwrap()].walk.is_some(),
                "{name}.{wanted}"
            );
        }
    }
}

/// A twin has no text, like a generated schema.
#[test]
fn rules_compile_against_the_outline_of_an_official_schema() {
    for name in ["IFC4X3_ADD2", "AP214E3"] {
        let loaded = express_evaluator::schema(official_schema(name)).unwrap();
        let twin = express_evaluator::__private::without_types(loaded).unwrap();
        let entity = twin.entities().next().unwrap().name();
        if let Err(error) = express_evaluator::Expression::new(twin, &[entity], "SELF") {
            panic!("{name}: {error}");
        }
    }
}

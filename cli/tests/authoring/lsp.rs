//! The protocol's corners. `tests/editor` has the features, as a real editor uses them.

use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdout};

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use crate::support::{run, start};

struct Session {
    server: Child,
    output: BufReader<ChildStdout>,
}

const URI: &str = "untitled:one";

impl Session {
    fn new(words: &str, capabilities: Value) -> Self {
        let mut server = start(Path::new("."), words);
        let mut session = Self {
            output: BufReader::new(server.stdout.take().unwrap()),
            server,
        };
        session
            .ask("initialize", json!({ "capabilities": capabilities }))
            .unwrap();
        session.tell("initialized", json!({}));
        session
    }

    fn send(&mut self, message: impl Into<Message>) {
        message
            .into()
            .write(self.server.stdin.as_mut().unwrap())
            .unwrap();
    }

    fn tell(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.to_owned(), parameters));
    }

    fn ask(&mut self, method: &str, parameters: Value) -> Result<Value, ResponseError> {
        self.send(Request::new(1.into(), method.to_owned(), parameters));
        loop {
            if let Message::Response(response) = Message::read(&mut self.output).unwrap().unwrap() {
                return response.response_result;
            }
        }
    }

    fn news(&mut self) -> Value {
        match Message::read(&mut self.output).unwrap().unwrap() {
            Message::Notification(news) => news.params,
            other => panic!("{other:?}"),
        }
    }

    fn open(&mut self, uri: &str, text: &str) -> Value {
        let document = json!({ "uri": uri, "languageId": "express", "version": 0, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": document }));
        self.news()
    }

    fn change(&mut self, version: u32, change: Value) -> Value {
        let document = json!({ "uri": URI, "version": version });
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
        self.news()
    }

    fn exit(mut self) -> Option<i32> {
        self.tell("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

fn place(line: u32, character: u32) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } })
}

#[test]
fn bad_messages_get_errors_and_the_server_goes_on() {
    let mut session = Session::new("lsp", json!({}));
    assert_eq!(
        session
            .ask("textDocument/nothing", json!({}))
            .unwrap_err()
            .code,
        -32601
    );
    assert_eq!(
        session
            .ask("textDocument/hover", json!({ "position": 1 }))
            .unwrap_err()
            .code,
        -32602
    );
    session.tell("textDocument/didOpen", json!([]));
    assert!(
        session.news()["message"]
            .as_str()
            .unwrap()
            .contains("didOpen")
    );
    assert_eq!(
        session.ask("textDocument/hover", place(7, 7)).unwrap(),
        Value::Null
    );
    session.ask("shutdown", Value::Null).unwrap();
    assert_eq!(
        session
            .ask("textDocument/hover", place(0, 0))
            .unwrap_err()
            .code,
        -32600
    );
    assert_eq!(session.exit(), Some(0));
    assert_eq!(Session::new("lsp --stdio", json!({})).exit(), Some(1));
}

#[test]
fn input_that_is_not_the_protocol_is_an_error() {
    for input in ["", "hello\n", "Content-Length: 3\r\n\r\n{{{"] {
        let (status, _, errors) = run(Path::new("."), "lsp", input);
        assert!(status == 2 && errors.starts_with("error"), "{errors}");
    }
}

#[test]
fn an_edit_renews_the_diagnostics_of_those_that_interface_the_file() {
    let mut session = Session::new("lsp --deny repeated-member", json!({}));
    let app = "SCHEMA app; USE FROM base; TYPE t = SELECT (tree, tree); END_TYPE; END_SCHEMA;";
    session.open(URI, "SCHEMA base; ENTITY tree; END_ENTITY; END_SCHEMA;");
    assert_eq!(
        session.open("untitled:two", app)["diagnostics"][0]["severity"],
        1
    );
    let own = session.change(5, json!({ "text": "SCHEMA base; END_SCHEMA;" }));
    assert_eq!(own, json!({ "uri": URI, "version": 5, "diagnostics": [] }));
    assert_eq!(session.news()["diagnostics"][0]["code"], "unknown-type");
    session.tell(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": URI } }),
    );
    assert_eq!(session.news(), json!({ "uri": URI, "diagnostics": [] }));
    assert_eq!(session.news()["diagnostics"][0]["code"], "unknown-schema");
    session.exit();
}

#[test]
fn remarks_stay_text_in_a_hover() {
    let text = "SCHEMA s; -- <img src=x> [a](b) \u{1b}\nEND_SCHEMA;";
    for (formats, expected) in [
        (
            ["markdown"],
            "```express\nSCHEMA s;\n```\n\n\\<img src\\=x\\> \\[a\\]\\(b\\) \u{fffd}",
        ),
        (["plaintext"], "SCHEMA s;\n\n<img src=x> [a](b) \u{fffd}"),
    ] {
        let mut session = Session::new(
            "lsp",
            json!({ "textDocument": { "hover": { "contentFormat": formats } } }),
        );
        session.open(URI, text);
        let hover = session.ask("textDocument/hover", place(0, 7)).unwrap();
        assert_eq!(
            hover["contents"],
            json!({ "kind": formats[0], "value": expected })
        );
        session.exit();
    }
}

/// To keep one copy of the text for each edit would take 45 MB.
#[cfg(target_os = "linux")]
#[test]
fn memory_stays_flat_over_a_thousand_edits() {
    let mut session = Session::new("lsp", json!({}));
    let text = format!(
        "SCHEMA s; ENTITY e000; END_ENTITY; END_SCHEMA; (* {} *)",
        "x".repeat(50_000)
    );
    session.open(URI, &text);
    let mut kilobytes_after = |versions: std::ops::Range<u32>| -> u64 {
        for version in versions {
            let range =
                json!({ "start": place(0, 18)["position"], "end": place(0, 21)["position"] });
            session.change(
                version,
                json!({ "range": range, "text": format!("{version:03}") }),
            );
            let hover = session.ask("textDocument/hover", place(0, 17)).unwrap();
            assert!(hover.to_string().contains(&format!("e{version:03}")));
        }
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", session.server.id())).unwrap();
        status
            .split("VmRSS:")
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .parse()
            .unwrap()
    };
    let (early, late) = (kilobytes_after(0..100), kilobytes_after(100..1000));
    assert!(late < early + 10_000, "{early} kB grew to {late} kB");
    session.exit();
}

fn framed(content: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{content}", content.len())
}

#[test]
fn a_malformed_or_early_message_gets_an_error_and_the_server_goes_on() {
    let hover = r#"{"id": 7, "method": "textDocument/hover"}"#;
    let initialize = framed(r#"{"id": 1, "method": "initialize", "params": {}}"#);
    let messages = [
        (framed(hover), "-32002"),
        (framed("{{{"), "-32700"),
        (framed(&"[".repeat(999)), "-32700"),
        (
            framed(r#"{"method": "initialized"}"#) + &framed("[1]"),
            "-32600",
        ),
        (framed(r#"{"id": 1.5, "method": "shutdown"}"#), "-32600"),
        (framed(&" ".repeat((64 << 20) + 1)), "the limit is 64 MiB"),
        ("Length: 2\r\n\r\n{}".to_owned(), "no valid Content-Length"),
        (initialize.clone(), "capabilities"),
        (initialize, "initialized already"),
        (
            framed(r#"{"id": 0, "result": null}"#) + &framed(hover),
            "-32602",
        ),
        (
            framed(r#"{"id": 2, "method": "shutdown"}"#),
            r#""result":null"#,
        ),
    ];
    let input = String::from_iter(messages.iter().map(|(message, _)| message.as_str()));
    let (status, output, errors) = run(Path::new("."), "lsp", &input);
    let answers = Vec::from_iter(output.split("Content-Length: ").skip(1));
    assert_eq!(
        (status, answers.len()),
        (0, messages.len()),
        "{output}{errors}"
    );
    for (answer, (_, expected)) in answers.iter().zip(&messages) {
        assert!(answer.contains(expected), "no {expected} in {answer}");
    }
    let (status, _, errors) = run(
        Path::new("."),
        "lsp",
        "Content-Length: 99999999999999\r\n\r\n{}",
    );
    assert!(status == 2 && errors.contains("cut short"), "{errors}");
}

const APP: &str =
    "SCHEMA app; USE FROM base; ENTITY oak SUBTYPE OF (tree); END_ENTITY; END_SCHEMA;";
const BASE: &str = "SCHEMA base; ENTITY tree; END_ENTITY; END_SCHEMA;";

fn rename(uri: &str, character: u32) -> Value {
    json!({ "textDocument": { "uri": uri }, "position": { "line": 0, "character": character }, "newName": "plant" })
}

fn edited(edit: &Value) -> Vec<&str> {
    edit["changes"]
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .collect()
}

#[cfg(unix)]
#[test]
fn answers_have_the_editors_spelling_also_under_a_link() {
    let real = crate::support::folder(&[("base.exp", BASE)]);
    let outer = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(real.path(), outer.path().join("Projé [v2]")).unwrap();
    let outer = outer.path().display();
    for folder in [
        format!("file://{outer}/Proj%C3%A9%20[v2]"),
        format!("file://localhost{outer}/Proj%c3%a9%20%5bv2%5d"),
        format!("FILE:{outer}/Projé [v2]"),
    ] {
        let mut session = Session::new("lsp", json!({}));
        let app = format!("{folder}/app.exp");
        assert_eq!(
            session.open(&app, APP),
            json!({ "uri": app, "version": 0, "diagnostics": [] })
        );
        let edit = session
            .ask("textDocument/rename", rename(&app, 51))
            .unwrap();
        assert_eq!(edited(&edit), [app, format!("{folder}/base.exp")]);
        session.exit();
    }
}

#[test]
fn only_files_and_new_documents_are_edited() {
    let mut session = Session::new("lsp", json!({}));
    let earlier = "git:/work/app.exp?{\"ref\":\"HEAD\"}";
    session.open(URI, BASE);
    assert_eq!(session.open(earlier, APP)["uri"], earlier);
    assert_eq!(
        edited(&session.ask("textDocument/rename", rename(URI, 21)).unwrap()),
        [URI]
    );
    assert!(
        session
            .ask("textDocument/rename", rename(earlier, 35))
            .is_err()
    );
    assert_eq!(
        session
            .ask("textDocument/formatting", rename(earlier, 0))
            .unwrap(),
        Value::Null
    );
    assert!(
        session
            .ask("textDocument/hover", rename(earlier, 35))
            .unwrap()
            .to_string()
            .contains("ENTITY oak")
    );
    session.exit();
}

#[test]
fn a_bundled_schema_is_found_and_not_edited() {
    let mut session = Session::new("lsp", json!({}));
    let text =
        "SCHEMA s; USE FROM columns_4; ENTITY mast SUBTYPE OF (IfcColumn); END_ENTITY; END_SCHEMA;";
    assert_eq!(session.open(URI, text)["diagnostics"], json!([]));
    let refusal = session
        .ask("textDocument/rename", rename(URI, 56))
        .unwrap_err();
    assert!(
        refusal.message.contains("outside the workspace"),
        "{refusal:?}"
    );
    session.exit();
}

#[test]
fn a_cancelled_request_is_not_worked_on() {
    let mut session = Session::new("lsp", json!({}));
    let entities = String::from_iter((0..2000).map(|n| format!("ENTITY e{n}; END_ENTITY;")));
    session.open(URI, &format!("SCHEMA s; {entities} END_SCHEMA;"));
    // The first answer is larger than the pipe, so the server gets no further until it is read.
    for id in [2, 3] {
        session.send(Request::new(
            id.into(),
            "workspace/symbol".to_owned(),
            json!({ "query": "" }),
        ));
    }
    session.tell("$/cancelRequest", json!({ "id": 3 }));
    // And this one is too, so the cancellation has been read once it is sent.
    session.tell("$/padding", json!(["x".repeat(1 << 20)]));
    let codes = [(); 2].map(
        |()| match Message::read(&mut session.output).unwrap().unwrap() {
            Message::Response(response) => response.response_result.err().map(|error| error.code),
            other => panic!("{other:?}"),
        },
    );
    assert_eq!(codes, [None, Some(-32800)]);
    assert!(
        session
            .ask("textDocument/hover", place(0, 18))
            .unwrap()
            .to_string()
            .contains("ENTITY e0")
    );
    session.exit();
}

#[test]
fn the_server_ends_with_the_editor() {
    let mut editor = start(Path::new("."), "lsp");
    let mut session = Session::new(&format!("lsp --clientProcessId={}", editor.id()), json!({}));
    assert_eq!(session.open(URI, BASE)["diagnostics"], json!([]));
    editor.kill().unwrap();
    editor.wait().unwrap();
    let _open_input = session.server.stdin.take();
    assert_eq!(session.server.wait().unwrap().code(), Some(1));
}

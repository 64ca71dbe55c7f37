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

#[test]
fn a_message_past_a_limit_ends_the_server_with_the_reason() {
    for (input, reason) in [
        (
            "Content-Length: 99999999999999\r\n\r\n".to_owned(),
            "the limit is 64 MiB",
        ),
        ("X: y\r\n".repeat(1000), "longer than the limit"),
        ("Content-Length: 9\r\n\r\n{}".to_owned(), "cut short"),
        (
            format!("Content-Length: 999\r\n\r\n{}", "[".repeat(999)),
            "no JSON-RPC",
        ),
    ] {
        let mut server = start(Path::new("."), "lsp");
        std::io::Write::write_all(server.stdin.as_mut().unwrap(), input.as_bytes()).unwrap();
        let output = server.wait_with_output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(2) && errors.contains(reason),
            "{errors}"
        );
    }
}

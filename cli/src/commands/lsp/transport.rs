//! Messages on standard input and output. `lsp_server`'s own transport ends at the first fault, and allocates whatever
//! length a header claims.

use std::io::{self, BufRead, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId};
use lsp_types::notification::{Cancel, Notification as _};
use serde_json::{Value, json};

use super::cancellation::Cancellation;
use super::{editor_process, uris};

/// Twice the largest schema, for JSON's escapes.
const MOST_BYTES: u64 = 64 << 20;
const MOST_LINE_BYTES: u64 = 4 << 10;
/// A cancellation is seen past this many messages that the server has not reached.
const MOST_WAITING: usize = 4096;

pub enum Event {
    Request(Request),
    Notification(Notification),
    /// The error to answer with.
    Malformed(Value),
    /// The input has ended.
    Closed(io::Result<()>),
    EditorEnded,
}

pub struct Connection {
    pub events: Receiver<Event>,
    pub cancellation: Arc<Cancellation>,
    sender: SyncSender<Event>,
}

impl Connection {
    /// Its threads end with the process.
    pub fn open() -> Self {
        let (sender, events) = sync_channel(MOST_WAITING);
        let connection = Self {
            events,
            cancellation: Arc::default(),
            sender: sender.clone(),
        };
        let cancellation = connection.cancellation.clone();
        thread::spawn(move || {
            let result = forward(&mut io::stdin().lock(), &sender, &cancellation);
            sender.send(Event::Closed(result)).is_ok()
        });
        connection
    }

    pub fn end_with(&self, process: u32) {
        let sender = self.sender.clone();
        thread::spawn(move || {
            editor_process::wait_for_end(process);
            sender.send(Event::EditorEnded).is_ok()
        });
    }

    pub fn send(&self, message: impl Into<Message>) -> io::Result<()> {
        self.send_json(serde_json::to_value(message.into())?)
    }

    pub fn send_json(&self, mut message: Value) -> io::Result<()> {
        uris::unwrap_all(&mut message);
        message["jsonrpc"] = "2.0".into();
        let content = message.to_string();
        let mut out = io::stdout().lock();
        write!(out, "Content-Length: {}\r\n\r\n{content}", content.len())?;
        out.flush()
    }
}

fn forward(
    input: &mut impl BufRead,
    events: &SyncSender<Event>,
    cancellation: &Cancellation,
) -> io::Result<()> {
    while let Some(length) = read_header(input)? {
        let event = match length {
            Some(length) => read_content(input, length)?,
            None => Some(malformed(
                ErrorCode::ParseError,
                Value::Null,
                "the header has no valid Content-Length",
            )),
        };
        match &event {
            Some(Event::Request(request)) => cancellation.expect(&request.id),
            Some(Event::Notification(news)) if news.method == Cancel::METHOD => {
                if let Ok(id) = serde_json::from_value(news.params["id"].clone()) {
                    cancellation.cancel(&id);
                }
                continue;
            }
            _ => {}
        }
        if event.is_some_and(|event| events.send(event).is_err()) {
            break;
        }
    }
    Ok(())
}

/// `None` at the end of the input; else the length of the content, if the header gives it.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<Option<u64>>> {
    let mut length = None;
    let mut has_begun = false;
    let mut line = Vec::new();
    loop {
        line.clear();
        if input.take(MOST_LINE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let text = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if text.is_empty() && has_begun {
            return Ok(Some(length));
        }
        has_begun |= !text.is_empty();
        // After a faulty header, the rest of that message stands before the field.
        if let Some((_, value)) = text.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

/// `None` for a response, which the server never waits for.
fn read_content(input: &mut impl BufRead, length: u64) -> io::Result<Option<Event>> {
    let mut content = Vec::new();
    let read = match length <= MOST_BYTES {
        true => input.take(length).read_to_end(&mut content)? as u64,
        false => io::copy(&mut input.take(length), &mut io::sink())?,
    };
    if read < length {
        let message =
            format!("the editor's last message is cut short, at {read} of {length} bytes");
        return Err(io::Error::other(message));
    }
    let unreadable = |reason: String| Some(malformed(ErrorCode::ParseError, Value::Null, &reason));
    Ok(
        match serde_json::from_str(&String::from_utf8_lossy(&content)) {
            Ok(message) => classify(message),
            Err(_) if length > MOST_BYTES => unreadable(format!(
                "the message has {length} bytes, and the limit is {} MiB",
                MOST_BYTES >> 20
            )),
            Err(error) => unreadable(format!("the message is no JSON: {error}")),
        },
    )
}

fn classify(mut message: Value) -> Option<Event> {
    uris::wrap_all(&mut message);
    let params = message
        .get_mut("params")
        .map(Value::take)
        .unwrap_or_default();
    let id = message
        .get("id")
        .map(|id| serde_json::from_value::<RequestId>(id.clone()));
    let is_response = message.get("result").or(message.get("error")).is_some();
    let method = message["method"].as_str().map(str::to_owned);
    Some(match (method, id) {
        (Some(method), Some(Ok(id))) => Event::Request(Request { id, method, params }),
        (Some(method), None) => Event::Notification(Notification { method, params }),
        (None, Some(_)) if is_response => return None,
        _ => {
            let id = message
                .get("id")
                .filter(|id| id.is_number() || id.is_string());
            let reason = "a request is an object with a `method`, and an `id` that is an integer or a string";
            malformed(
                ErrorCode::InvalidRequest,
                id.cloned().unwrap_or_default(),
                reason,
            )
        }
    })
}

fn malformed(code: ErrorCode, id: Value, reason: &str) -> Event {
    Event::Malformed(json!({ "id": id, "error": { "code": code as i32, "message": reason } }))
}

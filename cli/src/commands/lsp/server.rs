//! The loop: takes in the editor's changes, and publishes diagnostics whenever no message is waiting.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use express_compiler::query::Position;
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::notification::{self as news, Notification as Method};
use lsp_types::request::{Initialize, RegisterCapability, Request as _, Shutdown};
use lsp_types::{LogMessageParams, MessageType, PublishDiagnosticsParams};
use serde_json::json;

use super::capabilities::{self, Client};
use super::requests::{self, refusal};
use super::transport::{Connection, Event};
use super::uris::{self, Documents};
use super::workspaces::Workspaces;
use super::{convert, editor_process};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    BeforeInitialize,
    Serving,
    ShutDown,
}

struct Server<'a> {
    connection: &'a Connection,
    phase: Phase,
    workspaces: Workspaces,
    client: Client,
    documents: Documents,
    /// Those whose diagnostics are out of date, the most urgent first.
    stale: VecDeque<PathBuf>,
}

/// Until `exit`, or the end of the input or of the editor. Returns whether `shutdown` came before.
pub fn serve(connection: &Connection, workspaces: Workspaces) -> anyhow::Result<bool> {
    let mut server = Server {
        connection,
        phase: Phase::BeforeInitialize,
        workspaces,
        client: Client::new(&json!({})),
        documents: Documents::default(),
        stale: VecDeque::new(),
    };
    loop {
        match server.next_event()? {
            Event::Request(request) => {
                let response = connection
                    .cancellation
                    .run(&request.id, || server.answer(&request));
                let cancelled = || {
                    refusal(
                        &request,
                        ErrorCode::RequestCanceled,
                        "the request is cancelled",
                    )
                };
                connection.send(response.unwrap_or_else(cancelled))?;
            }
            Event::Notification(news) if news.method == news::Exit::METHOD => break,
            Event::Notification(news) => server.hear(news)?,
            Event::Malformed(error) => connection.send_json(error)?,
            Event::EditorEnded => break,
            Event::Closed(result) => {
                result?;
                let has_begun = server.phase != Phase::BeforeInitialize;
                anyhow::ensure!(
                    has_begun,
                    "the input ended before an editor asked to `initialize`"
                );
                break;
            }
        }
    }
    Ok(server.phase == Phase::ShutDown)
}

impl Server<'_> {
    /// Publishes diagnostics while none is waiting, so a burst of keystrokes is checked once.
    fn next_event(&mut self) -> anyhow::Result<Event> {
        loop {
            if let Ok(event) = self.connection.events.try_recv() {
                return Ok(event);
            }
            let Some(path) = self.stale.pop_front() else {
                return Ok(self.connection.events.recv()?);
            };
            if let Some(news) = self.diagnostics(&path) {
                self.connection.send(news)?;
            }
        }
    }

    fn answer(&mut self, request: &Request) -> Response {
        match (self.phase, request.method.as_str()) {
            (Phase::BeforeInitialize, Initialize::METHOD) => {
                self.phase = Phase::Serving;
                self.client = Client::new(&request.params);
                self.note_folders();
                // In a container, the editor's id is of no process that the server can see.
                if let Some(id) = self
                    .client
                    .process_id
                    .filter(|id| editor_process::is_running(*id))
                {
                    self.connection.end_with(id);
                }
                Response::new_ok(request.id.clone(), capabilities::of_server())
            }
            (Phase::BeforeInitialize, _) => refusal(
                request,
                ErrorCode::ServerNotInitialized,
                "`initialize` must come first",
            ),
            (Phase::ShutDown, _) => refusal(
                request,
                ErrorCode::InvalidRequest,
                "the server is shut down",
            ),
            (Phase::Serving, Initialize::METHOD) => refusal(
                request,
                ErrorCode::InvalidRequest,
                "the server is initialized already",
            ),
            (Phase::Serving, Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                self.stale.clear();
                Response::new_ok(request.id.clone(), ())
            }
            (Phase::Serving, _) => {
                requests::answer(request, &mut self.workspaces, &self.documents, &self.client)
            }
        }
    }

    /// A notification has no answer, so a faulty one is logged.
    fn hear(&mut self, news: Notification) -> std::io::Result<()> {
        let result = match self.phase {
            Phase::Serving => self.take_in(&news.method, news.params),
            // The protocol lets a server send nothing before `initialize`.
            Phase::BeforeInitialize | Phase::ShutDown => Ok(()),
        };
        result.or_else(|error| {
            self.connection
                .send(notification::<news::LogMessage>(LogMessageParams {
                    typ: MessageType::ERROR,
                    message: format!("`{}` is ignored: {error}", news.method),
                }))
        })
    }

    fn note_folders(&mut self) {
        self.workspaces.set_folders(&self.client.folders);
        self.documents.set_folders(&self.client.folders);
        self.stale = self.documents.open.keys().cloned().collect();
    }

    fn take_in(&mut self, method: &str, parameters: serde_json::Value) -> anyhow::Result<()> {
        match method {
            news::Initialized::METHOD if self.client.watches_files => {
                self.connection.send(watch_request())?
            }
            news::DidOpenTextDocument::METHOD => {
                let document = read::<news::DidOpenTextDocument>(parameters)?.text_document;
                let path = uris::path(&document.uri);
                self.workspaces.open(&document.uri, document.text)?;
                self.documents.note_folders_of(&document.uri);
                self.documents
                    .open
                    .insert(path.clone(), (document.uri, document.version));
                self.note_change(path);
            }
            news::DidChangeTextDocument::METHOD => {
                let changed = read::<news::DidChangeTextDocument>(parameters)?;
                let path = uris::path(&changed.text_document.uri);
                for change in changed.content_changes {
                    let whole = Position::default()..Position::new(u32::MAX, 0);
                    let range = change.range.map_or(whole, |range| {
                        convert::from_position(range.start)..convert::from_position(range.end)
                    });
                    self.workspaces.of(&path).edit(&path, range, &change.text);
                }
                if let Some((_, version)) = self.documents.open.get_mut(&path) {
                    *version = changed.text_document.version;
                }
                self.note_change(path);
            }
            news::DidCloseTextDocument::METHOD => {
                let uri = read::<news::DidCloseTextDocument>(parameters)?
                    .text_document
                    .uri;
                let path = uris::path(&uri);
                self.workspaces.close(&path);
                self.documents.open.remove(&path);
                self.note_change(path);
                let none = PublishDiagnosticsParams::new(uri, Vec::new(), None);
                self.connection
                    .send(notification::<news::PublishDiagnostics>(none))?;
            }
            news::DidChangeWorkspaceFolders::METHOD => {
                let event = read::<news::DidChangeWorkspaceFolders>(parameters)?.event;
                let folders = &mut self.client.folders;
                folders.retain(|uri| {
                    event
                        .removed
                        .iter()
                        .all(|folder| uris::path(&folder.uri) != uris::path(uri))
                });
                folders.extend(event.added.into_iter().map(|folder| folder.uri));
                self.note_folders();
            }
            news::DidSaveTextDocument::METHOD | news::DidChangeWatchedFiles::METHOD => {
                self.workspaces.refresh();
                self.stale = self.documents.open.keys().cloned().collect();
            }
            _ => {}
        }
        Ok(())
    }

    fn note_change(&mut self, path: PathBuf) {
        let affected = self.workspaces.of(&path).affected_by(&path);
        self.stale
            .retain(|other| *other != path && !affected.contains(other));
        self.stale.push_front(path);
        self.stale.extend(affected);
    }

    /// `None` if the document is not open.
    fn diagnostics(&mut self, path: &Path) -> Option<Notification> {
        let (uri, version) = self.documents.open.get(path)?;
        let problems = self.workspaces.of(path).problems(path);
        let diagnostics = problems
            .iter()
            .map(|problem| convert::diagnostic(&self.documents, problem));
        let all = PublishDiagnosticsParams::new(uri.clone(), diagnostics.collect(), Some(*version));
        Some(notification::<news::PublishDiagnostics>(all))
    }
}

fn read<M: Method>(parameters: serde_json::Value) -> serde_json::Result<M::Params> {
    serde_json::from_value(parameters)
}

fn notification<M: Method>(parameters: M::Params) -> Notification {
    Notification::new(M::METHOD.to_owned(), parameters)
}

/// Asks to be told when another program changes a schema.
fn watch_request() -> Request {
    let registration = json!({
        "id": "schemas",
        "method": news::DidChangeWatchedFiles::METHOD,
        "registerOptions": { "watchers": [{ "globPattern": "**/*.{exp,EXP}" }] },
    });
    Request::new(
        0.into(),
        RegisterCapability::METHOD.to_owned(),
        json!({ "registrations": [registration] }),
    )
}

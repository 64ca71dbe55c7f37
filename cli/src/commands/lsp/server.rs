//! The loop: takes in the editor's changes, and publishes diagnostics whenever no message is waiting.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

use express_compiler::query::{Position, Workspace};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as news, Notification as Method};
use lsp_types::request::{RegisterCapability, Request as _, Shutdown};
use lsp_types::{LogMessageParams, MessageType, PublishDiagnosticsParams};
use serde_json::json;

use super::capabilities::Client;
use super::uris::{self, Documents};
use super::{convert, requests};

pub struct Server {
    workspace: Workspace,
    client: Client,
    documents: Documents,
    /// Those whose diagnostics are out of date, the most urgent first.
    stale: VecDeque<PathBuf>,
}

impl Server {
    pub fn new(mut workspace: Workspace, client: Client) -> Self {
        workspace.set_folders(client.folders.iter().map(uris::path));
        Self {
            workspace,
            client,
            documents: Documents::default(),
            stale: VecDeque::new(),
        }
    }

    /// Until `exit` or the end of the input. Returns whether `shutdown` came before.
    pub fn serve(mut self, connection: &Connection) -> anyhow::Result<bool> {
        let send = |message: Message| connection.sender.send(message);
        if self.client.watches_files {
            send(watch_request().into())?;
        }
        let mut is_shut_down = false;
        loop {
            // A burst of keystrokes is checked once.
            let message = match connection.receiver.try_recv() {
                Ok(message) => message,
                Err(_) if let Some(path) = self.stale.pop_front() => {
                    self.diagnostics(&path)
                        .map(|news| send(news.into()))
                        .transpose()?;
                    continue;
                }
                Err(_) => match connection.receiver.recv() {
                    Ok(message) => message,
                    Err(_) => return Ok(is_shut_down),
                },
            };
            let reply = match message {
                Message::Request(request) if is_shut_down => requests::refusal(
                    &request,
                    ErrorCode::InvalidRequest,
                    "the server is shut down",
                )
                .into(),
                Message::Request(request) if request.method == Shutdown::METHOD => {
                    is_shut_down = true;
                    self.stale.clear();
                    Response::new_ok(request.id, ()).into()
                }
                Message::Request(request) => {
                    requests::answer(&request, &mut self.workspace, &self.documents, &self.client)
                        .into()
                }
                Message::Notification(news) if news.method == news::Exit::METHOD => {
                    return Ok(is_shut_down);
                }
                Message::Notification(news) => match self.take_in(&news.method, news.params) {
                    Ok(Some(reply)) => reply.into(),
                    Ok(None) => continue,
                    Err(error) => {
                        let message = format!("`{}` is ignored: {error}", news.method);
                        notification::<news::LogMessage>(LogMessageParams {
                            typ: MessageType::ERROR,
                            message,
                        })
                        .into()
                    }
                },
                Message::Response(_) => continue,
            };
            send(reply)?;
        }
    }

    fn take_in(
        &mut self,
        method: &str,
        parameters: serde_json::Value,
    ) -> serde_json::Result<Option<Notification>> {
        match method {
            news::DidOpenTextDocument::METHOD => {
                let document = read::<news::DidOpenTextDocument>(parameters)?.text_document;
                let path = uris::path(&document.uri);
                self.workspace.open(&path, document.text);
                self.documents
                    .0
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
                    self.workspace.edit(&path, range, &change.text);
                }
                if let Some((_, version)) = self.documents.0.get_mut(&path) {
                    *version = changed.text_document.version;
                }
                self.note_change(path);
            }
            news::DidCloseTextDocument::METHOD => {
                let uri = read::<news::DidCloseTextDocument>(parameters)?
                    .text_document
                    .uri;
                let path = uris::path(&uri);
                self.workspace.close(&path);
                self.documents.0.remove(&path);
                self.note_change(path);
                let none = PublishDiagnosticsParams::new(uri, Vec::new(), None);
                return Ok(Some(notification::<news::PublishDiagnostics>(none)));
            }
            news::DidChangeWorkspaceFolders::METHOD => {
                let event = read::<news::DidChangeWorkspaceFolders>(parameters)?.event;
                let folders = &mut self.client.folders;
                folders.retain(|uri| event.removed.iter().all(|folder| folder.uri != *uri));
                folders.extend(event.added.into_iter().map(|folder| folder.uri));
                self.workspace.set_folders(folders.iter().map(uris::path));
                self.stale = self.documents.0.keys().cloned().collect();
            }
            news::DidSaveTextDocument::METHOD | news::DidChangeWatchedFiles::METHOD => {
                self.workspace.refresh();
                self.stale = self.documents.0.keys().cloned().collect();
            }
            _ => {}
        }
        Ok(None)
    }

    fn note_change(&mut self, path: PathBuf) {
        let affected = self.workspace.affected_by(&path);
        self.stale
            .retain(|other| *other != path && !affected.contains(other));
        self.stale.push_front(path);
        self.stale.extend(affected);
    }

    /// `None` if the document is not open.
    fn diagnostics(&mut self, path: &Path) -> Option<Notification> {
        let (uri, version) = self.documents.0.get(path)?;
        let problems = self.workspace.problems(path);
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

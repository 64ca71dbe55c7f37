//! Answers each request.

use std::path::PathBuf;

use express_compiler::query::{Location, Position, Workspace};
use lsp_server::{ErrorCode, Request, Response};
use lsp_types::request::{self as method, Request as Method};
use lsp_types::{self as lsp, TextDocumentPositionParams, TypeHierarchyItem};

use super::capabilities::Client;
use super::convert;
use super::uris::{self, Documents};
use super::workspaces::Workspaces;

pub fn answer(
    request: &Request,
    workspaces: &mut Workspaces,
    documents: &Documents,
    client: &Client,
) -> Response {
    let named = ["textDocument", "item"].map(|field| request.params[field]["uri"].as_str());
    let uri: Option<lsp::Uri> = named.into_iter().flatten().find_map(|uri| uri.parse().ok());
    let is_read_only = uri.as_ref().is_some_and(|uri| !uris::is_editable(uri));
    let workspace = match &uri {
        Some(uri) => workspaces.of(&uris::path(uri)),
        None => &mut workspaces.shared,
    };
    let locations = |found: Vec<Location>| {
        found
            .iter()
            .filter(|one| documents.can_show(one.path()))
            .map(|one| convert::location(documents, one))
            .collect::<Vec<_>>()
    };
    match request.method.as_str() {
        method::Rename::METHOD if is_read_only => refusal(
            request,
            ErrorCode::RequestFailed,
            "this document is no file, and cannot be edited",
        ),
        method::PrepareRenameRequest::METHOD
        | method::CodeActionRequest::METHOD
        | method::Formatting::METHOD
            if is_read_only =>
        {
            Response::new_ok(request.id.clone(), ())
        }
        method::GotoDefinition::METHOD => reply::<method::GotoDefinition>(request, |asked| {
            let (path, position) = place(&asked.text_document_position_params);
            Ok(Some(
                locations(workspace.definitions(path, position)).into(),
            ))
        }),
        method::References::METHOD => reply::<method::References>(request, |asked| {
            let (path, position) = place(&asked.text_document_position);
            Ok(Some(locations(workspace.references(
                path,
                position,
                asked.context.include_declaration,
            ))))
        }),
        method::PrepareRenameRequest::METHOD => {
            reply::<method::PrepareRenameRequest>(request, |asked| {
                let (path, position) = place(&asked);
                let name = workspace.name_at(path, position);
                Ok(
                    name.map(|name| {
                        lsp::PrepareRenameResponse::Range(convert::range(name.range()))
                    }),
                )
            })
        }
        method::Rename::METHOD => reply::<method::Rename>(request, |asked| {
            let (path, position) = place(&asked.text_document_position);
            let edits = workspace.rename(path, position, &asked.new_name)?;
            Ok(Some(convert::workspace_edit(documents, &edits)))
        }),
        method::HoverRequest::METHOD => reply::<method::HoverRequest>(request, |asked| {
            let (path, position) = place(&asked.text_document_position_params);
            Ok(workspace
                .hover(path, position)
                .map(|hover| convert::hover(&hover, client.reads_markdown)))
        }),
        method::Completion::METHOD => reply::<method::Completion>(request, |asked| {
            let (path, position) = place(&asked.text_document_position);
            let words = workspace.completions(path, position);
            let items = words
                .iter()
                .enumerate()
                .map(|(rank, word)| convert::completion(rank, word));
            Ok(Some(items.collect::<Vec<_>>().into()))
        }),
        method::CodeActionRequest::METHOD => reply::<method::CodeActionRequest>(request, |asked| {
            Ok(Some(quick_fixes(&asked, workspace, documents)))
        }),
        method::DocumentSymbolRequest::METHOD => {
            reply::<method::DocumentSymbolRequest>(request, |asked| {
                let symbols = workspace.outline(uris::path(&asked.text_document.uri));
                Ok(Some(match client.nests_symbols {
                    true => symbols
                        .iter()
                        .map(convert::nested_symbol)
                        .collect::<Vec<_>>()
                        .into(),
                    false => convert::flat_symbols(documents, &symbols, None).into(),
                }))
            })
        }
        method::WorkspaceSymbolRequest::METHOD => {
            reply::<method::WorkspaceSymbolRequest>(request, |asked| {
                let symbols =
                    convert::flat_symbols(documents, &workspace.search(&asked.query), None);
                Ok(Some(lsp::WorkspaceSymbolResponse::Flat(symbols)))
            })
        }
        method::TypeHierarchyPrepare::METHOD => {
            reply::<method::TypeHierarchyPrepare>(request, |asked| {
                let (path, position) = place(&asked.text_document_position_params);
                Ok(workspace
                    .entity(path, position)
                    .map(|entity| convert::hierarchy(documents, &[entity])))
            })
        }
        method::TypeHierarchySupertypes::METHOD => {
            reply::<method::TypeHierarchySupertypes>(request, |asked| {
                let (path, position) = place_of_item(&asked.item);
                Ok(Some(convert::hierarchy(
                    documents,
                    &workspace.supertypes(path, position),
                )))
            })
        }
        method::TypeHierarchySubtypes::METHOD => {
            reply::<method::TypeHierarchySubtypes>(request, |asked| {
                let (path, position) = place_of_item(&asked.item);
                Ok(Some(convert::hierarchy(
                    documents,
                    &workspace.subtypes(path, position),
                )))
            })
        }
        method::SemanticTokensFullRequest::METHOD => {
            reply::<method::SemanticTokensFullRequest>(request, |asked| {
                Ok(Some(
                    convert::semantic_tokens(
                        workspace.highlights(uris::path(&asked.text_document.uri)),
                    )
                    .into(),
                ))
            })
        }
        method::Formatting::METHOD => reply::<method::Formatting>(request, |asked| {
            let edit = workspace.format(uris::path(&asked.text_document.uri));
            Ok(Some(edit.iter().map(convert::text_edit).collect()))
        }),
        other => refusal(
            request,
            ErrorCode::MethodNotFound,
            format!("expressc does not answer `{other}`"),
        ),
    }
}

pub fn refusal(request: &Request, code: ErrorCode, message: impl ToString) -> Response {
    Response::new_err(request.id.clone(), code as i32, message.to_string())
}

fn reply<M: Method>(
    request: &Request,
    work: impl FnOnce(M::Params) -> Result<M::Result, express_compiler::Error>,
) -> Response {
    match serde_json::from_value(request.params.clone()).map(work) {
        Ok(Ok(result)) => Response::new_ok(request.id.clone(), result),
        Ok(Err(error)) => refusal(request, ErrorCode::RequestFailed, error),
        Err(error) => refusal(request, ErrorCode::InvalidParams, error),
    }
}

fn place(asked: &TextDocumentPositionParams) -> (PathBuf, Position) {
    (
        uris::path(&asked.text_document.uri),
        convert::from_position(asked.position),
    )
}

fn place_of_item(item: &TypeHierarchyItem) -> (PathBuf, Position) {
    (
        uris::path(&item.uri),
        convert::from_position(item.selection_range.start),
    )
}

/// For the problems on the lines that are asked about, so that the cursor need not be on the word.
fn quick_fixes(
    asked: &lsp::CodeActionParams,
    workspace: &mut Workspace,
    documents: &Documents,
) -> lsp::CodeActionResponse {
    let kinds = asked.context.only.as_ref();
    if kinds.is_some_and(|kinds| !kinds.contains(&lsp::CodeActionKind::QUICKFIX)) {
        return Vec::new();
    }
    let problems = workspace.problems(uris::path(&asked.text_document.uri));
    let near = problems.iter().filter(|problem| {
        problem.range().start.line() <= asked.range.end.line
            && asked.range.start.line <= problem.range().end.line()
    });
    let actions = near.filter_map(|problem| {
        let fix = problem.fix()?;
        Some(lsp::CodeAction {
            title: format!("Change to `{}`", fix.text()),
            kind: Some(lsp::CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert::diagnostic(documents, problem)]),
            edit: Some(convert::workspace_edit(
                documents,
                std::slice::from_ref(fix),
            )),
            is_preferred: Some(true),
            ..lsp::CodeAction::default()
        })
    });
    actions.map(Into::into).collect()
}

//! What the server offers, and what matters of what the editor does.

use lsp_types::Uri;
use serde_json::{Value, json};

use super::convert::TOKEN_TYPES;

pub struct Client {
    pub process_id: Option<u32>,
    pub folders: Vec<Uri>,
    pub reads_markdown: bool,
    pub nests_symbols: bool,
    pub watches_files: bool,
}

impl Client {
    /// From the parameters of `initialize`, of which any that are missing or odd count as no.
    pub fn new(parameters: &Value) -> Self {
        let capabilities = &parameters["capabilities"];
        let document = &capabilities["textDocument"];
        let folders = match parameters["workspaceFolders"].as_array() {
            Some(folders) => folders.iter().map(|folder| &folder["uri"]).collect(),
            None => vec![&parameters["rootUri"]],
        };
        let formats = document["hover"]["contentFormat"].as_array();
        Self {
            process_id: parameters["processId"]
                .as_u64()
                .and_then(|id| id.try_into().ok()),
            folders: folders
                .into_iter()
                .filter_map(|uri| uri.as_str()?.parse().ok())
                .collect(),
            reads_markdown: formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
        }
    }
}

/// As JSON, since `lsp_types` has no field for the type hierarchy.
pub fn of_server() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "expressc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": { "triggerCharacters": [".", "\\"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES.map(|(_, name)| name), "tokenModifiers": [] },
                "full": true,
            },
            "typeHierarchyProvider": true,
            "workspaceSymbolProvider": true,
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
}

//! Between the protocol's URIs and paths.
//!
//! Editors leave `[`, blanks or accents unescaped, which `lsp_types` refuses, and compare URIs as text. So each URI of an
//! incoming message is escaped whole and wrapped in a valid one, and those of an outgoing message are unwrapped.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

const WRAPPER: &str = "wrapped:";
const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

fn wrapped(spelling: &str) -> String {
    format!(
        "{WRAPPER}{}",
        utf8_percent_encode(spelling, NON_ALPHANUMERIC)
    )
}

fn spelling(wrapped: &str) -> String {
    let escaped = wrapped.strip_prefix(WRAPPER).unwrap_or(wrapped);
    percent_decode_str(escaped).decode_utf8_lossy().into_owned()
}

pub fn wrap_all(message: &mut Value) {
    change_all(message, wrapped);
}

pub fn unwrap_all(message: &mut Value) {
    change_all(message, spelling);
}

fn change_all(value: &mut Value, change: fn(&str) -> String) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| change_all(item, change)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match (name.as_str(), field) {
                    ("uri" | "rootUri", Value::String(uri)) => *uri = change(uri),
                    // An edit of the workspace has them as keys.
                    ("changes", Value::Object(edits)) => {
                        let all = std::mem::take(edits).into_iter();
                        *edits = all.map(|(uri, edit)| (change(&uri), edit)).collect();
                    }
                    (_, field) => change_all(field, change),
                }
            }
        }
        _ => {}
    }
}

fn after_scheme<'a>(spelling: &'a str, scheme: &str) -> Option<&'a str> {
    let (own, rest) = spelling.split_once(':')?;
    own.eq_ignore_ascii_case(scheme).then_some(rest)
}

/// Others, such as `git:` for an earlier version, are only to be read.
pub fn is_editable(uri: &Uri) -> bool {
    let spelling = spelling(uri.as_str());
    ["file", "untitled"]
        .iter()
        .any(|scheme| after_scheme(&spelling, scheme).is_some())
}

/// A document that is no file, such as `untitled:1`, gets a path in no folder.
pub fn path(uri: &Uri) -> PathBuf {
    let spelling = spelling(uri.as_str());
    file_path(&spelling).unwrap_or_else(|| spelling.replace(['/', '\\'], "%2F").into())
}

fn file_path(spelling: &str) -> Option<PathBuf> {
    let rest = after_scheme(spelling, "file")?;
    let (host, path) = match rest.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
        None => ("", rest),
    };
    let path = percent_decode_str(path).decode_utf8_lossy();
    Some(match (host, path.as_bytes()) {
        ("" | "localhost", [b'/', _, b':', ..]) if cfg!(windows) => path[1..].into(),
        ("" | "localhost", _) => path.into_owned().into(),
        _ => format!("//{host}{path}").into(),
    })
}

/// How the editor names documents and folders.
#[derive(Default)]
pub struct Documents {
    /// By their paths, with their versions.
    pub open: BTreeMap<PathBuf, (Uri, i32)>,
    /// The spellings of the workspace's folders, by their real paths.
    folders: BTreeMap<PathBuf, String>,
    /// Likewise for those around the documents that have been open.
    around: BTreeMap<PathBuf, String>,
}

/// The real path and the spelling, if it is a folder that exists.
fn real_folder(spelling: &str) -> Option<(PathBuf, String)> {
    let real = file_path(spelling)?.canonicalize().ok()?;
    Some((real, spelling.trim_end_matches('/').to_owned()))
}

impl Documents {
    pub fn set_folders(&mut self, folders: &[Uri]) {
        let real = |uri: &Uri| real_folder(&spelling(uri.as_str()));
        self.folders = folders.iter().filter_map(real).collect();
    }

    /// Notes the folders around a document that the editor has opened.
    pub fn note_folders_of(&mut self, uri: &Uri) {
        let spelling = spelling(uri.as_str());
        let around = spelling
            .rmatch_indices('/')
            .map(|(end, _)| &spelling[..end]);
        for folder in around
            .filter(|folder| !folder.ends_with(['/', ':']))
            .filter_map(real_folder)
        {
            self.around.entry(folder.0).or_insert(folder.1);
        }
    }

    /// A bundled schema has no file.
    pub fn can_show(&self, path: &Path) -> bool {
        path.is_absolute() || self.open.contains_key(path)
    }

    /// A file that is not open is known by its real path. The editor may have reached its folder through a link.
    pub fn uri(&self, path: &Path) -> Uri {
        if let Some((uri, _)) = self.open.get(path) {
            return uri.clone();
        }
        let nearest = |folders: &BTreeMap<PathBuf, String>| {
            path.ancestors().find_map(|folder| {
                let start = folders.get(folder)?;
                Some(format!(
                    "{start}/{}",
                    escaped(path.strip_prefix(folder).ok()?)
                ))
            })
        };
        let known = nearest(&self.folders).or_else(|| nearest(&self.around));
        let uri = wrapped(&known.unwrap_or_else(|| file_uri(path)));
        uri.parse().expect("all that a URI cannot hold is escaped")
    }
}

fn escaped(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = text
            .replace(r"\\?\UNC\", r"\\")
            .replace(r"\\?\", "")
            .replace('\\', "/");
    }
    utf8_percent_encode(&text, ESCAPED_IN_PATHS).to_string()
}

fn file_uri(path: &Path) -> String {
    let path = escaped(path);
    match path.as_bytes() {
        [b'/', b'/', ..] => format!("file:{path}"),
        [b'/', ..] => format!("file://{path}"),
        _ => format!("file:///{path}"),
    }
}

//! Between the protocol's URIs and paths.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::Uri;

/// The open documents by their paths, with their URIs as the editor spells them and their versions.
#[derive(Default)]
pub struct Documents(pub BTreeMap<PathBuf, (Uri, i32)>);

impl Documents {
    pub fn uri(&self, path: &Path) -> Uri {
        self.0
            .get(path)
            .map_or_else(|| file_uri(path), |(uri, _)| uri.clone())
    }
}

/// A document that is no file, such as `untitled:1`, gets a path in no folder.
pub fn path(uri: &Uri) -> PathBuf {
    if !uri
        .scheme()
        .is_some_and(|scheme| scheme.as_str().eq_ignore_ascii_case("file"))
    {
        return uri.as_str().replace('/', "%2F").into();
    }
    let path = uri.path().as_estr().decode().into_string_lossy();
    let host = uri.authority().map_or("", |authority| authority.as_str());
    match (host, path.as_bytes()) {
        ("" | "localhost", [b'/', _, b':', ..]) if cfg!(windows) => path[1..].into(),
        ("" | "localhost", _) => path.into_owned().into(),
        _ => format!("//{host}{path}").into(),
    }
}

fn file_uri(path: &Path) -> Uri {
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = text
            .replace(r"\\?\UNC\", r"\\")
            .replace(r"\\?\", "")
            .replace('\\', "/");
    }
    let mut uri = match text.as_bytes() {
        [b'/', b'/', ..] => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    }
    .to_owned();
    for byte in text.bytes() {
        match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            true => uri.push(byte.into()),
            false => uri += &format!("%{byte:02X}"),
        }
    }
    uri.parse().expect("all that a URI cannot hold is escaped")
}

//! Resolves an image's URL to a file.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use crate::files::Files;

const MOST_BYTES: u64 = 32 << 20;
/// A page embeds an SVG wherever it shows it, so each use counts.
const MOST_SVG_BYTES: usize = 64 << 20;

#[derive(Debug)]
pub(crate) struct Figures {
    pub files: Arc<Files>,
    /// Those in any folder called `figures`, by their names in lower case.
    by_name: HashMap<String, PathBuf>,
    loaded: HashMap<PathBuf, Result<Arc<[u8]>, String>>,
    svg_bytes: usize,
}

impl Figures {
    pub fn new(files: Files) -> Self {
        let lower =
            |name: Option<&OsStr>| name.unwrap_or_default().to_string_lossy().to_lowercase();
        let shared = files
            .paths
            .iter()
            .rev()
            .filter(|path| lower(path.parent().and_then(Path::file_name)) == "figures");
        Self {
            by_name: shared
                .map(|path| (lower(path.file_name()), path.clone()))
                .collect(),
            files: Arc::new(files),
            loaded: HashMap::new(),
            svg_bytes: 0,
        }
    }

    /// By its path from `page`, else by its name: published text has paths for the site that it was made for.
    pub fn find(&mut self, page: Option<&Path>, address: &str) -> Result<Arc<[u8]>, String> {
        let path = percent_decode_str(address.split(['?', '#']).next().unwrap_or_default())
            .decode_utf8_lossy()
            .replace('\\', "/");
        let name = path.rsplit('/').next().unwrap_or_default().to_lowercase();
        if !matches!(
            name.rsplit('.').next(),
            Some("png" | "jpg" | "jpeg" | "gif" | "webp" | "svg")
        ) {
            return Err("it is no PNG, JPEG, GIF, WebP or SVG file".to_owned());
        }
        // Windows would ask another machine for `//host/share`.
        let is_relative = !path.starts_with('/') && !path.contains(':');
        let direct = match page.and_then(Path::parent).filter(|_| is_relative) {
            Some(folder) => self.load(folder.join(path)),
            None => Err("it lies outside the prose's folder".to_owned()),
        };
        let bytes = direct.or_else(|reason| {
            let shared = self.by_name.get(&name).cloned();
            shared.map_or(Err(reason), |path| self.load(path))
        })?;
        if name.ends_with("svg") || bytes.trim_ascii_start().starts_with(b"<") {
            if self.svg_bytes + bytes.len() > MOST_SVG_BYTES {
                return Err(format!(
                    "the SVG figures come to more than {} MiB, which is the limit",
                    MOST_SVG_BYTES >> 20
                ));
            }
            self.svg_bytes += bytes.len();
        }
        Ok(bytes)
    }

    /// Once, by whichever path it is reached.
    fn load(&mut self, path: PathBuf) -> Result<Arc<[u8]>, String> {
        let loaded = self
            .loaded
            .entry(path.canonicalize().unwrap_or(path))
            .or_insert_with_key(|path| self.files.bytes(path, MOST_BYTES).map(Arc::from));
        loaded.clone()
    }
}

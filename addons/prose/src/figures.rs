//! Finds the picture that an address in prose stands for.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use percent_encoding::percent_decode_str;

use crate::files::Files;

const MOST_BYTES: u64 = 32 << 20;

#[derive(Debug)]
pub(crate) struct Figures {
    pub files: Arc<Files>,
    /// Those in any folder called `figures`, by their names in lower case.
    by_name: HashMap<String, PathBuf>,
    loaded: HashMap<PathBuf, Result<Arc<[u8]>, String>>,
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
        direct.or_else(|reason| {
            self.by_name
                .get(&name)
                .cloned()
                .map_or(Err(reason), |path| self.load(path))
        })
    }

    fn load(&mut self, path: PathBuf) -> Result<Arc<[u8]>, String> {
        let loaded = self
            .loaded
            .entry(path)
            .or_insert_with_key(|path| self.files.bytes(path, MOST_BYTES).map(Arc::from));
        loaded.clone()
    }
}

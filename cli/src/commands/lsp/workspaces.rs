//! The editor's documents. One that is only to be read, such as an earlier version from `git:`, has a workspace to
//! itself, so that it hides no file and no rename reaches it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use express_compiler::query::Workspace;
use express_compiler::{Config, Error};
use lsp_types::Uri;

use super::uris;

pub struct Workspaces {
    config: Config,
    cancelled: Arc<AtomicBool>,
    folders: Vec<PathBuf>,
    pub shared: Workspace,
    read_only: BTreeMap<PathBuf, Workspace>,
}

impl Workspaces {
    pub fn new(config: Config, cancelled: Arc<AtomicBool>) -> Result<Self, Error> {
        let mut shared = Workspace::new(config.clone())?;
        shared.cancel_when(cancelled.clone());
        Ok(Self {
            config,
            cancelled,
            folders: Vec::new(),
            shared,
            read_only: BTreeMap::new(),
        })
    }

    pub fn of(&mut self, path: &Path) -> &mut Workspace {
        self.read_only.get_mut(path).unwrap_or(&mut self.shared)
    }

    pub fn open(&mut self, uri: &Uri, text: String) -> Result<(), Error> {
        let path = uris::path(uri);
        if !uris::is_editable(uri) {
            let mut own = Workspace::new(self.config.clone())?;
            own.cancel_when(self.cancelled.clone());
            own.set_folders(&self.folders);
            self.read_only.insert(path.clone(), own);
        }
        self.of(&path).open(&path, text);
        Ok(())
    }

    pub fn close(&mut self, path: &Path) {
        if self.read_only.remove(path).is_none() {
            self.shared.close(path);
        }
    }

    pub fn set_folders(&mut self, folders: &[Uri]) {
        self.folders = folders.iter().map(uris::path).collect();
        for workspace in self.read_only.values_mut().chain([&mut self.shared]) {
            workspace.set_folders(&self.folders);
        }
    }

    pub fn refresh(&mut self) {
        self.read_only.values_mut().for_each(Workspace::refresh);
        self.shared.refresh();
    }
}

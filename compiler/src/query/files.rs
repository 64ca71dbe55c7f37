//! The open texts and the files around them, and which of them one question needs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, real};
use super::parsed::Parsed;
use crate::input::Content;
use crate::load::{self, Library, Lookup, files};
use crate::syntax::{self, Outline};
use crate::{Input, limits, parallel};

#[derive(Clone)]
pub struct Document {
    /// As the editor knows it.
    pub path: PathBuf,
    pub text: String,
    outline: OnceLock<Outline>,
}

impl Document {
    pub fn new(path: PathBuf, text: String) -> Self {
        Self {
            path,
            text,
            outline: OnceLock::new(),
        }
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| syntax::outline(&self.text))
    }
}

#[derive(Default)]
pub struct Files {
    pub include_dirs: Vec<PathBuf>,
    pub folders: Vec<PathBuf>,
    /// By real path. They hide the files on disk.
    pub open: BTreeMap<PathBuf, Document>,
    pub is_catalog_current: bool,
    pub cancelled: Arc<AtomicBool>,
    pub lookup: Lookup,
    /// What `lookup` gave for each upper-case name, since the catalog was last updated.
    looked_up: FxHashMap<String, Option<Input>>,
    catalog: Catalog,
    parsed: Option<Parsed>,
}

/// Some files with all that they interface. The first file is the first that was asked for.
pub struct Loaded {
    pub library: Library<'static>,
    pub roots: Vec<usize>,
    /// For each file, the path that the editor knows.
    pub paths: Vec<PathBuf>,
}

/// Whether a declaration with a syntax error is left out, as by `check`, or takes part as it was repaired.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Broken {
    LeftOut,
    Repaired,
}

impl Files {
    /// In which changes can be tried out.
    pub fn copy(&self) -> Self {
        Self {
            include_dirs: self.include_dirs.clone(),
            folders: self.folders.clone(),
            open: self.open.clone(),
            is_catalog_current: self.is_catalog_current,
            cancelled: self.cancelled.clone(),
            lookup: self.lookup,
            looked_up: self.looked_up.clone(),
            catalog: self.catalog.clone(),
            parsed: None,
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    /// Loads the files for `look`, which runs on a stack that is big enough for the front end.
    pub fn with_loaded<T: Send>(
        &mut self,
        wanted: &[PathBuf],
        broken: Broken,
        look: impl FnOnce(&Loaded) -> T + Send,
    ) -> T {
        parallel::with_big_stack(|| {
            let reuses = self.parsed.as_ref().map_or(0, |parsed| parsed.reuses + 1);
            let loaded = self.load(wanted, broken);
            let seen = look(&loaded);
            self.parsed = Parsed::new(loaded.library, reuses);
            seen
        })
    }

    fn load(&mut self, wanted: &[PathBuf], broken: Broken) -> Loaded {
        let mut loaded = Loaded {
            library: Library::new(&[]),
            roots: Vec::new(),
            paths: Vec::new(),
        };
        let mut seen = FxHashSet::default();
        for path in wanted.iter().map(|path| real(path)) {
            // The first file is always there.
            if (seen.is_empty() || !self.is_cancelled()) && seen.insert(path.clone()) {
                self.add(&mut loaded, path, broken);
            }
        }
        let given: Vec<usize> = (0..loaded.library.schemas.len()).collect();
        let (mut declarers, mut next) = (None, 0);
        while let Some(entry) = loaded.library.schemas.get(next) {
            let (library, file) = (&loaded.library, entry.syntax.span.file as usize);
            let names = entry
                .syntax
                .interfaces
                .iter()
                .map(|clause| library.sources.text(clause.schema.span));
            let needed = names
                .filter(|name| library.schema_in(file, name).is_none())
                .filter_map(|name| {
                    let declarers = declarers.get_or_insert_with(|| self.declarers());
                    let name = name.to_ascii_uppercase();
                    let nearby = choose(declarers, &name, library.files[file].path.as_deref()?);
                    nearby.map(Path::to_owned).or_else(|| self.look_up(&name))
                });
            for path in needed.collect::<Vec<_>>() {
                if !self.is_cancelled() && seen.insert(path.clone()) {
                    self.add(&mut loaded, path, broken);
                }
            }
            next += 1;
        }
        loaded
            .library
            .link(&given)
            .expect("with no include folder, linking reads nothing");
        loaded.roots = load::roots(&loaded.library, &given);
        loaded
    }

    /// A file that cannot be read counts as empty.
    fn add(&mut self, loaded: &mut Loaded, path: PathBuf, broken: Broken) {
        let (shown, text) = match self.open.get(&path) {
            Some(Document { path, text, .. }) => (
                path.clone(),
                (text.len() <= limits::FILE_SIZE).then(|| text.clone()),
            ),
            None => (
                path.clone(),
                match self.published(&path) {
                    Some(input) => input.current_text(),
                    None => files::read(&path).unwrap_or(Some(String::new())),
                },
            ),
        };
        let library = &mut loaded.library;
        // Only the first file finds it.
        let mut earlier = self.parsed.take();
        if let Some(earlier) = &mut earlier {
            std::mem::swap(&mut library.symbols, &mut earlier.symbols);
        }
        let mut known = |text: &str, unit| earlier.as_mut()?.take(text, unit);
        let file = library.add_text(shown.display().to_string(), text, Some(path), &mut known);
        loaded.paths.push(shown);
        if broken == Broken::Repaired {
            for entry in &mut library.schemas[library.files[file].schemas.clone()] {
                let schema = &mut entry.syntax;
                schema.declarations.append(&mut schema.salvaged);
                schema.interfaces.append(&mut schema.salvaged_interfaces);
            }
        }
    }

    /// The files that interface this one, directly or not.
    pub fn dependents(&mut self, path: &Path) -> Vec<PathBuf> {
        let declarers = self.declarers();
        let mut users: FxHashMap<&Path, Vec<&PathBuf>> = FxHashMap::default();
        for (user, outline) in self.outlines() {
            let foreign = outline
                .interfaced
                .iter()
                .filter(|name| !outline.declared.contains(name));
            for used in foreign.filter_map(|name| choose(&declarers, name, user)) {
                users.entry(used).or_default().push(user);
            }
        }
        let (mut found, mut seen, mut pending) =
            (Vec::new(), FxHashSet::default(), vec![real(path)]);
        while let Some(used) = pending.pop() {
            for user in users
                .get(used.as_path())
                .into_iter()
                .flatten()
                .filter(|user| seen.insert(**user))
            {
                found.push((*user).clone());
                pending.push((*user).clone());
            }
        }
        found
    }

    fn declarers(&mut self) -> files::Index {
        if !std::mem::replace(&mut self.is_catalog_current, true) {
            self.looked_up.clear();
            let beside = self
                .open
                .keys()
                .filter_map(|path| Some(path.parent()?.to_owned()));
            self.catalog
                .update(&self.include_dirs, &self.folders, &beside.collect());
        }
        let declared = self
            .outlines()
            .map(|(path, outline)| (path.clone(), outline.declared.clone()));
        files::by_name(declared.collect())
    }

    /// The path of a schema that only the lookup knows. A bundled one gets a name in no folder.
    fn look_up(&mut self, name: &str) -> Option<PathBuf> {
        let find = || self.lookup.find(name).ok();
        let input = self.looked_up.entry(name.to_owned()).or_insert_with(find);
        Some(path_of(input.as_ref()?))
    }

    /// The schema at this path, if only the lookup has led to it.
    pub fn published(&self, path: &Path) -> Option<&Input> {
        let mut inputs = self.looked_up.values().flatten();
        inputs.find(|input| path_of(input) == path)
    }

    /// The names of all the schemas that an interface clause could name, in upper case.
    pub fn schema_names(&mut self) -> Vec<String> {
        let mut names: Vec<_> = self.declarers().into_keys().collect();
        names.sort();
        names
    }

    /// Opening a file does not change its rank.
    fn outlines(&self) -> impl Iterator<Item = (&PathBuf, &Outline)> {
        let listed: FxHashSet<_> = self.catalog.outlines().map(|(path, _)| path).collect();
        let saved = self
            .catalog
            .outlines()
            .map(|(path, saved)| (path, self.open.get(path).map_or(saved, Document::outline)));
        let others = self
            .open
            .iter()
            .filter(move |(path, _)| !listed.contains(path));
        saved.chain(others.map(|(path, document)| (path, document.outline())))
    }
}

fn choose<'a>(declarers: &'a files::Index, name: &str, asker: &Path) -> Option<&'a Path> {
    files::choose(declarers.get(name)?, Some(asker))
}

fn path_of(input: &Input) -> PathBuf {
    match &input.content {
        Content::Path(path) => real(path),
        Content::Text { name, .. } => name.into(),
    }
}

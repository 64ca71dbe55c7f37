//! Expands a command's files and folders into models, and counts their outcomes.

use std::fmt;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::container::{looks_like_model, names_model};
use crate::text::{Printable, counted};

/// Displays as the closing summary.
#[derive(Clone, Default)]
pub struct Batch {
    /// By exit status: valid, not valid, and not validated.
    counts: [usize; 3],
    has_folder: bool,
    skipped: Vec<String>,
}

/// A model, or a folder with the reason that it cannot be used.
pub type Entry = Result<PathBuf, (PathBuf, String)>;

impl Batch {
    /// Each model in order. A folder stands for the models in it at any depth, by their names; hidden files and links
    /// to folders are passed over.
    pub fn models(&mut self, paths: &[PathBuf]) -> Vec<Entry> {
        let mut models = Vec::new();
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                models.push(Ok(path.clone()));
                continue;
            }
            self.has_folder = true;
            let before = models.len();
            let mut pending = vec![(path.clone(), true)];
            while let Some((path, is_folder)) = pending.pop() {
                match is_folder.then(|| self.entries(&path)) {
                    None => models.push(Ok(path)),
                    Some(Ok(entries)) => pending.extend(entries.into_iter().rev()),
                    Some(Err(error)) => models.push(Err((path, error.to_string()))),
                }
            }
            if models.len() == before {
                let reason = "the folder holds no model, such as an .ifc, .stp or .step file";
                models.push(Err((path.clone(), reason.to_owned())));
            }
        }
        models
    }

    /// The folders and models in a folder, sorted; with whether each is a folder.
    fn entries(&mut self, folder: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
        let mut all = fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?;
        all.sort_by_key(fs::DirEntry::file_name);
        let mut entries = Vec::new();
        for entry in all {
            let path = entry.path();
            let name = entry.file_name();
            let is_hidden = name.as_encoded_bytes().starts_with(b".");
            if entry.file_type()?.is_dir() {
                entries.extend((!is_hidden).then_some((path, true)));
                continue;
            }
            let is_named = names_model(&path);
            let reason = match fs::metadata(&path) {
                // macOS keeps a file's metadata so on drives that have no room for it.
                _ if name.as_encoded_bytes().starts_with(b"._") => None,
                _ if is_hidden => is_named.then_some("it is hidden"),
                Ok(target) if target.is_dir() => Some("it is a link to a folder"),
                // A pipe would never end, while a link that dangles is worth its error.
                Ok(target) if !target.is_file() => is_named.then_some("it is no regular file"),
                _ if is_named => {
                    entries.push((path, false));
                    continue;
                }
                _ => looks_like_model(&path)
                    .is_ok_and(|is_model| is_model)
                    .then_some("it holds a model, but lacks a model's extension"),
            };
            let line = |reason| format!("skipped {}: {reason}", path.display());
            self.skipped.extend(reason.map(line));
        }
        Ok(entries)
    }

    pub fn count(&mut self, exit_code: u8) {
        self.counts[usize::from(exit_code)] += 1;
    }

    /// Whether a summary is due.
    pub fn has_folder(&self) -> bool {
        self.has_folder
    }

    /// A line for each file in a folder that looks like a model, and is not among the models.
    pub fn skipped(&self) -> &[String] {
        &self.skipped
    }
}

impl fmt::Display for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.skipped {
            writeln!(f, "{}", Printable(line))?;
        }
        let [valid, faulty, failed] = self.counts;
        write!(
            f,
            "{}: {valid} valid, {faulty} not valid",
            counted(valid + faulty + failed, "model")
        )?;
        if failed > 0 {
            write!(f, ", {failed} could not be validated")?;
        }
        Ok(())
    }
}

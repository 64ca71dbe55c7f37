//! The models that a command is given, folders and all, and what came of them.

use std::fmt;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::outcome::FileOutcome;
use crate::container::names_model;
use crate::text::counted;

/// Displays as the closing summary.
#[derive(Default)]
pub struct Batch {
    /// By exit status: valid, not valid, and not validated.
    counts: [usize; 3],
    has_folder: bool,
}

impl Batch {
    /// Each model in order, or a folder that cannot be used. A folder stands for the models in it at any
    /// depth, by their names; hidden files and links to folders are passed over.
    pub fn models(&mut self, paths: &[PathBuf]) -> Vec<Result<PathBuf, FileOutcome>> {
        let mut models = Vec::new();
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                models.push(Ok(path.clone()));
                continue;
            }
            self.has_folder = true;
            let (before, mut pending) = (models.len(), vec![(path.clone(), true)]);
            while let Some((path, is_folder)) = pending.pop() {
                match is_folder.then(|| entries(&path)) {
                    None => models.push(Ok(path)),
                    Some(Ok(entries)) => pending.extend(entries.into_iter().rev()),
                    Some(Err(error)) => {
                        models.push(Err(FileOutcome::failed(&path, error.to_string())))
                    }
                }
            }
            if models.len() == before {
                let reason = "the folder holds no model, such as an .ifc, .stp or .step file";
                models.push(Err(FileOutcome::failed(path, reason.to_owned())));
            }
        }
        models
    }

    pub fn count(&mut self, outcome: &FileOutcome) {
        self.counts[usize::from(outcome.exit_code())] += 1;
    }

    /// Whether a summary is due.
    pub fn has_folder(&self) -> bool {
        self.has_folder
    }
}

/// The folders and models in a folder, sorted; with whether each is a folder.
fn entries(folder: &Path) -> io::Result<Vec<(PathBuf, bool)>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let (path, is_folder) = (entry.path(), entry.file_type()?.is_dir());
        // A pipe would never end, while a link that dangles is worth its error.
        let is_model =
            names_model(&path) && fs::metadata(&path).map_or(true, |metadata| metadata.is_file());
        if (is_folder || is_model) && !entry.file_name().as_encoded_bytes().starts_with(b".") {
            entries.push((path, is_folder));
        }
    }
    entries.sort();
    Ok(entries)
}

impl fmt::Display for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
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

//! Compares two models, and writes the result as text or JSON.

use std::io::{self, BufWriter, Write};

use express_ifc::{Comparison, ElementAction, ElementChange};
use serde::Serialize;

use crate::assemble::unread_warning;
use crate::error::{Outcome, Result};
use crate::model_file::ModelFile;
use crate::text::{counted, printable};
use crate::toolkit::Toolkit;

/// The result of [`Toolkit::compare`]. It serialises as the JSON of `expressc compare`.
#[derive(Clone, Debug)]
pub struct Compared {
    files: [String; 2],
    comparison: Comparison,
    warnings: Vec<String>,
    outcome: Outcome,
}

impl Toolkit {
    /// Lists the elements that were added, removed or changed, as [`express_ifc::compare`] does.
    ///
    /// # Errors
    /// If the job is cancelled.
    pub fn compare(&self, old: &ModelFile, new: &ModelFile) -> Result<Compared> {
        self.cancellation.check()?;
        let comparison = self.as_job(|| Ok(express_ifc::compare(&old.model, &new.model)))?;
        let mut warnings = Vec::from_iter([old, new].into_iter().filter_map(unread_warning));
        let outcome = if warnings.is_empty() {
            Outcome::Clean
        } else {
            Outcome::FaultyInput
        };
        warnings.extend_from_slice(comparison.warnings());
        Ok(Compared {
            files: [old, new].map(|model| model.path.display().to_string()),
            comparison,
            warnings,
            outcome,
        })
    }
}

impl Compared {
    /// The removed, then the added, then the changed elements, each in the order of their keys.
    pub fn changes(&self) -> &[ElementChange] {
        self.comparison.changes()
    }

    /// The number of elements that are the same in both models.
    pub fn unchanged(&self) -> usize {
        self.comparison.unchanged()
    }

    /// Reasons to doubt the result, such as a duplicate GlobalId or a model that was not read completely.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// [`Outcome::FaultyInput`] if a model was not read completely. Changes do not affect the outcome.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Writes a line for each element and each difference, and then the counts.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_text(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        let one_line = |text: &str| printable(text).replace('\n', "\\n");
        for change in self.changes() {
            let name = change
                .name()
                .map(|name| format!(" '{name}'"))
                .unwrap_or_default();
            let line = format!(
                "{:7} {} {}{name}",
                change.action(),
                change.entity(),
                change.key()
            );
            writeln!(out, "{}", one_line(&line))?;
            for difference in change.differences() {
                let old = difference.old_value().unwrap_or("(none)");
                let new = difference.new_value().unwrap_or("(none)");
                let line = match old == new {
                    true => format!("{}: {new}, with other content", difference.what()),
                    false => format!("{}: {old} → {new}", difference.what()),
                };
                writeln!(out, "          {}", one_line(&line))?;
            }
        }
        let count = |action| {
            self.changes()
                .iter()
                .filter(|change| change.action() == action)
                .count()
        };
        writeln!(
            out,
            "{} removed, {} added, {} changed, {} unchanged",
            counted(count(ElementAction::Removed), "element"),
            count(ElementAction::Added),
            count(ElementAction::Changed),
            self.comparison.unchanged()
        )?;
        out.flush()
    }

    /// Writes one line of JSON.
    ///
    /// # Errors
    /// If the writer fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        serde_json::to_writer(&mut out, self)?;
        writeln!(out)?;
        out.flush()
    }
}

#[derive(Serialize)]
struct ComparedJson<'a> {
    old: &'a str,
    new: &'a str,
    unchanged: usize,
    changes: Vec<ChangeJson<'a>>,
}

#[derive(Serialize)]
struct ChangeJson<'a> {
    action: String,
    key: &'a str,
    entity: &'a str,
    name: Option<&'a str>,
    old_instance: Option<u64>,
    new_instance: Option<u64>,
    differences: Vec<DifferenceJson<'a>>,
}

#[derive(Serialize)]
struct DifferenceJson<'a> {
    what: &'a str,
    old: Option<&'a str>,
    new: Option<&'a str>,
}

impl<'a> ChangeJson<'a> {
    fn new(change: &'a ElementChange) -> Self {
        let differences = change
            .differences()
            .iter()
            .map(|difference| DifferenceJson {
                what: difference.what(),
                old: difference.old_value(),
                new: difference.new_value(),
            });
        Self {
            action: change.action().to_string(),
            key: change.key(),
            entity: change.entity(),
            name: change.name(),
            old_instance: change.old_number(),
            new_instance: change.new_number(),
            differences: differences.collect(),
        }
    }
}

impl Serialize for Compared {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let json = ComparedJson {
            old: &self.files[0],
            new: &self.files[1],
            unchanged: self.comparison.unchanged(),
            changes: self.changes().iter().map(ChangeJson::new).collect(),
        };
        json.serialize(serializer)
    }
}

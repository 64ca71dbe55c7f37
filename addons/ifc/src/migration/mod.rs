//! The IFC-specific passes of a migration: the changes that a map cannot express, since they need a loop, arithmetic or
//! the property set templates. express-migrate runs these passes, so most programs need not call them.
//!
//! ```
//! # let model = express_evaluator::open("../../schemas/models/columns_4.ifc")?;
//! use express_ifc::migration::Pass;
//!
//! let target = express_evaluator::schema_named("COLUMNS_2X3")?;
//! assert!(Pass::before_step(model.schema(), target).is_empty()); // these are no versions of IFC
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod ancestors;
mod classifications;
mod curves;
mod editor;
mod edits;
mod georeferencing;
mod links;
mod meshes;
mod namesakes;
mod points;
mod reinforcement;
mod schedules;
mod sets;
mod sharing;
mod successors;
mod sweeps;
mod unused;
mod values;
mod version;

use std::sync::OnceLock;

use express_runtime::{Model, Schema};

use crate::error::Result;
use crate::templates::Templates;
use editor::Editor;
pub use edits::{Edits, Effect, Note};
use version::Version;

/// One transformation of a model, such as turning meshes into breps. It does not change the model, but returns
/// [`Edits`].
#[derive(Debug)]
pub struct Pass(Job);

#[derive(Debug)]
enum Job {
    Plain(fn(&mut Editor<'_>)),
    /// The templates are read when a model first needs them.
    StandardSets([Version; 2], OnceLock<Result<[Templates; 2]>>),
    Namesakes([Version; 2]),
    Unused(Version),
    TaskTimes,
}

impl Pass {
    /// The passes to run, in order, on a model of `old` before the migration step to `new`. They replace entities that
    /// `new` lacks with entities that both schemas have.
    pub fn before_step(old: &Schema, new: &Schema) -> Vec<Self> {
        if !matches!(
            Version::pair(old, new),
            Some([Version::Ifc4 | Version::Ifc4x3, Version::Ifc2x3])
        ) {
            return Vec::new();
        }
        // Sweeps are measured along the curves that the first pass has written.
        let restate = |editor: &mut Editor<'_>| {
            let mut points = points::Points::default();
            curves::unindex(editor, &mut points);
            meshes::unindex(editor, &mut points);
            points.remove_spent_lists(editor);
            georeferencing::to_sets(editor);
            links::connect_ports(editor);
            links::split_definition_sets(editor);
            classifications::flatten(editor);
            reinforcement::complete(editor);
        };
        vec![Self(Job::Plain(restate)), Self(Job::Plain(sweeps::bound))]
    }

    /// The passes to run, in order, after a model has been migrated from `old` to `new` in any number of steps.
    pub fn after_last_step(old: &Schema, new: &Schema) -> Vec<Self> {
        let Some(versions @ [old, new]) = Version::pair(old, new) else {
            return Vec::new();
        };
        if old == new {
            // Editions share their templates, but not their alignments.
            return Vec::from_iter((new != Version::Ifc2x3).then_some(Self(Job::Unused(new))));
        }
        let jobs = [
            Job::StandardSets(versions, OnceLock::new()),
            Job::Namesakes(versions),
            Job::Unused(new),
        ];
        let last = [Job::TaskTimes, Job::Plain(sharing::unshare)].into_iter();
        let last = last.filter(|_| new == Version::Ifc2x3);
        jobs.into_iter().chain(last).map(Self).collect()
    }

    /// Runs the pass on `model`. `original` is the model before the first migration step. New instances are numbered
    /// from `last_number + 1`.
    pub fn run<S>(&self, model: &Model, original: &Model<S>, last_number: u64) -> Edits {
        let mut editor = Editor::new(model, last_number);
        let original = &|number| original.by_number(number);
        match &self.0 {
            Job::TaskTimes => schedules::assign_times(&mut editor, original),
            Job::Unused(new) => unused::remove(&mut editor, *new, original),
            Job::Plain(job) => job(&mut editor),
            Job::Namesakes(versions) => namesakes::resolve(&mut editor, *versions),
            Job::StandardSets(versions, _) if !sets::are_present(&editor, versions[1]) => {}
            Job::StandardSets(versions, templates) => {
                let read = |version: Version| Templates::outlined(version.name(), model.schema());
                match templates.get_or_init(|| Ok([read(versions[0])?, read(versions[1])?])) {
                    Ok(templates) => sets::follow(&mut editor, *versions, templates, original),
                    Err(error) => {
                        return Edits::skipped(format!(
                            "standard sets keep their old names and types, since {error}"
                        ));
                    }
                }
            }
        }
        editor.finish()
    }
}

//! What changed between two versions of a schema, and whom it breaks.
//!
//! A file stores values by position, and a program reads them by name, so a change may break either. Below, an
//! attribute becomes OPTIONAL: old files are still valid, but new ones may have a `$` that the old schema refuses.
//!
//! ```
//! use express_compiler::Config;
//! use express_compiler::diff::{self, Verdict};
//!
//! let load = |attribute: &str| {
//!     let text = format!("SCHEMA s; ENTITY door; {attribute}; END_ENTITY; END_SCHEMA;");
//!     Config::new().load_text("s.exp", &text)
//! };
//! let diff = diff::compare(&load("width : REAL")?, &load("width : OPTIONAL REAL")?);
//!
//! let change = &diff.changes()[0];
//! assert_eq!((change.id(), change.subject()), ("attribute-made-optional", "door.width"));
//! assert_eq!(change.old_files(), Verdict::Compatible);
//! assert_eq!(change.new_files(), Verdict::Breaking);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod align;
mod by_name;
mod change;
mod detail;
mod fingerprint;
mod judge;
mod kind;
pub(crate) mod matching;
pub(crate) mod sides;
mod spellings;
mod usage;

use std::collections::BTreeMap;

pub use change::Change;
pub use kind::{Action, Verdict, change_ids};

use crate::parallel::with_big_stack;
use crate::{Schema, ir};
use matching::Matching;
use sides::Both;

/// The changes from one version of a schema to another.
#[derive(Clone, Debug)]
pub struct Diff {
    changes: Vec<Change>,
    /// From a side's name in lower case to the name on the other side.
    counterparts: Both<BTreeMap<String, String>>,
}

/// Compares two versions of a schema. The [module](self) has an example.
pub fn compare(old: &Schema, new: &Schema) -> Diff {
    let schemas = Both {
        old: &old.ir,
        new: &new.ir,
    };
    with_big_stack(|| compare_ir(schemas))
}

fn compare_ir(schemas: Both<&ir::Schema>) -> Diff {
    let mut matching = align::align(schemas);
    let heirs = align::heirs(&matching);
    for pair in align::relocated(&matching, &heirs) {
        matching.join_relocated(pair);
    }
    let mut changes = judge::changes(&matching, &heirs);
    changes.sort_by_cached_key(|change| {
        let member = change.member().map(str::to_ascii_lowercase);
        let declaration = change.declaration().to_ascii_lowercase();
        (
            declaration,
            member,
            change.id(),
            change.message().to_owned(),
        )
    });
    let counterparts = Both::each(|side| counterpart_names(&matching, side));
    by_name::judge(schemas, &counterparts.new, &mut changes);
    Diff {
        changes,
        counterparts,
    }
}

fn counterpart_names(matching: &Matching, side: sides::Side) -> BTreeMap<String, String> {
    let pairs = matching.pairs().map(|pair| {
        let name = |side| matching.name(side, pair[side]);
        (name(side).to_ascii_lowercase(), name(side.other()))
    });
    pairs.collect()
}

impl Diff {
    /// Every change, ordered by subject.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// An entity's change log: the changes to it, to what it inherits, to the types of its
    /// attributes and to the functions that its rules reach.
    ///
    /// `name` may be the old or the new name, in any letter case.
    pub fn for_entity(&self, name: &str) -> Vec<&Change> {
        let name = self.new_name(name).unwrap_or(name);
        let is_entity = |other: &str| other.eq_ignore_ascii_case(name);
        let concerns = |change: &&Change| {
            is_entity(change.declaration()) || change.affects().iter().any(|e| is_entity(e))
        };
        self.changes.iter().filter(concerns).collect()
    }

    /// The changes whose subject is a declaration of any kind, or one of its own members.
    ///
    /// `name` may be the old or the new name, in any letter case.
    pub fn for_declaration(&self, name: &str) -> Vec<&Change> {
        let name = self.new_name(name).unwrap_or(name);
        let concerns = |change: &&Change| change.declaration().eq_ignore_ascii_case(name);
        self.changes.iter().filter(concerns).collect()
    }

    /// The new name of a declaration of the old version; `None` unless both versions have the declaration.
    pub fn new_name(&self, old_name: &str) -> Option<&str> {
        let name = self.counterparts.old.get(&old_name.to_ascii_lowercase());
        name.map(String::as_str)
    }

    /// The old name of a declaration of the new version; `None` unless both versions have the declaration.
    pub fn old_name(&self, new_name: &str) -> Option<&str> {
        let name = self.counterparts.new.get(&new_name.to_ascii_lowercase());
        name.map(String::as_str)
    }
}

//! Changes as table rows, for a declaration's change log and for the page of a whole diff.

use crate::diff::{Action, Change, Verdict};
use crate::ir::DeclarationId;
use crate::site::outline::rules::ancestry;
use crate::site::outline::{Catalog, Link};
use crate::site::versions::{Step, Version, Versions};

pub struct Row {
    pub action: Action,
    pub subject: Link,
    pub inherited: bool,
    pub message: String,
    /// Lines of EXPRESS, each with its CSS class.
    pub detail: Vec<(&'static str, String)>,
    pub affects: Vec<Link>,
    /// For old files, new files and the Rust API.
    pub verdicts: [Verdict; 3],
}

/// What one step did to a declaration.
pub struct LogEntry {
    pub step: Link,
    pub rows: Vec<Row>,
}

/// Makes the rows of one step for a page of the version `here`.
pub struct Rows<'a> {
    pub versions: &'a Versions<'a>,
    pub here: &'a Version<'a>,
    pub step: &'a Step,
}

impl Rows<'_> {
    pub fn row(&self, change: &Change) -> Row {
        let lines = change.detail().unwrap_or_default().lines();
        let detail = lines.map(|line| match line.chars().next() {
            Some('+') => ("inserted", line.to_owned()),
            Some('-') => ("deleted", line.to_owned()),
            _ => ("kept", line.to_owned()),
        });
        let is_removed = change.action() == Action::Removed;
        Row {
            action: change.action(),
            subject: Link {
                text: change.subject().to_owned(),
                href: self.href(change.declaration(), change.member(), is_removed),
            },
            inherited: false,
            message: change.message().to_owned(),
            detail: detail.collect(),
            affects: Vec::new(),
            verdicts: [change.old_files(), change.new_files(), change.rust_api()],
        }
    }

    /// Leads to the version that has the subject, and to the new one if both do.
    pub fn href(&self, name: &str, member: Option<&str>, is_removed: bool) -> String {
        let Step { old, new, diff, .. } = self.step;
        let mut sides = [(*new, name), (*old, diff.old_name(name).unwrap_or(name))];
        if is_removed {
            sides.reverse();
        }
        let found = sides.into_iter().find_map(|(number, name)| {
            let version = &self.versions.all[number];
            Some((version, address(version.catalog(), name, member)?))
        });
        match found {
            Some((version, address)) => self.here.href(version, &address),
            None => self.here.href(&self.versions.all[*new], "index.html"),
        }
    }
}

fn address(catalog: &Catalog<'_>, name: &str, member: Option<&str>) -> Option<String> {
    let id = catalog.find(name)?;
    let member = member.and_then(|member| catalog.find_member(id, member));
    Some(member.unwrap_or_else(|| catalog.page(id).to_owned()))
}

/// Newest first. In each entry the declaration's own changes come before those that it inherits,
/// and those before changes to the types and functions that it uses.
pub fn change_log(
    versions: &Versions<'_>,
    here: &Version<'_>,
    counterparts: &[Option<DeclarationId>],
) -> Vec<LogEntry> {
    let entries = versions.steps.iter().rev().filter_map(|step| {
        let side = |number: usize| Some((versions.all[number].catalog(), counterparts[number]?));
        let sides: Vec<_> = [step.old, step.new].into_iter().filter_map(side).collect();
        let &(catalog, id) = sides.first()?;
        let name = &catalog.path(id);
        let mut changes = match id {
            DeclarationId::Entity(_) => step.diff.for_entity(name),
            _ => step.diff.for_declaration(name),
        };
        let lineages = sides.iter().map(|&(catalog, id)| {
            let ancestry = ancestry(catalog.schema, id).into_iter();
            ancestry.map(move |id| catalog.name(id)).zip(0..)
        });
        let distances: Vec<(&str, usize)> = lineages.rev().flatten().collect();
        let distance = |change: &Change| {
            let mut known = distances.iter();
            let found = known.find(|(name, _)| name.eq_ignore_ascii_case(change.declaration()));
            found.map(|&(_, distance)| distance)
        };
        changes.sort_by_cached_key(|change| distance(change).unwrap_or(usize::MAX));
        let rows = Rows {
            versions,
            here,
            step,
        };
        let rows = changes.into_iter().map(|change| Row {
            inherited: distance(change).is_some_and(|distance| distance > 0),
            ..rows.row(change)
        });
        Some(LogEntry {
            step: versions.step_link(here, step),
            rows: rows.collect(),
        })
    });
    entries.collect()
}

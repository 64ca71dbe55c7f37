//! Changes as table rows, for a declaration's change log and for the page of a whole diff.

use crate::diff::{Action, Change, Verdict};
use crate::ir::{DeclarationId, Underlying};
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
    /// For old files, new files and the Rust API, and perhaps for old XML.
    pub verdicts: Vec<Verdict>,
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
        let mut verdicts = vec![change.old_files(), change.new_files(), change.rust_api()];
        verdicts.extend(self.versions.has_xml_verdicts.then(|| change.old_xml()));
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
            verdicts,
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

/// Newest first.
pub fn change_log(
    versions: &Versions<'_>,
    here: &Version<'_>,
    counterparts: &[Option<DeclarationId>],
) -> Vec<LogEntry> {
    let entries = versions.steps.iter().rev().filter_map(|step| {
        let side = |number: usize| Some((versions.all[number].catalog(), counterparts[number]?));
        let old = side(step.old);
        let new = side(step.new);
        let (catalog, id) = old.or(new)?;
        let sources: Vec<_> = new.into_iter().chain(old).flat_map(sources).collect();
        let distance = |change: &Change| {
            let mut known = sources.iter();
            let found = known.find(|(name, _)| name.eq_ignore_ascii_case(change.declaration()));
            found.map(|&(_, distance)| distance)
        };
        let mut changes = match id {
            DeclarationId::Entity(_) => step.diff.for_entity(&catalog.path(id)),
            _ => step
                .diff
                .changes()
                .iter()
                .filter(|c| distance(c).is_some())
                .collect(),
        };
        // Its own come first, then inherited ones, then those to the types and functions it uses.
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

/// The names of a declaration, of what it inherits from and of the SELECTs nested in it, each
/// with its distance.
fn sources((catalog, id): (&Catalog<'_>, DeclarationId)) -> Vec<(String, usize)> {
    let mut ids = ancestry(catalog.schema, id);
    if let Some(&DeclarationId::Type(last)) = ids.last()
        && let Underlying::Select(select) = &catalog.schema[last].underlying
    {
        ids.extend(select.nested.iter().map(|&ty| DeclarationId::Type(ty)));
    }
    ids.into_iter()
        .map(|id| catalog.path(id))
        .zip(0..)
        .collect()
}

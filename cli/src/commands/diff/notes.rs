//! Release notes: a summary, then each declaration once, under the worst that its changes do.
//!
//! Notes that would be too long are shortened. A part first gets the names of its declarations, and then a line for as
//! many of them as fit, those that affect the most entities first.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use express_compiler::diff::{Action, Change};
use express_ifc::templates::Change as SetChange;

use super::log::{Log, SECTION_TITLES, section_of};
use super::markdown::{self, escaped};
use super::selection::declarer;
use crate::output::counted;

/// Half of what GitHub takes as the text of a release.
pub const MOST_BYTES: usize = 60_000;
/// For the headings of a part, its fold and its count.
const FRAME_BYTES: usize = 160;
const ADDED: usize = SECTION_TITLES.len();
const SHORTENED: &str = "\nThese notes are shortened; `expressc diff --all` lists every change.\n";

struct Entry {
    name: String,
    full: String,
    /// Only its worst changes, without verdicts and code.
    line: String,
    affected: usize,
}

#[derive(Default)]
struct Part {
    title: &'static str,
    entries: Vec<Entry>,
    has_names: bool,
    /// How many entries have a line.
    lines: usize,
}

pub fn write(log: &Log, sets: &[SetChange], most_bytes: usize) -> String {
    let summary = markdown::summary(log);
    let [old_files, others, review, compatible, added] = schema_parts(log);
    let [breaking_sets, other_sets] = set_parts(sets);
    let mut parts = [
        old_files,
        breaking_sets,
        added,
        others,
        review,
        compatible,
        other_sets,
    ];
    let full = String::from_iter(
        [summary.clone()]
            .into_iter()
            .chain(parts.iter().map(Part::in_full)),
    );
    if full.len() < most_bytes {
        return full;
    }
    let kinds = kinds(log, sets);
    let frames = summary.len() + SHORTENED.len() + kinds.len() + parts.len() * FRAME_BYTES;
    let mut room = most_bytes.saturating_sub(frames);
    let [old_files, breaking_sets, added, rest @ ..] = &mut parts;
    for part in [&mut *old_files, &mut *breaking_sets, added] {
        part.add_names(&mut room);
    }
    old_files.add_lines(&mut room);
    breaking_sets.add_lines(&mut room);
    rest.iter_mut().for_each(|part| part.add_names(&mut room));
    for part in rest {
        part.add_lines(&mut room);
        if part.lines < part.entries.len() {
            break;
        }
    }
    summary + SHORTENED + &String::from_iter(parts.iter().map(Part::in_short)) + &kinds
}

fn schema_parts(log: &Log) -> [Part; ADDED + 1] {
    let mut parts =
        std::array::from_fn(|at| Part::new(SECTION_TITLES.get(at).unwrap_or(&"New declarations")));
    for changes in log.by_declaration() {
        let worst = changes
            .iter()
            .map(|change| section_of(change))
            .min()
            .unwrap_or(0);
        let is_new =
            |change: &&Change| change.action() == Action::Added && change.member().is_none();
        let part = if worst > 0 && changes.iter().any(is_new) {
            ADDED
        } else {
            worst
        };
        let (shown, lesser): (Vec<&Change>, Vec<_>) = changes
            .iter()
            .partition(|change| section_of(change) == worst);
        let mut phrases = Vec::from_iter(
            shown
                .iter()
                .map(|change| phrase(change.member(), &log.message(change))),
        );
        phrases.extend((!lesser.is_empty()).then(|| counted(lesser.len(), "lesser change")));
        let name = format!("`{}`", changes[0].declaration());
        parts[part].entries.push(Entry {
            line: format!("- {name}: {}.\n", phrases.join(" · ")),
            name,
            full: changes
                .iter()
                .map(|change| markdown::item(log, change))
                .collect(),
            affected: shown
                .iter()
                .map(|change| change.affects().len())
                .max()
                .unwrap_or(0),
        });
    }
    parts
}

fn set_parts(changes: &[SetChange]) -> [Part; 2] {
    let mut parts = [
        "Property set templates that break old files",
        "Other changes to property set templates",
    ]
    .map(Part::new);
    for changes in changes.chunk_by(|a, b| declarer(&a.subject) == declarer(&b.subject)) {
        let item = |change: &SetChange| {
            let verdict = if change.breaks_old_files {
                " **Breaks** old files."
            } else {
                ""
            };
            format!(
                "- {} {}.{verdict}\n",
                escaped(&change.subject),
                escaped(&change.message)
            )
        };
        let breaks = changes.iter().any(|change| change.breaks_old_files);
        let (shown, lesser): (Vec<_>, Vec<_>) = changes
            .iter()
            .partition(|change| change.breaks_old_files == breaks);
        let member = |change: &SetChange| {
            change
                .subject
                .split_once('.')
                .map(|(_, member)| member.to_owned())
        };
        let mut phrases = Vec::from_iter(
            shown
                .iter()
                .map(|change| phrase(member(change).as_deref(), &change.message)),
        );
        phrases.extend((!lesser.is_empty()).then(|| counted(lesser.len(), "lesser change")));
        let name = escaped(declarer(&changes[0].subject));
        parts[usize::from(!breaks)].entries.push(Entry {
            line: format!("- {name}: {}.\n", phrases.join(" · ")),
            name,
            full: changes.iter().map(item).collect(),
            affected: shown.len(),
        });
    }
    parts
}

fn phrase(member: Option<&str>, message: &str) -> String {
    match member {
        Some(member) => format!("*{}* {}", escaped(member), escaped(message)),
        None => escaped(message),
    }
}

/// A folded table with the count of each id.
fn kinds(log: &Log, sets: &[SetChange]) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    let ids = log.changes.iter().map(|change| change.id());
    for id in ids.chain(sets.iter().map(|change| change.id)) {
        *counts.entry(id).or_default() += 1;
    }
    let rows = String::from_iter(
        counts
            .iter()
            .map(|(id, count)| format!("| {id} | {count} |\n")),
    );
    folded(
        "All changes by kind",
        &format!("| Kind | Changes |\n|---|--:|\n{rows}"),
    )
}

fn folded(summary: &str, content: &str) -> String {
    format!("\n<details><summary>{summary}</summary>\n\n{content}\n</details>\n")
}

impl Entry {
    fn name_bytes(&self) -> usize {
        self.name.len() + ", ".len()
    }
}

impl Part {
    fn new(title: &'static str) -> Self {
        Self {
            title,
            ..Self::default()
        }
    }

    fn add_names(&mut self, room: &mut usize) {
        if let Some(left) = room.checked_sub(self.entries.iter().map(Entry::name_bytes).sum()) {
            *room = left;
            self.has_names = true;
        }
    }

    /// Moves the entries that get a line to the front.
    fn add_lines(&mut self, room: &mut usize) {
        self.entries.sort_by_key(|entry| Reverse(entry.affected));
        for entry in &self.entries {
            let freed = if self.has_names {
                entry.name_bytes()
            } else {
                0
            };
            let Some(left) = (*room + freed).checked_sub(entry.line.len()) else {
                break;
            };
            *room = left;
            self.lines += 1;
        }
        let (listed, rest) = self.entries.split_at_mut(self.lines);
        for entries in [listed, rest] {
            entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
        }
    }

    fn under_heading(&self, content: &str) -> String {
        match self.entries.len() {
            0 => String::new(),
            count => format!("\n### {} ({count})\n{content}", self.title),
        }
    }

    fn in_full(&self) -> String {
        let items = String::from_iter(self.entries.iter().map(|entry| entry.full.as_str()));
        self.under_heading(&format!("\n{items}"))
    }

    fn in_short(&self) -> String {
        let (listed, rest) = self.entries.split_at(self.lines);
        let mut content = String::new();
        if !listed.is_empty() {
            content += "\n";
            content.extend(listed.iter().map(|entry| entry.line.as_str()));
        }
        let count = format!(
            "{}{}",
            rest.len(),
            if listed.is_empty() { "" } else { " more" }
        );
        let names = Vec::from_iter(rest.iter().map(|entry| entry.name.as_str()));
        match (rest.is_empty(), self.has_names) {
            (true, _) => {}
            (false, true) => {
                content += &folded(&format!("{count} by name"), &(names.join(", ") + "\n"))
            }
            (false, false) => content += &format!("\n{count} not listed.\n"),
        }
        self.under_heading(&content)
    }
}

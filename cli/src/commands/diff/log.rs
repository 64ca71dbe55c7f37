//! The changes of one step, arranged alike for every format.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use express_compiler::diff::{Change, Verdict};

use super::selection::{AUDIENCES, Audience};

pub const WORST_FIRST: [Verdict; 3] = [Verdict::Breaking, Verdict::Review, Verdict::Compatible];

pub const SECTION_TITLES: [&str; 4] = [
    "Breaks old files",
    "Breaks new files or the Rust API",
    "To review",
    "Compatible",
];
const MOST_AFFECTED_NAMES: usize = 4;

pub struct Log<'a> {
    pub old: &'a str,
    pub new: &'a str,
    pub entity: Option<&'a str>,
    pub changes: Vec<&'a Change>,
    /// How many changes the filters left out.
    pub hidden: usize,
    /// By the names of removed entities.
    pub successors: BTreeMap<&'a str, Vec<&'a str>>,
}

pub struct Section<'a> {
    pub title: &'static str,
    /// The changes of each id. The largest group comes first.
    pub groups: Vec<Vec<&'a Change>>,
}

impl Section<'_> {
    pub fn count(&self) -> usize {
        self.groups.iter().map(Vec::len).sum()
    }
}

impl<'a> Log<'a> {
    pub fn title(&self) -> String {
        let entity = self
            .entity
            .map(|name| format!("{name}, "))
            .unwrap_or_default();
        format!("{entity}{} → {}", self.old, self.new)
    }

    pub fn total(&self) -> String {
        let shown = match self.changes.len() {
            0 => "no changes".to_owned(),
            1 => "1 change".to_owned(),
            count => format!("{count} changes"),
        };
        match self.hidden {
            0 => shown,
            hidden => format!("{shown} ({hidden} filtered out)"),
        }
    }

    pub fn count(&self, audience: Audience, verdict: Verdict) -> usize {
        self.changes
            .iter()
            .filter(|change| (audience.verdict)(change) == verdict)
            .count()
    }

    pub fn successors_of(&self, change: &Change) -> &[&'a str] {
        let found = self.successors.get(change.subject());
        found
            .filter(|_| change.id() == "entity-removed")
            .map_or(&[], Vec::as_slice)
    }

    /// With the successors of a removed entity.
    pub fn message(&self, change: &Change) -> String {
        match self.successors_of(change) {
            [] => change.message().to_owned(),
            names => format!("{}; use {}", change.message(), names.join(" or ")),
        }
    }

    /// In the order of the declarations' names.
    pub fn by_declaration(&self) -> impl Iterator<Item = &[&'a Change]> {
        self.changes
            .chunk_by(|a, b| a.declaration().eq_ignore_ascii_case(b.declaration()))
    }

    /// Worst first, and none empty.
    pub fn sections(&self) -> Vec<Section<'a>> {
        let mut sections: BTreeMap<usize, BTreeMap<_, Vec<_>>> = BTreeMap::new();
        for &change in &self.changes {
            sections
                .entry(section_of(change))
                .or_default()
                .entry(change.id())
                .or_default()
                .push(change);
        }
        let sections = sections.into_iter().map(|(section, groups)| {
            let mut groups: Vec<_> = groups.into_values().collect();
            groups.sort_by_key(|group| Reverse(group.len()));

            Section {
                title: SECTION_TITLES[section],
                groups,
            }
        });
        sections.collect()
    }
}

/// Its place in [`SECTION_TITLES`].
pub fn section_of(change: &Change) -> usize {
    let verdicts = AUDIENCES.iter().map(|audience| (audience.verdict)(change));
    match (change.old_files(), verdicts.max()) {
        (Verdict::Breaking, _) => 0,
        (_, Some(Verdict::Breaking)) => 1,
        (_, Some(Verdict::Review)) => 2,
        _ => 3,
    }
}

/// The entities affected, in short; `None` if the subject says it all.
pub fn affected(change: &Change) -> Option<String> {
    match change.affects() {
        [] => None,
        [only] if only == change.declaration() => None,
        few if few.len() <= MOST_AFFECTED_NAMES => Some(few.join(", ")),
        many => Some(format!("{} entities", many.len())),
    }
}

/// Those for whom a change has the verdict, if any.
pub fn audiences_with(change: &Change, verdict: Verdict) -> Option<String> {
    let hit = AUDIENCES
        .iter()
        .filter(|audience| (audience.verdict)(change) == verdict);
    let titles: Vec<_> = hit.map(|audience| audience.title).collect();
    (!titles.is_empty()).then(|| titles.join(", "))
}

//! Compares two versions' templates.

use super::collection::Templates;
use super::template::{PropertyTemplate, SetTemplate};

/// One difference between two versions of a set's template. Definitions and translations are not compared.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Its kind: `set-added`, `set-removed`, `set-applicability-changed`, `property-added`, `property-removed`,
    /// `property-type-changed`, `items-added` or `items-removed`.
    pub id: &'static str,
    /// `Set`, or `Set.Property`.
    pub subject: String,
    /// What has changed, in words.
    pub message: String,
    /// Whether a model that fits the old templates may not fit the new ones.
    pub breaks_old_files: bool,
}

impl Templates {
    /// Compares these templates with `new`. The changes are ordered by set name.
    pub fn changes_to(&self, new: &Self) -> Vec<Change> {
        let mut log = Log(Vec::new());
        for old in self.iter() {
            match new.get(&old.name) {
                Some(new) => log.set(old, new),
                None => log.note("set-removed", &old.name, true, "was removed".to_owned()),
            }
        }
        for set in new.iter().filter(|set| self.get(&set.name).is_none()) {
            log.note(
                "set-added",
                &set.name,
                false,
                format!("was added, for {}", set.class_names().join(", ")),
            );
        }
        log.0
            .sort_by(|a, b| a.subject.split('.').cmp(b.subject.split('.')));
        log.0
    }
}

struct Log(Vec<Change>);

/// Those that `others` lacks, with commas between them.
fn beyond(some: &[String], others: &[String]) -> Option<String> {
    let others: rustc_hash::FxHashSet<_> = others.iter().collect();
    let own: Vec<_> = some
        .iter()
        .filter(|one| !others.contains(one))
        .map(String::as_str)
        .collect();
    (!own.is_empty()).then(|| own.join(", "))
}

/// Since IFC4X3 a set lists the types of its entities, which before went without saying.
fn occurrences(set: &SetTemplate) -> Vec<String> {
    let all = set.class_names();
    let is_implied = |class: &String| {
        all.iter()
            .any(|other| other != class && *other == class.replacen("Type", "", 1))
    };
    all.iter()
        .filter(|class| !is_implied(class))
        .cloned()
        .collect()
}

impl Log {
    fn note(&mut self, id: &'static str, subject: &str, breaks_old_files: bool, message: String) {
        self.0.push(Change {
            id,
            subject: subject.to_owned(),
            message,
            breaks_old_files,
        });
    }

    fn set(&mut self, old: &SetTemplate, new: &SetTemplate) {
        const ID: &str = "set-applicability-changed";
        let before = occurrences(old);
        let after = occurrences(new);
        if let Some(lost) = beyond(&before, &after) {
            self.note(ID, &new.name, true, format!("no longer lists {lost}"));
        }
        if let Some(gained) = beyond(&after, &before) {
            self.note(ID, &new.name, false, format!("now lists {gained}"));
        }
        for (is_type, carriers) in [(true, "types"), (false, "occurrences")] {
            match (old.suits(is_type), new.suits(is_type)) {
                (true, false) => self.note(
                    ID,
                    &new.name,
                    true,
                    format!("may no longer stand on {carriers}"),
                ),
                (false, true) => {
                    self.note(ID, &new.name, false, format!("may now stand on {carriers}"))
                }
                _ => {}
            }
        }
        self.properties(&new.name, &old.properties, &new.properties);
    }

    fn properties(&mut self, owner: &str, old: &[PropertyTemplate], new: &[PropertyTemplate]) {
        for property in new
            .iter()
            .filter(|property| old.iter().all(|other| other.name != property.name))
        {
            self.note(
                "property-added",
                &format!("{owner}.{}", property.name),
                false,
                format!("was added: {property}"),
            );
        }
        for before in old {
            let subject = format!("{owner}.{}", before.name);
            let Some(after) = new.iter().find(|other| other.name == before.name) else {
                self.note("property-removed", &subject, true, "was removed".to_owned());
                continue;
            };
            if before.to_string() != after.to_string() {
                self.note(
                    "property-type-changed",
                    &subject,
                    true,
                    format!("was {before}, and is {after}"),
                );
                continue;
            }
            if let Some(lost) = beyond(&before.items, &after.items) {
                self.note(
                    "items-removed",
                    &subject,
                    true,
                    format!("lost the items {lost}"),
                );
            }
            if let Some(gained) = beyond(&after.items, &before.items) {
                self.note(
                    "items-added",
                    &subject,
                    false,
                    format!("gained the items {gained}"),
                );
            }
            self.properties(&subject, &before.parts, &after.parts);
        }
    }
}

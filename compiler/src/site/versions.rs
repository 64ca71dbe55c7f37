//! The versions that a site covers: where each lies, and what changed from one to the next.

use std::path::Path;

use super::additions::Additions;
use super::figures::ASSETS;
use super::file_names::FileNames;
use super::outline::{Catalog, Link, Reference};
use super::topics::Topics;
use crate::diff::{self, Diff};
use crate::ir::{self, DeclarationId};
use crate::prose::Entry;
use crate::prose::names::Names;
use crate::{Schema, parallel};

pub struct Versions<'a> {
    /// Oldest first.
    pub all: Vec<Version<'a>>,
    /// Step `n` leads from version `n` to the next.
    pub steps: Vec<Step>,
    pub has_xml_verdicts: bool,
}

pub struct Version<'a> {
    pub number: usize,
    pub label: String,
    /// With its `/`; empty for the newest.
    pub folder: String,
    pub reference: Reference<'a>,
    pub names: Names<'a>,
    pub topics: Topics,
}

pub struct Step {
    pub old: usize,
    pub new: usize,
    pub diff: Diff,
    /// In the new version's folder. No declaration's page has such a name.
    pub page: String,
}

impl<'a> Versions<'a> {
    pub fn new(schemas: &[&'a Schema], additions: &Additions) -> Self {
        let mut folders = FileNames::without(ASSETS);
        let labels = labels(schemas);
        let names: Vec<_> = labels.iter().map(|label| folders.claim(label)).collect();
        let numbers: Vec<_> = (0..schemas.len()).collect();
        let all = parallel::map(&numbers, |&number| {
            let schema = schemas[number];
            let reference = Reference::new(&schema.ir);
            let prose = (*schema.prose).clone();
            let (folder, prose) = match number + 1 == schemas.len() {
                true => (String::new(), additions.sections.clone().with(prose)),
                false => (format!("{}/", names[number]), prose),
            };
            Version {
                number,
                label: labels[number].clone(),
                folder,
                names: Names::new(&schema.ir),
                topics: Topics::new(&reference.catalog, prose),
                reference,
            }
        });
        let steps = parallel::map(numbers.get(1..).unwrap_or_default(), |&new| Step {
            old: new - 1,
            new,
            diff: diff::compare(schemas[new - 1], schemas[new]),
            page: format!("changes-from-{}.html", names[new - 1]),
        });
        Self {
            all,
            steps,
            has_xml_verdicts: additions.has_xml_verdicts,
        }
    }

    pub fn step_to(&self, version: &Version<'_>) -> Option<&Step> {
        self.steps.get(version.number.checked_sub(1)?)
    }

    pub fn step_link(&self, here: &Version<'_>, step: &Step) -> Link {
        let old = &self.all[step.old];
        let new = &self.all[step.new];
        Link {
            text: format!("{} → {}", old.label, new.label),
            href: here.href(new, &step.page),
        }
    }

    /// What a declaration is in each version, through renames and absences.
    pub fn counterparts(
        &self,
        here: &Version<'_>,
        id: DeclarationId,
    ) -> Vec<Option<DeclarationId>> {
        let name = &*here.catalog().path(id);
        let mut found = vec![None; self.all.len()];
        found[here.number] = Some(id);
        let (earlier, later) = self.steps.split_at(here.number);
        let mut last = name;
        for step in later {
            let is_new = step.diff.old_name(last).is_none();
            let next = step.diff.new_name(last).or(is_new.then_some(last));
            found[step.new] = next.and_then(|name| self.all[step.new].catalog().find(name));
            last = next.unwrap_or(last);
        }
        last = name;
        for step in earlier.iter().rev() {
            let is_gone = step.diff.new_name(last).is_none();
            let next = step.diff.old_name(last).or(is_gone.then_some(last));
            found[step.old] = next.and_then(|name| self.all[step.old].catalog().find(name));
            last = next.unwrap_or(last);
        }
        found
    }
}

impl<'a> Version<'a> {
    pub fn catalog(&self) -> &Catalog<'a> {
        &self.reference.catalog
    }

    /// The prose of a declaration. One that is nested in another has none.
    pub fn entry(&self, id: DeclarationId) -> Option<&Entry> {
        let (name, origin) = self.catalog().schema.declaration(id);
        self.topics
            .prose
            .declaration(name)
            .filter(|_| origin.parent.is_none())
    }

    /// From this version's pages to the top of the site.
    pub fn root(&self) -> &'static str {
        if self.folder.is_empty() { "" } else { "../" }
    }

    /// From this version's pages to an address in `other`'s folder.
    pub fn href(&self, other: &Version<'_>, address: &str) -> String {
        match other.number == self.number {
            true => address.to_owned(),
            false => format!("{}{}{address}", self.root(), other.folder),
        }
    }
}

/// The first that tells the versions apart: the schemas' names, their files' names, or numbers.
fn labels(schemas: &[&Schema]) -> Vec<String> {
    let each = |label: fn(&ir::Schema) -> String| -> Vec<String> {
        schemas.iter().map(|schema| label(&schema.ir)).collect()
    };
    let names = each(|schema| schema.name.clone());
    let files = each(|schema| {
        let file = Path::new(&schema.sources.files[schema.span.file as usize].name);
        file.file_stem().unwrap_or_default().display().to_string()
    });
    let numbered = names
        .iter()
        .zip(1..)
        .map(|(name, n)| format!("{name} v{n}"));
    let numbered = numbered.collect();
    let are_apart = |labels: &Vec<String>| {
        let is_first = |(at, label): (usize, &String)| {
            !label.is_empty() && !labels[..at].iter().any(|l| l.eq_ignore_ascii_case(label))
        };
        labels.iter().enumerate().all(is_first)
    };
    [names, files]
        .into_iter()
        .find(are_apart)
        .unwrap_or(numbered)
}

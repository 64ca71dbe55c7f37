//! Finds a standard property's name and set in another version, from `successors.tsv` and from the templates.

use express_runtime::Schema;

use super::version::Version;
use crate::templates::{PropertyTemplate, SetTemplate, Templates};

const TABLE: &str = include_str!("successors.tsv");

/// A set, and perhaps a property of it.
type Name<'a> = (&'a str, Option<&'a str>);

pub(super) type Place<'t> = (&'t SetTemplate, &'t PropertyTemplate);

pub(super) struct Successors<'t> {
    old: &'t Templates,
    new: &'t Templates,
    schema: &'static Schema,
    /// For each step from a version to its neighbour, the old and the new names.
    steps: Vec<Vec<[Name<'static>; 2]>>,
}

/// The names before and since a version.
fn rows(since: Version) -> impl Iterator<Item = [Name<'static>; 2]> {
    let name = |text: &'static str| match text.split_once('.') {
        Some((set, property)) => (set, Some(property)),
        None => (text, None),
    };
    TABLE.lines().filter_map(move |line| {
        let row = line.strip_prefix(since.name())?.strip_prefix('\t')?;
        let (old, new) = row.split_once('\t')?;
        let old = name(old);
        match old.1 {
            Some(_) if !new.contains('.') => Some([old, (old.0, Some(new))]),
            _ => Some([old, name(new)]),
        }
    })
}

/// Equal for names that differ only as the versions' spellings do.
fn plain(name: &str) -> String {
    let name = name.to_ascii_lowercase().replace("colour", "color");
    let stem = name.trim_end_matches("history").trim_end_matches("enum");
    stem.to_owned()
}

impl<'t> Successors<'t> {
    pub fn new(
        [from, to]: [Version; 2],
        [old, new]: &'t [Templates; 2],
        schema: &'static Schema,
    ) -> Self {
        let passed = [Version::Ifc4, Version::Ifc4x3].into_iter();
        let passed = passed.filter(|&version| from.min(to) < version && version <= from.max(to));
        let steps = match from < to {
            true => passed.map(|version| rows(version).collect()).collect(),
            false => (passed.rev())
                .map(|version| rows(version).map(|[old, new]| [new, old]).collect())
                .collect(),
        };
        Self {
            old,
            new,
            schema,
            steps,
        }
    }

    /// What the table makes of a name, the likeliest first. The name itself is among them.
    fn listed<'a>(&self, name: Name<'a>) -> Vec<Name<'a>> {
        let mut names = vec![name];
        for rows in &self.steps {
            let mut next = Vec::new();
            for name in names {
                let exact = rows
                    .iter()
                    .filter(|[old, _]| name.1.is_some() && *old == name);
                next.extend(exact.map(|[_, new]| *new));
                next.push(name);
                let of_set = rows.iter().filter(|[old, _]| *old == (name.0, None));
                next.extend(of_set.map(|[_, new]| (new.0, name.1)));
            }
            names = next;
        }
        names
    }

    /// The sets that may take the place of a whole set.
    pub fn of_set(&self, set: &str) -> Vec<&'t SetTemplate> {
        let names = self.listed((set, None)).into_iter();
        names.filter_map(|(set, _)| self.new.get(set)).collect()
    }

    /// The places that the table gives a property, with those of its own name.
    pub fn of_property(&self, set: &str, property: &str) -> Vec<Place<'t>> {
        let place = |(new_set, name): Name<'_>| {
            let template = self.new.get(new_set)?;
            Some((template, self.member(set, template, name?)?))
        };
        let names = self.listed((set, Some(property))).into_iter();
        names.filter_map(place).collect()
    }

    /// The member of this name; else one of another spelling, unless the old set had both.
    fn member(&self, old: &str, set: &'t SetTemplate, name: &str) -> Option<&'t PropertyTemplate> {
        let exact = set.properties.iter().find(|one| one.name == name);
        exact.or_else(|| {
            let name = plain(name);
            let alike = set.properties.iter().find(|one| plain(&one.name) == name)?;
            (!self.had(old, &alike.name)).then_some(alike)
        })
    }

    fn had(&self, set: &str, property: &str) -> bool {
        let mut members = self
            .old
            .get(set)
            .into_iter()
            .flat_map(|set| &set.properties);
        members.any(|one| one.name == property)
    }

    /// The other sets for the same class that have gained a property of this name. An abstract class such as IfcElement
    /// does not count, since a name such as Reference means something else in each of its sets.
    pub fn gained(&self, old: &SetTemplate, property: &str) -> Vec<Place<'t>> {
        let class = |(entity, _): (&str, _)| entity.trim_end_matches("Type").to_owned();
        let mut classes: Vec<_> = old.entities().map(class).collect();
        classes.retain(|name| {
            self.schema
                .entity(name)
                .is_none_or(|one| !one.is_abstract())
        });
        let is_related = |set: &&SetTemplate| {
            set.name != old.name
                && set.is_quantities == old.is_quantities
                && (set.entities()).any(|(entity, _)| {
                    let entity = entity.trim_end_matches("Type");
                    classes.iter().any(|class| class == entity)
                })
        };
        let place = |set: &'t SetTemplate| {
            let member = self.member(&old.name, set, property)?;
            let is_new = !self.had(&set.name, property) && !self.had(&set.name, &member.name);
            is_new.then_some((set, member))
        };
        self.new
            .iter()
            .filter(is_related)
            .filter_map(place)
            .collect()
    }
}

//! The new version's names for the old version's declarations and attributes.

use express_compiler::diff::{self, Diff};
use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Schema, TypeInfo};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};

pub(crate) struct Renames {
    pub old: &'static Schema,
    pub new: &'static Schema,
    /// The new names of what is renamed, by the old name or `declarer.name` in lower case.
    names: FxHashMap<String, String>,
}

/// The values of an entity's record, as last redeclared.
pub(crate) fn slots(entity: EntityInfo) -> impl Iterator<Item = AttributeInfo> {
    entity
        .attributes()
        .filter(|attribute| attribute.first_declaration().kind() == AttributeKind::Explicit)
}

pub(crate) fn qualified(attribute: AttributeInfo) -> String {
    format!(
        "{}.{}",
        attribute.declared_by().name(),
        attribute.first_declaration().name()
    )
}

/// Whether they have a name in common, as first or as last declared.
pub(crate) fn are_namesakes(old: AttributeInfo, new: AttributeInfo) -> bool {
    names(old).into_iter().any(|name| is_called(new, name))
}

fn is_called(attribute: AttributeInfo, name: &str) -> bool {
    names(attribute)
        .iter()
        .any(|own| own.eq_ignore_ascii_case(name))
}

fn names(attribute: AttributeInfo) -> [&'static str; 2] {
    [attribute.name(), attribute.first_declaration().name()]
}

pub(crate) fn compare(old: &Schema, new: &Schema) -> Result<Diff> {
    let compiled = |schema: &Schema| {
        express_evaluator::compiled(schema).ok_or_else(|| {
            let name = schema.name();
            Error::new(format!(
                "a migration needs schemas loaded at run time, but {name} is generated"
            ))
        })
    };
    Ok(diff::compare(compiled(old)?, compiled(new)?))
}

/// A line for each rename, with the old name and the new. That of an attribute begins with `declarer.`.
fn listing(old: &'static Schema, diff: &Diff) -> String {
    let declarations =
        (old.entities().map(EntityInfo::name)).chain(old.types().map(TypeInfo::name));
    let declarations = declarations.filter_map(|old| Some((old, diff.new_name(old)?)));
    let attributes = (diff.changes().iter())
        .filter(|change| change.id() == "attribute-renamed")
        .filter_map(|change| change.old_subject().zip(change.member()));
    let all = declarations
        .filter(|(old, new)| old != new)
        .chain(attributes);
    all.map(|(old, new)| format!("{old} {new}\n")).collect()
}

impl Renames {
    /// The diff needs both schemas compiled, which takes longer than most migrations. So its result is cached.
    pub fn new(old: &'static Schema, new: &'static Schema) -> Result<Self> {
        let find = || compare(old, new).map(|diff| listing(old, &diff));
        let listing = express_evaluator::cached(&[old, new], "renames", find)?;
        let pairs = listing.lines().filter_map(|line| line.split_once(' '));
        let names = pairs.map(|(old, new)| (old.to_ascii_lowercase(), new.to_owned()));
        Ok(Self {
            old,
            new,
            names: names.collect(),
        })
    }

    fn new_name<'a>(&'a self, old: &'a str) -> &'a str {
        (self.names.get(&old.to_ascii_lowercase())).map_or(old, String::as_str)
    }

    /// Even if it has become abstract.
    pub fn entity(&self, old: EntityInfo) -> Option<EntityInfo> {
        self.new.entity(self.new_name(old.name()))
    }

    pub fn defined_type(&self, old_name: &str) -> Option<TypeInfo> {
        self.new.defined_type(self.new_name(old_name))
    }

    /// The place among `old` of the attribute that has become `new`.
    pub fn source(&self, old: &[AttributeInfo], new: AttributeInfo) -> Option<usize> {
        let namesakes = || (0..old.len()).filter(|&place| are_namesakes(old[place], new));
        let is_renamed = |attribute: &AttributeInfo| {
            self.names
                .get(&qualified(*attribute).to_ascii_lowercase())
                .is_some_and(|name| is_called(new, name))
        };
        namesakes()
            .find(|&place| self.entity(old[place].declared_by()) == Some(new.declared_by()))
            .or_else(|| old.iter().position(is_renamed))
            .or_else(|| namesakes().next())
    }
}

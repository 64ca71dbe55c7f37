//! What the new version calls the things of the old.

use express_compiler::diff::{self, Diff};
use express_runtime::{AttributeInfo, AttributeKind, EntityInfo, Schema, TypeInfo};
use rustc_hash::FxHashMap;

use crate::error::{Error, Result};

pub(crate) struct Renames {
    pub old: &'static Schema,
    pub new: &'static Schema,
    pub diff: Diff,
    /// By `declarer.name` in lower case.
    attributes: FxHashMap<String, String>,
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

impl Renames {
    pub fn new(old: &'static Schema, new: &'static Schema) -> Result<Self> {
        let compiled = |schema: &Schema| {
            express_evaluator::compiled(schema).ok_or_else(|| {
                let name = schema.name();
                Error::new(format!(
                    "a migration needs schemas loaded at run time, but {name} is generated"
                ))
            })
        };
        let diff = diff::compare(compiled(old)?, compiled(new)?);
        let renamed = diff
            .changes()
            .iter()
            .filter(|change| change.id() == "attribute-renamed");
        let attributes = renamed
            .filter_map(|change| {
                Some((
                    change.old_subject()?.to_ascii_lowercase(),
                    change.member()?.to_owned(),
                ))
            })
            .collect();
        Ok(Self {
            old,
            new,
            diff,
            attributes,
        })
    }

    /// Even if it has become abstract.
    pub fn entity(&self, old: EntityInfo) -> Option<EntityInfo> {
        self.new
            .entity(self.diff.new_name(old.name()).unwrap_or(old.name()))
    }

    pub fn defined_type(&self, old_name: &str) -> Option<TypeInfo> {
        self.new
            .defined_type(self.diff.new_name(old_name).unwrap_or(old_name))
    }

    /// The place among `old` of the attribute that has become `new`.
    pub fn source(&self, old: &[AttributeInfo], new: AttributeInfo) -> Option<usize> {
        let namesakes = || (0..old.len()).filter(|&place| are_namesakes(old[place], new));
        let is_renamed = |attribute: &AttributeInfo| {
            self.attributes
                .get(&qualified(*attribute).to_ascii_lowercase())
                .is_some_and(|name| is_called(new, name))
        };
        namesakes()
            .find(|&place| self.entity(old[place].declared_by()) == Some(new.declared_by()))
            .or_else(|| old.iter().position(is_renamed))
            .or_else(|| namesakes().next())
    }
}

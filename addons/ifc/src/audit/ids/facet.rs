//! The parsed form of a specification and its facets.

use std::fmt;

use super::constraint::Constraint;
use crate::audit::fault::Fault;
use crate::relations::Belonging;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cardinality {
    Required,
    Optional,
    Prohibited,
}

#[derive(Clone, Debug)]
pub(super) struct Specification {
    pub id: String,
    pub name: String,
    pub description: String,
    pub line: u32,
    /// The words of `ifcVersion`.
    pub versions: Vec<String>,
    /// Of the selection as a whole.
    pub cardinality: Cardinality,
    pub applicability: Vec<Clause>,
    pub requirements: Vec<Clause>,
    /// If there are any, it is not evaluated.
    pub faults: Vec<Fault>,
}

#[derive(Clone, Debug)]
pub(super) struct Clause {
    pub facet: Facet,
    pub cardinality: Cardinality,
    pub instructions: String,
    pub line: u32,
}

#[derive(Clone, Debug)]
pub(super) struct EntityFacet {
    pub name: Constraint,
    pub predefined_type: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub(super) struct PropertyFacet {
    pub set: Constraint,
    pub name: Constraint,
    pub data_type: Option<String>,
    pub value: Option<Constraint>,
}

#[derive(Clone, Debug)]
pub(super) enum Facet {
    Entity(EntityFacet),
    Attribute {
        name: Constraint,
        value: Option<Constraint>,
    },
    Property(Box<PropertyFacet>),
    Classification {
        system: Option<Constraint>,
        value: Option<Constraint>,
    },
    Material(Option<Constraint>),
    PartOf(EntityFacet, Option<Belonging>),
}

impl PropertyFacet {
    pub fn admits_type(&self, name: &str) -> bool {
        let wanted = self.data_type.as_ref();
        wanted.is_none_or(|wanted| wanted.eq_ignore_ascii_case(name))
    }
}

impl Facet {
    /// Each of its parameters that is given, with the word for it.
    pub fn constraints(&self) -> Vec<(&'static str, &Constraint)> {
        let all = match self {
            Self::Entity(entity) | Self::PartOf(entity, _) => vec![
                ("entities", Some(&entity.name)),
                ("predefined types", entity.predefined_type.as_ref()),
            ],
            Self::Attribute { name, value } => {
                vec![("names", Some(name)), ("values", value.as_ref())]
            }
            Self::Property(facet) => vec![
                ("sets", Some(&facet.set)),
                ("names", Some(&facet.name)),
                ("values", facet.value.as_ref()),
            ],
            Self::Classification { system, value } => {
                vec![("systems", system.as_ref()), ("values", value.as_ref())]
            }
            Self::Material(value) => vec![("materials", value.as_ref())],
        };
        let given = all.into_iter().filter_map(|(word, one)| Some((word, one?)));
        given.collect()
    }
}

impl Specification {
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.applicability.iter().chain(&self.requirements)
    }

    pub fn selected_entity(&self) -> Option<&EntityFacet> {
        self.applicability.iter().find_map(|clause| {
            if let Facet::Entity(entity) = &clause.facet {
                Some(entity)
            } else {
                None
            }
        })
    }
}

fn with(words: &str, constraint: &Option<impl fmt::Display>) -> String {
    constraint
        .as_ref()
        .map(|constraint| format!(" {words} {constraint}"))
        .unwrap_or_default()
}

impl fmt::Display for EntityFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the entity {}{}",
            self.name,
            with("with the predefined type", &self.predefined_type)
        )
    }
}

impl fmt::Display for Facet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value_of = |value| with("with the value", value);
        match self {
            Self::Entity(entity) => entity.fmt(f),
            Self::Attribute { name, value } => write!(f, "the attribute {name}{}", value_of(value)),
            Self::Property(facet) => write!(
                f,
                "the property {} in the set {}{}{}",
                facet.name,
                facet.set,
                with("as", &facet.data_type),
                value_of(&facet.value)
            ),
            Self::Classification { system, value } => write!(
                f,
                "a classification{}{}",
                with("in the system", system),
                value_of(value)
            ),
            Self::Material(value) => {
                write!(f, "a material{}", with("with the name or category", value))
            }
            Self::PartOf(entity, way) => {
                let verb = match way {
                    Some(Belonging::Aggregated) => "aggregated in",
                    Some(Belonging::Nested) => "nested in",
                    Some(Belonging::Contained) => "contained in",
                    Some(Belonging::Grouped) => "grouped in",
                    Some(Belonging::Embedded) => "in an opening of",
                    None => "part of",
                };
                write!(f, "being {verb} {entity}")
            }
        }
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.cardinality {
            Cardinality::Required => "requires",
            Cardinality::Optional => "allows only",
            Cardinality::Prohibited => "prohibits",
        };
        write!(f, "{verb} {}", self.facet)
    }
}

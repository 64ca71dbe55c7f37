//! A file of model views as it is read. Its parts refer to each other by their places.

use super::grammar::{Expression, Joiner};
use crate::error::Error;

#[derive(Clone, Debug, Default)]
pub(super) struct File {
    pub name: String,
    pub templates: Vec<Template>,
    pub attribute_rules: Vec<AttributeRule>,
    pub roots: Vec<Root>,
    pub concepts: Vec<Concept>,
    /// Each one's uuid and name.
    pub exchanges: Vec<(String, String)>,
    pub warnings: Vec<Error>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    pub name: String,
    pub entities: Vec<String>,
    pub rules: Vec<usize>,
    pub sub_templates: Vec<usize>,
}

/// Names are in plain form, and empty where there is none.
#[derive(Clone, Debug, Default)]
pub(super) struct AttributeRule {
    pub attribute: String,
    pub name: String,
    pub alternatives: Vec<EntityRule>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct EntityRule {
    /// Empty for any.
    pub entity: String,
    pub name: String,
    pub rules: Vec<usize>,
    /// Each template with the prefix of its names.
    pub grafts: Vec<(usize, String)>,
    pub constraints: Vec<Rule>,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub text: String,
    pub line: u32,
    /// `None` if it could not be read.
    pub expression: Option<Expression>,
}

#[derive(Clone, Debug)]
pub(super) enum Rules {
    One(Rule),
    Joined(Joiner, Vec<Self>),
}

/// A template with its rules.
#[derive(Clone, Debug)]
pub(super) struct Query {
    /// `None` if the file lacks it.
    pub template: Option<usize>,
    pub rules: Option<Rules>,
}

#[derive(Clone, Debug)]
pub(super) struct Root {
    pub uuid: String,
    pub name: String,
    pub entity: String,
    pub applicability: Option<Query>,
    pub view: usize,
    pub is_official: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Concept {
    pub uuid: String,
    pub name: String,
    pub root: usize,
    pub query: Query,
    pub base: Option<usize>,
    pub overrides: bool,
    pub requirements: Vec<Requirement>,
}

#[derive(Clone, Debug)]
pub(super) struct Requirement {
    pub exchange: String,
    /// `None` for both.
    pub direction: Option<Direction>,
    pub grade: Grade,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Grade {
    Mandatory,
    Recommended,
    NotRecommended,
    Excluded,
    NotRelevant,
}

/// Which side of an exchange a requirement is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// The program that reads the model.
    Import,
    /// The program that writes it.
    Export,
}

impl Rules {
    pub fn leaves(&self) -> Vec<&Rule> {
        match self {
            Self::One(rule) => vec![rule],
            Self::Joined(_, parts) => parts.iter().flat_map(Self::leaves).collect(),
        }
    }
}

//! The parsed form of an mvdXML file. Its parts refer to each other by index.

use std::fmt;

use rustc_hash::FxHashSet;

use super::grammar::{Expression, Joiner};
use crate::audit::fault::Fault;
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
    /// The elements that may be misspelt views, roots or concepts, each with a title.
    pub strays: Vec<(String, Fault)>,
    pub warnings: Vec<Error>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Template {
    pub name: String,
    pub line: u32,
    pub versions: Vec<String>,
    pub entities: Vec<String>,
    pub rules: Vec<usize>,
    pub sub_templates: Vec<usize>,
    pub faults: Vec<Fault>,
}

/// Names are in plain form, and empty where there is none.
#[derive(Clone, Debug, Default)]
pub(super) struct AttributeRule {
    pub attribute: String,
    pub name: String,
    pub line: u32,
    /// They hold for each alternative.
    pub constraints: Vec<Rule>,
    pub alternatives: Vec<EntityRule>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct EntityRule {
    /// Empty for any.
    pub entity: String,
    pub name: String,
    pub line: u32,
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
    /// It is true where no row satisfies the expression.
    pub is_negated: bool,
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

#[derive(Clone, Debug, Default)]
pub(super) struct Root {
    pub uuid: String,
    pub name: String,
    pub line: u32,
    pub entity: String,
    pub applicability: Option<Query>,
    pub occurrences: Option<Occurrences>,
    pub view: usize,
    /// Those that its view is for.
    pub versions: Vec<String>,
    pub is_official: bool,
    pub faults: Vec<Fault>,
}

/// How many instances a root must apply to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrences {
    pub least: usize,
    /// `usize::MAX` for no limit.
    pub most: usize,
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
    pub faults: Vec<Fault>,
}

#[derive(Clone, Debug)]
pub(super) struct Requirement {
    pub exchange: String,
    pub line: u32,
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

impl File {
    /// The template, and those that it refers to at any depth, with their sub-templates.
    pub fn templates_used_by(&self, template: usize) -> Vec<usize> {
        let mut used = vec![template];
        let mut seen = FxHashSet::from_iter([template]);
        let mut rules = self.templates[template].rules.clone();
        while let Some(rule) = rules.pop() {
            for alternative in &self.attribute_rules[rule].alternatives {
                rules.extend(&alternative.rules);
                let mut grafts: Vec<_> =
                    alternative.grafts.iter().map(|&(place, _)| place).collect();
                while let Some(place) = grafts.pop() {
                    if seen.insert(place) {
                        used.push(place);
                        rules.extend(&self.templates[place].rules);
                        grafts.extend(&self.templates[place].sub_templates);
                    }
                }
            }
        }
        used
    }
}

impl AttributeRule {
    pub fn constraints_of<'a>(
        &'a self,
        alternative: &'a EntityRule,
    ) -> impl Iterator<Item = &'a Rule> {
        alternative.constraints.iter().chain(&self.constraints)
    }

    pub fn is_leaf(&self) -> bool {
        let mut alternatives = self.alternatives.iter();
        alternatives.all(|one| one.rules.is_empty() && one.grafts.is_empty())
    }

    /// A constraint on a plain value, as `Identifier='Body'`, picks among the instances that have the attribute.
    pub fn is_guard(&self) -> bool {
        let mut alternatives = self.alternatives.iter();
        self.is_leaf() && alternatives.all(|one| self.constraints_of(one).next().is_some())
    }
}

impl Rule {
    pub fn unreadable(line: u32, text: &str) -> Self {
        Self {
            text: text.to_owned(),
            line,
            expression: None,
            is_negated: false,
        }
    }

    /// One of its names, which are in plain form, as its text has it.
    pub fn spelling<'t>(&'t self, name: &'t str) -> &'t str {
        let start = self.text.to_ascii_lowercase().find(name);
        let written = start.and_then(|start| self.text.get(start..start + name.len()));
        written.unwrap_or(name)
    }
}

impl fmt::Display for Occurrences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (range, last) = match (self.least, self.most) {
            (least, most) if least == most => (format!("exactly {most}"), most),
            (least, usize::MAX) => (format!("at least {least}"), least),
            (0, most) => (format!("at most {most}"), most),
            (least, most) => (format!("{least} to {most}"), most),
        };
        let plural = if last == 1 { "" } else { "s" };
        write!(f, "{range} instance{plural}")
    }
}

impl Rules {
    pub fn leaves(&self) -> Vec<&Rule> {
        match self {
            Self::One(rule) => vec![rule],
            Self::Joined(_, parts) => parts.iter().flat_map(Self::leaves).collect(),
        }
    }
}

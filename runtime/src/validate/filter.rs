//! What the patterns of `only` and `ignore` select in one model.

use super::options::ValidateOptions;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::{Code, Finding};
use crate::schema::{RuleDef, Shape, Tables};
use crate::store::Store;
use crate::text::{counted, matches_glob};

pub(super) struct Filter<'a> {
    store: &'a Store,
    only: Patterns<'a>,
    ignored: Patterns<'a>,
}

struct Patterns<'a> {
    patterns: &'a [String],
    /// For each shape of the model, whether a pattern names one of its entities.
    shapes: Vec<bool>,
}

/// Which instances a rule or finding is about.
#[derive(Clone, Copy)]
pub(super) enum About {
    None,
    /// Those with this place among the model's shapes.
    Shape(usize),
    /// Not known yet; each finding is judged again.
    Any,
}

impl<'a> Filter<'a> {
    pub fn new(store: &'a Store, options: &'a ValidateOptions) -> Self {
        Self {
            store,
            only: Patterns::new(store, &options.only),
            ignored: Patterns::new(store, &options.ignored),
        }
    }

    pub fn wants(&self, code: Code, rule: Option<&str>, about: About) -> bool {
        let is_chosen = self.only.patterns.is_empty()
            || self.only.select(code, rule, about)
            || (matches!(about, About::Any) && self.only.shapes.contains(&true));
        is_chosen && !self.ignored.select(code, rule, about)
    }

    /// Whether to run a WHERE or global rule.
    pub fn runs(&self, code: Code, rule: &RuleDef, about: About) -> bool {
        !self.store.dictionary.extras.omits_rules && self.wants(code, Some(rule.name), about)
    }

    /// What to say if a module without rule code is asked about rules.
    pub fn omitted_rules(&self) -> Option<Finding> {
        let dictionary = self.store.dictionary;
        let tables = dictionary.extras.omits_rules.then_some(dictionary.tables)?;
        let local = (tables.entities.iter().flat_map(|def| def.rules))
            .chain(tables.types.iter().flat_map(|def| def.rules));
        let global = tables.global_rules.iter().flat_map(|def| def.clauses);
        let count = local
            .filter(|rule| self.wants(Code::Where, Some(rule.name), About::Any))
            .count()
            + global
                .filter(|rule| self.wants(Code::Global, Some(rule.name), About::None))
                .count();
        let message = format!(
            "the module was generated without rule code, so validation skipped the schema's {}",
            counted(count, "rule")
        );
        (count > 0).then(|| Finding::new(Code::NotEvaluated, message))
    }

    pub fn wants_finding(&self, finding: &Finding) -> bool {
        if self.only.patterns.is_empty() && self.ignored.patterns.is_empty() {
            return true;
        }
        let index = finding.instance.and_then(|number| self.store.find(number));
        let about = index.map_or(About::None, |index| {
            About::Shape(self.store.record(index).shape.into())
        });
        match finding.code {
            // These make every other answer incomplete, so `only` leaves them in.
            Code::NotEvaluated
            | Code::Syntax
            | Code::DuplicateId
            | Code::UnknownEntity
            | Code::Dangling => !self.ignored.select(finding.code, finding.rule(), about),
            code => self.wants(code, finding.rule(), about),
        }
    }
}

impl<'a> Patterns<'a> {
    fn new(store: &Store, patterns: &'a [String]) -> Self {
        let is_named = |shape: &Shape| {
            let mut names = shape.entities.iter().map(|&id| store.dictionary[id].name);
            names.any(|name| patterns.iter().any(|pattern| matches_glob(pattern, name)))
        };
        Self {
            patterns,
            shapes: store.shapes.iter().map(is_named).collect(),
        }
    }

    fn select(&self, code: Code, rule: Option<&str>, about: About) -> bool {
        matches!(about, About::Shape(shape) if self.shapes[shape])
            || self.patterns.iter().any(|pattern| {
                pattern.eq_ignore_ascii_case(code.as_str())
                    || rule.is_some_and(|rule| matches_rule(pattern, rule))
            })
    }
}

fn matches_rule(pattern: &str, rule: &str) -> bool {
    matches_glob(pattern, rule)
        || rule
            .split_once('.')
            .is_some_and(|(declarer, _)| matches_glob(pattern, declarer))
}

/// A misspelt pattern would silently check nothing.
pub(crate) fn refuse_idle_patterns(options: &ValidateOptions, tables: &Tables) -> Result<()> {
    let is_idle = |pattern: &&String| {
        let entities = tables.entities.iter().map(|entity| entity.name);
        !Code::ALL
            .iter()
            .any(|code| pattern.eq_ignore_ascii_case(code.as_str()))
            && !entities
                .chain(tables.rule_names())
                .any(|name| matches_rule(pattern, name))
            && !(options.supplements.iter())
                .flat_map(|supplement| supplement.clauses())
                .any(|name| matches_rule(pattern, name))
    };
    match options.only.iter().chain(&options.ignored).find(is_idle) {
        None => Ok(()),
        Some(pattern) => Err(Error::new(
            ErrorKind::UnknownName,
            format!(
                "`{pattern}` names no code, and no rule or entity of {}",
                tables.name
            ),
        )),
    }
}

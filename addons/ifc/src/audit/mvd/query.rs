//! Evaluates a template with its tree of rules on a list of instances.

use std::sync::LazyLock;

use express_runtime::{Instance, Logical};
use rustc_hash::{FxHashMap, FxHashSet};

use super::grammar::{self, Expression, Joiner, Operand};
use super::rows::{Context, Search, Table};
use super::sample::{Sample, Sampler};
use super::summary::Undecided;
use super::view::{Query, Rule, Rules};
use crate::audit::matcher::Budget;
use crate::wording::{first_few, quoted, some_of};

static ANYTHING: LazyLock<Expression> =
    LazyLock::new(|| grammar::parse("", &Budget::default()).expect("the empty expression is one"));

pub(super) struct Inquiry<'a, 'm> {
    query: &'a Query,
    /// `None` if the template is missing, or there is no instance.
    table: Option<Table<'a, 'm>>,
    /// By the text of their rules, and whether they are negated.
    searches: FxHashMap<(&'a str, bool), Search<'a, 'm>>,
    exploration: Option<Search<'a, 'm>>,
    /// By the text of a rule, and the place of a name in it.
    samplers: FxHashMap<(&'a str, usize), Sampler<'a, 'm>>,
    /// The first reason for an UNKNOWN.
    pub doubt: Option<String>,
}

impl<'a, 'm> Inquiry<'a, 'm> {
    pub fn new(context: Context<'a>, query: &'a Query, population: &'a [Instance<'m>]) -> Self {
        let template = query.template.filter(|_| !population.is_empty());
        let table = template.map(|template| Table {
            context,
            template,
            population,
        });
        Self {
            query,
            table,
            searches: FxHashMap::default(),
            exploration: table.map(|table| Search::new(table, &ANYTHING, true)),
            samplers: FxHashMap::default(),
            doubt: None,
        }
    }

    fn decided(&mut self, outcome: Result<bool, Undecided>, line: Option<u32>) -> Logical {
        outcome.map(Logical::from).unwrap_or_else(|cause| {
            self.doubt.get_or_insert_with(|| {
                line.map_or(cause.to_owned(), |line| format!("{cause} (line {line})"))
            });
            Logical::Unknown
        })
    }

    /// Whether the template leads anywhere from the instance.
    pub fn is_used(&mut self, instance: Instance<'m>) -> Logical {
        let outcome = self
            .exploration
            .as_mut()
            .ok_or("its template is missing")
            .and_then(|search| search.holds(instance));
        self.decided(outcome, None)
    }

    pub fn rule(&mut self, rule: &'a Rule, instance: Instance<'m>) -> Logical {
        let outcome = match (self.table, &rule.expression) {
            (None, _) => Err("its template is missing"),
            (_, None) => Err("a rule could not be read"),
            (_, Some(expression)) if expression.terms.is_empty() => Ok(true),
            (Some(table), Some(expression)) => self
                .searches
                .entry((&rule.text, rule.is_negated))
                .or_insert_with(|| Search::new(table, expression, false))
                .holds(instance),
        };
        self.decided(
            outcome.map(|holds| holds != rule.is_negated),
            Some(rule.line),
        )
    }

    fn rules(&mut self, rules: &'a Rules, instance: Instance<'m>) -> Logical {
        match rules {
            Rules::One(rule) => self.rule(rule, instance),
            Rules::Joined(joiner, parts) => {
                joiner.apply(parts.iter().map(|part| self.rules(part, instance)))
            }
        }
    }

    pub fn truth(&mut self, instance: Instance<'m>) -> Logical {
        match &self.query.rules {
            Some(rules) => self.rules(rules, instance),
            None => self.is_used(instance),
        }
    }

    /// What was required of an instance for which it is false, and what was found.
    pub fn explain(&mut self, instance: Instance<'m>) -> String {
        let Some(table) = self.table else {
            return String::new();
        };
        let Some(rules) = &self.query.rules else {
            let name = quoted(&table.context.file.templates[table.template].name);
            return format!("requires the template {name}; found nothing that fits it");
        };
        let unmet = self.unmet(rules, instance);
        let mut names = FxHashSet::default();
        let mut found = Vec::new();
        let mut remark = "";
        for rule in unmet.leaves() {
            let Some(expression) = &rule.expression else {
                continue;
            };
            for (place, name) in expression.names.iter().enumerate() {
                let sample = self.sample(table, (&rule.text, place), expression, instance);
                if sample.differs_in_case {
                    remark = " (letter case matters)";
                }
                if names.insert(name) {
                    let values = first_few(sample.values);
                    let values = if values.is_empty() { "none" } else { &values };
                    found.push(format!("{}: {values}", rule.spelling(name)));
                }
            }
        }
        format!(
            "requires {}; found {}{remark}",
            wording(unmet),
            found.join("; ")
        )
    }

    fn sample(
        &mut self,
        table: Table<'a, 'm>,
        (text, name): (&'a str, usize),
        expression: &'a Expression,
        instance: Instance<'m>,
    ) -> Sample {
        let new = || {
            let wanted = expression
                .terms
                .iter()
                .filter_map(|term| match &term.operand {
                    Operand::Text(text) if term.subject.0 == name => Some(text.as_str()),
                    _ => None,
                });
            Sampler::new(table, &expression.names[name], wanted.collect())
        };
        self.samplers
            .entry((text, name))
            .or_insert_with(new)
            .sample(instance)
    }

    /// The first part that makes a false tree false.
    fn unmet(&mut self, rules: &'a Rules, instance: Instance<'m>) -> &'a Rules {
        let part = match rules {
            Rules::Joined(joiner, parts)
                if *joiner == Joiner::And || (*joiner == Joiner::Or && parts.len() == 1) =>
            {
                parts
                    .iter()
                    .find(|part| self.rules(part, instance).is_false())
            }
            _ => None,
        };
        part.map_or(rules, |part| self.unmet(part, instance))
    }
}

pub(super) fn wording(rules: &Rules) -> String {
    match rules {
        Rules::One(rule) => rule.text.clone(),
        Rules::Joined(joiner, parts) if parts.len() == 1 && !joiner.negates() => wording(&parts[0]),
        Rules::Joined(joiner, parts) => {
            let lead = match joiner {
                Joiner::And => "all",
                Joiner::Or => "one",
                Joiner::Xor => "an odd number",
                Joiner::Nand => "not all",
                Joiner::Nor => "none",
                Joiner::Nxor => "an even number",
            };
            format!("{lead} of ({})", some_of(parts.iter().map(wording)))
        }
    }
}

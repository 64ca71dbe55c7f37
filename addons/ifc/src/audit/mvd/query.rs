//! A template with a tree of rules, on each of some instances.

use std::sync::LazyLock;

use express_runtime::{Instance, Logical};
use rustc_hash::FxHashMap;

use super::grammar::{self, Expression, Joiner, Operand};
use super::rows::{Search, Table};
use super::summary::Undecided;
use super::view::{File, Query, Rule, Rules};
use crate::wording::{quoted, some_of};

static ANYTHING: LazyLock<Expression> =
    LazyLock::new(|| grammar::parse("").expect("the empty expression is one"));

pub(super) struct Inquiry<'a, 'm> {
    query: &'a Query,
    /// `None` if the template is missing, or there is no instance.
    table: Option<Table<'a, 'm>>,
    /// By the text of their rules.
    searches: FxHashMap<&'a str, Search<'a, 'm>>,
    exploration: Option<Search<'a, 'm>>,
    /// The first reason for an UNKNOWN.
    pub doubt: Option<String>,
}

impl<'a, 'm> Inquiry<'a, 'm> {
    pub fn new(file: &'a File, query: &'a Query, population: &'a [Instance<'m>]) -> Self {
        let table = query
            .template
            .zip(population.first())
            .map(|(template, first)| Table {
                file,
                schema: first.schema(),
                template,
                population,
            });
        Self {
            query,
            table,
            searches: FxHashMap::default(),
            exploration: table.map(|table| Search::new(table, &ANYTHING, true)),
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
                .entry(&rule.text)
                .or_insert_with(|| Search::new(table, expression, false))
                .holds(instance),
        };
        self.decided(outcome, Some(rule.line))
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
            return format!(
                "requires the template {}; found nothing that fits it",
                quoted(&table.file.templates[table.template].name)
            );
        };
        let (unmet, mut names, mut is_case) = (self.unmet(rules, instance), Vec::new(), false);
        let mut found = Vec::new();
        for rule in unmet.leaves() {
            let Some(expression) = &rule.expression else {
                continue;
            };
            for term in &expression.terms {
                let name = &expression.names[term.subject.0];
                let values = table.values(instance, name);
                let is_alike = |text: &str| {
                    values
                        .iter()
                        .filter_map(|member| member.value.as_str())
                        .any(|own| {
                            own != text
                                && own.eq_ignore_ascii_case(text)
                                && own.chars().any(char::is_lowercase)
                        })
                };
                is_case |= matches!(&term.operand, Operand::Text(text) if is_alike(text));
                if !names.contains(&name) {
                    names.push(name);
                    let mut keys: Vec<_> = values.iter().map(|member| member.key()).collect();
                    keys.sort();
                    keys.dedup();
                    found.push(format!(
                        "{}: {}",
                        spelled(&rule.text, name),
                        if keys.is_empty() {
                            "none".to_owned()
                        } else {
                            some_of(keys)
                        }
                    ));
                }
            }
        }
        format!(
            "requires {}; found {}{}",
            wording(unmet),
            found.join("; "),
            if is_case {
                " (letter case matters)"
            } else {
                ""
            }
        )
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

/// A plain name as the rule's text has it.
fn spelled<'t>(text: &'t str, name: &'t str) -> &'t str {
    text.to_ascii_lowercase()
        .find(name)
        .and_then(|start| text.get(start..start + name.len()))
        .unwrap_or(name)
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

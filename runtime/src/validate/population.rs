//! Rules about all instances of an entity: UNIQUE and global rules.

use super::Results;
use super::filter::{About, Filter};
use crate::eval::{Context, Datum, Items};
use crate::finding::{Code, Finding};
use crate::logical::Logical;
use crate::schema::{EntityId, GlobalRuleDef, UniqueDef};

/// A global rule may compare every instance with many others.
const GLOBAL_STEP_FACTOR: u64 = 50;

pub(super) fn rule_finding(
    code: Code,
    name: &'static str,
    text: &'static str,
    message: String,
) -> Finding {
    Finding {
        rule: Some(name),
        rule_text: Some(text),
        ..Finding::new(code, message)
    }
}

pub(super) fn check_global(
    cx: &Context,
    rule: &'static GlobalRuleDef,
    filter: &Filter,
    counts_verdicts: bool,
) -> Results {
    let mut results = Results::default();
    let verdicts = cx.run_global_rule(rule.code, cx.step_limit() * GLOBAL_STEP_FACTOR);
    let clauses = rule
        .clauses
        .iter()
        .zip(verdicts)
        .filter(|(clause, _)| filter.wants(Code::Global, Some(clause.name), About::None));
    for (clause, verdict) in clauses {
        if let (Ok(verdict), true) = (verdict, counts_verdicts) {
            results
                .verdicts
                .entry(clause.name)
                .or_default()
                .count(verdict);
        }
        let (code, message) = match verdict {
            Ok(Logical::False) => (
                Code::Global,
                format!("{} is FALSE{}", clause.name, populations(cx, rule)),
            ),
            Ok(_) => continue,
            Err(fault) => (
                Code::NotEvaluated,
                format!("{} could not be evaluated: {fault}", clause.name),
            ),
        };
        results
            .findings
            .push((None, rule_finding(code, clause.name, clause.text, message)));
    }
    results
}

/// `: IfcProject = [#1 IfcProject, #9 IfcProject]`
fn populations(cx: &Context, rule: &GlobalRuleDef) -> String {
    let describe = |&entity: &EntityId| {
        format!(
            "{} = {}",
            cx.dictionary[entity].name,
            cx.describe(&cx.population(entity), 1)
        )
    };
    format!(
        ": {}",
        rule.entities
            .iter()
            .take(2)
            .map(describe)
            .collect::<Vec<_>>()
            .join(", ")
    )
}

pub(super) fn check_unique(cx: &Context, entity: EntityId, rule: &'static UniqueDef) -> Results {
    let (store, steps) = (cx.store, cx.step_limit());
    let mut results = Results::default();
    let (mut keys, mut holders) = (Items::default(), Vec::new());
    for index in store.instances_of(entity) {
        let this = Datum::Instance(index);
        let key = cx.attempt(steps, || match rule.attributes {
            [only] => cx.get(&this, *only),
            several => cx.initializer(
                several
                    .iter()
                    .map(|&attribute| cx.get(&this, attribute))
                    .collect(),
            ),
        });
        // A key with a `?` in it is identical to none, so unset values never clash.
        let (code, message) =
            match key.and_then(|key| cx.attempt(u64::MAX, || cx.push_new(&mut keys, key))) {
                Ok(None) => {
                    holders.push(index);
                    continue;
                }
                Ok(Some(first)) => {
                    let names: Vec<_> = rule
                        .attributes
                        .iter()
                        .map(|&attribute| cx.dictionary[attribute].name)
                        .collect();
                    let (key, other) = (
                        cx.describe(&keys.values[first], 2),
                        store.label(holders[first]),
                    );
                    (
                        Code::Unique,
                        format!(
                            "{} is violated: {other} has the same {}: {key}",
                            rule.name,
                            names.join(" and ")
                        ),
                    )
                }
                Err(fault) => (
                    Code::NotEvaluated,
                    format!("{} could not be evaluated: {fault}", rule.name),
                ),
            };
        results.findings.push((
            Some(index),
            store.locate(index, rule_finding(code, rule.name, rule.text, message)),
        ));
    }
    results
}

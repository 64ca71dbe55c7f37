//! UNIQUE rules.

use super::results::Results;
use crate::eval::{Context, Datum, Items};
use crate::finding::{Code, Finding};
use crate::job;
use crate::schema::{EntityId, UniqueDef};

pub(super) fn check_unique(cx: &Context, entity: EntityId, rule: &'static UniqueDef) -> Results {
    let (store, steps) = (cx.store, cx.step_limit());
    let mut results = Results::default();
    let (mut keys, mut holders) = (Items::default(), Vec::new());
    for index in store.instances_of(entity) {
        if job::is_cancelled() {
            break;
        }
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
            store.locate(index, Finding::of_rule(code, rule.name, rule.text, message)),
        ));
    }
    results
}

//! Global rules, and who is at fault when one is FALSE.

use super::culprits;
use super::filter::{About, Filter};
use super::results::Results;
use super::unread::Unread;
use crate::eval::{Clause, Context, Fault};
use crate::finding::{Code, Culprit, Finding, Severity};
use crate::logical::Logical;
use crate::schema::{GlobalClause, GlobalRule, Note};
use crate::store::Store;
use crate::text::{counted, listed};

/// A global rule may compare every instance with many others.
const GLOBAL_STEP_FACTOR: u64 = 50;

pub(super) fn check_global(
    cx: &Context,
    rule: &GlobalRule,
    filter: &Filter,
    unread: &Unread,
    counts_verdicts: bool,
) -> Results {
    let mut results = Results::default();
    let outcomes = cx.run_global_rule(rule, cx.step_limit() * GLOBAL_STEP_FACTOR);
    for (place, (def, outcome)) in rule.clauses.iter().zip(outcomes).enumerate() {
        if !filter.wants(Code::Global, Some(&def.name), About::None) {
            continue;
        }
        let judged = |cx: &Context, outcome| with_culprits(cx, rule, place, outcome, unread);
        let mut outcome = judged(cx, outcome);
        if let (Ok(verdict), true) = (outcome.verdict, counts_verdicts) {
            let verdicts = results.verdicts.entry(def.name.clone().into());
            verdicts.or_default().count(verdict, 1);
        }
        for (reason, instance) in std::mem::take(&mut outcome.unchecked) {
            let finding = not_evaluated(def, &reason);
            results.findings.push(match instance {
                Some(index) => (instance, cx.store.locate(index, finding)),
                None => (None, finding),
            });
        }
        if let Ok(Logical::True | Logical::Unknown) | Err(Fault::Host) = outcome.verdict {
            continue;
        }
        let erratum = cx.dictionary.extras.reason_for_rule(&def.name).filter(|_| {
            let (cx, mut steps) = (cx.as_meant(), cx.step_limit() * GLOBAL_STEP_FACTOR);
            let meant = judged(&cx, cx.run_clause(rule, place, &mut steps));
            if meant.verdict == outcome.verdict {
                // Those that only the erratum condemns are not at fault.
                outcome.culprits = meant.culprits;
            }
            is_excused(outcome.verdict, meant.verdict)
        });
        results
            .findings
            .push((None, finding(cx.store, def, outcome).excused(erratum)));
    }
    results
}

/// Whether only the schema is at fault, by the verdicts of a rule as written and as meant.
pub(super) fn is_excused(written: Result<Logical, Fault>, meant: Result<Logical, Fault>) -> bool {
    matches!(written, Ok(Logical::False) | Err(Fault::Schema(_)))
        && matches!(meant, Ok(Logical::True | Logical::Unknown))
}

/// A FALSE that no instance causes may only mean that an unread record is missed.
fn with_culprits(
    cx: &Context,
    rule: &GlobalRule,
    place: usize,
    mut outcome: Clause,
    unread: &Unread,
) -> Clause {
    if outcome.verdict != Ok(Logical::False) {
        return Clause {
            culprits: Vec::new(),
            ..outcome
        };
    }
    if outcome.culprits.is_empty() {
        outcome.culprits = culprits::search(cx, rule, place);
    }
    if outcome.culprits.is_empty() && rule.entities.iter().any(|&entity| unread.may_have(entity)) {
        outcome.verdict = Ok(Logical::Unknown);
    }
    outcome.culprits.sort_unstable();
    outcome.culprits.dedup();
    outcome
}

fn of_clause(def: &GlobalClause, code: Code, message: String) -> Finding {
    Finding {
        note: (def.note != Note::default()).then(|| Box::new(def.note.clone())),
        ..Finding::of_rule(code, def.name.clone(), def.text.clone(), message)
    }
}

fn not_evaluated(def: &GlobalClause, reason: &dyn std::fmt::Display) -> Finding {
    let message = format!("{} could not be evaluated: {reason}", def.name);
    of_clause(def, Code::NotEvaluated, message)
}

fn finding(store: &Store, def: &GlobalClause, outcome: Clause) -> Finding {
    if let Err(fault) = outcome.verdict {
        return not_evaluated(def, &fault);
    }
    let culprit = |&index: &u32| Culprit {
        number: store.number(index),
        line: store.line(index),
        entity: store.shape(index).name(store.dictionary),
        key: store.unique_key(index).map(str::to_owned),
    };
    let culprits: Box<[Culprit]> = outcome.culprits.iter().map(culprit).collect();
    let names = culprits.iter().map(
        |Culprit {
             number,
             line,
             entity,
             ..
         }| match line {
            Some(line) => format!("#{number} {entity} (line {line})"),
            None => format!("#{number} {entity}"),
        },
    );
    let details = match culprits.len() {
        0 => {
            "no one instance is at fault; the model may lack one that the rule asks for".to_owned()
        }
        count => format!(
            "broken by {}: {}",
            counted(count, "instance"),
            listed(names, count)
        ),
    };
    let message = format!("{} is FALSE: {details}", def.name);
    Finding {
        culprits,
        severity: match def.note.is_warning {
            true => Severity::Warning,
            false => Severity::Error,
        },
        ..of_clause(def, Code::Global, message)
    }
}

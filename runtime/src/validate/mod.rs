//! Checks a model against its schema.
//!
//! ```text
//! ENTITY post; mark : STRING(8); UNIQUE one : mark; WHERE named : mark <> ''; END_ENTITY;
//! RULE fenced FOR (post); WHERE enough : SIZEOF(post) >= 3; END_RULE;
//! ```
//!
//! That a mark is a string of at most 8 characters, and the WHERE rule, are checked on each instance alone. The
//! UNIQUE rule and the global RULE need the *population*: all instances of `post`.
//!
//! The work is a list of tasks that depends on the model alone: each global rule, each UNIQUE
//! rule, and batches of instances. Each task has a context of its own.

mod culprits;
mod filter;
mod global;
mod holders;
mod instance;
mod list;
mod options;
mod plain;
mod plan;
mod report;
mod results;
mod unique;
mod unread;
mod value;

use std::ops::Range;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use filter::refuse_idle_patterns;
pub use options::ValidateOptions;
pub use report::Report;

use crate::eval::{Context, Host, Program, Shared};
use crate::finding::{Code, Finding, Severity};
use crate::job;
use crate::parallel;
use crate::schema::{EntityId, GlobalRule, GlobalRuleDef, UniqueDef};
use crate::store::Store;
use filter::{About, Filter};
use plan::Plan;
use results::Results;
use unread::Unread;

const MIN_BATCH: usize = 2048;
/// Batches share no results, so their number bounds how often a long chain is followed.
const MAX_BATCHES: usize = 64;

enum Task<'o> {
    /// A rule from a rule file, after the place of that among the supplements.
    Added(usize, &'o GlobalRule),
    Global(&'static GlobalRuleDef),
    Unique(EntityId, &'static UniqueDef),
    Instances(Range<u32>),
}

/// `read` is what reading the file found.
pub(crate) fn validate(
    store: &Store,
    program: &dyn Program,
    host: &dyn Host,
    read: Vec<Finding>,
    options: &ValidateOptions,
) -> Report {
    let filter = Filter::new(store, options);
    let plan = LazyLock::new(|| Plan::new(store, program, &filter, options.counts_verdicts));
    let (tasks, unread) = (tasks(store, &filter, options), Unread::new(store, &read));
    let shared = Shared::default();
    // Its tables go by the numbers of functions, which each supplement has of its own.
    let added = Vec::from_iter(
        (options.supplements.iter()).map(|supplement| (&**supplement, Shared::default())),
    );
    let (done, total) = (AtomicUsize::new(0), tasks.len());
    let results = parallel::map_on_workers(tasks.into_iter(), |task, stack| {
        if job::is_cancelled() {
            return Results::default();
        }
        let (program, shared): (&dyn Program, _) = match task {
            Task::Added(place, _) => (added[place].0, &added[place].1),
            _ => (program, &shared),
        };
        let cx = Context::new(store, program, stack)
            .sharing(shared)
            .hosted_by(host);
        let check_global = |rule: &GlobalRule| {
            global::check_global(&cx, rule, &filter, &unread, options.counts_verdicts)
        };
        let results = match task {
            Task::Added(_, rule) => check_global(rule),
            Task::Global(def) => check_global(&GlobalRule::of_schema(def, store.dictionary.extras)),
            Task::Unique(entity, rule) => unique::check_unique(&cx, entity, rule),
            Task::Instances(range) => instance::check_all(&cx, &plan, range),
        };
        options.report_progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
        results
    });

    let mut report = Report::new(store.dictionary.name, store.instance_count, read);
    report.edition = store
        .dictionary
        .extras
        .edition
        .as_ref()
        .map(|edition| edition.name);
    report.is_partial = options.leaves_out_anything();
    let mut found = Vec::from_iter(filter.omitted_rules().map(|finding| (None, finding)));
    for results in results {
        found.extend(results.findings);
        results
            .verdicts
            .into_iter()
            .for_each(|(rule, verdicts)| report.verdicts.entry(rule).or_default().merge(verdicts));
    }
    found.sort_by_key(|(index, _)| index.unwrap_or(u32::MAX));
    report
        .findings
        .extend(found.into_iter().map(|(_, finding)| finding));
    report
        .findings
        .retain(|finding| filter.wants_finding(finding));
    report
        .findings
        .sort_by_key(|finding| finding.line.unwrap_or(u64::MAX));
    if options.is_strict {
        let tolerated = report
            .findings
            .iter_mut()
            .filter(|finding| finding.code.is_tolerated() || finding.erratum.is_some());
        tolerated.for_each(|finding| finding.severity = Severity::Error);
    }
    report
}

/// The long ones first, so that the threads end together.
fn tasks<'o>(store: &Store, filter: &Filter, options: &'o ValidateOptions) -> Vec<Task<'o>> {
    let tables = store.dictionary.tables;
    let is_wanted = |rule: &&GlobalRule| {
        let mut clauses = rule.clauses.iter();
        clauses.any(|clause| filter.wants(Code::Global, Some(&clause.name), About::None))
    };
    let supplements = options.supplements.iter().enumerate();
    let added = supplements.flat_map(|(place, supplement)| {
        let rules = supplement.rules.iter().filter(is_wanted);
        rules.map(move |rule| Task::Added(place, rule))
    });
    let global = tables.global_rules.iter().filter(|rule| {
        rule.clauses
            .iter()
            .any(|clause| filter.runs(Code::Global, clause, About::None))
    });
    let unique = (0..)
        .map(EntityId)
        .zip(tables.entities)
        .flat_map(|(id, def)| def.unique.iter().map(move |rule| (id, rule)));
    let unique = unique.filter(|(id, rule)| {
        let mut shapes = store.shapes.iter().enumerate();
        shapes.any(|(place, shape)| {
            shape.is_a(*id) && filter.wants(Code::Unique, Some(rule.name), About::Shape(place))
        })
    });
    let (count, size) = (
        store.records.len(),
        MIN_BATCH.max(store.records.len().div_ceil(MAX_BATCHES)),
    );
    let batches = (0..count)
        .step_by(size)
        .map(|start| Task::Instances(start as u32..count.min(start + size) as u32));
    added
        .chain(global.map(Task::Global))
        .chain(unique.map(|(id, rule)| Task::Unique(id, rule)))
        .chain(batches)
        .collect()
}

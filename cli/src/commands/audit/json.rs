//! An audit for programs: one line a model.

use std::io;

use express_ifc::audit::{Check, Failure};
use serde::{Serialize, Serializer};
use serde_json::json;

use crate::output;

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    schema: &'a str,
    checks: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warning: Option<&'a str>,
}

#[derive(Serialize)]
struct Entry<'a> {
    kind: &'a str,
    id: &'a str,
    root: Option<&'a str>,
    name: &'a str,
    status: String,
    applicable: usize,
    failed: Failures<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    passed: Option<Vec<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    root_name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    forbidden: Option<Failures<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rows: Vec<serde_json::Value>,
}

/// There may be millions, so each is made as it is written.
struct Failures<'a>(&'a [Failure<'a>]);

#[derive(Serialize)]
struct Failed<'a> {
    instance: u64,
    entity: &'a str,
    global_id: Option<&'a str>,
    line: Option<u64>,
    message: &'a str,
}

impl Serialize for Failures<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(|failure| {
            let at = failure.instance();
            Failed {
                instance: at.id().number(),
                entity: at.entity().name(),
                global_id: at.text("GlobalId"),
                line: at.line(),
                message: failure.message(),
            }
        }))
    }
}

pub fn write(
    file: &str,
    schema: &str,
    checks: &[Check],
    warning: Option<&str>,
    lists_passed: bool,
) -> io::Result<()> {
    let checks = checks.iter().map(|check| Entry {
        kind: check.kind(),
        id: check.id(),
        root: check.root().map(|(uuid, _)| uuid),
        name: check.name(),
        status: check.status().to_string(),
        applicable: check.applicable(),
        failed: Failures(check.failed()),
        passed: lists_passed.then(|| {
            check
                .passed()
                .iter()
                .map(|instance| instance.id().number())
                .collect()
        }),
        root_name: check.root().map(|(_, name)| name),
        forbidden: (!check.forbidden().is_empty()).then(|| Failures(check.forbidden())),
        notes: check.notes(),
        rows: check
            .rows()
            .iter()
            .map(|row| json!({"parameters": row.parameters, "instances": row.instances}))
            .collect(),
    });
    output::print_json(&Line {
        file,
        schema,
        checks: checks.collect(),
        warning,
    })
}

pub fn write_failure(file: &str, reason: &str) -> io::Result<()> {
    output::print_json(&json!({"file": file, "schema": null, "checks": [], "error": reason}))
}

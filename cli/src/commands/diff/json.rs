//! A log for programs: one line a step.

use std::io;

use serde::Serialize;

use super::log::Log;
use crate::output;

#[derive(Serialize)]
struct Step<'a> {
    old: &'a str,
    new: &'a str,
    changes: Vec<Entry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    template_changes: Option<Vec<serde_json::Value>>,
}

#[derive(Serialize)]
struct Entry<'a> {
    id: &'a str,
    action: &'a str,
    subject: &'a str,
    old_subject: Option<&'a str>,
    declaration: &'a str,
    successors: &'a [&'a str],
    message: &'a str,
    affects: &'a [String],
    old_files: &'a str,
    new_files: &'a str,
    rust_api: &'a str,
    old_xml: &'a str,
    reached_by: &'a [String],
    detail: Option<&'a str>,
}

pub fn print(log: &Log, template_changes: Option<Vec<serde_json::Value>>) -> io::Result<()> {
    let changes = log.changes.iter().map(|change| Entry {
        id: change.id(),
        action: change.action().as_str(),
        subject: change.subject(),
        old_subject: change.old_subject(),
        declaration: change.declaration(),
        successors: log.successors_of(change),
        message: change.message(),
        affects: change.affects(),
        old_files: change.old_files().as_str(),
        new_files: change.new_files().as_str(),
        rust_api: change.rust_api().as_str(),
        old_xml: change.old_xml().as_str(),
        reached_by: change.reached_by(),
        detail: change.detail(),
    });
    output::print_json(&Step {
        old: log.old,
        new: log.new,
        changes: changes.collect(),
        template_changes,
    })
}

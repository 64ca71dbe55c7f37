//! Changes as Markdown, each in full.

use express_compiler::diff::{Change, Verdict};

use super::log::{Log, WORST_FIRST, affected, audiences_with};
use super::selection::AUDIENCES;
use crate::output::printable;

/// The title, and the counts of the verdicts.
pub fn summary(log: &Log) -> String {
    let mut text = format!("## {}\n\nIn all: {}.\n", escaped(&log.title()), log.total());
    if !log.changes.is_empty() {
        text += "\n| For | Breaking | Review | Compatible |\n|---|--:|--:|--:|\n";
        for audience in AUDIENCES {
            let counts = WORST_FIRST.map(|verdict| log.count(audience, verdict).to_string());
            text += &format!("| {} | {} |\n", audience.title, counts.join(" | "));
        }
    }
    text
}

/// An item of a list.
pub fn item(log: &Log, change: &Change) -> String {
    let mut text = format!(
        "- `{}`: {}.",
        change.subject(),
        escaped(&log.message(change))
    );
    for (verdict, lead) in [
        (Verdict::Breaking, "**Breaks**"),
        (Verdict::Review, "Review for"),
    ] {
        text.extend(audiences_with(change, verdict).map(|hit| format!(" {lead} {hit}.")));
    }
    if change.old_xml() != change.old_files() {
        text += &format!(" For old XML: {}.", change.old_xml());
    }
    text.extend(affected(change).map(|whom| format!(" Affects {}.", escaped(&whom))));
    text.push('\n');
    if let Some(detail) = change.detail() {
        let longest_run = detail.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        let lines = String::from_iter(printable(detail).lines().map(|line| format!("  {line}\n")));
        text += &format!("  {fence}diff\n{lines}  {fence}\n");
    }
    text
}

/// A table for each declaration, as in the change logs of IFC's pages.
pub fn by_declaration(log: &Log) -> String {
    let mut text = summary(log);
    for changes in log.by_declaration() {
        text += &format!("\n### {}\n\n", escaped(changes[0].declaration()));
        text += "| Item | Change | Old files | Old XML | New files | Rust API | Description |\n|---|---|---|---|---|---|---|\n";
        for change in changes {
            let verdicts = [
                change.old_files(),
                change.old_xml(),
                change.new_files(),
                change.rust_api(),
            ];
            text += &format!(
                "| {} | {} | {} | {} |\n",
                escaped(change.member().unwrap_or(change.declaration())),
                change.action(),
                verdicts.map(Verdict::as_str).join(" | "),
                escaped(&log.message(change))
            );
        }
    }
    text
}

pub fn escaped(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in printable(text).replace('\n', " ").chars() {
        if "\\`*_[]<>&|~#$!@".contains(c) {
            plain.push('\\');
        }
        plain.push(c);
    }
    plain
}

//! A log for release notes.

use std::io::{self, Write};

use express_compiler::diff::{Change, Verdict};

use super::log::{Log, WORST_FIRST, affected, audiences_with};
use super::selection::AUDIENCES;
use crate::output::printable;

pub fn write(out: &mut impl Write, log: &Log) -> io::Result<()> {
    writeln!(
        out,
        "## {}\n\nIn all: {}.",
        escaped(&log.title()),
        log.total()
    )?;
    if log.changes.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "\n| For | Breaking | Review | Compatible |\n|---|--:|--:|--:|"
    )?;
    for audience in AUDIENCES {
        let counts = WORST_FIRST.map(|verdict| log.count(audience, verdict).to_string());
        writeln!(out, "| {} | {} |", audience.title, counts.join(" | "))?;
    }
    for section in log.sections() {
        writeln!(out, "\n### {} ({})", section.title, section.count())?;
        for group in &section.groups {
            writeln!(out, "\n#### {} ({})\n", group[0].id(), group.len())?;
            group
                .iter()
                .try_for_each(|change| write_change(out, change))?;
        }
    }
    Ok(())
}

fn write_change(out: &mut impl Write, change: &Change) -> io::Result<()> {
    write!(
        out,
        "- `{}`: {}.",
        change.subject(),
        escaped(change.message())
    )?;
    for (verdict, lead) in [
        (Verdict::Breaking, "**Breaks**"),
        (Verdict::Review, "Review for"),
    ] {
        if let Some(hit) = audiences_with(change, verdict) {
            write!(out, " {lead} {hit}.")?;
        }
    }
    if change.old_xml() != change.old_files() {
        write!(out, " For old XML: {}.", change.old_xml())?;
    }
    if let Some(whom) = affected(change) {
        write!(out, " Affects {}.", escaped(&whom))?;
    }
    writeln!(out)?;
    if let Some(detail) = change.detail() {
        let longest_run = detail.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        writeln!(out, "  {fence}diff")?;
        printable(detail)
            .lines()
            .try_for_each(|line| writeln!(out, "  {line}"))?;
        writeln!(out, "  {fence}")?;
    }
    Ok(())
}

pub(super) fn escaped(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for c in printable(text).replace('\n', " ").chars() {
        if "\\`*_[]<>&|~#$!@".contains(c) {
            plain.push('\\');
        }
        plain.push(c);
    }
    plain
}

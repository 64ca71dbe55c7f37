//! The changes in two versions' property set templates.

use std::io::{self, Write};

use express_ifc::templates::Change;
use serde_json::{Value, json};

use super::markdown::escaped;
use super::selection::{declarer, verdict_of_set};
use crate::output::{ERROR, FAINT, STRONG, counted, printable};

const CHANGES_SHOWN: usize = 40;

pub fn write_text(out: &mut impl Write, changes: &[Change], lists_all: bool) -> io::Result<()> {
    let breaking = changes
        .iter()
        .filter(|change| change.breaks_old_files)
        .count();
    writeln!(
        out,
        "\n{STRONG}Property set templates{STRONG:#}: {}, {breaking} breaking old files",
        counted(changes.len(), "change")
    )?;
    let shown = if lists_all {
        changes.len()
    } else {
        changes.len().min(CHANGES_SHOWN)
    };
    for change in &changes[..shown] {
        let verdict = if change.breaks_old_files {
            format!("  {ERROR}breaks old files{ERROR:#}")
        } else {
            String::new()
        };
        writeln!(
            out,
            "  {} {}{verdict}",
            printable(&change.subject),
            printable(&change.message)
        )?;
    }
    match changes.len() - shown {
        0 => Ok(()),
        more => writeln!(out, "  {FAINT}… and {more} more; --all lists them{FAINT:#}"),
    }
}

/// A table for each set.
pub fn markdown_by_set(changes: &[Change]) -> String {
    let mut text = String::new();
    for changes in changes.chunk_by(|a, b| declarer(&a.subject) == declarer(&b.subject)) {
        text += &format!("\n### {}\n\n", escaped(declarer(&changes[0].subject)));
        text += "| Item | Old files | Description |\n|---|---|---|\n";
        for change in changes {
            let item = change
                .subject
                .split_once('.')
                .map_or(&*change.subject, |(_, member)| member);
            text += &format!(
                "| {} | {} | {} |\n",
                escaped(item),
                verdict_of_set(change),
                escaped(&change.message)
            );
        }
    }
    text
}

pub fn json(changes: &[Change]) -> Vec<Value> {
    let entries = changes.iter().map(|change| {
        json!({
            "id": change.id,
            "subject": change.subject,
            "message": change.message,
            "old_files": verdict_of_set(change).as_str(),
        })
    });
    entries.collect()
}

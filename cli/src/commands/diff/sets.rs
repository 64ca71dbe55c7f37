//! The changes in two versions' property set templates.

use std::io::{self, Write};

use express_ifc::templates::Change;
use serde_json::{Value, json};

use super::markdown::escaped;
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

pub fn write_markdown(out: &mut impl Write, changes: &[Change]) -> io::Result<()> {
    writeln!(out, "\n### Property set templates\n")?;
    changes.iter().try_for_each(|change| {
        let verdict = if change.breaks_old_files {
            " **Breaks** old files."
        } else {
            ""
        };
        writeln!(
            out,
            "- {} {}.{verdict}",
            escaped(&change.subject),
            escaped(&change.message)
        )
    })
}

pub fn json(changes: &[Change]) -> Vec<Value> {
    let verdict = |change: &Change| {
        if change.breaks_old_files {
            "breaking"
        } else {
            "compatible"
        }
    };
    let entries = changes.iter().map(|change| {
        json!({
            "id": change.id,
            "subject": change.subject,
            "message": change.message,
            "old_files": verdict(change),
        })
    });
    entries.collect()
}

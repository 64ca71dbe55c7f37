//! A log for the terminal.

use std::cmp::Reverse;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use express_compiler::diff::{Change, Verdict};

use super::log::{Log, WORST_FIRST, affected, audiences_with};
use super::selection::AUDIENCES;
use crate::output::{ERROR, FAINT, STRONG, SUCCESS, WARNING, printable};

/// A longer log gets a line for each id instead, unless all was asked for.
const MOST_LISTED: usize = 40;
const LINE_WIDTH: usize = 100;

pub fn write(out: &mut impl Write, log: &Log, list_all: bool) -> io::Result<()> {
    write_summary(out, log)?;
    let digest = !list_all && log.changes.len() > MOST_LISTED;
    if digest {
        let hint = "--all lists every change; --only, --id, --subject and --entity list some.";
        writeln!(out, "{FAINT}{hint}{FAINT:#}")?;
    }
    for section in log.sections() {
        writeln!(
            out,
            "\n{STRONG}{} ({}){STRONG:#}",
            section.title,
            section.count()
        )?;
        for mut group in section.groups {
            group.sort_by_key(|change| Reverse(change.affects().len()));
            if digest {
                write_digest(out, &group)?;
            } else {
                group
                    .iter()
                    .try_for_each(|change| write_change(out, log, change, change.subject()))?;
            }
        }
    }
    Ok(())
}

pub fn write_by_declaration(out: &mut impl Write, log: &Log) -> io::Result<()> {
    write_summary(out, log)?;
    for changes in log.by_declaration() {
        writeln!(out, "\n{STRONG}{}{STRONG:#}", changes[0].declaration())?;
        for change in changes {
            write_change(
                out,
                log,
                change,
                change.member().unwrap_or(change.declaration()),
            )?;
        }
    }
    Ok(())
}

fn style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Breaking => ERROR,
        Verdict::Review => WARNING,
        Verdict::Compatible => SUCCESS,
    }
}

fn write_summary(out: &mut impl Write, log: &Log) -> io::Result<()> {
    writeln!(
        out,
        "{STRONG}{}{STRONG:#}: {}",
        printable(&log.title()),
        log.total()
    )?;
    if log.changes.is_empty() {
        return Ok(());
    }
    for audience in AUDIENCES {
        write!(out, "  {:9}", audience.title)?;
        for verdict in WORST_FIRST {
            let count = log.count(audience, verdict);
            let style = if count == 0 { FAINT } else { style(verdict) };
            write!(out, " {style}{count:5} {verdict}{style:#}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

/// The count and id of a group, and as many of its subjects as fit on the line.
fn write_digest(out: &mut impl Write, group: &[&Change]) -> io::Result<()> {
    let mut line = format!("{:6} {:28}", group.len(), group[0].id());
    let mut subjects: Vec<_> = group.iter().map(|change| change.subject()).collect();
    subjects.dedup();
    for (index, subject) in subjects.into_iter().enumerate() {
        line += if index == 0 { " " } else { ", " };
        if index > 0 && line.len() + subject.len() + ", …".chars().count() > LINE_WIDTH {
            line += "…";
            break;
        }
        line += subject;
    }
    writeln!(out, "{line}")
}

fn write_change(out: &mut impl Write, log: &Log, change: &Change, subject: &str) -> io::Result<()> {
    let id = change.id();
    let message = log.message(change);
    let message = printable(&message);
    writeln!(
        out,
        "  {STRONG}{subject}{STRONG:#}: {message} {FAINT}[{id}]{FAINT:#}"
    )?;
    let verdicts = WORST_FIRST[..2].iter().filter_map(|&verdict| {
        let style = style(verdict);
        audiences_with(change, verdict).map(|hit| format!("{style}{verdict}{style:#}: {hit}"))
    });
    let xml = (change.old_xml() != change.old_files())
        .then(|| format!("{} for old XML", change.old_xml()));
    let notes: Vec<_> = verdicts
        .chain(xml)
        .chain(affected(change).map(|whom| format!("affects {whom}")))
        .collect();
    if !notes.is_empty() {
        writeln!(out, "      {}", notes.join("; "))?;
    }
    for line in change.detail().unwrap_or_default().lines() {
        let style = match line.chars().next() {
            Some('-') => AnsiColor::Red.on_default(),
            Some('+') => AnsiColor::Green.on_default(),
            _ => FAINT,
        };
        writeln!(
            out,
            "      {style}{}{style:#}",
            printable(line).replace('\t', "  ")
        )?;
    }
    Ok(())
}

//! Reports as a table for spreadsheets: a row for each fault.

use std::io::{self, Write};

use crate::report::failure::Failure;
use crate::report::reports::Reports;
use crate::report::subject::Element;

/// The byte order mark makes Excel read UTF-8.
const HEAD: &str = "\u{feff}Model,Status,Kind,Requirement,Line,Instance,Entity,GlobalId,Name,\
                    Element entities,Element GlobalIds,Element names,Message\r\n";

pub(super) fn write(reports: &Reports, out: &mut impl Write) -> io::Result<()> {
    out.write_all(HEAD.as_bytes())?;
    for (report, model) in reports.reports.iter().zip(reports.short_names()) {
        if let Some(error) = report.error() {
            row(
                out,
                [&*model, "error", "", ""],
                &Failure::unplaced(None, &error.message()),
            )?;
        }
        for check in report.checks().iter().filter(|check| check.objects()) {
            let status = check.status.to_string();
            let requirement = check.requirement();
            let cells = |is_known| {
                [
                    &*model,
                    if is_known { "known" } else { &*status },
                    &check.kind,
                    &requirement,
                ]
            };
            for failure in check.faults() {
                row(out, cells(failure.is_known()), failure)?;
            }
            if check.faults().next().is_none() {
                row(
                    out,
                    cells(check.is_known()),
                    &Failure::unplaced(None, &check.notes.join("\n")),
                )?;
            }
        }
    }
    Ok(())
}

fn row(out: &mut impl Write, first: [&str; 4], failure: &Failure) -> io::Result<()> {
    let number = |number: Option<u64>| number.map(|number| number.to_string()).unwrap_or_default();
    let each = |field: fn(&Element) -> Option<&str>| {
        let lines = failure
            .elements()
            .iter()
            .map(|element| field(element).unwrap_or_default());
        lines.collect::<Vec<_>>().join("\n")
    };
    let rest = [
        &number(failure.line()),
        &number(failure.instance()),
        failure.entity().unwrap_or_default(),
        failure.unique_key().unwrap_or_default(),
        failure.name().unwrap_or_default(),
        &each(|element| Some(element.entity())),
        &each(Element::global_id),
        &each(Element::name),
        failure.message(),
    ];
    for (place, text) in first.into_iter().chain(rest).enumerate() {
        out.write_all(if place > 0 { b"," } else { b"" })?;
        cell(out, text)?;
    }
    out.write_all(b"\r\n")
}

/// An apostrophe keeps text from being a formula. A spreadsheet that splits at `;` may begin a cell after one, or after a
/// line break.
pub(crate) fn cell(out: &mut impl Write, text: &str) -> io::Result<()> {
    let is_quoted = text.bytes().any(|byte| b",;\"\n\r\t".contains(&byte));
    out.write_all(if is_quoted { b"\"" } else { b"" })?;
    for part in text.split_inclusive([';', '\n', '\r', '\t']) {
        if part
            .trim_start_matches([' ', '"'])
            .starts_with(['=', '+', '-', '@'])
        {
            out.write_all(b"'")?;
        }
        match part.contains('"') {
            true => out.write_all(part.replace('"', "\"\"").as_bytes())?,
            false => out.write_all(part.as_bytes())?,
        }
    }
    out.write_all(if is_quoted { b"\"" } else { b"" })
}

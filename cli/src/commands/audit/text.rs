//! An audit for people: what fails first, and then the counts.

use std::cmp::Reverse;
use std::io::{self, Write};

use express_ifc::audit::{Check, Status};

use crate::output::{ERROR, FAINT, STRONG, SUCCESS, WARNING, counted, printable};

const FAILURES_SHOWN: usize = 3;

pub fn write(
    out: &mut impl Write,
    file: &str,
    checks: &[Check],
    lists_all: bool,
) -> io::Result<()> {
    let (file, one_line) = (printable(file), |text: &str| {
        printable(&text.replace('\n', " "))
    });
    let is_idle = |check: &&Check| {
        check.kind() == "mvd" && check.applicable() == 0 && check.status() <= Status::Pass
    };
    let mut listed: Vec<_> = checks
        .iter()
        .filter(|check| lists_all || !is_idle(check))
        .collect();
    listed.sort_by_key(|check| Reverse(check.status()));
    for check in &listed {
        let colour = match check.status() {
            Status::Fail => ERROR,
            Status::Warning => WARNING,
            Status::Pass => SUCCESS,
            _ => FAINT,
        };
        writeln!(
            out,
            "{colour}{}[{}]{colour:#} {STRONG}{}{STRONG:#}",
            check.status(),
            check.kind(),
            one_line(&check.to_string())
        )?;
        check
            .notes()
            .iter()
            .try_for_each(|note| writeln!(out, "  note: {}", one_line(note)))?;
        for row in check
            .rows()
            .iter()
            .filter(|row| lists_all || row.instances > 0)
        {
            writeln!(out, "  {:>6}  {}", row.instances, one_line(&row.parameters))?;
        }
        let mut faults = check.faults();
        for failure in faults.by_ref().take(if lists_all {
            usize::MAX
        } else {
            FAILURES_SHOWN
        }) {
            let at = failure.instance();
            let line = at.line().map(|line| format!(":{line}")).unwrap_or_default();
            let names: String = ["GlobalId", "Name"]
                .iter()
                .filter_map(|attribute| Some(format!(" '{}'", one_line(at.text(attribute)?))))
                .collect();
            writeln!(out, "  {file}{line}  {at}{names}")?;
            failure
                .message()
                .lines()
                .try_for_each(|line| writeln!(out, "      {}", printable(line)))?;
        }
        if let more @ 1.. = faults.count() {
            writeln!(out, "  {FAINT}… and {more} more; --all lists them{FAINT:#}")?;
        }
    }
    let count = |status| {
        listed
            .iter()
            .filter(|check| check.status() == status)
            .count()
    };
    let counts = [
        (count(Status::Fail), "failed"),
        (count(Status::Warning), "with warnings"),
        (count(Status::Pass), "passed"),
        (count(Status::Info), "only counted"),
        (checks.len() - listed.len(), "applying to nothing"),
    ];
    let counts: String = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, words)| format!(", {count} {words}"))
        .collect();
    writeln!(out, "{file}: {}{counts}", counted(checks.len(), "check"))
}

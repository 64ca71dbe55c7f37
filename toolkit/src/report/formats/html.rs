//! Reports as one HTML page.

use std::io::{self, Write};

use express_page::{Page, Row, Status};

use crate::report::change::Change;
use crate::report::check::Check;
use crate::report::failure::Failure;
use crate::report::reports::Reports;

pub(super) fn write(reports: &Reports, out: &mut impl Write) -> io::Result<()> {
    let mut page = Page::new(&reports.title);
    page.add_fact("Date", &reports.date.replace('T', " ").replace('Z', " UTC"));
    for path in &reports.requirement_files {
        let name = path.file_name().unwrap_or(path.as_os_str());
        page.add_fact("Checked against", &name.to_string_lossy());
    }
    for (report, name) in reports.reports.iter().zip(reports.short_names()) {
        if let Some(counts) = report.baseline() {
            page.add_fact("Baseline", &format!("{name}: {counts}"));
        }
        match report.error().filter(|_| report.changes().is_empty()) {
            Some(error) => page.add_failure(&name, &error.message()),
            None => page.add_model(&name),
        }
        report
            .checks()
            .iter()
            .for_each(|check| add_check(&mut page, check));
        report
            .changes()
            .iter()
            .for_each(|change| add_change(&mut page, change));
    }
    page.write_to(out)
}

fn add_check(page: &mut Page, check: &Check) {
    let coverage = check
        .rows
        .iter()
        .map(|row| format!("{} × {}", row.instances, row.parameters));
    let notes = [&check.description]
        .into_iter()
        .chain(&check.notes)
        .cloned()
        .chain(coverage);
    let status = if check.is_known() {
        Status::Known
    } else {
        check.status.into()
    };
    page.add_section(
        status,
        &check.requirement(),
        &check.title,
        notes,
        check.faults().map(row),
    );
}

fn row(failure: &Failure) -> Row<'_> {
    let mut row = Row::new(failure.message())
        .line(failure.line())
        .names(failure.unique_key(), failure.name())
        .known(failure.is_known());
    if let Some(number) = failure.instance() {
        row = row.instance(number, failure.entity().unwrap_or_default());
    }
    failure.owners().iter().fold(row, |row, owner| {
        row.element(
            owner.instance(),
            owner.entity(),
            owner.global_id(),
            owner.name(),
        )
    })
}

fn add_change(page: &mut Page, change: &Change) {
    let status = if change.kind.is_loss() {
        Status::Fail
    } else {
        Status::Info
    };
    let title = format!("To {}: {} {}", change.step, change.kind, change.subject);
    let rows = change
        .instances
        .iter()
        .map(|&number| Row::new(&change.message).instance(number, ""));
    page.add_section(status, &title, &title, [change.message.clone()], rows);
}

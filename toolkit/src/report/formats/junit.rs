//! Reports as JUnit XML: a suite for each model, and a case for each check.

use std::io::{self, Write};

use express_ifc::audit::Status;

use super::xml::{DECLARATION, escape};
use crate::report::check::Check;
use crate::report::data::Report;
use crate::report::reports::Reports;

/// In one case. CI servers refuse or cut long texts.
const FAULTS_SHOWN: usize = 1000;

pub(super) fn write(reports: &Reports, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{DECLARATION}")?;
    writeln!(out, r#"<testsuites name="{}">"#, escape(&reports.title))?;
    for (report, model) in reports.reports.iter().zip(reports.short_names()) {
        suite(
            out,
            report,
            &escape(&model),
            reports.date.trim_end_matches('Z'),
        )?;
    }
    writeln!(out, "</testsuites>")
}

/// The element that says how a check came out; none for a plain pass.
fn verdict(check: &Check) -> Option<&'static str> {
    match check.status {
        Status::Fail if check.is_known() => Some("skipped"),
        Status::Fail => Some("failure"),
        Status::Warning => Some("system-out"),
        _ => None,
    }
}

fn suite(out: &mut impl Write, report: &Report, model: &str, date: &str) -> io::Result<()> {
    let count = |tag| {
        report
            .checks()
            .iter()
            .filter(|check| verdict(check) == Some(tag))
            .count()
    };
    let [failures, skipped] = ["failure", "skipped"].map(count);
    let errors = usize::from(report.error().is_some());
    let tests = report.checks().len() + errors;
    write!(
        out,
        r#"<testsuite name="{model}" timestamp="{date}" tests="{tests}" "#
    )?;
    writeln!(
        out,
        r#"failures="{failures}" errors="{errors}" skipped="{skipped}">"#
    )?;
    if let Some(error) = report.error() {
        write!(
            out,
            r#"<testcase classname="{model}" name="The model can be checked">"#
        )?;
        writeln!(
            out,
            r#"<error message="{}"/></testcase>"#,
            escape(&error.message())
        )?;
    }
    for check in report.checks() {
        let name = escape(&check.requirement());
        write!(out, r#"<testcase classname="{model}" name="{name}">"#)?;
        match verdict(check) {
            Some("skipped") => write!(
                out,
                r#"<skipped message="the baseline has all its faults"/>"#
            )?,
            Some("failure") => {
                let title = escape(&check.title);
                let details = escape(&check.details(FAULTS_SHOWN));
                write!(
                    out,
                    r#"<failure type="{}" message="{title}">{details}</failure>"#,
                    check.kind
                )?;
            }
            Some(tag) => write!(
                out,
                "<{tag}>{}</{tag}>",
                escape(&check.details(FAULTS_SHOWN))
            )?,
            None => {}
        }
        writeln!(out, "</testcase>")?;
    }
    writeln!(out, "</testsuite>")
}

//! Reports as one HTML page.

use std::io::{self, Write};

use express_page::{Page, Row};

use super::change::Change;
use super::check::Check;
use super::data::{Body, Report};

/// The reports on some models as one page that needs no other file: a summary, then the faults by requirement, with a
/// filter.
#[derive(Clone, Debug)]
pub struct HtmlPage(Page);

impl HtmlPage {
    /// A page without reports.
    pub fn new(title: impl Into<String>) -> Self {
        Self(Page::new(title))
    }

    /// Adds the report on one model.
    pub fn add(&mut self, report: &Report) {
        let file = report.file();
        match (&report.body, report.error()) {
            (Body::Migration(migration), _) => {
                self.0.add_model(file);
                migration
                    .changes
                    .iter()
                    .for_each(|change| self.add_change(change));
            }
            (_, Some(error)) => self.0.add_failure(file, &error.message()),
            (Body::Validation(outcome), None) => {
                if let Some(findings) = outcome.report() {
                    self.0.add_report(file, findings, |finding| {
                        outcome.explanation(finding).map(str::to_owned)
                    });
                }
            }
            (Body::Audit(audit), None) => {
                self.0.add_model(file);
                audit.checks.iter().for_each(|check| self.add_check(check));
            }
        }
    }

    fn add_check(&mut self, check: &Check) {
        let rows = check.faults().map(|failure| {
            Row::new(failure.message())
                .line(failure.line())
                .instance(failure.instance(), failure.entity())
                .names(failure.global_id(), failure.name())
        });
        let coverage = check
            .rows
            .iter()
            .map(|row| format!("{} × {}", row.instances, row.parameters));
        let notes = [&check.description]
            .into_iter()
            .chain(&check.notes)
            .cloned()
            .chain(coverage);
        self.0
            .add_section(&check.status.to_string(), &check.to_string(), notes, rows);
    }

    fn add_change(&mut self, change: &Change) {
        let status = if change.kind.is_loss() {
            "fail"
        } else {
            "info"
        };
        let title = format!("To {}: {} {}", change.step, change.kind, change.subject);
        let row = Row::new(&change.message);
        let rows = change
            .instances
            .iter()
            .map(|&number| row.instance(number, ""));
        self.0
            .add_section(status, &title, [change.message.clone()], rows);
    }

    /// Writes the page.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        self.0.write_to(out)
    }
}

//! Prints the reports of the commands that judge models.

use std::io;
use std::path::PathBuf;

use express_toolkit::{Baseline, Models, Report, Reports, TextOptions};

use crate::output::{self, Messages, Outcome};

#[derive(clap::Args)]
pub struct ReportArgs {
    /// JSON is one line for each model, and HTML one page for all
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
    /// Also write .html, .bcf, .sarif, .csv, .json, or JUnit as .xml; may repeat
    #[arg(long, value_name = "FILE")]
    report: Vec<PathBuf>,
    /// Fail only for the faults that this earlier JSON report lacks
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
    Html,
}

/// Standard output drops the colours unless a terminal wants them.
pub fn print_text(report: &Report, lists_all: bool) -> io::Result<()> {
    let options = TextOptions::new().all(lists_all).colours(true);
    report.write_text(output::stdout(), options)
}

/// Prints text and JSON as each report arrives. HTML and the report files are written at the end.
pub struct Printer<'a> {
    args: &'a ReportArgs,
    lists_all: bool,
    baseline: Option<Baseline>,
    reports: Reports,
    messages: Messages,
    pub outcomes: Vec<Outcome>,
}

impl<'a> Printer<'a> {
    /// Refuses a report's name and a damaged baseline before any model is read.
    pub fn new(
        args: &'a ReportArgs,
        reports: Reports,
        models: &Models,
        lists_all: bool,
    ) -> anyhow::Result<Self> {
        let reports = args
            .baseline
            .iter()
            .fold(reports, Reports::requirement_file);
        for path in &args.report {
            reports.check_name(path, models.paths())?;
        }
        Ok(Self {
            args,
            lists_all,
            baseline: args.baseline.as_ref().map(Baseline::open).transpose()?,
            reports,
            messages: Messages::default(),
            outcomes: Vec::new(),
        })
    }

    pub fn print(&mut self, mut report: Report) -> io::Result<()> {
        if let Some(baseline) = &self.baseline {
            baseline.apply(&mut report);
        }
        self.messages.report(&report);
        self.outcomes.push(report.outcome());
        match self.args.format {
            ReportFormat::Text => print_text(&report, self.lists_all)?,
            ReportFormat::Json => report.write_json(io::stdout().lock())?,
            ReportFormat::Html => {}
        }
        if self.args.format == ReportFormat::Html || !self.args.report.is_empty() {
            self.reports.push(report);
        }
        Ok(())
    }

    /// Gives the worst outcome.
    pub fn finish(self) -> anyhow::Result<Outcome> {
        if self.args.format == ReportFormat::Html {
            self.reports
                .write(express_toolkit::ReportFormat::Html, io::stdout().lock())?;
        }
        for path in &self.args.report {
            self.reports.save(path)?;
        }
        Ok(self.outcomes.into_iter().max().unwrap_or(Outcome::Clean))
    }
}

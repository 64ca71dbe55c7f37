//! Prints the reports of the commands that judge models.

use std::io::{self, Write};

use express_toolkit::{HtmlPage, Report, TextOptions};

use crate::output::{self, Messages, Outcome};

#[derive(clap::Args)]
pub struct ReportArgs {
    /// JSON is one line for each model, and HTML one page for all
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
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

/// Prints text and JSON as each report arrives, and HTML at the end.
pub struct Printer {
    format: ReportFormat,
    lists_all: bool,
    page: HtmlPage,
    messages: Messages,
    pub outcomes: Vec<Outcome>,
}

impl Printer {
    pub fn new(args: &ReportArgs, title: &str, lists_all: bool) -> Self {
        Self {
            format: args.format,
            lists_all,
            page: HtmlPage::new(title),
            messages: Messages::default(),
            outcomes: Vec::new(),
        }
    }

    pub fn print(&mut self, report: &Report) -> io::Result<()> {
        self.messages.report(report);
        self.outcomes.push(report.outcome());
        match self.format {
            ReportFormat::Text => print_text(report, self.lists_all)?,
            ReportFormat::Json => report.write_json(io::stdout().lock())?,
            ReportFormat::Html => self.page.add(report),
        }
        Ok(())
    }

    /// Gives the worst outcome.
    pub fn finish(self) -> io::Result<Outcome> {
        if self.format == ReportFormat::Html {
            let mut out = io::stdout().lock();
            self.page.write_to(&mut out)?;
            out.flush()?;
        }
        Ok(self.outcomes.into_iter().max().unwrap_or(Outcome::Clean))
    }
}

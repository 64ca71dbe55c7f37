//! A report as text: the most severe faults first, and then the counts.

use std::cmp::Reverse;
use std::io::{self, Write};

use anstyle::{AnsiColor, Reset, Style};
use express_ifc::audit::Status;
use express_runtime::__private::command::{Palette, Remarks, TextStyle};

use crate::report::change::Change;
use crate::report::check::Check;
use crate::report::data::{Body, Report};
use crate::report::failure::Failure;
use crate::report::validation::Validation;
use crate::text::{counted, printable};

const FAILURES_SHOWN: usize = 3;
const ELEMENTS_SHOWN: usize = 1;
const NUMBERS_SHOWN: usize = 5;

/// Options for [`Report::write_text`].
#[derive(Clone, Copy, Debug, Default)]
pub struct TextOptions {
    lists_all: bool,
    has_colours: bool,
}

impl TextOptions {
    /// Lists a few instances for each fault, without colours.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lists every instance, every check, the whole text of each rule, and the faults that a baseline has.
    #[must_use]
    pub fn all(self, lists_all: bool) -> Self {
        Self { lists_all, ..self }
    }

    /// Colours the text with ANSI escape sequences.
    #[must_use]
    pub fn colours(self, has_colours: bool) -> Self {
        Self {
            has_colours,
            ..self
        }
    }

    fn shown(self, few: usize) -> usize {
        if self.lists_all { usize::MAX } else { few }
    }

    fn style(self) -> TextStyle {
        let colour = |colour: AnsiColor| colour.on_default().bold().to_string();
        let palette = self.has_colours.then(|| Palette {
            error: colour(AnsiColor::Red),
            warning: colour(AnsiColor::Yellow),
            success: colour(AnsiColor::Green),
            strong: Style::new().bold().to_string(),
            faint: Style::new().dimmed().to_string(),
            reset: Reset.to_string(),
        });
        TextStyle {
            lists_all: self.lists_all,
            palette: palette.unwrap_or_default(),
        }
    }
}

impl Report {
    /// Writes what the command prints on standard output, and flushes `out`. That leaves out the [error](Self::error)
    /// and the [warnings](Self::warnings). Control characters from input files are escaped.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_text(&self, mut out: impl Write, options: TextOptions) -> io::Result<()> {
        let style = options.style();
        let mut writer = Writer {
            out: &mut out,
            file: printable(&self.file),
            palette: &style.palette,
            options,
        };
        match &self.body {
            // The validator of a generated crate prints the same, so the runtime has this part.
            Body::Validation(validation) => {
                let remarks = Findings {
                    validation,
                    checks: &self.checks,
                    options,
                };
                validation
                    .outcome
                    .write_text_with(writer.out, &style, &remarks)?
            }
            Body::Audit { .. } if self.error().is_some() => {}
            Body::Audit { .. } => writer.checks(&self.checks)?,
            Body::Migration(migration) => writer.changes(&migration.changes)?,
        }
        if let Some(counts) = self.baseline {
            writeln!(
                writer.out,
                "{}: against the baseline, {counts}",
                writer.file
            )?;
        }
        out.flush()
    }
}

/// Tells the runtime's writer what only the toolkit knows.
struct Findings<'a> {
    validation: &'a Validation,
    checks: &'a [Check],
    options: TextOptions,
}

impl Remarks for Findings<'_> {
    fn is_listed(&self, finding: usize) -> bool {
        self.options.lists_all
            || !self
                .validation
                .failures(finding, self.checks)
                .iter()
                .all(Failure::is_known)
    }

    fn remark(&self, finding: usize, culprit: usize) -> Option<String> {
        let failure = &self.validation.failures(finding, self.checks)[culprit];
        failure.whereabouts(self.options.shown(ELEMENTS_SHOWN))
    }
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    file: String,
    palette: &'a Palette,
    options: TextOptions,
}

fn one_line(text: &str) -> String {
    printable(&text.replace('\n', " "))
}

impl Writer<'_> {
    fn checks(&mut self, checks: &[Check]) -> io::Result<()> {
        let is_idle = |check: &Check| {
            check.kind == "mvd" && check.applicable == 0 && check.status <= Status::Pass
        };
        let mut listed = Vec::from_iter(
            checks
                .iter()
                .filter(|check| self.options.lists_all || !is_idle(check)),
        );
        listed.sort_by_key(|check| Reverse(check.status));
        let lists_all = self.options.lists_all;
        for check in listed.iter().filter(|check| lists_all || !check.is_known()) {
            self.check(check)?;
        }
        let count = |status| listed.iter().filter(|check| check.status == status).count();
        let counts = [
            (count(Status::Fail), "failed"),
            (count(Status::Warning), "with warnings"),
            (count(Status::Pass), "passed"),
            (count(Status::Info), "only counted"),
            (checks.len() - listed.len(), "applying to nothing"),
        ];
        write!(
            self.out,
            "{}: {}",
            self.file,
            counted(checks.len(), "check")
        )?;
        for (count, words) in counts.iter().filter(|(count, _)| *count > 0) {
            write!(self.out, ", {count} {words}")?;
        }
        writeln!(self.out)
    }

    fn check(&mut self, check: &Check) -> io::Result<()> {
        let Palette {
            strong,
            faint,
            reset,
            ..
        } = self.palette;
        let Check { status, kind, .. } = check;
        let colour = match status {
            Status::Fail => &self.palette.error,
            Status::Warning => &self.palette.warning,
            Status::Pass => &self.palette.success,
            _ => faint,
        };
        let title = one_line(&check.to_string());
        writeln!(
            self.out,
            "{colour}{status}[{kind}]{reset} {strong}{title}{reset}"
        )?;
        for note in &check.notes {
            writeln!(self.out, "  note: {}", one_line(note))?;
        }
        for row in check
            .rows
            .iter()
            .filter(|row| self.options.lists_all || row.instances > 0)
        {
            writeln!(
                self.out,
                "  {:>6}  {}",
                row.instances,
                one_line(&row.parameters)
            )?;
        }
        let mut faults = check
            .faults()
            .filter(|failure| self.options.lists_all || !failure.is_known());
        for failure in faults.by_ref().take(self.options.shown(FAILURES_SHOWN)) {
            let line = failure
                .line()
                .map(|line| format!(":{line}"))
                .unwrap_or_default();
            let place = format!("  {}{line}  {}", self.file, one_line(&failure.label()));
            writeln!(self.out, "{}", place.trim_end())?;
            if let Some(words) = failure.whereabouts(self.options.shown(ELEMENTS_SHOWN)) {
                writeln!(self.out, "      {}", one_line(&words))?;
            }
            for line in failure.message().lines() {
                writeln!(self.out, "      {}", printable(line))?;
            }
        }
        if let more @ 1.. = faults.count() {
            writeln!(
                self.out,
                "  {faint}… and {more} more; --all lists them{reset}"
            )?;
        }
        Ok(())
    }

    fn changes(&mut self, changes: &[Change]) -> io::Result<()> {
        let Palette { strong, reset, .. } = self.palette;
        for step in changes.chunk_by(|a, b| a.step == b.step) {
            writeln!(self.out, "{strong}To {}{reset}", step[0].step)?;
            step.iter().try_for_each(|change| self.change(change))?;
        }
        Ok(())
    }

    fn change(&mut self, change: &Change) -> io::Result<()> {
        let Palette {
            error,
            faint,
            reset,
            ..
        } = self.palette;
        let Change {
            kind,
            subject,
            instances,
            ..
        } = change;
        let colour = if kind.is_loss() { error } else { faint };
        let message = printable(&change.message);
        write!(self.out, "  {colour}{kind:9}{reset} {subject}: {message}")?;
        let shown = instances.iter().take(self.options.shown(NUMBERS_SHOWN));
        let mut numbers = Vec::from_iter(shown.map(|number| format!("#{number}")));
        if let more @ 1.. = instances.len() - numbers.len() {
            numbers.push(format!("and {more} more"));
        }
        if !numbers.is_empty() {
            write!(self.out, " {faint}({}){reset}", numbers.join(" "))?;
        }
        writeln!(self.out)
    }
}

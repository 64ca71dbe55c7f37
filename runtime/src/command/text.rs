//! A report for people: grouped by rule or kind of fault, the worst first.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};

use super::outcome::FileOutcome;
use crate::finding::{Code, Culprit, Finding, Severity};
use crate::text::{Printable, counted, shortened};
use crate::validate::Report;

const INSTANCES_SHOWN: usize = 3;
const RULE_LINES_SHOWN: usize = 8;

/// The escape sequences that begin each style, and the one that ends them; empty for no colour.
#[derive(Default)]
pub struct Palette {
    pub error: String,
    pub warning: String,
    pub success: String,
    pub strong: String,
    pub faint: String,
    pub reset: String,
}

#[derive(Default)]
pub struct TextStyle {
    pub lists_all: bool,
    pub palette: Palette,
}

/// What a caller adds to the text. A finding is given by its place in the report.
pub trait Remarks {
    fn is_listed(&self, _finding: usize) -> bool {
        true
    }

    /// A line under an instance. `culprit` is its place among those of a global rule, else 0.
    fn remark(&self, _finding: usize, _culprit: usize) -> Option<String> {
        None
    }
}

impl Remarks for () {}

impl FileOutcome {
    pub fn write_text(&self, out: &mut dyn Write, style: &TextStyle) -> io::Result<()> {
        self.write_text_with(out, style, &())
    }

    pub fn write_text_with(
        &self,
        out: &mut dyn Write,
        style: &TextStyle,
        remarks: &dyn Remarks,
    ) -> io::Result<()> {
        let Ok(report) = &self.result else {
            return Ok(());
        };
        let mut groups: BTreeMap<_, Vec<(usize, &Finding)>> = BTreeMap::new();
        let findings = report.findings.iter().enumerate();
        for (place, finding) in findings.filter(|&(place, _)| remarks.is_listed(place)) {
            let rank = Code::ALL.iter().position(|&code| code == finding.code);
            groups
                .entry((
                    finding.severity,
                    rank,
                    finding.rule().or(finding.attribute),
                    finding.erratum,
                ))
                .or_default()
                .push((place, finding));
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|((severity, rank, ..), findings)| {
            (*severity, *rank, Reverse(findings.len()))
        });
        for (_, findings) in groups {
            self.write_group(out, style, remarks, &findings)?;
        }
        write_verdicts(out, report)?;
        self.write_summary(out, &style.palette, report)?;
        out.flush()
    }

    fn write_group(
        &self,
        out: &mut dyn Write,
        style: &TextStyle,
        remarks: &dyn Remarks,
        findings: &[(usize, &Finding)],
    ) -> io::Result<()> {
        let Palette {
            error,
            warning,
            strong,
            faint,
            reset,
            ..
        } = &style.palette;
        let (first_place, first) = findings[0];
        let remark = |out: &mut dyn Write, finding, culprit| match remarks.remark(finding, culprit)
        {
            Some(words) => writeln!(out, "      {}", Printable(&words)),
            None => Ok(()),
        };
        let colour = if first.severity == Severity::Error {
            error
        } else {
            warning
        };
        let count = findings.len().max(first.culprits.len());
        let meaning = first.code.meaning().trim_end_matches('.');
        let title = match (first.rule(), first.attribute) {
            (Some(rule), _) => match first.agreement() {
                Some(agreement) => format!("{rule} [{}]", Printable(agreement)),
                None => rule.to_owned(),
            },
            (None, Some(attribute)) => format!("{meaning}: {attribute}"),
            (None, None) => meaning.to_owned(),
        };
        writeln!(
            out,
            "{colour}{}[{}]{reset} {strong}{title}{reset} ({})",
            first.severity, first.code, count
        )?;
        let explanation = self.explanation(first);
        for line in explanation
            .iter()
            .flat_map(|text| text.lines())
            .filter(|line| !line.is_empty())
        {
            writeln!(out, "  {}", Printable(line))?;
        }
        let shown = |few: usize| if style.lists_all { usize::MAX } else { few };
        let mut lines = first
            .rule_text()
            .unwrap_or_default()
            .lines()
            .filter(|line| !line.trim().is_empty());
        for line in lines.by_ref().take(shown(RULE_LINES_SHOWN)) {
            writeln!(out, "  {faint}| {}{reset}", Printable(line))?;
        }
        if lines.next().is_some() {
            writeln!(out, "  {faint}| …{reset}")?;
        }
        if let Some(reason) = first.erratum {
            writeln!(
                out,
                "  {strong}a defect of the schema:{reset} {}",
                Printable(reason)
            )?;
        }
        for (place, culprit) in first
            .culprits
            .iter()
            .enumerate()
            .take(shown(INSTANCES_SHOWN))
        {
            let Culprit {
                number,
                line,
                entity,
                key,
            } = culprit;
            let line = line.map(|line| format!(":{line}")).unwrap_or_default();
            let key = key.as_deref().map(|key| format!(" '{}'", shortened(key)));
            let whole = format!(
                "{}{line}  #{number} {entity}{}",
                self.file,
                key.unwrap_or_default()
            );
            writeln!(out, "  {}", Printable(&whole))?;
            remark(out, first_place, place)?;
        }
        let without_culprits = findings
            .iter()
            .filter(|(_, finding)| finding.culprits.is_empty());
        for &(place, finding) in without_culprits.take(shown(INSTANCES_SHOWN)) {
            writeln!(out, "  {}", Printable(&self.place(finding)))?;
            remark(out, place, 0)?;
            // The title has named the rule.
            let preface = finding
                .rule()
                .and_then(|rule| finding.message.strip_prefix(rule));
            let details =
                preface.map(|rest| rest.split_once(": ").map_or("", |(_, details)| details));
            if let Some(details) = details
                .or(Some(&finding.message))
                .filter(|details| !details.is_empty())
            {
                writeln!(out, "      {}", Printable(details))?;
            }
        }
        if let Some(more @ 1..) = count.checked_sub(shown(INSTANCES_SHOWN)) {
            writeln!(out, "  {faint}… and {more} more; --all lists them{reset}")?;
        }
        writeln!(out)
    }

    /// `a.ifc:52  #37 IfcColumn '2O2Fr$t4X7Zf8NOew3FLOH'`
    fn place(&self, finding: &Finding) -> String {
        let mut place = self.file.clone();
        place.extend(finding.line.map(|line| format!(":{line}")));
        place.extend(finding.instance.map(|number| format!("  #{number}")));
        place.extend(finding.entity().map(|entity| format!(" {entity}")));
        place.extend(finding.key().map(|key| format!(" '{}'", shortened(key))));
        place
    }

    fn write_summary(
        &self,
        out: &mut dyn Write,
        palette: &Palette,
        report: &Report,
    ) -> io::Result<()> {
        let errors = report.errors().count();
        let (colour, verdict) = match errors {
            0 if report.is_valid() && report.is_partial => {
                (&palette.success, "passes the chosen checks".to_owned())
            }
            0 if report.is_valid() => (&palette.success, "valid".to_owned()),
            0 => (&palette.warning, "not fully checked".to_owned()),
            _ => (&palette.error, counted(errors, "error")),
        };
        write!(
            out,
            "{}: {colour}{verdict}{}",
            Printable(&self.file),
            palette.reset
        )?;
        if let warnings @ 1.. = report.findings.len() - errors {
            write!(out, ", {}", counted(warnings, "warning"))?;
        }
        match report.edition.unwrap_or(report.schema) {
            "" => writeln!(out),
            schema => writeln!(
                out,
                " ({schema}, {})",
                counted(report.instances, "instance")
            ),
        }
    }
}

fn write_verdicts(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    if report.verdicts.is_empty() {
        return Ok(());
    }
    writeln!(out, "{:>9} {:>9} {:>9}  rule", "TRUE", "FALSE", "UNKNOWN")?;
    for (rule, verdicts) in &report.verdicts {
        let [no, unknown, yes] = verdicts.0;
        writeln!(out, "{yes:>9} {no:>9} {unknown:>9}  {rule}")?;
    }
    writeln!(out)
}

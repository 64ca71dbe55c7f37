//! A report as one self-contained HTML page.

use std::collections::BTreeMap;
use std::io::{self, Write};

use express_page::{Row, Status};
use express_runtime::{Finding, Report, Severity};
use rustc_hash::FxHashMap;

use super::check::Check;

const VALID: &str = "The model is valid";

/// An HTML report on some models, as one self-contained page: a summary, then the failures by requirement, with a
/// filter.
///
/// ```
/// # let path = "../../schemas/models/columns_4x2_faulty.ifc";
/// let mut page = express_ifc::audit::Page::new("Validation");
/// page.add_report(path, &express_evaluator::open(path)?.validate());
/// let mut html = Vec::new();
/// page.write_to(&mut html)?;
/// assert!(String::from_utf8(html)?.contains("CorrectTypeAssigned"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Page {
    page: express_page::Page,
    /// By rule.
    explanations: FxHashMap<String, String>,
}

impl Page {
    /// A page without results.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            page: express_page::Page::new(title),
            explanations: FxHashMap::default(),
        }
    }

    /// Adds the results of auditing a model.
    pub fn add_checks(&mut self, file: &str, checks: &[Check<'_>]) {
        self.page.add_model(file);
        for check in checks {
            let rows = check.faults().map(|failure| {
                let at = failure.instance();
                Row::new(failure.message())
                    .line(at.line())
                    .instance(at.id().number(), at.entity().name())
                    .names(at.text("GlobalId"), at.text("Name"))
            });
            let mut notes = vec![check.description().to_owned()];
            notes.extend_from_slice(check.notes());
            for row in check.rows() {
                notes.push(format!("{} × {}", row.instances, row.parameters));
            }
            let status = check.status().into();
            self.page
                .add_section(status, check.name(), &check.to_string(), notes, rows);
        }
    }

    /// Sets the explanation of a rule, named `Entity.Label`, for the validation reports that are added after this call.
    pub fn explain(&mut self, rule: impl Into<String>, explanation: impl Into<String>) {
        self.explanations.insert(rule.into(), explanation.into());
    }

    /// Adds the results of validating a model, grouped by rule or kind of fault.
    pub fn add_report(&mut self, file: &str, report: &Report) {
        self.page.add_model(file);
        if report.is_valid() {
            self.page.add_section(Status::Pass, VALID, VALID, [], []);
        }
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for finding in report.findings() {
            let subject = finding.rule().or(finding.attribute());
            let code = finding.code().as_str();
            let key = (finding.severity(), code, subject, finding.erratum());
            groups.entry(key).or_default().push(finding);
        }
        for ((severity, code, subject, erratum), findings) in groups {
            let rows = Vec::from_iter(findings.iter().flat_map(|finding| rows(finding)));
            let notes = [
                findings[0]
                    .rule()
                    .and_then(|rule| self.explanations.get(rule))
                    .cloned(),
                findings[0].rule_text().map(str::to_owned),
                erratum.map(|reason| format!("A defect of the schema: {reason}")),
            ];
            let status = match severity {
                Severity::Error => Status::Fail,
                _ => Status::Warning,
            };
            let subject = subject.map_or(String::new(), |subject| format!(": {subject}"));
            let name = format!("{code}{subject}");
            let title = format!("{name} ({})", rows.len());
            self.page
                .add_section(status, &name, &title, notes.into_iter().flatten(), rows);
        }
    }

    /// Adds a model that could not be checked.
    pub fn add_failure(&mut self, file: &str, reason: &str) {
        self.page.add_failure(file, reason);
    }

    /// Writes the HTML. Text from models and requirements is escaped, and never read as markup.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, out: impl Write) -> io::Result<()> {
        self.page.write_to(out)
    }
}

/// A global rule has a row for each instance that breaks it.
fn rows(finding: &Finding) -> Vec<Row<'_>> {
    let row = Row::new(finding.message());
    if finding.instance_numbers().len() > 0 {
        let culprits = finding.instance_numbers().zip(finding.instance_lines());
        return Vec::from_iter(
            culprits.map(|(number, line)| row.clone().instance(number, "").line(line)),
        );
    }
    let row = row.line(finding.line()).names(finding.key(), None);
    let entity = finding.entity().unwrap_or_default();
    let number = finding.instance_number();
    vec![
        number
            .into_iter()
            .fold(row, |row, number| row.instance(number, entity)),
    ]
}

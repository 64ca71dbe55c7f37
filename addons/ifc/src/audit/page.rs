//! A report as one HTML page that needs no other file.

use std::collections::BTreeMap;
use std::io::{self, Write};

use express_runtime::{Report, Severity};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::check::{Check, Status};

/// The results for some models: a summary, and then the failures by requirement, with a filter.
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
    title: String,
    models: Vec<Value>,
    /// Many failures share their words, which the page has once.
    texts: FxHashMap<String, usize>,
    /// By rules.
    explanations: FxHashMap<String, String>,
}

fn section(status: Status, title: &str, notes: Vec<String>, rows: Vec<Value>) -> Value {
    json!({"status": status.to_string(), "title": title, "notes": notes, "rows": rows})
}

impl Page {
    /// A page without results.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            models: Vec::new(),
            texts: FxHashMap::default(),
            explanations: FxHashMap::default(),
        }
    }

    fn text(&mut self, text: &str) -> usize {
        let next = self.texts.len();
        self.texts
            .get(text)
            .copied()
            .unwrap_or_else(|| *self.texts.entry(text.to_owned()).or_insert(next))
    }

    /// Adds the audit of a model.
    pub fn add_checks(&mut self, file: &str, checks: &[Check<'_>]) {
        let mut sections = Vec::new();
        for check in checks {
            let rows = check.faults().map(|failure| {
                let at = failure.instance();
                json!([
                    at.line(),
                    at.id().number(),
                    self.text(at.entity().name()),
                    at.text("GlobalId"),
                    self.text(at.text("Name").unwrap_or_default()),
                    self.text(failure.message())
                ])
            });
            let table = check
                .rows()
                .iter()
                .map(|row| format!("{} × {}", row.instances, row.parameters));
            let description = Some(check.description().to_owned()).filter(|text| !text.is_empty());
            sections.push(section(
                check.status(),
                &check.to_string(),
                description
                    .into_iter()
                    .chain(check.notes().iter().cloned())
                    .chain(table)
                    .collect(),
                rows.collect(),
            ));
        }
        self.models
            .push(json!({"file": file, "sections": sections}));
    }

    /// Says what a rule, given as `Declarer.Label`, asks for, in the reports that are added after this.
    pub fn explain(&mut self, rule: impl Into<String>, explanation: impl Into<String>) {
        self.explanations.insert(rule.into(), explanation.into());
    }

    /// Adds the validation of a model, by rule or kind of fault.
    pub fn add_report(&mut self, file: &str, report: &Report) {
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for finding in report.findings() {
            groups
                .entry((
                    finding.severity(),
                    finding.code().as_str(),
                    finding.rule().or(finding.attribute()),
                    finding.erratum(),
                ))
                .or_default()
                .push(finding);
        }
        let mut sections = Vec::from_iter(
            report
                .is_valid()
                .then(|| section(Status::Pass, "The model is valid", Vec::new(), Vec::new())),
        );
        for ((severity, code, subject, erratum), findings) in groups {
            let mut rows = Vec::new();
            for finding in &findings {
                let (entity, none, message) = (
                    self.text(finding.entity().unwrap_or_default()),
                    self.text(""),
                    self.text(finding.message()),
                );
                let culprits = finding
                    .instance_numbers()
                    .zip(finding.instance_lines())
                    .map(|(number, line)| json!([line, number, none, null, none, message]));
                rows.extend(
                    (finding.instance_numbers().len() == 0)
                        .then(|| {
                            json!([
                                finding.line(),
                                finding.instance_number(),
                                entity,
                                finding.key(),
                                none,
                                message
                            ])
                        })
                        .into_iter()
                        .chain(culprits),
                );
            }
            let explanation = findings[0]
                .rule()
                .and_then(|rule| self.explanations.get(rule))
                .cloned();
            let notes = explanation
                .into_iter()
                .chain(findings[0].rule_text().map(str::to_owned))
                .chain(erratum.map(|reason| format!("A defect of the schema: {reason}")));
            let (status, title) = (
                if severity == Severity::Error {
                    Status::Fail
                } else {
                    Status::Warning
                },
                subject.map_or(code.to_owned(), |subject| format!("{code}: {subject}")),
            );
            sections.push(section(
                status,
                &format!("{title} ({})", rows.len()),
                notes.collect(),
                rows,
            ));
        }
        self.models
            .push(json!({"file": file, "sections": sections}));
    }

    /// Adds a model that could not be checked.
    pub fn add_failure(&mut self, file: &str, reason: &str) {
        self.models.push(json!({"file": file, "sections": [section(Status::Fail, "The model could not be checked", vec![reason.to_owned()], Vec::new())]}));
    }

    /// Writes the page. All users' text is data, which its script puts in as text.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        let mut texts = vec![""; self.texts.len()];
        self.texts
            .iter()
            .for_each(|(text, &place)| texts[place] = text);
        // Nothing else can end the element that holds the data.
        let data =
            serde_json::to_string(&(&self.title, texts, &self.models))?.replace('<', "\\u003c");
        let frame = include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace("/* script */", include_str!("page.js"));
        let (before, after) = frame
            .split_once("/* data */")
            .expect("the frame has a place for the data");
        write!(out, "{before}{data}{after}")
    }
}

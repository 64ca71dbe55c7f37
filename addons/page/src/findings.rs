//! A validation's findings as sections, one for each rule or kind of fault.

use std::collections::BTreeMap;

use express_runtime::{Finding, Report, Severity};

use crate::page::Page;
use crate::row::Row;

impl Page {
    /// Adds the validation of a model. `explain` says in words what the rule of a finding asks for.
    pub fn add_report(
        &mut self,
        file: &str,
        report: &Report,
        explain: impl Fn(&Finding) -> Option<String>,
    ) {
        self.add_model(file);
        if report.is_valid() {
            self.add_section("pass", "The model is valid", [], []);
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
                explain(findings[0]),
                findings[0].rule_text().map(str::to_owned),
                erratum.map(|reason| format!("A defect of the schema: {reason}")),
            ];
            let status = match severity {
                Severity::Error => "fail",
                _ => "warning",
            };
            let subject = subject.map_or(String::new(), |subject| format!(": {subject}"));
            let title = format!("{code}{subject} ({})", rows.len());
            self.add_section(status, &title, notes.into_iter().flatten(), rows);
        }
    }
}

/// A global rule has a row for each instance that breaks it.
fn rows(finding: &Finding) -> Vec<Row<'_>> {
    let row = Row::new(finding.message());
    if finding.instance_numbers().len() > 0 {
        let culprits = finding.instance_numbers().zip(finding.instance_lines());
        return Vec::from_iter(culprits.map(|(number, line)| row.instance(number, "").line(line)));
    }
    let row = row.line(finding.line()).names(finding.key(), None);
    let entity = finding.entity().unwrap_or_default();
    let number = finding.instance_number();
    vec![number.map_or(row, |number| row.instance(number, entity))]
}

//! The result of validating one file.

use std::collections::BTreeMap;
use std::path::Path;

use crate::error::{Error, ErrorKind};
use crate::finding::{Code, Finding, Severity};
use crate::reflect::Schema;
use crate::validate::Report;

#[derive(Clone)]
pub struct FileOutcome {
    pub(super) file: String,
    /// An error means that the file could not be validated at all.
    pub(super) result: Result<Report, String>,
    /// What each violated rule asks for, in words.
    pub(super) explanations: BTreeMap<String, String>,
}

impl FileOutcome {
    pub fn new(file: &Path, result: Result<Report, String>) -> Self {
        Self {
            file: file.display().to_string(),
            result,
            explanations: BTreeMap::new(),
        }
    }

    /// What is wrong with the content of a file is a finding like any other.
    pub fn refused(path: &Path, schema: Option<&Schema>, error: &Error) -> Self {
        let code = match error.kind() {
            ErrorKind::Io => return Self::failed(path, error.to_string()),
            ErrorKind::SchemaMismatch => Code::Header,
            _ => Code::Syntax,
        };
        let finding = Finding {
            severity: Severity::Error,
            line: Some(1),
            ..Finding::new(code, error.to_string())
        };
        let report = Report {
            edition: schema.and_then(Schema::edition),
            ..Report::new(schema.map_or("", Schema::name), 0, vec![finding])
        };
        Self::new(path, Ok(report))
    }

    /// A file that could not be read from this line on.
    pub fn malformed(path: &Path, line: Option<u64>, message: String) -> Self {
        let finding = Finding {
            line,
            ..Finding::new(Code::Syntax, message)
        };
        Self::new(path, Ok(Report::new("", 0, vec![finding])))
    }

    pub fn failed(path: &Path, reason: String) -> Self {
        Self::new(path, Err(reason))
    }

    /// Asks `explain` once for each rule that has a finding.
    pub fn explain(&mut self, explain: impl Fn(Code, &str) -> Option<String>) {
        let findings = self.result.iter().flat_map(|report| &report.findings);
        let rules: BTreeMap<_, _> = findings
            .filter_map(|finding| Some((finding.rule()?, finding.code)))
            .collect();
        self.explanations = rules
            .into_iter()
            .filter_map(|(rule, code)| Some((rule.to_owned(), explain(code, rule)?)))
            .collect();
    }

    pub fn explanation<'f>(&'f self, finding: &'f Finding) -> Option<&'f str> {
        let from_prose = || self.explanations.get(finding.rule()?).map(String::as_str);
        finding.explanation().or_else(from_prose)
    }

    /// Why it could not be validated, for standard error.
    pub fn failure(&self) -> Option<String> {
        self.result
            .as_ref()
            .err()
            .map(|reason| format!("{}: {reason}", self.file))
    }

    pub fn report(&self) -> Option<&Report> {
        self.result.as_ref().ok()
    }

    /// How many instances the model has.
    pub fn instances(&self) -> usize {
        self.report().map_or(0, |report| report.instances)
    }

    /// How often each rule was FALSE, UNKNOWN and TRUE.
    pub fn verdicts(&self) -> impl Iterator<Item = (&str, [u64; 3])> {
        let all = self.result.iter().flat_map(|report| &report.verdicts);
        all.map(|(rule, verdicts)| (&**rule, verdicts.0))
    }

    pub fn exit_code(&self) -> u8 {
        self.result
            .as_ref()
            .map_or(2, |report| u8::from(!report.is_valid()))
    }
}

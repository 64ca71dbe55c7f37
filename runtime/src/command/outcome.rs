//! What came of validating one file.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::Path;

use crate::container;
use crate::error::{Error, ErrorKind, Result};
use crate::finding::{Code, Finding, Severity};
use crate::model::{Model, ReadOptions, Source};
use crate::reflect::Schema;
use crate::validate::{Report, ValidateOptions};

pub struct FileOutcome {
    pub(super) file: String,
    /// An error means that the file could not be validated at all.
    pub(super) result: Result<Report, String>,
    /// What each violated rule asks for, in words.
    pub(super) explanations: BTreeMap<&'static str, String>,
}

/// A file, or standard input for `-`. Errors do not name it.
pub fn load(path: &Path) -> Result<Source> {
    Source::from_bytes(bytes_of(path)?)
}

pub fn bytes_of(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path == Path::new("-") {
        io::stdin().lock().read_to_end(&mut bytes)?;
    } else {
        bytes = container::load(path)?;
    }
    Ok(bytes)
}

impl FileOutcome {
    pub fn validate(
        path: &Path,
        source: Source,
        schema: &'static Schema,
        reading: &ReadOptions,
        options: &ValidateOptions,
    ) -> Self {
        match Model::read_as(source, schema, &reading.clone().tolerant(true)) {
            Ok(model) => Self {
                file: path.display().to_string(),
                explanations: BTreeMap::new(),
                result: model
                    .validate_with(options)
                    .map_err(|error| error.to_string()),
            },
            Err(error) => Self::refused(path, Some(schema), &error),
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
        Self {
            file: path.display().to_string(),
            explanations: BTreeMap::new(),
            result: Ok(Report {
                edition: schema.and_then(Schema::edition),
                ..Report::new(schema.map_or("", Schema::name), 0, vec![finding])
            }),
        }
    }

    /// A file that could not be read from this line on.
    pub fn malformed(path: &Path, line: Option<u64>, message: String) -> Self {
        let finding = Finding {
            line,
            ..Finding::new(Code::Syntax, message)
        };
        Self {
            file: path.display().to_string(),
            explanations: BTreeMap::new(),
            result: Ok(Report::new("", 0, vec![finding])),
        }
    }

    pub fn failed(path: &Path, reason: String) -> Self {
        Self {
            file: path.display().to_string(),
            explanations: BTreeMap::new(),
            result: Err(reason),
        }
    }

    /// Asks `explain` once for each rule that has a finding, and gives the answers.
    pub fn explain(
        &mut self,
        explain: impl Fn(Code, &str) -> Option<String>,
    ) -> &BTreeMap<&'static str, String> {
        let findings = self.result.iter().flat_map(|report| &report.findings);
        let rules: BTreeMap<_, _> = findings
            .filter_map(|finding| Some((finding.rule?, finding.code)))
            .collect();
        self.explanations = rules
            .into_iter()
            .filter_map(|(rule, code)| Some((rule, explain(code, rule)?)))
            .collect();
        &self.explanations
    }

    /// Why it could not be validated, for standard error.
    pub fn failure(&self) -> Option<String> {
        self.result
            .as_ref()
            .err()
            .map(|reason| format!("{}: {reason}", self.file))
    }

    pub fn parts(&self) -> (&str, &Result<Report, String>) {
        (&self.file, &self.result)
    }

    pub fn exit_code(&self) -> u8 {
        self.result
            .as_ref()
            .map_or(2, |report| u8::from(!report.is_valid()))
    }
}

/// Makes a report say how often each rule was TRUE, FALSE and UNKNOWN.
pub fn count_verdicts(mut options: ValidateOptions, counts: bool) -> ValidateOptions {
    options.counts_verdicts = counts;
    options
}

/// Refuses an encoding that does not exist, before any file is read.
pub fn with_encoding(options: ReadOptions, name: &str) -> Result<ReadOptions> {
    let options = options.encoding(name);
    options.code_page().map(|_| options)
}

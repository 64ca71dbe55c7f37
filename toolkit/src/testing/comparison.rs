//! Compares a model's findings with its labels.

use std::collections::HashSet;

use express_runtime::{Code, Finding, Severity};

use super::labels::Label;

/// Which findings need a label, besides those of the clauses under test.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// Every error, and each rule that could not be evaluated.
    All,
    /// Only what could not be read.
    RuleFileAlone,
}

#[derive(Clone, Debug, serde::Serialize)]
pub(super) struct Difference {
    pub kind: Kind,
    pub instance: Option<u64>,
    pub name: String,
    /// Of the label, or of the instance that was found.
    pub line: Option<u64>,
    /// For a finding that its name does not explain.
    pub message: Option<String>,
}

#[derive(Clone, Copy, Debug, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Kind {
    /// A label has no finding.
    Missing,
    /// A finding has no label.
    Unexpected,
}

pub(super) fn differences(
    labels: &[Label],
    findings: &[Finding],
    scope: Scope,
    is_under_test: impl Fn(&str) -> bool,
) -> Vec<Difference> {
    let key = |instance, name: &str| (instance, name.to_ascii_lowercase());
    let expected: HashSet<_> = labels
        .iter()
        .map(|label| key(label.instance, &label.name))
        .collect();
    let mut found = HashSet::new();
    let mut differences = Vec::new();
    for finding in findings {
        let is_own = finding.rule().is_some_and(&is_under_test) && finding.erratum().is_none();
        let name = name_of(finding);
        for (instance, line) in blamed(finding) {
            let key = key(instance, name);
            if (is_own || scope.has(finding)) && !expected.contains(&key) && !found.contains(&key) {
                differences.push(Difference {
                    kind: Kind::Unexpected,
                    instance,
                    name: name.to_owned(),
                    line,
                    message: (finding.code() != Code::Global).then(|| finding.message().to_owned()),
                });
            }
            found.insert(key);
        }
    }
    let missing = labels
        .iter()
        .filter(|label| !found.contains(&key(label.instance, &label.name)));
    differences.extend(missing.map(|label| Difference {
        kind: Kind::Missing,
        instance: label.instance,
        name: label.name.clone(),
        line: Some(label.line),
        message: None,
    }));
    differences
}

/// A clause that could not be evaluated is not FALSE, so its name must not satisfy a label.
fn name_of(finding: &Finding) -> &str {
    let rule = finding
        .rule()
        .filter(|_| finding.code() != Code::NotEvaluated);
    rule.unwrap_or(finding.code().as_str())
}

/// Each instance, with its line.
fn blamed(finding: &Finding) -> Vec<(Option<u64>, Option<u64>)> {
    match finding.instance_numbers().len() {
        0 => vec![(finding.instance_number(), finding.line())],
        _ => finding
            .instance_numbers()
            .map(Some)
            .zip(finding.instance_lines())
            .collect(),
    }
}

impl Scope {
    fn has(self, finding: &Finding) -> bool {
        let code = finding.code();
        match self {
            Self::All => {
                finding.severity() == Severity::Error
                    || (code == Code::NotEvaluated && finding.erratum().is_none())
            }
            Self::RuleFileAlone => {
                matches!(
                    code,
                    Code::Syntax | Code::DuplicateId | Code::UnknownEntity | Code::Dangling
                )
            }
        }
    }
}

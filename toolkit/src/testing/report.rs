//! The result of a test, as data, text and JSON.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use express_runtime::__private::Printable;
use serde::ser::{Serialize, SerializeMap, Serializer};

use super::comparison::{Difference, Kind};
use crate::error::{Error, Outcome};
use crate::text::counted;

/// What [`Toolkit::test`](crate::Toolkit::test) found. It displays as the text of `expressc test`, and serialises as
/// its JSON.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TestReport {
    pub(super) models: Vec<TestedModel>,
    pub(super) tries: BTreeMap<String, Tries>,
    pub(super) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) struct TestedModel {
    pub file: String,
    pub differences: Vec<Difference>,
    pub error: Option<Error>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tries {
    pub was_true: bool,
    pub was_false: bool,
}

impl TestedModel {
    pub fn failed(path: &Path, error: Error) -> Self {
        Self {
            file: path.display().to_string(),
            differences: Vec::new(),
            error: Some(error),
        }
    }

    fn outcome(&self) -> Outcome {
        match &self.error {
            Some(error) => error.outcome(),
            None if self.differences.is_empty() => Outcome::Clean,
            None => Outcome::FaultyInput,
        }
    }
}

impl Tries {
    /// `None` if it was both.
    fn lack(self) -> Option<&'static str> {
        match (self.was_true, self.was_false) {
            (true, true) => None,
            (true, false) => Some("never FALSE"),
            (false, true) => Some("never TRUE"),
            (false, false) => Some("never TRUE or FALSE"),
        }
    }
}

impl TestReport {
    /// `Clean` if the findings of every model match its labels exactly. [Untried](Self::untried) clauses do not affect
    /// it.
    pub fn outcome(&self) -> Outcome {
        let outcomes = self.models.iter().map(TestedModel::outcome);
        outcomes.max().unwrap_or(Outcome::Clean)
    }

    /// Gaps in coverage: the clauses that the models did not make both TRUE and FALSE, as `Rule.Label`.
    pub fn untried(&self) -> impl Iterator<Item = &str> {
        self.lacking().map(|(name, _)| name)
    }

    /// The errors of the models that could not be tested.
    pub fn errors(&self) -> impl Iterator<Item = &Error> {
        self.models.iter().filter_map(|model| model.error.as_ref())
    }

    /// The compiler's warnings about the rule file or the schema.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn lacking(&self) -> impl Iterator<Item = (&str, Tries)> {
        let all = self
            .tries
            .iter()
            .map(|(name, &tries)| (name.as_str(), tries));
        all.filter(|(_, tries)| tries.lack().is_some())
    }
}

fn write_difference(
    f: &mut fmt::Formatter<'_>,
    file: &str,
    difference: &Difference,
) -> fmt::Result {
    let line = difference
        .line
        .map(|line| format!(":{line}"))
        .unwrap_or_default();
    let instance = difference
        .instance
        .map(|number| format!("#{number} "))
        .unwrap_or_default();
    let words = match difference.kind {
        Kind::Missing => "expected, but not found",
        Kind::Unexpected => "found, but not expected",
    };
    let name = Printable(&difference.name);
    writeln!(f, "{}{line}: {words}: {instance}{name}", Printable(file))?;
    let mut message = difference.message.iter();
    message.try_for_each(|message| writeln!(f, "    {}", Printable(message)))
}

impl fmt::Display for TestReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for model in &self.models {
            for difference in &model.differences {
                write_difference(f, &model.file, difference)?;
            }
            if let Some(error) = &model.error {
                writeln!(
                    f,
                    "{}: not tested: {}",
                    Printable(&model.file),
                    Printable(&error.message())
                )?;
            }
        }
        for (name, tries) in self.lacking() {
            writeln!(
                f,
                "untried: {name} was {}",
                tries.lack().unwrap_or_default()
            )?;
        }
        let passed = self
            .models
            .iter()
            .filter(|model| model.outcome() == Outcome::Clean)
            .count();
        writeln!(
            f,
            "{passed} of {} passed; {} of {} both TRUE and FALSE",
            counted(self.models.len(), "model"),
            self.tries.len() - self.lacking().count(),
            counted(self.tries.len(), "clause"),
        )
    }
}

impl Serialize for TestReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(serde::Serialize)]
        struct Model<'r> {
            file: &'r str,
            passed: bool,
            differences: &'r [Difference],
            error: Option<String>,
        }
        #[derive(serde::Serialize)]
        struct Untried<'r> {
            rule: &'r str,
            was_true: bool,
            was_false: bool,
        }
        let models = self.models.iter().map(|model| Model {
            file: &model.file,
            passed: model.outcome() == Outcome::Clean,
            differences: &model.differences,
            error: model.error.as_ref().map(Error::message),
        });
        let untried = self.lacking().map(|(rule, tries)| Untried {
            rule,
            was_true: tries.was_true,
            was_false: tries.was_false,
        });
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("models", &Vec::from_iter(models))?;
        map.serialize_entry("clauses", &self.tries.len())?;
        map.serialize_entry("untried", &Vec::from_iter(untried))?;
        map.end()
    }
}

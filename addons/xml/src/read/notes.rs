//! What reading has to say.

use express_runtime::Code;

/// After so many errors the rest are counted.
const MOST_ERRORS: usize = 10_000;

#[derive(Default)]
pub(super) struct Notes {
    /// Of the element that is being read.
    pub line: u64,
    /// Each kind with its first line and its count.
    deviations: Vec<(&'static str, u64, usize)>,
    errors: Vec<(Code, u64, String)>,
    further_errors: usize,
}

impl Notes {
    /// Not standard, but with one clear meaning.
    pub fn deviation(&mut self, kind: &'static str) {
        match self
            .deviations
            .iter_mut()
            .find(|(other, ..)| *other == kind)
        {
            Some((.., count)) => *count += 1,
            None => self.deviations.push((kind, self.line, 1)),
        }
    }

    /// Something is not read.
    pub fn error(&mut self, code: Code, message: impl FnOnce() -> String) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push((code, self.line, message()))
        } else {
            self.further_errors += 1
        }
    }

    pub fn into_findings(self) -> impl Iterator<Item = (Code, u64, String)> {
        let warnings = self.deviations.into_iter().map(|(kind, line, count)| {
            (
                Code::Notation,
                line,
                if count > 1 {
                    format!("{kind} ({count} times)")
                } else {
                    kind.to_owned()
                },
            )
        });
        let more = (self.further_errors > 0).then(|| {
            (
                Code::Syntax,
                self.line,
                format!(
                    "{} further parts of the XML are not read",
                    self.further_errors
                ),
            )
        });
        warnings.chain(self.errors).chain(more)
    }
}

/// The start of users' text.
pub(super) fn brief(text: &str) -> String {
    text.chars().take(60).collect()
}

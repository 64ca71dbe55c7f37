//! The warnings and errors of reading.

use express_runtime::Code;

/// After so many errors the rest are only counted.
const MOST_ERRORS: usize = 10_000;

#[derive(Clone, Default)]
pub(super) struct Notes {
    /// Of the element that is being read.
    pub line: u64,
    deviations: Vec<Deviation>,
    errors: Vec<(Code, u64, String)>,
    further_errors: usize,
}

#[derive(Clone)]
struct Deviation {
    kind: &'static str,
    first_line: u64,
    count: usize,
}

impl Notes {
    /// Warns of something that is not standard but has one clear meaning, so that nothing is lost.
    pub fn deviation(&mut self, kind: &'static str) {
        self.count(Deviation {
            kind,
            first_line: self.line,
            count: 1,
        });
    }

    fn count(&mut self, new: Deviation) {
        match self.deviations.iter_mut().find(|old| old.kind == new.kind) {
            Some(old) => old.count += new.count,
            None => self.deviations.push(new),
        }
    }

    /// Reports something that is not read. The code gives the severity.
    pub fn error(&mut self, code: Code, message: impl FnOnce() -> String) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push((code, self.line, message()))
        } else {
            self.further_errors += 1
        }
    }

    /// Adds the notes of a chunk.
    pub fn append(&mut self, chunk: Self, lines_before: u64) {
        for mut deviation in chunk.deviations {
            deviation.first_line += lines_before;
            self.count(deviation);
        }
        for (code, line, message) in chunk.errors {
            self.line = line + lines_before;
            self.error(code, || message);
        }
        self.further_errors += chunk.further_errors;
    }

    pub fn into_findings(self) -> impl Iterator<Item = (Code, u64, String)> {
        let warnings = self.deviations.into_iter().map(|deviation| {
            let message = match deviation.count {
                1 => deviation.kind.to_owned(),
                count => format!("{} ({count} times)", deviation.kind),
            };
            (Code::Notation, deviation.first_line, message)
        });
        let more = (self.further_errors > 0).then(|| {
            let message = format!(
                "{} further parts of the XML are not read",
                self.further_errors
            );
            (Code::Syntax, self.line, message)
        });
        warnings.chain(self.errors).chain(more)
    }
}

/// The start of users' text.
pub(super) fn brief(text: &str) -> String {
    text.chars().take(60).collect()
}

//! Collects the errors in a map, as the compiler's diagnostics.

use std::ops::Range;

use express_compiler::SourceText;

use crate::error::Error;

/// Checking stops after so many, since each may search all names for a suggestion.
pub(super) const MOST_FAULTS: usize = 100;

pub(super) type Span = Range<usize>;

pub(super) struct Fault {
    pub span: Span,
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(span: &Span, code: &'static str, message: impl Into<String>) -> Self {
        Self {
            span: span.clone(),
            code,
            message: message.into(),
            help: None,
        }
    }

    pub fn suggesting<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let nearest = express_text::did_you_mean(name, candidates);
        Self {
            help: nearest.map(|near| format!("did you mean `{near}`?")),
            ..self
        }
    }
}

pub(super) fn into_error(source: &SourceText, mut faults: Vec<Fault>) -> Error {
    faults.sort_by_key(|fault| fault.span.start);
    faults.dedup_by(|a, b| a.span == b.span);
    let diagnostics = faults.into_iter().take(MOST_FAULTS).map(|fault| {
        let diagnostic = source.error(fault.span, fault.code, fault.message);
        match fault.help {
            Some(help) => diagnostic.with_help(help),
            None => diagnostic,
        }
    });
    Error::with_diagnostics(diagnostics.collect())
}

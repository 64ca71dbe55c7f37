//! Diagnostics for files that the compiler does not read itself.

use std::ops::Range;
use std::sync::Arc;

use super::place::Locator;
use super::{Diagnostic, Severity};
use crate::source::{SourceFile, Sources, Span};

/// The text of a file that is not a schema, such as a migration map. It creates [`Diagnostic`]s that print like the
/// compiler's, with a source excerpt.
///
/// ```
/// let map = express_compiler::SourceText::new("a.map", "MAP 1 FORM a TO b;");
/// let error = map.error(6..10, "syntax", "expected `FROM`").with_help("did you mean `FROM`?");
/// assert!(error.to_string().contains("a.map:1:7"));
/// ```
#[derive(Clone, Debug)]
pub struct SourceText(Arc<SourceFile>);

impl SourceText {
    /// Wraps `text`. Diagnostics show `name` as its file name.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(Arc::new(SourceFile {
            name: name.into(),
            text: text.into(),
        }))
    }

    /// The whole text.
    pub fn as_str(&self) -> &str {
        &self.0.text
    }

    /// Creates an error at a byte range, which is clamped to the text.
    pub fn error(
        &self,
        range: Range<usize>,
        code: &'static str,
        message: impl Into<String>,
    ) -> Diagnostic {
        let offset =
            |at: usize| self.as_str().floor_char_boundary(at.min(u32::MAX as usize)) as u32;
        let span = Span {
            file: 0,
            start: offset(range.start),
            end: offset(range.end.max(range.start)),
        };
        let sources = Sources {
            files: vec![self.0.clone()],
        };
        Diagnostic {
            severity: Severity::Error,
            code,
            is_error_by_default: true,
            message: message.into(),
            help: None,
            place: Locator::new(&sources).place(span),
            labels: Vec::new(),
        }
    }
}

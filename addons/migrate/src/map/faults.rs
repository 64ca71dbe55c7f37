//! The faults of a map, shown as those of a schema are.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::error::Error;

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

pub(super) fn render(file: &str, text: &str, mut faults: Vec<Fault>) -> Error {
    faults.sort_by_key(|fault| fault.span.start);
    faults.dedup_by(|a, b| a.span == b.span);
    let show = |fault: &Fault| {
        let excerpt = Snippet::source(text)
            .path(file)
            .annotation(AnnotationKind::Primary.span(fault.span.clone()));
        let group = Level::ERROR
            .primary_title(&fault.message)
            .id(fault.code)
            .element(excerpt)
            .elements(fault.help.iter().map(|help| Level::HELP.message(help)));
        Renderer::plain().render(&[group])
    };
    Error::in_map(
        faults
            .iter()
            .take(100)
            .map(show)
            .collect::<Vec<_>>()
            .join("\n\n"),
    )
}

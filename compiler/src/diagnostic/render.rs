//! Lays a diagnostic out with excerpts of the source.

use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Place, Severity};

/// How many bytes of a line, before and after the start of the fault, an excerpt may hold.
const CONTEXT: usize = 400;

pub fn render(diagnostic: &Diagnostic, colored: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let main = &diagnostic.place;
    let title = level.primary_title(harmless(&diagnostic.message));
    let mut group = Group::with_title(title.id(diagnostic.code()));
    let shown = window(main);
    let (beside, apart): (Vec<_>, Vec<_>) = diagnostic.labels.iter().partition(|(place, _)| {
        Arc::ptr_eq(&place.file, &main.file) && shown.contains(&place.range.start)
    });
    let mut snippet = excerpt(main).annotation(AnnotationKind::Primary.span(within(main, &shown)));
    for (place, text) in beside {
        let annotation = AnnotationKind::Context.span(within(place, &shown));
        snippet = snippet.annotation(annotation.label(harmless(text)));
    }
    if shown.start == main.line_start {
        snippet = snippet.path(harmless(&main.file.name));
    } else {
        // The renderer would count the column from the start of the excerpt.
        let origin = Origin::path(harmless(&main.file.name));
        group = group.element(origin.line(main.line).char_column(main.column));
    }
    group = group.element(snippet);
    for (place, text) in apart {
        let annotation = AnnotationKind::Context.span(within(place, &window(place)));
        let snippet = excerpt(place).path(harmless(&place.file.name));
        group = group.element(snippet.annotation(annotation.label(harmless(text))));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(harmless(help)));
    }
    let renderer = if colored {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    renderer.render(&[group])
}

/// The part of the place's first line to show.
fn window(place: &Place) -> Range<usize> {
    let (text, at) = (&place.file.text, place.range.start);
    let start = text.ceil_char_boundary(at.saturating_sub(CONTEXT).max(place.line_start));
    let rest = &text[at..text.floor_char_boundary(at + CONTEXT)];
    start..at + rest.find(['\n', '\r']).unwrap_or(rest.len())
}

fn within(place: &Place, window: &Range<usize>) -> Range<usize> {
    place.range.start - window.start..place.range.end.min(window.end) - window.start
}

fn excerpt<'a, T: Clone>(place: &Place) -> Snippet<'a, T> {
    Snippet::source(harmless(&place.file.text[window(place)])).line_start(place.line)
}

/// Replaces what could drive a terminal or reorder its text, and keeps byte offsets.
fn harmless(text: &str) -> String {
    let replace = |c: char| match c {
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        '\u{80}'..='\u{9f}' => '¿',
        _ if c.is_control() && c != '\t' => '?',
        _ => c,
    };
    text.chars().map(replace).collect()
}

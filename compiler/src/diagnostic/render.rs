//! Lays a diagnostic out with excerpts of the source.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::{Diagnostic, Place, Severity};

/// How many bytes of a line, before and after the start of the fault, an excerpt may hold.
const CONTEXT: usize = 400;

impl Diagnostic {
    /// As `Display`, with a terminal's colours. For the `expressc` command only.
    #[doc(hidden)]
    pub fn colored(&self) -> String {
        render(self, true)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&render(self, false))
    }
}

fn render(diagnostic: &Diagnostic, colored: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let main = &diagnostic.place;
    let title = level.primary_title(harmless(&diagnostic.message));
    let mut group = Group::with_title(title.id(diagnostic.code()));
    let shown = window(main);
    let fits = |(place, _): &&(Place, String)| {
        let other = window(place);
        let is_near = shown.start == main.line_start
            && other.start == place.line_start
            && other.start.abs_diff(shown.start) <= CONTEXT;
        Arc::ptr_eq(&place.file, &main.file) && (is_near || shown.contains(&place.range.start))
    };
    let (beside, apart): (Vec<_>, Vec<_>) = diagnostic.labels.iter().partition(fits);
    let others = beside
        .iter()
        .map(|(place, _)| place)
        .filter(|place| !shown.contains(&place.range.start));
    let (mut line, mut whole) = (main.line, shown.clone());
    for place in others {
        (line, whole) = (
            line.min(place.line),
            whole.start.min(place.line_start)..whole.end.max(window(place).end),
        );
    }
    let mut snippet =
        excerpt(main, &whole, line).annotation(AnnotationKind::Primary.span(within(main, &whole)));
    for (place, text) in beside {
        let annotation = AnnotationKind::Context.span(within(place, &whole));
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
        let shown = window(place);
        let annotation = AnnotationKind::Context.span(within(place, &shown));
        let snippet = excerpt(place, &shown, place.line).path(harmless(&place.file.name));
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

/// The place's first line only, counted from the start of `shown`.
fn within(place: &Place, shown: &Range<usize>) -> Range<usize> {
    place.range.start - shown.start
        ..place.range.end.min(window(place).end).min(shown.end) - shown.start
}

fn excerpt<'a, T: Clone>(place: &Place, shown: &Range<usize>, line: usize) -> Snippet<'a, T> {
    let text = place.file.text[shown.clone()].replace("\r\n", " \n");
    let lines: Vec<_> = text.split(['\n', '\r']).map(harmless).collect();
    Snippet::source(lines.join("\n")).line_start(line)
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

//! The difference between two pieces of EXPRESS text, line by line.

use similar::{Algorithm, ChangeTag};

use super::fingerprint::bare_text;
use super::sides::{Both, Side};
use crate::ir::{Schema, Span};

const CONTEXT_LINES: usize = 2;

pub fn difference(schemas: Both<&Schema>, spans: Both<Span>) -> String {
    let texts = Both::each(|side| schemas[side].excerpt(spans[side]));
    let lines = Both::each(|side| written_lines(&texts[side]).collect::<Vec<_>>());
    let keys = Both::each(|side| {
        let keys = lines[side]
            .iter()
            .map(|line| bare_text(schemas[side], line));
        keys.collect::<Vec<_>>()
    });
    let edits = similar::capture_diff_slices(Algorithm::Myers, &keys.old, &keys.new);
    let hunks = similar::group_diff_ops(edits, CONTEXT_LINES);
    if hunks.is_empty() {
        // The difference lies inside a string, or in what a name refers to.
        let whole = Both::each(|side| one_sided(side, schemas[side], spans[side]));
        return format!("{}\n{}", whole.old, whole.new);
    }
    let hunks = hunks.iter().map(|hunk| {
        let changes = hunk
            .iter()
            .flat_map(|edit| edit.iter_changes(&lines.old, &lines.new));
        let marked = changes.map(|change| match (change.tag(), change.new_index()) {
            (ChangeTag::Equal, Some(index)) => format!(" {}", lines.new[index]),
            (tag, _) => format!("{tag}{}", change.value()),
        });
        marked.collect::<Vec<_>>().join("\n")
    });
    hunks.collect::<Vec<_>>().join("\n...\n")
}

/// Text that only one side has.
pub fn one_sided(side: Side, schema: &Schema, span: Span) -> String {
    let text = schema.excerpt(span);
    let marked = written_lines(&text).map(|line| format!("{}{line}", side.pick('-', '+')));
    marked.collect::<Vec<_>>().join("\n")
}

fn written_lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.trim().is_empty())
}

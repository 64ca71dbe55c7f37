//! What the tests share.

use std::ops::Range;

use express_compiler::Config;
use express_compiler::query::{Edit, Location, Position, Workspace};
use proptest::test_runner::{Config as Seeded, RngSeed};

pub const EVERYTHING: &str = include_str!("../front_end/everything.exp");

pub fn seeded(cases: u32) -> Seeded {
    Seeded {
        cases,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..Seeded::default()
    }
}

/// Texts that are open as `0.exp`, `1.exp` and so on. A `$` in the first marks the cursor.
pub struct Editor {
    pub workspace: Workspace,
    pub cursor: Position,
    pub texts: Vec<String>,
}

pub const FIRST: &str = "0.exp";

impl Editor {
    /// A bare body becomes the schema `s`.
    pub fn new(texts: &[&str]) -> Self {
        let whole = |text: &&str| match text.contains("SCHEMA ") {
            true => (*text).to_owned(),
            false => format!("SCHEMA s; {text}\nEND_SCHEMA;"),
        };
        let mut texts: Vec<String> = texts.iter().map(whole).collect();
        let cursor = position(&texts[0], texts[0].find('$').unwrap_or(0));
        texts[0] = texts[0].replace('$', "");
        let mut workspace = Workspace::new(Config::new()).unwrap();
        for (number, text) in texts.iter().enumerate() {
            workspace.open(format!("{number}.exp"), text);
        }
        Self {
            workspace,
            cursor,
            texts,
        }
    }

    /// All the texts, with these places between `«` and `»`.
    pub fn marked(&self, places: &[Location]) -> String {
        self.changed(places.iter().map(|place| (place, None)))
    }

    pub fn edited(&self, edits: &[Edit]) -> String {
        self.changed(
            edits
                .iter()
                .map(|edit| (edit.location(), Some(edit.text()))),
        )
    }

    fn changed<'a>(
        &self,
        changes: impl DoubleEndedIterator<Item = (&'a Location, Option<&'a str>)>,
    ) -> String {
        let mut texts = self.texts.clone();
        for (place, new) in changes.rev() {
            let number: usize = place
                .path()
                .file_stem()
                .unwrap()
                .to_str()
                .unwrap()
                .parse()
                .unwrap();
            let range = offsets(&self.texts[number], place.range());
            let marked = format!("«{}»", &self.texts[number][range.clone()]);
            texts[number].replace_range(range, new.unwrap_or(&marked));
        }
        texts.join("\n")
    }
}

pub fn position(text: &str, offset: usize) -> Position {
    let line = text[..offset].rsplit('\n').next().unwrap();
    Position::new(
        text[..offset].matches('\n').count() as u32,
        line.encode_utf16().count() as u32,
    )
}

pub fn offsets(text: &str, range: Range<Position>) -> Range<usize> {
    let offset = |wanted| {
        (0..=text.len())
            .find(|at| text.is_char_boundary(*at) && position(text, *at) == wanted)
            .unwrap()
    };
    offset(range.start)..offset(range.end)
}

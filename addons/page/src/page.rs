//! The page's data, and its frame.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::row::Row;

/// The results for some models.
#[derive(Clone, Debug)]
pub struct Page {
    title: String,
    /// Each file with its sections.
    models: Vec<(String, Vec<Value>)>,
    /// Many rows share a text, which the page stores once.
    texts: FxHashMap<String, usize>,
}

impl Page {
    /// A page without results.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            models: Vec::new(),
            texts: FxHashMap::default(),
        }
    }

    /// Begins a model. The sections that are added next belong to it.
    pub fn add_model(&mut self, file: &str) {
        self.models.push((file.to_owned(), Vec::new()));
    }

    /// Adds one requirement to the last model. `status` is `pass`, `fail`, `warning` or `info`, and `notes` are
    /// the paragraphs above its table.
    pub fn add_section<'a>(
        &mut self,
        status: &str,
        title: &str,
        notes: impl IntoIterator<Item = String>,
        rows: impl IntoIterator<Item = Row<'a>>,
    ) {
        let notes = Vec::from_iter(notes.into_iter().filter(|note| !note.is_empty()));
        let rows = Value::from_iter(rows.into_iter().map(|row| {
            let [entity, name, message] =
                [row.entity, row.name, row.message].map(|text| self.intern(text));
            json!([row.line, row.number, entity, row.key, name, message])
        }));
        let mut section = json!({"status": status, "title": title, "notes": notes});
        section["rows"] = rows;
        match self.models.last_mut() {
            Some((_, sections)) => sections.push(section),
            None => self.models.push((String::new(), vec![section])),
        }
    }

    /// Adds a model that could not be checked.
    pub fn add_failure(&mut self, file: &str, reason: &str) {
        self.add_model(file);
        let title = "The model could not be checked";
        self.add_section("fail", title, [reason.to_owned()], []);
    }

    fn intern(&mut self, text: &str) -> usize {
        let next = self.texts.len();
        match self.texts.get(text) {
            Some(&place) => place,
            None => *self.texts.entry(text.to_owned()).or_insert(next),
        }
    }

    /// Writes the page. All users' text is data, which its script inserts as text.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        let mut texts = vec![""; self.texts.len()];
        for (text, &place) in &self.texts {
            texts[place] = text;
        }
        let data = serde_json::to_string(&(&self.title, texts, &self.models))?;
        // Only `<` can end the script element that holds the data.
        let data = data.replace('<', "\\u003c");
        let frame = include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace("/* script */", include_str!("page.js"));
        let (before, after) = frame
            .split_once("/* data */")
            .expect("the frame has a place for the data");
        write!(out, "{before}{data}{after}")
    }
}

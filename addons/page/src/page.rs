//! Collects the page's data, and writes it into the HTML template.

use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::row::Row;
use crate::status::Status;

/// An HTML report on one or more models.
#[derive(Clone, Debug)]
pub struct Page {
    title: String,
    facts: Vec<(String, String)>,
    /// Each name with its sections.
    models: Vec<(String, Vec<Section>)>,
    /// Many rows share a text, which the page stores once.
    texts: FxHashMap<String, usize>,
}

#[derive(Clone, Debug, Serialize)]
struct Section {
    status: &'static str,
    requirement: String,
    title: String,
    notes: Vec<String>,
    rows: Vec<StoredRow>,
}

/// As `page.js` has it. Texts are given by their places.
#[derive(Clone, Debug, Serialize)]
struct StoredRow(Option<u64>, StoredInstance, usize, Vec<StoredInstance>, u8);

/// Its number, entity, key and name.
#[derive(Clone, Debug, Serialize)]
struct StoredInstance(Option<u64>, usize, Option<String>, usize);

impl Page {
    /// A page without results.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            facts: Vec::new(),
            models: Vec::new(),
            texts: FxHashMap::default(),
        }
    }

    /// Adds a labelled value, such as the date, to the page's header. Values with the same label are listed together.
    pub fn add_fact(&mut self, label: &str, value: &str) {
        self.facts.push((label.to_owned(), value.to_owned()));
    }

    /// Begins a model. The sections that are added next belong to it.
    pub fn add_model(&mut self, name: &str) {
        self.models.push((name.to_owned(), Vec::new()));
    }

    /// Adds the result of one requirement to the last model.
    ///
    /// `requirement` names a row of the overview, and must be the same for all models, while `title` may have counts.
    /// `notes` are the paragraphs above the table.
    pub fn add_section<'a>(
        &mut self,
        status: Status,
        requirement: &str,
        title: &str,
        notes: impl IntoIterator<Item = String>,
        rows: impl IntoIterator<Item = Row<'a>>,
    ) {
        let section = Section {
            status: status.name(),
            requirement: requirement.to_owned(),
            title: title.to_owned(),
            notes: notes.into_iter().filter(|note| !note.is_empty()).collect(),
            rows: rows.into_iter().map(|row| self.store(&row)).collect(),
        };
        match self.models.last_mut() {
            Some((_, sections)) => sections.push(section),
            None => self.models.push((String::new(), vec![section])),
        }
    }

    /// Adds a model that could not be checked.
    pub fn add_failure(&mut self, name: &str, reason: &str) {
        self.add_model(name);
        let title = "The model could not be checked";
        self.add_section(Status::Fail, title, title, [reason.to_owned()], []);
    }

    fn store(&mut self, row: &Row) -> StoredRow {
        let own = self.instance(row.number, row.entity, row.key, row.name);
        let mut elements = Vec::new();
        for &(number, entity, key, name) in &row.elements {
            elements.push(self.instance(Some(number), entity, key, name.unwrap_or_default()));
        }
        StoredRow(
            row.line,
            own,
            self.intern(row.message),
            elements,
            row.is_known.into(),
        )
    }

    fn instance(
        &mut self,
        number: Option<u64>,
        entity: &str,
        key: Option<&str>,
        name: &str,
    ) -> StoredInstance {
        StoredInstance(
            number,
            self.intern(entity),
            key.map(str::to_owned),
            self.intern(name),
        )
    }

    fn intern(&mut self, text: &str) -> usize {
        let next = self.texts.len();
        match self.texts.get(text) {
            Some(&place) => place,
            None => *self.texts.entry(text.to_owned()).or_insert(next),
        }
    }

    /// Writes the HTML. All text that was added is escaped, and never read as markup.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_to(&self, mut out: impl Write) -> io::Result<()> {
        let mut texts = vec![""; self.texts.len()];
        for (text, &place) in &self.texts {
            texts[place] = text;
        }
        let data = serde_json::to_string(&(&self.title, &self.facts, texts, &self.models))?;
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

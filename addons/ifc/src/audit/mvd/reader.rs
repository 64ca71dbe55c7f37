//! The parser state that templates and views share: the file so far, and the mistakes found in it.

use rustc_hash::FxHashMap;

use super::format::MVD;
use super::grammar;
use super::view::{File, Rule};
use crate::audit::fault::Fault;
use crate::audit::matcher::Budget;
use crate::error::Error;
use crate::wording::{quoted, shortened};
use crate::xml::{Element, Lookup};

#[derive(Default)]
pub(super) struct Reader {
    pub file: File,
    /// By uuids in lower case.
    pub templates: FxHashMap<String, usize>,
    /// Of the template, root or concept that is being read.
    faults: Vec<Fault>,
    /// What is not checked: the first line of each kind, and how often it occurs.
    passed_over: Vec<(&'static str, u32, usize)>,
    budget: Budget,
}

impl Reader {
    pub fn warn(&mut self, line: u32, message: impl std::fmt::Display) {
        let warning = Error::at(&self.file.name, line, message);
        self.file.warnings.push(warning);
    }

    pub fn warn_of(&mut self, faults: &[Fault]) {
        for fault in faults {
            self.warn(fault.line, &fault.message);
        }
    }

    pub fn fault(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    /// Holds an element against the format. What is in the `skipped` elements is checked elsewhere.
    pub fn check_format(&mut self, element: &Element, skipped: &[&str]) {
        self.faults.extend(MVD.faults(element, skipped));
    }

    /// The faults since the last call. Each is a warning of the file too.
    pub fn take_faults(&mut self) -> Vec<Fault> {
        let faults = std::mem::take(&mut self.faults);
        self.warn_of(&faults);
        faults
    }

    pub fn pass_over(&mut self, what: &'static str, line: u32) {
        let mut kinds = self.passed_over.iter_mut();
        match kinds.find(|(other, ..)| *other == what) {
            Some((.., count)) => *count += 1,
            None => self.passed_over.push((what, line, 1)),
        }
    }

    pub fn finish(mut self) -> File {
        for (what, line, count) in std::mem::take(&mut self.passed_over) {
            self.warn(line, format!("{what}; the file has {count}"));
        }
        self.file.warnings.sort_by_key(Error::line);
        self.file
    }

    /// The template that a `<Template>` refers to.
    pub fn template(&mut self, reference: &Element) -> Option<usize> {
        let uuid = reference.value("ref")?.trim();
        let found = self.templates.get(&uuid.to_lowercase()).copied();
        if found.is_none() {
            let message = format!("the file has no template {}", quoted(uuid));
            self.fault(Fault::new(reference.line, message));
        }
        found
    }

    pub fn rule(&mut self, line: u32, text: &str) -> Rule {
        let expression = grammar::parse(text, &self.budget).inspect_err(|cause| {
            let message = format!("the rule {} cannot be read: {cause}", quoted(text));
            self.faults.push(Fault::new(line, message));
        });
        Rule {
            text: text.to_owned(),
            line,
            expression: expression.ok(),
            is_negated: false,
        }
    }

    /// An `xs:boolean`, which is false if it is absent.
    pub fn flag(&mut self, element: &Element, attribute: &str) -> bool {
        let word = element.word(attribute);
        match word.to_ascii_lowercase().as_str() {
            "true" | "1" => return true,
            "false" | "0" | "" => {}
            _ => self.fault(Fault::keyword(
                element.line,
                attribute,
                word,
                &["true", "false"],
            )),
        }
        false
    }
}

/// The versions of IFC that a template or a view says it is for.
pub(super) fn versions(element: &Element) -> Vec<String> {
    let words = element.word("applicableSchema").split_whitespace();
    words.map(shortened).take(10).collect()
}

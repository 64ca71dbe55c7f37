//! One fault of a check.

use std::sync::Arc;

use super::subject::{Element, Subject, Subjects};

/// One fault: the instance, with what was required of it and what was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    number: Option<u64>,
    line: Option<u64>,
    message: String,
    subject: Option<Arc<Subject>>,
    /// For a finding, the instance's UNIQUE key.
    pub(super) key: Option<String>,
    /// For a finding, which names all entities of a complex instance.
    pub(super) entities: Option<String>,
    /// `None` without a baseline.
    pub(super) is_known: Option<bool>,
}

impl Failure {
    pub(super) fn new(
        number: Option<u64>,
        line: Option<u64>,
        message: &str,
        subjects: &mut Subjects,
    ) -> Self {
        Self {
            number,
            subject: number.and_then(|number| subjects.of(number)),
            ..Self::unplaced(line, message)
        }
    }

    pub(super) fn unplaced(line: Option<u64>, message: &str) -> Self {
        Self {
            number: None,
            line,
            message: message.to_owned(),
            subject: None,
            key: None,
            entities: None,
            is_known: None,
        }
    }

    /// The instance's number. `None` for a fault of the file, such as a syntax error.
    pub fn instance(&self) -> Option<u64> {
        self.number
    }

    /// Its entity.
    pub fn entity(&self) -> Option<&str> {
        let first = || Some(self.subject.as_ref()?.own.entity());
        self.entities.as_deref().or_else(first)
    }

    /// Its GlobalId.
    pub fn global_id(&self) -> Option<&str> {
        self.subject.as_ref()?.own.global_id()
    }

    /// Its name.
    pub fn name(&self) -> Option<&str> {
        self.subject.as_ref()?.own.name()
    }

    /// Its line in the file, from 1.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What was required and what was found.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The elements to open in order to fix it: the instance itself, or up to 20 elements that use it.
    pub fn elements(&self) -> &[Element] {
        self.subject
            .as_ref()
            .map_or(&[], |subject| &subject.elements)
    }

    /// Whether the fault is known from a [baseline](crate::Baseline).
    pub fn is_known(&self) -> bool {
        self.is_known == Some(true)
    }

    /// The elements, unless the instance is one itself.
    pub(super) fn owners(&self) -> &[Element] {
        match self.elements() {
            [only] if Some(only.instance()) == self.number => &[],
            others => others,
        }
    }

    /// `#17 IfcPropertySet 'GlobalId' 'Name'`, or as much of that as is known.
    pub(super) fn label(&self) -> String {
        match (&self.subject, self.number) {
            (Some(subject), _) => subject.own.to_string(),
            (None, Some(number)) => format!("#{number}"),
            (None, None) => String::new(),
        }
    }

    /// `in #10 IfcColumn 'GlobalId' 'Name' and others`
    pub(super) fn whereabouts(&self, most: usize) -> Option<String> {
        let owners = self.owners();
        let shown = Vec::from_iter(owners.iter().take(most).map(ToString::to_string));
        match owners.len() - shown.len() {
            _ if owners.is_empty() => None,
            0 => Some(format!("in {}", shown.join(", "))),
            _ => Some(format!("in {} and others", shown.join(", "))),
        }
    }

    /// The instance, its elements and the message, for the formats that have one text for a fault.
    pub(super) fn sentence(&self) -> String {
        let mut place = self.label();
        place.extend(
            self.whereabouts(usize::MAX)
                .map(|words| format!(" {words}")),
        );
        match place.is_empty() {
            true => self.message.clone(),
            false => format!("{place}: {}", self.message),
        }
    }
}

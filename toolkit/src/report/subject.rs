//! The description of a faulty instance in a report, as owned data.

use std::fmt;
use std::sync::Arc;

use express_runtime::{Instance, Model};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::elements::Finder;

/// The element that a user would open to fix a fault: an IFC product or type, or a STEP product. `Display` prints
/// `#30 IfcColumn 'GlobalId' 'Name'`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Element {
    instance: u64,
    entity: &'static str,
    global_id: Option<Arc<str>>,
    name: Option<Arc<str>>,
}

impl Element {
    fn new(instance: Instance<'_>) -> Self {
        Self {
            instance: instance.id().number(),
            entity: instance.entity().name(),
            global_id: instance.text("GlobalId").map(Arc::from),
            name: instance.text("Name").map(Arc::from),
        }
    }

    /// The instance's number.
    pub fn instance(&self) -> u64 {
        self.instance
    }

    /// Its entity.
    pub fn entity(&self) -> &str {
        self.entity
    }

    /// Its GlobalId.
    pub fn global_id(&self) -> Option<&str> {
        self.global_id.as_deref()
    }

    /// Its name.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{} {}", self.instance, self.entity)?;
        let mut names = [self.global_id(), self.name()].into_iter().flatten();
        names.try_for_each(|name| write!(f, " '{name}'"))
    }
}

/// A faulty instance, which need not be an element itself.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Subject {
    pub own: Element,
    pub elements: Vec<Element>,
}

/// Makes each instance's subject once.
pub(crate) struct Subjects<'m> {
    model: &'m Model,
    finder: Option<Finder<'m>>,
    elements: FxHashMap<u64, Element>,
    subjects: FxHashMap<u64, Arc<Subject>>,
}

impl<'m> Subjects<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            finder: Finder::new(model.schema()),
            elements: FxHashMap::default(),
            subjects: FxHashMap::default(),
        }
    }

    /// Whether the schema has elements at all.
    pub fn has_elements(&self) -> bool {
        self.finder.is_some()
    }

    /// `None` for a record that could not be read.
    pub fn of(&mut self, number: u64) -> Option<Arc<Subject>> {
        if let Some(subject) = self.subjects.get(&number) {
            return Some(subject.clone());
        }
        let instance = self.model.by_number(number)?;
        let own = Element::new(instance);
        let found = self.finder.as_mut().map(|finder| finder.elements(instance));
        let copy = |&element: &Instance| match element == instance {
            true => own.clone(),
            false => self
                .elements
                .entry(element.id().number())
                .or_insert_with(|| Element::new(element))
                .clone(),
        };
        let elements = found
            .as_deref()
            .unwrap_or_default()
            .iter()
            .map(copy)
            .collect();
        let subject = Arc::new(Subject { own, elements });
        self.subjects.insert(number, subject.clone());
        Some(subject)
    }
}

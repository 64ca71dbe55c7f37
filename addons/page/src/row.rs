//! One fault in a section's table.

/// One row in a table of faults: what is wrong, and where.
#[derive(Clone, Debug, Default)]
pub struct Row<'a> {
    pub(crate) line: Option<u64>,
    pub(crate) number: Option<u64>,
    pub(crate) entity: &'a str,
    pub(crate) key: Option<&'a str>,
    pub(crate) name: &'a str,
    pub(crate) message: &'a str,
    pub(crate) elements: Vec<Element<'a>>,
    pub(crate) is_known: bool,
}

/// Its number, entity, key and name.
pub(crate) type Element<'a> = (u64, &'a str, Option<&'a str>, Option<&'a str>);

impl<'a> Row<'a> {
    /// A row with a message, and no line or instance yet.
    pub fn new(message: &'a str) -> Self {
        Self {
            message,
            ..Self::default()
        }
    }

    /// Sets the line in the model's file.
    #[must_use]
    pub fn line(self, line: Option<u64>) -> Self {
        Self { line, ..self }
    }

    /// Sets the number and the entity of the faulty instance.
    #[must_use]
    pub fn instance(self, number: u64, entity: &'a str) -> Self {
        Self {
            number: Some(number),
            entity,
            ..self
        }
    }

    /// Adds an element, such as a wall, that uses the faulty instance. This is what a user would open to fix the fault.
    #[must_use]
    pub fn element(
        mut self,
        number: u64,
        entity: &'a str,
        key: Option<&'a str>,
        name: Option<&'a str>,
    ) -> Self {
        self.elements.push((number, entity, key, name));
        self
    }

    /// Marks the fault as known from a baseline, which is an earlier report.
    #[must_use]
    pub fn known(self, is_known: bool) -> Self {
        Self { is_known, ..self }
    }

    /// Sets the instance's unique key, such as a GlobalId, and its name.
    #[must_use]
    pub fn names(self, key: Option<&'a str>, name: Option<&'a str>) -> Self {
        Self {
            key,
            name: name.unwrap_or_default(),
            ..self
        }
    }
}

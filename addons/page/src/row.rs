//! One fault in a section's table.

/// One fault: what is wrong, and where.
#[derive(Clone, Copy, Debug, Default)]
pub struct Row<'a> {
    pub(crate) line: Option<u64>,
    pub(crate) number: Option<u64>,
    pub(crate) entity: &'a str,
    pub(crate) key: Option<&'a str>,
    pub(crate) name: &'a str,
    pub(crate) message: &'a str,
}

impl<'a> Row<'a> {
    /// A fault that has no place yet.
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

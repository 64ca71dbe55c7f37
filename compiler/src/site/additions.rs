//! What a site can show beyond its schemas.

use super::rule_sections;
use crate::prose::Prose;
use crate::{Config, Error, Input, Schema};

/// Further sections and pages for [`Site::with_additions`](super::Site::with_additions).
#[derive(Clone, Debug, Default)]
pub struct Additions {
    pub(super) sections: Prose,
    pub(super) has_xml_verdicts: bool,
}

impl Additions {
    /// No additions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the sections, translations and topics of these entries to the newest version. Where the schema's own
    /// [prose](crate::Config::prose) has a section or a topic of the same name, the two are joined.
    #[must_use]
    pub fn sections(mut self, sections: Prose) -> Self {
        self.sections = self.sections.with(sections);
        self
    }

    /// Shows each clause of a rule file on the pages of the entities that it is about. `schema` is the newest version,
    /// and `config` has the include folders.
    ///
    /// # Errors
    /// If the file cannot be read, has an error or is for another schema.
    pub fn rule_file(
        self,
        config: &Config,
        schema: &Schema,
        input: impl Into<Input>,
    ) -> Result<Self, Error> {
        let rules = config.supplement(&schema.inputs(), Some(&input.into()), &[])?;
        Ok(self.sections(rule_sections::sections(&rules.ir)))
    }

    /// Adds a column to the change logs, with the [verdict for old XML](crate::diff::Change::old_xml).
    #[must_use]
    pub fn xml_verdicts(mut self, show: bool) -> Self {
        self.has_xml_verdicts = show;
        self
    }
}

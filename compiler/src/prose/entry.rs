//! The prose of one name.

use rustc_hash::FxHashMap;

use super::text::Text;

/// The documentation of a declaration, of one of its parts, or of a topic that the schema does not declare.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub(crate) name: String,
    pub(crate) kind: String,
    pub(crate) text: Text,
    pub(crate) details: Text,
    pub(crate) translations: Vec<(String, String)>,
    pub(crate) parts: Vec<(Role, Entry)>,
    /// Into `parts`, by names in lower case.
    places: FxHashMap<(Role, String), usize>,
    pub(crate) place: Option<(String, u32)>,
}

/// The kind of a part of an [`Entry`], such as an attribute or a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// An attribute of any kind that the entity declares or redeclares.
    Attribute,
    /// A WHERE or UNIQUE rule, by its label.
    Rule,
    /// An item of an enumeration, or a line of a section's list.
    Item,
    /// A further section of the page, or a heading in one. Only sites show it.
    Section,
}

impl Entry {
    /// An empty entry for the declaration or part of this name, in any letter case. Use the schema's name to document
    /// the schema itself.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    /// Sets its kind, such as `property set`, if the schema does not declare it. It is then a *topic*, with a
    /// page of its own. Search finds topics, and their items that have a kind.
    #[must_use]
    pub fn kind(mut self, kind: impl Into<String>) -> Self {
        self.kind = kind.into();
        self
    }

    /// Adds to its description.
    #[must_use]
    pub fn text(mut self, text: Text) -> Self {
        self.text.push(text);
        self
    }

    /// Adds to the details, which a site shows after the description of a topic or a section, or under the name of a
    /// section's item.
    #[must_use]
    pub fn details(mut self, details: Text) -> Self {
        self.details.push(details);
        self
    }

    /// Adds a translation of its name, for a language tag such as `de`.
    #[must_use]
    pub fn translation(mut self, language: impl Into<String>, name: impl Into<String>) -> Self {
        self.translations.push((language.into(), name.into()));
        self
    }

    /// Adds a part, or adds to the one that has this role and name.
    #[must_use]
    pub fn part(mut self, role: Role, part: Self) -> Self {
        self.add(role, part);
        self
    }

    /// Sets the file and line that it comes from, for warnings.
    #[must_use]
    pub fn at(mut self, file: impl Into<String>, line: u32) -> Self {
        self.place = Some((file.into(), line));
        self
    }

    fn add(&mut self, role: Role, part: Self) {
        let key = (role, part.name.to_lowercase());
        let place = *self.places.entry(key).or_insert(self.parts.len());
        match self.parts.get_mut(place) {
            Some((_, earlier)) => earlier.merge(part),
            None => self.parts.push((role, part)),
        }
    }

    pub(super) fn merge(&mut self, other: Self) {
        // Two sources often have the same words, and one has more before or after them.
        let letters = |text: &Text| text.words().replace(|c: char| !c.is_alphanumeric(), "");
        let (own, others) = (letters(&self.text), letters(&other.text));
        if !own.is_empty() && others.starts_with(&own) {
            self.text = Text::new();
        }
        if others.is_empty() || own == others || !own.ends_with(&others) {
            self.text.push(other.text);
        }
        self.details.push(other.details);
        self.translations.extend(other.translations);
        self.place = self.place.take().or(other.place);
        if self.kind.is_empty() {
            self.kind = other.kind;
        }
        for (role, part) in other.parts {
            self.add(role, part);
        }
    }

    pub(crate) fn find(&self, role: Role, name: &str) -> Option<&Self> {
        Some(&self.parts[*self.places.get(&(role, name.to_lowercase()))?].1)
    }

    pub(crate) fn is_topic(&self) -> bool {
        !self.kind.is_empty()
    }
}

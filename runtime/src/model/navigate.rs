//! Lenient accessors by attribute name, for tools that work on many versions of a schema.

use super::core::Core;
use super::instance::Instance;
use crate::error::{Error, ErrorKind, Result};
use crate::reflect::AttributeInfo;
use crate::schema::AttributeId;
use crate::store::{Cell, Parameter, Segment, Tag};
use crate::value::Value;

impl<'m> Instance<'m> {
    /// The declaration of its attribute of this name, in any letter case.
    pub fn attribute(self, name: &str) -> Option<AttributeInfo> {
        let dictionary = self.core.store.dictionary;
        let id = self
            .shape()
            .attributes_named(dictionary.tables, name)
            .next()?;
        Some(AttributeInfo::new(dictionary, id))
    }

    fn root_named(self, name: &str) -> Option<AttributeId> {
        let tables = self.core.store.dictionary.tables;
        Some(tables[self.shape().attributes_named(tables, name).next()?].root)
    }

    #[inline(always)]
    fn stored(self, root: AttributeId) -> Option<(&'m Segment, &'m Cell)> {
        let slot = self.shape().members.slot(root)?;
        let (segment, cells) = self.parameters();
        Some((segment, cells.get(slot as usize)?))
    }

    /// Borrows the string or enumeration item in an explicit attribute. `None` if the value is of another kind, or
    /// there is no such attribute.
    pub fn text(self, attribute: &str) -> Option<&'m str> {
        self.text_at(self.root_named(attribute)?)
    }

    /// As [`Self::text`], with an attribute that was looked up beforehand. This is faster in a loop over many
    /// instances.
    ///
    /// ```
    /// # use express_runtime::__private::example::{self as garden, FILE};
    /// # let model = garden::Model::from_bytes(FILE)?;
    /// let mut attributes = model.schema().entity("Tree").unwrap().attributes();
    /// let species = attributes.find(|one| one.name() == "Species").unwrap();
    /// for tree in model.instances_of("Tree")? {
    ///     assert_eq!(tree.text_by(species), tree.text("Species"));
    ///     assert_eq!(tree.get_by(species)?, tree.get("Species")?);
    ///     assert_eq!(tree.related_by(species).count(), 0);
    ///     assert_eq!(tree.numbers_by(species).count(), 0);
    /// }
    /// # Ok::<(), express_runtime::Error>(())
    /// ```
    #[inline]
    pub fn text_by(self, attribute: AttributeInfo) -> Option<&'m str> {
        self.text_at(attribute.root_in(self.core.store.dictionary)?)
    }

    #[inline(always)]
    pub(super) fn text_at(self, root: AttributeId) -> Option<&'m str> {
        let (segment, &cell) = self.stored(root)?;
        let plain = segment.text(&self.core.store.source, cell);
        plain.or_else(|| self.rarer_text(segment, cell))
    }

    #[inline(never)]
    fn rarer_text(self, segment: &'m Segment, mut cell: Cell) -> Option<&'m str> {
        let store = &self.core.store;
        loop {
            match store.decode(segment, cell) {
                Parameter::Text(text) | Parameter::UnknownItem(text) => return Some(text),
                Parameter::Item(symbol) => {
                    return Some(store.dictionary.symbols[symbol.0 as usize]);
                }
                Parameter::Typed(_, inner) | Parameter::UnknownTyped(_, inner) => cell = inner,
                _ => return None,
            }
        }
    }

    /// As [`Self::get`], with an attribute that was looked up beforehand.
    ///
    /// # Errors
    /// As [`Self::get`].
    #[inline]
    pub fn get_by(self, attribute: AttributeInfo) -> Result<Value<Self>> {
        let Some(root) = attribute.root_in(self.core.store.dictionary) else {
            return Err(self.of_another_schema(attribute));
        };
        let stored = self.stored(root);
        match stored.and_then(|(segment, &cell)| self.simple_value(segment, cell)) {
            Some(value) => Ok(value),
            None => self.value(root),
        }
    }

    #[cold]
    fn of_another_schema(self, attribute: AttributeInfo) -> Error {
        let name = attribute.name();
        let message = format!("{self}: the attribute {name} is of another schema");
        Error::new(ErrorKind::UnknownName, message)
    }

    /// The numbers in an explicit list of numbers, such as the coordinates of a point, without allocating. An element
    /// of another kind gives `None`. An attribute that is absent, unset or no list gives no elements.
    #[inline]
    pub fn numbers_by(
        self,
        attribute: AttributeInfo,
    ) -> impl Iterator<Item = Option<f64>> + use<'m> {
        let store = &self.core.store;
        let root = attribute.root_in(store.dictionary);
        let (segment, cells) = match root.and_then(|root| self.stored(root)) {
            Some((segment, &cell)) => match store.decode(segment, cell) {
                Parameter::List(cells) => (segment, cells),
                _ => (segment, &[][..]),
            },
            None => (self.parameters().0, &[][..]),
        };
        cells
            .iter()
            .map(move |&cell| match store.decode(segment, cell) {
                Parameter::Real(value) => Some(value),
                Parameter::Integer(value) => Some(value as f64),
                _ => None,
            })
    }

    /// The instances in an explicit or inverse attribute, at any depth of lists and in order. Broken references are
    /// skipped, and an attribute that the entity lacks gives no instances.
    pub fn related(self, attribute: &str) -> impl Iterator<Item = Self> + use<'m> {
        self.related_at(self.root_named(attribute))
    }

    /// As [`Self::related`], with an attribute that was looked up beforehand.
    #[inline]
    pub fn related_by(self, attribute: AttributeInfo) -> impl Iterator<Item = Self> + use<'m> {
        self.related_at(attribute.root_in(self.core.store.dictionary))
    }

    #[inline]
    fn related_at(self, root: Option<AttributeId>) -> impl Iterator<Item = Self> + use<'m> {
        match root.map(|root| (root, self.stored(root))) {
            Some((_, Some((segment, cell)))) => {
                Related::Explicit(self.core, Targets::new(segment, cell))
            }
            Some((root, None)) => Related::Inverse(self.inverse(root)),
            None => Related::Nothing,
        }
    }
}

/// A chain of adapters would be several times slower, and most walks through a model spend their time here.
enum Related<'m, I> {
    Explicit(&'m Core, Targets<'m>),
    Inverse(I),
    Nothing,
}

impl<'m, I: Iterator<Item = Instance<'m>>> Iterator for Related<'m, I> {
    type Item = Instance<'m>;

    #[inline(always)]
    fn next(&mut self) -> Option<Instance<'m>> {
        match self {
            Self::Explicit(core, targets) => loop {
                let index = targets.next()?;
                if core.store.record(index).is_instance() {
                    return Some(Instance::new(core, index));
                }
            },
            Self::Inverse(sources) => sources.next(),
            Self::Nothing => None,
        }
    }
}

/// The records that a value refers to. It is lazy, so the first of a long list costs constant time, and only nested
/// lists allocate.
struct Targets<'m> {
    segment: &'m Segment,
    cells: &'m [Cell],
    /// What is left of the lists around `cells`.
    outer: Vec<&'m [Cell]>,
}

impl<'m> Targets<'m> {
    #[inline]
    fn new(segment: &'m Segment, cell: &'m Cell) -> Self {
        Self {
            segment,
            cells: std::slice::from_ref(cell),
            outer: Vec::new(),
        }
    }
}

impl Iterator for Targets<'_> {
    type Item = u32;

    #[inline(always)]
    fn next(&mut self) -> Option<u32> {
        loop {
            let Some(&cell) = self.cells.split_off_first() else {
                self.cells = self.outer.pop()?;
                continue;
            };
            if cell.is(Tag::Reference) {
                return Some(cell.payload() as u32);
            }
            if self.segment.may_refer(cell) {
                let rest = std::mem::replace(&mut self.cells, self.segment.children(cell));
                self.outer
                    .extend(Some(rest).filter(|rest| !rest.is_empty()));
            }
        }
    }
}

//! Quick ways through a model by the names of attributes, for tools that work on many versions of a schema.

use std::borrow::Cow;

use super::instance::Instance;
use crate::error::{Error, ErrorKind, Result};
use crate::reflect::AttributeInfo;
use crate::schema::{AttributeId, Member};
use crate::store::{Cell, Parameter, Segment};
use crate::value::Value;

impl<'m> Instance<'m> {
    /// Its attribute of this name, in any letter case.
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

    #[inline]
    fn stored(self, root: AttributeId) -> Option<(&'m Segment, &'m Cell)> {
        let Member::Stored { slot, .. } = self.shape().member(root)? else {
            return None;
        };
        let (segment, cells) = self.parameters();
        Some((segment, cells.get(slot as usize)?))
    }

    /// The string or the enumeration item in an explicit attribute, without a copy. `None` if it has another kind of value
    /// there, or no such attribute.
    pub fn text(self, attribute: &str) -> Option<&'m str> {
        self.text_at(self.root_named(attribute)?)
    }

    /// As [`Self::text`], without the search for a name. For a loop over many instances.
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
    /// }
    /// # Ok::<(), express_runtime::Error>(())
    /// ```
    pub fn text_by(self, attribute: AttributeInfo) -> Option<&'m str> {
        self.text_at(attribute.root_in(self.core.store.dictionary)?)
    }

    #[inline]
    fn text_at(self, root: AttributeId) -> Option<&'m str> {
        let store = &self.core.store;
        let (segment, &(mut cell)) = self.stored(root)?;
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

    /// As [`Self::get`], without the search for a name.
    ///
    /// # Errors
    /// As [`Self::get`].
    pub fn get_by(self, attribute: AttributeInfo) -> Result<Value<Self>> {
        let Some(root) = attribute.root_in(self.core.store.dictionary) else {
            let message = format!(
                "{self}: the attribute {} is of another schema",
                attribute.name()
            );
            return Err(Error::new(ErrorKind::UnknownName, message));
        };
        self.value(root)
    }

    /// The instances in an explicit or inverse attribute, at any depth of lists and in order. Broken references are
    /// skipped, and an attribute that the entity lacks gives no instances.
    pub fn related(self, attribute: &str) -> impl Iterator<Item = Self> + use<'m> {
        self.related_at(self.root_named(attribute))
    }

    /// As [`Self::related`], without the search for a name.
    #[inline]
    pub fn related_by(self, attribute: AttributeInfo) -> impl Iterator<Item = Self> + use<'m> {
        self.related_at(attribute.root_in(self.core.store.dictionary))
    }

    #[inline]
    fn related_at(self, root: Option<AttributeId>) -> impl Iterator<Item = Self> + use<'m> {
        let store = &self.core.store;
        let stored = root.and_then(|root| self.stored(root));
        let cells = stored.map_or(Cow::Borrowed(&[][..]), |(segment, cell)| {
            self.leaves(segment, cell)
        });
        let explicit =
            (0..cells.len()).filter_map(move |place| match store.decode(stored?.0, cells[place]) {
                Parameter::Reference(index) if store.record(index).is_instance() => {
                    Some(Self::new(self.core, index))
                }
                _ => None,
            });
        let inverse = root.filter(|_| stored.is_none()).into_iter();
        explicit.chain(inverse.flat_map(move |root| self.inverse(root)))
    }

    /// Cells among which are all references of a value. One reference, or a flat list of them, needs no allocation.
    fn leaves(self, segment: &'m Segment, cell: &'m Cell) -> Cow<'m, [Cell]> {
        let store = &self.core.store;
        let is_reference =
            |&cell: &Cell| matches!(store.decode(segment, cell), Parameter::Reference(_));
        match store.decode(segment, *cell) {
            Parameter::Reference(_) => Cow::Borrowed(std::slice::from_ref(cell)),
            Parameter::List(cells) if cells.iter().all(is_reference) => Cow::Borrowed(cells),
            _ => {
                let mut references = Vec::new();
                segment.for_each_leaf(*cell, &mut |leaf| {
                    references.extend(Some(leaf).filter(is_reference))
                });
                Cow::Owned(references)
            }
        }
    }
}

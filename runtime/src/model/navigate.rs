//! Quick ways through a model by the names of attributes, for tools that work on many versions of a schema.

use super::instance::Instance;
use crate::reflect::AttributeInfo;
use crate::schema::{AttributeId, Member};
use crate::store::{Cell, Parameter, Segment};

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

    fn stored(self, root: AttributeId) -> Option<(&'m Segment, Cell)> {
        let Member::Stored { slot, .. } = self.shape().member(root)? else {
            return None;
        };
        let (segment, cells) = self.parameters();
        Some((segment, *cells.get(slot as usize)?))
    }

    /// The string or the enumeration item in an explicit attribute, without a copy. `None` if it has another kind of value
    /// there, or no such attribute.
    pub fn text(self, attribute: &str) -> Option<&'m str> {
        let (store, (segment, mut cell)) =
            (&self.core.store, self.stored(self.root_named(attribute)?)?);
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

    /// The instances in an explicit or inverse attribute, at any depth of lists and in order. Broken references are
    /// skipped, and an attribute that the entity lacks gives no instances.
    pub fn related(self, attribute: &str) -> impl Iterator<Item = Self> + use<'m> {
        let (store, root) = (&self.core.store, self.root_named(attribute));
        // Most attributes hold one reference, which then needs no allocation.
        let (mut first, mut others) = (None, Vec::new());
        if let Some((segment, cell)) = root.and_then(|root| self.stored(root)) {
            segment.for_each_leaf(cell, &mut |leaf| match store.decode(segment, leaf) {
                Parameter::Reference(index) if first.is_none() => first = Some(index),
                Parameter::Reference(index) => others.push(index),
                _ => {}
            });
        }
        let explicit = first
            .into_iter()
            .chain(others)
            .filter(|&index| store.record(index).is_instance());
        let inverse = root
            .filter(|_| first.is_none())
            .into_iter()
            .flat_map(move |root| self.inverse(root));
        explicit
            .map(move |index| Self::new(self.core, index))
            .chain(inverse)
    }
}

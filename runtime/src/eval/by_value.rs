//! Remembers a function's number by the values of its arguments.
//!
//! ```text
//! WHERE apart : cross_product(axis, ref_direction).magnitude > 0.0;
//! ```
//!
//! A model has thousands of placements, each with directions of its own, and most of those lie along an axis. From an
//! instance without references a function can reach no other, unless it asks who refers to it.

use super::context::Context;
use super::datum::Datum;
use super::typed::Number;
use crate::parallel::locked;
use crate::store::{Cell, Segment, Store, Tag};

const MAX_KEY: usize = 40;
const MAX_ENTRIES: usize = 20_000;

struct Key {
    words: [u64; MAX_KEY],
    len: usize,
}

impl Key {
    /// `None` unless each is an instance of the model that holds only a few plain values.
    fn of(store: &Store, site: u32, arguments: &[Datum]) -> Option<Self> {
        let mut key = Self {
            words: [0; MAX_KEY],
            len: 0,
        };
        key.push(site.into())?;
        for argument in arguments {
            let index = argument.as_instance()?;
            // `:=:` tells whether two arguments are one instance.
            let first = arguments
                .iter()
                .position(|other| other.as_instance() == Some(index))?;
            key.push(u64::from(store.record(index).shape) << 32 | first as u64)?;
            let (segment, cells) = store.parameters(index);
            key.push_cells(store, segment, cells)?;
        }
        Some(key)
    }

    fn push(&mut self, word: u64) -> Option<()> {
        *self.words.get_mut(self.len)? = word;
        self.len += 1;
        Some(())
    }

    fn push_cells(&mut self, store: &Store, segment: &Segment, cells: &[Cell]) -> Option<()> {
        self.push(Cell::new(Tag::List, cells.len() as u64).bits())?;
        cells.iter().try_for_each(|&cell| match cell.tag() {
            Tag::Real | Tag::Integer | Tag::Item | Tag::Unset | Tag::Derived => {
                self.push(cell.bits())
            }
            Tag::List => self.push_cells(store, segment, segment.children(cell)),
            Tag::SourceText => {
                let text = &store.source[segment.base..][cell.as_range()];
                self.push(Cell::new(Tag::SourceText, text.len() as u64).bits())?;
                let word = |bytes: &[u8]| {
                    bytes
                        .iter()
                        .fold(0, |word, &byte| word << 8 | u64::from(byte))
                };
                text.chunks(8).try_for_each(|bytes| self.push(word(bytes)))
            }
            _ => None,
        })
    }
}

impl<'m> Context<'m> {
    /// `call` depends on nothing but `arguments`. `site` tells it from all others in the schema.
    pub fn by_value(
        &self,
        site: u32,
        arguments: &[Datum<'m>],
        call: &dyn Fn() -> Number,
    ) -> Number {
        let Some((shared, key)) = self.shared.zip(Key::of(self.store, site, arguments)) else {
            return call();
        };
        let results = || locked(&shared.by_value);
        let key = &key.words[..key.len];
        let known = results().get(key).copied();
        if let Some((number, steps)) = known {
            self.spend(steps as usize);
            return number;
        }
        let steps = self.steps_left.get();
        self.has_looked_around.set(false);
        let number = call();
        if !(self.has_looked_around.get() || self.met_unread.get() || self.has_failed()) {
            let mut results = results();
            if results.len() < MAX_ENTRIES {
                results.insert(key.into(), (number, steps - self.steps_left.get()));
            }
        }
        number
    }
}

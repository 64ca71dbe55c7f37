//! The entity names that a chunk has had, which spare most records a lookup in the whole schema.

use hashbrown::HashMap;

use super::scan;
use crate::store::shapes::ShapeId;

pub(super) struct KnownNames<'t> {
    places: HashMap<&'t [u8], usize>,
    names: Vec<Known<'t>>,
    /// The place of the name that was found last.
    last: usize,
}

struct Known<'t> {
    name: &'t [u8],
    shape: ShapeId,
    /// The place of the name that last followed it. Exporters repeat patterns, such as loop, bound, face.
    next: usize,
}

impl<'t> KnownNames<'t> {
    pub fn with_capacity(count: usize) -> Self {
        Self {
            places: HashMap::with_capacity(count),
            names: Vec::with_capacity(count),
            last: 0,
        }
    }

    pub fn insert(&mut self, name: &'t [u8], shape: ShapeId) {
        let next = self.names.len();
        self.places.insert(name, next);
        self.names.push(Known { name, shape, next });
    }

    pub fn get(&self, name: &[u8]) -> Option<ShapeId> {
        Some(self.names[*self.places.get(name)?].shape)
    }

    /// The shape and the length of the name with which `text` begins.
    #[inline(always)]
    pub fn leading(&mut self, text: &[u8]) -> Option<(ShapeId, usize)> {
        let likely = self.names.get(self.last)?.next;
        let Known { name, shape, .. } = self.names[likely];
        if matches!(text.get(name.len()), Some(b'(' | b' ')) && scan::starts_with(text, name) {
            self.last = likely;
            return Some((shape, name.len()));
        }
        self.look_up(text)
    }

    #[inline(never)]
    fn look_up(&mut self, text: &[u8]) -> Option<(ShapeId, usize)> {
        let len = scan::name_length(text)?;
        let place = *self.places.get(&text[..len])?;
        self.names[self.last].next = place;
        self.last = place;
        Some((self.names[place].shape, len))
    }
}

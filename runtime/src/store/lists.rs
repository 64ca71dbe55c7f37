//! Adds an element to a stored list, or removes one, without rewriting the list.
//!
//! A list that has grown is followed by spare cells, as a `Vec` has spare capacity.

use std::ops::Range;

use super::cell::{Cell, Tag};
use super::segment::Segment;

/// A cell that no value uses. The list that ends just before it may grow into it.
const SPARE: Cell = Cell::new(Tag::Derived, 1);

impl Segment {
    /// Returns the longer list. It takes amortised constant time.
    pub(super) fn push_element(&mut self, list: Cell, element: Cell) -> Cell {
        let old = self.positions(list);
        if self.cells.get(old.end) == Some(&SPARE)
            && let Some(longer) = self.resized(list, old.start..old.end + 1)
        {
            self.cells[old.end] = element;
            return longer;
        }
        let elements = [&self.cells[old], &[element]].concat();
        let moved = self.add_list(&elements);
        self.cells.resize(self.cells.len() + elements.len(), SPARE);
        moved
    }

    /// Returns the shorter list and the position that `element` had, or `None` if the list lacks it. The time is
    /// linear in the distance from the nearer end.
    pub(super) fn remove_element(&mut self, list: Cell, element: Cell) -> Option<(Cell, usize)> {
        let Range { start, end } = self.positions(list);
        let mut from_both_ends =
            (0..(end - start).div_ceil(2)).flat_map(|n| [end - 1 - n, start + n]);
        let found = from_both_ends.find(|&position| self.cells[position] == element)?;
        let rest = if found - start < end - 1 - found {
            self.cells.copy_within(start..found, start + 1);
            start + 1..end
        } else {
            self.cells.copy_within(found + 1..end, found);
            self.cells[end - 1] = SPARE;
            start..end - 1
        };
        let shorter = self
            .resized(list, rest)
            .expect("it is shorter than the old");
        Some((shorter, found - start))
    }

    /// The list of these cells, in the same encoding as `list`. `None` if they are too many for that.
    fn resized(&mut self, list: Cell, elements: Range<usize>) -> Option<Cell> {
        if list.is(Tag::List) {
            return Cell::range(Tag::List, elements.start, elements.len());
        }
        let length = elements.start - 1;
        self.cells[length] = Cell::new(Tag::Integer, elements.len() as u64);
        Some(Cell::new(Tag::LongList, length as u64))
    }
}

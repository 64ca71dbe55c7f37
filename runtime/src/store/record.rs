//! One `#1=…;` in sixteen bytes.

use std::ops::Range;

use super::cell::{Cell, Tag};
use super::segment::Segment;
use super::shapes::{REMOVED, ShapeId, UNREAD};

/// A record's text begins less than this far from the base of its segment.
pub(crate) const MAX_OFFSET: usize = 1 << 24;
/// Stands for the count where that or the number is too large for the record. The two cells before
/// its parameters then hold the count, and the upper half of the number.
const EXTENDED: u8 = u8::MAX;

/// Its index among the records never changes, and is never used again.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    number: u32,
    /// Of its parameters among the cells of its segment.
    first: u32,
    /// The offset of its text, and in the lowest byte the count of its parameters.
    place: u32,
    pub segment: u16,
    pub shape: ShapeId,
}

impl Record {
    /// Adds the parameters to `segment`. `None` if that has 2^32 cells.
    #[inline(always)]
    pub fn new(
        segment: &mut Segment,
        number: u64,
        offset: usize,
        shape: ShapeId,
        parameters: &[Cell],
    ) -> Option<Self> {
        debug_assert!(offset < MAX_OFFSET);
        let count = u8::try_from(parameters.len())
            .ok()
            .filter(|_| number >> 32 == 0)
            .unwrap_or(EXTENDED);
        if count == EXTENDED {
            segment.add_cells(
                &[parameters.len() as u64, number >> 32].map(|half| Cell::new(Tag::Integer, half)),
            );
        }
        let cells = segment.add_cells(parameters);
        u32::try_from(cells.end).ok()?;
        Some(Self {
            number: number as u32,
            first: cells.start as u32,
            place: (offset as u32) << 8 | u32::from(count),
            segment: 0,
            shape,
        })
    }

    #[inline]
    pub fn is_instance(&self) -> bool {
        self.shape != REMOVED && self.shape != UNREAD
    }

    #[inline]
    pub fn number(&self, segment: &Segment) -> u64 {
        match self.place as u8 {
            EXTENDED => {
                segment.cells[self.first as usize - 1].payload() << 32 | u64::from(self.number)
            }
            _ => self.number.into(),
        }
    }

    #[inline]
    pub fn cells(&self, segment: &Segment) -> Range<usize> {
        let first = self.first as usize;
        match self.place as u8 {
            EXTENDED => first..first + segment.cells[first - 2].position(),
            count => first..first + usize::from(count),
        }
    }

    /// Of a parameter among the cells of its segment. `None` also for the rare record that is extended.
    #[inline(always)]
    pub fn position(&self, slot: u32) -> Option<usize> {
        // The count of an extended one wraps to 0.
        let limit = (self.place as u8).wrapping_add(1);
        (u64::from(slot) + 1 < u64::from(limit)).then(|| self.first as usize + slot as usize)
    }

    pub fn set_offset(&mut self, offset: usize) {
        self.place = (offset as u32) << 8 | (self.place & 0xFF);
    }

    /// Where its text begins, from the base of its segment.
    #[inline]
    pub fn offset(&self) -> usize {
        (self.place >> 8) as usize
    }
}

//! Changes to records that keep the indexes right. What is written has been checked by the caller.

use super::shapes::REMOVED;
use super::{Cell, InverseIndex, Record, References, Segment, Store};
use crate::error::{Error, ErrorKind, Result};
use crate::schema::{ShapeRef, Slot};

/// New records begin a new segment past this size, so that tidying one stays cheap.
const SEGMENT_SIZE: usize = 4 << 20;
/// Adding one record to the inverse index takes about as long as building the index of so many.
const RECORDS_PER_INDEX_EDIT: usize = 16;

impl Store {
    /// Fails if there is no room for `count` more records, so that a change is made whole or not
    /// at all.
    pub fn reserve(&self, count: usize) -> Result<()> {
        let numbers_left = u64::MAX - self.names.highest;
        let fits = count as u64 <= numbers_left
            && self.records.len() + count.max(1) < u32::MAX as usize
            && self.segments.len() < usize::from(u16::MAX);
        fits.then_some(())
            .ok_or_else(|| Error::new(ErrorKind::Limit, "the model has no instance numbers left"))
    }

    /// Adds a record with every slot unset, or `*` where it is derived. A `number` must be free.
    pub fn push(&mut self, shape: &ShapeRef, number: Option<u64>) -> Result<u32> {
        self.push_with(shape, number, |_, _| {})
    }

    /// As [`Self::push`], but `fill` sets the slots. The caller must then call [`Self::index_references`].
    pub fn push_with(
        &mut self,
        shape: &ShapeRef,
        number: Option<u64>,
        fill: impl FnOnce(&mut Segment, &mut [Cell]),
    ) -> Result<u32> {
        self.reserve(usize::from(number.is_none()))?;
        let shape_id = self.shapes.intern(shape)?;
        let is_first = self.records.len() == self.records_read;
        if is_first
            || self
                .segments
                .last()
                .is_none_or(|last| last.size() > SEGMENT_SIZE)
        {
            self.segments.push(Segment::default());
        }
        let (index, segment) = (self.records.len() as u32, self.segments.len() - 1);
        let blank = |slot: &Slot| {
            if slot.derived {
                Cell::DERIVED
            } else {
                Cell::UNSET
            }
        };
        let mut cells: Vec<Cell> = shape.slots.iter().map(blank).collect();
        fill(&mut self.segments[segment], &mut cells);
        if number.is_some() {
            // A removed record may have had the number, and a table that is built later would find that one.
            self.name_table();
        }
        let number = number.unwrap_or_else(|| self.names.highest + 1);
        let mut record = Record::new(&mut self.segments[segment], number, 0, shape_id, &cells)
            .ok_or_else(|| {
                Error::new(
                    ErrorKind::Limit,
                    "an instance has 2^32 values, which is the limit",
                )
            })?;
        record.segment = segment as u16;
        self.names
            .table
            .get_mut()
            .into_iter()
            .for_each(|table| table.assign(number, index));
        self.names.highest = self.names.highest.max(number);
        self.records.push(record);
        self.shapes.records[usize::from(shape_id)].push(index);
        self.instance_count += 1;
        Ok(index)
    }

    /// Adds the references of the records from `first` on to the inverse index.
    pub fn index_references(&mut self, first: u32) {
        let all = self.records.len() as u32;
        if (all - first) as usize * RECORDS_PER_INDEX_EDIT > all as usize
            && let Some(rebuilt) = InverseIndex::build(all, self)
        {
            self.inverses = rebuilt;
            return;
        }
        let mut inverses = std::mem::take(&mut self.inverses);
        self.for_each(first..all, |target, edge| inverses.add(target, edge));
        self.inverses = inverses;
    }

    /// Appends a copy of `element`, which lies in the segment `from`, to the list in one slot of a record.
    pub fn push_element(&mut self, index: u32, slot: usize, from: &Segment, element: Cell) {
        let edge = self.edge(index, slot);
        let record = *self.record(index);
        let segment = &mut self.segments[usize::from(record.segment)];
        let position = record.cells(segment).start + slot;
        let size = segment.size();
        let element = segment.import((from, &[]), element, &mut keep);
        let element = element.unwrap_or(Cell::UNSET);
        segment.cells[position] = segment.push_element(segment.cells[position], element);
        segment.for_each_reference(element, &mut |target| self.inverses.add(target, edge));
        self.tidy_if_wasteful(record.segment, size);
    }

    /// Removes one reference to `target` from the list in one slot of a record, and returns the position that it had.
    pub fn remove_element(&mut self, index: u32, slot: usize, target: u32) -> Option<usize> {
        let edge = self.edge(index, slot);
        let record = *self.record(index);
        let segment = &mut self.segments[usize::from(record.segment)];
        let position = record.cells(segment).start + slot;
        let list = Some(segment.cells[position]).filter(|cell| cell.is_list())?;
        let (shorter, place) = segment.remove_element(list, Cell::reference(target))?;
        segment.cells[position] = shorter;
        self.inverses.remove(target, edge);
        Some(place)
    }

    /// Puts a copy of `value`, which lies in the segment `from`, into one slot of a record.
    pub fn replace(&mut self, index: u32, slot: usize, from: &Segment, value: Cell) {
        let (record, edge) = (*self.record(index), self.edge(index, slot));
        let segment = &mut self.segments[usize::from(record.segment)];
        let size = segment.size();
        let value = segment
            .import((from, &[]), value, &mut keep)
            .unwrap_or(Cell::UNSET);
        let position = record.cells(segment).start + slot;
        let old = std::mem::replace(&mut segment.cells[position], value);

        let [old, new] = [old, value].map(|cell| {
            let mut targets = Vec::new();
            segment.for_each_reference(cell, &mut |target| targets.push(target));
            targets
        });
        // One element more or less in a long list touches one edge.
        let same_start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
        let (old, new) = (&old[same_start..], &new[same_start..]);
        let same_end = old
            .iter()
            .rev()
            .zip(new.iter().rev())
            .take_while(|(a, b)| a == b)
            .count();
        old[..old.len() - same_end]
            .iter()
            .for_each(|&target| self.inverses.remove(target, edge));
        new[..new.len() - same_end]
            .iter()
            .for_each(|&target| self.inverses.add(target, edge));

        self.tidy_if_wasteful(record.segment, size);
    }

    fn tidy_if_wasteful(&mut self, id: u16, size_before_edit: usize) {
        let tidy_size = *self.tidy_sizes.entry(id).or_insert(size_before_edit);
        if self.segments[usize::from(id)].size() > tidy_size * 3 + (1 << 20) {
            self.tidy(id);
        }
    }

    pub fn delete(&mut self, index: u32) {
        for slot in 0..self.parameters(index).1.len() {
            self.replace(index, slot, &Segment::default(), Cell::UNSET);
        }
        self.records[index as usize].shape = REMOVED;
        self.instance_count -= 1;
    }

    /// Rebuilds a segment without the values that edits have replaced.
    fn tidy(&mut self, id: u16) {
        let old = &self.segments[usize::from(id)];
        let mut tidy = Segment::at(old.base);
        let first = self.records.partition_point(|record| record.segment < id);
        for record in self.records[first..]
            .iter_mut()
            .take_while(|record| record.segment == id)
        {
            let copy = |&cell| {
                tidy.import((old, &self.source), cell, &mut keep)
                    .unwrap_or(Cell::UNSET)
            };
            let cells: Vec<Cell> = old.cells[record.cells(old)].iter().map(copy).collect();
            *record = Record::new(
                &mut tidy,
                record.number(old),
                record.offset(),
                record.shape,
                &cells,
            )
            .expect("it is smaller than the old");
            record.segment = id;
        }
        self.tidy_sizes.insert(id, tidy.size());
        self.segments[usize::from(id)] = tidy;
    }
}

fn keep(index: u32) -> Option<Cell> {
    Some(Cell::reference(index))
}

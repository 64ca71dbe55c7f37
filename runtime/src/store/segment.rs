//! The values of a run of records, in flat arrays.
//!
//! Each chunk of a file is parsed into a segment of its own, so threads share nothing and
//! positions stay small whatever the size of the file.

use std::ops::Range;

use super::cell::{Cell, Tag};
use crate::schema::{ShapeRef, Symbol, TypeId};

/// Values nest no deeper, so every walk over them may recurse.
pub(crate) const MAX_NESTING: usize = 64;

/// Beside the length of a long list: no reference is in it, at any depth.
const WITHOUT_REFERENCES: u64 = 1 << 46;

#[derive(Clone, Default)]
pub struct Segment {
    /// Where its text begins in the source.
    pub(crate) base: usize,
    pub(crate) cells: Vec<Cell>,
    pub(crate) wide: Vec<u64>,
    /// How many numbers after `#` it has been given.
    pub(crate) name_count: usize,
    text: String,
    text_ends: Vec<usize>,
    /// Instances that exist only in the value of a derived attribute, with their list of slots.
    pub(crate) computed: Vec<(ShapeRef, Cell)>,
}

/// A cell, decoded.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Parameter<'m> {
    Unset,
    Derived,
    Integer(i64),
    Real(f64),
    Text(&'m str),
    /// What stands between the quotes.
    Binary(&'m str),
    Item(Symbol),
    UnknownItem(&'m str),
    Reference(u32),
    Dangling(u64),
    /// `#5` or `@6` of a REFERENCE section, or a constant such as `#ORIGIN` or `@LIMIT`.
    External(&'m str),
    List(&'m [Cell]),
    Typed(TypeId, Cell),
    UnknownTyped(&'m str, Cell),
    Computed(u32),
}

impl Segment {
    pub(crate) fn at(base: usize) -> Self {
        Self {
            base,
            ..Self::default()
        }
    }

    #[inline(always)]
    pub(crate) fn decode<'m>(&'m self, source: &'m [u8], cell: Cell) -> Parameter<'m> {
        match cell.tag() {
            Tag::Real => Parameter::Real(cell.as_real()),
            Tag::Unset => Parameter::Unset,
            Tag::Derived => Parameter::Derived,
            Tag::Integer => Parameter::Integer(cell.as_integer()),
            Tag::WideInteger => Parameter::Integer(self.wide[cell.position()] as i64),
            Tag::Reference => Parameter::Reference(cell.payload() as u32),
            Tag::Name => Parameter::Dangling(cell.payload()),
            Tag::WideName => Parameter::Dangling(self.wide[cell.position()]),
            Tag::SourceText => Parameter::Text(self.source_text(source, cell)),
            Tag::OwnedText => Parameter::Text(self.owned_text(cell)),
            Tag::UnknownItem => match self.owned_text(cell) {
                name if name.starts_with(['#', '@']) => Parameter::External(name),
                item => Parameter::UnknownItem(item),
            },
            Tag::Binary => Parameter::Binary(self.owned_text(cell)),
            Tag::Item => Parameter::Item(Symbol(cell.payload() as u32)),
            Tag::List | Tag::LongList => Parameter::List(self.children(cell)),
            Tag::Typed => match (self.cells[cell.position()], self.cells[cell.position() + 1]) {
                (value, id) if id.tag() == Tag::Integer => {
                    Parameter::Typed(TypeId(id.payload() as u32), value)
                }
                (value, name) => Parameter::UnknownTyped(self.owned_text(name), value),
            },
            Tag::Computed => Parameter::Computed(cell.payload() as u32),
        }
    }

    /// `None` if the cell holds no string.
    #[inline(always)]
    pub(crate) fn text<'m>(&'m self, source: &'m [u8], cell: Cell) -> Option<&'m str> {
        if cell.is(Tag::SourceText) {
            return Some(self.source_text(source, cell));
        }
        cell.is(Tag::OwnedText).then(|| self.owned_text(cell))
    }

    #[inline(always)]
    fn source_text<'m>(&self, source: &'m [u8], cell: Cell) -> &'m str {
        let bytes = &source[self.base..][cell.as_range()];
        str::from_utf8(bytes).expect("only ASCII is left in the source")
    }

    /// The type and the value in a cell such as `IFCLABEL('C1')`, if the schema has that type.
    #[inline(always)]
    pub(crate) fn typed(&self, cell: Cell) -> Option<(TypeId, Cell)> {
        let cells = cell
            .is(Tag::Typed)
            .then(|| &self.cells[cell.position()..])?;
        let &[value, id] = cells.first_chunk()?;
        id.is(Tag::Integer)
            .then_some((TypeId(id.payload() as u32), value))
    }

    fn owned_text(&self, cell: Cell) -> &str {
        let position = cell.position();
        let start = position
            .checked_sub(1)
            .map_or(0, |previous| self.text_ends[previous]);
        &self.text[start..self.text_ends[position]]
    }

    /// The elements of a list, or the value inside a type's name.
    #[inline]
    pub(crate) fn children(&self, cell: Cell) -> &[Cell] {
        &self.cells[self.positions(cell)]
    }

    /// Where [`Self::children`] lie among the cells.
    #[inline]
    pub(crate) fn positions(&self, cell: Cell) -> Range<usize> {
        let start = cell.position();
        if cell.is(Tag::List) {
            return cell.as_range();
        }
        match cell.tag() {
            Tag::LongList => {
                start + 1..start + 1 + (self.cells[start].payload() & !WITHOUT_REFERENCES) as usize
            }
            Tag::Typed => start..start + 1,
            _ => 0..0,
        }
    }

    /// Calls `visit` with each value at any depth that holds no other.
    #[inline]
    pub(crate) fn for_each_leaf(&self, cell: Cell, visit: &mut impl FnMut(Cell)) {
        match cell.tag() {
            Tag::List | Tag::LongList | Tag::Typed => self.for_each_leaf_below(cell, visit),
            _ => visit(cell),
        }
    }

    fn for_each_leaf_below(&self, cell: Cell, visit: &mut impl FnMut(Cell)) {
        self.children(cell)
            .iter()
            .for_each(|&child| self.for_each_leaf(child, visit));
    }

    /// False for most values that hold no reference.
    #[inline(always)]
    pub(crate) fn may_refer(&self, cell: Cell) -> bool {
        cell.is(Tag::Reference)
            || cell.is(Tag::List)
            || cell.is(Tag::Typed)
            || (cell.is(Tag::LongList)
                && self.cells[cell.position()].payload() & WITHOUT_REFERENCES == 0)
    }

    #[inline(always)]
    pub(crate) fn for_each_reference(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        if cell.is(Tag::Reference) {
            visit(cell.payload() as u32)
        } else if cell.is(Tag::List) {
            // The first level of lists is walked without a call.
            for &child in &self.cells[cell.as_range()] {
                if child.is(Tag::Reference) {
                    visit(child.payload() as u32)
                } else if !child.is(Tag::Real) && self.may_refer(child) {
                    self.for_each_reference_below(child, visit)
                }
            }
        } else if self.may_refer(cell) {
            self.for_each_reference_below(cell, visit)
        }
    }

    #[inline(never)]
    fn for_each_reference_below(&self, cell: Cell, visit: &mut impl FnMut(u32)) {
        for &child in self.children(cell) {
            self.for_each_reference(child, visit);
        }
    }

    /// Spares the inverse index a look at each element of a long list.
    #[cold]
    pub(crate) fn note_no_references(&mut self, long_list: Cell) {
        let length = &mut self.cells[long_list.position()];
        *length = Cell::new(Tag::Integer, length.payload() | WITHOUT_REFERENCES);
    }

    /// Takes in the cells of a segment that has nothing else, and adds the `values` that lay in it to `out`.
    /// `None`, with nothing done, if it has more or there is no room.
    pub(crate) fn absorb(
        &mut self,
        other: &Self,
        values: &[Cell],
        out: &mut Vec<Cell>,
    ) -> Option<()> {
        let shift = self.cells.len();
        u32::try_from(shift + other.cells.len()).ok().filter(|_| {
            other.wide.is_empty() && other.text_ends.is_empty() && other.base == self.base
        })?;
        let moved = |&cell: &Cell| match cell.tag() {
            tag @ (Tag::List | Tag::LongList | Tag::Typed) => {
                Cell::new(tag, cell.payload() + shift as u64)
            }
            _ => cell,
        };
        self.cells.extend(other.cells.iter().map(moved));
        out.extend(values.iter().map(moved));
        self.name_count += other.name_count;
        Some(())
    }

    #[inline]
    pub(crate) fn add_integer(&mut self, value: i64) -> Cell {
        Cell::integer(value).unwrap_or_else(|| self.add_wide(Tag::WideInteger, value as u64))
    }

    #[inline]
    pub(crate) fn add_name(&mut self, number: u64) -> Cell {
        self.name_count += 1;
        Cell::name(number).unwrap_or_else(|| self.add_wide(Tag::WideName, number))
    }

    /// The integer that a real is, or else the real.
    pub(crate) fn add_whole(&mut self, real: Cell) -> Cell {
        let value = real.as_real();
        if value.fract() == 0.0 && value.abs() < 9e18 {
            self.add_integer(value as i64)
        } else {
            real
        }
    }

    pub(crate) fn add_external(&mut self, name: &str) -> Cell {
        self.add_text(Tag::UnknownItem, name)
    }

    fn add_wide(&mut self, tag: Tag, bits: u64) -> Cell {
        self.wide.push(bits);
        Cell::new(tag, self.wide.len() as u64 - 1)
    }

    pub(crate) fn add_text(&mut self, tag: Tag, text: &str) -> Cell {
        self.text.push_str(text);
        self.text_ends.push(self.text.len());
        Cell::new(tag, self.text_ends.len() as u64 - 1)
    }

    #[inline]
    pub(crate) fn add_cells(&mut self, cells: &[Cell]) -> Range<usize> {
        let start = self.cells.len();
        self.cells.extend_from_slice(cells);
        start..self.cells.len()
    }

    #[inline]
    pub(crate) fn add_list(&mut self, elements: &[Cell]) -> Cell {
        let start = self.cells.len();
        let list = Cell::range(Tag::List, start, elements.len()).unwrap_or_else(|| {
            self.cells
                .push(Cell::new(Tag::Integer, elements.len() as u64));
            Cell::new(Tag::LongList, start as u64)
        });
        self.add_cells(elements);
        list
    }

    pub(crate) fn add_typed(&mut self, ty: Result<TypeId, &str>, value: Cell) -> Cell {
        let name = match ty {
            Ok(id) => Cell::new(Tag::Integer, id.0.into()),
            Err(unknown) => self.add_text(Tag::OwnedText, unknown),
        };
        Cell::new(Tag::Typed, self.add_cells(&[value, name]).start as u64)
    }

    /// Copies a value from another segment. `redirect` gives what stands for a referenced record;
    /// `None` drops the reference from its list, or unsets it.
    pub(crate) fn import(
        &mut self,
        from: (&Segment, &[u8]),
        cell: Cell,
        redirect: &mut impl FnMut(u32) -> Option<Cell>,
    ) -> Option<Cell> {
        Some(match from.0.decode(from.1, cell) {
            Parameter::Integer(value) => self.add_integer(value),
            Parameter::Dangling(number) => self.add_name(number),
            Parameter::Text(text) => self.add_text(Tag::OwnedText, text),
            Parameter::Binary(text) | Parameter::UnknownItem(text) | Parameter::External(text) => {
                self.add_text(cell.tag(), text)
            }
            Parameter::Reference(index) => redirect(index)?,
            Parameter::List(elements) => {
                let copies: Vec<Cell> = elements
                    .iter()
                    .filter_map(|&e| self.import(from, e, redirect))
                    .collect();
                self.add_list(&copies)
            }
            Parameter::Typed(id, value) => {
                let value = self.import(from, value, redirect)?;
                self.add_typed(Ok(id), value)
            }
            Parameter::UnknownTyped(name, value) => {
                let value = self.import(from, value, redirect)?;
                self.add_typed(Err(name), value)
            }
            Parameter::Unset
            | Parameter::Derived
            | Parameter::Real(_)
            | Parameter::Item(_)
            | Parameter::Computed(_) => cell,
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.size() == 0 && self.computed.is_empty()
    }

    /// Roughly the bytes that it holds.
    pub(crate) fn size(&self) -> usize {
        (self.cells.len() + self.wide.len() + self.text_ends.len()) * 8 + self.text.len()
    }
}

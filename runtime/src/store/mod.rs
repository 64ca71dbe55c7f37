//! The records of a model, as written, whether or not they fit their declarations.
//!
//! ```text
//! ENTITY tree; species : STRING; parent : OPTIONAL tree;
//! INVERSE children : SET OF tree FOR parent; END_ENTITY;
//! ```
//!
//! `#2=TREE('oak',#1);` becomes a [`Record`] and two [`Cell`]s of eight bytes: a range of the source,
//! and the index of the other record. A file never holds `children`; the [`InverseIndex`] has the edge
//! from `#1` back to `#2`. Whether a cell has its declared type is asked when it is read, in `fit.rs`.

mod cell;
mod change;
mod describe;
mod fit;
mod inverse;
mod lines;
mod lists;
mod names;
mod record;
mod referrers;
mod segment;
pub(crate) mod shapes;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use hashbrown::{HashMap, HashSet};

pub(crate) use cell::{Cell, Tag};
pub(crate) use fit::{Fit, Fitted, Misfit};
use inverse::{Deferred, InverseIndex};
pub(crate) use inverse::{Edge, References};
pub(crate) use names::{NameTable, Names};
pub(crate) use record::{MAX_OFFSET, Record};
pub(crate) use segment::{MAX_NESTING, Parameter, Segment};
use shapes::Shapes;

use crate::finding::Finding;
use crate::schema::{CodeId, Dictionary, EntityId, Member, ShapeRef};

#[derive(Clone)]
pub(crate) struct Store {
    pub dictionary: &'static Dictionary,
    /// The text that was read; plain strings point into it, and saving copies from it.
    pub source: Vec<u8>,
    /// Of its bytes that are not escaped, if the user has named one.
    pub code_page: Option<&'static encoding_rs::Encoding>,
    /// It is cut short, so any instance may have had more referrers.
    pub is_cut: bool,
    /// The `#5` and `@6` that its REFERENCE sections define.
    pub references: HashSet<String>,
    /// Some record has a constant, or a value such as `@6`.
    pub has_externals: bool,
    /// In the order of the file, then of insertion; so their segments ascend.
    pub records: Vec<Record>,
    /// How many of the records come from the source.
    pub records_read: usize,
    pub instance_count: usize,
    pub segments: Vec<Segment>,
    pub shapes: Shapes,
    pub names: Names,
    /// Of all references, unless some are `deferred`.
    inverses: InverseIndex,
    deferred: Option<Deferred>,
    /// The size of each edited segment when it last held no garbage.
    tidy_sizes: HashMap<u16, usize>,
    lines: OnceLock<lines::Lines>,
    /// If the source was made from another format, the line there of each of its own.
    pub original_lines: Vec<u64>,
}

impl Store {
    pub fn new(dictionary: &'static Dictionary, source: Vec<u8>) -> Self {
        Self {
            dictionary,
            source,
            code_page: None,
            is_cut: false,
            references: HashSet::new(),
            has_externals: false,
            records: Vec::new(),
            records_read: 0,
            instance_count: 0,
            segments: Vec::new(),
            shapes: Shapes::new(dictionary),
            names: Names::default(),
            inverses: InverseIndex::default(),
            deferred: None,
            tidy_sizes: HashMap::new(),
            lines: OnceLock::new(),
            original_lines: Vec::new(),
        }
    }

    #[inline]
    pub fn record(&self, index: u32) -> &Record {
        &self.records[index as usize]
    }

    #[inline]
    pub fn shape(&self, index: u32) -> &ShapeRef {
        self.shapes.get(self.record(index).shape)
    }

    #[inline]
    pub fn parameters(&self, index: u32) -> (&Segment, &[Cell]) {
        let record = self.record(index);
        let segment = &self.segments[usize::from(record.segment)];
        (segment, &segment.cells[record.cells(segment)])
    }

    /// `None` if there is no such record, or it has no such parameter.
    #[inline(always)]
    pub fn cell(&self, index: u32, slot: u32) -> Option<(&Segment, Cell)> {
        let record = self.records.get(index as usize)?;
        let segment = &self.segments[usize::from(record.segment)];
        Some((segment, *segment.cells.get(record.position(slot)?)?))
    }

    /// Whether the cell is a reference to an instance of the entity.
    #[inline(always)]
    pub fn refers_to_a(&self, cell: Cell, entity: EntityId) -> bool {
        cell.is(Tag::Reference) && self.shape(cell.payload() as u32).is_a(entity)
    }

    /// Those of one shape's records that lie in `range` and have not been removed.
    pub fn instances_among<'r>(&self, records: &'r [u32], range: &Range<u32>) -> Cow<'r, [u32]> {
        let place = |bound: u32| records.partition_point(|&index| index < bound);
        let records = &records[place(range.start)..place(range.end)];
        if self.instance_count == self.records.len() {
            return records.into();
        }
        let is_instance = |index: &u32| self.record(*index).is_instance();
        records.iter().copied().filter(is_instance).collect()
    }

    /// What follows the `#`.
    #[inline]
    pub fn number(&self, index: u32) -> u64 {
        let record = self.record(index);
        record.number(&self.segments[usize::from(record.segment)])
    }

    /// The first record of the file that has this number, or the last that an edit gave it to.
    pub fn find(&self, number: u64) -> Option<u32> {
        self.search(number)
            .or_else(|| self.name_table().get(number))
    }

    /// Most files are in the order of their numbers, so a few lookups need no table. No two instances share a number.
    fn search(&self, number: u64) -> Option<u32> {
        if !self.names.may_search(self.records.len()) {
            return None;
        }
        let number_of =
            |record: &Record| record.number(&self.segments[usize::from(record.segment)]);
        let place = self.records.binary_search_by_key(&number, number_of).ok()?;
        self.records[place].is_instance().then_some(place as u32)
    }

    fn name_table(&self) -> &NameTable {
        self.names.table.get_or_init(|| {
            let mut table = NameTable::new(self.records.len() * 6);
            (0..self.records.len() as u32)
                .for_each(|index| _ = table.claim(self.number(index), index));
            table
        })
    }

    #[inline(always)]
    pub fn decode<'m>(&'m self, segment: &'m Segment, cell: Cell) -> Parameter<'m> {
        segment.decode(&self.source, cell)
    }

    /// The instances of an entity and its subtypes, in order.
    pub fn instances_of(&self, entity: EntityId) -> Vec<u32> {
        let mut instances = self.shapes.records_of(entity);
        instances.retain(|&index| self.record(index).is_instance());
        instances
    }

    /// The code of the constant that a cell names.
    pub fn constant(&self, segment: &Segment, cell: Cell) -> Option<CodeId> {
        match self.decode(segment, cell) {
            Parameter::External(name) => self.dictionary.constant(&name[1..]),
            _ => None,
        }
    }

    /// Whether a cell names something that neither the file nor the schema defines.
    pub fn dangles(&self, segment: &Segment, cell: Cell) -> bool {
        match self.decode(segment, cell) {
            Parameter::External(name) => {
                !self.references.contains(name) && self.constant(segment, cell).is_none()
            }
            other => matches!(other, Parameter::Dangling(_)),
        }
    }

    /// Where a record begins in the source, unless it was inserted.
    pub fn offset(&self, index: u32) -> Option<usize> {
        let record = self.records[..self.records_read].get(index as usize)?;
        Some(self.segments[usize::from(record.segment)].base + record.offset())
    }

    pub fn line_at(&self, offset: usize) -> u64 {
        let line = self
            .lines
            .get_or_init(|| lines::Lines::new(&self.source))
            .line(&self.source, offset);
        self.original_lines
            .get(line as usize - 1)
            .copied()
            .unwrap_or(line)
    }

    pub fn line(&self, index: u32) -> Option<u64> {
        self.offset(index).map(|offset| self.line_at(offset))
    }

    /// `#12 IfcWall`
    pub fn label(&self, index: u32) -> String {
        let name = self.shape(index).name(self.dictionary);
        let mut digits = itoa::Buffer::new();
        let blank = if name.is_empty() { "" } else { " " };
        ["#", digits.format(self.number(index)), blank, &name].concat()
    }

    /// Says in a finding which record it is about.
    pub fn locate(&self, index: u32, mut finding: Finding) -> Finding {
        let record = self.record(index);
        finding.instance = Some(self.number(index));
        finding.line = finding.line.or_else(|| self.line(index));
        finding.entity = record
            .is_instance()
            .then(|| self.shape(index).name(self.dictionary));
        finding.key = self.unique_key(index).map(str::to_owned);
        finding
    }

    pub fn unique_key(&self, index: u32) -> Option<&str> {
        let (shape, (segment, cells)) = (self.shape(index), self.parameters(index));
        let mut rules = shape
            .entities
            .iter()
            .flat_map(|&id| self.dictionary[id].unique);
        rules.find_map(|rule| {
            let [attribute] = rule.attributes else {
                return None;
            };
            let Member::Stored { slot, .. } = shape.member(*attribute)? else {
                return None;
            };
            match self.decode(segment, *cells.get(slot as usize)?) {
                Parameter::Text(key) => Some(key),
                _ => None,
            }
        })
    }
}

//! Fast path: accepts the values that obviously fit their declarations, which are nearly all.
//!
//! It never reports an error: any other value gets the full check. Debug builds run the full check on accepted
//! values too, and assert that it agrees.

use std::ops::RangeInclusive;

use crate::schema::{
    AggregateKind, Bound, Dictionary, EntityId, RuleDef, Symbol, Type, TypeId, Underlying,
};
use crate::store::{Cell, Parameter, Segment, Store, Tag};

/// A longer list is worth sharing among threads.
pub(super) const LONG_LIST: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) enum Plain {
    /// The type has rules that must run, or is rare.
    Nothing,
    Real,
    Integer,
    /// The least and the greatest value that its rules allow.
    RealWithin(f64, f64),
    IntegerWithin(f64, f64),
    /// The fewest and the most characters.
    Text(u32, u32),
    Item(&'static [Symbol]),
    Entity(EntityId),
    /// A reference that the SELECT holds, or a value inside the name of one of its types.
    Select(TypeId),
    List {
        aggregate: u32,
        fewest: u32,
        most: u32,
        is_distinct: bool,
    },
}

pub(super) struct PlainTypes {
    /// Of each aggregate.
    elements: Vec<Plain>,
    /// Of each type, for a value inside its name.
    named: Vec<Plain>,
}

impl Plain {
    /// `rules` has those of each type, and `nested_selects` those SELECTs within each that have any. If
    /// `counts_verdicts`, all rules must run.
    pub fn of(
        dictionary: &Dictionary,
        ty: Type,
        rules: &[Vec<&RuleDef>],
        nested_selects: &[Vec<TypeId>],
        counts_verdicts: bool,
    ) -> Self {
        let fixed = |bound| match bound {
            Bound::Fixed(value) => u32::try_from(value).ok(),
            Bound::Unbounded => Some(u32::MAX),
            Bound::Computed(_) | Bound::Carried => None,
        };
        let plain = || {
            Some(match dictionary.bare(ty) {
                Type::Real | Type::Number => Self::Real,
                Type::Integer => Self::Integer,
                Type::String(None) => Self::Text(0, u32::MAX),
                Type::String(Some(width)) => Self::Text(
                    if width.fixed { fixed(width.limit)? } else { 0 },
                    fixed(width.limit)?,
                ),
                Type::Boolean => Self::Item(Symbol::BOOLEANS),
                Type::Logical => Self::Item(Symbol::LOGICALS),
                Type::Entity(entity) => Self::Entity(entity),
                Type::Defined(id) => match dictionary[id].underlying {
                    Underlying::Enumeration(items) => Self::Item(items),
                    _ => Self::Select(id),
                },
                Type::Aggregate(id) if dictionary[id].kind != AggregateKind::Array => Self::List {
                    aggregate: id.0,
                    fewest: fixed(dictionary[id].low)?,
                    most: fixed(dictionary[id].high)?.min(LONG_LIST as u32),
                    is_distinct: dictionary[id].unique || dictionary[id].kind == AggregateKind::Set,
                },
                _ => return None,
            })
        };
        let plain = plain().unwrap_or(Self::Nothing);
        match ty {
            Type::Defined(id) if !nested_selects[id.index()].is_empty() => Self::Nothing,
            Type::Defined(id) => rules[id.index()].iter().fold(plain, |so_far, rule| {
                let range = dictionary.extras.range(rule.code);
                let range = range.filter(|_| !counts_verdicts);
                range.map_or(Self::Nothing, |range| so_far.within(range))
            }),
            _ => plain,
        }
    }

    fn within(self, range: &RangeInclusive<f64>) -> Self {
        let least = *range.start();
        let greatest = *range.end();
        match self {
            Self::Real => Self::RealWithin(least, greatest),
            Self::Integer => Self::IntegerWithin(least, greatest),
            Self::RealWithin(low, high) => Self::RealWithin(low.max(least), high.min(greatest)),
            Self::IntegerWithin(low, high) => {
                Self::IntegerWithin(low.max(least), high.min(greatest))
            }
            _ => Self::Nothing,
        }
    }
}

impl PlainTypes {
    /// If `has_wrapped_leaves`, a value may need further names around it.
    pub fn new(
        dictionary: &Dictionary,
        has_wrapped_leaves: bool,
        of: impl Fn(Type) -> Plain,
    ) -> Self {
        let named = |id| match has_wrapped_leaves || dictionary.is_select(id) {
            true => Plain::Nothing,
            false => of(Type::Defined(id)),
        };
        Self {
            named: (0..dictionary.types.len() as u32)
                .map(TypeId)
                .map(named)
                .collect(),
            elements: dictionary
                .aggregates
                .iter()
                .map(|def| of(def.element))
                .collect(),
        }
    }

    pub fn element(&self, aggregate: u32) -> Plain {
        self.elements[aggregate as usize]
    }

    /// A slot comes with whether it may be unset.
    #[inline(always)]
    pub fn admits_slot(
        &self,
        store: &Store,
        segment: &Segment,
        slot: &(Plain, bool),
        cell: Cell,
    ) -> bool {
        let (plain, is_optional) = slot;
        (cell == Cell::UNSET && *is_optional) || self.admits(store, segment, *plain, cell)
    }

    #[inline(always)]
    pub fn admits_record(
        &self,
        store: &Store,
        segment: &Segment,
        slots: &[(Plain, bool)],
        cells: &[Cell],
    ) -> bool {
        let mut pairs = slots.iter().zip(cells);
        cells.len() == slots.len()
            && pairs.all(|(slot, &cell)| self.admits_slot(store, segment, slot, cell))
    }

    #[inline(always)]
    pub fn admits(&self, store: &Store, segment: &Segment, plain: Plain, cell: Cell) -> bool {
        match plain {
            Plain::Nothing => false,
            Plain::Real => cell.is(Tag::Real),
            Plain::Integer => cell.is(Tag::Integer),
            Plain::RealWithin(low, high) => {
                cell.is(Tag::Real) && (low..=high).contains(&cell.as_real())
            }
            Plain::IntegerWithin(low, high) => is_integer_within(cell, low, high),
            Plain::Text(fewest, most) if cell.is(Tag::SourceText) => {
                (fewest..=most).contains(&(cell.as_range().len() as u32))
            }
            Plain::Select(select) if cell.is(Tag::Reference) => {
                store.shape(cell.payload() as u32).is_in(select)
            }
            Plain::Text(..) | Plain::Select(_) => self.admits_rarer(store, segment, plain, cell),
            Plain::Item(items) => {
                cell.is(Tag::Item) && items.contains(&Symbol(cell.payload() as u32))
            }
            Plain::Entity(entity) => store.refers_to_a(cell, entity),
            Plain::List {
                aggregate,
                fewest,
                most,
                is_distinct,
            } => {
                cell.is(Tag::List)
                    && (fewest..=most).contains(&(cell.as_range().len() as u32))
                    && match (self.element(aggregate), &segment.cells[cell.as_range()]) {
                        (Plain::Real, cells) if !is_distinct => {
                            cells.iter().all(|cell| cell.is(Tag::Real))
                        }
                        (Plain::IntegerWithin(low, high), cells) if !is_distinct => {
                            cells.iter().all(|&cell| is_integer_within(cell, low, high))
                        }
                        (Plain::Entity(entity), cells) => {
                            are_instances_of(store, cells, entity, is_distinct)
                        }
                        (element, cells) => {
                            self.admits_all(store, segment, element, cells, is_distinct)
                        }
                    }
            }
        }
    }

    #[inline(never)]
    fn admits_rarer(&self, store: &Store, segment: &Segment, plain: Plain, cell: Cell) -> bool {
        match (plain, store.decode(segment, cell)) {
            // No character is shorter than a byte.
            (Plain::Text(0, most), Parameter::Text(text)) => text.len() <= most as usize,
            (Plain::Select(select), Parameter::Typed(name, value)) => {
                store.dictionary.select_holds(select, name)
                    && self.admits(store, segment, self.named[name.index()], value)
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn admits_all(
        &self,
        store: &Store,
        segment: &Segment,
        plain: Plain,
        cells: &[Cell],
        is_distinct: bool,
    ) -> bool {
        cells
            .iter()
            .all(|&cell| self.admits(store, segment, plain, cell))
            && (!is_distinct || cells.len() < 2 || are_distinct_references(cells))
    }
}

/// A real holds the 48 bits of such a cell exactly.
#[inline(always)]
fn is_integer_within(cell: Cell, low: f64, high: f64) -> bool {
    cell.is(Tag::Integer) && (low..=high).contains(&(cell.as_integer() as f64))
}

#[inline(never)]
fn are_instances_of(store: &Store, cells: &[Cell], entity: EntityId, is_distinct: bool) -> bool {
    // Most lists hold one shape.
    let mut admitted = None;
    let mut is_admitted = |cell: &Cell| {
        let shape = store.record(cell.payload() as u32).shape;
        admitted.replace(shape) == Some(shape) || store.shapes.get(shape).is_a(entity)
    };
    cells
        .iter()
        .all(|cell| cell.is(Tag::Reference) && is_admitted(cell))
        && (!is_distinct || are_distinct(cells))
}

pub(super) fn are_distinct_references(cells: &[Cell]) -> bool {
    cells.iter().all(|cell| cell.is(Tag::Reference)) && are_distinct(cells)
}

#[inline(always)]
fn are_distinct(references: &[Cell]) -> bool {
    const FEW: usize = 16;
    match references {
        [] | [_] => true,
        [a, b, c] => a != b && a != c && b != c,
        few if few.len() <= FEW => (1..few.len()).all(|place| !few[..place].contains(&few[place])),
        many => are_many_distinct(many),
    }
}

#[inline(never)]
fn are_many_distinct(references: &[Cell]) -> bool {
    let mut targets: Vec<u32> = references
        .iter()
        .map(|cell| cell.payload() as u32)
        .collect();
    targets.sort_unstable();
    targets.is_sorted_by(|a, b| a < b)
}

//! A quick yes for the values that fit their declarations in the plainest way, which are nearly all.
//!
//! It never says no: any other value gets the whole check. Debug builds give these that check as well, and
//! so hold the two together.

use crate::schema::{
    AggregateKind, Bound, Dictionary, EntityId, RuleDef, Symbol, Type, TypeId, Underlying,
};
use crate::store::{Cell, Segment, Store, Tag};

/// A longer list is worth sharing among threads.
pub(super) const LONG_LIST: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) enum Plain {
    /// The type has rules, or is rare.
    Nothing,
    Real,
    Integer,
    /// The fewest and the most characters.
    Text(u32, u32),
    Item(&'static [Symbol]),
    Entity(EntityId),
    /// A reference that the SELECT holds.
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
}

impl Plain {
    /// `rules` has those of each type, and `nested_selects` those SELECTs within each that have any.
    pub fn of(
        dictionary: &Dictionary,
        ty: Type,
        rules: &[Vec<&RuleDef>],
        nested_selects: &[Vec<TypeId>],
    ) -> Self {
        let fixed = |bound| match bound {
            Bound::Fixed(value) => u32::try_from(value).ok(),
            Bound::Unbounded => Some(u32::MAX),
            Bound::Computed(_) | Bound::Carried => None,
        };
        let has_rules = matches!(ty, Type::Defined(id) if !rules[id.index()].is_empty() || !nested_selects[id.index()].is_empty());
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
        plain().filter(|_| !has_rules).unwrap_or(Self::Nothing)
    }
}

impl PlainTypes {
    pub fn new(dictionary: &Dictionary, of: impl Fn(Type) -> Plain) -> Self {
        Self {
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

    #[inline(always)]
    pub fn admits(&self, store: &Store, segment: &Segment, plain: Plain, cell: Cell) -> bool {
        match plain {
            Plain::Nothing => false,
            Plain::Real => cell.is(Tag::Real),
            Plain::Integer => cell.is(Tag::Integer),
            Plain::Text(fewest, most) => {
                cell.is(Tag::SourceText)
                    && (fewest..=most).contains(&(cell.as_range().len() as u32))
            }
            Plain::Item(items) => {
                cell.is(Tag::Item) && items.contains(&Symbol(cell.payload() as u32))
            }
            Plain::Entity(entity) => {
                cell.is(Tag::Reference) && store.shape(cell.payload() as u32).is_a(entity)
            }
            Plain::Select(select) => {
                cell.is(Tag::Reference) && store.shape(cell.payload() as u32).is_in(select)
            }
            Plain::List {
                aggregate,
                fewest,
                most,
                is_distinct,
            } => {
                cell.is(Tag::List)
                    && (fewest..=most).contains(&(cell.as_range().len() as u32))
                    && self.admits_all(
                        store,
                        segment,
                        self.element(aggregate),
                        &segment.cells[cell.as_range()],
                        is_distinct,
                    )
            }
        }
    }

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

pub(super) fn are_distinct_references(cells: &[Cell]) -> bool {
    const FEW: usize = 16;
    cells.iter().all(|cell| cell.is(Tag::Reference))
        && if cells.len() <= FEW {
            (1..cells.len()).all(|place| !cells[..place].contains(&cells[place]))
        } else {
            let mut targets: Vec<u32> = cells.iter().map(|cell| cell.payload() as u32).collect();
            targets.sort_unstable();
            targets.is_sorted_by(|a, b| a < b)
        }
}

//! The two versions. Code that is written once for a [`Side`] makes the comparison symmetric.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Old,
    New,
}

pub const SIDES: [Side; 2] = [Side::Old, Side::New];

impl Side {
    pub fn other(self) -> Self {
        self.pick(Self::New, Self::Old)
    }

    pub fn pick<T>(self, old: T, new: T) -> T {
        match self {
            Self::Old => old,
            Self::New => new,
        }
    }

    /// `here` on this side and `there` on the other.
    pub fn with<T>(self, here: T, there: T) -> Both<T> {
        let (old, new) = match self {
            Self::Old => (here, there),
            Self::New => (there, here),
        };
        Both { old, new }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Both<T> {
    pub old: T,
    pub new: T,
}

impl<T> Both<T> {
    pub fn each(mut value: impl FnMut(Side) -> T) -> Self {
        Self {
            old: value(Side::Old),
            new: value(Side::New),
        }
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Both<U> {
        Both {
            old: convert(self.old),
            new: convert(self.new),
        }
    }

    pub fn differ(&self) -> bool
    where
        T: PartialEq,
    {
        self.old != self.new
    }
}

impl<T> Both<Option<T>> {
    pub fn transpose(self) -> Option<Both<T>> {
        Some(Both {
            old: self.old?,
            new: self.new?,
        })
    }
}

impl<T> Index<Side> for Both<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        side.pick(&self.old, &self.new)
    }
}

impl<T> IndexMut<Side> for Both<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        side.pick(&mut self.old, &mut self.new)
    }
}

pub fn on_either(test: impl FnMut(Side) -> bool) -> bool {
    SIDES.into_iter().any(test)
}

/// Takes out of both lists the pairs for which `same` holds, each item with its first match.
pub fn take_pairs<T: Copy>(
    lists: &mut Both<Vec<T>>,
    mut same: impl FnMut(Both<T>) -> bool,
) -> Vec<Both<T>> {
    let mut pairs = Vec::new();
    lists.old.retain(|&old| {
        let found = lists.new.iter().position(|&new| same(Both { old, new }));
        pairs.extend(found.map(|index| Both {
            old,
            new: lists.new.remove(index),
        }));
        found.is_none()
    });
    pairs
}

/// As [`take_pairs`], but an item with several matches stays.
pub fn take_sole_pairs<T: Copy + PartialEq>(
    lists: &mut Both<Vec<T>>,
    same: impl Fn(Both<T>) -> bool,
) -> Vec<Both<T>> {
    let all = lists.clone();
    take_pairs(lists, |pair| {
        let has_rival = |side: Side| {
            let mut others = all[side].iter().filter(|&&item| item != pair[side]);
            others.any(|&item| same(side.with(item, pair[side.other()])))
        };
        same(pair) && !on_either(has_rival)
    })
}

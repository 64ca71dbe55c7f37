//! Schema data that generated code supplies since version 2 of the interface. [`Tables`](super::Tables) cannot gain a
//! field, since code of version 1 builds it with a struct literal.

use std::ops::RangeInclusive;

use super::tables::{AttributeId, CodeId, TypeId};

/// Generated code completes it from [`Self::NONE`], so fields may be added.
#[derive(Debug)]
pub struct Extras {
    pub constants: &'static [(&'static str, CodeId)],
    /// A SELECT, a leaf that it holds only through a type that is defined as another SELECT, and
    /// the outermost such type; in ascending order. `None` if the generator did not say.
    pub wrapped_leaves: Option<&'static [[TypeId; 3]]>,
    /// Each with its reason.
    pub errata: &'static [(Excuse, &'static str)],
    pub edition: Option<Edition>,
    /// There is no code for WHERE and global rules.
    pub omits_rules: bool,
    /// In the order of their codes.
    pub lengths: &'static [Length],
    /// The rules that ask nothing of SELF but its types, in ascending order.
    pub decided_by_shape: &'static [CodeId],
    /// The rules that only pass SELF to a function that gathers its holders, each with the number of that function.
    pub decided_by_holders: &'static [(CodeId, u32)],
    /// The rules of types that only bound a number, each with the numbers for which it is TRUE; in ascending order.
    pub ranges: &'static [(CodeId, RangeInclusive<f64>)],
    /// By the names of the clauses that came from rule files.
    pub notes: &'static [(&'static str, Note)],
    /// The name and the EXPRESS head of each function, by its id. Both are empty for a nested one.
    pub function_heads: &'static [(&'static str, &'static str)],
    /// The type of each constant, in EXPRESS.
    pub constant_types: &'static [&'static str],
}

/// What the tagged remarks of a rule file say of a clause.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Note {
    pub explanation: Option<String>,
    pub agreement: Option<String>,
    pub is_warning: bool,
}

/// The code of a derived attribute that is the number of elements in another, as a value of `ty`.
#[derive(Debug)]
pub struct Length {
    pub code: CodeId,
    pub list: AttributeId,
    pub ty: Option<TypeId>,
}

/// A finding that an erratum may turn into a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excuse {
    /// The rule of this name can reach code that has a twin.
    Rule(&'static str),
    /// The bounds that this declaration of an attribute was meant to have.
    Bounds(AttributeId, i64, Option<i64>),
    /// This redeclaration was not meant to be derived.
    Explicit(AttributeId),
}

/// Which published schema it is, and how models name it.
#[derive(Debug)]
pub struct Edition {
    pub name: &'static str,
    /// Other names that stand for it in FILE_SCHEMA.
    pub aliases: &'static [&'static str],
    /// If the editions of the schema share its name: each one's part and version in an object
    /// identifier, and its own name.
    pub identifiers: &'static [([u32; 2], &'static str)],
}

impl Extras {
    pub const NONE: Self = Self {
        constants: &[],
        wrapped_leaves: None,
        errata: &[],
        edition: None,
        omits_rules: false,
        lengths: &[],
        decided_by_shape: &[],
        decided_by_holders: &[],
        ranges: &[],
        notes: &[],
        function_heads: &[],
        constant_types: &[],
    };

    pub(crate) fn range(&self, rule: CodeId) -> Option<&'static RangeInclusive<f64>> {
        let place = self.ranges.binary_search_by_key(&rule, |&(code, _)| code);
        Some(&self.ranges[place.ok()?].1)
    }

    pub(crate) fn reason_for(&self, excuse: Excuse) -> Option<&'static str> {
        let mut errata = self.errata.iter();
        errata.find_map(|&(other, reason)| (other == excuse).then_some(reason))
    }

    pub(crate) fn reason_for_rule(&self, name: &str) -> Option<&'static str> {
        let mut errata = self.errata.iter();
        errata.find_map(|&(excuse, reason)| {
            matches!(excuse, Excuse::Rule(rule) if rule == name).then_some(reason)
        })
    }

    /// The reason of an erratum under which the attribute may have so many elements.
    pub(crate) fn reason_for_size(
        &self,
        attribute: AttributeId,
        size: usize,
    ) -> Option<&'static str> {
        self.errata
            .iter()
            .find_map(|&(excuse, reason)| match excuse {
                Excuse::Bounds(other, low, high) if other == attribute => (low..=high
                    .unwrap_or(i64::MAX))
                    .contains(&(size as i64))
                    .then_some(reason),
                _ => None,
            })
    }

    /// The type whose name must stand around a value of `leaf` in `select`.
    pub(crate) fn wrapper(&self, select: TypeId, leaf: TypeId) -> Option<TypeId> {
        let all = self.wrapped_leaves?;
        let place = all.binary_search_by_key(&[select, leaf], |&[select, leaf, _]| [select, leaf]);
        Some(all[place.ok()?][2])
    }
}

//! Whether all that a file may hold for a type of one version fits a type of the other.
//!
//! A type or entity that both versions have counts as itself: what changed inside it is reported
//! there, and not again wherever it is used.

use rustc_hash::FxHashSet;

use super::context::Context;
use crate::diff::Verdict::{self, Breaking, Compatible, Review};
use crate::diff::fingerprint::Fingerprint;
use crate::diff::sides::Side;
use crate::ir::{
    Aggregate, AggregateKind, Bound, DeclarationId, EntityId, Enumeration, Named, Schema, Select,
    Type, TypeId, Underlying, Width,
};
use crate::resolve::domains;

/// Aggregates that are nested deeper, through defined types, are left to review.
const DEEPEST: usize = 32;

/// A type, or the right-hand side of a TYPE declaration.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Plain(&'a Type),
    Enumeration(&'a Enumeration),
    Select(&'a Select),
}

impl<'a> Shape<'a> {
    pub fn of(underlying: &'a Underlying) -> Self {
        match underlying {
            Underlying::Type(ty) => Self::Plain(ty),
            Underlying::Enumeration(enumeration) => Self::Enumeration(enumeration),
            Underlying::Select(select) => Self::Select(select),
        }
    }

    /// The defined types that it stands for, outermost first, and what is left under them.
    pub fn resolve(mut self, schema: &'a Schema) -> (Vec<TypeId>, Self) {
        let mut names = Vec::new();
        while let Self::Plain(&Type::Defined(id)) = self {
            names.push(id);
            self = Self::of(&schema[id].underlying);
        }
        (names, self)
    }

    /// What a reference or a typed parameter in its place may be.
    pub fn leaves(self) -> Option<Vec<Named>> {
        match self {
            Self::Plain(&Type::Entity(id)) => Some(vec![Named::Entity(id)]),
            Self::Select(select) => Some(select.leaves.clone()),
            _ => None,
        }
    }

    /// What a file writes between points.
    fn items(self) -> Option<Vec<&'a str>> {
        match self {
            Self::Plain(Type::Boolean) => Some(vec!["T", "F"]),
            Self::Plain(Type::Logical) => Some(vec!["T", "F", "U"]),
            Self::Enumeration(enumeration) => Some(
                enumeration
                    .items
                    .iter()
                    .map(|item| item.name.as_str())
                    .collect(),
            ),
            _ => None,
        }
    }
}

/// A defined type, and those that it is another name for.
pub fn lineage(schema: &Schema, id: TypeId) -> impl Iterator<Item = TypeId> {
    std::iter::successors(Some(id), |&id| domains::renamed(&schema[id]))
}

/// The leaves of SELECTs in whose place a file may name this type: itself, and what it specialises.
pub fn chosen_as(schema: &Schema, id: TypeId) -> Vec<TypeId> {
    let is_leaf = |&id: &TypeId| {
        let mut all = schema.types.iter().map(|ty| &ty.underlying);
        all.any(|ty| match ty {
            Underlying::Select(select) => select.leaves.contains(&Named::Type(id)),
            _ => false,
        })
    };
    lineage(schema, id).filter(is_leaf).collect()
}

/// Reads the values of `side` under the other side.
#[derive(Clone, Copy)]
pub struct Reader<'a> {
    pub context: &'a Context<'a>,
    pub side: Side,
}

impl Reader<'_> {
    pub fn accepts(self, written: Shape, expected: Shape) -> Verdict {
        self.accepts_within(written, expected, DEEPEST)
    }

    fn accepts_within(self, written: Shape, expected: Shape, depth: usize) -> Verdict {
        let schemas = self.context.schemas;
        let (written_names, written) = written.resolve(schemas[self.side]);
        let (expected_names, expected) = expected.resolve(schemas[self.side.other()]);
        let shared = expected_names.iter().position(|&id| {
            let here = self.context.matching.defined_type(self.side.other(), id);
            here.is_some_and(|id| written_names.contains(&id))
        });
        let mut extra_names = expected_names[..shared.unwrap_or(expected_names.len())].to_vec();
        let mut held_names = written_names;
        for (names, shape) in [(&mut held_names, written), (&mut extra_names, expected)] {
            if let (Shape::Select(select), None) = (shape, shared) {
                names.extend(&select.nested);
            }
        }
        let rules = Review.when(self.adds_rules(&held_names, &extra_names));
        match shared {
            Some(_) => rules,
            None if depth == 0 => Review,
            None => rules.max(self.accepts_form(written, expected, depth - 1)),
        }
    }

    fn adds_rules(self, written: &[TypeId], expected: &[TypeId]) -> bool {
        let rules = |side: Side, types: &[TypeId]| -> Vec<String> {
            let rules = types.iter().flat_map(|&id| {
                let print = move || self.context.print(side, DeclarationId::Type(id));
                let rules = self.context.schemas[side][id].where_rules.iter();
                rules.map(move |rule| print().of_expr(&rule.condition).text)
            });
            rules.collect()
        };
        let held = rules(self.side, written);
        rules(self.side.other(), expected)
            .iter()
            .any(|rule| !held.contains(rule))
    }

    fn accepts_form(self, written: Shape, expected: Shape, depth: usize) -> Verdict {
        if let (Some(written), Some(expected)) = (written.leaves(), expected.leaves()) {
            return Breaking.when(
                !written
                    .iter()
                    .all(|&leaf| self.accepts_leaf(leaf, &expected)),
            );
        }
        if let (Some(written), Some(expected)) = (written.items(), expected.items()) {
            let expected: FxHashSet<_> =
                expected.into_iter().map(str::to_ascii_uppercase).collect();
            let is_known = |item: &&str| expected.contains(&item.to_ascii_uppercase());
            return Breaking.when(!written.iter().all(is_known));
        }
        let (Shape::Plain(written), Shape::Plain(expected)) = (written, expected) else {
            return Breaking;
        };
        match (written, expected) {
            (Type::Integer, Type::Integer)
            | (
                Type::Integer | Type::Real { .. } | Type::Number,
                Type::Real { .. } | Type::Number,
            )
            | (_, Type::Generic(_))
            | (Type::Entity(_) | Type::GenericEntity(_), Type::GenericEntity(_)) => Compatible,
            (Type::String(written), Type::String(expected))
            | (Type::Binary(written), Type::Binary(expected)) => {
                self.fits(lengths(written), lengths(expected))
            }
            (Type::Aggregate(written), Type::Aggregate(expected)) => {
                let elements = (
                    Shape::Plain(&written.element),
                    Shape::Plain(&expected.element),
                );
                let single = matches!(sizes(written).1, Limit::Number(..=1));
                Verdict::worst([
                    self.fits(sizes(written), sizes(expected)),
                    Breaking.when(is_unique(expected) && !is_unique(written) && !single),
                    Breaking.when(written.optional && !expected.optional),
                    self.accepts_within(elements.0, elements.1, depth),
                ])
            }
            _ => Breaking,
        }
    }

    pub fn accepts_leaf(self, leaf: Named, expected: &[Named]) -> bool {
        let matching = self.context.matching;
        let entity = match leaf {
            Named::Entity(entity) => entity,
            Named::Type(id) => {
                let there = matching.defined_type(self.side, id).into_iter();
                let mut names =
                    there.flat_map(|id| lineage(self.context.schemas[self.side.other()], id));
                return names.any(|id| expected.contains(&Named::Type(id)));
            }
        };
        let schema = self.context.schemas[self.side];
        let descendants = matching.descendants(self.side, entity).iter();
        let mut instances = descendants
            .filter(|&&id| !schema[id].is_abstract)
            .peekable();
        self.accepts_entity(entity, expected)
            || (instances.peek().is_some()
                && instances.all(|&id| self.accepts_entity(id, expected)))
    }

    pub fn accepts_entity(self, entity: EntityId, expected: &[Named]) -> bool {
        self.context
            .matching
            .entity(self.side, entity)
            .is_some_and(|there| {
                let lineage = &self.context.schemas[self.side.other()][there].lineage;
                lineage
                    .iter()
                    .any(|&id| expected.contains(&Named::Entity(id)))
            })
    }

    pub fn fits(self, written: (Limit, Limit), expected: (Limit, Limit)) -> Verdict {
        let low = match (written.0, expected.0) {
            (_, Limit::Number(..=0)) => Compatible,
            (Limit::Number(written), Limit::Number(expected)) => Breaking.when(written < expected),
            (written, expected) => self.same_limit(written, expected),
        };
        let high = match (written.1, expected.1) {
            (_, Limit::Number(UNLIMITED)) => Compatible,
            (Limit::Number(written), Limit::Number(expected)) => Breaking.when(written > expected),
            (Limit::Number(UNLIMITED), _) => Breaking,
            (written, expected) => self.same_limit(written, expected),
        };
        low.max(high)
    }

    fn same_limit(self, written: Limit, expected: Limit) -> Verdict {
        let text = |side, limit| match limit {
            Limit::Number(_) => None,
            Limit::Computed(from, to) => {
                let print = Fingerprint::new(self.context.matching, side, None);
                Some(print.of_bound(from).of_bound(to).text)
            }
        };
        Review.when(text(self.side, written) != text(self.side.other(), expected))
    }
}

pub const UNLIMITED: i128 = i128::MAX;

/// The least or the most elements or characters.
#[derive(Clone, Copy)]
pub enum Limit<'a> {
    Number(i128),
    /// The count from one bound to the other.
    Computed(&'a Bound, &'a Bound),
}

fn count<'a>(from: &'a Bound, to: &'a Bound) -> Limit<'a> {
    match (from, to) {
        (&Bound::Fixed(from), &Bound::Fixed(to)) => {
            Limit::Number(i128::from(to) - i128::from(from) + 1)
        }
        (_, Bound::Unbounded) => Limit::Number(UNLIMITED),
        _ => Limit::Computed(from, to),
    }
}

fn limit(bound: &Bound) -> Limit<'_> {
    count(&Bound::Fixed(1), bound)
}

fn lengths(width: &Option<Width>) -> (Limit<'_>, Limit<'_>) {
    match width {
        None => (Limit::Number(0), Limit::Number(UNLIMITED)),
        Some(width) if width.fixed => (limit(&width.limit), limit(&width.limit)),
        Some(width) => (Limit::Number(0), limit(&width.limit)),
    }
}

pub fn sizes(aggregate: &Aggregate) -> (Limit<'_>, Limit<'_>) {
    match &aggregate.bounds {
        None => (Limit::Number(0), Limit::Number(UNLIMITED)),
        Some((low, high)) if aggregate.kind == AggregateKind::Array => {
            (count(low, high), count(low, high))
        }
        Some((low, high)) => (limit(low), limit(high)),
    }
}

fn is_unique(aggregate: &Aggregate) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}

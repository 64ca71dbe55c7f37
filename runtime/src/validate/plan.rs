//! What has to be checked for each shape and type, worked out once for a model.

use hashbrown::HashMap;

use super::filter::{About, Filter};
use super::plain::{Plain, PlainTypes};
use crate::eval::{Datum, Program, evaluate};
use crate::finding::Code;
use crate::schema::{
    AttributeId, Bound, Dictionary, Role, RuleDef, Shape, Slot, Type, TypeId, Underlying,
};
use crate::store::Store;

pub(super) struct Plan {
    pub shapes: Vec<ShapePlan>,
    /// For each type, the wanted rules of the types in its chain.
    pub type_rules: Vec<Vec<&'static RuleDef>>,
    /// For each SELECT, those nested in it that have rules.
    pub nested_selects: Vec<Vec<TypeId>>,
    /// Some value must stand inside the name of a type that is defined as a SELECT.
    pub has_wrapped_leaves: bool,
    pub plain: PlainTypes,
    pub counts_verdicts: bool,
}

pub(super) struct ShapePlan {
    pub objection: Option<(Code, String)>,
    /// With whether it may be unset.
    pub slots: Vec<(Plain, bool)>,
    /// Only those that can be violated.
    pub inverses: Vec<AttributeId>,
    /// Whether an instance that nothing refers to can violate one.
    pub needs_referrers: bool,
    pub rules: Vec<&'static RuleDef>,
    /// Those that are TRUE for every instance of the shape, and are only counted.
    pub true_rules: Vec<&'static RuleDef>,
}

impl Plan {
    pub fn new(
        store: &Store,
        program: &dyn Program,
        filter: &Filter,
        counts_verdicts: bool,
    ) -> Self {
        let dictionary = store.dictionary;
        let is_wanted = |rule: &RuleDef, about| filter.runs(Code::Where, rule, about);
        let types = || (0..dictionary.types.len() as u32).map(TypeId);
        let rules_of = |id| {
            dictionary
                .chain(id)
                .flat_map(|id| dictionary.tables[id].rules)
                .filter(|rule| is_wanted(rule, About::Any))
                .collect()
        };
        let type_rules: Vec<Vec<_>> = types().map(rules_of).collect();
        let nested_selects = types().map(|id| match dictionary.resolve(id).1 {
            Underlying::Select { nested, .. } => nested
                .iter()
                .copied()
                .filter(|id| !type_rules[id.index()].is_empty())
                .collect(),
            _ => Vec::new(),
        });
        let nested_selects: Vec<Vec<TypeId>> = nested_selects.collect();
        let plain = |ty| {
            Plain::of(
                dictionary,
                ty,
                &type_rules,
                &nested_selects,
                counts_verdicts,
            )
        };
        let plain_slot = |slot: &Slot| match slot.declarations[..] {
            [only] if !slot.derived => plain(dictionary[only].ty),
            _ => Plain::Nothing,
        };
        let mut may_break = HashMap::new();
        let shape_plan = |(place, shape): (usize, &Shape)| {
            let rules = shape
                .rules
                .iter()
                .copied()
                .filter(|rule| is_wanted(rule, About::Shape(place)));
            let (true_rules, rules) =
                rules.partition(|rule| is_always_true(store, program, place, rule));
            ShapePlan {
                objection: shape.objection(dictionary),
                slots: shape
                    .slots
                    .iter()
                    .map(|slot| (plain_slot(slot), slot.optional && !slot.derived))
                    .collect(),
                inverses: shape
                    .inverses
                    .iter()
                    .copied()
                    .filter(|&id| {
                        *may_break
                            .entry(id)
                            .or_insert_with(|| may_be_violated(store, id))
                    })
                    .collect(),
                needs_referrers: shape
                    .inverses
                    .iter()
                    .any(|&id| !may_be_empty(dictionary, id)),
                rules,
                true_rules,
            }
        };
        let has_wrapped_leaves = dictionary
            .extras
            .wrapped_leaves
            .is_some_and(|all| !all.is_empty());
        Self {
            shapes: store.shapes.iter().enumerate().map(shape_plan).collect(),
            plain: PlainTypes::new(dictionary, has_wrapped_leaves, plain),
            nested_selects,
            type_rules,
            has_wrapped_leaves,
            counts_verdicts,
        }
    }
}

/// Tries a rule that asks only for the types of SELF on one instance of the shape at `place`.
fn is_always_true(store: &Store, program: &dyn Program, place: usize, rule: &RuleDef) -> bool {
    let decided = store.dictionary.extras.decided_by_shape;
    let mut records = store.shapes.records[place].iter().copied();
    decided.binary_search(&rule.code).is_ok()
        && records
            .find(|&index| store.record(index).is_instance())
            .is_some_and(|index| {
                let verdict = evaluate(store, program, |cx| {
                    cx.verdict(rule.code, &Datum::Instance(index))
                });
                verdict.is_ok_and(|verdict| verdict.is_true())
            })
}

/// For an inverse that may be empty, one look at the few referrers spares a look at each of the many instances.
fn may_be_violated(store: &Store, inverse: AttributeId) -> bool {
    match (
        store.dictionary[inverse].role,
        inverse_bounds(store.dictionary, inverse),
    ) {
        (_, (Bound::Fixed(0), Bound::Unbounded)) => false,
        (Role::Inverse(entity, forward), (Bound::Fixed(0), Bound::Fixed(most @ 0..))) => {
            let targets = store.targets(&[(entity, forward)]);
            targets.chunk_by(u32::eq).any(|run| run.len() as i64 > most)
        }
        _ => true,
    }
}

fn may_be_empty(dictionary: &Dictionary, inverse: AttributeId) -> bool {
    matches!(
        inverse_bounds(dictionary, inverse),
        (Bound::Fixed(0), Bound::Unbounded | Bound::Fixed(0..))
    )
}

pub(super) fn inverse_bounds(dictionary: &Dictionary, inverse: AttributeId) -> (Bound, Bound) {
    match dictionary[inverse].ty {
        Type::Aggregate(id) => (dictionary[id].low, dictionary[id].high),
        _ => (Bound::Fixed(1), Bound::Fixed(1)),
    }
}

//! A quick yes for the entities whose records a step leaves as they are, which are most of a model.

use express_runtime::{AggregateKind, Bound, EntityInfo, TypeInfo, ValueType, Width};
use rustc_hash::FxHashMap;

use super::convert::is_within;
use super::plan::{Fate, Plan, Step};
use crate::map::Action;

/// Types that are nested deeper get no quick answer.
const DEEPEST: usize = 32;

pub(super) struct Untouched<'a> {
    step: &'a Step,
    /// Of the entities that the model has.
    fates: &'a FxHashMap<EntityInfo, Fate>,
    selects: FxHashMap<(TypeInfo, TypeInfo), bool>,
}

impl<'a> Untouched<'a> {
    pub fn new(step: &'a Step, fates: &'a FxHashMap<EntityInfo, Fate>) -> Self {
        Self {
            step,
            fates,
            selects: FxHashMap::default(),
        }
    }

    /// Whether each record of this plan stays, if it fits the old schema and refers only to instances that have the
    /// fates of their entities.
    pub fn leaves_alone(&mut self, plan: &Plan) -> bool {
        let sets_values = plan
            .statements
            .iter()
            .any(|one| matches!(one.action, Action::Assign(..) | Action::Spent(_)));
        plan.is_alike
            && !sets_values
            && plan.old.iter().zip(&plan.new.slots).all(|(old, new)| {
                (new.is_optional() || !old.is_optional())
                    && self.holds(old.value_type(), new.value_type(), 0)
            })
    }

    /// Whether `new` takes every value of `old` as it is written.
    fn holds(&mut self, old: ValueType, new: ValueType, depth: usize) -> bool {
        use ValueType::{
            Aggregate, Binary, Boolean, Defined, Entity, Integer, Logical, Number, Real,
        };
        match (old.resolved(), new.resolved()) {
            _ if depth > DEEPEST => false,
            (Boolean, Boolean | Logical)
            | (Logical, Logical)
            | (Integer, Integer | Number)
            | (Real, Real | Number)
            | (Number, Number)
            | (Binary(_), Binary(_)) => true,
            (ValueType::String(old), ValueType::String(new)) => {
                let limit = |width: Option<Width>| width.map_or(Bound::Unbounded, Width::limit);
                is_at_most(limit(old), limit(new))
            }
            (Entity(old), new) => self.holds_instances(old, &leaves(new)),
            (Aggregate(old), Aggregate(new)) => {
                let ((old_low, old_high), (low, high)) = (old.bounds(), new.bounds());
                let is_array = [old.kind(), new.kind()].contains(&AggregateKind::Array);
                is_at_most(low, old_low)
                    && is_at_most(old_high, high)
                    && (!is_array || (old.kind(), old.bounds()) == (new.kind(), new.bounds()))
                    && (old.has_unique_elements() || !new.has_unique_elements())
                    && (new.has_optional_elements() || !old.has_optional_elements())
                    && self.holds(old.element(), new.element(), depth + 1)
            }
            (Defined(bare), Defined(new)) if bare.items().is_some() => {
                let items = new.items().unwrap_or_default();
                let is_mapped =
                    |item: &str| self.step.rules.items.keys().any(|(_, one)| one == item);
                bare.choices()
                    .iter()
                    .all(|item| items.contains(item) && !is_mapped(item))
            }
            (Defined(old), Defined(new)) => self.holds_select(old, new, depth),
            _ => false,
        }
    }

    fn holds_select(&mut self, old: TypeInfo, new: TypeInfo, depth: usize) -> bool {
        if let Some(&known) = self.selects.get(&(old, new)) {
            return known;
        }
        // A SELECT that holds itself meets this.
        self.selects.insert((old, new), false);
        let (Some(held), Some(taken)) = (old.leaves(), new.leaves()) else {
            return false;
        };
        let answer = held.into_iter().all(|leaf| match leaf {
            ValueType::Entity(entity) => self.holds_instances(entity, &taken),
            ValueType::Defined(ty) => {
                self.step
                    .renames
                    .defined_type(ty.name())
                    .is_some_and(|new| {
                        new.name().eq_ignore_ascii_case(ty.name())
                            && taken.contains(&ValueType::Defined(new))
                            && self.holds(leaf, ValueType::Defined(new), depth + 1)
                    })
            }
            _ => false,
        });
        self.selects.insert((old, new), answer);
        answer
    }

    fn holds_instances(&self, old: EntityInfo, taken: &[ValueType]) -> bool {
        let is_taken = |entities| taken.iter().any(|&leaf| is_within(entities, leaf));
        self.fates
            .iter()
            .filter(|(entity, _)| entity.is_a(old))
            .all(|(_, fate)| matches!(fate, Fate::Kept(entities, _) if is_taken(entities)))
    }
}

fn leaves(ty: ValueType) -> Vec<ValueType> {
    match ty {
        ValueType::Defined(ty) => ty.leaves().unwrap_or_default(),
        other => vec![other],
    }
}

fn is_at_most(low: Bound, high: Bound) -> bool {
    match (low, high) {
        (Bound::Fixed(low), Bound::Fixed(high)) => low <= high,
        (_, high) => high == Bound::Unbounded,
    }
}

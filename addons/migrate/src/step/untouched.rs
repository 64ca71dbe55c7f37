//! Fast path: finds the entities that a step does not change, so that their records are copied unparsed.

use express_runtime::{
    AggregateInfo, AggregateKind, Bound, EntityInfo, TypeInfo, ValueType, Width,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{Fate, Plan, Step};
use crate::map::Action;
use crate::types::Types;

/// Types that are nested deeper take the slow path.
const DEEPEST: usize = 32;

/// What a reference may be declared as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Referent {
    Entity(EntityInfo),
    Select(TypeInfo),
}

pub(super) struct Untouched<'a> {
    step: &'a Step,
    /// For each old entity, the fates of those of its kind that the model has.
    fates: FxHashMap<EntityInfo, Vec<&'a Fate>>,
    /// The old items that a map renames, in any enumeration.
    mapped_items: FxHashSet<&'a str>,
    types: Types,
    /// Answers so far, by the old and the new type.
    defined: FxHashMap<(TypeInfo, TypeInfo), bool>,
    references: FxHashMap<(EntityInfo, Referent), bool>,
}

impl<'a> Untouched<'a> {
    pub fn new(step: &'a Step, by_entity: &'a FxHashMap<EntityInfo, Fate>) -> Self {
        let mut fates = FxHashMap::<_, Vec<_>>::default();
        for (&entity, fate) in by_entity {
            for kind in entity.all_supertypes().chain([entity]) {
                fates.entry(kind).or_default().push(fate);
            }
        }
        Self {
            step,
            fates,
            mapped_items: step.rules.items.keys().map(|(_, item)| &**item).collect(),
            types: Types::default(),
            defined: FxHashMap::default(),
            references: FxHashMap::default(),
        }
    }

    /// Whether each record of this plan stays, if it fits the old schema and refers only to instances that have the
    /// fates of their entities.
    pub fn leaves_alone(&mut self, plan: &Plan) -> bool {
        let mut actions = plan.statements.iter().map(|statement| &statement.action);
        let sets_values =
            actions.any(|action| matches!(action, Action::Assign(..) | Action::Spent(_)));
        plan.is_alike
            && !sets_values
            && plan.guesses.is_empty()
            && plan.old.iter().zip(&plan.new.slots).all(|(old, new)| {
                (new.is_optional() || !old.is_optional())
                    && self.step.rules.forms(*old).is_empty()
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
            (Entity(old), new) => self.holds_instances(old, new),
            (Aggregate(old), Aggregate(new)) => {
                is_as_wide(old, new) && self.holds(old.element(), new.element(), depth + 1)
            }
            (Defined(old), Defined(new)) => self.holds_defined(old, new, depth),
            _ => false,
        }
    }

    /// For two enumerations or SELECTs.
    fn holds_defined(&mut self, old: TypeInfo, new: TypeInfo, depth: usize) -> bool {
        if let Some(&known) = self.defined.get(&(old, new)) {
            return known;
        }
        // A SELECT that holds itself meets this.
        self.defined.insert((old, new), false);
        let answer = match old.items() {
            Some(items) => {
                let kept = self.types.items(new);
                items
                    .iter()
                    .all(|item| kept.contains(item) && !self.mapped_items.contains(item))
            }
            None => old.leaves().is_some_and(|leaves| {
                leaves
                    .into_iter()
                    .all(|leaf| self.holds_leaf(leaf, ValueType::Defined(new), depth))
            }),
        };
        self.defined.insert((old, new), answer);
        answer
    }

    fn holds_leaf(&mut self, leaf: ValueType, select: ValueType, depth: usize) -> bool {
        match leaf {
            ValueType::Entity(entity) => self.holds_instances(entity, select),
            ValueType::Defined(ty) => {
                self.step
                    .renames
                    .defined_type(ty.name())
                    .is_some_and(|new| {
                        new.name().eq_ignore_ascii_case(ty.name())
                            && self.types.select(select).lists(ValueType::Defined(new))
                            && self.holds(leaf, ValueType::Defined(new), depth + 1)
                    })
            }
            _ => false,
        }
    }

    fn holds_instances(&mut self, old: EntityInfo, new: ValueType) -> bool {
        let is_taken = |fate: &&Fate| match fate {
            Fate::Kept(entities, _) => self.types.takes(new, entities),
            _ => false,
        };
        let answer = || self.fates.get(&old).into_iter().flatten().all(is_taken);
        let referent = match new {
            ValueType::Entity(entity) => Referent::Entity(entity),
            ValueType::Defined(select) => Referent::Select(select),
            _ => return answer(),
        };
        *self
            .references
            .entry((old, referent))
            .or_insert_with(answer)
    }
}

/// Whether `new` allows every size and arrangement that `old` does.
fn is_as_wide(old: AggregateInfo, new: AggregateInfo) -> bool {
    let is_array = [old.kind(), new.kind()].contains(&AggregateKind::Array);
    is_at_most(new.bounds().0, old.bounds().0)
        && is_at_most(old.bounds().1, new.bounds().1)
        && (!is_array || (old.kind(), old.bounds()) == (new.kind(), new.bounds()))
        && (old.has_unique_elements() || !new.has_unique_elements())
        && (new.has_optional_elements() || !old.has_optional_elements())
}

fn is_at_most(low: Bound, high: Bound) -> bool {
    match (low, high) {
        (Bound::Fixed(low), Bound::Fixed(high)) => low <= high,
        (_, high) => high == Bound::Unbounded,
    }
}

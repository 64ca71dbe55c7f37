//! Fits one old value to a new type.

use express_runtime::{
    AggregateInfo, AggregateKind, Bound, EntityInfo, Instance, Logical, TypeInfo, Value, ValueType,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::output::{Output, Target, verbatim};
use super::plan::{Fate, Step};
use crate::error::{Error, Result};

pub(super) type Input<'m> = Value<Instance<'m>>;

/// The fate of each instance.
pub(super) trait Fates {
    fn of(&self, instance: Instance<'_>) -> &Fate;
}

/// What a SELECT holds, which the schema would work out anew each time.
pub(super) type Leaves = FxHashMap<TypeInfo, std::rc::Rc<[ValueType]>>;

/// The work on one old instance.
pub(super) struct Converter<'a> {
    pub step: &'a Step,
    pub fates: &'a dyn Fates,
    pub leaves: &'a mut Leaves,
    pub made: Vec<(EntityInfo, Vec<Output>)>,
    /// Why a part of the current value is lost.
    pub loss: Option<String>,
    /// The first thing that went wrong in the map's expressions.
    pub failure: Option<Error>,
    pub folds: usize,
}

pub(super) fn defined(ty: Option<ValueType>) -> Option<TypeInfo> {
    if let Some(ValueType::Defined(ty)) = ty {
        Some(ty)
    } else {
        None
    }
}

/// Whether an instance of these entities is a value of `ty`, which is no SELECT.
pub(super) fn is_within(entities: &[EntityInfo], ty: ValueType) -> bool {
    match ty.resolved() {
        ValueType::Entity(wanted) => entities.iter().any(|entity| entity.is_a(wanted)),
        other => matches!(other, ValueType::AnyEntity | ValueType::Any),
    }
}

/// A type, and those that it is a new name for.
fn lineage(ty: Option<TypeInfo>) -> impl Iterator<Item = TypeInfo> {
    std::iter::successors(ty, |ty| defined(ty.underlying()))
}

impl Converter<'_> {
    pub fn lose(&mut self, reason: impl Into<String>) -> Output {
        self.loss.get_or_insert_with(|| reason.into());
        Value::Unset
    }

    pub fn checked<T: Default>(&mut self, result: Result<T>) -> T {
        result.unwrap_or_else(|error| {
            self.failure.get_or_insert(error);
            T::default()
        })
    }

    /// Empty for any other type than a SELECT.
    pub fn leaves(&mut self, ty: ValueType) -> std::rc::Rc<[ValueType]> {
        defined(Some(ty.resolved()))
            .map(|ty| {
                self.leaves
                    .entry(ty)
                    .or_insert_with(|| ty.leaves().unwrap_or_default().into())
                    .clone()
            })
            .unwrap_or_default()
    }

    fn takes(&mut self, to: ValueType, entities: &[EntityInfo]) -> bool {
        is_within(entities, to)
            || self
                .leaves(to)
                .iter()
                .any(|&leaf| is_within(entities, leaf))
    }

    /// `from` is its old type, if that is known. What does not fit is unset, with a `loss`.
    pub fn convert(&mut self, value: &Input, from: Option<ValueType>, to: ValueType) -> Output {
        let resolved = to.resolved();
        match (value, resolved) {
            (Value::Unset, _) => Value::Unset,
            (Value::Dangling(number), _) => Value::Dangling(*number),
            (Value::Reference(instance), _) if *self.fates.of(*instance) == Fate::Folded => {
                self.fold(*instance, to)
            }
            (Value::Typed(name, inner), _) if self.leaves(to).is_empty() => self.convert(
                inner,
                self.step
                    .renames
                    .old
                    .defined_type(name)
                    .map(ValueType::Defined),
                to,
            ),
            (_, ValueType::Aggregate(aggregate)) => self.aggregate(value, from, aggregate),
            (Value::Reference(instance), _) => match self.fates.of(*instance) {
                Fate::Kept(entities, _) if self.takes(to, entities) => {
                    Value::Reference(Target::Old(instance.id().number()))
                }
                Fate::Kept(..) => self.lose(format!(
                    "it cannot refer to {} any more",
                    instance.entity().name()
                )),
                _ => self.lose(format!("its {} is dropped", instance.entity().name())),
            },
            (Value::Typed(name, inner), _) => {
                self.select(inner, self.step.renames.old.defined_type(name), to)
            }
            (Value::List(elements), _) if defined(from).is_none() || self.leaves(to).is_empty() => {
                if elements.len() > 1 {
                    self.lose("it holds only one value now");
                }
                elements
                    .first()
                    .map_or(Value::Unset, |first| self.convert(first, element(from), to))
            }
            _ if !self.leaves(to).is_empty() => self.select(value, defined(from), to),
            _ => self.scalar(value, from, resolved),
        }
    }

    fn scalar(&mut self, value: &Input, from: Option<ValueType>, to: ValueType) -> Output {
        match (value, to) {
            (Value::Integer(integer), ValueType::Real) => Value::Real(*integer as f64),
            (Value::Real(real), ValueType::Integer) if real.fract() == 0.0 && real.abs() < 9e15 => {
                Value::Integer(*real as i64)
            }
            (Value::String(text) | Value::Enumeration(text), ValueType::String(width)) => {
                match width.map(|width| width.limit()) {
                    Some(Bound::Fixed(limit)) if text.chars().count() as i64 > limit => {
                        self.lose(format!("it is cut to {limit} characters"));
                        text.chars()
                            .take(limit.max(0) as usize)
                            .collect::<String>()
                            .into()
                    }
                    _ => text.as_str().into(),
                }
            }
            (Value::String(item) | Value::Enumeration(item), ValueType::Defined(ty)) => {
                let item = item.to_ascii_uppercase();
                let item = lineage(defined(from))
                    .find_map(|old| self.step.rules.items.get(&(old, item.clone())))
                    .cloned()
                    .unwrap_or(item);
                if ty
                    .items()
                    .is_some_and(|items| items.contains(&item.as_str()))
                {
                    Value::Enumeration(item)
                } else {
                    self.lose(format!("{} has no item {item}", ty.name()))
                }
            }
            (Value::Integer(_), ValueType::Integer | ValueType::Number)
            | (Value::Real(_), ValueType::Real | ValueType::Number)
            | (Value::Binary(_), ValueType::Binary(_))
            | (Value::Logical(Logical::True | Logical::False), ValueType::Boolean)
            | (Value::Logical(_), ValueType::Logical)
            | (_, ValueType::Any) => verbatim(value, &|_| true).unwrap_or_default(),
            _ => self.lose("its value does not fit the new type"),
        }
    }

    /// Under its own type's name if that is in the SELECT; else under one that it is defined on, a preferred one, or the only one that fits.
    fn select(&mut self, value: &Input, from: Option<TypeInfo>, to: ValueType) -> Output {
        let (leaves, step) = (self.leaves(to), self.step);
        let is_leaf = |ty: TypeInfo| leaves.contains(&ValueType::Defined(ty));
        let is_held = |&ty: &TypeInfo| {
            lineage(Some(ty)).any(is_leaf)
                || ty.underlying().is_some_and(|base| {
                    matches!(value, Value::Typed(..)) && !matches!(base, ValueType::Aggregate(_))
                })
        };
        let own = lineage(from)
            .filter_map(|old| step.renames.defined_type(old.name()))
            .filter(is_held);
        let preferred = step
            .rules
            .preferred
            .iter()
            .copied()
            .filter(|&ty| is_leaf(ty));
        let (earlier_loss, mut damaged) = (self.loss.take(), None);
        let mut attempt = |converter: &mut Self, ty: TypeInfo| {
            let inner =
                converter.convert(value, from.map(ValueType::Defined), ValueType::Defined(ty));
            let (loss, typed) = (
                converter.loss.take(),
                (inner != Value::Unset)
                    .then(|| Value::Typed(ty.name().to_owned(), Box::new(inner))),
            );
            if loss.is_none() {
                return typed;
            }
            damaged = damaged.take().or(typed.zip(loss));
            None
        };
        let mut found = own.chain(preferred).find_map(|ty| attempt(self, ty));
        if found.is_none() {
            let mut fitting: Vec<_> = leaves
                .iter()
                .filter_map(|&leaf| attempt(self, defined(Some(leaf))?))
                .collect();
            found = fitting.pop().filter(|_| fitting.is_empty());
        }
        self.loss = earlier_loss;
        match (found, damaged) {
            (Some(value), _) => value,
            (None, Some((value, loss))) => {
                self.lose(loss);
                value
            }
            (None, None) => self.lose("no one type of the new SELECT fits its value"),
        }
    }

    fn aggregate(&mut self, value: &Input, from: Option<ValueType>, to: AggregateInfo) -> Output {
        let (given, from) = match value {
            Value::List(elements) => (&elements[..], element(from)),
            single => (std::slice::from_ref(single), from),
        };
        let (mut elements, is_array) = (
            Vec::with_capacity(given.len()),
            to.kind() == AggregateKind::Array,
        );
        for one in given {
            // What folds into several values gives them all.
            match (
                one.as_reference()
                    .filter(|&instance| *self.fates.of(instance) == Fate::Folded),
                to.element(),
            ) {
                (Some(instance), element)
                    if !matches!(element.resolved(), ValueType::Aggregate(_)) =>
                {
                    elements.extend(self.fold_all(instance, element))
                }
                (_, element) => elements.push(self.convert(one, from, element)),
            }
        }
        elements.retain(|element| *element != Value::Unset || to.has_optional_elements());
        if to.has_unique_elements() {
            let mut seen = FxHashSet::default();
            elements.retain(|element| {
                element
                    .as_reference()
                    .is_none_or(|target| seen.insert(target))
            });
        }
        let (least, most) = match to.bounds() {
            (Bound::Fixed(low), Bound::Fixed(high)) if is_array => {
                let size = high.saturating_sub(low).saturating_add(1);
                (size, size)
            }
            (low, high) => (
                if let (Bound::Fixed(low), false) = (low, is_array) {
                    low
                } else {
                    0
                },
                if let (Bound::Fixed(high), false) = (high, is_array) {
                    high
                } else {
                    i64::MAX
                },
            ),
        };
        match elements.len() as i64 {
            0 if least > 0 && given.is_empty() => Value::Unset,
            size if size < least || size > most => self.lose(format!(
                "it has {size} elements, which the new type does not allow"
            )),
            _ => Value::List(elements),
        }
    }

    /// A new instance, if `to` can hold it.
    pub fn make(&mut self, entity: EntityInfo, values: Vec<Output>, to: ValueType) -> Output {
        let (wanted, is_list) = match to.resolved() {
            ValueType::Aggregate(aggregate) => (aggregate.element(), true),
            _ => (to, false),
        };
        if !self.takes(wanted, &[entity]) {
            return self.lose(format!(
                "it cannot refer to the map's new {}",
                entity.name()
            ));
        }
        self.made.push((entity, values));
        let reference = Value::Reference(Target::New(self.made.len() - 1));
        if is_list {
            Value::List(vec![reference])
        } else {
            reference
        }
    }
}

fn element(aggregate: Option<ValueType>) -> Option<ValueType> {
    if let ValueType::Aggregate(aggregate) = aggregate?.resolved() {
        Some(aggregate.element())
    } else {
        None
    }
}

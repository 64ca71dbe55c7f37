//! Converts one old value to a new type.

use express_runtime::{
    AggregateInfo, AggregateKind, AnyId, AttributeInfo, Bound, EntityInfo, Instance, Logical,
    TypeInfo, Value, ValueType,
};
use rustc_hash::FxHashSet;

use super::output::{Output, Target, verbatim};
use super::plan::{Fate, Step};
use crate::error::{Error, Result};
use crate::renames::qualified;
use crate::types::Types;

pub(super) type Input<'m> = Value<Instance<'m>>;

/// The fate of each instance.
pub(super) trait Fates {
    fn of(&self, instance: Instance<'_>) -> &Fate;
}

/// A formula that has given a value for an old instance, and so has carried over the attributes that it names.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    pub from: AnyId,
    pub formula: usize,
}

/// The work on one old instance.
pub(super) struct Converter<'a> {
    pub step: &'a Step,
    pub fates: &'a dyn Fates,
    pub types: &'a mut Types,
    pub arrivals: Vec<Arrival>,
    pub made: Vec<(EntityInfo, Vec<Output>)>,
    /// Why a part of the current value is lost.
    pub loss: Option<String>,
    /// The first thing that went wrong in the map's expressions.
    pub failure: Option<Error>,
    /// How many instances are being folded, one within another.
    pub folds: usize,
}

pub(super) fn defined(ty: Option<ValueType>) -> Option<TypeInfo> {
    if let Some(ValueType::Defined(ty)) = ty {
        Some(ty)
    } else {
        None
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

    /// The value of a formula, which is noted as an arrival unless it is `?`.
    pub fn evaluate<'m>(&mut self, formula: usize, instance: Instance<'m>) -> Input<'m> {
        let value = self.checked(self.step.value(formula, instance));
        let reads = &self.step.rules.formulas[formula].reads;
        let is_set = |attribute: &AttributeInfo| {
            let value = instance.get(&qualified(*attribute));
            value.is_ok_and(|value| value != Value::Unset && !has_gap(&value))
        };
        if has_gap(&value) && !reads.is_empty() && reads.iter().all(is_set) {
            self.lose("the map's expression gives `?` for an element");
        }
        if value != Value::Unset {
            self.arrivals.push(Arrival {
                from: instance.id(),
                formula,
            });
        }
        value
    }

    /// Whether a formula that names this attribute of the instance has given a value.
    pub fn has_carried(&self, instance: Instance<'_>, attribute: AttributeInfo) -> bool {
        self.arrivals.iter().any(|arrival| {
            let reads = &self.step.rules.formulas[arrival.formula].reads;
            arrival.from == instance.id() && reads.contains(&attribute.first_declaration())
        })
    }

    fn is_select(&mut self, ty: ValueType) -> bool {
        !self.types.select(ty).is_empty()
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
            (Value::Typed(name, inner), _) if !self.is_select(to) => self.convert(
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
                Fate::Kept(entities, _) if self.types.takes(to, entities) => {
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
            (Value::List(elements), _) if defined(from).is_none() || !self.is_select(to) => {
                if elements.len() > 1 {
                    self.lose("it holds only one value now");
                }
                elements
                    .first()
                    .map_or(Value::Unset, |first| self.convert(first, element(from), to))
            }
            _ if self.is_select(to) => self.select(value, defined(from), to),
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
                if self.types.items(ty).contains(&*item) {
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
        let select = self.types.select(to);
        let step = self.step;
        let is_leaf = |ty: TypeInfo| select.lists(ValueType::Defined(ty));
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
        let earlier_loss = self.loss.take();
        let mut damaged = None;
        let mut attempt = |converter: &mut Self, ty: TypeInfo| {
            let inner =
                converter.convert(value, from.map(ValueType::Defined), ValueType::Defined(ty));
            let loss = converter.loss.take();
            let typed = (inner != Value::Unset)
                .then(|| Value::Typed(ty.name().to_owned(), Box::new(inner)));
            if loss.is_none() {
                return typed;
            }
            damaged = damaged.take().or(typed.zip(loss));
            None
        };
        let mut found = own.chain(preferred).find_map(|ty| attempt(self, ty));
        if found.is_none() {
            let mut fitting: Vec<_> = select
                .leaves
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
        let is_flat = !matches!(to.element().resolved(), ValueType::Aggregate(_));
        let mut elements = Vec::with_capacity(given.len());
        for one in given {
            match one.as_reference() {
                Some(instance) if is_flat && *self.fates.of(instance) == Fate::Folded => {
                    elements.extend(self.fold_all(instance, to.element()))
                }
                _ => elements.push(self.convert(one, from, to.element())),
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
        let (least, most) = sizes(to);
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
        if !self.types.takes(wanted, &[entity]) {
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

/// The least and the greatest number of elements.
fn sizes(aggregate: AggregateInfo) -> (i64, i64) {
    let fixed = |bound| match bound {
        Bound::Fixed(number) => Some(number),
        _ => None,
    };
    let (low, high) = aggregate.bounds();
    match (aggregate.kind(), fixed(low), fixed(high)) {
        (AggregateKind::Array, Some(low), Some(high)) => {
            let size = high.saturating_sub(low).saturating_add(1);
            (size, size)
        }
        (AggregateKind::Array, ..) => (0, i64::MAX),
        (_, low, high) => (low.unwrap_or(0), high.unwrap_or(i64::MAX)),
    }
}

/// Whether it is a list with an element that is `?`, at any depth.
fn has_gap(value: &Input) -> bool {
    let mut elements = value.as_list().into_iter().flatten();
    elements.any(|element| *element == Value::Unset || has_gap(element))
}

fn element(aggregate: Option<ValueType>) -> Option<ValueType> {
    if let ValueType::Aggregate(aggregate) = aggregate?.resolved() {
        Some(aggregate.element())
    } else {
        None
    }
}

//! mvdXML's metrics (`[Value]`, `[Type]`, `[Size]` and so on), and their comparison with a rule's operand.

use std::cmp::Ordering;

use express_runtime::{Instance, Logical, Schema, Value, ValueType};

use super::grammar::{Comparison, Metric, Operand};

/// One member of an attribute.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Member<'m> {
    pub value: Value<Instance<'m>>,
    /// The attribute's type, within any aggregates.
    pub declared: ValueType,
    /// The attribute's number of members, if it is an aggregate.
    pub among: Option<usize>,
}

/// What a metric gives.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Measured<'m> {
    Value(Value<Instance<'m>>),
    Type(Option<ValueType>),
}

/// The values that are set in an attribute, at any depth of lists.
pub(super) fn members<'m>(instance: Instance<'m>, attribute: &str) -> Vec<Member<'m>> {
    let Some(info) = instance.attribute(attribute) else {
        return Vec::new();
    };
    let mut declared = info.value_type();
    while let ValueType::Aggregate(aggregate) = declared {
        declared = aggregate.element();
    }
    let value = instance.get(attribute).unwrap_or_default();
    let among = value.as_list().map(<[_]>::len);
    let mut pending = vec![value];
    let mut members = Vec::new();
    while let Some(value) = pending.pop() {
        match value {
            Value::Unset | Value::Dangling(_) => {}
            Value::List(elements) => pending.extend(elements.into_iter().rev()),
            Value::Typed(_, inner) if inner.references().next().is_some() => pending.push(*inner),
            value => members.push(Member {
                value,
                declared,
                among,
            }),
        }
    }
    members
}

pub(super) fn named_type(schema: &'static Schema, name: &str) -> Option<ValueType> {
    schema
        .entity(name)
        .map(ValueType::Entity)
        .or_else(|| schema.defined_type(name).map(ValueType::Defined))
}

/// Through subtypes, new names and SELECTs.
fn is_kind_of(ty: ValueType, general: ValueType) -> bool {
    let leaves = if let ValueType::Defined(select) = general {
        select.leaves()
    } else {
        None
    };
    let base = |ty: &ValueType| {
        if let ValueType::Defined(ty) = ty {
            ty.underlying()
        } else {
            None
        }
    };
    let is_within = |general| {
        std::iter::successors(Some(ty), base).any(|ty| match (ty, general) {
            (ValueType::Entity(own), ValueType::Entity(other)) => own.is_a(other),
            _ => ty == general,
        })
    };
    is_within(general) || leaves.into_iter().flatten().any(is_within)
}

impl<'m> Member<'m> {
    fn ty(&self, schema: &'static Schema) -> Option<ValueType> {
        match &self.value {
            Value::Reference(instance) => Some(ValueType::Entity(instance.entity())),
            Value::Typed(name, _) => named_type(schema, name),
            _ => Some(self.declared),
        }
    }

    /// Whether an EntityRule takes it. Only an instance or a value of a SELECT has a choice of types.
    pub fn passes(&self, schema: &'static Schema, name: &str) -> bool {
        match &self.value {
            Value::Reference(instance) if instance.is_a(name) => true,
            Value::Reference(_) | Value::Typed(..) if !name.is_empty() => self
                .ty(schema)
                .zip(named_type(schema, name))
                .is_some_and(|(ty, general)| is_kind_of(ty, general)),
            _ => true,
        }
    }

    /// What tells it from other values, for Unique and for messages.
    pub fn key(&self) -> String {
        self.value.untyped().to_string()
    }

    pub fn measure(
        &self,
        schema: &'static Schema,
        metric: Metric,
        is_unique: impl FnOnce() -> bool,
    ) -> Measured<'m> {
        let text = if let Value::String(text) = self.value.untyped() {
            Some(text)
        } else {
            None
        };
        Measured::Value(match metric {
            Metric::Value => self.value.clone(),
            Metric::Type => return Measured::Type(self.ty(schema)),
            Metric::Size => Value::Integer(
                self.among
                    .or(text.map(|text| text.chars().count()))
                    .unwrap_or(1) as i64,
            ),
            Metric::Exists => text.is_none_or(|text| !text.trim().is_empty()).into(),
            Metric::Unique => is_unique().into(),
        })
    }
}

impl Measured<'_> {
    /// Of a name that has no value. No comparison of any other metric is then true.
    pub fn of_nothing(metric: Metric) -> Option<Self> {
        match metric {
            Metric::Size => Some(Self::Value(Value::Integer(0))),
            Metric::Exists => Some(Self::Value(false.into())),
            _ => None,
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Value(value) => value
                .as_str()
                .map_or_else(|| value.untyped().to_string(), str::to_owned),
            Self::Type(Some(ValueType::Entity(entity))) => entity.name().to_owned(),
            Self::Type(Some(ValueType::Defined(ty))) => ty.name().to_owned(),
            Self::Type(other) => other.map(|ty| format!("{ty:?}")).unwrap_or_default(),
        }
    }

    /// `false` for another name, which takes [`Self::compares_with`].
    pub fn satisfies(
        &self,
        schema: &'static Schema,
        comparison: Comparison,
        operand: &Operand,
    ) -> bool {
        match operand {
            Operand::Text(text) => self.compares_to_text(schema, comparison, text),
            Operand::Pattern(pattern) => accepts(
                comparison,
                pattern.matches(&self.text()).then_some(Ordering::Equal),
            ),
            Operand::Other(_) => false,
        }
    }

    pub fn compares_with(
        &self,
        schema: &'static Schema,
        comparison: Comparison,
        other: &Self,
    ) -> bool {
        match (self, other) {
            (Self::Value(Value::Reference(one)), Self::Value(Value::Reference(other))) => {
                accepts(comparison, (one == other).then_some(Ordering::Equal))
            }
            _ => self.compares_to_text(schema, comparison, &other.text()),
        }
    }

    fn compares_to_text(
        &self,
        schema: &'static Schema,
        comparison: Comparison,
        text: &str,
    ) -> bool {
        let value = match self {
            Self::Value(value) => value,
            Self::Type(ty) => return compares_types(*ty, comparison, named_type(schema, text)),
        };
        // The official views write a type where they mean any value of it.
        let is_its_type = match value {
            Value::Reference(instance) => instance.is_a(text),
            Value::Typed(name, _) => name == text,
            _ => false,
        };
        let ordering = match value.untyped() {
            _ if is_its_type => Some(Ordering::Equal),
            Value::String(own) => Some(own.as_str().cmp(text)),
            Value::Enumeration(item) => {
                Some(item.cmp(&text.trim_matches('.').to_ascii_uppercase()))
            }
            Value::Logical(truth) => [Logical::False, Logical::Unknown, Logical::True]
                .into_iter()
                .find(|other| other.to_string().eq_ignore_ascii_case(text))
                .map(|other| truth.cmp(&other)),
            other => other
                .as_f64()
                .zip(text.parse().ok())
                .and_then(|(own, wanted): (f64, f64)| own.partial_cmp(&wanted)),
        };
        accepts(comparison, ordering)
    }
}

/// `None` stands for values that differ and have no order.
fn accepts(comparison: Comparison, ordering: Option<Ordering>) -> bool {
    match comparison {
        Comparison::Equal => ordering.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => ordering.is_none_or(Ordering::is_ne),
        Comparison::Less => ordering.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => ordering.is_some_and(Ordering::is_le),
        Comparison::Greater => ordering.is_some_and(Ordering::is_gt),
        Comparison::GreaterOrEqual => ordering.is_some_and(Ordering::is_ge),
    }
}

/// A subtype is the greater. `=` admits one too, since the official views put abstract entities after it.
fn compares_types(
    own: Option<ValueType>,
    comparison: Comparison,
    named: Option<ValueType>,
) -> bool {
    accepts(
        comparison,
        own.zip(named).and_then(|(own, named)| {
            match (is_kind_of(own, named), is_kind_of(named, own)) {
                (true, is_same)
                    if is_same
                        || matches!(comparison, Comparison::Equal | Comparison::NotEqual) =>
                {
                    Some(Ordering::Equal)
                }
                (true, _) => Some(Ordering::Greater),
                (false, is_supertype) => is_supertype.then_some(Ordering::Less),
            }
        }),
    )
}

//! Evaluates the values that a map assigns.

use std::hash::{DefaultHasher, Hash, Hasher};

use express_ifc::{GlobalId, Uuid};
use express_runtime::{AttributeInfo, AttributeKind, Instance, Value, ValueType};

use super::convert::{Converter, Input};
use super::output::Output;
use crate::map::Source;
use crate::renames::slots;

/// The old values that have no place yet; `REST` takes them.
pub(super) type Leftovers<'a, 'm> = Vec<(AttributeInfo, &'a Input<'m>)>;

impl Converter<'_> {
    /// The value of an old attribute, in the last form of its `TYPE` block that applies and fits; else as it is.
    pub(super) fn carry(
        &mut self,
        instance: Instance<'_>,
        attribute: Option<AttributeInfo>,
        value: &Input,
        to: ValueType,
    ) -> Output {
        let step = self.step;
        let forms = attribute.filter(|_| *value != Value::Unset);
        for form in forms
            .map_or(&[][..], |one| step.rules.forms(one))
            .iter()
            .rev()
        {
            if !self.checked(step.holds(form.condition, instance)) {
                continue;
            }
            let earlier_loss = self.loss.take();
            let made_before = self.made.len();
            let output = self.supply(&form.source, instance, to, &mut Vec::new());
            if std::mem::replace(&mut self.loss, earlier_loss).is_none() && output != Value::Unset {
                return output;
            }
            self.made.truncate(made_before);
        }
        self.convert(value, attribute.map(AttributeInfo::value_type), to)
    }

    pub(super) fn supply(
        &mut self,
        source: &Source,
        instance: Instance<'_>,
        to: ValueType,
        leftovers: &mut Leftovers,
    ) -> Output {
        match source {
            Source::Expression(expression, attribute) => {
                let value = self.evaluate(*expression, instance);
                self.carry(instance, *attribute, &value, to)
            }
            Source::Joined(expressions) => {
                let text = self.joined(expressions, instance);
                self.convert(&text, None, to)
            }
            Source::GlobalId => self.convert(
                &global_id(instance, self.made.len()).to_string().into(),
                None,
                to,
            ),
            Source::New(entity, given) => {
                let made_before = self.made.len();
                let arrivals_before = self.arrivals.len();
                let mut values = Vec::new();
                for slot in slots(*entity) {
                    let value = given
                        .iter()
                        .find(|(attribute, _)| *attribute == slot)
                        .map_or(Value::Unset, |(_, source)| {
                            self.supply(source, instance, slot.value_type(), leftovers)
                        });
                    if value == Value::Unset
                        && slot.kind() == AttributeKind::Explicit
                        && !slot.is_optional()
                    {
                        self.made.truncate(made_before);
                        self.arrivals.truncate(arrivals_before);
                        return Value::Unset;
                    }
                    values.push(value);
                }
                self.make(*entity, values, to)
            }
            Source::Rest(entity, [label, holder]) => {
                let mut references = Vec::new();
                leftovers.retain(|&(attribute, value)| {
                    let earlier_loss = self.loss.take();
                    let value =
                        self.convert(value, Some(attribute.value_type()), holder.value_type());
                    if std::mem::replace(&mut self.loss, earlier_loss).is_some()
                        || value == Value::Unset
                    {
                        return true;
                    }
                    let values = slots(*entity).map(|slot| {
                        if slot == *label {
                            attribute.name().into()
                        } else if slot == *holder {
                            value.clone()
                        } else {
                            Value::Unset
                        }
                    });
                    references.extend(
                        self.make(*entity, values.collect(), to)
                            .references()
                            .map(Value::Reference),
                    );
                    false
                });
                if references.is_empty() {
                    Value::Unset
                } else {
                    Value::List(references)
                }
            }
        }
    }
}

/// The same for the same record, so that migrating twice gives the same file.
fn global_id(instance: Instance<'_>, place: usize) -> GlobalId {
    let half = |seed: u8| {
        let mut hasher = DefaultHasher::new();
        (seed, format!("{instance:?}"), place).hash(&mut hasher);
        hasher.finish()
    };
    Uuid::from_u64_pair(half(0), half(1)).into()
}

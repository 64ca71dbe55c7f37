//! Instances that the new version has as plain values, such as a date.

use express_runtime::{Instance, Value, ValueType};

use super::convert::{Converter, Input, defined};
use super::output::Output;
use crate::map::{Action, Source};

/// Of instances that fold into each other.
const MOST_FOLDS: usize = 16;

impl Converter<'_> {
    /// The first statement that folds it into this type or a member of it, else the first of all.
    fn folding(
        &mut self,
        instance: Instance<'_>,
        to: Option<ValueType>,
    ) -> Option<(ValueType, &Source)> {
        let mut all = Vec::new();
        for (_, statement) in self
            .step
            .statements(&instance.entities().collect::<Vec<_>>())
        {
            if let Action::Folds(ty, source) = &statement.action
                && self.checked(self.step.applies(statement, instance))
            {
                all.push((*ty, source));
            }
        }
        let leaves = to.map(|to| self.leaves(to)).unwrap_or_default();
        all.iter()
            .copied()
            .find(|(ty, _)| Some(*ty) == to || leaves.contains(ty))
            .or(all.first().copied())
    }

    /// What an instance stands for, and as which type.
    fn folded<'m>(
        &mut self,
        instance: Instance<'m>,
        to: Option<ValueType>,
    ) -> (Input<'m>, Option<ValueType>) {
        self.folds += 1;
        let folded = match self.folding(instance, to).map(|(ty, source)| {
            (
                ty,
                match source {
                    Source::Expression(one, _) => Ok(*one),
                    Source::Joined(several) => Err(several.clone()),
                    _ => Err(Vec::new()),
                },
            )
        }) {
            Some((ty, Ok(expression))) => (
                self.checked(self.step.value(expression, instance)),
                Some(ty),
            ),
            Some((ty, Err(expressions))) => (self.joined(&expressions, instance), Some(ty)),
            None => (Value::Unset, None),
        };
        self.folds -= 1;
        folded
    }

    pub fn fold(&mut self, instance: Instance<'_>, to: ValueType) -> Output {
        if self.folds > MOST_FOLDS {
            return self.lose("it leads to instances that fold into each other");
        }
        let (value, ty) = self.folded(instance, Some(to));
        self.folds += 1;
        let output =
            match defined(ty).filter(|&ty| self.leaves(to).contains(&ValueType::Defined(ty))) {
                Some(leaf) => Some(self.convert(&value, None, ValueType::Defined(leaf)))
                    .filter(|inner| *inner != Value::Unset)
                    .map_or(Value::Unset, |inner| {
                        Value::Typed(leaf.name().to_owned(), Box::new(inner))
                    }),
                None => self.convert(&value, None, to),
            };
        self.folds -= 1;
        output
    }

    pub fn fold_all(&mut self, instance: Instance<'_>, element: ValueType) -> Vec<Output> {
        match self.folded(instance, Some(element)).0 {
            Value::List(values) => values
                .iter()
                .map(|value| self.convert(value, None, element))
                .collect(),
            _ => vec![self.fold(instance, element)],
        }
    }

    /// The texts of those that are set, one after the other.
    pub fn joined<'m>(&mut self, expressions: &[usize], instance: Instance<'m>) -> Input<'m> {
        let mut text = String::new();
        for &expression in expressions {
            let value = match self.checked(self.step.value(expression, instance)) {
                Value::Reference(inner) if self.folds <= MOST_FOLDS => self.folded(inner, None).0,
                value => value,
            };
            text += &match value.untyped() {
                Value::Unset => String::new(),
                Value::Real(real) => real.to_string(),
                other => other
                    .as_str()
                    .map_or_else(|| other.to_string(), str::to_owned),
            };
        }
        if text.is_empty() {
            Value::Unset
        } else {
            text.into()
        }
    }
}

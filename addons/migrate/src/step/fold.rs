//! *Folding*: turns an instance into a plain value where the new version has one, as for a date.

use express_runtime::{Instance, Value, ValueType};

use super::convert::{Converter, Input, defined};
use super::output::Output;
use crate::map::{Action, Source};

/// How deep instances may fold into each other.
const MOST_FOLDS: usize = 16;

impl<'a> Converter<'a> {
    /// The first statement that folds it into this type or a member of it, else the first of all.
    fn folding(
        &mut self,
        instance: Instance<'_>,
        to: Option<ValueType>,
    ) -> Option<(ValueType, &'a Source)> {
        let step = self.step;
        let entities: Vec<_> = instance.entities().collect();
        let mut all = Vec::new();
        for (_, statement) in step.rules.statements(&entities) {
            if let Action::Folds(ty, source) = &statement.action
                && self.checked(step.applies(statement, instance))
            {
                all.push((*ty, source));
            }
        }
        let is_wanted = |(ty, _): &&(ValueType, _)| {
            to.is_some_and(|to| *ty == to || self.types.select(to).lists(*ty))
        };
        all.iter().find(is_wanted).or(all.first()).copied()
    }

    /// What an instance stands for, and as which type.
    fn folded<'m>(
        &mut self,
        instance: Instance<'m>,
        to: Option<ValueType>,
    ) -> (Input<'m>, Option<ValueType>) {
        let folding = self.folding(instance, to);
        self.folds += 1;
        let value = match folding {
            Some((_, Source::Expression(formula, _))) => self.evaluate(*formula, instance),
            Some((_, Source::Joined(formulas))) => self.joined(formulas, instance),
            _ => Value::Unset,
        };
        self.folds -= 1;
        if value == Value::Unset {
            self.lose(format!(
                "the map gives `?` for its {}",
                instance.entity().name()
            ));
        }
        (value, folding.map(|(ty, _)| ty))
    }

    pub fn fold(&mut self, instance: Instance<'_>, to: ValueType) -> Output {
        if self.folds > MOST_FOLDS {
            return self.lose("it leads to instances that fold into each other");
        }
        let (value, ty) = self.folded(instance, Some(to));
        let leaf = defined(ty).filter(|&ty| self.types.select(to).lists(ValueType::Defined(ty)));
        self.folds += 1;
        let output = self.convert(&value, None, leaf.map_or(to, ValueType::Defined));
        self.folds -= 1;
        match leaf {
            Some(leaf) if output != Value::Unset => {
                Value::Typed(leaf.name().to_owned(), Box::new(output))
            }
            _ => output,
        }
    }

    /// For an element of a list: what folds into several values gives them all.
    pub fn fold_all(&mut self, instance: Instance<'_>, element: ValueType) -> Vec<Output> {
        match self.folded(instance, Some(element)).0 {
            Value::List(values) if self.folds <= MOST_FOLDS => {
                self.folds += 1;
                let outputs = values
                    .iter()
                    .map(|value| self.convert(value, None, element))
                    .collect();
                self.folds -= 1;
                outputs
            }
            _ => vec![self.fold(instance, element)],
        }
    }

    /// The texts of those that are set, one after the other.
    pub fn joined<'m>(&mut self, formulas: &[usize], instance: Instance<'m>) -> Input<'m> {
        let mut text = String::new();
        for &formula in formulas {
            let value = match self.evaluate(formula, instance) {
                Value::Reference(inner) if self.folds <= MOST_FOLDS => self.folded(inner, None).0,
                value => value,
            };
            match value.untyped() {
                Value::Unset => {}
                Value::Real(real) => text += &real.to_string(),
                other => {
                    text += &other
                        .as_str()
                        .map_or_else(|| other.to_string(), str::to_owned)
                }
            }
        }
        if text.is_empty() {
            Value::Unset
        } else {
            text.into()
        }
    }
}

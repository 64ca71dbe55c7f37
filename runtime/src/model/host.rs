//! Calls host functions for rules, and converts values both ways.

use super::call::{Call, States};
use super::functions::Functions;
use super::instance::Instance;
use super::untyped::Model;
use crate::binary::Binary;
use crate::eval::{Context, Datum, Host};
use crate::schema::TypeTag;
use crate::value::Value;

/// A function's result may nest as deeply as any value that a rule makes.
const MAX_DEPTH: usize = 128;

/// The error is the reason of a `not-evaluated` finding.
type Converted<T> = Result<T, String>;

pub(super) struct ModelHost<'f> {
    model: Model,
    functions: &'f Functions,
    states: States,
}

impl<'f> ModelHost<'f> {
    pub fn new(model: Model, functions: &'f Functions) -> Self {
        Self {
            model,
            functions,
            states: States::default(),
        }
    }

    fn argument<'m>(&self, cx: &Context<'m>, datum: &Datum<'m>) -> Converted<Value<Instance<'_>>> {
        let value = match datum {
            Datum::Indeterminate => Value::Unset,
            Datum::Logical(value, _) => Value::Logical(*value),
            Datum::Integer(value, _) => Value::Integer(*value),
            Datum::Real(value, _) => Value::Real(*value),
            Datum::Text(..) | Datum::OwnedText(..) => datum.as_text().into(),
            Datum::Binary(digits, _) => {
                Binary::from_iter(digits.bytes().map(|digit| digit == b'1')).into()
            }
            Datum::Item(symbol, _) => Value::Enumeration(cx.dictionary[*symbol].to_owned()),
            Datum::Instance(index) => Value::Reference(Instance::new(self.model.core(), *index)),
            Datum::Built(_) => {
                return Err("a host function was given an instance that a constructor made".into());
            }
            Datum::Stored { .. } | Datum::Aggregate { .. } => {
                let elements = cx.elements(datum).into_iter().flat_map(|all| all.iter());
                let elements = elements.map(|element| self.argument(cx, &element));
                Value::List(elements.collect::<Converted<_>>()?)
            }
        };
        Ok(match datum.tag().chosen() {
            Some(ty) => Value::typed(cx.dictionary[ty].name, value),
            None => value,
        })
    }

    fn result<'m>(
        &self,
        cx: &Context<'m>,
        value: Value<Instance>,
        depth: usize,
    ) -> Converted<Datum<'m>> {
        const UNKNOWN: &str = "a host function gave a type or an item that the schema lacks";
        Ok(match value {
            _ if depth > MAX_DEPTH => {
                return Err("a host function gave a value that nests too deeply".into());
            }
            Value::Unset | Value::Dangling(_) => Datum::Indeterminate,
            Value::Logical(value) => Datum::logical(value),
            Value::Integer(value) => Datum::integer(value),
            Value::Real(value) => Datum::real(value),
            Value::String(text) => Datum::owned_text(text),
            Value::Binary(bits) => Datum::binary(&bits.digits()),
            Value::Enumeration(name) => {
                let symbol = cx.dictionary.find_symbol(name.as_bytes());
                Datum::Item(symbol.ok_or(UNKNOWN)?, TypeTag::NONE)
            }
            Value::Reference(instance) => {
                if instance.computed_in.is_some() || !std::ptr::eq(instance.core, self.model.core())
                {
                    return Err("a host function gave an instance that is not in the model".into());
                }
                Datum::Instance(instance.index)
            }
            Value::List(elements) => {
                let elements = elements.into_iter();
                let elements = elements.map(|element| self.result(cx, element, depth + 1));
                cx.initializer(elements.collect::<Converted<_>>()?)
            }
            Value::Typed(name, value) => {
                let ty = cx.dictionary.find_type(name.as_bytes()).ok_or(UNKNOWN)?;
                let value = self.result(cx, *value, depth + 1)?;
                value.tagged(TypeTag::new(Some(ty), true))
            }
        })
    }
}

impl Host for ModelHost<'_> {
    fn call<'m>(
        &self,
        cx: &Context<'m>,
        name: &str,
        arguments: &[Datum<'m>],
    ) -> Converted<Datum<'m>> {
        let Some(function) = self.functions.get(name) else {
            return Err(match (name, arguments.first().and_then(Datum::as_text)) {
                ("not_evaluated", Some(reason)) => reason.to_owned(),
                _ => format!(
                    "this program has no host function `{name}`; supply it with `ValidateOptions::functions`, \
                     or write its body in EXPRESS and remove its tag `__host`"
                ),
            });
        };
        // Most functions have few parameters, and are called for many instances.
        let mut few = [const { Value::Unset }; 2];
        let mut many = Vec::new();
        let values = few.get_mut(..arguments.len()).unwrap_or_else(|| {
            many.resize(arguments.len(), Value::Unset);
            &mut many
        });
        for (value, datum) in values.iter_mut().zip(arguments) {
            *value = match *datum {
                Datum::Instance(index) => Value::Reference(Instance::new(self.model.core(), index)),
                _ => self.argument(cx, datum)?,
            };
        }
        let call = Call {
            arguments: values,
            model: &self.model,
            states: &self.states,
        };
        self.result(cx, function(&call)?, 0)
    }
}

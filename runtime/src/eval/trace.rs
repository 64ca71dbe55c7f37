//! The values that made a rule FALSE, found by running it again and watching what it reads.

use super::context::Context;
use super::datum::Datum;
use crate::schema::{AttributeId, CodeId, TypeTag};
use crate::text::{listed, shortened};

/// The first reads are about the instance, and the last are those that decided.
const FIRST_READS: usize = 4;
const LAST_READS: usize = 3;

impl<'m> Context<'m> {
    #[cold]
    pub(super) fn get_traced(&self, base: &Datum<'m>, attribute: AttributeId) -> Datum<'m> {
        // How a derived value came about is not shown.
        self.is_tracing.set(false);
        let value = self.get_untraced(base, attribute);
        self.is_tracing.set(true);
        if let Datum::Instance(_) = base {
            let mut trace = self.trace.borrow_mut();
            if !trace
                .iter()
                .any(|(seen, read, _)| *read == attribute && self.identical(seen, base).is_true())
            {
                if trace.len() == FIRST_READS + LAST_READS {
                    trace.remove(FIRST_READS);
                }
                trace.push((base.clone(), attribute, value.clone()));
            }
        }
        value
    }

    /// `Name = 'C1', #12.RelatingType = #9 IfcBeamType`
    pub(crate) fn values_read(&self, code: CodeId, this: &Datum<'m>) -> String {
        self.is_tracing.set(true);
        let _ = self.attempt(self.step_limit(), || self.run(code, this));
        self.is_tracing.set(false);
        let words = self
            .trace
            .take()
            .into_iter()
            .map(|(base, attribute, value)| {
                let owner = match base {
                    Datum::Instance(index) if !self.identical(&base, this).is_true() => {
                        format!("#{}.", self.store.number(index))
                    }
                    _ => String::new(),
                };
                let name = self.dictionary[attribute].name;
                match value {
                    Datum::Indeterminate => [&owner, name, " is unset"].concat(),
                    value => [&owner, name, " = ", &self.describe(&value, 2)].concat(),
                }
            });
        words.collect::<Vec<_>>().join(", ")
    }

    /// A short form of a value, down to so many levels of aggregates.
    pub(crate) fn describe(&self, value: &Datum<'m>, levels: usize) -> String {
        if let Some(id) = value.tag().chosen() {
            return format!(
                "{}({})",
                self.dictionary[id].name,
                self.describe(&value.clone().tagged(TypeTag::NONE), levels)
            );
        }
        match value {
            Datum::Indeterminate => "?".to_owned(),
            Datum::Logical(value, _) => value.to_string(),
            Datum::Integer(value, _) => value.to_string(),
            Datum::Real(value, _) => format!("{value:?}"),
            Datum::Text(..) | Datum::OwnedText(..) => {
                format!("'{}'", shortened(value.as_text().unwrap_or_default()))
            }
            Datum::Binary(digits, _) => format!("%{}", shortened(digits)),
            Datum::Item(symbol, _) => self.dictionary[*symbol].to_owned(),
            Datum::Instance(index) => self.store.label(*index),
            Datum::Built(built) => format!("{}(…)", built.shape.name(self.dictionary)),
            Datum::Stored { .. } | Datum::Aggregate { .. } => {
                match self.elements(value).filter(|_| levels > 0) {
                    Some(elements) => {
                        let shown = (0..elements.len())
                            .map(|position| self.describe(&elements.get(position), levels - 1));
                        ["[", &listed(shown, elements.len()), "]"].concat()
                    }
                    None => "[…]".to_owned(),
                }
            }
        }
    }
}

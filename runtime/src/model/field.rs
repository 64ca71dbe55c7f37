//! One value of one instance, on its way to a caller.

use std::sync::LazyLock;

use super::core::Computed;
use super::instance::Instance;
use crate::binary::Binary;
use crate::error::{Error, ErrorKind, Result};
use crate::eval::{Context, Datum};
use crate::schema::{AttributeId, Member, Type, TypeId, Underlying};
use crate::store::{Cell, Fit, Fitted, Misfit, Parameter, Segment};
use crate::value::Value;

/// A value with its declared type, and with what an error has to name.
#[derive(Clone, Copy)]
pub struct Field<'m> {
    owner: Instance<'m>,
    attribute: AttributeId,
    segment: &'m Segment,
    cell: Cell,
    ty: Type,
}

impl<'m> Instance<'m> {
    /// An explicit or derived attribute.
    pub(crate) fn field(self, root: AttributeId) -> Result<Field<'m>> {
        static NOTHING: LazyLock<Segment> = LazyLock::new(Segment::default);
        let (segment, cells) = self.parameters();
        match self.shape().member(root) {
            Some(Member::Stored { slot, ty }) => match cells.get(slot as usize) {
                Some(&cell) => Ok(Field {
                    owner: self,
                    attribute: root,
                    segment,
                    cell,
                    ty,
                }),
                None => Err(self.invalid(root, "is missing, since the record has too few values")),
            },
            Some(Member::Derived { attribute, .. }) => {
                let def = &self.core.store.dictionary[attribute];
                let field = |segment, cell| Field {
                    owner: self,
                    attribute,
                    segment,
                    cell,
                    ty: def.ty,
                };
                let key = (self.place().0, self.index, root);
                if let Some(known) = self.core.computed.get(&key) {
                    return Ok(field(&known.segment, known.value));
                }
                let computed = self.evaluate(def.name, |cx, this| {
                    Computed::new(cx, &cx.get(this, root), def.ty)
                })?;
                if computed.segment.is_empty() {
                    return Ok(field(&NOTHING, computed.value));
                }
                let kept = self.core.computed.insert(key, Box::new(computed));
                Ok(field(&kept.segment, kept.value))
            }
            _ => Err(Error::new(
                ErrorKind::UnknownName,
                format!("{self} has no such attribute"),
            )),
        }
    }

    /// The value of an expression with this instance as SELF, as text.
    pub(crate) fn show(
        self,
        expression: impl Fn(&Context<'m>, &Datum<'m>) -> Datum<'m> + Sync,
    ) -> Result<String> {
        let computed = self.evaluate("the expression", |cx, this| {
            Computed::new(cx, &expression(cx, this), Type::Any)
        })?;
        let field = Field {
            owner: self,
            attribute: AttributeId(0),
            segment: &computed.segment,
            cell: computed.value,
            ty: Type::Any,
        };
        Ok(field.value()?.to_string())
    }
}

impl<'m> Field<'m> {
    pub(crate) fn is_unset(self) -> bool {
        self.cell == Cell::UNSET
    }

    #[inline]
    pub(crate) fn fit(self) -> Result<Fit<'m>> {
        self.owner
            .core
            .store
            .fit(self.segment, self.cell, self.ty)
            .map_err(|misfit| self.refusal(misfit))
    }

    #[cold]
    pub(crate) fn refusal(self, misfit: Misfit) -> Error {
        self.owner.invalid(
            self.attribute,
            &self
                .owner
                .core
                .store
                .explain(self.segment, self.cell, self.ty, misfit),
        )
    }

    pub(crate) fn instance(self) -> Result<Instance<'m>> {
        match self.fit()?.value {
            Fitted::Instance(index) => Ok(Instance::new(self.owner.core, index)),
            Fitted::Computed(index) => Ok(Instance {
                computed_in: Some(self.segment),
                index,
                ..self.owner
            }),
            _ => Err(self.refusal(Misfit::Mistyped)),
        }
    }

    pub(crate) fn elements(self) -> Result<impl ExactSizeIterator<Item = Self>> {
        let Fitted::List(list, id) = self.fit()?.value else {
            return Err(self.refusal(Misfit::Mistyped));
        };
        let ty = self.owner.core.store.dictionary[id].element;
        Ok(self
            .segment
            .children(list)
            .iter()
            .map(move |&cell| Self { cell, ty, ..self }))
    }

    /// The position of the value among the items of an enumeration, or among the leaves of a
    /// SELECT. Of two leaves that hold it, the more specific is meant.
    pub fn choice(self, ty: TypeId) -> Result<usize> {
        let (dictionary, fit) = (self.owner.core.store.dictionary, self.fit()?);
        let position = match (dictionary[ty].underlying, fit.value) {
            (Underlying::Enumeration(items), Fitted::Item(symbol)) => {
                items.iter().position(|&item| item == symbol)
            }
            (Underlying::Select { entities, .. }, Fitted::Instance(_) | Fitted::Computed(_)) => {
                let shape = self.instance()?.shape();
                let holders = entities
                    .iter()
                    .enumerate()
                    .rev()
                    .filter(|(_, id)| shape.is_a(**id));
                holders
                    .max_by_key(|(_, id)| dictionary[**id].lineage.len())
                    .map(|(position, _)| position)
            }
            (
                Underlying::Select {
                    entities, types, ..
                },
                _,
            ) => {
                let mut chain = fit.tag.into_iter().flat_map(|tag| dictionary.chain(tag));
                chain
                    .find_map(|tag| types.iter().position(|&leaf| leaf == tag))
                    .map(|position| entities.len() + position)
            }
            _ => None,
        };
        position.ok_or_else(|| self.refusal(Misfit::Mistyped))
    }

    /// As it is written, whether or not it fits.
    pub(crate) fn value(self) -> Result<Value<Instance<'m>>> {
        let store = &self.owner.core.store;
        let inner = |cell, ty| Self { cell, ty, ..self }.value();
        Ok(match store.decode(self.segment, self.cell) {
            Parameter::Unset => Value::Unset,
            Parameter::Derived => return Err(self.refusal(Misfit::Derived)),
            Parameter::Integer(value) => Value::Integer(value),
            Parameter::Real(value) => Value::Real(value),
            Parameter::Text(text) => text.into(),
            Parameter::Binary(written) => Binary::parse(written.as_bytes()).into(),
            Parameter::Item(symbol) => match symbol.as_logical() {
                Some(value) if !matches!(store.dictionary.bare(self.ty), Type::Defined(_)) => {
                    value.into()
                }
                _ => Value::Enumeration(store.dictionary[symbol].to_owned()),
            },
            Parameter::UnknownItem(name) => Value::Enumeration(name.to_ascii_uppercase()),
            Parameter::Reference(index) if store.record(index).is_instance() => {
                Value::Reference(Instance::new(self.owner.core, index))
            }
            Parameter::Reference(index) => Value::Dangling(store.record(index).number),
            Parameter::Dangling(number) => Value::Dangling(number),
            Parameter::Computed(index) => Value::Reference(Instance {
                computed_in: Some(self.segment),
                index,
                ..self.owner
            }),
            Parameter::List(cells) => {
                let element = store.dictionary.element_type(self.ty);
                Value::List(
                    cells
                        .iter()
                        .map(|&cell| inner(cell, element))
                        .collect::<Result<_>>()?,
                )
            }
            Parameter::Typed(id, cell) => {
                Value::typed(store.dictionary[id].name, inner(cell, Type::Defined(id))?)
            }
            Parameter::UnknownTyped(name, cell) => {
                Value::typed(name.to_ascii_uppercase(), inner(cell, Type::Any)?)
            }
        })
    }
}

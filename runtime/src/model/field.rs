//! A handle on one attribute value of one instance, from which the caller's type is decoded.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::core::{Computed, ComputedKey};
use super::instance::Instance;
use crate::binary::Binary;
use crate::error::{Error, ErrorKind, Result};
use crate::image::Supplement;
use crate::reflect::Schema;
use crate::schema::{AttributeId, Member, Type, TypeId, Underlying};
use crate::store::{Cell, Fit, Fitted, Misfit, Parameter, Segment, Tag};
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
        let (segment, cells) = self.parameters();
        match self.shape().member(root) {
            Some(Member::Stored { slot, ty }) => match cells.get(slot as usize) {
                Some(&cell)
                    if self.core.store.has_externals && self.has_constant(segment, cell) =>
                {
                    self.computed_field(root, root, ty)
                }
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
                self.computed_field(root, attribute, self.core.store.dictionary[attribute].ty)
            }
            _ => Err(Error::new(
                ErrorKind::UnknownName,
                format!("{self} has no such attribute"),
            )),
        }
    }

    #[cold]
    fn has_constant(self, segment: &Segment, cell: Cell) -> bool {
        let mut found = false;
        segment.for_each_leaf(cell, &mut |leaf| {
            found |= self.core.store.constant(segment, leaf).is_some()
        });
        found
    }

    /// An attribute as rules see it.
    fn computed_field(
        self,
        root: AttributeId,
        attribute: AttributeId,
        ty: Type,
    ) -> Result<Field<'m>> {
        let field = |(segment, cell)| Field {
            owner: self,
            attribute,
            segment,
            cell,
            ty,
        };
        let key = (self.place().0, self.index, root);
        if let Some(known) = self.core.computed.get(&key) {
            return Ok(field((&known.segment, known.value)));
        }
        let name = self.core.store.dictionary[attribute].name;
        let computed =
            self.evaluate(name, |cx, this| Computed::new(cx, &cx.get(this, root), ty))?;
        Ok(field(self.keep(key, computed)))
    }

    /// Gives a computed value the lifetime of the model.
    fn keep(self, key: ComputedKey, computed: Computed) -> (&'m Segment, Cell) {
        static NOTHING: LazyLock<Segment> = LazyLock::new(Segment::default);
        if computed.segment.is_empty() {
            return (&NOTHING, computed.value);
        }
        let kept = self.core.computed.insert(key, Box::new(computed));
        (&kept.segment, kept.value)
    }
}

/// The value of the supplement's expression at `place`, with `instance` as SELF.
pub fn value_of<'m: 'e, 'e>(
    instance: Instance<'m>,
    supplement: &'e Supplement,
    place: usize,
) -> Result<Value<Instance<'m>>> {
    static NEXT_KEY: AtomicUsize = AtomicUsize::new(0);
    const NO_ATTRIBUTE: AttributeId = AttributeId(u32::MAX);
    let briefly: Instance<'e> = instance;
    let computed = briefly.evaluate_in(supplement, "the expression", |cx, this| {
        Computed::new(cx, &cx.run(supplement.expressions[place], this), Type::Any)
    })?;
    let no_value = || {
        Error::new(
            ErrorKind::InvalidValue,
            format!("{instance}: the expression has no value"),
        )
    };
    // Only an instance that a constructor made borrows from its segment.
    if computed.segment.computed.is_empty() {
        return instance
            .value_in(&computed.segment, computed.value, Type::Any, None)
            .ok_or_else(no_value);
    }
    let (segment, cell) = instance.keep(
        (NEXT_KEY.fetch_add(1, Ordering::Relaxed), 0, NO_ATTRIBUTE),
        computed,
    );
    instance
        .value_in(segment, cell, Type::Any, Some(segment))
        .ok_or_else(no_value)
}

impl<'m> Field<'m> {
    #[inline]
    pub(crate) fn schema(self) -> &'static Schema {
        self.owner.schema()
    }

    /// For a value that fits, but only through what an extension has added to its type.
    #[cold]
    pub(crate) fn not_generated(self) -> Error {
        let value = self.owner.core.store.describe(self.segment, self.cell);
        let words = format!(
            "is {value}, for which the generated type has no variant; `get` reads it by name"
        );
        self.owner.invalid(self.attribute, &words)
    }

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
        self.owner
            .value_in(self.segment, self.cell, self.ty, Some(self.segment))
            .ok_or_else(|| self.refusal(Misfit::Derived))
    }
}

impl<'m> Instance<'m> {
    /// Fast path for the commonest values of a record: a number or a text, bare or inside the name of its type.
    #[inline(always)]
    pub(super) fn simple_value(self, segment: &Segment, cell: Cell) -> Option<Value<Self>> {
        let store = &self.core.store;
        let typed = segment.typed(cell);
        let cell = typed.map_or(cell, |(_, inner)| inner);
        let bare = if cell.is(Tag::Real) {
            Value::Real(cell.as_real())
        } else if cell.is(Tag::Integer) {
            Value::Integer(cell.as_integer())
        } else {
            Value::String(segment.text(&store.source, cell)?.to_owned())
        };
        Some(match typed {
            Some((id, _)) => Value::Typed(store.dictionary[id].name.to_owned(), Box::new(bare)),
            None => bare,
        })
    }

    /// `None` if it has a `*`. `kept` is the segment again, if it lives as long as the model.
    fn value_in(
        self,
        segment: &Segment,
        cell: Cell,
        ty: Type,
        kept: Option<&'m Segment>,
    ) -> Option<Value<Self>> {
        let store = &self.core.store;
        let inner = |cell, ty| self.value_in(segment, cell, ty, kept);
        Some(match store.decode(segment, cell) {
            Parameter::Unset => Value::Unset,
            Parameter::Derived => return None,
            Parameter::Integer(value) => Value::Integer(value),
            Parameter::Real(value) => Value::Real(value),
            Parameter::Text(text) => text.into(),
            Parameter::Binary(written) => Binary::parse(written.as_bytes()).into(),
            Parameter::Item(symbol) => match symbol.as_logical() {
                Some(value) if !matches!(store.dictionary.bare(ty), Type::Defined(_)) => {
                    value.into()
                }
                _ => Value::Enumeration(store.dictionary[symbol].to_owned()),
            },
            Parameter::UnknownItem(name) => Value::Enumeration(name.to_ascii_uppercase()),
            Parameter::Reference(index) if store.record(index).is_instance() => {
                Value::Reference(Self::new(self.core, index))
            }
            Parameter::Reference(index) => Value::Dangling(store.number(index)),
            Parameter::Dangling(number) => Value::Dangling(number),
            Parameter::External(name) => name
                .strip_prefix('#')
                .and_then(|digits| digits.parse().ok())
                .map_or(Value::Unset, Value::Dangling),
            Parameter::Computed(index) => Value::Reference(Self {
                computed_in: Some(kept?),
                index,
                ..self
            }),
            Parameter::List(cells) => {
                let element = store.dictionary.element_type(ty);
                Value::List(
                    cells
                        .iter()
                        .map(|&cell| inner(cell, element))
                        .collect::<Option<_>>()?,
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

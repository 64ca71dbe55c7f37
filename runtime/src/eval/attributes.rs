//! Reading attributes.

use super::context::Context;
use super::datum::{Built, Datum, Owner};
use crate::binary::Binary;
use crate::logical::Logical;
use crate::schema::{AttributeId, EntityId, Member, ShapeRef, Type, TypeTag};
use crate::store::{Cell, Fit, Fitted, Misfit, Parameter, Segment};

impl<'m> Context<'m> {
    #[inline]
    pub(crate) fn shape_of<'d>(&self, value: &'d Datum<'m>) -> Option<&'d ShapeRef> {
        match value {
            Datum::Instance(index) => Some(self.store.shape(*index)),
            Datum::Built(built) => Some(&built.shape),
            _ => None,
        }
    }

    /// `base.attribute`; `?` if `base` has no such attribute.
    pub fn get(&self, base: &Datum<'m>, attribute: AttributeId) -> Datum<'m> {
        if self.is_tracing.get() {
            return self.get_traced(base, attribute);
        }
        if let Datum::Built(built) = base
            && let Some(Member::Stored { slot, .. }) = built.shape.member(attribute)
        {
            return built.values[slot as usize].clone();
        }
        self.get_rarer(base, attribute)
    }

    #[inline(never)]
    fn get_rarer(&self, base: &Datum<'m>, attribute: AttributeId) -> Datum<'m> {
        self.get_untraced(base, attribute)
    }

    #[inline(always)]
    pub(super) fn get_untraced(&self, base: &Datum<'m>, attribute: AttributeId) -> Datum<'m> {
        self.member(
            base,
            self.shape_of(base)
                .and_then(|shape| shape.member(attribute)),
        )
    }

    #[inline(always)]
    pub(super) fn member(&self, base: &Datum<'m>, member: Option<Member>) -> Datum<'m> {
        match member {
            None => Datum::Indeterminate,
            Some(Member::Stored { slot, ty }) => self.stored(base, slot as usize, ty),
            Some(Member::Derived { attribute, code }) => self.derived(base, attribute, code),
            Some(Member::Inverse(attribute)) => self.inverse(base, attribute),
        }
    }

    /// The first of several attributes of one name that `base` has.
    pub fn get_any(&self, base: &Datum<'m>, candidates: &[AttributeId]) -> Datum<'m> {
        self.choose(base, candidates)
            .map_or(Datum::Indeterminate, |attribute| self.get(base, attribute))
    }

    pub(super) fn choose(
        &self,
        base: &Datum<'m>,
        candidates: &[AttributeId],
    ) -> Option<AttributeId> {
        let shape = self.shape_of(base)?;
        candidates
            .iter()
            .copied()
            .find(|&attribute| shape.member(attribute).is_some())
    }

    /// `base\Entity`
    pub fn group(&self, base: &Datum<'m>, entity: EntityId) -> Datum<'m> {
        if self.is_a(base, entity).is_true() {
            base.clone()
        } else {
            Datum::Indeterminate
        }
    }

    #[inline(always)]
    pub(super) fn stored(&self, base: &Datum<'m>, slot: usize, ty: Type) -> Datum<'m> {
        match base {
            Datum::Instance(index) => {
                let (segment, cells) = self.store.parameters(*index);
                match cells.get(slot) {
                    Some(&cell) => self.read(segment, cell, ty, Owner(*index)),
                    None => {
                        self.met_unread.set(true);
                        Datum::Indeterminate
                    }
                }
            }
            Datum::Built(built) => built.values[slot].clone(),
            _ => Datum::Indeterminate,
        }
    }

    /// A value that does not fit its type is `?`.
    #[inline]
    pub(crate) fn read(
        &self,
        segment: &'m Segment,
        cell: Cell,
        ty: Type,
        owner: Owner,
    ) -> Datum<'m> {
        match self.store.fit(segment, cell, ty) {
            Ok(fit) => self.fitted(segment, fit, owner),
            Err(Misfit::External) => self.external(segment, cell, ty),
            Err(misfit) => {
                self.met_unread
                    .set(self.met_unread.get() || misfit == Misfit::Unread);
                Datum::Indeterminate
            }
        }
    }

    /// A constant; or `?` for what is in another file, which then cannot make a rule FALSE.
    #[cold]
    fn external(&self, segment: &'m Segment, cell: Cell, ty: Type) -> Datum<'m> {
        if let Parameter::Typed(name, inner) = self.store.decode(segment, cell) {
            return self.external(segment, inner, Type::Defined(name));
        }
        match self.store.constant(segment, cell) {
            Some(code) => self.conform(self.constant(code), ty),
            None => {
                self.met_unread.set(true);
                Datum::Indeterminate
            }
        }
    }

    #[inline(always)]
    pub(crate) fn fitted(&self, segment: &'m Segment, fit: Fit<'m>, owner: Owner) -> Datum<'m> {
        let tag = TypeTag::new(fit.tag, fit.is_wrapped);
        match fit.value {
            Fitted::Logical(value) => Datum::Logical(value, tag),
            Fitted::Integer(value) => Datum::Integer(value, tag),
            Fitted::Real(value) => Datum::Real(value, tag),
            Fitted::Text(text) => Datum::Text(text, tag),
            Fitted::Binary(written) => binary(written, tag),
            Fitted::Item(symbol) => Datum::Item(symbol, tag),
            Fitted::Instance(index) => Datum::Instance(index),
            Fitted::Computed(index) => self.computed(segment, index),
            Fitted::List(list, def) => Datum::Stored {
                segment,
                list,
                def,
                owner,
                tag,
            },
        }
    }

    /// An instance that a derived attribute gave to a caller, who now asks about it.
    #[cold]
    pub(crate) fn computed(&self, segment: &'m Segment, index: u32) -> Datum<'m> {
        let (shape, slots) = &segment.computed[index as usize];
        let cells = shape.slots.iter().zip(segment.children(*slots));
        let values = cells.map(|(slot, &cell)| {
            self.read(
                segment,
                cell,
                self.dictionary[slot.effective].ty,
                Owner::NOBODY,
            )
        });
        self.built(Built {
            shape: shape.clone(),
            values: values.collect(),
            depth: 0,
        })
    }

    #[inline]
    pub fn exists(&self, value: &Datum<'m>) -> Logical {
        (!value.is_indeterminate()).into()
    }

    /// `substitute` is evaluated only if it is needed.
    #[inline]
    pub fn nvl(&self, value: Datum<'m>, substitute: &dyn Fn() -> Datum<'m>) -> Datum<'m> {
        if value.is_indeterminate() {
            substitute()
        } else {
            value
        }
    }
}

#[cold]
fn binary<'m>(written: &str, tag: TypeTag) -> Datum<'m> {
    Binary::parse(written.as_bytes()).map_or(Datum::Indeterminate, |bits| {
        Datum::Binary(bits.digits().into(), tag)
    })
}

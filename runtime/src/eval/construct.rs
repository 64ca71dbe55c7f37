//! Entity constructors and `||`.

use std::rc::Rc;

use super::context::Context;
use super::datum::{Built, Datum};
use crate::schema::{AttributeId, EntityId, Member, ShapeRef};

impl<'m> Context<'m> {
    pub(super) fn built(&self, mut built: Built<'m>) -> Datum<'m> {
        built.depth = built.values.iter().map(Datum::depth).max().unwrap_or(0);
        if self.allows(0, built.depth) {
            Datum::Built(Rc::new(built))
        } else {
            Datum::Indeterminate
        }
    }

    /// `A(…) || B(…)`. Attributes that are not given are `?`.
    pub fn construct(
        &self,
        entities: &[EntityId],
        given: &mut [(AttributeId, Datum<'m>)],
    ) -> Datum<'m> {
        let shape = self.shape_for(entities);
        let mut values: Vec<_> = shape.slots.iter().map(|_| Datum::Indeterminate).collect();
        for (attribute, value) in given {
            if let Some(Member::Stored { slot, ty }) = shape.member(*attribute) {
                self.conform_in_place(value, ty);
                std::mem::swap(&mut values[slot as usize], value);
            }
        }
        self.built(Built {
            shape,
            values,
            depth: 0,
        })
    }

    /// An instance of `shape`, with the first value that `source` gives for each stored attribute.
    fn assemble(&self, shape: ShapeRef, source: impl Fn(AttributeId) -> Datum<'m>) -> Datum<'m> {
        let values = shape.slots.iter().map(|slot| {
            if slot.derived {
                Datum::Indeterminate
            } else {
                source(slot.root)
            }
        });
        self.built(Built {
            values: values.collect(),
            shape,
            depth: 0,
        })
    }

    /// `left || right`
    pub fn combine(&self, left: &Datum<'m>, right: &Datum<'m>) -> Datum<'m> {
        let Some((first, second)) = self.shape_of(left).zip(self.shape_of(right)) else {
            return Datum::Indeterminate;
        };
        let shape = self.shape_for(&[&first.leaves[..], &second.leaves].concat());
        self.assemble(shape, |attribute| {
            self.nvl(self.get_untraced(left, attribute), &|| {
                self.get_untraced(right, attribute)
            })
        })
    }

    /// `base\Entity` as an operand of `||`: only what that entity declares.
    pub fn partial(&self, base: &Datum<'m>, entity: EntityId) -> Datum<'m> {
        if self.is_a(base, entity).is_false() {
            return Datum::Indeterminate;
        }
        self.assemble(self.shape_for(&[entity]), |attribute| {
            if self.dictionary[attribute].owner == entity {
                self.get_untraced(base, attribute)
            } else {
                Datum::Indeterminate
            }
        })
    }

    /// An instance to change. One of the model is copied first: rules never change the model.
    pub(super) fn built_mut<'d>(&self, value: &'d mut Datum<'m>) -> Option<&'d mut Built<'m>> {
        if let Datum::Instance(index) = *value {
            *value = self.assemble(self.store.shape(index).clone(), |attribute| {
                self.get_untraced(value, attribute)
            });
        }
        let Datum::Built(built) = value else {
            return None;
        };
        Some(Rc::make_mut(built))
    }
}

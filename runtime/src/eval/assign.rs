//! Changing part of a variable.

use std::rc::Rc;

use super::context::Context;
use super::datum::{Datum, Items};
use crate::schema::{AggregateKind, AttributeId, Member, Type};

/// One qualifier of the place that is assigned to.
pub enum Step<'c, 'm> {
    /// The first of these that the instance has.
    Attribute(&'c [AttributeId]),
    Index(Datum<'m>),
    Slice(Datum<'m>, Datum<'m>),
}

impl<'m> Context<'m> {
    /// `variable.a[i] := value`. Where there is no such place, what should have had it becomes `?`.
    pub fn assign(&self, variable: &mut Datum<'m>, path: &[Step<'_, 'm>], value: Datum<'m>) {
        match (self.own_element(variable, path), &value) {
            (Some((place, ty)), Datum::Real(..)) => *place = self.conform(value, ty),
            _ => self.assign_as(variable, path, value, Type::Any),
        }
    }

    /// Fast path: the place `variable.a[i]` and its type, if it is there and nothing has to be copied to change it.
    #[inline]
    fn own_element<'d>(
        &self,
        variable: &'d mut Datum<'m>,
        path: &[Step<'_, 'm>],
    ) -> Option<(&'d mut Datum<'m>, Type)> {
        let (
            Datum::Built(built),
            [
                Step::Attribute([attribute]),
                Step::Index(Datum::Integer(index, _)),
            ],
        ) = (variable, path)
        else {
            return None;
        };
        let built = Rc::get_mut(built).filter(|built| built.depth == 1 && !self.has_failed())?;
        let Member::Stored { slot, .. } = built.shape.member(*attribute)? else {
            return None;
        };
        let Datum::Aggregate { items, def, .. } = &mut built.values[slot as usize] else {
            return None;
        };
        let def = Some(self.aggregate_def(*def)).filter(|def| def.kind == AggregateKind::List)?;
        let items = Rc::get_mut(items).filter(|items| items.lookup.get().is_none())?;
        let position = usize::try_from(*index).ok()?.checked_sub(1)?;
        Some((items.values.get_mut(position)?, def.element))
    }

    fn assign_as(&self, target: &mut Datum<'m>, path: &[Step<'_, 'm>], value: Datum<'m>, ty: Type) {
        let Some((step, rest)) = path.split_first() else {
            *target = self.conform(value, ty);
            return;
        };
        let done = match step {
            Step::Attribute(candidates) => self.assign_attribute(target, candidates, rest, value),
            Step::Index(index) if self.elements(target).is_some() => {
                self.assign_element(target, index, rest, value)
            }
            Step::Index(low @ high) | Step::Slice(low, high) => self
                .spliced(target, low, high, &value)
                .map(|text| *target = text),
        };
        if done.is_none() || !self.allows(0, target.depth()) {
            *target = Datum::Indeterminate;
        }
    }

    fn assign_attribute(
        &self,
        target: &mut Datum<'m>,
        candidates: &[AttributeId],
        rest: &[Step<'_, 'm>],
        value: Datum<'m>,
    ) -> Option<()> {
        let member = self
            .shape_of(target)?
            .member(self.choose(target, candidates)?)?;
        // A derived or inverse attribute follows from the others, whatever is assigned to it.
        let Member::Stored { slot, ty } = member else {
            return Some(());
        };
        let built = self.built_mut(target)?;
        let place = &mut built.values[slot as usize];
        self.assign_as(place, rest, value, ty);
        built.depth = built.depth.max(place.depth());
        Some(())
    }

    fn assign_element(
        &self,
        target: &mut Datum<'m>,
        index: &Datum<'m>,
        rest: &[Step<'_, 'm>],
        value: Datum<'m>,
    ) -> Option<()> {
        let elements = self.elements(target)?;
        let (position, def) = (elements.position(index)?, elements.def);
        let items = self.editable(target)?;
        // Published functions fill a list by assigning to the place after its last.
        if position == items.values.len() && def.kind != AggregateKind::Array {
            items.values.push(Datum::Indeterminate);
        }
        let place = items.values.get_mut(position)?;
        self.assign_as(place, rest, value, def.element);
        items.depth = items.depth.max(place.depth());
        Some(())
    }

    fn editable<'d>(&self, target: &'d mut Datum<'m>) -> Option<&'d mut Items<'m>> {
        let items = self.items_mut(target)?;
        items.lookup.take();
        Some(items)
    }

    /// `INSERT(list, element, after)`
    pub fn insert(&self, list: &mut Datum<'m>, element: Datum<'m>, after: &Datum<'m>) {
        self.edit_list(list, after, |items, after| {
            items.depth = items.depth.max(element.depth());
            (after <= items.values.len() && !element.is_indeterminate())
                .then(|| items.values.insert(after, element))
        });
    }

    /// `REMOVE(list, position)`
    pub fn remove(&self, list: &mut Datum<'m>, position: &Datum<'m>) {
        self.edit_list(list, position, |items, position| {
            (1..=items.values.len())
                .contains(&position)
                .then(|| drop(items.values.remove(position - 1)))
        });
    }

    fn edit_list(
        &self,
        list: &mut Datum<'m>,
        position: &Datum<'m>,
        edit: impl FnOnce(&mut Items<'m>, usize) -> Option<()>,
    ) {
        let position = position
            .as_integer()
            .and_then(|position| usize::try_from(position).ok());
        let done = self
            .editable(list)
            .zip(position)
            .and_then(|(items, position)| {
                // Moving elements up is far cheaper than making them.
                self.spend(items.values.len().saturating_sub(position) / 16);
                edit(items, position).filter(|()| self.allows(items.values.len(), items.depth))
            });
        if done.is_none() {
            *list = Datum::Indeterminate;
        }
    }
}

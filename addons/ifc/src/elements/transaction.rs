//! Several edits that happen together or not at all.

use std::ops::Deref;

use express_runtime::{AnyId, Model, Value};

use super::placement::Placement;
use super::sweep::Sweep;
use crate::checked;
use crate::error::{Error, Result};

pub(super) struct Transaction<'m, S> {
    model: &'m mut Model<S>,
    created: Vec<AnyId>,
    /// The old values of the attributes that were set.
    replaced: Vec<(AnyId, &'static str, Value)>,
    /// Removal cannot be undone, so it comes last.
    doomed: Vec<AnyId>,
    released: Vec<AnyId>,
    /// Whether types, materials and profiles stay when their last use goes.
    pub spares_definitions: bool,
}

/// Runs `work`, and undoes its edits if it fails.
pub(super) fn transact<S, T>(
    model: &mut Model<S>,
    work: impl FnOnce(&mut Transaction<'_, S>) -> Result<T>,
) -> Result<T> {
    let mut edit = Transaction {
        model,
        created: Vec::new(),
        replaced: Vec::new(),
        doomed: Vec::new(),
        released: Vec::new(),
        spares_definitions: true,
    };
    let outcome = work(&mut edit).and_then(|result| edit.sweep().map(|()| result));
    if outcome.is_err() {
        for (id, attribute, old) in edit.replaced.into_iter().rev() {
            edit.model.set(id, attribute, old)?;
        }
        edit.model.detach_and_remove_all(edit.created)?;
    }
    outcome
}

impl<S> Deref for Transaction<'_, S> {
    type Target = Model<S>;

    fn deref(&self) -> &Model<S> {
        self.model
    }
}

impl<S> Transaction<'_, S> {
    /// Unset values are left out, so they may name attributes that only other versions have.
    pub fn create<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Result<AnyId> {
        let entity = checked::entity(self.schema(), entity)?;
        let values = values
            .into_iter()
            .filter(|(_, value)| *value != Value::Unset);
        let id = self.model.create(&[entity.name()], values)?;
        self.created.push(id);
        Ok(id)
    }

    /// For a call that only adds instances, and gives their ids.
    pub fn add(
        &mut self,
        work: impl FnOnce(&mut Model<S>) -> express_runtime::Result<Vec<AnyId>>,
    ) -> Result<Vec<AnyId>> {
        let ids = work(self.model)?;
        self.created.extend(&ids);
        Ok(ids)
    }

    pub fn set(
        &mut self,
        id: AnyId,
        attribute: &'static str,
        value: impl Into<Value>,
    ) -> Result<()> {
        let instance = self.model.instance(id)?;
        let old = match instance.attribute(attribute) {
            Some(attribute) => checked::intact(instance, attribute)?.into_ids(),
            None => return Err(Error::new(format!("{instance} has no {attribute}"))),
        };
        self.model.set(id, attribute, value)?;
        self.replaced.push((id, attribute, old));
        Ok(())
    }

    /// Of an instance that this transaction has made, and so need not restore.
    pub fn complete(&mut self, id: AnyId, attribute: &str, value: impl Into<Value>) -> Result<()> {
        Ok(self.model.set(id, attribute, value)?)
    }

    /// As [`Self::set`]; the old value goes, unless something else uses it.
    pub fn replace(
        &mut self,
        id: AnyId,
        attribute: &'static str,
        value: impl Into<Value>,
    ) -> Result<()> {
        let value = value.into();
        let mut old = self.list(id, attribute)?;
        old.retain(|&id| value != Value::Reference(id));
        self.released.extend(old);
        self.set(id, attribute, value)
    }

    pub fn list(&self, id: AnyId, attribute: &str) -> Result<Vec<AnyId>> {
        let related = self.instance(id)?.related(attribute);
        Ok(related.map(AnyId::from).collect())
    }

    /// Adds to a list those instances that it lacks.
    pub fn extend(&mut self, id: AnyId, attribute: &'static str, more: &[AnyId]) -> Result<()> {
        let mut all = self.list(id, attribute)?;
        let mut new = rustc_hash::FxHashSet::from_iter(more);
        all.iter().for_each(|present| _ = new.remove(present));
        if new.is_empty() {
            return Ok(());
        }
        all.extend(more.iter().filter(|id| new.remove(id)));
        self.set(id, attribute, all)
    }

    /// It goes at the end, with all that only it used.
    pub fn remove(&mut self, id: AnyId) {
        self.doomed.push(id);
    }

    fn sweep(&mut self) -> Result<()> {
        let mut sweep = Sweep::new(self.spares_definitions);
        for &id in &self.doomed {
            sweep.doom(self.model.instance(id)?);
        }
        for &id in &self.released {
            sweep.doom_if_unused(self.model.instance(id)?);
        }
        let ids = Vec::from_iter(sweep.finish()?.into_iter().map(AnyId::from));
        self.model.detach_and_remove_all(ids)?;
        Ok(())
    }

    pub fn point(&mut self, coordinates: &[f64]) -> Result<AnyId> {
        self.create("IfcCartesianPoint", [("Coordinates", numbers(coordinates))])
    }

    pub fn direction(&mut self, ratios: &[f64]) -> Result<AnyId> {
        self.create("IfcDirection", [("DirectionRatios", numbers(ratios))])
    }

    /// An IfcAxis2Placement3D.
    pub fn axes(&mut self, placement: &Placement) -> Result<AnyId> {
        if !placement.is_finite() {
            let message =
                "a placement needs finite numbers, and axes that are neither zero nor parallel";
            return Err(Error::new(message));
        }
        let mut values = vec![("Location", self.point(&placement.origin)?.into())];
        if placement.axes != Placement::IDENTITY.axes {
            values.push(("Axis", self.direction(&placement.axes[2])?.into()));
            values.push(("RefDirection", self.direction(&placement.axes[0])?.into()));
        }
        self.create("IfcAxis2Placement3D", values)
    }
}

/// Adding 0 turns −0 into 0.
fn numbers(numbers: &[f64]) -> Value {
    Vec::from_iter(numbers.iter().map(|number| number + 0.0)).into()
}

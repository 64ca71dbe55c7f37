//! Atomic edits: if one fails, the earlier ones are rolled back.

use std::ops::Deref;

use express_runtime::{AnyId, Model, Value};
use rustc_hash::FxHashSet;

use super::placement::Placement;
use super::sweep::Sweep;
use crate::checked;
use crate::error::{Error, Result};

/// Beyond this many members, rewriting a list once is cheaper than a search for each.
const MOST_SINGLE_REMOVALS: usize = 16;

pub(super) struct Transaction<'m, S> {
    model: &'m mut Model<S>,
    created: Vec<AnyId>,
    /// The undo log: each edited instance and attribute, with what happened to it.
    edits: Vec<(AnyId, &'static str, Edit)>,
    /// Instances to remove. Removal cannot be undone, so it happens at the commit.
    doomed: Vec<AnyId>,
    released: Vec<AnyId>,
    /// Whether types, materials and profiles are kept when their last user is removed.
    pub spares_definitions: bool,
}

enum Edit {
    Replaced(Value),
    Pushed(AnyId),
    Removed { member: AnyId, position: usize },
}

impl Edit {
    fn undo<S>(self, model: &mut Model<S>, id: AnyId, attribute: &str) -> Result<()> {
        match self {
            Self::Replaced(old) => model.set(id, attribute, old)?,
            Self::Pushed(member) => drop(model.remove_from(id, attribute, member)?),
            Self::Removed { member, position } => {
                model.push_to(id, attribute, member)?;
                if let Value::List(mut members) = model.instance(id)?.get(attribute)?.into_ids() {
                    members[position..].rotate_right(1);
                    // `set` refuses a list with a broken reference; the member then stays at the end.
                    _ = model.set(id, attribute, Value::List(members));
                }
            }
        }
        Ok(())
    }
}

/// Runs `work`, and undoes its edits if it fails.
pub(super) fn transact<S, T>(
    model: &mut Model<S>,
    work: impl FnOnce(&mut Transaction<'_, S>) -> Result<T>,
) -> Result<T> {
    let mut edit = Transaction {
        model,
        created: Vec::new(),
        edits: Vec::new(),
        doomed: Vec::new(),
        released: Vec::new(),
        spares_definitions: true,
    };
    let outcome = work(&mut edit).and_then(|result| edit.sweep().map(|()| result));
    if outcome.is_err() {
        for (id, attribute, done) in edit.edits.into_iter().rev() {
            done.undo(edit.model, id, attribute)?;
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
    /// Unset values are skipped, so they may name attributes that this version of IFC lacks.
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

    /// Runs a call that only adds instances and returns their ids.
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
        self.edits.push((id, attribute, Edit::Replaced(old)));
        Ok(())
    }

    /// Sets an attribute of an instance that this transaction created, which needs no undo entry.
    pub fn complete(&mut self, id: AnyId, attribute: &str, value: impl Into<Value>) -> Result<()> {
        Ok(self.model.set(id, attribute, value)?)
    }

    /// As [`Self::set`], and removes the instances in the old value unless something else uses them.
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

    /// Appends to a list those instances that `id` does not refer to yet. It does not read the list.
    pub fn extend(&mut self, id: AnyId, attribute: &'static str, more: &[AnyId]) -> Result<()> {
        for &member in more {
            let mut referrers = self.instance(member)?.referrers();
            if referrers.all(|referrer| referrer.id() != id) {
                drop(referrers);
                self.model.push_to(id, attribute, member)?;
                self.edits.push((id, attribute, Edit::Pushed(member)));
            }
        }
        Ok(())
    }

    /// Removes instances from a list.
    pub fn remove_from(
        &mut self,
        id: AnyId,
        attribute: &'static str,
        leaving: &FxHashSet<AnyId>,
    ) -> Result<()> {
        if leaving.len() > MOST_SINGLE_REMOVALS {
            let mut members = self.list(id, attribute)?;
            members.retain(|member| !leaving.contains(member));
            return self.set(id, attribute, members);
        }
        for &member in leaving {
            while let Some(position) = self.model.remove_from(id, attribute, member)? {
                self.edits
                    .push((id, attribute, Edit::Removed { member, position }));
                // A faulty SET may repeat it.
                if self
                    .instance(member)?
                    .referrers()
                    .all(|user| user.id() != id)
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Removes an instance at the commit, with everything that only it used.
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

    /// Creates an IfcAxis2Placement3D.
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

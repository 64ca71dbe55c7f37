//! Runs one step on one model: finds the instances that change, and propagates losses to their referrers.

use std::collections::BTreeMap;
use std::rc::Rc;

use express_runtime::{AnyId, Code, EntityInfo, Instance, Model, ValidateOptions};
use rustc_hash::{FxHashMap, FxHashSet};

use super::convert::{Converter, Fates};
use super::fates::AllFates;
use super::fold_report::Folds;
use super::plan::{Fate, Plan, Step};
use super::rewrite::{Changed, Rewrite, rewrite};
use super::untouched::Untouched;
use super::write::{Writer, Written, subject};
use crate::change::Kind;
use crate::error::Result;
use crate::map::Action;
use crate::types::Types;

/// Each is made once.
#[derive(Default)]
struct Plans<'s>(FxHashMap<(Vec<EntityInfo>, Fate), Rc<Plan<'s>>>);

impl<'s> Plans<'s> {
    /// `None` for what is not kept.
    fn get(&mut self, step: &'s Step, old: Vec<EntityInfo>, fate: &Fate) -> Option<Rc<Plan<'s>>> {
        let Fate::Kept(new, is_vaguer) = fate else {
            return None;
        };
        let plan = self
            .0
            .entry((old, fate.clone()))
            .or_insert_with_key(|(old, _)| Rc::new(step.plan(old, new, *is_vaguer)));
        Some(plan.clone())
    }
}

struct Run<'s, 'm> {
    step: &'s Step,
    fates: AllFates,
    plans: Plans<'s>,
    types: Types,
    /// The attributes whose values the old schema refuses; none stands for the whole record.
    faults: FxHashSet<(u64, Option<String>)>,
    changed: BTreeMap<AnyId, (Instance<'m>, Rc<Plan<'s>>, Changed)>,
}

impl Step {
    /// New instances get the numbers after `last_number`.
    pub fn run<S>(&self, model: &Model<S>, last_number: u64) -> Result<Written> {
        let structure = [
            "attribute-count",
            "type",
            "bounds",
            "width",
            "duplicate-element",
        ]
        .into_iter()
        .fold(ValidateOptions::new(), ValidateOptions::only);
        let report = model.validate_with(&structure)?;
        let faults = report.errors().filter(|finding| {
            finding.code() == Code::AttributeCount
                || (finding.attribute().is_some() && finding.code() != Code::Dangling)
        });
        let faults = faults
            .filter_map(|finding| {
                Some((
                    finding.instance_number()?,
                    finding
                        .attribute()
                        .filter(|_| finding.code() != Code::AttributeCount)
                        .map(str::to_owned),
                ))
            })
            .collect();
        let mut run = Run {
            step: self,
            fates: self.fates(model)?,
            plans: Plans::default(),
            types: Types::default(),
            faults,
            changed: BTreeMap::new(),
        };
        let mut supplied = Vec::new();
        let mut pending = Vec::new();
        for instance in run.touched(model)? {
            if run.visit(instance, &mut pending)? {
                supplied.push(instance);
            }
        }
        // A loss spreads to what needs the lost; and a map's expression may reach any instance.
        while !pending.is_empty() {
            while !pending.is_empty() {
                for instance in run.users(std::mem::take(&mut pending)) {
                    run.visit(instance, &mut pending)?;
                }
            }
            for &instance in &supplied {
                run.visit(instance, &mut pending)?;
            }
        }
        run.write(model, last_number)
    }
}

impl<'m> Run<'_, 'm> {
    /// The instances that may change, in the model's order.
    fn touched<S>(&mut self, model: &'m Model<S>) -> Result<Vec<Instance<'m>>> {
        let mut untouched = Untouched::new(self.step, &self.fates.by_entity);
        let mut staying = FxHashSet::default();
        for (&entity, fate) in &self.fates.by_entity {
            let plan = self.plans.get(self.step, vec![entity], fate);
            staying.extend(
                plan.is_some_and(|plan| untouched.leaves_alone(&plan))
                    .then_some(entity),
            );
        }
        let mut exceptions: FxHashSet<_> = self.faults.iter().map(|(number, _)| *number).collect();
        for &id in self.fates.own.keys() {
            exceptions.insert(id.number());
            exceptions.extend(
                model
                    .instance(id)?
                    .referrers()
                    .map(|user| user.id().number()),
            );
        }
        let is_touched = |one: &Instance| {
            !staying.contains(&one.entity()) || exceptions.contains(&one.id().number())
        };
        Ok(model.instances().filter(is_touched).collect())
    }

    /// Works an instance out, and says whether the map supplies any of its values.
    fn visit(&mut self, instance: Instance<'m>, dropped: &mut Vec<Instance<'m>>) -> Result<bool> {
        let old = instance.entities().collect();
        let Some(plan) = self.plans.get(self.step, old, self.fates.of(instance)) else {
            return Ok(false);
        };
        let converter = Converter {
            step: self.step,
            fates: &self.fates,
            types: &mut self.types,
            arrivals: Vec::new(),
            made: Vec::new(),
            loss: None,
            failure: None,
            folds: 0,
        };
        let is_faulty = |name: &str| {
            !self.faults.is_empty()
                && self
                    .faults
                    .contains(&(instance.id().number(), Some(name.to_owned())))
        };
        let is_supplied = plan
            .statements
            .iter()
            .any(|statement| matches!(statement.action, Action::Assign(..)));
        match rewrite(converter, &plan, instance, is_faulty)? {
            Rewrite::Same => drop(self.changed.remove(&instance.id())),
            Rewrite::Dropped(reason) => {
                self.changed.remove(&instance.id());
                self.fates.own.insert(instance.id(), Fate::Dropped(reason));
                dropped.push(instance);
            }
            Rewrite::Changed(changed) => drop(
                self.changed
                    .insert(instance.id(), (instance, plan, changed)),
            ),
        }
        Ok(is_supplied)
    }

    /// Those that refer to these, also through folded ones; each once.
    fn users(&self, mut targets: Vec<Instance<'m>>) -> Vec<Instance<'m>> {
        let mut users = Vec::new();
        let mut seen = FxHashSet::default();
        while let Some(target) = targets.pop() {
            for user in target.referrers().filter(|user| seen.insert(user.id())) {
                if *self.fates.of(user) == Fate::Folded {
                    targets.push(user)
                } else {
                    users.push(user)
                }
            }
        }
        users
    }

    fn write<S>(self, model: &Model<S>, last_number: u64) -> Result<Written> {
        let mut writer = Writer::new(model, last_number)?;
        let folds = Folds::new(
            self.step,
            self.changed.values().map(|(.., changed)| changed),
        );
        for instance in model.instances() {
            let number = instance.id().number();
            match (self.fates.of(instance), self.changed.get(&instance.id())) {
                (Fate::Folded, _) => {
                    for note in folds.notes(instance)? {
                        writer.note(note, number);
                    }
                    writer.remove(instance)?;
                }
                (Fate::Dropped(reason), _) => {
                    writer.note((Kind::Dropped, subject(instance), reason.clone()), number);
                    writer.remove(instance)?;
                }
                (_, Some((_, plan, changed))) => {
                    if changed.values.is_some() && self.faults.contains(&(number, None)) {
                        let (kind, message) = match plan.is_short(instance) {
                            true => (
                                Kind::Converted,
                                "had too few values, and has the rest unset",
                            ),
                            false => (
                                Kind::Unset,
                                "had a wrong number of values, and keeps only those that fit",
                            ),
                        };
                        writer.note((kind, subject(instance), message.to_owned()), number);
                    }
                    writer.replace(instance, &plan.new, changed)?;
                }
                _ => {}
            }
        }
        Ok(writer.finish(self.step.renames.new.name()))
    }
}

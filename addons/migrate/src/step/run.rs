//! One step on one model. Records that need no change keep their text.

use std::collections::BTreeMap;
use std::rc::Rc;

use express_runtime::{AnyId, Code, EntityInfo, Instance, Model, ValidateOptions};
use rustc_hash::{FxHashMap, FxHashSet};

use super::convert::{Converter, Fates, Leaves};
use super::fates::AllFates;
use super::output::record;
use super::plan::{Fate, Layout, Plan, Step, names};
use super::rewrite::{Rewrite, rewrite};
use super::untouched::Untouched;
use crate::change::{Change, Kind, Note};
use crate::error::{Error, Result};
use crate::map::Action;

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
    leaves: Leaves,
    /// The attributes whose values the old schema refuses; none stands for the whole record.
    faults: FxHashSet<(u64, Option<String>)>,
    changed: BTreeMap<AnyId, (Instance<'m>, Rc<Plan<'s>>, Rewrite)>,
}

impl Step {
    /// The new text, with the old header.
    pub fn run(&self, model: &Model) -> Result<(Vec<u8>, Vec<Change>)> {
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
            leaves: Leaves::default(),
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
        run.write(model)
    }
}

impl<'m> Run<'_, 'm> {
    /// The instances that may change, in the model's order.
    fn touched(&mut self, model: &'m Model) -> Result<Vec<Instance<'m>>> {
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
        let (old, fate) = (instance.entities().collect(), self.fates.of(instance));
        let Some(plan) = self.plans.get(self.step, old, fate) else {
            return Ok(false);
        };
        let converter = Converter {
            step: self.step,
            fates: &self.fates,
            leaves: &mut self.leaves,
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
            changed => drop(
                self.changed
                    .insert(instance.id(), (instance, plan, changed)),
            ),
        }
        Ok(is_supplied)
    }

    /// Those that refer to these, also through folded ones; each once.
    fn users(&self, mut targets: Vec<Instance<'m>>) -> Vec<Instance<'m>> {
        let (mut users, mut seen) = (Vec::new(), FxHashSet::default());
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

    fn write(self, model: &Model) -> Result<(Vec<u8>, Vec<Change>)> {
        let source = model
            .source()
            .ok_or_else(|| Error::new("the model has no text"))?;
        let line_end = if source.windows(2).take(1000).any(|pair| pair == b"\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        let (mut text, mut copied, mut notes) = (
            Vec::with_capacity(source.len() + source.len() / 8),
            0,
            BTreeMap::<Note, Vec<u64>>::new(),
        );
        let (mut last_number, mut known) =
            (highest_number(source), FxHashMap::<String, u64>::default());
        for instance in model.instances() {
            let (number, subject) = (instance.id().number(), || {
                names(&instance.entities().collect::<Vec<_>>())
            });
            let mut note = |note: Note, number: u64| notes.entry(note).or_default().push(number);
            let replacement = match (self.fates.of(instance), self.changed.get(&instance.id())) {
                (Fate::Folded, _) => {
                    note(
                        (
                            Kind::Dropped,
                            subject(),
                            "is folded into the values that referred to it".to_owned(),
                        ),
                        number,
                    );
                    None
                }
                (Fate::Dropped(reason), _) => {
                    note((Kind::Dropped, subject(), reason.clone()), number);
                    None
                }
                (
                    _,
                    Some((
                        _,
                        plan,
                        Rewrite::Changed {
                            values,
                            made,
                            notes: own,
                        },
                    )),
                ) => {
                    own.iter().for_each(|one| note(one.clone(), number));
                    if self.faults.contains(&(number, None)) {
                        note((Kind::Unset, subject(), "had too many or too few values, and keeps only those that its attributes take".to_owned()), number);
                    }
                    let (mut numbers, mut further) = (Vec::new(), String::new());
                    for (entity, values) in made {
                        // New instances that are alike are one.
                        numbers.push(
                            *known
                                .entry(record(&Layout::new(&[*entity]), values, &numbers))
                                .or_insert_with_key(|record| {
                                    last_number += 1;
                                    further += &format!("{line_end}#{last_number}={record};");
                                    note(
                                        (
                                            Kind::Created,
                                            entity.name().to_owned(),
                                            format!("was made for {}", subject()),
                                        ),
                                        last_number,
                                    );
                                    last_number
                                }),
                        );
                    }
                    Some(record(&plan.new, values, &numbers) + ";" + &further)
                }
                _ => continue,
            };
            let range = instance
                .source_range()
                .ok_or_else(|| Error::new(format!("{instance} has no text")))?;
            let own = &source[range.clone()];
            // What stands before the entity's name stays as the exporter wrote it.
            let head = own
                .iter()
                .position(|&byte| byte == b'=')
                .filter(|&end| !own[..end].contains(&b'/'))
                .map(|end| &own[..own.len() - own[end + 1..].trim_ascii_start().len()]);
            text.extend_from_slice(&source[copied..range.start]);
            copied = range.end;
            match replacement {
                Some(record) => text.extend(
                    head.map_or(format!("#{number}=").into_bytes(), <[u8]>::to_vec)
                        .into_iter()
                        .chain(record.into_bytes()),
                ),
                None if text.ends_with(b"\n")
                    && source[copied..].starts_with(line_end.as_bytes()) =>
                {
                    copied += line_end.len()
                }
                None => {}
            }
        }
        text.extend_from_slice(&source[copied..]);
        let changes = notes
            .into_iter()
            .map(|((kind, subject, message), mut instances)| {
                instances.sort_unstable();
                instances.dedup();
                Change {
                    kind,
                    subject,
                    message,
                    instances,
                    step: self.step.renames.new.name(),
                }
            });
        Ok((text, changes.collect()))
    }
}

/// Of all that the text mentions, so that no broken reference or unread record comes to mean a new instance.
fn highest_number(text: &[u8]) -> u64 {
    let number = |rest: &[u8]| {
        str::from_utf8(&rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()])
            .ok()?
            .parse::<u64>()
            .ok()
    };
    text.split(|&byte| byte == b'#')
        .skip(1)
        .filter_map(number)
        .filter(|&number| number < 1 << 62)
        .max()
        .unwrap_or(0)
}

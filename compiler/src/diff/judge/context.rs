//! What every judgement needs: the matching, who uses what, and whom a change affects.

use std::collections::BTreeSet;

use crate::diff::fingerprint::{Fingerprint, Mention};
use crate::diff::kind::Kind;
use crate::diff::matching::Matching;
use crate::diff::sides::{Both, SIDES, Side};
use crate::diff::usage::Usage;
use crate::diff::{Change, Verdict};
use crate::ir::{AttributeId, DeclarationId, EntityId, Schema};

/// Entities of both versions.
pub type Entities = BTreeSet<Both<EntityId>>;

const MOST_NAMES_IN_A_MESSAGE: usize = 3;

pub struct Context<'a> {
    pub matching: &'a Matching<'a>,
    pub schemas: Both<&'a Schema>,
    usage: Both<Usage<'a>>,
}

impl<'a> Context<'a> {
    pub fn new(matching: &'a Matching<'a>) -> Self {
        Self {
            matching,
            schemas: matching.schemas,
            usage: Both::each(|side| Usage::new(matching, side)),
        }
    }

    pub fn usage(&self, side: Side) -> &Usage<'a> {
        &self.usage[side]
    }

    pub fn print(&self, side: Side, owner: DeclarationId) -> Fingerprint<'a> {
        Fingerprint::new(self.matching, side, Some(owner))
    }

    /// A change to a declaration of `side`, or to one of its members.
    pub fn change(
        &self,
        kind: Kind,
        (side, id): (Side, DeclarationId),
        member: Option<&str>,
        message: String,
    ) -> Change {
        Change::new(kind, &self.matching.latest_name(side, id), member, message)
    }

    pub fn attribute_change(
        &self,
        kind: Kind,
        side: Side,
        id: AttributeId,
        message: String,
    ) -> Change {
        let attribute = &self.schemas[side][id];
        let owner = DeclarationId::Entity(attribute.owner);
        self.change(kind, (side, owner), Some(&attribute.name), message)
    }

    /// `Declarer.Member` in the old version.
    pub fn old_subject(&self, id: AttributeId) -> Option<String> {
        let (schema, attribute) = (self.schemas.old, &self.schemas.old[id]);
        Some(format!(
            "{}.{}",
            schema[attribute.owner].name, attribute.name
        ))
    }

    pub fn names(&self, entities: &Entities) -> Vec<String> {
        let names = entities
            .iter()
            .map(|entity| self.schemas.new[entity.new].name.clone());
        sorted(names.collect())
    }

    /// Sets the entities affected and the verdicts on files. Files cannot break through entities
    /// of which they can hold no instance.
    pub fn affect(&self, change: &mut Change, entities: &Entities, files: Both<Verdict>) {
        change.affects = self.names(entities);
        change.files = Both::each(|side| files[side].when(self.can_occur(side, entities)));
    }

    pub fn can_occur(&self, side: Side, entities: &Entities) -> bool {
        entities
            .iter()
            .any(|entity| !self.schemas[side][entity[side]].is_abstract)
    }

    /// On one side, the entities to which a declaration's own text applies.
    pub fn users(&self, side: Side, id: DeclarationId) -> Entities {
        let schema = self.schemas[side];
        let heads = match id {
            DeclarationId::Entity(id) => vec![id],
            DeclarationId::Type(id) => {
                Vec::from_iter(self.usage(side).entities_holding(schema, id))
            }
            DeclarationId::Rule(id) => schema[id].entities.clone(),
            DeclarationId::Constant(_) | DeclarationId::Function(_) => {
                let (usage, target) = (self.usage(side), Mention::Declaration(id));
                let checked = usage
                    .checks_reaching(target)
                    .into_iter()
                    .map(|check| check.owner);
                let derived = usage.attributes_reaching(target).map(|id| schema[id].owner);
                let owners: BTreeSet<_> =
                    checked.chain(derived.map(DeclarationId::Entity)).collect();
                return owners
                    .into_iter()
                    .flat_map(|owner| self.users(side, owner))
                    .collect();
            }
        };
        heads
            .into_iter()
            .flat_map(|head| self.matching.family(side, head))
            .collect()
    }

    /// The entities that use a declaration in both versions.
    pub fn steady_users(&self, pair: Both<DeclarationId>) -> Entities {
        &self.users(Side::Old, pair.old) & &self.users(Side::New, pair.new)
    }

    /// Names the rules that depend on a changed value, and leaves the files to review if any do.
    pub fn note_reach(&self, change: &mut Change, target: Both<Mention>) {
        let checks = SIDES.into_iter().flat_map(|side| {
            let checks = self.usage(side).checks_reaching(target[side]).into_iter();
            checks.map(move |check| (side, check))
        });
        let checks: Vec<_> = checks.collect();
        // The old version's rules matter only where the new one has none left to name.
        let shown = checks.last().map(|&(side, _)| side);
        let names = checks
            .iter()
            .filter(|(side, _)| Some(*side) == shown)
            .map(|(side, check)| {
                let owner = self.matching.latest_name(*side, check.owner);
                check
                    .member
                    .map_or(owner.clone(), |member| format!("{owner}.{member}"))
            });
        change.reached_by = sorted(names.collect());
        if !change.reached_by.is_empty() {
            change.message += &format!("; reached by {}", some_of(&change.reached_by));
            change.files = change.files.map(|verdict| verdict.max(Verdict::Review));
        }
    }
}

fn sorted(mut names: Vec<String>) -> Vec<String> {
    names.sort_by_cached_key(|name| name.to_ascii_lowercase());
    names.dedup();
    names
}

/// The first few names, and how many follow.
pub fn some_of(names: &[String]) -> String {
    match names.split_at_checked(MOST_NAMES_IN_A_MESSAGE) {
        Some((first, rest)) if rest.len() > 1 => {
            format!("{} and {} more", first.join(", "), rest.len())
        }
        _ => names.join(", "),
    }
}

/// The same verdict for the files of both sides.
pub fn both_ways(verdict: Verdict) -> Both<Verdict> {
    Both::each(|_| verdict)
}

/// The verdicts on a constraint that only `side` has: it is the other side's files that meet it.
pub fn constraint_on(side: Side, verdict: Verdict) -> Both<Verdict> {
    side.with(Verdict::Compatible, verdict)
}

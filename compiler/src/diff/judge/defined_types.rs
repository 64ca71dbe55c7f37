//! Changes inside a TYPE declaration, but for its rules.

use rustc_hash::FxHashSet;

use super::acceptance::{Reader, Shape, chosen_as, lineage};
use super::context::Context;
use super::type_change::type_change;
use crate::diff::fingerprint::Mention;
use crate::diff::kind::Kind;
use crate::diff::matching::declaration_of;
use crate::diff::sides::{Both, SIDES, Side, on_either};
use crate::diff::{Change, Verdict};
use crate::ir::{DeclarationId, Enumeration, Item, Named, Schema, Select, TypeId, Underlying};

pub fn changes(context: &Context) -> Vec<Change> {
    let pairs = context.schemas.old.type_ids().filter_map(|old| {
        let new = context.matching.defined_type(Side::Old, old)?;
        Some(Both { old, new })
    });
    pairs
        .flat_map(|ids| TypePair { context, ids }.changes())
        .collect()
}

struct TypePair<'a> {
    context: &'a Context<'a>,
    ids: Both<TypeId>,
}

impl TypePair<'_> {
    fn changes(&self) -> Vec<Change> {
        let shapes =
            Both::each(|side| Shape::of(&self.context.schemas[side][self.ids[side]].underlying));
        let mut changes = match (shapes.old, shapes.new) {
            (Shape::Enumeration(old), Shape::Enumeration(new)) => self.items(Both { old, new }),
            (Shape::Select(old), Shape::Select(new)) => self.members(Both { old, new }),
            _ => Vec::from_iter(type_change(self.context, shapes).map(|found| {
                let mut change = self.change(found.kind, None, found.message);
                change.files = Both::each(|side| {
                    found.files[side].max(Verdict::Breaking.when(self.leaves_a_select(side)))
                });
                change.old_xml = (found.becomes_text && !self.leaves_a_select(Side::Old))
                    .then_some(Verdict::Review);
                change.rust_api = found.rust_api;
                change
            })),
        };
        if !changes.is_empty() {
            let users = self.context.steady_users(self.ids.map(DeclarationId::Type));
            let affects = self.context.names(&users);
            changes
                .iter_mut()
                .for_each(|change| change.affects.clone_from(&affects));
        }
        changes
    }

    /// Whether only on `side` it specialises a SELECT's leaf, and so may stand in its place.
    fn leaves_a_select(&self, side: Side) -> bool {
        let (schemas, there) = (self.context.schemas, side.other());
        let bases = chosen_as(schemas[side], self.ids[side]).into_iter();
        let mut bases = bases.filter_map(|base| self.context.matching.defined_type(side, base));
        bases.any(|base| lineage(schemas[there], self.ids[there]).all(|id| id != base))
    }

    fn change(&self, kind: Kind, member: Option<&str>, message: String) -> Change {
        let subject = (Side::New, DeclarationId::Type(self.ids.new));
        self.context.change(kind, subject, member, message)
    }

    fn items(&self, enumerations: Both<&Enumeration>) -> Vec<Change> {
        let mut changes = Vec::from_iter(self.extensibility());
        for side in SIDES {
            let there = item_names(&enumerations[side.other()].items);
            let own = item_names(&enumerations[side].own_items);
            for item in &enumerations[side].items {
                let name = item.name.to_ascii_uppercase();
                let lists_it = |underlying: &Underlying| match underlying {
                    Underlying::Enumeration(other) => has(&other.own_items, item),
                    _ => false,
                };
                if there.contains(&name)
                    || (!own.contains(&name)
                        && self.is_reported_by_relative(side, lists_it, lists_it))
                {
                    continue;
                }
                let kind = side.pick(Kind::EnumerationItemRemoved, Kind::EnumerationItemAdded);
                let mut change =
                    self.change(kind, Some(&item.name), format!("item {}", kind.action()));
                change.files[side] = Verdict::Breaking;
                change.rust_api =
                    Verdict::Breaking.when(side == Side::Old || !enumerations.old.extensible);
                changes.push(change);
            }
        }
        changes.extend(self.item_order(enumerations));
        changes
    }

    fn item_order(&self, enumerations: Both<&Enumeration>) -> Option<Change> {
        let order = Both::each(|side| {
            let there = item_names(&enumerations[side.other()].own_items);
            let names = enumerations[side]
                .own_items
                .iter()
                .map(|item| item.name.to_ascii_uppercase());
            names
                .filter(|name| there.contains(name))
                .collect::<Vec<_>>()
        });
        order.differ().then(|| {
            let mut change = self.change(
                Kind::EnumerationReordered,
                None,
                "items reordered".to_owned(),
            );
            self.context
                .note_reach(&mut change, self.ids.map(Mention::ItemOrder));
            change
        })
    }

    fn members(&self, selects: Both<&Select>) -> Vec<Change> {
        let context = self.context;
        let mut changes = Vec::from_iter(self.extensibility());
        for side in SIDES {
            let (schema, there) = (context.schemas[side], selects[side.other()]);
            for &member in &selects[side].members {
                let counterpart = context.matching.named(side, member);
                let lists = |member: Option<Named>| {
                    move |underlying: &Underlying| {
                        matches!((underlying, member), (Underlying::Select(other), Some(member))
                            if other.own_members.contains(&member))
                    }
                };
                if counterpart.is_some_and(|member| there.members.contains(&member))
                    || self.is_reported_by_relative(side, lists(Some(member)), lists(counterpart))
                {
                    continue;
                }
                let leaves = leaves(schema, member);
                let reader = Reader { context, side };
                let accepted = leaves
                    .iter()
                    .all(|&leaf| reader.accepts_leaf(leaf, &there.leaves));
                let same_variants = leaves.iter().all(|&leaf| {
                    context
                        .matching
                        .named(side, leaf)
                        .is_some_and(|leaf| there.leaves.contains(&leaf))
                });

                let kind = side.pick(Kind::SelectMemberRemoved, Kind::SelectMemberAdded);
                let name = context.matching.latest_name(side, declaration_of(member));
                let mut change =
                    self.change(kind, Some(&name), format!("member {}", kind.action()));
                if accepted {
                    change.message +=
                        side.pick(", though others cover it", ", though others covered it");
                }
                change.files[side] = Verdict::Breaking.when(!accepted);
                change.files[side.other()] =
                    Verdict::Review.when(accepted && is_select_with_rules(schema, member));
                let exposed = side == Side::Old || self.is_matched_exhaustively();
                change.rust_api = Verdict::Breaking.when(exposed && !same_variants);
                changes.push(change);
            }
        }
        changes
    }

    /// Whether the old SELECT's leaves are variants of an exhaustive enum: its own, or an outer one.
    fn is_matched_exhaustively(&self) -> bool {
        let schema = self.context.schemas.old;
        schema.type_ids().any(|id| match &schema[id].underlying {
            Underlying::Select(select) if !select.extensible => {
                id == self.ids.old || select.nested.contains(&self.ids.old)
            }
            _ => false,
        })
    }

    /// Whether a base or extension that both versions have lists a value on `side` only.
    fn is_reported_by_relative(
        &self,
        side: Side,
        lists_here: impl Fn(&Underlying) -> bool,
        lists_there: impl Fn(&Underlying) -> bool,
    ) -> bool {
        let (schema, this) = (self.context.schemas[side], self.ids[side]);
        !lists_here(&schema[this].underlying)
            && schema.type_ids().any(|id| {
                lists_here(&schema[id].underlying)
                    && (extends(schema, id, this) || extends(schema, this, id))
                    && self
                        .context
                        .matching
                        .defined_type(side, id)
                        .is_some_and(|id| {
                            !lists_there(&self.context.schemas[side.other()][id].underlying)
                        })
            })
    }

    fn extensibility(&self) -> Option<Change> {
        let heads =
            Both::each(|side| Head::of(&self.context.schemas[side][self.ids[side]].underlying));
        let rebased = on_either(|side| {
            let base = heads[side].base;
            base.is_some_and(|base| {
                let there = self.context.matching.defined_type(side, base);
                there.is_none() || there != heads[side.other()].base
            })
        });
        if !rebased
            && !heads
                .map(|head| (head.extensible, head.generic_entity))
                .differ()
        {
            return None;
        }
        let text = Both::each(|side| heads[side].text(self.context.schemas[side]));
        let message = format!("extensibility changed: {} → {}", text.old, text.new);
        let mut change = self.change(Kind::ExtensibilityChanged, None, message);
        change.rust_api = Verdict::Breaking.when(heads.new.extensible && !heads.old.extensible);
        Some(change)
    }
}

/// What stands before the list of an enumeration or SELECT.
#[derive(Clone, Copy, Default)]
struct Head {
    extensible: bool,
    generic_entity: bool,
    base: Option<TypeId>,
}

impl Head {
    fn of(underlying: &Underlying) -> Self {
        match underlying {
            Underlying::Type(_) => Self::default(),
            Underlying::Enumeration(enumeration) => Self {
                extensible: enumeration.extensible,
                generic_entity: false,
                base: enumeration.based_on,
            },
            Underlying::Select(select) => Self {
                extensible: select.extensible,
                generic_entity: select.generic_entity,
                base: select.based_on,
            },
        }
    }

    fn text(self, schema: &Schema) -> String {
        let openness = if self.extensible {
            "EXTENSIBLE"
        } else {
            "closed"
        };
        let entities = if self.generic_entity {
            " GENERIC_ENTITY"
        } else {
            ""
        };
        let base = self
            .base
            .map(|id| format!(", BASED_ON {}", schema[id].name));
        format!("{openness}{entities}{}", base.unwrap_or_default())
    }
}

fn extends(schema: &Schema, extension: TypeId, base: TypeId) -> bool {
    let base_of = |id: &TypeId| Head::of(&schema[*id].underlying).base;
    std::iter::successors(base_of(&extension), base_of).any(|id| id == base)
}

/// In upper case.
fn item_names(items: &[Item]) -> FxHashSet<String> {
    items
        .iter()
        .map(|item| item.name.to_ascii_uppercase())
        .collect()
}

fn has(items: &[Item], item: &Item) -> bool {
    items
        .iter()
        .any(|other| other.name.eq_ignore_ascii_case(&item.name))
}

/// The rules of a nested SELECT hold for every value of it, also for one that another member covers.
fn is_select_with_rules(schema: &Schema, member: Named) -> bool {
    let Named::Type(id) = member else {
        return false;
    };
    let (names, Shape::Select(select)) = Shape::of(&schema[id].underlying).resolve(schema) else {
        return false;
    };
    let mut all = names.iter().chain(&select.nested).chain([&id]);
    all.any(|&id| !schema[id].where_rules.is_empty())
}

fn leaves(schema: &Schema, member: Named) -> Vec<Named> {
    match member {
        Named::Type(id) => match Shape::of(&schema[id].underlying).resolve(schema).1 {
            Shape::Select(select) => select.leaves.clone(),
            _ => vec![member],
        },
        Named::Entity(_) => vec![member],
    }
}

//! WHERE and UNIQUE rules, matched by what they say before how they are labelled.

use std::collections::BTreeSet;

use super::context::{Context, Entities, both_ways, constraint_on};
use crate::diff::Verdict::{self, Breaking, Compatible, Review};
use crate::diff::kind::Kind;
use crate::diff::matching::declarations;
use crate::diff::sides::{Both, SIDES, Side, take_pairs};
use crate::diff::{Change, detail};
use crate::ir::{DeclarationId, Span};

pub struct Rule<'a> {
    owner: DeclarationId,
    label: &'a str,
    span: Span,
    pub fingerprint: String,
    /// The keys of its attributes, if it is a UNIQUE rule.
    unique: Option<BTreeSet<String>>,
}

impl Rule<'_> {
    fn kind(&self, where_rule: Kind, unique_rule: Kind) -> Kind {
        if self.unique.is_some() {
            unique_rule
        } else {
            where_rule
        }
    }

    fn noun(&self) -> &'static str {
        if self.unique.is_some() {
            "UNIQUE rule"
        } else {
            "WHERE rule"
        }
    }

    /// For files that were not held to it. Whether a condition can fail is not decidable.
    fn demand(&self) -> Verdict {
        if self.unique.is_some() {
            Breaking
        } else {
            Review
        }
    }

    /// For code that calls it by its label; only an entity's WHERE rules are methods.
    fn loss(&self) -> Verdict {
        Breaking.when(self.unique.is_none() && matches!(self.owner, DeclarationId::Entity(_)))
    }

    fn is_labelled(&self) -> bool {
        !self.label.starts_with(|c: char| c.is_ascii_digit())
    }
}

pub fn rules_of<'a>(context: &Context<'a>, side: Side, owner: DeclarationId) -> Vec<Rule<'a>> {
    let schema = context.schemas[side];
    let conditions = schema.where_rules(owner).iter().map(|rule| Rule {
        owner,
        label: &rule.label,
        span: rule.span,
        fingerprint: context.print(side, owner).of_expr(&rule.condition).text,
        unique: None,
    });
    let unique_rules = match owner {
        DeclarationId::Entity(id) => &schema[id].unique_rules[..],
        _ => &[],
    };
    let keys = unique_rules.iter().map(|rule| Rule {
        owner,
        label: &rule.label,
        span: rule.span,
        fingerprint: context.print(side, owner).of_unique_rule(rule).text,
        unique: Some(
            rule.attributes
                .iter()
                .map(|&id| context.matching.exact_attribute_key(side, id))
                .collect(),
        ),
    });
    conditions.chain(keys).collect()
}

pub fn changes(context: &Context) -> Vec<Change> {
    let rules = Both::each(|side| {
        let owners = declarations(context.schemas[side]);
        owners
            .flat_map(|owner| rules_of(context, side, owner))
            .collect::<Vec<_>>()
    });
    let own = |side: Side, owner| {
        let start = rules[side].partition_point(|rule| rule.owner < owner);
        rules[side][start..]
            .iter()
            .take_while(move |rule| rule.owner == owner)
    };
    let mut changes = Vec::new();
    // Those of entities that only one side has may have moved, but are not reported alone.
    let mut loose = Both::each(|side| {
        context
            .matching
            .unmatched(side)
            .flat_map(|owner| own(side, owner))
            .collect::<Vec<_>>()
    });
    for owners in context.matching.pairs() {
        let mut rules = Both::each(|side| own(side, owners[side]).collect());
        take_pairs(&mut rules, |pair| {
            say_the_same(pair) && have_one_label(pair)
        });
        let relabelled = take_pairs(&mut rules, say_the_same).into_iter();
        let renames = relabelled.filter(|pair| pair.old.is_labelled() || pair.new.is_labelled());
        changes.extend(renames.map(|pair| renamed(context, pair)));
        let rewritten = take_pairs(&mut rules, have_one_label).into_iter();
        changes.extend(rewritten.map(|pair| changed(context, pair)));
        loose.old.append(&mut rules.old);
        loose.new.append(&mut rules.new);
    }

    let moves = moves(context, &loose);
    changes.extend(moves.iter().map(|&pair| moved(context, pair, &moves)));
    for side in SIDES {
        let lone = loose[side].iter().filter(|&&rule| {
            context.matching.counterpart(side, rule.owner).is_some()
                && !moves.iter().any(|pair| std::ptr::eq(pair[side], rule))
        });
        changes.extend(lone.map(|rule| one_sided(context, side, rule)));
    }
    changes
}

fn say_the_same(pair: Both<&Rule>) -> bool {
    pair.old.fingerprint == pair.new.fingerprint && pair.old.noun() == pair.new.noun()
}

fn have_one_label(pair: Both<&Rule>) -> bool {
    pair.old.label.eq_ignore_ascii_case(pair.new.label) && pair.old.noun() == pair.new.noun()
}

/// Rules that some entity has in both versions, from different declarers.
fn moves<'a>(context: &Context, loose: &Both<Vec<&'a Rule<'a>>>) -> Vec<Both<&'a Rule<'a>>> {
    let pairs = loose
        .old
        .iter()
        .flat_map(|&old| loose.new.iter().map(move |&new| Both { old, new }));
    let moves = pairs.filter(|&pair| {
        let owners = pair.map(|rule| rule.owner);
        say_the_same(pair)
            && matches!(
                (owners.old, owners.new),
                (DeclarationId::Entity(_), DeclarationId::Entity(_))
            )
            && SIDES
                .into_iter()
                .any(|side| context.matching.counterpart(side, owners[side]).is_some())
            && !context.steady_users(owners).is_empty()
    });
    moves.collect()
}

fn change(context: &Context, kind: Kind, side: Side, rule: &Rule, words: String) -> Change {
    context.change(
        kind,
        (side, rule.owner),
        Some(rule.label),
        format!("{} {words}", rule.noun()),
    )
}

/// The rules of a type or a global rule hold whether or not an entity of both versions uses them.
fn affect(
    context: &Context,
    change: &mut Change,
    rule: &Rule,
    entities: &Entities,
    files: Both<Verdict>,
) {
    context.affect(change, entities, files);
    if !matches!(rule.owner, DeclarationId::Entity(_)) {
        change.files = files;
    }
}

fn one_sided(context: &Context, side: Side, rule: &Rule) -> Change {
    let removed = rule.kind(Kind::WhereRuleRemoved, Kind::UniqueRuleRemoved);
    let kind = side.pick(
        removed,
        rule.kind(Kind::WhereRuleAdded, Kind::UniqueRuleAdded),
    );
    let mut change = change(context, kind, side, rule, kind.action().to_string());
    let there = context.matching.counterpart(side, rule.owner);
    let users = there.map(|there| context.steady_users(side.with(rule.owner, there)));
    affect(
        context,
        &mut change,
        rule,
        &users.unwrap_or_default(),
        constraint_on(side, rule.demand()),
    );
    change.rust_api = rule.loss().when(side == Side::Old);
    change.detail = Some(detail::one_sided(side, context.schemas[side], rule.span));
    change
}

fn renamed(context: &Context, pair: Both<&Rule>) -> Change {
    let kind = pair
        .new
        .kind(Kind::WhereRuleRenamed, Kind::UniqueRuleRenamed);
    let mut change = change(
        context,
        kind,
        Side::New,
        pair.new,
        format!("renamed from {}", pair.old.label),
    );
    change.affects = context.names(&context.steady_users(pair.map(|rule| rule.owner)));
    change.old_subject = Some(old_subject(context, pair.old));
    change.rust_api = pair.old.loss();
    change
}

fn old_subject(context: &Context, rule: &Rule) -> String {
    format!(
        "{}.{}",
        context.matching.name(Side::Old, rule.owner),
        rule.label
    )
}

fn changed(context: &Context, pair: Both<&Rule>) -> Change {
    let kind = pair
        .new
        .kind(Kind::WhereRuleChanged, Kind::UniqueRuleChanged);
    let mut change = change(context, kind, Side::New, pair.new, "changed".to_owned());
    let files = match pair.map(|rule| rule.unique.as_ref()).transpose() {
        // What is unique in some attributes is unique in more.
        Some(keys) => Both::each(|side| Breaking.when(!keys[side].is_subset(keys[side.other()]))),
        None => both_ways(Review),
    };
    affect(
        context,
        &mut change,
        pair.new,
        &context.steady_users(pair.map(|rule| rule.owner)),
        files,
    );
    change.detail = Some(detail::difference(
        context.schemas,
        pair.map(|rule| rule.span),
    ));
    change
}

fn moved(context: &Context, pair: Both<&Rule>, moves: &[Both<&Rule>]) -> Change {
    let kind = pair.new.kind(Kind::WhereRuleMoved, Kind::UniqueRuleMoved);
    let source = old_subject(context, pair.old);
    let mut change = change(
        context,
        kind,
        Side::New,
        pair.new,
        format!("moved from {source}"),
    );
    change.old_subject = Some(source);
    // For each side, the entities that are held to the rule there and to no copy on the other.
    let lone = Both::each(|side| {
        let copies = moves
            .iter()
            .filter(|other| std::ptr::eq(other[side], pair[side]));
        let mut held = context.users(side, pair[side].owner);
        for copy in copies {
            held = &held - &context.users(side.other(), copy[side.other()].owner);
        }
        held
    });
    let kept = context.steady_users(pair.map(|rule| rule.owner));
    change.affects = context.names(&(&kept | &(&lone.old | &lone.new)));
    change.files = Both::each(|side| {
        // Instances of different subtypes must now differ from each other too.
        let spans_more = pair.new.unique.is_some()
            && context.can_occur(
                side,
                &(&context.users(side.other(), pair[side.other()].owner) - &kept),
            );
        let newly_held = context.can_occur(side, &lone[side.other()]);
        if newly_held || spans_more {
            pair.new.demand()
        } else {
            Compatible
        }
    });
    change.rust_api = pair
        .old
        .loss()
        .when(!lone.old.is_empty() || !have_one_label(pair));
    change
}

//! What an inverse attribute demands of files: how many instances may refer to one.

use super::acceptance::{Limit, Reader, UNLIMITED, sizes};
use super::context::{Context, Entities};
use super::references::targets_there;
use crate::diff::Verdict::{self, Breaking, Compatible, Review};
use crate::diff::fingerprint::Mention;
use crate::diff::sides::{Both, Side};
use crate::ir::{
    AggregateKind, Attribute, AttributeId, AttributeKind, DeclarationId, EntityId, Type,
};

fn counts(inverse: &Attribute) -> (Limit<'_>, Limit<'_>) {
    match &inverse.ty {
        Type::Aggregate(aggregate) => sizes(aggregate),
        _ => (Limit::Number(1), Limit::Number(1)),
    }
}

/// What an attribute that `holders` have only on `side` does to the other side's files, if it is
/// an inverse.
pub fn demand(context: &Context, side: Side, id: AttributeId, holders: &Entities) -> Verdict {
    let inverse = &context.schemas[side][id];
    let AttributeKind::Inverse { entity, attribute } = inverse.kind else {
        return Compatible;
    };
    // Files that cannot hold such a reference meet any upper bound.
    let forms = targets_there(
        context,
        side,
        context.matching.family(side, entity),
        attribute,
    );
    let referred = forms.iter().any(|targets| {
        holders
            .iter()
            .any(|holder| Reader { context, side }.accepts_entity(holder[side], targets))
    });
    let most = Limit::Number(if referred { UNLIMITED } else { 0 });
    let side = side.other();
    Reader { context, side }.fits((Limit::Number(0), most), counts(inverse))
}

/// Whether an inverse of both versions counts one of these entities, and a bound or a rule minds.
pub fn count_any_of(context: &Context, side: Side, entities: &[EntityId]) -> bool {
    let schema = context.schemas[side];
    let counts_one = |&id: &AttributeId| match schema[id].kind {
        AttributeKind::Inverse { entity, .. } => entities.contains(&entity),
        _ => false,
    };
    let is_steady = |&id: &AttributeId| {
        let there = context.matching.attribute(side, id);
        there.is_some_and(|there| counts_the_same(context, side.with(id, there)))
    };
    let is_minded = |id: AttributeId| {
        let is_free = matches!(
            counts(&schema[id]),
            (Limit::Number(0), Limit::Number(UNLIMITED))
        );
        let usage = context.usage(side);
        !is_free || !usage.checks_reaching(Mention::Attribute(id)).is_empty()
    };
    schema
        .attribute_ids()
        .filter(counts_one)
        .filter(is_steady)
        .any(is_minded)
}

pub fn counts_the_same(context: &Context, pair: Both<AttributeId>) -> bool {
    let sources = Both::each(|side| {
        let owner = DeclarationId::Entity(context.schemas[side][pair[side]].owner);
        context.print(side, owner).of_source(pair[side]).text
    });
    !sources.differ()
}

/// The verdicts on files for an inverse that both versions have.
pub fn files(context: &Context, pair: Both<AttributeId>, holders: &Entities) -> Both<Verdict> {
    let inverses = Both::each(|side| &context.schemas[side][pair[side]]);
    let is_bag = inverses.map(|inverse| match &inverse.ty {
        Type::Aggregate(aggregate) => aggregate.kind == AggregateKind::Bag,
        _ => false,
    });
    let counted_anew = is_bag.differ() || !counts_the_same(context, pair);
    Both::each(|side| {
        let there = side.other();
        let bounds = Reader { context, side }.fits(counts(inverses[side]), counts(inverses[there]));
        bounds.max(
            demand(context, there, pair[there], holders)
                .min(Review)
                .when(counted_anew),
        )
    })
}

/// The accessor gives an iterator or one result, of views of one entity.
pub fn rust_api(context: &Context, pair: Both<AttributeId>) -> Verdict {
    let signatures = Both::each(|side| {
        let inverse = &context.schemas[side][pair[side]];
        let entity = match inverse.kind {
            AttributeKind::Inverse { entity, .. } => context.matching.entity_pair(side, entity),
            _ => None,
        };
        (matches!(inverse.ty, Type::Aggregate(_)), entity)
    });
    Breaking.when(signatures.differ() || signatures.old.1.is_none())
}

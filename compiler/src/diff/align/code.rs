//! Renamed functions, constants and global rules: those that nothing but the name tells apart.

use std::collections::BTreeMap;

use crate::diff::fingerprint::Fingerprint;
use crate::diff::matching::Matching;
use crate::diff::sides::{Both, SIDES};
use crate::ir::DeclarationId;

pub fn renames(matching: &Matching) -> Vec<Both<DeclarationId>> {
    let mut alike: BTreeMap<_, Both<Vec<_>>> = BTreeMap::new();
    for side in SIDES {
        let schema = matching.schemas[side];
        for id in matching.unmatched(side) {
            let kind = match id {
                DeclarationId::Entity(_) | DeclarationId::Type(_) => continue,
                DeclarationId::Constant(_) => "constant",
                DeclarationId::Function(_) => "function",
                DeclarationId::Rule(_) => "rule",
            };
            let body = Fingerprint::new(matching, side, Some(id)).of_body(id);
            let rules = schema.where_rules(id).iter();
            let whole = rules.fold(body, |print, rule| print.of_expr(&rule.condition));
            let parent = schema.declaration(id).1.parent;
            let parent = parent.map(|parent| matching.key(side, parent));
            alike.entry((kind, parent, whole.text)).or_default()[side].push(id);
        }
    }
    let sole = alike
        .values()
        .filter_map(|ids| match (&ids.old[..], &ids.new[..]) {
            (&[old], &[new]) => Some(Both { old, new }),
            _ => None,
        });
    sole.collect()
}

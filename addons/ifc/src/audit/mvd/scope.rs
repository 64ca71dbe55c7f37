//! Which of an expression's RuleIDs each part of a template can bind.

use rustc_hash::FxHashSet;

use super::view::{EntityRule, File};

/// The names that begin with the prefixes of the grafts so far, and the length of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Scope {
    names: u64,
    offset: usize,
}

impl Scope {
    pub const ALL: Self = Self {
        names: u64::MAX,
        offset: 0,
    };

    fn candidates(self, names: &[String]) -> impl Iterator<Item = (usize, &str)> {
        names
            .iter()
            .enumerate()
            .filter(move |(place, _)| self.names >> place & 1 == 1)
            .map(move |(place, name)| (place, &name[self.offset..]))
    }

    pub fn enter(self, names: &[String], prefix: &str) -> Self {
        let names = self
            .candidates(names)
            .filter(|(_, rest)| rest.starts_with(prefix))
            .fold(0, |all, (place, _)| all | 1 << place);
        Self {
            names,
            offset: if names == 0 {
                0
            } else {
                self.offset + prefix.len()
            },
        }
    }

    /// The place of the name that a RuleID stands for here.
    pub fn find(self, names: &[String], id: &str) -> Option<usize> {
        self.candidates(names)
            .find(|&(_, rest)| rest == id && !id.is_empty())
            .map(|(place, _)| place)
    }
}

/// The attribute rules right below an entity rule, those of its grafts' sub-templates too.
pub(super) fn below(
    file: &File,
    rule: &EntityRule,
    names: &[String],
    scope: Scope,
) -> Vec<(usize, Scope)> {
    let mut rules: Vec<_> = rule.rules.iter().map(|&rule| (rule, scope)).collect();
    let mut templates: Vec<_> = rule
        .grafts
        .iter()
        .map(|(template, prefix)| (*template, scope.enter(names, prefix)))
        .collect();
    while let Some((template, scope)) = templates.pop() {
        rules.extend(
            file.templates[template]
                .rules
                .iter()
                .map(|&rule| (rule, scope)),
        );
        templates.extend(
            file.templates[template]
                .sub_templates
                .iter()
                .map(|&inner| (inner, scope)),
        );
    }
    rules
}

/// Whether these attribute rules, or any below them, bind one of the names.
pub(super) fn reaches(file: &File, names: &[String], mut pending: Vec<(usize, Scope)>) -> bool {
    let mut seen = FxHashSet::default();
    while let Some((place, scope)) = pending.pop() {
        let rule = &file.attribute_rules[place];
        if scope.names == 0 || !seen.insert((place, scope)) {
            continue;
        }
        if [&rule.name]
            .into_iter()
            .chain(
                rule.alternatives
                    .iter()
                    .map(|alternative| &alternative.name),
            )
            .any(|id| scope.find(names, id).is_some())
        {
            return true;
        }
        pending.extend(
            rule.alternatives
                .iter()
                .flat_map(|alternative| below(file, alternative, names, scope)),
        );
    }
    false
}

/// The RuleIDs of a template and of those that it refers to, without prefixes.
pub(super) fn rule_ids(file: &File, template: usize) -> Vec<&str> {
    let used = file.templates_used_by(template).into_iter();
    let mut rules: Vec<_> = used
        .flat_map(|place| &file.templates[place].rules)
        .collect();
    let mut ids = Vec::new();
    while let Some(&place) = rules.pop() {
        let rule = &file.attribute_rules[place];
        ids.push(rule.name.as_str());
        for alternative in &rule.alternatives {
            ids.push(&alternative.name);
            rules.extend(&alternative.rules);
        }
    }
    ids
}

pub(super) fn binds(file: &File, template: usize, name: &str) -> bool {
    reaches(
        file,
        &[name.to_owned()],
        file.templates[template]
            .rules
            .iter()
            .map(|&rule| (rule, Scope::ALL))
            .collect(),
    )
}

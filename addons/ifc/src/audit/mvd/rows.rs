//! Follows a template through a model, for one expression.

use std::rc::Rc;

use express_runtime::{Cancellation, Instance, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

use super::compare::{Member, members};
use super::grammar::{Expression, Metric, Operand};
use super::scope::{Scope, below, reaches};
use super::summary::{Summariser, Summary, Undecided};
use super::view::{AttributeRule, EntityRule, File};
use crate::audit::options::until_cancelled;

/// Of attributes followed one from another, which a template that refers to itself does without end.
pub(super) const MOST_DEPTH: usize = 100;

/// None at all if a constraint rules the instance out.
type Rows<'m> = Vec<Summary<'m>>;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub file: &'a File,
    pub schema: &'static Schema,
    pub cancellation: &'a Cancellation,
}

/// A template on some instances.
#[derive(Clone, Copy)]
pub(super) struct Table<'a, 'm> {
    pub context: Context<'a>,
    pub template: usize,
    pub population: &'a [Instance<'m>],
}

impl<'a, 'm> Table<'a, 'm> {
    /// The template, or the sub-template for the instance's more specific entity.
    fn specialised(self, template: usize, instance: Instance<'m>) -> usize {
        let depth = |place: usize| {
            let entities = self.context.file.templates[place]
                .entities
                .iter()
                .filter(|entity| instance.is_a(entity));
            entities
                .filter_map(|entity| self.context.schema.entity(entity))
                .map(|entity| entity.all_supertypes().count())
                .max()
        };
        let deeper = self.context.file.templates[template]
            .sub_templates
            .iter()
            .copied()
            .find(|&inner| depth(inner) > depth(template));
        deeper.map_or(template, |inner| self.specialised(inner, instance))
    }

    pub fn rules_below(
        self,
        rule: &'a EntityRule,
        instance: Instance<'m>,
        names: &[String],
        scope: Scope,
    ) -> Vec<(usize, Scope)> {
        let grafted = rule.grafts.iter().flat_map(|(template, prefix)| {
            let scope = scope.enter(names, prefix);
            self.context.file.templates[self.specialised(*template, instance)]
                .rules
                .iter()
                .map(move |&rule| (rule, scope))
        });
        rule.rules
            .iter()
            .map(|&rule| (rule, scope))
            .chain(grafted)
            .collect()
    }

    pub fn top_rules(self) -> Vec<(usize, Scope)> {
        self.context.file.templates[self.template]
            .rules
            .iter()
            .map(|&rule| (rule, Scope::ALL))
            .collect()
    }

    /// The values of a name in all rows of an instance, whatever the constraints say.
    fn values(self, instance: Instance<'m>, name: &String) -> Vec<Member<'m>> {
        let names = std::slice::from_ref(name);
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: Vec<_> = self
            .top_rules()
            .into_iter()
            .rev()
            .map(|rule| (instance, rule))
            .collect();
        while let Some((instance, (place, scope))) = pending.pop() {
            if !seen.insert((instance, place, scope))
                || !reaches(self.context.file, names, vec![(place, scope)])
            {
                continue;
            }
            let rule = &self.context.file.attribute_rules[place];
            for member in members(instance, &rule.attribute) {
                let matching: Vec<_> = rule
                    .alternatives
                    .iter()
                    .filter(|alternative| member.passes(self.context.schema, &alternative.entity))
                    .collect();
                if let Some(inner) = member.value.as_reference() {
                    pending.extend(
                        matching
                            .iter()
                            .flat_map(|alternative| {
                                self.rules_below(alternative, inner, names, scope)
                            })
                            .map(|rule| (inner, rule)),
                    );
                }
                found.extend(
                    matching
                        .iter()
                        .any(|alternative| {
                            [&rule.name, &alternative.name]
                                .iter()
                                .any(|id| scope.find(names, id).is_some())
                        })
                        .then_some(member),
                );
            }
        }
        found
    }
}

pub(super) struct Search<'a, 'm> {
    table: Table<'a, 'm>,
    summariser: Summariser<'a>,
    /// Whether all branches count, for `is_found`; else only those that bind a name.
    explores: bool,
    is_relevant: FxHashMap<(usize, Scope), bool>,
    /// While one is being worked out it is an empty row, which ends a cycle.
    known: FxHashMap<(usize, Scope, Instance<'m>), Rc<Rows<'m>>>,
    /// For each name that is asked to be unique, how many instances have each value.
    counts: FxHashMap<usize, FxHashMap<String, usize>>,
    constraints: FxHashMap<*const Expression, Self>,
    /// A constraint has looked into another branch, so what is known holds for one root only.
    is_tied_to_root: bool,
}

impl<'a, 'm> Search<'a, 'm> {
    pub fn new(table: Table<'a, 'm>, expression: &'a Expression, explores: bool) -> Self {
        let readings = expression.terms.iter().flat_map(|term| {
            [
                Some(term.subject),
                if let Operand::Other(other) = term.operand {
                    Some(other)
                } else {
                    None
                },
            ]
        });
        let count = |name: usize| {
            let mut counts = FxHashMap::default();
            for &instance in until_cancelled(table.population, table.context.cancellation) {
                let keys: FxHashSet<_> = table
                    .values(instance, &expression.names[name])
                    .iter()
                    .map(Member::key)
                    .collect();
                keys.into_iter()
                    .for_each(|key| *counts.entry(key).or_default() += 1);
            }
            (name, counts)
        };
        let counts = readings
            .flatten()
            .filter(|(_, metric)| *metric == Metric::Unique)
            .map(|(name, _)| count(name))
            .collect();
        Self {
            table,
            summariser: Summariser::new(table.context.schema, expression),
            explores,
            counts,
            is_relevant: FxHashMap::default(),
            known: FxHashMap::default(),
            constraints: FxHashMap::default(),
            is_tied_to_root: false,
        }
    }

    /// Whether one row of the instance satisfies the expression.
    pub fn holds(&mut self, root: Instance<'m>) -> Result<bool, Undecided> {
        if std::mem::take(&mut self.is_tied_to_root) {
            self.known.clear();
        }
        let rules = self.table.top_rules();
        let needs_finding = self.explores && !rules.is_empty();
        Ok(self
            .all(rules, root, root, 0)?
            .iter()
            .any(|row| self.summariser.is_true(row) && (row.is_found || !needs_finding)))
    }

    fn names(&self) -> &'a [String] {
        &self.summariser.expression.names
    }

    fn bind(&self, name: usize, member: &Member<'m>) -> Summary<'m> {
        self.summariser.bind(name, member, &|| {
            self.counts
                .get(&name)
                .and_then(|counts| counts.get(&member.key()))
                .is_none_or(|&count| count < 2)
        })
    }

    /// Sibling rules multiply.
    fn all(
        &mut self,
        rules: Vec<(usize, Scope)>,
        instance: Instance<'m>,
        root: Instance<'m>,
        depth: usize,
    ) -> Result<Rows<'m>, Undecided> {
        if depth > MOST_DEPTH {
            return Err("its template leads through more than 100 attributes, which is the limit");
        }
        let file = self.table.context.file;
        let mut rows = vec![Summary::default()];
        let goes_on = self.explores
            && rules
                .iter()
                .any(|&(place, _)| !file.attribute_rules[place].is_leaf());
        for (place, scope) in rules {
            let rule = &file.attribute_rules[place];
            let names = self.names();
            // An unnamed attribute beside the way, such as a Description, is not what the template is about.
            let explores = self.explores && !(goes_on && rule.name.is_empty() && rule.is_leaf());
            if !*self.is_relevant.entry((place, scope)).or_insert_with(|| {
                explores || rule.is_guard() || reaches(file, names, vec![(place, scope)])
            }) {
                continue;
            }
            let key = (place, scope, instance);
            if !self.known.contains_key(&key) {
                self.known.insert(key, Rc::new(vec![Summary::default()]));
                match self.attribute(rule, scope, instance, root, depth) {
                    Ok(own) => self.known.insert(key, Rc::new(own)),
                    Err(cause) => {
                        self.known.remove(&key);
                        return Err(cause);
                    }
                };
            }
            rows = self.summariser.product(&rows, &self.known[&key])?;
        }
        Ok(rows)
    }

    /// The members of an attribute add rows; the entity rules that take one member share its rows.
    fn attribute(
        &mut self,
        rule: &'a AttributeRule,
        scope: Scope,
        instance: Instance<'m>,
        root: Instance<'m>,
        depth: usize,
    ) -> Result<Rows<'m>, Undecided> {
        let names = self.names();
        let mut rows = Vec::new();
        for member in members(instance, &rule.attribute) {
            if self.table.context.cancellation.is_cancelled() {
                return Err("the audit was cancelled");
            }
            let mut joined: Option<Rows> = None;
            for alternative in &rule.alternatives {
                if !member.passes(self.table.context.schema, &alternative.entity)
                    || !self.is_allowed(rule, alternative, &member, root, depth)?
                {
                    continue;
                }
                let ids = [&rule.name, &alternative.name]
                    .into_iter()
                    .filter_map(|id| scope.find(names, id));
                let mut own = ids.fold(Summary::default(), |own, name| {
                    own.with(&self.bind(name, &member))
                });
                let inner = member.value.as_reference().map(|inner| {
                    (
                        self.table.rules_below(alternative, inner, names, scope),
                        inner,
                    )
                });
                own.is_found =
                    self.explores && inner.as_ref().is_none_or(|(rules, _)| rules.is_empty());
                let inner = match inner {
                    Some((rules, inner)) => self.all(rules, inner, root, depth + 1)?,
                    None => vec![Summary::default()],
                };
                if !inner.is_empty() {
                    let own = self.summariser.product(&inner, &[own])?;
                    joined = Some(match joined {
                        Some(others) => self.summariser.product(&others, &own)?,
                        None => own,
                    });
                }
            }
            joined
                .into_iter()
                .flatten()
                .try_for_each(|row| self.summariser.add(&mut rows, row))?;
        }
        rows.extend(
            (rows.is_empty()
                && !(rule.is_guard() && instance.attribute(&rule.attribute).is_some()))
            .then(Summary::default),
        );
        Ok(rows)
    }

    fn is_allowed(
        &mut self,
        rule: &'a AttributeRule,
        alternative: &'a EntityRule,
        member: &Member<'m>,
        root: Instance<'m>,
        depth: usize,
    ) -> Result<bool, Undecided> {
        for constraint in rule.constraints_of(alternative) {
            let table = self.table;
            let expression = constraint.expression.as_ref();
            let expression = expression.ok_or("a constraint of its template could not be read")?;
            let search = self
                .constraints
                .entry(expression)
                .or_insert_with(|| Self::new(table, expression, false));
            let names = &expression.names[..];
            let mut own = Summary::default();
            for (place, name) in names.iter().enumerate() {
                let alone = std::slice::from_ref(name);
                if ["", &rule.name, &alternative.name].contains(&name.as_str()) {
                    own = own.with(&search.bind(place, member));
                } else if !reaches(
                    table.context.file,
                    alone,
                    below(table.context.file, alternative, alone, Scope::ALL),
                ) {
                    own = table
                        .values(root, name)
                        .iter()
                        .fold(own, |own, other| own.with(&search.bind(place, other)));
                    self.is_tied_to_root = true;
                }
            }
            let rows = match member.value.as_reference() {
                Some(inner) => search.all(
                    table.rules_below(alternative, inner, names, Scope::ALL),
                    inner,
                    root,
                    depth + 1,
                )?,
                None => vec![Summary::default()],
            };
            if !rows
                .into_iter()
                .any(|row| search.summariser.is_true(&row.with(&own)))
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

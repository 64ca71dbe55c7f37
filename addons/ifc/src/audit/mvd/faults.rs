//! Finds the mistakes in the templates that a query depends on: malformed XML structure, and names that the model's
//! schema lacks.

use express_runtime::{EntityInfo, Schema, ValueType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::compare::named_type;
use super::grammar::{Metric, Operand};
use super::scope::{Scope, below, reaches};
use super::view::{File, Query, Rule, Rules};
use crate::audit::fault::{Fault, Versions};

const SIMPLE_TYPES: [&str; 8] = [
    "", "BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING",
];

pub(super) struct TemplateFaults<'a> {
    file: &'a File,
    schema: &'static Schema,
    /// By the place of a template.
    of_templates: FxHashMap<usize, Vec<Fault>>,
    /// By the place of an attribute rule. Each has the place of its entity rule, if it is in one.
    of_rules: FxHashMap<usize, Vec<(Option<usize>, Fault)>>,
}

impl<'a> TemplateFaults<'a> {
    pub fn new(file: &'a File, schema: &'static Schema) -> Self {
        let mut faults = Self {
            file,
            schema,
            of_templates: FxHashMap::default(),
            of_rules: FxHashMap::default(),
        };
        for (place, (template, users)) in file.templates.iter().zip(users(file)).enumerate() {
            let versions = Versions {
                schema,
                declared: &template.versions,
            };
            let mut own = template.faults.clone();
            let entities = template.entities.iter();
            let unknown = entities.filter_map(|name| unknown_type(versions, template.line, name));
            own.extend(unknown.filter(|fault| fault.is_certain));
            if !own.is_empty() {
                faults.of_templates.insert(place, own);
            }
            let owners: Vec<_> = users.into_iter().collect();
            faults.check_rules(versions, &template.rules, &owners);
        }
        faults
    }

    /// `owners` are the entities on which the rules are followed.
    fn check_rules(&mut self, versions: Versions, rules: &[usize], owners: &[&str]) {
        for &place in rules {
            let rule = &self.file.attribute_rules[place];
            let unknown = unknown_attribute(versions, rule.line, &rule.attribute, owners);
            let in_constraints = rule
                .constraints
                .iter()
                .flat_map(|one| unknown_operands(versions, one));
            let mut own: Vec<_> = unknown
                .into_iter()
                .chain(in_constraints)
                .map(|fault| (None, fault))
                .collect();
            for (choice, alternative) in rule.alternatives.iter().enumerate() {
                let unknown = unknown_type(versions, alternative.line, &alternative.entity);
                if unknown.is_none() {
                    self.check_rules(versions, &alternative.rules, &[&alternative.entity]);
                }
                let constraints = alternative.constraints.iter();
                let in_constraints = constraints.flat_map(|one| unknown_operands(versions, one));
                own.extend(
                    unknown
                        .into_iter()
                        .chain(in_constraints)
                        .map(|fault| (Some(choice), fault)),
                );
            }
            if !own.is_empty() {
                self.of_rules.insert(place, own);
            }
        }
    }

    /// `declared` are the versions that its view is for.
    pub fn of_query(&self, query: &Query, declared: &[String]) -> Vec<Fault> {
        let versions = Versions {
            schema: self.schema,
            declared,
        };
        let rules: Vec<_> = query.rules.iter().flat_map(Rules::leaves).collect();
        let mut faults: Vec<_> = rules
            .iter()
            .flat_map(|rule| unknown_operands(versions, rule))
            .collect();
        let Some(template) = query.template else {
            return faults;
        };
        if !self.of_templates.is_empty() {
            let used = self.file.templates_used_by(template);
            faults.extend(
                used.iter()
                    .filter_map(|place| self.of_templates.get(place))
                    .flatten()
                    .cloned(),
            );
        }
        if self.of_rules.is_empty() {
            return faults;
        }
        if query.rules.is_none() {
            faults.extend(self.in_branches(template, None));
        }
        let expressions = rules.iter().filter_map(|rule| rule.expression.as_ref());
        let name_lists: FxHashSet<_> = expressions
            .map(|expression| &expression.names[..])
            .collect();
        for names in name_lists {
            faults.extend(self.in_branches(template, Some(names)));
        }
        faults
    }

    /// The faults in the branches that can decide a rule with these names; without a rule, in all branches.
    fn in_branches(&self, template: usize, names: Option<&[String]>) -> Vec<Fault> {
        let file = self.file;
        let top = file.templates[template].rules.iter();
        let mut pending: Vec<_> = top
            .map(|&rule| (rule, Scope::ALL, names.is_none()))
            .collect();
        let names = names.unwrap_or_default();
        let mut seen = FxHashSet::default();
        let mut faults = Vec::new();
        while let Some((place, scope, counts_wholly)) = pending.pop() {
            if !seen.insert((place, scope, counts_wholly)) {
                continue;
            }
            let rule = &file.attribute_rules[place];
            let decides =
                |choice: Option<usize>| match choice.map(|choice| &rule.alternatives[choice]) {
                    _ if counts_wholly
                        || rule.is_guard()
                        || scope.find(names, &rule.name).is_some() =>
                    {
                        true
                    }
                    None => reaches(file, names, vec![(place, scope)]),
                    Some(alternative) => {
                        scope.find(names, &alternative.name).is_some()
                            || reaches(file, names, below(file, alternative, names, scope))
                    }
                };
            let own = self.of_rules.get(&place).into_iter().flatten();
            faults.extend(
                own.filter(|(choice, _)| decides(*choice))
                    .map(|(_, fault)| fault.clone()),
            );
            for (choice, alternative) in rule.alternatives.iter().enumerate() {
                // A constraint may look at anything below it.
                let is_constrained = rule.constraints_of(alternative).next().is_some();
                let counts_wholly = counts_wholly || (is_constrained && decides(Some(choice)));
                let inner = below(file, alternative, names, scope).into_iter();
                pending.extend(inner.map(|(place, scope)| (place, scope, counts_wholly)));
            }
        }
        faults
    }
}

/// For each template, the entities that it lists or is used on. The empty name stands for any.
fn users(file: &File) -> Vec<FxHashSet<&str>> {
    let listed = file
        .templates
        .iter()
        .map(|template| template.entities.iter().map(String::as_str));
    let mut users: Vec<FxHashSet<_>> = listed.map(Iterator::collect).collect();
    for alternative in file
        .attribute_rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
    {
        for &(template, _) in &alternative.grafts {
            users[template].insert(&alternative.entity);
        }
    }
    let of_concepts = file
        .concepts
        .iter()
        .map(|concept| (&file.roots[concept.root], &concept.query));
    let of_roots = file
        .roots
        .iter()
        .filter_map(|root| Some((root, root.applicability.as_ref()?)));
    for (root, query) in of_concepts.chain(of_roots) {
        if let Some(template) = query.template {
            users[template].insert(&root.entity);
        }
    }
    users
}

fn unknown_type(versions: Versions, line: u32, name: &str) -> Option<Fault> {
    let schema = versions.schema;
    let is_simple = SIMPLE_TYPES
        .iter()
        .any(|simple| simple.eq_ignore_ascii_case(name));
    if is_simple || named_type(schema, name).is_some() {
        return None;
    }
    let known = schema
        .entities()
        .map(EntityInfo::name)
        .chain(schema.types().map(|ty| ty.name()));
    Some(versions.unknown(line, "entity or type", name, known))
}

/// In `Name[Type]='IfcLabel'`.
fn unknown_operands(versions: Versions, rule: &Rule) -> Vec<Fault> {
    let terms = rule
        .expression
        .iter()
        .flat_map(|expression| &expression.terms);
    let faults = terms.filter_map(|term| match (term.subject.1, &term.operand) {
        (Metric::Type, Operand::Text(name)) => unknown_type(versions, rule.line, name),
        _ => None,
    });
    faults.collect()
}

/// An attribute is known if an owner or one of its subtypes has it.
fn unknown_attribute(versions: Versions, line: u32, name: &str, owners: &[&str]) -> Option<Fault> {
    let schema = versions.schema;
    let bare = name.rsplit('.').next().unwrap_or(name);
    let named: Option<Vec<_>> = owners
        .iter()
        .map(|owner| entities_of(schema, owner))
        .collect();
    let named = named.filter(|named| !named.is_empty());
    let tops = named
        .as_ref()
        .map_or_else(|| schema.entities().collect(), |named| named.concat());
    let known = || {
        let subtypes = tops
            .iter()
            .filter(|_| named.is_some())
            .flat_map(|top| top.all_subtypes());
        let entities = tops.iter().copied().chain(subtypes);
        entities
            .flat_map(EntityInfo::attributes)
            .map(|attribute| attribute.name())
    };
    if known().any(|other| other.eq_ignore_ascii_case(bare)) {
        return None;
    }
    let what = match (&named, owners) {
        (Some(_), [only]) => format!("{only} with an attribute"),
        (Some(_), _) => "entity of this template with an attribute".to_owned(),
        (None, _) => "attribute".to_owned(),
    };
    Some(versions.unknown(line, &what, name, known().collect::<FxHashSet<_>>()))
}

/// The entity of this name, or those of a SELECT. `None` if the name tells nothing.
fn entities_of(schema: &'static Schema, name: &str) -> Option<Vec<EntityInfo>> {
    let leaves = match named_type(schema, name)? {
        ValueType::Defined(select) => select.leaves()?,
        entity => vec![entity],
    };
    let entities = leaves.into_iter().filter_map(|leaf| match leaf {
        ValueType::Entity(entity) => Some(entity),
        _ => None,
    });
    Some(entities.collect())
}

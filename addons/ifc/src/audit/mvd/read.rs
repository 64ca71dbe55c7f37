//! From mvdXML, in any of its namespaces and draft forms, to a [`File`].

use rustc_hash::FxHashMap;

use super::grammar::{self, Joiner, plain};
use super::scope::binds;
use super::view::{
    AttributeRule, Concept, Direction, EntityRule, File, Grade, Query, Requirement, Root, Rule,
    Rules, Template,
};
use crate::error::{Error, Result};
use crate::wording::quoted;
use crate::xml::Element;

#[derive(Default)]
struct Reader<'x> {
    file: File,
    /// By uuids in lower case.
    templates: FxHashMap<String, usize>,
    bases: Vec<Option<&'x Element>>,
    /// What is not checked: the first line of each kind, and how often it occurs.
    passed_over: Vec<(&'static str, u32, usize)>,
}

pub(super) fn file(name: &str, root: &Element) -> Result<File> {
    if !root.name.eq_ignore_ascii_case("mvdXML") {
        return Err(Error::at(
            name,
            root.line,
            format!(
                "this is no model view: it is a <{}>, not an <mvdXML>",
                root.name
            ),
        ));
    }
    let mut reader = Reader {
        file: File {
            name: name.to_owned(),
            ..File::default()
        },
        ..Reader::default()
    };
    let mut elements = Vec::new();
    root.listed("Templates", "ConceptTemplate")
        .for_each(|template| _ = reader.declare(template, &mut elements));
    for (place, element) in elements.into_iter().enumerate() {
        reader.file.templates[place].rules =
            reader.attribute_rules(element.listed("Rules", "AttributeRule"));
    }
    root.listed("Views", "ModelView")
        .enumerate()
        .for_each(|(place, view)| reader.view(place, view));
    reader.link_bases();
    if reader.file.concepts.is_empty() {
        reader.warn(root.line, "the file has no concept, so nothing is checked");
    }
    for (what, line, count) in std::mem::take(&mut reader.passed_over) {
        reader.warn(line, format!("{what}; the file has {count}"));
    }
    reader.file.warnings.sort_by_key(Error::line);
    Ok(reader.file)
}

impl<'x> Reader<'x> {
    fn warn(&mut self, line: u32, message: impl std::fmt::Display) {
        self.file
            .warnings
            .push(Error::at(&self.file.name, line, message));
    }

    fn pass_over(&mut self, what: &'static str, line: u32) {
        match self
            .passed_over
            .iter_mut()
            .find(|(other, ..)| *other == what)
        {
            Some((.., count)) => *count += 1,
            None => self.passed_over.push((what, line, 1)),
        }
    }

    fn declare(&mut self, element: &'x Element, elements: &mut Vec<&'x Element>) -> usize {
        let place = elements.len();
        elements.push(element);
        self.templates
            .entry(element.word("uuid").to_lowercase())
            .or_insert(place);
        let entities = element
            .word("applicableEntity")
            .split_whitespace()
            .map(str::to_owned)
            .collect();
        self.file.templates.push(Template {
            name: element.word("name").to_owned(),
            entities,
            ..Template::default()
        });
        self.file.templates[place].sub_templates = element
            .listed("SubTemplates", "ConceptTemplate")
            .map(|inner| self.declare(inner, elements))
            .collect();
        place
    }

    fn template(&mut self, reference: &Element) -> Option<usize> {
        let found = self
            .templates
            .get(&reference.word("ref").to_lowercase())
            .copied();
        if found.is_none() {
            self.warn(
                reference.line,
                format!("the file has no template {}", quoted(reference.word("ref"))),
            );
        }
        found
    }

    fn note_cardinality(&mut self, rule: &Element) {
        if !matches!(rule.word("Cardinality"), "" | "_asSchema") {
            self.pass_over(
                "a Cardinality on a rule is of mvdXML 1.0, and is not checked",
                rule.line,
            );
        }
    }

    fn attribute_rules<'e>(&mut self, elements: impl Iterator<Item = &'e Element>) -> Vec<usize> {
        let read = |element: &Element| {
            self.note_cardinality(element);
            let mut alternatives: Vec<_> = element
                .listed("EntityRules", "EntityRule")
                .map(|rule| self.entity_rule(rule))
                .collect();
            if alternatives.is_empty() {
                alternatives.push(EntityRule::default());
            }
            let shared = self.constraints(element);
            alternatives
                .iter_mut()
                .for_each(|alternative| alternative.constraints.extend(shared.iter().cloned()));
            self.file.attribute_rules.push(AttributeRule {
                attribute: element.word("AttributeName").to_owned(),
                name: plain(element.word("RuleID")),
                alternatives,
            });
            self.file.attribute_rules.len() - 1
        };
        elements.map(read).collect()
    }

    fn entity_rule(&mut self, element: &Element) -> EntityRule {
        self.note_cardinality(element);
        // The official views write some constraints as an attribute called `Value=Surface`.
        let (disguised, rules): (Vec<_>, Vec<_>) = element
            .listed("AttributeRules", "AttributeRule")
            .partition(|rule| rule.word("AttributeName").starts_with("Value="));
        let references = element.all("References").flat_map(|references| {
            references
                .all("Template")
                .map(|template| (template, plain(references.word("IdPrefix"))))
        });
        EntityRule {
            entity: element.word("EntityName").to_owned(),
            name: plain(element.word("RuleID")),
            grafts: references
                .filter_map(|(template, prefix)| Some((self.template(template)?, prefix)))
                .collect(),
            rules: self.attribute_rules(rules.into_iter()),
            constraints: [
                self.constraints(element),
                disguised
                    .iter()
                    .map(|rule| {
                        self.rule(
                            rule.line,
                            &rule.word("AttributeName").replacen("Value", "[Value]", 1),
                        )
                    })
                    .collect(),
            ]
            .concat(),
        }
    }

    fn constraints(&mut self, rule: &Element) -> Vec<Rule> {
        let written = rule
            .listed("Constraints", "Constraint")
            .filter(|constraint| !constraint.word("Expression").is_empty());
        written
            .map(|constraint| self.rule(constraint.line, constraint.word("Expression")))
            .collect()
    }

    fn rule(&mut self, line: u32, text: &str) -> Rule {
        let expression = grammar::parse(text)
            .inspect_err(|cause| {
                self.warn(
                    line,
                    format!("the rule {} cannot be read: {cause}", quoted(text)),
                )
            })
            .ok();
        Rule {
            text: text.to_owned(),
            line,
            expression,
        }
    }

    fn rules(&mut self, element: &Element) -> Option<Rules> {
        match element.name.as_str() {
            "TemplateRule" => {
                element.listed("References", "Concept").for_each(|inner| {
                    self.pass_over(
                        "a concept inside a rule is of the draft of mvdXML 1.2, and is not checked",
                        inner.line,
                    )
                });
                element.listed("Requirements", "Requirement").for_each(|own| self.pass_over("a requirement on a single rule is of the draft of mvdXML 1.2, and is not applied", own.line));
                Some(Rules::One(
                    self.rule(element.line, element.word("Parameters")),
                ))
            }
            "TemplateRules" | "Rules" => {
                let word = element.word("operator");
                let Some(joiner) = Joiner::named(match word {
                    "" => "and",
                    _ if word.eq_ignore_ascii_case("not") => "nor",
                    _ => word,
                }) else {
                    self.warn(
                        element.line,
                        format!(
                            "the operator {} is none of and, or, not, nand, nor, xor and nxor",
                            quoted(word)
                        ),
                    );
                    return Some(Rules::One(Rule {
                        text: word.to_owned(),
                        line: element.line,
                        expression: None,
                    }));
                };
                Some(Rules::Joined(
                    joiner,
                    element
                        .children
                        .iter()
                        .filter_map(|child| self.rules(child))
                        .collect(),
                ))
            }
            _ => None,
        }
    }

    fn query(&mut self, element: &Element, is_official: bool) -> Query {
        let template = element
            .child("Template")
            .and_then(|reference| self.template(reference));
        let parts: Vec<_> = element
            .children
            .iter()
            .filter_map(|child| self.rules(child))
            .collect();
        let rules = (!parts.is_empty()).then_some(Rules::Joined(Joiner::And, parts));
        for rule in rules.iter().flat_map(Rules::leaves) {
            let mut names = rule
                .expression
                .iter()
                .flat_map(|expression| &expression.names);
            match names
                .find(|name| template.is_some_and(|template| !binds(&self.file, template, name)))
            {
                None => {}
                Some(_) if is_official => self.pass_over(
                    "a row names what its template lacks, and so is never true",
                    rule.line,
                ),
                Some(name) => self.warn(
                    rule.line,
                    format!(
                        "the template has no RuleID {}, so that never has a value",
                        quoted(name)
                    ),
                ),
            }
        }
        Query { template, rules }
    }

    fn view(&mut self, place: usize, view: &'x Element) {
        let owner = view.word("owner").to_ascii_lowercase();
        let is_official = owner == "bsi" || owner.starts_with("buildingsmart international");
        let exchanges = view.listed("ExchangeRequirements", "ExchangeRequirement");
        self.file.exchanges.extend(exchanges.map(|exchange| {
            (
                exchange.word("uuid").to_lowercase(),
                exchange.word("name").to_owned(),
            )
        }));
        for root in view.listed("Roots", "ConceptRoot") {
            let applicability = root
                .child("Applicability")
                .or(root.child("ApplicabilityRules"))
                .map(|query| self.query(query, is_official));
            // The official views give every root one that is empty.
            let applicability = applicability.filter(|query| {
                query
                    .rules
                    .as_ref()
                    .is_none_or(|rules| !rules.leaves().is_empty())
            });
            let entity = root.word("applicableRootEntity").to_owned();
            let name = Some(root.word("name"))
                .filter(|name| !name.is_empty())
                .unwrap_or(&entity)
                .to_owned();
            self.file.roots.push(Root {
                uuid: root.word("uuid").to_owned(),
                name,
                entity,
                applicability,
                view: place,
                is_official,
            });
            root.listed("Concepts", "Concept")
                .for_each(|concept| self.concept(concept, is_official));
        }
    }

    fn concept(&mut self, element: &'x Element, is_official: bool) {
        let concept = Concept {
            uuid: element.word("uuid").to_owned(),
            name: element.word("name").to_owned(),
            root: self.file.roots.len() - 1,
            query: self.query(element, is_official),
            base: None,
            overrides: matches!(element.word("override"), "true" | "1"),
            requirements: element
                .listed("Requirements", "Requirement")
                .filter_map(|requirement| self.requirement(requirement))
                .collect(),
        };
        self.file.concepts.push(concept);
        self.bases
            .push(Some(element).filter(|concept| !concept.word("baseConcept").is_empty()));
        element
            .listed("SubConcepts", "Concept")
            .for_each(|inner| self.concept(inner, is_official));
    }

    fn requirement(&mut self, element: &Element) -> Option<Requirement> {
        let grade = match element
            .word("requirement")
            .to_ascii_lowercase()
            .replace(' ', "-")
            .as_str()
        {
            "mandatory" => Grade::Mandatory,
            "recommended" => Grade::Recommended,
            "not-recommended" => Grade::NotRecommended,
            "excluded" => Grade::Excluded,
            "not-relevant" | "optional" => Grade::NotRelevant,
            other => {
                self.warn(element.line, format!("the requirement {} is none of mandatory, recommended, not-relevant, not-recommended and excluded", quoted(other)));
                return None;
            }
        };
        let direction = match element.word("applicability") {
            "import" => Some(Direction::Import),
            "export" => Some(Direction::Export),
            _ => None,
        };
        Some(Requirement {
            exchange: element.word("exchangeRequirement").to_lowercase(),
            direction,
            grade,
        })
    }

    fn link_bases(&mut self) {
        let places: FxHashMap<_, _> = self
            .file
            .concepts
            .iter()
            .map(|concept| concept.uuid.to_lowercase())
            .zip(0..)
            .collect();
        for (place, element) in std::mem::take(&mut self.bases).into_iter().enumerate() {
            let Some(element) = element else { continue };
            let Some(&base) = places
                .get(&element.word("baseConcept").to_lowercase())
                .filter(|&&base| base != place)
            else {
                self.warn(
                    element.line,
                    format!(
                        "the file has no other concept {}",
                        quoted(element.word("baseConcept"))
                    ),
                );
                continue;
            };
            let inherited = self.file.concepts[base]
                .query
                .template
                .filter(|_| element.child("Template").is_none());
            let concept = &mut self.file.concepts[place];
            (concept.base, concept.query.template) =
                (Some(base), concept.query.template.or(inherited));
        }
    }
}

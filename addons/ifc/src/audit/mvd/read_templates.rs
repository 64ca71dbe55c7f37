//! Reads the templates of an mvdXML file.

use super::grammar::plain;
use super::reader::{Reader, versions};
use super::view::{AttributeRule, EntityRule, Rule, Template};
use crate::audit::fault::Fault;
use crate::wording::quoted;
use crate::xml::{Element, Lookup};

pub(super) fn templates(reader: &mut Reader, root: &Element) {
    // A template may refer to a later one, so all get their places first.
    let mut elements = Vec::new();
    for template in root.listed("Templates", "ConceptTemplate") {
        declare(reader, template, &mut elements);
    }
    for (place, element) in elements.into_iter().enumerate() {
        reader.check_format(element, &["ConceptTemplate"]);
        let lists = element
            .children_named("Rules")
            .flat_map(|list| &list.children);
        for other in lists
            .filter(|child| ["References", "TemplateRule", "TemplateRules"].contains(&&*child.name))
        {
            let message = format!(
                "<{}> is not supported among the rules of a template",
                other.name
            );
            reader.fault(Fault::new(other.line, message));
        }
        let rules = element.listed("Rules", "AttributeRule");
        let rules = rules.map(|rule| attribute_rule(reader, rule)).collect();
        reader.file.templates[place].rules = rules;
        reader.file.templates[place].faults = reader.take_faults();
    }
}

fn declare<'x>(
    reader: &mut Reader,
    element: &'x Element,
    elements: &mut Vec<&'x Element>,
) -> usize {
    let place = elements.len();
    elements.push(element);
    let uuid = element.word("uuid");
    if *reader.templates.entry(uuid.to_lowercase()).or_insert(place) != place {
        let message = format!(
            "an earlier template has the uuid {} too, and is the one that is used",
            quoted(uuid)
        );
        reader.warn(element.line, message);
    }
    let entities = element.word("applicableEntity").split_whitespace();
    reader.file.templates.push(Template {
        name: element.word("name").to_owned(),
        line: element.line,
        versions: versions(element),
        entities: entities.map(str::to_owned).collect(),
        ..Template::default()
    });
    let inner = element.listed("SubTemplates", "ConceptTemplate");
    let sub_templates = inner
        .map(|inner| declare(reader, inner, elements))
        .collect();
    reader.file.templates[place].sub_templates = sub_templates;
    place
}

fn note_cardinality(reader: &mut Reader, rule: &Element) {
    if !matches!(rule.word("Cardinality"), "" | "_asSchema") {
        let what = "a Cardinality on a rule is of mvdXML 1.0, and is not checked";
        reader.pass_over(what, rule.line);
    }
}

/// Its place in the file's list.
fn attribute_rule(reader: &mut Reader, element: &Element) -> usize {
    note_cardinality(reader, element);
    let alternatives = element.listed("EntityRules", "EntityRule");
    let mut alternatives: Vec<_> = alternatives.map(|rule| entity_rule(reader, rule)).collect();
    if alternatives.is_empty() {
        alternatives.push(EntityRule::default());
    }
    let constraints = constraints(reader, element);
    reader.file.attribute_rules.push(AttributeRule {
        attribute: element.word("AttributeName").to_owned(),
        name: plain(element.word("RuleID")),
        line: element.line,
        constraints,
        alternatives,
    });
    reader.file.attribute_rules.len() - 1
}

fn entity_rule(reader: &mut Reader, element: &Element) -> EntityRule {
    note_cardinality(reader, element);
    let mut rule = EntityRule {
        entity: element.word("EntityName").to_owned(),
        name: plain(element.word("RuleID")),
        line: element.line,
        constraints: constraints(reader, element),
        ..EntityRule::default()
    };
    for references in element.children_named("References") {
        for reference in references.children_named("Template") {
            let prefix = plain(references.word("IdPrefix"));
            rule.grafts.extend(
                reader
                    .template(reference)
                    .map(|template| (template, prefix)),
            );
        }
    }
    for inner in element.listed("AttributeRules", "AttributeRule") {
        // The official views write some constraints as an attribute called `Value=Surface`.
        match inner.word("AttributeName").strip_prefix("Value=") {
            Some(value) => rule
                .constraints
                .push(reader.rule(inner.line, &format!("[Value]={value}"))),
            None => rule.rules.push(attribute_rule(reader, inner)),
        }
    }
    rule
}

fn constraints(reader: &mut Reader, rule: &Element) -> Vec<Rule> {
    rule.listed("Constraints", "Constraint")
        .filter(|constraint| !constraint.word("Expression").is_empty())
        .map(|constraint| reader.rule(constraint.line, constraint.word("Expression")))
        .collect()
}

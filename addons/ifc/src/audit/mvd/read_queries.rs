//! Reads the template and the rules of a concept, or of a root's applicability.

use super::grammar::Joiner;
use super::reader::Reader;
use super::scope::{binds, rule_ids};
use super::view::{Query, Rule, Rules};
use crate::audit::fault::Fault;
use crate::wording::{quoted, suggestion};
use crate::xml::{Element, Lookup};

pub(super) fn query(reader: &mut Reader, element: &Element) -> Query {
    if let Some(second) = element.children_named("Template").nth(1) {
        let message = format!("<{}> has <Template> twice", element.name);
        reader.fault(Fault::new(second.line, message));
    }
    let reference = element.child("Template");
    let parts = children(reader, element);
    Query {
        template: reference.and_then(|reference| reader.template(reference)),
        rules: (!parts.is_empty()).then_some(Rules::Joined(Joiner::And, parts)),
    }
}

/// Reports each name in the rules that no RuleID of the template gives a value.
pub(super) fn check_rule_ids(reader: &mut Reader, query: &Query, is_official: bool) {
    let Some(template) = query.template else {
        return;
    };
    for rule in query.rules.iter().flat_map(Rules::leaves) {
        let mut names = rule
            .expression
            .iter()
            .flat_map(|expression| &expression.names);
        match names.find(|name| !binds(&reader.file, template, name)) {
            None => {}
            Some(_) if is_official => {
                let what = "a row names what its template lacks, and so is never true";
                reader.pass_over(what, rule.line);
            }
            Some(name) => {
                let near = suggestion(name, rule_ids(&reader.file, template));
                let name = quoted(rule.spelling(name));
                let message =
                    format!("the template has no RuleID {name}, so that never has a value{near}");
                reader.fault(Fault::unknown_name(rule.line, message));
            }
        }
    }
}

fn children(reader: &mut Reader, element: &Element) -> Vec<Rules> {
    let mut parts = Vec::new();
    for child in &element.children {
        match child.name.as_str() {
            "TemplateRule" => parts.push(Rules::One(single(reader, child))),
            "TemplateRules" | "Rules" => parts.push(joined(reader, child)),
            "AttributeRule" | "References" if element.name == "Rules" => {
                let message = format!("<{}> belongs in a template, not in a concept", child.name);
                reader.fault(Fault::new(child.line, message));
            }
            _ => {}
        }
    }
    parts
}

fn single(reader: &mut Reader, element: &Element) -> Rule {
    for inner in element.listed("References", "Concept") {
        let what = "a concept inside a rule is of the draft of mvdXML 1.2, and is not checked";
        reader.pass_over(what, inner.line);
    }
    for own in element.listed("Requirements", "Requirement") {
        let what =
            "a requirement on a single rule is of the draft of mvdXML 1.2, and is not applied";
        reader.pass_over(what, own.line);
    }
    let Some(parameters) = element.value("Parameters") else {
        return Rule::unreadable(element.line, "");
    };
    let mut rule = reader.rule(element.line, parameters.trim());
    if reader.flag(element, "negation") {
        rule.is_negated = true;
        rule.text = format!("NOT ({})", rule.text);
    }
    rule
}

fn joined(reader: &mut Reader, element: &Element) -> Rules {
    let word = element.word("operator");
    let joiner = match word {
        "" => Some(Joiner::And),
        _ if word.eq_ignore_ascii_case("not") => Some(Joiner::Nor),
        _ => Joiner::named(word),
    };
    let Some(joiner) = joiner else {
        let allowed = ["and", "or", "not", "nand", "nor", "xor", "nxor"];
        reader.fault(Fault::keyword(element.line, "operator", word, &allowed));
        return Rules::One(Rule::unreadable(element.line, word));
    };
    let rules = Rules::Joined(joiner, children(reader, element));
    if reader.flag(element, "negation") {
        return Rules::Joined(Joiner::Nor, vec![rules]);
    }
    rules
}

//! EXPRESS source with its keywords marked and its names linked.

use super::Reference;
use super::code::{Code, Style};
use super::lexemes::{Class, Lexeme, lexemes};
use super::mentions::Meaning;
use crate::ir::{AttributeId, DeclarationId, EntityId, Span};

/// How much of a span to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// A rule without its label and `;`.
    Condition,
    /// What stands between `:=` and `;`.
    Value,
}

/// `span` lies in `owner`.
pub fn highlight(reference: &Reference<'_>, owner: DeclarationId, span: Span, part: Part) -> Code {
    let schema = reference.catalog.schema;
    let excerpt = schema.excerpt(span);
    // The excerpt differs from the source only in its spaces, so the two cut alike.
    let mut end = span.start;
    let pieces: Vec<(Lexeme<'_>, u32)> = lexemes(&excerpt)
        .into_iter()
        .zip(lexemes(schema.sources.text(span)))
        .map(|(shown, written)| {
            end += written.text.len() as u32;
            (shown, end)
        })
        .collect();
    let significant = pieces.iter().filter(|(lexeme, _)| lexeme.is_significant());
    let significant: Vec<_> = significant.map(|(lexeme, _)| lexeme.text).collect();
    let shown = match part {
        Part::Whole => 0..significant.len(),
        Part::Condition if significant.get(1) == Some(&":") => 2..without_end(&significant),
        Part::Condition => 0..without_end(&significant),
        Part::Value => {
            let assignment = significant.iter().position(|&text| text == ":=");
            assignment.map_or(0, |at| at + 1)..without_end(&significant)
        }
    };
    let mut names = Names {
        reference,
        owner,
        last_entity: None,
    };
    let mut code = Code::default();
    let mut at = 0;
    for (lexeme, end) in pieces {
        let meaning = reference.mentions.meaning(span.file, end);
        let (style, href) = match lexeme.class {
            Class::Space | Class::Symbol => (Style::Plain, None),
            Class::Remark => (Style::Remark, None),
            Class::Literal => (Style::Literal, meaning.and_then(|m| names.href(m))),
            Class::Keyword if meaning.is_none() => (Style::Keyword, None),
            Class::Name | Class::Keyword => match meaning {
                Some(meaning) => (Style::Plain, names.href(meaning)),
                None => (
                    Style::Plain,
                    names.by_context(significant.split_at(at), end),
                ),
            },
        };
        if shown.contains(&at) && (lexeme.is_significant() || at > shown.start) {
            code.push(lexeme.text, style, href);
        }
        at += usize::from(lexeme.is_significant());
    }
    code
}

fn without_end(significant: &[&str]) -> usize {
    significant.len() - usize::from(significant.last() == Some(&";"))
}

struct Names<'a> {
    reference: &'a Reference<'a>,
    owner: DeclarationId,
    /// The entity named last, to which `.name` and `FOR name` belong.
    last_entity: Option<EntityId>,
}

impl Names<'_> {
    fn href(&mut self, meaning: Meaning<'_>) -> Option<String> {
        let catalog = &self.reference.catalog;
        Some(match meaning {
            Meaning::Declaration(id) => {
                if let DeclarationId::Entity(entity) = id {
                    self.last_entity = Some(entity);
                }
                catalog.page(id).to_owned()
            }
            Meaning::Attribute(id) => catalog.attribute_href(id),
            Meaning::Item(ty, name) => catalog.item_href(ty, name),
            Meaning::Variable => return None,
        })
    }

    /// For a name outside any expression, which is the first of `from`. Its neighbours tell which
    /// `approval` is which in `approval : approval`.
    fn by_context(&mut self, (before, from): (&[&str], &[&str]), end: u32) -> Option<String> {
        let catalog = &self.reference.catalog;
        let name = from[0];
        let is_before = |distance: usize, texts: &[&str]| {
            let text = before.iter().rev().nth(distance - 1);
            text.is_some_and(|text| texts.iter().any(|t| t.eq_ignore_ascii_case(text)))
        };
        let in_entity = matches!(self.owner, DeclarationId::Entity(_));
        let is_variable = is_before(1, &["REPEAT", "ALIAS"]) || from.get(1) == Some(&"<*");
        let is_type_label =
            is_before(1, &[":"]) && is_before(2, &["GENERIC", "GENERIC_ENTITY", "AGGREGATE"]);
        if is_variable || is_type_label {
            return None;
        }
        let own_name = catalog.name(self.owner).eq_ignore_ascii_case(name);
        if own_name && (before.len() <= 1 && !in_entity || is_before(1, &["ENTITY"])) {
            return self.href(Meaning::Declaration(self.owner));
        }
        let in_constraint = is_before(3, &["SUBTYPE_CONSTRAINT"]);
        if is_before(1, &["."]) || (in_entity && is_before(1, &["FOR"]) && !in_constraint) {
            let attribute = self.attribute_of(self.last_entity?, name)?;
            return self.href(Meaning::Attribute(attribute));
        }
        let is_head = is_before(1, &["FUNCTION", "PROCEDURE"]);
        let after_names = from[1..].iter().step_by(2).find(|&&text| text != ",");
        let is_declared = !is_head && after_names == Some(&":");
        let has_items = catalog.kind(self.owner) == "enumeration";
        if is_declared || (has_items && is_before(1, &["(", ","])) {
            // The new name after RENAMED is no member with an anchor.
            let renamed = match self.owner {
                DeclarationId::Entity(entity) => self.attribute_of(entity, name),
                _ => None,
            };
            let member = catalog.find_member(self.owner, name);
            return member.or_else(|| Some(catalog.attribute_href(renamed?)));
        }
        if let DeclarationId::Entity(entity) = self.owner
            && !is_before(1, &["\\"])
            && (catalog.schema[entity].unique_rules.iter())
                .any(|rule| rule.span.range().contains(&(end as usize - 1)))
        {
            return self.href(Meaning::Attribute(self.attribute_of(entity, name)?));
        }
        let nested = catalog.find(&format!("{}.{name}", catalog.path(self.owner)));
        self.href(Meaning::Declaration(nested.or_else(|| catalog.find(name))?))
    }

    fn attribute_of(&self, entity: EntityId, name: &str) -> Option<AttributeId> {
        let schema = self.reference.catalog.schema;
        let lineage = schema[entity].lineage.iter().rev();
        let mut attributes = lineage.flat_map(|&id| &schema[id].attributes).copied();
        attributes.find(|&id| schema[id].name.eq_ignore_ascii_case(name))
    }
}

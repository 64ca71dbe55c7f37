//! The templates of a model view: their names on the site, their diagrams and their definitions.

use express_compiler::prose::{Element as Part, Text};
use express_prose::Reader;
use express_runtime::Schema;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::xml::{Element, Lookup};

pub(super) struct ConceptTemplates<'x> {
    schema: &'static Schema,
    pub all: Vec<Template<'x>>,
    /// By uuids in lower case.
    places: FxHashMap<String, usize>,
}

pub(super) struct Template<'x> {
    /// Of its page: no other template and no declaration has it.
    pub name: String,
    pub element: &'x Element,
}

impl Template<'_> {
    pub fn link(&self) -> Text {
        Text::new().with(Part::Reference(self.name.clone()), &*self.name)
    }
}

impl<'x> ConceptTemplates<'x> {
    pub fn new(root: &'x Element, schema: &'static Schema) -> Self {
        let (mut all, mut places, mut taken) =
            (Vec::new(), FxHashMap::default(), FxHashSet::default());
        let mut waiting: Vec<_> = root.listed("Templates", "ConceptTemplate").collect();
        while let Some(&element) = waiting.get(all.len()) {
            waiting.extend(element.listed("SubTemplates", "ConceptTemplate"));
            let own = Some(element.word("name"))
                .filter(|name| !name.is_empty())
                .unwrap_or("Template");
            let is_declared = schema.entity(own).is_some()
                || schema.types().any(|ty| ty.name().eq_ignore_ascii_case(own));
            let name = match !is_declared && taken.insert(own.to_lowercase()) {
                true => own.to_owned(),
                false => format!("{own} (template {})", all.len() + 1),
            };
            places
                .entry(element.word("uuid").to_lowercase())
                .or_insert(all.len());
            all.push(Template { name, element });
        }
        Self {
            schema,
            all,
            places,
        }
    }

    pub fn find(&self, uuid: &str) -> Option<&Template<'x>> {
        Some(&self.all[*self.places.get(&uuid.to_lowercase())?])
    }

    /// The one that a Concept or an Applicability names.
    pub fn of(&self, query: &Element) -> Option<&Template<'x>> {
        self.find(query.child("Template")?.word("ref"))
    }

    /// Starting at an instance of `entity`; empty if the template follows no attribute.
    pub fn diagram(&self, template: &Template, entity: &str) -> Text {
        match self.fields(template.element.listed("Rules", "AttributeRule")) {
            fields if fields.is_empty() => fields,
            fields => Text::new().with(Part::Instance(entity.to_owned()), fields),
        }
    }

    /// A value of a defined type is named in the attribute's line, and an entity gets a box.
    fn fields<'e>(&self, rules: impl Iterator<Item = &'e Element>) -> Text {
        let fields = rules.map(|rule| {
            let mut types = Vec::new();
            let mut notes = notes(rule);
            let mut targets = Text::new();
            for alternative in rule.listed("EntityRules", "EntityRule") {
                let name = alternative.word("EntityName");
                let mut fields = self.fields(alternative.listed("AttributeRules", "AttributeRule"));
                fields.push(self.grafts(alternative));
                if fields.is_empty() && self.schema.entity(name).is_none() {
                    types.push(name);
                    notes.extend(self::notes(alternative));
                } else {
                    let own = self::notes(alternative)
                        .into_iter()
                        .map(|note| Text::new().with(Part::Field(note), ""));
                    targets.push_element(
                        Part::Instance(name.to_owned()),
                        Text::from_iter(own.chain([fields])),
                    );
                }
            }
            let mut label = vec![rule.word("AttributeName").to_owned()];
            label.extend((!types.is_empty()).then(|| format!(": {}", types.join(" | "))));
            label.extend(notes);
            Text::new().with(Part::Field(label.join(" ")), targets)
        });
        fields.collect()
    }

    /// Another template is a box that leads to its page, so one that refers to itself is drawn once.
    fn grafts(&self, rule: &Element) -> Text {
        let grafts = rule.children_named("References").flat_map(|references| {
            references.children_named("Template").map(move |reference| {
                let name = self
                    .find(reference.word("ref"))
                    .map_or("an unknown template", |template| &template.name);
                let label = match references.word("IdPrefix") {
                    "" => "as in".to_owned(),
                    prefix => format!("as in [{prefix}…]"),
                };
                Text::new().with(
                    Part::Field(label),
                    Text::new().with(Part::Instance(name.to_owned()), ""),
                )
            })
        });
        grafts.collect()
    }
}

/// The name that tables use for it, and its constraints.
fn notes(rule: &Element) -> Vec<String> {
    let name = Some(rule.word("RuleID"))
        .filter(|name| !name.is_empty())
        .map(|name| format!("[{name}]"));
    let constraints = rule
        .listed("Constraints", "Constraint")
        .map(|constraint| constraint.word("Expression"));
    let constraints = constraints
        .filter(|text| !text.is_empty())
        .map(|text| format!("{{{text}}}"));
    name.into_iter().chain(constraints).collect()
}

/// All that is said of a template, a root or a concept.
pub(super) fn definition(element: &Element, reader: &mut Reader) -> Text {
    let bodies = element
        .listed("Definitions", "Definition")
        .flat_map(|definition| definition.children_named("Body"));
    let bodies = bodies
        .filter(|body| !body.text.trim().is_empty())
        .map(|body| match body.word("lang") {
            // The official views give sample rules as a text in this made-up language.
            "tt" => Text::new().with(Part::CodeBlock, body.text.trim()),
            _ => reader.html(&format!("<div>{}</div>", body.text)),
        });
    bodies.collect()
}

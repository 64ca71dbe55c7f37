//! The concepts of each entity, own and inherited, and a page for each template.

use std::collections::BTreeSet;
use std::path::Path;

use express_compiler::prose::{Aside, Element as Part, Entry, Prose, Role, Text};
use express_prose::Reader;
use express_runtime::{EntityInfo, Schema};
use rustc_hash::FxHashMap;

use super::concept_templates::{ConceptTemplates, Template, definition};
use super::parameters::tables;
use super::source::source;
use crate::error::{Error, Result};
use crate::xml::{self, Element, Lookup};

const LEGEND: &str = "Each line of a box is an attribute. A name in [brackets] is a column of the concepts' tables, and {braces} hold a constraint.";

/// Turns an mvdXML file into documentation for a site: for each entity the sections "Concepts", "Inherited concepts"
/// and "mvdXML", and a page for each concept template. `reader` sanitises the HTML of the definitions, and finds their
/// figures.
///
/// The page of a template lists any root whose entity the schema lacks.
///
/// # Errors
/// If the file cannot be read, or is not mvdXML.
pub fn concepts(
    path: impl AsRef<Path>,
    schema: &'static Schema,
    reader: &mut Reader,
) -> Result<Prose> {
    let file = path.as_ref().display().to_string();
    let root = xml::parse(&file, &xml::load(path.as_ref())?, &mut Vec::new())?;
    if !root.name.eq_ignore_ascii_case("mvdXML") {
        return Err(Error::at(
            &file,
            root.line,
            format!(
                "this is no model view: it is a <{}>, not an <mvdXML>",
                root.name
            ),
        ));
    }
    let view = View::new(&root, schema);
    let mut prose: Prose = view
        .templates
        .all
        .iter()
        .map(|template| view.page(template, reader))
        .collect();
    for entity in schema.entities() {
        let sections = [
            view.own(entity, reader),
            view.inherited(entity),
            view.listing(entity),
        ];
        let entry = sections
            .into_iter()
            .flatten()
            .fold(Entry::new(entity.name()), |entry, section| {
                entry.part(Role::Section, section)
            });
        prose.add(entry);
    }
    Ok(prose)
}

struct View<'x> {
    schema: &'static Schema,
    templates: ConceptTemplates<'x>,
    /// By the names of their entities, in lower case.
    roots: FxHashMap<String, Vec<Root<'x>>>,
    /// By a template's name, the entities that have a concept of it.
    users: FxHashMap<String, BTreeSet<&'x str>>,
}

struct Root<'x> {
    element: &'x Element,
    /// The place of its ModelView.
    view: usize,
    concepts: Vec<Concept<'x>>,
}

struct Concept<'x> {
    element: &'x Element,
    name: String,
    /// To whom it applies, its tables, its requirements and its template.
    facts: Text,
}

impl<'x> View<'x> {
    fn new(file: &'x Element, schema: &'static Schema) -> Self {
        let templates = ConceptTemplates::new(file, schema);
        let (mut roots, mut users) = (
            FxHashMap::<_, Vec<_>>::default(),
            FxHashMap::<_, BTreeSet<_>>::default(),
        );
        for (place, view) in file.listed("Views", "ModelView").enumerate() {
            for root in view.listed("Roots", "ConceptRoot") {
                let entity = root.word("applicableRootEntity");
                let mut concepts = Vec::new();
                let mut elements: Vec<_> = root.listed("Concepts", "Concept").collect();
                while let Some(&element) = elements.get(concepts.len()) {
                    elements.extend(element.listed("SubConcepts", "Concept"));
                    let template = templates.of(element);
                    template.inspect(|template| {
                        _ = users
                            .entry(template.name.clone())
                            .or_default()
                            .insert(entity)
                    });
                    let name = [
                        element.word("name"),
                        template.map_or("", |template| &template.name),
                    ]
                    .into_iter()
                    .find(|name| !name.is_empty());
                    concepts.push(Concept {
                        element,
                        name: name.unwrap_or("Concept").to_owned(),
                        facts: Text::from_iter([
                            applicability(root, &templates),
                            tables(element),
                            requirements(element, view),
                            template_line(element, template),
                        ]),
                    });
                }
                roots.entry(entity.to_lowercase()).or_default().push(Root {
                    element: root,
                    view: place,
                    concepts,
                });
            }
        }
        Self {
            schema,
            templates,
            roots,
            users,
        }
    }

    fn roots(&self, entity: EntityInfo) -> &[Root<'x>] {
        self.roots
            .get(&entity.name().to_lowercase())
            .map_or(&[], Vec::as_slice)
    }

    fn own(&self, entity: EntityInfo, reader: &mut Reader) -> Option<Entry> {
        let roots = self.roots(entity);
        roots.iter().find(|root| !root.concepts.is_empty())?;
        let mut section = Entry::new("Concepts").text(
            roots
                .iter()
                .map(|root| definition(root.element, reader))
                .collect(),
        );
        for concept in roots.iter().flat_map(|root| &root.concepts) {
            let mut details = concept.facts.clone();
            let diagram = self
                .templates
                .of(concept.element)
                .map(|template| self.templates.diagram(template, entity.name()));
            if let Some(diagram) = diagram.filter(|diagram| !diagram.is_empty()) {
                details.push_element(
                    Part::Folded("Instance diagram".to_owned()),
                    diagram.with(Part::Caption, LEGEND),
                );
            }
            section = section.part(
                Role::Section,
                Entry::new(&concept.name)
                    .text(definition(concept.element, reader))
                    .details(details),
            );
        }
        Some(section)
    }

    /// The nearest supertype's first, without those that a concept further down overrides.
    fn inherited(&self, entity: EntityInfo) -> Option<Entry> {
        let mut lineage: Vec<_> = entity.all_supertypes().chain([entity]).collect();
        lineage.sort_by_key(|entity| std::cmp::Reverse(entity.all_supertypes().count()));
        let mut section = None;
        let mut overriding = Vec::new();
        for owner in lineage {
            let concepts = || {
                self.roots(owner).iter().flat_map(|root| {
                    root.concepts
                        .iter()
                        .map(move |concept| (root.view, concept))
                })
            };
            let mut group = None;
            for (view, concept) in concepts().filter(|_| owner != entity) {
                if !overriding
                    .iter()
                    .any(|&(other_view, other)| replaces(other, concept, other_view == view))
                {
                    let part = Entry::new(&concept.name).details(concept.facts.clone());
                    let new = || {
                        let link = Text::from("They are described at ")
                            .with(Part::Reference(owner.name().to_owned()), owner.name());
                        Entry::new(format!("From {}", owner.name())).text(
                            Text::new().with(Part::Caption, Text::from_iter([link, ".".into()])),
                        )
                    };
                    group = Some(group.unwrap_or_else(new).part(Role::Section, part));
                }
            }
            if let Some(group) = group {
                section = Some(
                    section
                        .unwrap_or_else(|| Entry::new("Inherited concepts"))
                        .part(Role::Section, group),
                );
            }
            overriding.extend(
                concepts().filter(|(_, concept)| {
                    matches!(concept.element.word("override"), "true" | "1")
                }),
            );
        }
        section
    }

    fn listing(&self, entity: EntityInfo) -> Option<Entry> {
        let blocks = self
            .roots(entity)
            .iter()
            .map(|root| Text::new().with(Part::CodeBlock, source(root.element)));
        let blocks = Some(Text::from_iter(blocks)).filter(|blocks| !blocks.is_empty());
        Some(Entry::new("mvdXML").text(blocks?))
    }

    fn page(&self, template: &Template, reader: &mut Reader) -> Entry {
        let entity = template.element.word("applicableEntity");
        let list = |items: Vec<Text>| match items.is_empty() {
            true => Text::new(),
            false => Text::new().with(
                Part::List,
                Text::from_iter(
                    items
                        .into_iter()
                        .map(|item| Text::new().with(Part::Item, item)),
                ),
            ),
        };
        let users = self
            .users
            .get(&template.name)
            .into_iter()
            .flatten()
            .map(|&name| match self.schema.entity(name) {
                Some(_) => Text::new().with(Part::Reference(name.to_owned()), name),
                None => format!("{name} (not in this schema)").into(),
            });
        let users = users
            .enumerate()
            .flat_map(|(place, user)| [Text::from(if place > 0 { ", " } else { "" }), user]);
        let narrower = template
            .element
            .listed("SubTemplates", "ConceptTemplate")
            .filter_map(|inner| self.templates.find(inner.word("uuid")));
        let diagram =
            Some(self.templates.diagram(template, entity)).filter(|diagram| !diagram.is_empty());
        let sections = [
            (
                "Instance diagram",
                diagram
                    .map(|diagram| diagram.with(Part::Caption, LEGEND))
                    .unwrap_or_default(),
            ),
            (
                "Narrower templates",
                list(narrower.map(Template::link).collect()),
            ),
            ("Used by", Text::paragraph(Text::from_iter(users))),
        ];
        let page = Entry::new(&template.name)
            .kind("concept template")
            .text(definition(template.element, reader));
        let sections = sections.into_iter().filter(|(_, text)| !text.is_empty());
        sections.fold(page, |page, (title, text)| {
            page.part(Role::Section, Entry::new(title).text(text))
        })
    }
}

/// As in an audit: by naming it as its base, or else by having the same template in the same view.
fn replaces(lower: &Concept, upper: &Concept, is_same_view: bool) -> bool {
    let template = |concept: &Concept| {
        concept
            .element
            .child("Template")
            .map(|template| template.word("ref").to_lowercase())
    };
    match lower.element.word("baseConcept") {
        "" => is_same_view && template(lower) == template(upper),
        base => base.eq_ignore_ascii_case(upper.element.word("uuid")),
    }
}

fn applicability(root: &Element, templates: &ConceptTemplates) -> Text {
    let query = root
        .child("Applicability")
        .or(root.child("ApplicabilityRules"));
    let Some((query, rules)) = query
        .map(|query| (query, tables(query)))
        .filter(|(_, rules)| !rules.is_empty())
    else {
        return Text::new();
    };
    let template = templates
        .of(query)
        .map(Template::link)
        .unwrap_or_else(|| "its template".into());
    let lead = Text::paragraph(Text::from_iter([
        "Only for instances that have, by ".into(),
        template,
        ":".into(),
    ]));
    Text::new().with(Part::Aside(Aside::Note), Text::from_iter([lead, rules]))
}

fn requirements(concept: &Element, view: &Element) -> Text {
    let each = concept
        .listed("Requirements", "Requirement")
        .map(|requirement| {
            let uuid = requirement.word("exchangeRequirement");
            let mut exchanges = view.listed("ExchangeRequirements", "ExchangeRequirement");
            let exchange =
                exchanges.find(|exchange| exchange.word("uuid").eq_ignore_ascii_case(uuid));
            let direction = match requirement.word("applicability") {
                "" | "both" => String::new(),
                direction => format!(" on {direction}"),
            };
            format!(
                "{}{direction} for {}",
                requirement.word("requirement"),
                exchange.map_or(uuid, |exchange| exchange.word("name"))
            )
        });
    match each.collect::<Vec<_>>().join("; ") {
        all if all.is_empty() => Text::new(),
        all => Text::paragraph(format!("It is {all}.")),
    }
}

fn template_line(concept: &Element, template: Option<&Template>) -> Text {
    Text::paragraph(match (template, concept.child("Template")) {
        (Some(template), _) => Text::from_iter(["Template: ".into(), template.link()]),
        (None, Some(reference)) => {
            format!("The view lacks its template, {}.", reference.word("ref")).into()
        }
        (None, None) => Text::new(),
    })
}

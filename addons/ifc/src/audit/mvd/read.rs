//! From mvdXML, in any of its namespaces and draft forms, to a [`File`].

use rustc_hash::FxHashMap;

use super::format::MVD;
use super::read_queries::{check_rule_ids, query};
use super::read_templates::templates;
use super::reader::{Reader, versions};
use super::view::{Concept, Direction, File, Grade, Occurrences, Query, Requirement, Root};
use crate::audit::fault::Fault;
use crate::error::{Error, Result};
use crate::wording::{quoted, shortened};
use crate::xml::{Element, Lookup};

pub(super) fn file(name: &str, root: &Element, warnings: Vec<Error>) -> Result<File> {
    if !root.name.eq_ignore_ascii_case("mvdXML") {
        let found = shortened(&root.name);
        let message = format!("this is no model view: it is a <{found}>, not an <mvdXML>");
        return Err(Error::at(name, root.line, message));
    }
    let mut views = Views::default();
    name.clone_into(&mut views.reader.file.name);
    views.reader.file.warnings = warnings;
    templates(&mut views.reader, root);
    for list in root.children_named("Templates") {
        views
            .reader
            .warn_of(&MVD.faults(list, &["ConceptTemplate"]));
    }
    views.container(root, "Views");
    for (place, view) in root.listed("Views", "ModelView").enumerate() {
        views.view(place, view);
    }
    views.link_bases();
    let file = &views.reader.file;
    if file.concepts.is_empty() && file.roots.iter().all(|root| root.occurrences.is_none()) {
        views
            .reader
            .warn(root.line, "the file has no concept, so nothing is checked");
    }
    Ok(views.reader.finish())
}

#[derive(Default)]
struct Views<'x> {
    reader: Reader,
    /// The element of each concept.
    concepts: Vec<&'x Element>,
}

impl<'x> Views<'x> {
    /// Checks an element and its `list`. A child that cannot stand there may be a misspelt view, root or concept.
    fn container(&mut self, element: &Element, list: &str) {
        for parent in element.children_named(list).chain([element]) {
            self.list(parent);
        }
    }

    fn list(&mut self, parent: &Element) {
        self.reader.warn_of(&MVD.attribute_faults(parent));
        for child in &parent.children {
            if let Some(fault) = MVD.stray(parent, child) {
                self.reader.warn(fault.line, &fault.message);
                let name = format!("<{}> {}", shortened(&child.name), child.word("name"));
                self.reader
                    .file
                    .strays
                    .push((name.trim_end().to_owned(), fault));
            }
        }
    }

    fn view(&mut self, place: usize, view: &'x Element) {
        self.container(view, "Roots");
        for list in view
            .children_named("ExchangeRequirements")
            .chain(view.children_named("ExchangeRequirement"))
        {
            self.reader.warn_of(&MVD.faults(list, &[]));
        }
        for exchange in view.listed("ExchangeRequirements", "ExchangeRequirement") {
            let uuid = exchange.word("uuid").to_lowercase();
            let name = exchange.word("name").to_owned();
            self.reader.file.exchanges.push((uuid, name));
        }
        let owner = view.word("owner").to_ascii_lowercase();
        let is_official = owner == "bsi" || owner.starts_with("buildingsmart international");
        let versions = versions(view);
        for element in view.listed("Roots", "ConceptRoot") {
            let root = Root {
                view: place,
                versions: versions.clone(),
                ..self.root(element, is_official)
            };
            self.reader.file.roots.push(root);
            element
                .children_named("Concepts")
                .for_each(|list| self.list(list));
            for concept in element.listed("Concepts", "Concept") {
                self.concept(concept);
            }
        }
    }

    fn root(&mut self, element: &Element, is_official: bool) -> Root {
        self.reader.check_format(element, &["Concepts", "Concept"]);
        let mut selections = element
            .children_named("Applicability")
            .chain(element.children_named("ApplicabilityRules"));
        let selection = selections.next();
        if let Some(second) = selections.next() {
            self.reader.fault(Fault::new(
                second.line,
                "<ConceptRoot> has <Applicability> twice",
            ));
        }
        let entity = element.word("applicableRootEntity");
        Root {
            uuid: element.word("uuid").to_owned(),
            name: match element.word("name") {
                "" => entity.to_owned(),
                name => name.to_owned(),
            },
            line: element.line,
            entity: entity.to_owned(),
            applicability: selection.and_then(|one| self.applicability(one, is_official)),
            occurrences: selection.and_then(|one| self.occurrences(one)),
            is_official,
            faults: self.reader.take_faults(),
            ..Root::default()
        }
    }

    /// `None` if it selects all: the official views give every root one that is empty.
    fn applicability(&mut self, element: &Element, is_official: bool) -> Option<Query> {
        let query = query(&mut self.reader, element);
        let has_template = element.child("Template").is_some();
        let selects_all = match &query.rules {
            Some(rules) => rules.leaves().is_empty(),
            None => !has_template,
        };
        if !selects_all && !has_template {
            let message = format!("<{}> lacks its <Template>", element.name);
            self.reader.fault(Fault::new(element.line, message));
        }
        check_rule_ids(&mut self.reader, &query, is_official);
        (!selects_all).then_some(query)
    }

    fn occurrences(&mut self, element: &Element) -> Option<Occurrences> {
        let mut limit = |attribute: &str, default: usize| match element.word(attribute) {
            "" => default,
            "unbounded" if default > 0 => default,
            word => word.parse().unwrap_or_else(|_| {
                let message = format!("the {attribute} {} is no whole number", quoted(word));
                self.reader.fault(Fault::new(element.line, message));
                default
            }),
        };
        let least = limit("minOccurrence", 0);
        let most = limit("maxOccurrence", usize::MAX);
        if least > most {
            self.reader.fault(Fault::new(
                element.line,
                "minOccurrence is above maxOccurrence",
            ));
        }
        (least > 0 || most < usize::MAX).then_some(Occurrences { least, most })
    }

    fn concept(&mut self, element: &'x Element) {
        self.reader
            .check_format(element, &["SubConcepts", "Concept"]);
        let requirements = element.listed("Requirements", "Requirement");
        let concept = Concept {
            uuid: element.word("uuid").to_owned(),
            name: element.word("name").to_owned(),
            root: self.reader.file.roots.len() - 1,
            query: query(&mut self.reader, element),
            base: None,
            overrides: self.reader.flag(element, "override"),
            requirements: requirements
                .filter_map(|one| self.requirement(one))
                .collect(),
            faults: self.reader.take_faults(),
        };
        self.reader.file.concepts.push(concept);
        self.concepts.push(element);
        element
            .children_named("SubConcepts")
            .for_each(|list| self.list(list));
        for inner in element.listed("SubConcepts", "Concept") {
            self.concept(inner);
        }
    }

    fn requirement(&mut self, element: &Element) -> Option<Requirement> {
        let side = element.word("applicability");
        let direction = match side.to_ascii_lowercase().as_str() {
            "import" => Some(Direction::Import),
            "export" => Some(Direction::Export),
            "both" | "" => None,
            _ => {
                let allowed = ["import", "export", "both"];
                self.reader.fault(Fault::keyword(
                    element.line,
                    "applicability",
                    side,
                    &allowed,
                ));
                None
            }
        };
        let word = element.value("requirement")?.trim();
        let grade = match word.to_ascii_lowercase().replace(' ', "-").as_str() {
            "mandatory" => Grade::Mandatory,
            "recommended" => Grade::Recommended,
            "not-recommended" => Grade::NotRecommended,
            "excluded" => Grade::Excluded,
            "not-relevant" | "optional" => Grade::NotRelevant,
            _ => {
                let allowed = [
                    "mandatory",
                    "recommended",
                    "not-relevant",
                    "not-recommended",
                    "excluded",
                ];
                self.reader
                    .fault(Fault::keyword(element.line, "requirement", word, &allowed));
                return None;
            }
        };
        Some(Requirement {
            exchange: element.word("exchangeRequirement").to_lowercase(),
            line: element.line,
            direction,
            grade,
        })
    }

    /// A concept may take its template from its base, so its rules are held against the template only here.
    fn link_bases(&mut self) {
        let reader = &mut self.reader;
        let mut concepts = std::mem::take(&mut reader.file.concepts);
        let uuids = concepts.iter().map(|concept| concept.uuid.to_lowercase());
        let places: FxHashMap<_, _> = uuids.zip(0..).collect();
        for (place, element) in self.concepts.iter().enumerate() {
            let uuid = element.word("baseConcept");
            let base = places.get(&uuid.to_lowercase()).copied();
            let base = base.filter(|&base| base != place && !uuid.is_empty());
            if base.is_none() && !uuid.is_empty() {
                let message = format!("the file has no other concept {}", quoted(uuid));
                reader.fault(Fault::new(element.line, message));
            }
            let inherited = base.and_then(|base| concepts[base].query.template);
            let concept = &mut concepts[place];
            concept.base = base;
            if element.child("Template").is_none() {
                concept.query.template = inherited;
                if inherited.is_none() {
                    reader.fault(Fault::new(element.line, "<Concept> lacks its <Template>"));
                }
            }
            let is_official = reader.file.roots[concept.root].is_official;
            check_rule_ids(reader, &concept.query, is_official);
            concept.faults.extend(reader.take_faults());
        }
        reader.file.concepts = concepts;
    }
}

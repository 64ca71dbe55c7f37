//! From an IDS's XML to its specifications. Whatever would be left unchecked is an error.

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::constraint::{Bound, Constraint, Literal};
use super::facet::{Cardinality, Clause, EntityFacet, Facet, PropertyFacet, Specification};
use super::pattern::Pattern;
use crate::error::{Error, Result};
use crate::relations::Belonging;
use crate::wording::{quoted, suggestion};
use crate::xml::Element;

const OLDER: &str = "so this file is older than IDS 1.0; save it as 1.0 with an IDS editor";

struct Reader<'a> {
    file: &'a str,
    /// Specifications tend to repeat them.
    patterns: RefCell<FxHashMap<String, Pattern>>,
}

pub(super) fn specifications(file: &str, root: &Element) -> Result<Vec<Specification>> {
    let reader = Reader {
        file,
        patterns: RefCell::default(),
    };
    if root.name != "ids" {
        return reader.fault(
            root,
            format!("this is no IDS: it is a <{}>, not an <ids>", root.name),
        );
    }
    if let Some(loose) = root.child("specification") {
        return reader.fault(
            loose,
            format!("a <specification> stands outside <specifications>, {OLDER}"),
        );
    }
    reader.only(root, &["info", "specifications"])?;
    root.all("specifications")
        .try_for_each(|list| reader.only(list, &["specification"]))?;
    let all = root
        .listed("specifications", "specification")
        .enumerate()
        .map(|(place, element)| reader.specification(element, place + 1));
    let all = all.collect::<Result<Vec<_>>>()?;
    if all.is_empty() {
        reader.fault(root, "the IDS has no specification".to_owned())
    } else {
        Ok(all)
    }
}

impl Reader<'_> {
    fn fault<T>(&self, element: &Element, message: String) -> Result<T> {
        Err(Error::at(self.file, element.line, message))
    }

    /// Refuses other children, and a second of any but those of a list.
    fn only(&self, parent: &Element, names: &[&'static str]) -> Result<()> {
        let stranger = parent
            .children
            .iter()
            .find(|child| !names.contains(&child.name.as_str()));
        let repeated = names
            .iter()
            .filter(|_| parent.name != "specifications")
            .find_map(|name| parent.all(name).nth(1));
        match (stranger, repeated) {
            (Some(child), _) => self.fault(
                child,
                format!(
                    "<{}> cannot hold <{}>, but only <{}>",
                    parent.name,
                    child.name,
                    names.join(">, <")
                ),
            ),
            (_, Some(child)) => self.fault(
                child,
                format!("<{}> has <{}> twice", parent.name, child.name),
            ),
            _ => Ok(()),
        }
    }

    fn no_older(&self, element: &Element, attributes: &[&str]) -> Result<()> {
        let has = |name: &&&str| element.attributes.iter().any(|(other, _)| other == **name);
        attributes.iter().find(has).map_or(Ok(()), |name| {
            self.fault(
                element,
                format!("<{}> has the attribute {name}, {OLDER}", element.name),
            )
        })
    }

    fn specification(&self, element: &Element, place: usize) -> Result<Specification> {
        self.no_older(element, &["minOccurs", "maxOccurs", "use"])?;
        self.only(element, &["applicability", "requirements"])?;
        let Some(selection) = element
            .child("applicability")
            .filter(|selection| !selection.children.is_empty())
        else {
            return self.fault(
                element,
                "the specification selects nothing, since it has no facet in <applicability>"
                    .to_owned(),
            );
        };
        let cardinality = match (selection.word("minOccurs"), selection.word("maxOccurs")) {
("" | "0", "0") => Cardinality::Prohibited,
("0", "" | "unbounded") => Cardinality::Optional,
("" | "1", "" | "unbounded") => Cardinality::Required,
(least, most) => return self.fault(selection, format!("minOccurs {} with maxOccurs {} means nothing in IDS 1.0, which has 1 and unbounded (required), 0 and unbounded (optional), and 0 and 0 (prohibited)", quoted(least), quoted(most))),
};
        let clauses = |list: Option<&Element>| {
            list.iter()
                .flat_map(|list| &list.children)
                .map(|facet| self.clause(facet))
                .collect::<Result<Vec<_>>>()
        };
        let applicability = clauses(Some(selection))?;
        if let Some(odd) = applicability
            .iter()
            .find(|clause| clause.cardinality != Cardinality::Required)
        {
            return Err(Error::at(
                self.file,
                odd.line,
                "a facet in <applicability> has no cardinality",
            ));
        }
        let words = [element.word("description"), element.word("instructions")];
        Ok(Specification {
            id: Some(element.word("identifier"))
                .filter(|id| !id.is_empty())
                .map_or(place.to_string(), str::to_owned),
            name: element.word("name").to_owned(),
            description: words.join(" ").trim().to_owned(),
            line: element.line,
            cardinality,
            applicability,
            requirements: clauses(element.child("requirements"))?,
        })
    }

    fn clause(&self, element: &Element) -> Result<Clause> {
        self.no_older(
            element,
            &["minOccurs", "maxOccurs", "use", "measure", "datatype"],
        )?;
        let facet = self.facet(element)?;
        let cardinality = match (element.word("cardinality"), &facet) {
            ("" | "required", _) => Cardinality::Required,
            (_, Facet::Entity(_)) => {
                return self.fault(element, "an entity facet is always required".to_owned());
            }
            ("optional", Facet::PartOf(..)) => {
                return self.fault(element, "a partOf facet cannot be optional".to_owned());
            }
            ("optional", _) => Cardinality::Optional,
            ("prohibited", _) => Cardinality::Prohibited,
            (other, _) => {
                return self.fault(
                    element,
                    format!(
                        "the cardinality {} is none of required, optional and prohibited",
                        quoted(other)
                    ),
                );
            }
        };
        Ok(Clause {
            facet,
            cardinality,
            instructions: element.word("instructions").to_owned(),
            line: element.line,
        })
    }

    fn facet(&self, element: &Element) -> Result<Facet> {
        let only = |names| self.only(element, names);
        let (needed, optional) = (
            |name| self.needed(element, name),
            |name| self.optional(element, name),
        );
        Ok(match element.name.as_str() {
            "entity" => Facet::Entity(self.entity(element)?),
            "attribute" => {
                only(&["name", "value"])?;
                Facet::Attribute {
                    name: needed("name")?,
                    value: optional("value")?,
                }
            }
            "property" if element.child("name").is_some() => {
                return self.fault(
                    element,
                    format!("<property> has <name> for <baseName>, {OLDER}"),
                );
            }
            "property" => {
                only(&["propertySet", "baseName", "value"])?;
                let data_type = Some(element.word("dataType"))
                    .filter(|name| !name.is_empty())
                    .map(str::to_owned);
                Facet::Property(Box::new(PropertyFacet {
                    set: needed("propertySet")?,
                    name: needed("baseName")?,
                    data_type,
                    value: optional("value")?,
                }))
            }
            "classification" => {
                only(&["value", "system"])?;
                Facet::Classification {
                    system: optional("system")?,
                    value: optional("value")?,
                }
            }
            "material" => {
                only(&["value"])?;
                Facet::Material(optional("value")?)
            }
            "partOf" => {
                only(&["entity"])?;
                let Some(whole) = element.child("entity") else {
                    return self.fault(element, "<partOf> lacks its <entity>".to_owned());
                };
                Facet::PartOf(self.entity(whole)?, self.relation(element)?)
            }
            other => {
                let facets = [
                    "entity",
                    "partOf",
                    "classification",
                    "attribute",
                    "property",
                    "material",
                ];
                return self.fault(
                    element,
                    format!("<{other}> is no facet{}", suggestion(other, facets)),
                );
            }
        })
    }

    fn relation(&self, element: &Element) -> Result<Option<Belonging>> {
        const RELATIONS: [(&str, Belonging); 5] = [
            ("IFCRELAGGREGATES", Belonging::Aggregated),
            ("IFCRELNESTS", Belonging::Nested),
            ("IFCRELCONTAINEDINSPATIALSTRUCTURE", Belonging::Contained),
            ("IFCRELASSIGNSTOGROUP", Belonging::Grouped),
            ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", Belonging::Embedded),
        ];
        let written = element.word("relation");
        match RELATIONS.iter().find(|(name, _)| *name == written) {
            None if !written.is_empty() => self.fault(
                element,
                format!(
                    "the relation {} is none of {}",
                    quoted(written),
                    RELATIONS.map(|(name, _)| name).join(", ")
                ),
            ),
            found => Ok(found.map(|&(_, way)| way)),
        }
    }

    fn entity(&self, element: &Element) -> Result<EntityFacet> {
        self.only(element, &["name", "predefinedType"])?;
        Ok(EntityFacet {
            name: self.needed(element, "name")?,
            predefined_type: self.optional(element, "predefinedType")?,
        })
    }

    fn needed(&self, facet: &Element, name: &'static str) -> Result<Constraint> {
        self.optional(facet, name)?.map_or_else(
            || self.fault(facet, format!("<{}> lacks its <{name}>", facet.name)),
            Ok,
        )
    }

    fn optional(&self, facet: &Element, name: &'static str) -> Result<Option<Constraint>> {
        let Some(parameter) = facet.child(name) else {
            return Ok(None);
        };
        match &parameter.children[..] {
            [only] if only.name == "simpleValue" => Ok(Some(Constraint {
                literals: vec![Literal::new(&only.text)],
                ..Constraint::default()
            })),
            [only] if only.name == "restriction" => self.restriction(only).map(Some),
            _ => self.fault(
                parameter,
                format!("<{name}> needs one <simpleValue> or one <xs:restriction>"),
            ),
        }
    }

    fn restriction(&self, restriction: &Element) -> Result<Constraint> {
        let mut constraint = Constraint::default();
        for part in restriction
            .children
            .iter()
            .filter(|part| part.name != "annotation")
        {
            let Some(value) = part.attribute("value") else {
                return self.fault(part, format!("<xs:{}> lacks its value", part.name));
            };
            let length = || {
                value.trim().parse().map(Some).or_else(|_| {
                    self.fault(
                        part,
                        format!("the length {} is no whole number", quoted(value)),
                    )
                })
            };
            match part.name.as_str() {
"enumeration" => constraint.literals.push(Literal::new(value)),
"pattern" => constraint.patterns.push(self.pattern(part, value)?),
"minInclusive" | "minExclusive" | "maxInclusive" | "maxExclusive" => {
let (limit, base) = (Literal::new(value), restriction.word("base").to_ascii_lowercase());
if limit.real.is_none() && !base.contains("date") && !base.contains("time") {
return self.fault(part, format!("the bound {} is no number such as 42.5; for dates and times, give that as the base", quoted(value)));
}
let side = if part.name.starts_with("min") { Ordering::Greater } else { Ordering::Less };
constraint.bounds.push(Bound { limit, side, is_inclusive: part.name.ends_with("Inclusive") });
}
"length" => (constraint.shortest, constraint.longest) = (length()?, length()?),
"minLength" => constraint.shortest = length()?,
"maxLength" => constraint.longest = length()?,
other => return self.fault(part, format!("IDS 1.0 has no <xs:{other}>, but only enumerations, patterns, bounds and lengths")),
}
        }
        Ok(constraint)
    }

    fn pattern(&self, element: &Element, text: &str) -> Result<Pattern> {
        let mut known = self.patterns.borrow_mut();
        if !known.contains_key(text) {
            let pattern = Pattern::new(text).or_else(|cause| {
                self.fault(
                    element,
                    format!("the pattern {} is faulty: {cause}", quoted(text)),
                )
            })?;
            known.insert(text.to_owned(), pattern);
        }
        Ok(known[text].clone())
    }
}

//! Parses an IDS's XML into specifications. A mistake affects only the specification that has it.

use super::constraint::Constraint;
use super::facet::{Cardinality, Clause, EntityFacet, Facet, PropertyFacet, Specification};
use super::format::IDS;
use super::restriction::ConstraintReader;
use crate::audit::fault::Fault;
use crate::error::{Error, Result};
use crate::relations::Belonging;
use crate::wording::{quoted, shortened};
use crate::xml::{Element, Lookup};

const RELATIONS: [(&str, Belonging); 5] = [
    ("IFCRELAGGREGATES", Belonging::Aggregated),
    ("IFCRELNESTS", Belonging::Nested),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", Belonging::Contained),
    ("IFCRELASSIGNSTOGROUP", Belonging::Grouped),
    ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", Belonging::Embedded),
];

/// The mistakes that concern no specification are warnings.
pub(super) fn specifications(
    file: &str,
    root: &Element,
    warnings: &mut Vec<Error>,
) -> Result<Vec<Specification>> {
    if root.name != "ids" {
        let name = shortened(&root.name);
        let message = format!("this is no IDS: it is a <{name}>, not an <ids>");
        return Err(Error::at(file, root.line, message));
    }
    let mut harmless = IDS.attribute_faults(root);
    let mut members = Vec::new();
    for child in &root.children {
        match child.name.as_str() {
            "info" => harmless.extend(IDS.faults(child, &[])),
            "specifications" => {
                harmless.extend(IDS.attribute_faults(child));
                members.extend(child.children.iter().map(|inner| (child, inner)));
            }
            _ => members.push((root, child)),
        }
    }
    if members.is_empty() {
        return Err(Error::at(file, root.line, "the IDS has no specification"));
    }
    let reader = Reader::default();
    let read = |(place, (parent, element))| reader.specification(place + 1, parent, element);
    warnings.extend(harmless.iter().map(|fault| fault.to_error(file)));
    Ok(members.into_iter().enumerate().map(read).collect())
}

#[derive(Default)]
struct Reader {
    constraints: ConstraintReader,
}

impl Reader {
    /// An element that cannot stand there may be a misspelt specification, so it becomes a faulty one.
    fn specification(&self, place: usize, parent: &Element, element: &Element) -> Specification {
        let words = [element.word("description"), element.word("instructions")];
        let versions = element.word("ifcVersion").split_whitespace();
        let mut specification = Specification {
            id: match element.word("identifier") {
                "" => place.to_string(),
                id => id.to_owned(),
            },
            name: element.word("name").to_owned(),
            description: words.join(" ").trim().to_owned(),
            line: element.line,
            versions: versions.map(shortened).take(10).collect(),
            cardinality: Cardinality::Required,
            applicability: Vec::new(),
            requirements: Vec::new(),
            faults: match IDS.stray(parent, element) {
                Some(fault) => vec![fault],
                None => IDS.faults(element, &[]),
            },
        };
        if specification.faults.is_empty() {
            let outcome = self.fill(&mut specification, element);
            specification.faults.extend(outcome.err());
        }
        specification
    }

    fn fill(&self, specification: &mut Specification, element: &Element) -> Result<(), Fault> {
        let selection = single(element, "applicability")?;
        let Some(selection) = selection.filter(|list| !list.children.is_empty()) else {
            let message =
                "the specification selects nothing, since it has no facet in <applicability>";
            return Err(Fault::new(element.line, message));
        };
        let cardinalities = [occurs(selection)?, occurs(element)?];
        specification.cardinality = agreed(element, cardinalities)?;
        for facet in &selection.children {
            match self.clause(facet) {
                Ok(clause) if clause.cardinality != Cardinality::Required => {
                    let message = "a facet in <applicability> has no cardinality";
                    specification.faults.push(Fault::new(facet.line, message));
                }
                Ok(clause) => specification.applicability.push(clause),
                Err(fault) => specification.faults.push(fault),
            }
        }
        let requirements = single(element, "requirements")?;
        for facet in requirements.iter().flat_map(|list| &list.children) {
            match self.clause(facet) {
                Ok(clause) => specification.requirements.push(clause),
                Err(fault) => specification.faults.push(fault),
            }
        }
        Ok(())
    }

    fn clause(&self, element: &Element) -> Result<Clause, Fault> {
        let keyword = cardinality_word(element, "cardinality")?;
        if element.name == "partOf" && keyword == Some(Cardinality::Optional) {
            return Err(Fault::new(
                element.line,
                "a partOf facet cannot be optional",
            ));
        }
        Ok(Clause {
            facet: self.facet(element)?,
            cardinality: agreed(element, [keyword, occurs(element)?])?,
            instructions: element.word("instructions").to_owned(),
            line: element.line,
        })
    }

    fn facet(&self, element: &Element) -> Result<Facet, Fault> {
        let value = self.optional(element, "value")?;
        Ok(match element.name.as_str() {
            "entity" => Facet::Entity(self.entity(element)?),
            "attribute" => Facet::Attribute {
                name: self.needed(element, "name")?,
                value,
            },
            "property" => Facet::Property(Box::new(self.property(element, value)?)),
            "classification" => Facet::Classification {
                system: self.optional(element, "system")?,
                value,
            },
            "material" => Facet::Material(value),
            _ => Facet::PartOf(self.whole(element)?, relation(element)?),
        })
    }

    fn property(
        &self,
        element: &Element,
        value: Option<Constraint>,
    ) -> Result<PropertyFacet, Fault> {
        // Version 0.9 has `name`, and `datatype` or `measure` in any letter case.
        let name = match (element.child("name"), element.child("baseName")) {
            (Some(_), Some(_)) => {
                return Err(Fault::new(
                    element.line,
                    "<property> has both <name> and <baseName>",
                ));
            }
            (Some(_), None) => "name",
            (None, _) => "baseName",
        };
        let data_type = match (element.word("dataType"), element.word("measure")) {
            ("", older) => older.to_ascii_uppercase(),
            (older, _) if name == "name" => older.to_ascii_uppercase(),
            (written, _) => written.to_owned(),
        };
        Ok(PropertyFacet {
            set: self.needed(element, "propertySet")?,
            name: self.needed(element, name)?,
            data_type: Some(data_type).filter(|name| !name.is_empty()),
            value,
        })
    }

    fn whole(&self, part_of: &Element) -> Result<EntityFacet, Fault> {
        match (single(part_of, "entity")?, part_of.word("entity")) {
            (Some(whole), "") => self.entity(whole),
            (None, "") => Err(Fault::new(part_of.line, "<partOf> lacks its <entity>")),
            (Some(_), _) => Err(Fault::new(part_of.line, "<partOf> has its entity twice")),
            // As the first drafts have it.
            (None, name) => Ok(EntityFacet {
                name: Constraint::exactly(&name.to_ascii_uppercase()),
                predefined_type: None,
            }),
        }
    }

    fn entity(&self, element: &Element) -> Result<EntityFacet, Fault> {
        let cardinalities = [cardinality_word(element, "cardinality")?, occurs(element)?];
        if agreed(element, cardinalities)? != Cardinality::Required {
            return Err(Fault::new(
                element.line,
                "an entity facet is always required",
            ));
        }
        Ok(EntityFacet {
            name: self.needed(element, "name")?,
            predefined_type: self.optional(element, "predefinedType")?,
        })
    }

    fn needed(&self, facet: &Element, name: &str) -> Result<Constraint, Fault> {
        let lack = || Fault::new(facet.line, format!("<{}> lacks its <{name}>", facet.name));
        self.optional(facet, name)?.ok_or_else(lack)
    }

    fn optional(&self, facet: &Element, name: &str) -> Result<Option<Constraint>, Fault> {
        let parameter = single(facet, name)?;
        parameter.map(|one| self.constraints.read(one)).transpose()
    }
}

/// The child of this name, of which there must not be two.
fn single<'e>(parent: &'e Element, name: &str) -> Result<Option<&'e Element>, Fault> {
    match parent.children_named(name).nth(1) {
        Some(second) => {
            let message = format!("<{}> has <{name}> twice", parent.name);
            Err(Fault::new(second.line, message))
        }
        None => Ok(parent.child(name)),
    }
}

fn relation(element: &Element) -> Result<Option<Belonging>, Fault> {
    let written = element.word("relation");
    // Version 0.9 has either half of the last name, and any letter case.
    let is_named = |name: &str| {
        let mut forms = name.split(' ').chain([name]);
        forms.any(|form| form.eq_ignore_ascii_case(written))
    };
    match RELATIONS.iter().find(|(name, _)| is_named(name)) {
        None if !written.is_empty() => {
            let names = RELATIONS.map(|(name, _)| name);
            Err(Fault::keyword(element.line, "relation", written, &names))
        }
        found => Ok(found.map(|&(_, way)| way)),
    }
}

fn cardinality_word(element: &Element, attribute: &str) -> Result<Option<Cardinality>, Fault> {
    match element.word(attribute) {
        "" => Ok(None),
        "required" => Ok(Some(Cardinality::Required)),
        "optional" => Ok(Some(Cardinality::Optional)),
        "prohibited" => Ok(Some(Cardinality::Prohibited)),
        other => {
            let allowed = ["required", "optional", "prohibited"];
            Err(Fault::keyword(element.line, "cardinality", other, &allowed))
        }
    }
}

/// What `minOccurs` and `maxOccurs` say, or the still older `use`.
fn occurs(element: &Element) -> Result<Option<Cardinality>, Fault> {
    let is_facet = !matches!(element.name.as_str(), "specification" | "applicability");
    let least = element.word("minOccurs");
    let most = element.word("maxOccurs");
    let is_unbounded = matches!(most, "" | "unbounded") || (is_facet && most == "1");
    Ok(Some(match (least, most) {
        ("", "") => return cardinality_word(element, "use"),
        ("" | "0", "0") => Cardinality::Prohibited,
        ("0", _) if is_unbounded => Cardinality::Optional,
        ("" | "1", _) if is_unbounded => Cardinality::Required,
        _ => {
            let message = format!(
                "minOccurs {} with maxOccurs {} means nothing in IDS, which has 1 and unbounded \
                (required), 0 and unbounded (optional), and 0 and 0 (prohibited)",
                quoted(least),
                quoted(most)
            );
            return Err(Fault::new(element.line, message));
        }
    }))
}

/// Of a cardinality in the form of 1.0 and one in the form of 0.9.
fn agreed(element: &Element, both: [Option<Cardinality>; 2]) -> Result<Cardinality, Fault> {
    match both {
        [Some(newer), Some(older)] if newer != older => {
            let message = format!(
                "<{}> has a cardinality in the form of IDS 1.0, and another in the form of 0.9",
                element.name
            );
            Err(Fault::new(element.line, message))
        }
        [newer, older] => Ok(newer.or(older).unwrap_or(Cardinality::Required)),
    }
}

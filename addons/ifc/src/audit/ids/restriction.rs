//! Reads the parameter of a facet into a [`Constraint`].

use std::cell::RefCell;
use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::constraint::{Bound, Constraint, Limit};
use super::literals::Literals;
use super::pattern::Pattern;
use super::temporal::TemporalType;
use crate::audit::fault::Fault;
use crate::audit::matcher::Budget;
use crate::wording::{quoted, shortened};
use crate::xml::{Element, Lookup};

#[derive(Default)]
pub(super) struct ConstraintReader {
    /// Specifications tend to repeat their patterns.
    patterns: RefCell<FxHashMap<String, Result<Pattern, String>>>,
    budget: Budget,
}

impl ConstraintReader {
    pub fn read(&self, parameter: &Element) -> Result<Constraint, Fault> {
        match &parameter.children[..] {
            [only] if only.name == "simpleValue" => Ok(Constraint::exactly(&only.text)),
            [only] => self.restriction(only),
            _ => {
                let name = &parameter.name;
                let message = format!("<{name}> needs one <simpleValue> or one <xs:restriction>");
                Err(Fault::new(parameter.line, message))
            }
        }
    }

    fn restriction(&self, restriction: &Element) -> Result<Constraint, Fault> {
        let base = TemporalType::named(restriction.word("base"));
        let mut constraint = Constraint::default();
        let mut literals = Vec::new();
        for part in &restriction.children {
            let value = part.value("value").unwrap_or_default();
            let kind = part.name.as_str();
            match kind {
                "annotation" => {}
                "enumeration" => literals.push(value.to_owned()),
                "pattern" => constraint.patterns.push(self.pattern(part.line, value)?),
                _ if restriction.children_named(kind).nth(1).is_some() => {
                    let message = format!("the restriction has <xs:{kind}> twice");
                    return Err(Fault::new(part.line, message));
                }
                "length" | "minLength" | "maxLength" => narrow_length(&mut constraint, part)?,
                _ => constraint.bounds.push(bound(part, base)?),
            }
        }
        constraint.literals = Literals::new(literals, base);
        Ok(constraint)
    }

    fn pattern(&self, line: u32, text: &str) -> Result<Pattern, Fault> {
        let mut known = self.patterns.borrow_mut();
        let pattern = known
            .entry(text.to_owned())
            .or_insert_with(|| Pattern::new(text, &self.budget));
        pattern.clone().map_err(|cause| {
            let message = format!("the pattern {} is faulty: {cause}", quoted(text));
            Fault::new(line, message)
        })
    }
}

fn narrow_length(constraint: &mut Constraint, part: &Element) -> Result<(), Fault> {
    let value = part.word("value");
    let length: usize = value.parse().map_err(|_| {
        let message = format!("the length {} is no whole number", quoted(value));
        Fault::new(part.line, message)
    })?;
    if part.name != "maxLength" {
        constraint.shortest = constraint.shortest.max(Some(length));
    }
    if part.name != "minLength" {
        constraint.longest = Some(constraint.longest.map_or(length, |most| most.min(length)));
    }
    Ok(())
}

fn bound(part: &Element, base: Option<TemporalType>) -> Result<Bound, Fault> {
    const NO_NUMBER: &str =
        "no number such as 42.5; for a date, a time or a duration, give that as the base";
    let text = part.word("value");
    let limit = Limit::parse(text, base).ok_or_else(|| {
        let refusal = base.map_or(NO_NUMBER, TemporalType::refusal);
        Fault::new(
            part.line,
            format!("the bound {} is {refusal}", quoted(text)),
        )
    })?;
    Ok(Bound {
        text: shortened(text),
        limit,
        side: if part.name.starts_with("min") {
            Ordering::Greater
        } else {
            Ordering::Less
        },
        is_inclusive: part.name.ends_with("Inclusive"),
    })
}

//! The property and quantity sets that apply to an entity.

use std::io::{self, Write};

use express_ifc::templates::SetTemplate;
use serde::Serialize;
use serde_json::{Value, json};

use crate::output::{FAINT, STRONG, printable};

/// A set, and the predefined types that it asks for.
type Applicable<'t> = (&'t SetTemplate, Vec<&'t str>);

pub fn write(out: &mut impl Write, sets: &[Applicable]) -> io::Result<()> {
    if !sets.is_empty() {
        writeln!(out, "\n{STRONG}Property and quantity sets{STRONG:#}")?;
    }
    for (set, items) in sets {
        let condition = if items.is_empty() {
            String::new()
        } else {
            format!(" (if it is {})", items.join(" or "))
        };
        let names: Vec<_> = set
            .properties()
            .iter()
            .map(|property| property.name())
            .collect();
        writeln!(
            out,
            "  {}\n    {FAINT}{}{FAINT:#}",
            printable(&format!("{}{condition}", set.name())),
            printable(&names.join(", "))
        )?;
    }
    Ok(())
}

#[derive(Serialize)]
pub struct WithSets<T> {
    #[serde(flatten)]
    declaration: T,
    #[serde(skip_serializing_if = "Option::is_none")]
    property_sets: Option<Vec<Value>>,
}

pub fn beside<T>(declaration: T, sets: Option<Vec<Applicable>>) -> WithSets<T> {
    let entry = |(set, items): Applicable| {
        let properties = Vec::from_iter(set.properties().iter().map(|property| {
            let value_type = property.to_string();
            json!({"name": property.name(), "type": value_type, "items": property.items()})
        }));
        json!({"name": set.name(), "predefined_types": items, "properties": properties})
    };
    WithSets {
        declaration,
        property_sets: sets.map(|sets| sets.into_iter().map(entry).collect()),
    }
}

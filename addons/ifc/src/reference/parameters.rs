//! A concept's rules as a table: a row for each rule, and a column for each name that they test.

use express_compiler::prose::{Element as Part, Text};

use crate::xml::{Element, Lookup};

/// Every row has a cell for each column, so a table with more has its rules as they were written.
const MOST_COLUMNS: usize = 12;
const WHOLE: &str = "Rule";

/// Of a Concept or an Applicability; empty if it has no rules that say anything.
pub(super) fn tables(query: &Element) -> Text {
    group(query, "")
}

fn group(rules: &Element, operator: &str) -> Text {
    let own: Vec<_> = rules
        .children_named("TemplateRule")
        .filter(|rule| !(rule.word("Parameters").is_empty() && rule.word("Description").is_empty()))
        .collect();
    let nested = rules
        .children
        .iter()
        .filter(|child| matches!(&*child.name, "TemplateRules" | "Rules"));
    let nested = nested
        .map(|inner| group(inner, inner.word("operator")))
        .filter(|text| !text.is_empty());
    let parts: Vec<_> = (!own.is_empty())
        .then(|| table(&own))
        .into_iter()
        .chain(nested)
        .collect();
    let is_single = parts.len() == 1 && own.len() < 2;
    let lead = match &*operator.to_ascii_lowercase() {
        _ if parts.is_empty() => return Text::new(),
        // The official views join alternatives by `and`, so to say "all of" would mislead.
        "" | "and" if parts.len() == 1 => String::new(),
        "or" | "xor" if is_single => String::new(),
        "" | "and" => "All of:".to_owned(),
        "or" => "At least one of:".to_owned(),
        "not" | "nor" => "None of:".to_owned(),
        "nand" => "Not all of:".to_owned(),
        other => format!("Joined by {other}:"),
    };
    let parts = match parts.len() {
        1 => Text::from_iter(parts),
        _ => Text::new().with(
            Part::List,
            Text::from_iter(
                parts
                    .into_iter()
                    .map(|part| Text::new().with(Part::Item, part)),
            ),
        ),
    };
    Text::from_iter([Text::paragraph(lead), parts])
}

fn table(rules: &[&Element]) -> Text {
    let rows = |is_split: bool| -> Vec<Vec<(&str, String)>> {
        let rows = rules.iter().map(|rule| {
            let text = rule.word("Parameters");
            let mut row = terms(text)
                .filter(|_| is_split)
                .unwrap_or_else(|| vec![(WHOLE, text.to_owned())]);
            row.push(("Description", rule.word("Description").to_owned()));
            row.retain(|(_, value)| !value.is_empty());
            row
        });
        rows.collect()
    };
    let split = rows(true);
    let rows = if columns(&split).len() > MOST_COLUMNS {
        rows(false)
    } else {
        split
    };
    let columns = columns(&rows);
    let header = columns
        .iter()
        .map(|&name| Text::new().with(Part::HeaderCell(1, 1), name));
    let body = rows.iter().map(|row| {
        let cells = columns.iter().map(|column| {
            let values: Vec<_> = row
                .iter()
                .filter(|(name, _)| name == column)
                .map(|(_, value)| &**value)
                .collect();
            Text::new().with(Part::Cell(1, 1), values.join(" and "))
        });
        Text::from_iter(cells)
    });
    let all = [Text::from_iter(header)].into_iter().chain(body);
    Text::new().with(
        Part::Table,
        Text::from_iter(all.map(|cells| Text::new().with(Part::Row, cells))),
    )
}

/// In the order in which they first appear, and the description last. It stops soon after there are too many.
fn columns<'r>(rows: &[Vec<(&'r str, String)>]) -> Vec<&'r str> {
    let mut columns = Vec::new();
    for &(name, _) in rows.iter().flatten() {
        if columns.len() <= MOST_COLUMNS && !columns.contains(&name) {
            columns.push(name);
        }
    }
    columns.sort_by_key(|&name| name == "Description");
    columns
}

/// Each name with what is asked of it; `None` unless the terms are joined by AND alone.
fn terms(mut rest: &str) -> Option<Vec<(&str, String)>> {
    let mut terms = Vec::new();
    while !rest.is_empty() {
        let is_sign = |c| "=!<>".contains(c);
        let (subject, after) = rest.split_at(rest.find(is_sign)?);
        let (sign, after) = after.split_at(after.find(|c| !is_sign(c))?);
        let (name, metric) = subject
            .trim()
            .trim_end_matches(']')
            .split_once('[')
            .unwrap_or((subject.trim(), "Value"));
        let (value, after) = match after.trim_start().strip_prefix('\'') {
            Some(quoted) => quoted
                .split_once('\'')
                .filter(|(value, _)| !value.ends_with('\\'))?,
            None => bare_value(after)?,
        };
        if name.is_empty() || name.contains(['(', '\'']) || terms.len() > 4 * MOST_COLUMNS {
            return None;
        }
        terms.push((
            name,
            match (metric, sign, value.trim()) {
                ("Value", "=", "") => "''".to_owned(),
                ("Value" | "Type", "=", value) => value.to_owned(),
                ("Value", sign, value) => format!("{sign} {value}"),
                (metric, sign, value) => format!("{metric} {sign} {value}"),
            },
        ));
        rest = match after.trim() {
            "" => "",
            more => [";", "&&", "&", "AND ", "and "]
                .iter()
                .find_map(|joiner| more.strip_prefix(joiner))?
                .trim_start(),
        };
    }
    Some(terms)
}

/// A value without quotes, and the rest. `None` if it seems to hold further terms.
fn bare_value(text: &str) -> Option<(&str, &str)> {
    let ends = [";", "&", " AND ", " and "]
        .into_iter()
        .filter_map(|joiner| text.find(joiner));
    let (value, rest) = text.split_at(ends.min().unwrap_or(text.len()));
    (!value.contains(['=', '<', '>', ')'])).then_some((value, rest))
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_terms_that_must_all_hold_become_cells() {
        let cells = |text| {
            let terms = super::terms(text)?
                .into_iter()
                .map(|(name, value)| format!("{name}: {value}"));
            Some(terms.collect::<Vec<_>>().join(", "))
        };
        for (text, expected) in [
            (
                "A[Type]='X' AND B[Value]='y AND z'",
                Some("A: X, B: y AND z"),
            ),
            (
                "Set Name=bare value;Items[Size]>=2;",
                Some("Set Name: bare value, Items: Size >= 2"),
            ),
            ("A!='x' & B[Exists]=TRUE", Some("A: != x, B: Exists = TRUE")),
            ("A='x' OR B='y'", None),
            ("A=1 OR B=2", None),
            ("(A='x') AND B='y'", None),
            ("A='it\\'s'", None),
            ("A", None),
        ] {
            assert_eq!(cells(text).as_deref(), expected, "{text}");
        }
    }
}

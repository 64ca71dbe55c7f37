//! Corrects the known defects of the official templates, as `corrections.tsv` lists them.

use super::template::{Kind, PropertyTemplate, SetTemplate};

const TABLE: &str = include_str!("corrections.tsv");

/// `source` names the publication that the sets are from, as the table's first column does.
pub(super) fn correct(source: &str, sets: &mut Vec<SetTemplate>) {
    let rows = TABLE.lines().filter(|line| !line.starts_with('#'));
    for row in rows.map(|line| line.split('\t').collect::<Vec<_>>()) {
        let [sources, name, change, arguments @ ..] = &row[..] else {
            continue;
        };
        if !sources.split(',').any(|one| one == source) {
            continue;
        }
        let is_named = |set: &SetTemplate| *name == "*" || set.name == *name;
        match (*change, arguments) {
            ("companion", [other, class]) if sets.iter().any(is_named) => {
                add_set(sets, other, class)
            }
            ("companion", _) => {}
            _ => {
                let named = sets.iter_mut().filter(|set| is_named(set));
                named.for_each(|set| apply(set, change, arguments));
            }
        }
    }
}

fn add_set(sets: &mut Vec<SetTemplate>, name: &str, class: &str) {
    if sets.iter().all(|set| set.name != name) {
        let mut set = SetTemplate {
            name: name.to_owned(),
            ..SetTemplate::default()
        };
        set.add_class(class);
        sets.push(set);
    }
}

fn apply(set: &mut SetTemplate, change: &str, arguments: &[&str]) {
    match (change, arguments) {
        ("anywhere", []) => set.driven.clear(),
        ("for", [class]) => set.add_class(class),
        ("only", [items]) => {
            for (entity, _) in std::mem::take(&mut set.classes) {
                items
                    .split(',')
                    .for_each(|item| set.add_class(&format!("{entity}/{item}")));
            }
        }
        ("property", [name, _]) if set.properties.iter().any(|one| one.name == *name) => {}
        ("property", [name, data_type]) => set.properties.push(PropertyTemplate {
            types: vec![data_type.to_string()],
            ..PropertyTemplate::new(name, "", Kind::Single)
        }),
        ("type", [name, data_type]) => {
            for property in set.properties.iter_mut().filter(|one| one.name == *name) {
                property.types = vec![data_type.to_string()];
            }
        }
        ("items", [name, items]) => {
            for property in set.properties.iter_mut().filter(|one| one.name == *name) {
                property
                    .other_items
                    .extend(items.split(',').map(str::to_owned));
            }
        }
        _ => unreachable!("corrections.tsv has a row `{change}` with {arguments:?}"),
    }
}

//! The same questions to us, and to IfcOpenShell and ifctester.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

use express_ifc::audit::{Ids, Status};
use express_ifc::{IfcInstance, PropertyValue};
use express_runtime::{Instance, Logical, Model, Value};
use express_tests::{corpus, corpus_models, ifcopenshell_python, official_schema, succeed};
use serde_json::{Value as Json, json};

fn ask(arguments: &[&Path], models: &[PathBuf]) -> Vec<Json> {
    let output = succeed(
        Command::new(ifcopenshell_python(false))
            .arg("corpus/ifc/peers.py")
            .args(arguments)
            .args(models),
    );
    String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn open(path: &Path) -> Option<Model> {
    let source = express_runtime::Source::open(path).ok()?;
    let name = source.header().schema_names().next()?.to_uppercase();
    let official = express_schemas::catalog()
        .iter()
        .find(|schema| schema.name() == name || schema.aliases().contains(&name.as_str()))?;
    express_evaluator::Loader::new()
        .under(official_schema(official.name()))
        .read(source)
        .ok()
}

fn plain(value: &Value<Instance>) -> Json {
    match value.untyped() {
        Value::Logical(Logical::Unknown) => json!("UNKNOWN"),
        Value::Logical(truth) => json!(truth.is_true()),
        Value::List(values) => values.iter().map(plain).collect(),
        Value::Reference(instance) => json!(instance.id().to_string()),
        other => other
            .as_str()
            .map_or_else(|| json!(other.as_f64()), |text| json!(text)),
    }
}

fn with_reals(value: &Json) -> Json {
    match value {
        Json::Number(number) => json!(number.as_f64()),
        Json::Array(values) => values.iter().map(with_reals).collect(),
        other => other.clone(),
    }
}

/// What differs in one element, and is not explained here.
fn differences(element: Instance, theirs: &Json) -> Vec<String> {
    let number = |instance: Instance| instance.id().number();
    let materials: BTreeSet<_> = element.materials().into_iter().map(number).collect();
    let ours = [
        ("materials", json!(materials)),
        ("container", json!(element.container().map(number))),
        ("type", json!(element.type_object().map(number))),
    ];
    let mut found: Vec<_> = ours
        .iter()
        .filter(|(key, ours)| theirs[key] != *ours)
        .map(|(key, ours)| format!("{key}: {ours}, not {}", theirs[key]))
        .collect();
    let mut left = theirs["properties"].as_object().unwrap().clone();
    for set in element.property_sets() {
        for property in set
            .properties()
            .iter()
            .filter(|property| set.get(property.name()) == Some(**property))
        {
            // IfcOpenShell calls a set without a name None.
            let key = format!(
                "{}.{}",
                set.instance().text("Name").unwrap_or("None"),
                property.name()
            );
            let (ours, is_reference) = match property.value() {
                PropertyValue::Single(value) | PropertyValue::Quantity(value) => {
                    (plain(&value), false)
                }
                PropertyValue::Enumerated(values) | PropertyValue::List(values)
                    if values.is_empty() =>
                {
                    (Json::Null, false)
                }
                PropertyValue::Enumerated(values) | PropertyValue::List(values) => {
                    (values.iter().map(plain).collect(), false)
                }
                PropertyValue::Reference(target) => {
                    (json!(target.map(|target| target.id().to_string())), true)
                }
                _ => (json!("other"), false),
            };
            match left.remove(&key).map(|theirs| with_reals(&theirs)) {
                // It leaves out reference properties and the unset attributes of predefined sets, and keeps `id` for itself.
                None if is_reference || ours.is_null() || property.name() == "id" => {}
                // Nor does it follow a relationship from a type to a set.
                None if property.is_inherited()
                    && element
                        .type_object()
                        .unwrap()
                        .related("HasPropertySets")
                        .all(|own| own != set.instance()) => {}
                theirs => found.extend(
                    (theirs.as_ref() != Some(&ours))
                        .then(|| format!("{key}: {ours}, not {theirs:?}")),
                ),
            }
        }
    }
    found.extend(left.keys().map(|key| format!("{key} is missing")));
    found
}

#[test]
fn elements_are_as_ifcopenshell_finds_them() {
    let mut models = corpus_models();
    for folder in ["field/models", "psets/models"] {
        models.extend(
            corpus(folder)
                .read_dir()
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        );
    }
    models.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("ifc"))
    });
    let (mut compared, mut unexplained) = (0, Vec::new());
    for (path, answer) in models.iter().zip(ask(&["elements".as_ref()], &models)) {
        let Some(elements) = answer.as_object() else {
            continue;
        };
        let model = open(path).unwrap_or_else(|| panic!("{} does not open", path.display()));
        for (number, theirs) in elements {
            let found = model
                .by_number(number.parse().unwrap())
                .map_or(vec!["is not read".to_owned()], |element| {
                    differences(element, theirs)
                });
            unexplained.extend(found.iter().map(|difference| {
                format!(
                    "{} #{number} {difference}",
                    path.file_name().unwrap().display()
                )
            }));
            compared += 1;
        }
    }
    println!("{compared} elements of {} models compared", models.len());
    assert!(
        compared > 2000 && unexplained.is_empty(),
        "{} differ: {:#?}",
        unexplained.len(),
        &unexplained[..unexplained.len().min(40)]
    );
}

#[test]
fn real_specifications_get_ifctester_s_verdicts() {
    let mut models: Vec<_> = corpus("models/exports")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    models.push(corpus("ids/real/IDS_wooden-windows_IFC.ifc"));
    let (mut compared, mut differing) = (0, BTreeSet::new());
    for (path, answer) in models
        .iter()
        .zip(ask(&["ids".as_ref(), &corpus("ids/real")], &models))
    {
        let model = open(path).unwrap();
        for (file, theirs) in answer.as_object().unwrap() {
            let ours = Ids::open(corpus("ids/real").join(file)).unwrap();
            // It refuses the form of 0.9.
            if theirs.is_null() {
                continue;
            }
            for (place, check) in ours.check(&model).iter().enumerate() {
                let failed: BTreeSet<_> = check
                    .failed()
                    .iter()
                    .map(|failure| failure.instance().id().number())
                    .collect();
                let ours = json!([check.status() != Status::Fail, check.applicable(), failed]);
                if ours != theirs[place] {
                    println!(
                        "{file} {place} {}: {:.70}, not {:.70} {:?} {:?}",
                        path.display(),
                        ours.to_string(),
                        theirs[place].to_string(),
                        check.notes(),
                        check.failed().first().map(|failure| failure.message())
                    );
                    differing.insert(format!("{file} {}", place + 1));
                }
                compared += 1;
            }
        }
    }
    println!("{compared} verdicts compared");
    let explained = include_str!("ifctester.tsv")
        .lines()
        .skip(1)
        .map(|line| line.split('\t').next().unwrap().to_owned());
    assert_eq!(differing, explained.collect());
    assert!(compared > 100);
}

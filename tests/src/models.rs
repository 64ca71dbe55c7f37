//! Schemas and models for tests.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

use express_compiler::Config;
use express_runtime::{Finding, Model, ReadOptions, Schema, Source};
use expressc::Evaluator;

use crate::corpus;

/// A whole file; its records begin on line 8.
pub fn part_21(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','2026-01-01T00:00:00',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// A schema that the evaluator runs. Bare declarations are those of a schema `s`.
pub fn evaluated(text: &str) -> &'static Schema {
    let whole = if text.contains("END_SCHEMA") {
        text.to_owned()
    } else {
        format!("SCHEMA s; {text} END_SCHEMA;")
    };
    Evaluator::load(&Config::new().load_text("s.exp", whole).unwrap(), None).1
}

/// `#2 e.w` for a rule and `#2 width` for any other finding; `#0` stands for no instance.
pub fn label(finding: &Finding) -> String {
    format!(
        "#{} {}",
        finding.instance_number().unwrap_or(0),
        finding
            .rule()
            .unwrap_or(finding.code().as_str())
            .to_lowercase()
    )
}

/// Every model of the corpus, in order.
pub fn corpus_models() -> Vec<PathBuf> {
    let entries = |dir: PathBuf| dir.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut models: Vec<PathBuf> = entries(corpus("models")).flat_map(entries).collect();
    models.sort();
    models
}

/// Reads a model tolerantly, under the schema of the corpus that it names.
pub fn read_corpus_model(path: &Path) -> Model {
    static SCHEMAS: LazyLock<Mutex<HashMap<String, &'static Schema>>> =
        LazyLock::new(Mutex::default);
    let source = Source::open(path).unwrap();
    let name = source
        .header()
        .schema_names()
        .next()
        .unwrap()
        .to_uppercase();
    let schema = *SCHEMAS
        .lock()
        .unwrap()
        .entry(name)
        .or_insert_with_key(|name| {
            let file = if name == "AUTOMOTIVE_DESIGN" {
                "step/AP214E3".to_owned()
            } else {
                format!("ifc/{name}")
            };
            Evaluator::load(
                &Config::new()
                    .load(corpus(&format!("schemas/{file}.exp")))
                    .unwrap(),
                None,
            )
            .1
        });
    Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap()
}

//! Schemas and models for tests.

use std::path::{Path, PathBuf};

use express_evaluator::{Input, Loader};
use express_runtime::{Finding, Model, ReadOptions, Schema, Source, WriteOptions};

use crate::{corpus, official_schema};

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
    express_evaluator::schema(Input::text("s.exp", whole)).unwrap()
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
    let source = Source::open(path).unwrap();
    let file = match source
        .header()
        .schema_names()
        .next()
        .unwrap()
        .to_uppercase()
    {
        name if name == "AUTOMOTIVE_DESIGN" => "AP214E3".to_owned(),
        name => name,
    };
    Loader::new()
        .under(official_schema(&file))
        .read(source)
        .unwrap()
}

/// The records in standard spelling, by their numbers.
pub fn records<S>(model: &Model<S>) -> Vec<String> {
    let mut bytes = Vec::new();
    model
        .write_to(&mut bytes, &WriteOptions::new().normalised(true))
        .unwrap();
    let mut lines: Vec<String> = String::from_utf8(bytes)
        .unwrap()
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(str::to_owned)
        .collect();
    lines.sort_by(|a, b| (a.find('='), a).cmp(&(b.find('='), b)));
    lines
}

/// Reads records tolerantly.
pub fn model_of(schema: &'static Schema, data: &str) -> Model {
    let source = Source::from_bytes(part_21(schema.name(), data)).unwrap();
    Model::read_as(source, schema, &ReadOptions::new().tolerant(true)).unwrap()
}

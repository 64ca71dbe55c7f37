//! Reads any bytes as XML, and takes what is valid through the lossless layout. Seed it with `tests/xml/stored`.

#![no_main]

use std::sync::LazyLock;

use columns_4x2::Model;
use express_runtime::{ReadOptions, Schema, WriteOptions};
use express_xml::{Document, Layout};

static SCHEMA: LazyLock<&Schema> = LazyLock::new(|| Model::new().schema());
static LAYOUT: LazyLock<Layout> = LazyLock::new(|| Layout::lossless(&SCHEMA));

fn read(bytes: &[u8]) -> Option<Model> {
    let source = Document::from_bytes(bytes).ok()?.translate(&SCHEMA).ok()?;
    Model::read(source, &ReadOptions::new().tolerant(true).any_schema(true)).ok()
}

fn records(model: &Model) -> String {
    let mut bytes = Vec::new();
    model
        .write_to(&mut bytes, &WriteOptions::new().normalised(true))
        .unwrap();
    let text = String::from_utf8(bytes).unwrap();
    let mut lines: Vec<_> = text.lines().filter(|line| line.starts_with('#')).collect();
    lines.sort_unstable();
    lines.join("\n")
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(model) = read(bytes) else { return };
    let _ = model.validate().to_string();
    let mut xml = Vec::new();
    if LAYOUT.write_to(&model, &mut xml).is_ok() {
        let again = read(&xml).expect("what was written can be read");
        assert_eq!(records(&model), records(&again));
    }
});

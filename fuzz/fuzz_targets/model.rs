//! Reads, validates, edits and writes any bytes. Seed it with `schemas/models`.

#![no_main]

use columns_4x2::Model;
use express_runtime::__private::command::only_to_validate;
use express_runtime::{ReadOptions, Source, WriteOptions};

fn read_with(bytes: &[u8], options: ReadOptions) -> Option<Model> {
    let source = Source::from_bytes(bytes).ok()?;
    Model::read(source, &options.tolerant(true).any_schema(true)).ok()
}

fn read(bytes: &[u8]) -> Option<Model> {
    read_with(bytes, ReadOptions::new())
}

fn written(model: &Model, is_normalised: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    model
        .write_to(&mut bytes, &WriteOptions::new().normalised(is_normalised))
        .unwrap();
    bytes
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(mut model) = read(bytes) else { return };
    let lean = read_with(bytes, only_to_validate(ReadOptions::new())).unwrap();
    assert_eq!(lean.validate().to_string(), model.validate().to_string());
    assert_eq!(written(&model, false), bytes);
    for instance in model.instances() {
        instance
            .attributes()
            .for_each(|attribute| drop(instance.get(attribute.name())));
    }
    let is_whole = model.read_findings().is_empty();
    let ids: Vec<_> = model.instances().map(|instance| instance.id()).collect();
    for pair in ids.chunks_exact(2).take(4) {
        let _ = model.set(pair[0], "Name", "ä");
        let _ = model.detach_and_remove(pair[1]);
    }
    let _ = model.create(&["IfcMaterial"], []);
    for is_normalised in [false, true] {
        let again = read(&written(&model, is_normalised));
        assert!(!is_whole || again.is_some_and(|again| again.len() == model.len()));
    }
});

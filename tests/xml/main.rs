//! Models as XML, on tiny schemas. The corpus tests cover the official layouts.

mod configured;
mod lossless;
mod reading;
mod threads;
mod unread;

use express_runtime::{Model, ReadOptions, Schema};
use express_xml::{Document, Layout, Warning};

fn read(schema: &'static Schema, xml: impl Into<Vec<u8>>) -> express_xml::Result<Model> {
    let source = Document::from_bytes(xml)?.translate(schema)?;
    Ok(Model::read_as(
        source,
        schema,
        &ReadOptions::new().tolerant(true),
    )?)
}

fn written(layout: &Layout, model: &Model) -> (String, Vec<Warning>) {
    let mut xml = Vec::new();
    let warnings = layout.write_to(model, &mut xml).unwrap();
    (String::from_utf8(xml).unwrap(), warnings)
}

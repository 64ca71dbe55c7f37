//! The IFC add-on, on the bundled schemas. The corpus tests cover what only the official ones have.

mod elements;
mod ids;
mod ids_files;
mod mvd;
mod mvd_files;
mod options;
mod properties;
mod requirement_files;
mod templates;

mod psets {
    express_ifc::include_psets!("columns_4");
}

use express_runtime::{Model, Source};

const SAMPLE: &str = include_str!("../../schemas/models/columns_4.ifc");

/// The sample with further records.
fn sample(more: &str) -> Model {
    read(&SAMPLE.replace("ENDSEC;\nEND-", &format!("{more}\nENDSEC;\nEND-")))
}

fn read(text: &str) -> Model {
    express_evaluator::Loader::new()
        .read(Source::from_bytes(text).unwrap())
        .unwrap()
}

//! The compiler, the runtime and the evaluator together, on the project's own schemas.

mod bridge;
mod cancellation;
mod cases;
mod common_views;
mod containers;
mod deferred_inverses;
mod editing;
mod errata;
mod evaluator;
mod extensions;
mod facts;
mod fast_reading;
mod generic_tools;
mod header;
mod joins;
mod large_records;
mod less_code;
mod limits;
mod names;
mod numbers;
mod opening;
mod properties;
mod reflection;
mod released_crates;
#[cfg(unix)]
mod replacing;
mod rule_files;
mod rule_versions;
mod saving;
mod serde_forms;
mod shortcuts;
mod spelling;
mod typed_api;
mod typed_rules;
mod without_text;

mod workshop {
    express_runtime::include_schema!("workshop");
}

use express_runtime::{Model, ReadOptions, Source, WriteOptions};
use express_tests::part_21;

/// A model of the workshop schema with these records, however faulty.
fn workshop(data: &str) -> workshop::Model {
    tolerantly(part_21("WORKSHOP", data))
}

fn tolerantly(file: impl Into<Vec<u8>>) -> workshop::Model {
    workshop::Model::read(
        Source::from_bytes(file).unwrap(),
        &ReadOptions::new().tolerant(true),
    )
    .unwrap()
}

fn written<S>(model: &Model<S>, is_normalised: bool) -> Vec<u8> {
    let mut bytes = Vec::new();
    model
        .write_to(&mut bytes, &WriteOptions::new().normalised(is_normalised))
        .unwrap();
    bytes
}

fn saved<S>(model: &Model<S>) -> String {
    String::from_utf8(written(model, false)).unwrap()
}

/// The typed id of `#number`.
fn id<T: express_runtime::Entity<Schema = workshop::Schema>>(
    model: &workshop::Model,
    number: u64,
) -> express_runtime::Id<T> {
    model.by_number(number).unwrap().id_as::<T>().unwrap()
}

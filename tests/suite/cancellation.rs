//! Threads and cancellation as options of a call.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::thread;

use express_runtime::{Cancellation, ErrorKind, Model, ReadOptions, Source, ValidateOptions};
use express_tests::{evaluated, part_21};

const SCHEMA: &str =
    "SCHEMA s; ENTITY e; n : INTEGER; WHERE positive : n > 0; END_ENTITY; END_SCHEMA;";

fn file(count: usize) -> Source {
    let records: String = (1..=count).map(|n| format!("#{n}=E({n});\n")).collect();
    Source::from_bytes(part_21("S", &records)).unwrap()
}

#[test]
fn a_cancelled_load_gives_no_model() {
    let cancellation = Cancellation::new();
    let options = ReadOptions::new().cancellation(cancellation.clone());
    assert_eq!(
        Model::read_as(file(3), evaluated(SCHEMA), &options)
            .unwrap()
            .len(),
        3
    );
    cancellation.cancel();
    let error = Model::read_as(file(3), evaluated(SCHEMA), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    let error = Source::open_with("../schemas/models/columns_4.ifc", &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
}

#[test]
fn a_validation_that_is_cancelled_midway_starts_no_further_task() {
    let model = Model::read_as(file(20_000), evaluated(SCHEMA), &ReadOptions::new()).unwrap();
    let cancellation = Cancellation::new();
    let calls = Arc::new(Mutex::new(0));
    let counted = calls.clone();
    let options = ValidateOptions::new()
        .threads(1)
        .cancellation(cancellation.clone())
        .on_progress(move |_, total| {
            assert!(total > 2);
            *counted.lock().unwrap() += 1;
            cancellation.cancel();
        });
    assert_eq!(
        model.validate_with(&options).unwrap_err().kind(),
        ErrorKind::Cancelled
    );
    assert_eq!(*calls.lock().unwrap(), 1);
    assert!(model.validate().is_valid());
}

#[test]
fn the_thread_count_holds_for_one_call() {
    let model = Model::read_as(file(20_000), evaluated(SCHEMA), &ReadOptions::new()).unwrap();
    let seen = Arc::new(Mutex::new(HashSet::new()));
    let noted = seen.clone();
    let options = ValidateOptions::new().threads(1).on_progress(move |_, _| {
        noted
            .lock()
            .unwrap()
            .insert((thread::current().id(), express_runtime::threads()));
    });
    let before = express_runtime::threads();
    assert!(model.validate_with(&options).unwrap().is_valid());
    let counts: Vec<usize> = seen
        .lock()
        .unwrap()
        .iter()
        .map(|&(_, count)| count)
        .collect();
    assert_eq!(counts, [1]);
    assert_eq!(express_runtime::threads(), before);
}

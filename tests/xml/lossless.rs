//! The layout that any schema has.

use express_runtime::{Model, ReadOptions, Schema, Source};
use express_tests::{evaluated, model_of, records};
use express_xml::Layout;
use proptest::prelude::*;

use crate::{read, written};

/// Version 1 as it was released. Never edit it: users have stored such files.
const STORED: &str = include_str!("stored/hazards_v1.xml");

fn hazards() -> &'static Schema {
    evaluated(include_str!("stored/hazards.exp"))
}

fn original() -> Model {
    Model::read_as(
        Source::from_bytes(include_str!("stored/hazards.stp")).unwrap(),
        hazards(),
        &ReadOptions::new(),
    )
    .unwrap()
}

#[test]
fn a_stored_file_opens_whole() {
    let (copy, original) = (read(hazards(), STORED).unwrap(), original());
    assert_eq!(records(&copy), records(&original));
    assert_eq!(copy.header(), original.header());
    assert!(copy.read_findings().is_empty() && original.validate().is_valid());
}

#[test]
fn the_writer_gives_the_stored_file() {
    let (xml, warnings) = written(&Layout::lossless(hazards()), &original());
    assert_eq!(
        (xml.as_str(), warnings.len()),
        (STORED, 1),
        "XML has no room for the control character"
    );
}

#[test]
fn a_later_version_is_refused() {
    let error = read(hazards(), STORED.replace(":model:1:", ":model:2:")).unwrap_err();
    assert!(error.message().contains("a later release"), "{error}");
}

#[test]
fn values_that_do_not_fit_the_schema_come_back_with_a_warning() {
    let model = model_of(
        hazards(),
        "#1=LEFT(3,'text');#2=HOLDER($,(1),(1.),(#9),$,$,.MAYBE.);",
    );
    let (xml, warnings) = written(&Layout::lossless(hazards()), &model);
    assert_eq!(records(&read(hazards(), xml).unwrap()), records(&model));
    assert!(!warnings.is_empty());
}

#[test]
fn a_model_with_a_record_that_was_not_read_is_refused() {
    let error = Layout::lossless(hazards())
        .write_to(&model_of(hazards(), "#1=UNHEARD_OF();"), Vec::new())
        .unwrap_err();
    assert!(error.to_string().contains("UNHEARD_OF"), "{error}");
}

#[test]
fn files_are_saved_and_opened_plain_or_packed() {
    let (folder, model) = (
        tempfile::tempdir().unwrap(),
        express_evaluator::open(express_tests::workspace().join("schemas/models/columns_4x2.ifc"))
            .unwrap(),
    );
    for name in ["a.xml", "a.xml.gz", "a.xml.zip"] {
        let path = folder.path().join(name);
        Layout::lossless(model.schema())
            .save(&model, &path)
            .unwrap();
        assert_eq!(
            std::fs::read(&path).unwrap().starts_with(b"<?xml"),
            name == "a.xml"
        );
        assert_eq!(records(&express_xml::open(&path).unwrap()), records(&model));
        let source = express_xml::source(&path, columns_4x2::Model::new().schema()).unwrap();
        assert_eq!(
            records(&columns_4x2::Model::read(source, &ReadOptions::new()).unwrap()),
            records(&model)
        );
    }
}

proptest! {
#![proptest_config(ProptestConfig { cases: 64, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

#[test]
fn any_text_and_number_comes_back(words in prop::collection::vec("(?s).{0,6}|[ \t\r\n<&'\"?>_x0-9\\x00-\\x08\\u{fffe}]{0,8}", 1..4), real in prop::num::f64::NORMAL) {
let mut model = original();
let [left, holder] = [2, 50].map(|number| model.by_number(number).unwrap().id());
model.set(left, "name", words[0].as_str()).unwrap();
model.set(left, "left.x", real).unwrap();
model.set(holder, "words", express_runtime::Value::List(words.iter().map(|word| word.as_str().into()).collect())).unwrap();
let copy = read(hazards(), written(&Layout::lossless(hazards()), &model).0).unwrap();
prop_assert_eq!(records(&copy), records(&model));
}
}

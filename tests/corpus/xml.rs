//! The XSDs and the lossless layout under xmllint.

use std::path::Path;
use std::process::Command;

use express_runtime::{Model, ReadOptions};
use express_tests::{corpus, official_schema, read_corpus_model, records, succeed, workspace};
use express_xml::{Config, Layout};

#[track_caller]
fn assert_follows(layout: &Layout, file: &Path) {
    let xsd = file.with_extension("xsd");
    std::fs::write(&xsd, layout.xsd().unwrap()).unwrap();
    succeed(
        Command::new("xmllint")
            .args(["--noout", "--nonet", "--schema"])
            .args([&xsd, file]),
    );
}

#[test]
fn step_models_follow_their_xsd_and_come_back_equal() {
    let stored = workspace().join("tests/xml/stored");
    let hazards = express_evaluator::Loader::new()
        .under(stored.join("hazards.exp"))
        .read(express_runtime::Source::open(stored.join("hazards.stp")).unwrap())
        .unwrap();
    let [first, second] = ["as1-oc-214.stp", "io1-cm-214.stp"]
        .map(|name| read_corpus_model(&corpus("models/step").join(name)));
    let folder = tempfile::tempdir().unwrap();
    // XML has no room for the control character of the first.
    for (model, warnings) in [(hazards, 1), (first, 0), (second, 0)] {
        let (layout, path) = (
            Layout::lossless(model.schema()),
            folder.path().join("model.xml"),
        );
        assert_eq!(layout.save(&model, &path).unwrap().len(), warnings);
        assert_follows(&layout, &path);
        let copy = Model::read_as(
            express_xml::source(&path, model.schema()).unwrap(),
            model.schema(),
            &ReadOptions::new(),
        )
        .unwrap();
        assert_eq!(
            (records(&copy), copy.header()),
            (records(&model), model.header())
        );
    }
}

#[test]
fn the_xsd_of_ifc4x3_compiles_and_takes_a_model() {
    let schema = express_evaluator::schema(official_schema("IFC4X3_ADD2")).unwrap();
    let layout = Layout::configured(
        schema,
        &Config::open(corpus("xml/config/IFC4X3_conf.xml")).unwrap(),
    )
    .unwrap();
    let model = express_tests::model_of(
        schema,
        "#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#2=IFCSITE('0CkG6K19HToqDcFYtjcmj3',$,$,$,$,$,$,$,$,(49,6,1),$,$,$,$);",
    );
    let folder = tempfile::tempdir().unwrap();
    layout.save(&model, folder.path().join("a.ifcxml")).unwrap();
    assert_follows(&layout, &folder.path().join("a.ifcxml"));
}

//! Modules that were generated with `only` and without rule code.

use express_compiler::Config;
use express_runtime::{Code, Model, ReadOptions, Source, ValidateOptions};
use express_tests::{label, part_21};

use crate::{saved, workshop};

mod points {
    include!(concat!(env!("OUT_DIR"), "/points/workshop.rs"));
}

mod no_rules {
    include!(concat!(env!("OUT_DIR"), "/no_rules/columns_4x2.rs"));
}

const FAULTY: &[u8] = include_bytes!("../../schemas/models/columns_4x2_faulty.ifc");

#[test]
fn entities_without_types_are_read_validated_and_saved() {
    let data = "#1=POINT((1.,2.));\n#2=PLATE('p',$,$,-1.,$,(#1));\n#3=NOTE(#2);";
    let source = Source::from_bytes(part_21("WORKSHOP", data)).unwrap();
    let model = points::Model::read(source, &ReadOptions::new()).unwrap();
    let point = model.all::<points::Point>().next().unwrap();
    assert_eq!(point.dim().unwrap(), Some(2));
    assert_eq!(model.validate(), workshop(data).validate());
    assert_eq!(
        label(&model.validate().findings()[0]),
        "#2 thickness.positive"
    );
    assert_eq!(saved(&model), part_21("WORKSHOP", data));
}

#[test]
fn only_brings_what_accessors_mention_and_no_subtype() {
    let types = |names: &[&str]| {
        let schema = Config::new()
            .only(names.iter().copied())
            .load("schemas/workshop.exp")
            .unwrap();
        let text: String = schema.generate().files().map(|(_, text)| text).collect();
        let all = [
            "Point", "Part", "Plate", "Rod", "Bought", "Receipt", "Note", "Sample", "Distance",
            "Finish",
        ];
        let is_there = |name: &&str| {
            [" {", "("].iter().any(|end| {
                ["struct", "enum"]
                    .iter()
                    .any(|kind| text.contains(&format!("pub {kind} {name}{end}")))
            })
        };
        all.into_iter()
            .filter(is_there)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(types(&[]), "");
    assert_eq!(types(&["POINT"]), "Point Distance");
    assert_eq!(types(&["finish", "sample"]), "Sample Finish");
    assert_eq!(
        types(&["bought"]),
        "Part Bought Receipt Note Distance Finish"
    );
}

#[test]
fn an_unknown_name_is_refused() {
    let error = Config::new()
        .only(["plaet"])
        .load("schemas/workshop.exp")
        .unwrap_err();
    assert!(
        error.to_string().ends_with("did you mean `plate`?"),
        "{error}"
    );
}

#[test]
fn validation_says_that_it_skipped_the_rules() {
    let model =
        no_rules::Model::read(Source::from_bytes(FAULTY).unwrap(), &ReadOptions::new()).unwrap();
    let whole: Model = express_evaluator::Loader::new()
        .read(Source::from_bytes(FAULTY).unwrap())
        .unwrap();
    assert!(
        whole
            .validate()
            .findings()
            .iter()
            .any(|finding| finding.code() == Code::Where)
    );

    let (report, others) = (
        model.validate(),
        ValidateOptions::new().ignore("where").ignore("global"),
    );
    let (notice, rest) = report.findings().split_last().unwrap();
    assert_eq!(notice.code(), Code::NotEvaluated);
    assert!(notice.message().contains("without rule code") && !report.is_valid());
    assert_eq!(rest, whole.validate_with(&others).unwrap().findings());
    assert_eq!(rest, model.validate_with(&others).unwrap().findings());
}

#[test]
fn derived_attributes_need_no_rule_code() {
    let model =
        no_rules::Model::read(Source::from_bytes(FAULTY).unwrap(), &ReadOptions::new()).unwrap();
    let placement = model.all::<no_rules::IfcAxis2Placement3D>().next().unwrap();
    assert_eq!(
        placement
            .dim()
            .unwrap()
            .map(|dim| *no_rules::IfcDimensionCount::from(dim)),
        Some(3)
    );
}

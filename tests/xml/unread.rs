//! All that the reader leaves out is an error with its line, which is how commands know of a loss.

use express_runtime::Severity;
use express_tests::{evaluated, records};

use crate::read;
use crate::reading::{SCHEMA, document};

const WALL: &str = "#1=WALL($,$,$,$);";
const CHAINED: &str = "#1=WALL($,$,#1,$);";

/// The XML, the records that are read, and a part of the one error.
const CASES: &[(&str, &str, &str)] = &[
    ("<Wal/>", "", "<Wal> is not an entity"),
    ("<Wall Height='1'/>", WALL, "Wall has no attribute Height"),
    (
        "<Wall xmlns:a='urn:a' a:Name='x'/>",
        WALL,
        "a:Name is of another namespace",
    ),
    (
        "<Wall xmlns:a='urn:a' a:ref='i0'/>",
        WALL,
        "a:ref is of another namespace",
    ),
    (
        "<Wall xmlns:a='urn:a' a:type='Parapet'/>",
        WALL,
        "a:type is of another namespace",
    ),
    (
        "<Wall><Name xmlns='urn:a'>x</Name></Wall>",
        WALL,
        "<Name> is of another namespace",
    ),
    (
        "<a:Wall xmlns:a='urn:a'/>",
        "",
        "<a:Wall> is of another namespace",
    ),
    (
        "<Wall xsi:type='Parapett'/>",
        WALL,
        "Parapett is not an entity",
    ),
    (
        "<Wall xmlns:a='urn:a' xsi:type='a:Parapet'/>",
        WALL,
        "a:Parapet is not an entity",
    ),
    (
        "<Wall xsi:type='Hole'/>",
        WALL,
        "Hole is no subtype of Wall",
    ),
    (
        "<Wall><Next xsi:type='Wal'/></Wall>",
        WALL,
        "Wal is not an entity",
    ),
    (
        "<Wall><Name unit='m'>x</Name></Wall>",
        "#1=WALL('x',$,$,$);",
        "<Name> has no attribute unit",
    ),
    (
        "<Wall><Name xsi:type='lable'>x</Name></Wall>",
        "#1=WALL('x',$,$,$);",
        "the xsi:type lable",
    ),
    (
        "<Wall><Extra><label-wrapper lang='de'>x</label-wrapper></Extra></Wall>",
        "#1=WALL($,$,$,LABEL('x'));",
        "has no attribute lang",
    ),
    (
        "<Wall><Extra><label-wrapper xsi:type='text'>x</label-wrapper></Extra></Wall>",
        "#1=WALL($,$,$,LABEL('x'));",
        "the xsi:type text",
    ),
    (
        "<Wall><Sizes arraySize='two'>1</Sizes></Wall>",
        "#1=WALL($,(1.),$,$);",
        "`two` is no arraySize",
    ),
    (
        "<Wall id='i1'><Next ref='i1' Name='x'/></Wall>",
        CHAINED,
        "Name is not read",
    ),
    (
        "<Wall id='i1'><Next><Wall ref='i1'><Name>x</Name></Wall></Next></Wall>",
        CHAINED,
        "inside a reference",
    ),
    (
        "<Wall id='i1'><Next><Wall ref='i1'>x</Wall></Next></Wall>",
        CHAINED,
        "the text `x`",
    ),
    (
        "<Wall><Holes>x</Holes></Wall>",
        WALL,
        "an inverse attribute holds a value",
    ),
    ("<header><owner>x</owner></header>", "", "no field <owner>"),
    (
        "<header><name>x</name><name>y</name></header>",
        "",
        "<name> twice",
    ),
    ("<header>x</header>", "", "in no field of the header"),
    (
        "<Wall/><header><name>x</name></header>",
        WALL,
        "must come before the instances",
    ),
    (
        "<express><Wall/></express>",
        "",
        "in the description of the schema",
    ),
    ("<uos Name='x'/>", "", "<uos> has no attribute Name"),
    ("<?part-21 Name='x'?>", "", "this instruction"),
];

#[test]
fn each_part_that_is_left_out_is_one_error() {
    for (body, expected, message) in CASES {
        let model = read(evaluated(SCHEMA), document(body)).unwrap();
        assert_eq!(records(&model).concat(), *expected, "{body}");
        let mut errors = model.read_findings();
        errors.retain(|finding| finding.severity() == Severity::Error);
        let is_right = matches!(&errors[..], [only] if only.line() == Some(2) && only.message().contains(message));
        assert!(is_right, "{body}: {errors:?}");
    }
}

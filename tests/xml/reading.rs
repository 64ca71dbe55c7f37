//! What real writers do, and what no file may do to the reader.

use express_runtime::Severity;
use express_tests::{evaluated, records};

use crate::read;

pub const SCHEMA: &str = "TYPE label = STRING; END_TYPE; TYPE anything = SELECT (label, Wall); END_TYPE;
ENTITY Wall; Name : OPTIONAL label; Sizes : OPTIONAL LIST [1:?] OF REAL; Next : OPTIONAL Wall; Extra : OPTIONAL anything;
INVERSE Holes : SET OF Hole FOR Host; END_ENTITY;
ENTITY Parapet SUBTYPE OF (Wall); END_ENTITY;
ENTITY Hole; Host : Wall; END_ENTITY;";

pub fn document(body: &str) -> String {
    format!(
        "<ifcXML xmlns='urn:x' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'>\n{body}\n</ifcXML>"
    )
}

#[test]
fn each_deviation_is_read_with_one_warning() {
    for (body, expected, warning) in [
        (
            "<Wall id='i1'><Next ref='i2' xsi:nil='true'/></Wall><Wall id='i2'/>",
            "#1=WALL($,$,#2,$);#2=WALL($,$,$,$);",
            None,
        ),
        (
            "<Wall id='i1'><Holes><Hole id='i2'/></Holes></Wall>",
            "#1=WALL($,$,$,$);#2=HOLE(#1);",
            None,
        ),
        (
            "<Hole id='i2'><Host id='i1'/></Hole>",
            "#1=WALL($,$,$,$);#2=HOLE(#1);",
            None,
        ),
        (
            "<Wall id='i1'><Extra><label-wrapper> a </label-wrapper></Extra></Wall>",
            "#1=WALL($,$,$,LABEL(' a '));",
            None,
        ),
        (
            "<Wall id='i1'><Next href='i1' xsi:nil='true'/></Wall><Wall id='i2'><Next href='i1' xsi:nil='true'/></Wall>",
            "#1=WALL($,$,#1,$);#2=WALL($,$,#1,$);",
            Some("href"),
        ),
        (
            "<Wall id='i1' Sizes='0,5 2,25'/>",
            "#1=WALL($,(0.5,2.25),$,$);",
            Some("comma"),
        ),
        (
            "<WALL id='i1' name='a'/>",
            "#1=WALL('a',$,$,$);",
            Some("letter case"),
        ),
        (
            "<Wall id=' i1\n'><Next ref=' i1 ' xsi:nil=' true ' xsi:type=' Wall '/></Wall>",
            "#1=WALL($,$,#1,$);",
            None,
        ),
        (
            "<p:Wall xmlns:p='urn:x' id='i1' p:Name='a' xml:space='preserve'/>",
            "#1=WALL('a',$,$,$);",
            None,
        ),
        (
            "<Wall id='i1' xmlns:s='http://www.w3.org/2001/XMLSchema-instance'><Next ref='i1' s:nil='1'/></Wall>",
            "#1=WALL($,$,#1,$);",
            None,
        ),
        (
            "<Wall id='i1' xsi:type='Parapet'/>",
            "#1=PARAPET($,$,$,$);",
            None,
        ),
        (
            "<Wall id='i1'><Sizes><double-wrapper pos='1'>2</double-wrapper><double-wrapper pos='0'>1</double-wrapper></Sizes></Wall>",
            "#1=WALL($,(1.,2.),$,$);",
            None,
        ),
        (
            "<Wall id='i1' Name='a' Sizes='1 2'><Next ref='i1' xsi:nil='true' Name='a' Sizes='1 2'/></Wall>",
            "#1=WALL('a',(1.,2.),#1,$);",
            Some("attributes of its own"),
        ),
        (
            "<Wall id='i1'><Next ref='i1' xsi:nil='true' xsi:type='Wal'/></Wall>",
            "#1=WALL($,$,#1,$);",
            Some("xsi:type"),
        ),
        (
            "<Wall id='i1' Sizes=''/>",
            "#1=WALL($,$,$,$);",
            Some("read as unset"),
        ),
        (
            "<Wall id='i1'/><Wall id='i1' Name='b'/>",
            "#1=WALL($,$,$,$);#2=WALL('b',$,$,$);",
            Some("used again"),
        ),
    ] {
        let model = read(evaluated(SCHEMA), document(body)).unwrap();
        let findings: Vec<_> = model
            .read_findings()
            .iter()
            .map(|finding| {
                (
                    finding.severity(),
                    finding.line(),
                    warning.is_some_and(|part| finding.message().contains(part)),
                )
            })
            .collect();
        assert_eq!(records(&model).concat(), expected, "{body}");
        assert_eq!(
            findings,
            Vec::from_iter(warning.map(|_| (Severity::Warning, Some(2), true))),
            "{body}: {:?}",
            model.read_findings()
        );
    }
}

#[test]
fn lists_whose_elements_alternate_are_joined() {
    let schema = evaluated("ENTITY table; xs, ys : LIST OF INTEGER; END_ENTITY;");
    let pair = |n| {
        format!(
            "<xs><long-wrapper>{n}</long-wrapper></xs><ys><long-wrapper>-{n}</long-wrapper></ys>"
        )
    };
    let body = format!("<table>{}</table>", String::from_iter((1..=3).map(pair)));
    let model = read(schema, document(&body)).unwrap();
    assert_eq!(records(&model), ["#1=TABLE((1,2,3),(-1,-2,-3));"]);
}

#[test]
fn attributes_may_have_the_names_that_describe_lists() {
    let schema = evaluated("ENTITY e; itemType : STRING; arraySize : INTEGER; END_ENTITY;");
    let model = read(
        schema,
        document("<e itemType='a' arraySize='2' cType='list'/>"),
    )
    .unwrap();
    assert_eq!(records(&model), ["#1=E('a',2);"]);
}

#[test]
fn an_author_with_parts_does_not_become_the_name_of_the_file() {
    let header = "<header><name>file</name><time_stamp> 2020-01-01T08:54:29 </time_stamp>\
        <author> <name_and_address><name>A</name> <address>B</address></name_and_address> </author></header>";
    let model = read(evaluated(SCHEMA), document(header)).unwrap();
    assert_eq!(model.header().name, "file");
    assert_eq!(model.header().time_stamp, "2020-01-01T08:54:29");
    assert_eq!(model.header().author, ["A, B"]);
}

#[test]
fn the_root_is_checked() {
    let model = read(evaluated(SCHEMA), "<Wall id='i1' Name='a'/>").unwrap();
    assert_eq!(records(&model), ["#1=WALL('a',$,$,$);"]);
    assert!(
        model.read_findings()[0]
            .message()
            .contains("the root is an instance")
    );
    for text in ["<Wal id='i1' Name='a'/>", "<project><task/></project>"] {
        let error = read(evaluated(SCHEMA), text).unwrap_err().to_string();
        assert!(error.starts_with("line 1: this is no model"), "{error}");
    }
    let renamed = read(
        evaluated(SCHEMA),
        "<walls xmlns='urn:expressc:model:1:s'><Wall/></walls>",
    )
    .unwrap();
    let findings = renamed.read_findings();
    assert!(
        findings
            .iter()
            .any(|one| one.message() == "the root is <walls>, not <express-model>")
    );
}

#[test]
fn the_declared_encoding_holds_even_if_the_bytes_are_utf_8_too() {
    let text = format!(
        "<?xml version='1.0' encoding='GBK'?>{}",
        document("<Wall id='i1' Name='木'/>")
    );
    let model = read(evaluated(SCHEMA), encoding_rs::GBK.encode(&text).0).unwrap();
    assert_eq!(model.by_number(1).unwrap().text("Name"), Some("木"));
    assert_eq!(
        model.read_findings()[0].code(),
        express_runtime::Code::Encoding
    );
}

#[test]
fn findings_have_the_lines_of_the_xml() {
    let body = "<Wall id='a'/>\n\n<Hole id='b'/>\n<Door/>\n<Wall Height='1'/>\n<Hole><Host ref='nowhere'/></Hole>";
    let model = read(evaluated(SCHEMA), document(body)).unwrap();
    let report = model.validate();
    let mut lines: Vec<_> = report
        .errors()
        .map(|finding| finding.line().unwrap())
        .collect();
    lines.sort_unstable();
    assert_eq!(lines, [4, 5, 6, 7], "{report}");
}

#[test]
fn depth_needs_no_stack() {
    let depth = 50_000;
    let body = format!(
        "<Wall>{}{}</Wall>",
        "<Next>".repeat(depth),
        "</Next>".repeat(depth)
    );
    assert_eq!(
        read(evaluated(SCHEMA), document(&body)).unwrap().len(),
        depth + 1
    );
}

#[test]
fn no_entity_of_a_dtd_is_followed() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("private"), "private").unwrap();
    for definition in [
        format!("SYSTEM '{}'", folder.path().join("private").display()),
        "'text'".to_owned(),
    ] {
        for body in ["<Wall Name='&e;'/>", "<Wall><Name>&e;</Name></Wall>"] {
            let error = read(
                evaluated(SCHEMA),
                format!(
                    "<!DOCTYPE ifcXML [<!ENTITY e {definition}>]>{}",
                    document(body)
                ),
            )
            .unwrap_err();
            assert_eq!(error.line(), Some(2), "{error}");
        }
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    let whole = document("<Wall id='i1' Name='a'><Holes><Hole/></Holes></Wall>");
    assert!((0..whole.len()).all(|end| read(evaluated(SCHEMA), &whole[..end]).is_err()));
}

#[test]
fn encodings_are_read() {
    let text = document("<Wall id='i1' Name='ä'/>");
    let wide: Vec<u8> = format!("\u{feff}{text}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let latin = encoding_rs::WINDOWS_1252
        .encode(&format!(
            "<?xml version='1.0' encoding='ISO-8859-1'?>{text}"
        ))
        .0
        .into_owned();
    for bytes in [format!("\u{feff}{text}").into_bytes(), wide, latin] {
        assert_eq!(
            read(evaluated(SCHEMA), bytes)
                .unwrap()
                .by_number(1)
                .unwrap()
                .text("Name"),
            Some("ä")
        );
    }
}

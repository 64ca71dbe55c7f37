//! What a plain open refuses, and what it says.

use express_runtime::{Code, ErrorKind, ReadOptions, Source};
use express_tests::part_21;

use crate::workshop::Model;
use crate::{saved, tolerantly};

#[test]
fn a_partial_read_is_an_error_that_names_the_place() {
    for (data, expected) in [
        (
            "#1=POINT((1.,,2.));",
            "line 8: #1: expected a value, but found `,2.));`",
        ),
        (
            "#1=WHAT();",
            "line 8: #1: WHAT is not an entity of workshop",
        ),
        (
            "#1=NOTE(#2);",
            "line 8: #1 note: about: the file does not have #2",
        ),
        (
            "#1=POINT((1.,2.));\n#1=POINT((3.,4.));",
            "line 9: #1: line 8 has this number already",
        ),
    ] {
        let error = Model::from_bytes(part_21("WORKSHOP", data)).unwrap_err();
        assert_eq!(
            (error.kind(), error.findings().len()),
            (ErrorKind::Incomplete, 1)
        );
        assert!(error.to_string().starts_with(expected), "{error}");
    }
}

#[test]
fn no_cut_of_a_file_passes_for_whole() {
    let file = part_21(
        "WORKSHOP",
        "#1=PLATE('a;b',LABEL('\\X2\\00E4\\X0\\'),$,1.E1,.RAW.,(#2)); /* c */ #2=POINT((1.,2.));",
    );
    for cut in (0..file.rfind(';').unwrap()).map(|end| &file[..end]) {
        assert!(Model::from_bytes(cut).is_err(), "{cut}");
        if Source::from_bytes(cut).is_ok() {
            let model = tolerantly(cut);
            assert!(
                model
                    .read_findings()
                    .iter()
                    .any(|finding| finding.message().contains("cut short")),
                "{cut}"
            );
            assert_eq!(saved(&model), cut);
        }
    }
}

#[test]
fn another_schema_is_an_error_that_names_both_unless_overridden() {
    let file = part_21("IFC4 { 1 2 }", "#1=POINT((1.,2.));");
    let error = Model::from_bytes(file.as_str()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::SchemaMismatch);
    assert!(
        error
            .to_string()
            .starts_with("the file is of the schema IFC4, not of workshop")
    );
    let model = Model::read(
        Source::from_bytes(file).unwrap(),
        &ReadOptions::new().any_schema(true),
    )
    .unwrap();
    assert_eq!(
        (model.len(), model.read_findings()[0].code()),
        (1, Code::Header)
    );
}

#[test]
fn another_kind_of_file_is_named() {
    for (content, kind) in [
        (&b"<?xml version='1.0'?><ifcXML/>"[..], "ifcXML"),
        (b"<!DOCTYPE html><html>", "HTML"),
        (b"%PDF-1.7", "PDF"),
        (b"version https://git-lfs.github.com/spec/v1", "Git LFS"),
        (b"SCHEMA s;", "EXPRESS schema"),
        (b" \n", "empty"),
        (b"\x1b[2Jhello", "`\\u{1b}[2Jhello`"),
    ] {
        let error = Source::from_bytes(content).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Format && error.to_string().contains(kind),
            "{error}"
        );
    }
}

#[test]
fn the_header_is_decoded() {
    let file = part_21("WORKSHOP", "").replace("FILE_NAME('',", "FILE_NAME('T\\X\\FCr',");
    let header = Source::from_bytes(file).unwrap().header().clone();
    assert_eq!(
        (header.name.as_str(), header.implementation_level.as_str()),
        ("Tür", "2;1")
    );
}

#[test]
fn a_large_file_is_loaded_whole_and_in_order() {
    let padding: String = (0..1_300_000).map(|number| format!("{number} ")).collect();
    let text = part_21("WORKSHOP", &format!("/* {padding} */ #1=POINT((1.,2.));"));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &text).unwrap();
    assert!(saved(&Model::open(&file).unwrap()) == text);
}

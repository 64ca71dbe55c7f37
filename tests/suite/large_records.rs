//! Records that are read or checked in pieces, or that do not fit the store's short form.

use std::fmt::Write;

use express_runtime::{Model, ReadOptions, Source, Value};
use express_tests::{evaluated, label, part_21};

use crate::saved;

const ELEMENTS: usize = 90_000;

fn read(schema: &str, data: &str) -> Model {
    let source = Source::from_bytes(part_21("S", data)).unwrap();
    Model::read_as(
        source,
        evaluated(schema),
        &ReadOptions::new().tolerant(true),
    )
    .unwrap()
}

fn labels(model: &Model) -> Vec<String> {
    model.validate().findings().iter().map(label).collect()
}

/// `#1`, with one long list.
fn mesh(element: impl Fn(usize) -> String) -> String {
    format!(
        "#1=MESH(({}));",
        (0..ELEMENTS).map(element).collect::<Vec<_>>().join(",")
    )
}

/// The list as the normalising writer prints it, which is from the cells and not from the text.
fn as_read(model: &Model) -> String {
    let text = String::from_utf8(crate::written(model, true)).unwrap();
    text.lines()
        .find(|line| line.starts_with("#1="))
        .unwrap()
        .to_owned()
}

const POINTS: &str = "ENTITY mesh; points : LIST OF LIST [3:3] OF REAL; END_ENTITY;";

fn point(place: usize) -> String {
    format!("({place}.5,-{place}.25,0.)")
}

#[test]
fn a_long_list_keeps_every_element_in_its_place() {
    let data = mesh(point);
    let model = read(POINTS, &data);
    assert!(as_read(&model) == data && labels(&model).is_empty());
}

#[test]
fn commas_in_strings_and_comments_do_not_cut_a_long_list() {
    let text = |place: usize| format!("('{place}),(a,''b',{place})");
    let schema = "ENTITY mesh; rows : LIST OF LIST OF STRING; END_ENTITY;";
    let data = mesh(text);
    assert!(as_read(&read(schema, &data)) == data);
    let commented = mesh(|place| format!("{}/*),(,*/", point(place)));
    assert!(as_read(&read(POINTS, &commented)) == mesh(point));
}

#[test]
fn a_fault_is_found_anywhere_in_a_long_list() {
    for place in [0, 40_000, 70_001, ELEMENTS - 1] {
        for (fault, code) in [
            ("(1.,2.)", "bounds"),
            ("(1.,'a',2.)", "type"),
            ("(1.,,2.)", "syntax"),
        ] {
            let data = mesh(|at| {
                if at == place {
                    fault.to_owned()
                } else {
                    point(at)
                }
            });
            assert_eq!(
                labels(&read(POINTS, &data)),
                [format!("#1 {code}")],
                "{place}"
            );
        }
    }
}

#[test]
fn references_in_a_long_list_are_linked() {
    let schema = "ENTITY mesh; nodes : LIST OF node; END_ENTITY; ENTITY node; INVERSE user : mesh FOR nodes; END_ENTITY;";
    let mut data = mesh(|place| format!("#{}", 1_000_000 + place));
    (0..=ELEMENTS).for_each(|place| write!(data, "#{}=NODE();", 1_000_000 + place).unwrap());
    assert_eq!(
        labels(&read(schema, &data)),
        [format!("#{} inverse", 1_000_000 + ELEMENTS)]
    );
}

#[test]
fn wide_numbers_and_many_values_survive_an_edit() {
    for count in [254, 255, 256, 700] {
        let names: Vec<_> = (0..count).map(|place| format!("a{place}")).collect();
        let schema = format!(
            "ENTITY wide; {} : INTEGER; next : OPTIONAL wide; END_ENTITY;",
            names.join(",")
        );
        let values: String = (0..count).map(|place| format!("{place},")).collect();
        let data = format!("#4294967295=WIDE({values}#4294967296);\n#4294967296=WIDE({values}$);");
        let mut model = read(&schema, &data);
        assert!(labels(&model).is_empty());
        let id = model.by_number(1 << 32).unwrap().id();
        model.set(id, "a1", Value::Integer(-1)).unwrap();
        let (first, second) = data.split_once('\n').unwrap();
        assert_eq!(
            saved(&model),
            part_21(
                "S",
                &format!("{first}\n{}", second.replace("(0,1,", "(0,-1,"))
            )
        );
    }
}

//! How values are spelled in a file: wrapped lines, code pages, narrowed numbers and types within types.

use express_runtime::{Code, ErrorKind, Model, ReadOptions, Source, Value};
use express_tests::{evaluated, part_21};

use crate::{saved, tolerantly, workshop, written};

mod spelled {
    express_runtime::include_schema!("spelled");
}

#[test]
fn lines_may_be_cut_at_any_width() {
    let data = r"/* a comment */#10=SAMPLE('it''s \X2\00E4\X0\',-1.5E-3,1200,.U.,.T.,$,((1.,22.)),(#10));#11=(BOUGHT('s')PART('c',DISTANCE(1.),$)ROD());";
    let whole = part_21("WORKSHOP", data)
        .replace('\n', "")
        .replace("DATA;", "DATA('one',('WORKSHOP'));");
    let normalised = |model: &workshop::Model| {
        String::from_utf8(written(model, true))
            .unwrap()
            .replace(['\r', '\n'], "")
    };
    let expected = normalised(&tolerantly(whole.as_str()));
    for (width, line_end) in (1..=80).flat_map(|width| [(width, "\n"), (width, "\r\n")]) {
        let text = whole
            .as_bytes()
            .chunks(width)
            .collect::<Vec<_>>()
            .join(line_end.as_bytes());
        let model = tolerantly(text.as_slice());
        assert_eq!(model.read_findings(), [], "{width}");
        assert_eq!(
            (normalised(&model), written(&model, false)),
            (expected.clone(), text),
            "{width}"
        );
    }
}

#[test]
fn raw_bytes_are_read_in_the_encoding_that_is_named() {
    // The second byte of 表, ソ, 功 and 癨 is that of a backslash.
    for (name, text) in [
        ("shift_jis", "表Sソ"),
        ("cp932", "ｱ表"),
        ("big5", "功"),
        ("GBK", "癨N中"),
        ("gb18030", "𠀀"),
        ("windows-1251", "Стена"),
    ] {
        let file = part_21("WORKSHOP", &format!("#1=SAMPLE('{text}',$,$,$,$,$,$,$);"))
            .replace("FILE_NAME(''", &format!("FILE_NAME('{text}'"));
        let encoding =
            encoding_rs::Encoding::for_label(name.as_bytes()).unwrap_or(encoding_rs::SHIFT_JIS);
        let bytes = encoding.encode(&file).0.into_owned();
        let mut model = workshop::Model::read(
            Source::from_bytes(bytes).unwrap(),
            &ReadOptions::new().encoding(name),
        )
        .unwrap();
        let sample = model.by_number(1).unwrap();
        assert_eq!(
            (sample.get("text").unwrap().as_str(), &*model.header().name),
            (Some(text), text)
        );
        assert!(
            model
                .read_findings()
                .iter()
                .all(|finding| finding.code() == Code::Encoding)
        );
        model.set(sample.id(), "count", 7).unwrap();
        assert_eq!(
            written(&model, false),
            *encoding.encode(&file.replace("',$,$,$", "',$,7,$")).0
        );
    }
    for name in ["klingon", "utf-16", "iso-2022-jp"] {
        let source = Source::from_bytes(part_21("WORKSHOP", "")).unwrap();
        assert_eq!(
            workshop::Model::read(source, &ReadOptions::new().encoding(name))
                .unwrap_err()
                .kind(),
            ErrorKind::UnknownName
        );
    }
}

#[test]
fn generated_types_read_and_write_the_standard_forms() -> express_runtime::Result<()> {
    use spelled::{Amount, Entry, EntryRef, Metres, Row, Tally};

    let mut model =
        spelled::Model::from_bytes(part_21("SPELLED", "#1=ROW(METRES(1.));#2=TALLY(@LIMIT);"))?;
    let row = model.insert(Row::new(Entry::Metres(Metres(2.0))))?;
    let tally = model.insert(Tally::new(3))?;
    assert!(
        saved(&model).contains("#3=ROW(SPAN(METRES(2.)));\n#4=TALLY(3.);"),
        "{}",
        saved(&model)
    );
    model.edit(tally.upcast::<Amount>())?.set_size(4.0)?;
    assert!(model.edit(tally.upcast::<Amount>())?.set_size(4.5).is_err());
    assert!(
        model
            .set(row, "v", Value::typed("span", Value::typed("note", "x")))
            .is_err()
    );

    let model = spelled::Model::from_bytes(saved(&model))?;
    let rows = model
        .all::<Row>()
        .map(|row| row.v())
        .collect::<Result<Vec<_>, _>>()?;
    assert_eq!(rows, [EntryRef::Metres(1.0), EntryRef::Metres(2.0)]);
    assert_eq!(
        model
            .all::<Tally>()
            .map(|tally| tally.size())
            .collect::<Result<Vec<_>, _>>()?,
        [12, 4]
    );

    let schema = evaluated(include_str!("../schemas/spelled.exp"));
    let twin = Model::read_as(
        Source::from_bytes(saved(&model))?,
        schema,
        &ReadOptions::new(),
    )?;
    assert_eq!(model.validate(), twin.validate());
    assert_eq!(
        Vec::from_iter(model.validate().findings().iter().map(express_tests::label)),
        ["#1 notation"]
    );
    Ok(())
}

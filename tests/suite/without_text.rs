//! A model that does not keep its text has the same values, lines and findings.

use std::fs;

use express_runtime::{ErrorKind, Model, ReadOptions, Source, WriteOptions};
use express_tests::{evaluated, part_21};

const SCHEMA: &str = "SCHEMA s;
    ENTITY e; name : STRING; n : INTEGER; others : LIST OF e; WHERE positive : n > 0; END_ENTITY;
    RULE two FOR (e); WHERE SIZEOF(e) = 1; END_RULE;
    END_SCHEMA;";
const COUNT: usize = 24_000;

/// Over a megabyte, with `odd` in the middle.
fn file(odd: &str) -> String {
    let record = |number: usize| {
        let value = number % 5000;
        let odd = if number == COUNT / 2 { odd } else { "" };
        format!("{odd}#{number}=E('the record of the number {number}',\n{value},(#1));\n")
    };
    part_21("S", &(1..=COUNT).map(record).collect::<String>())
}

#[test]
fn nothing_but_saving_differs() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.stp");
    let long_comment = format!("/*{}*/", "\n#1=E('',0,());".repeat(30_000));
    let plain = file("");
    for text in [
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain[..plain.len() - 1000].to_owned(),
        format!("{plain}#90000=E('',0,());"),
        file("#90000=e('Stütze',0,(#90001));\n"),
        file("#90000=UNHEARD_OF(#5);\n"),
        file("#90000=E('never closed,0,());\n"),
        file("#7=E('again',0,());\n"),
        file("ENDSEC;DATA('',('OTHER'));#90000=E('',0,());ENDSEC;DATA;\n"),
        file(&long_comment),
        plain.replace(",\n", ","),
        plain
            .replace(",\n", ",")
            .replace(";\n#9000=", ";\n\n#9000="),
    ] {
        fs::write(&path, &text).unwrap();
        let [whole, lean] = [true, false].map(|keeps| {
            let options = ReadOptions::new().tolerant(true).keep_text(keeps);
            let source = Source::open_with(&path, &options).unwrap();
            Model::read_as(source, evaluated(SCHEMA), &options).unwrap()
        });
        let report = whole.validate();
        assert!(report.findings().len() >= 4);
        assert_eq!(lean.validate(), report);
        assert_eq!(lean.len(), whole.len());
        let [lean_all, whole_all] = [&lean, &whole].map(|model| model.instances_of("e").unwrap());
        for (own, other) in lean_all.zip(whole_all) {
            assert_eq!(own.line(), other.line());
            assert_eq!(
                own.get("name").unwrap().as_str(),
                other.get("name").unwrap().as_str()
            );
        }
        assert_eq!(whole.source(), Some(text.as_bytes()));
        assert_eq!(lean.source(), None);
        let error = lean
            .write_to(&mut Vec::new(), &WriteOptions::new())
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Incomplete);
    }
}

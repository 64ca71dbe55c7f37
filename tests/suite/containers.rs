//! Models inside UTF-16 and zip archives.

use std::io::{Cursor, Read, Write};

use express_runtime::{ErrorKind, Source};
use express_tests::part_21;

use crate::workshop::{Model, Sample};
use crate::written;

fn archive(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn utf16_stays_utf16_through_an_edit() {
    for (unit, mark) in [
        (u16::to_le_bytes as fn(u16) -> [u8; 2], "\u{feff}"),
        (u16::to_be_bytes, "\u{feff}"),
        (u16::to_le_bytes, ""),
    ] {
        let encoded = |data: &str| {
            (mark.to_owned() + &part_21("WORKSHOP", data))
                .encode_utf16()
                .flat_map(unit)
                .collect::<Vec<u8>>()
        };
        let mut model = Model::from_bytes(encoded("/* 𝄞 */")).unwrap();
        model.insert(Sample::new()).unwrap();
        assert_eq!(
            written(&model, false),
            encoded("/* 𝄞 */\n#1=SAMPLE($,$,$,$,$,$,$,$);")
        );
    }
}

#[test]
fn an_archive_keeps_its_other_files() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("model.ifczip");
    let original = archive(&[
        ("wood.png", b"picture"),
        ("house/model.IFC", part_21("WORKSHOP", "").as_bytes()),
    ]);
    let mut model = Model::from_bytes(original.as_slice()).unwrap();
    model.save(&path).unwrap();
    assert_eq!(std::fs::read(&path).unwrap(), original);

    model.insert(Sample::new()).unwrap();
    model.save(&path).unwrap();
    let mut picture = String::new();
    zip::ZipArchive::new(std::fs::File::open(&path).unwrap())
        .unwrap()
        .by_name("wood.png")
        .unwrap()
        .read_to_string(&mut picture)
        .unwrap();
    assert_eq!(
        (Model::open(&path).unwrap().len(), picture.as_str()),
        (1, "picture")
    );
}

#[test]
fn a_new_archive_is_made_for_its_name() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("house.ifczip");
    Model::new().save(&path).unwrap();
    assert!(
        zip::ZipArchive::new(std::fs::File::open(&path).unwrap())
            .unwrap()
            .by_name("house.ifc")
            .is_ok()
    );
}

#[test]
fn archives_that_cannot_be_used_say_why() {
    let two = archive(&[("a.ifc", b""), ("b.ifc", b"")]);
    assert!(
        Source::from_bytes(two.as_slice())
            .unwrap_err()
            .to_string()
            .ends_with("holds: a.ifc, b.ifc")
    );
    assert_eq!(
        Source::from_bytes(&two[..40]).unwrap_err().kind(),
        ErrorKind::Format
    );
    let bomb = archive(&[("a.ifc", &vec![b' '; 17 << 20])]);
    assert_eq!(
        Source::from_bytes(bomb).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

//! Models inside UTF-16, zip archives and gzip.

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
fn a_new_archive_has_a_member_that_other_readers_take() {
    let dir = tempfile::tempdir().unwrap();
    for (name, member) in [
        ("house.ifczip", "house.ifc"),
        ("Stützen.ifczip", "St_tzen.ifc"),
        ("A.IFCZIP", "A.ifc"),
        ("a.stpZ", "a.stp"),
        ("a.step.zip", "a.step"),
        ("v1.2.zip", "v1.2.stp"),
    ] {
        Model::new().save(dir.path().join(name)).unwrap();
        let mut zip =
            zip::ZipArchive::new(std::fs::File::open(dir.path().join(name)).unwrap()).unwrap();
        assert!(zip.by_name(member).is_ok(), "{name}");
    }
}

#[test]
fn the_model_is_told_from_its_attachments() {
    let model = part_21("WORKSHOP", "");
    for (root, others) in [
        ("ISO-10303.p21", ["a.ifc", "parts/nut.stp"]),
        ("house.ifc", ["valve.stp", "old/house.ifc"]),
        ("job/part.stp", ["job/site/a.ifc", "__MACOSX/part.stp"]),
        ("no extension", ["readme.txt", "folder/"]),
    ] {
        let files = [
            (others[0], &b"x"[..]),
            (root, model.as_bytes()),
            (others[1], b""),
        ];
        assert!(Model::from_bytes(archive(&files)).is_ok(), "{root}");
    }
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn gzip_is_read_by_its_content_and_saved_again() {
    let dir = tempfile::tempdir().unwrap();
    let text = part_21("WORKSHOP", "");
    let original = [
        gzip(&text.as_bytes()[..50]),
        gzip(&text.as_bytes()[50..]),
        vec![0; 9],
    ]
    .concat();
    for (opened, saved, start) in [
        ("a.stp", "a.stp", "\u{1f}"),
        ("a.stpZ", "b.STPZ", "\u{1f}"),
        ("a", "b.stp.gz", "\u{1f}"),
        ("a.gz", "b.stp", "ISO"),
        ("a.gz", "b.zip", "PK"),
    ] {
        let (opened, saved) = (dir.path().join(opened), dir.path().join(saved));
        std::fs::write(&opened, &original).unwrap();
        let mut model = Model::open(&opened).unwrap();
        model.save(&opened).unwrap();
        assert_eq!(std::fs::read(&opened).unwrap(), original);
        model.insert(Sample::new()).unwrap();
        model.save(&saved).unwrap();
        assert!(
            std::fs::read(&saved).unwrap().starts_with(start.as_bytes()),
            "{saved:?}"
        );
        assert_eq!(Model::open(&saved).unwrap().len(), 1);
    }
    let refusal = |bytes: &[u8]| Source::from_bytes(bytes).unwrap_err().kind();
    assert_eq!(
        [
            refusal(&original[..30]),
            refusal(&[&original[..], b"x"].concat())
        ],
        [ErrorKind::Format; 2]
    );
    assert_eq!(
        refusal(&gzip(&vec![b' '; 1 << 20]).repeat(17)[..]),
        ErrorKind::Limit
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

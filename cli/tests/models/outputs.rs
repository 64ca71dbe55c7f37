//! Which files a command refuses to write, and what it keeps of an archive.

use std::fs::{self, File};
use std::io::{Read, Write};

use tempfile::TempDir;

use crate::{SCHEMA, expressc, folder};

const SOUND: (&str, &str) = ("a.stp", "#1=POST('a',2.,$);");

fn read(dir: &TempDir, name: &str) -> Vec<u8> {
    fs::read(dir.path().join(name)).unwrap()
}

#[test]
fn no_command_replaces_one_of_its_inputs() {
    let dir = folder(&[SOUND]);
    // These names promise nothing, so only their role protects them.
    for (name, text) in [
        ("old.txt", SCHEMA),
        ("new.txt", "SCHEMA t; USE FROM base; END_SCHEMA;"),
        ("lib/base.txt", &SCHEMA.replace("SCHEMA s", "SCHEMA base")),
        ("map.txt", "MAP 1 FROM s TO t;"),
        (
            "config.xml",
            include_str!("../../../schemas/columns/xsd-configuration.xml"),
        ),
    ] {
        fs::create_dir_all(dir.path().join("lib")).unwrap();
        fs::write(dir.path().join(name), text).unwrap();
    }
    let migrate = "migrate a.stp --schema old.txt --to new.txt --map map.txt -I lib";
    for (words, inputs) in [
        (
            migrate,
            "a.stp ./lib/../old.txt new.txt lib/base.txt map.txt",
        ),
        (
            "convert a.stp --schema old.txt --config config.xml",
            "old.txt config.xml",
        ),
        (
            "xsd new.txt -I lib --config config.xml",
            "new.txt lib/base.txt config.xml",
        ),
        ("flatten new.txt -I lib", "new.txt lib/base.txt"),
    ] {
        for input in inputs.split(' ') {
            let before = read(&dir, input);
            let run = expressc(&dir, &format!("{words} -o {input}"));
            assert!(
                run.code == 2 && run.err.contains("would replace"),
                "{words} {input}: {}",
                run.err
            );
            assert_eq!(read(&dir, input), before);
        }
    }
    assert_eq!(expressc(&dir, &format!("{migrate} -o b.stp")).code, 0);
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let dir = folder(&[SOUND]);
    for (words, name, code) in [
        ("convert a.stp", "x.CSV", 2),
        ("convert a.stp", "x.json.gz", 2),
        ("convert a.stp", "x.stp.xz", 2),
        ("migrate a.stp --to s", "x.glb", 2),
        ("xsd s", "x.ifc", 2),
        ("flatten s", "x.xsd", 2),
        ("convert a.stp", "x.STEP", 0),
        ("convert a.stp", "x.v2", 0),
        ("xsd s", "x.xsd", 0),
    ] {
        let run = expressc(&dir, &format!("{words} -o {name}"));
        assert_eq!(
            (run.code, run.err.contains("promises")),
            (code, code == 2),
            "{name}"
        );
        assert_eq!(dir.path().join(name).exists(), code == 0);
    }
}

#[test]
fn a_file_that_is_no_model_has_one_exit_status() {
    let dir = folder(&[]);
    for garbage in ["garbage", "<a><b></a>"] {
        fs::write(dir.path().join("g.stp"), garbage).unwrap();
        for words in [
            "validate g.stp",
            "audit g.stp --psets",
            "eval g.stp 1 1",
            "convert g.stp -o o.stp",
            "migrate g.stp --to s -o o.stp",
        ] {
            assert_eq!(
                expressc(&dir, &format!("{words} --schema s")).code,
                1,
                "{words}"
            );
        }
    }
}

fn pack(dir: &TempDir, name: &str, members: &[(&str, &[u8])]) {
    let mut zip = zip::ZipWriter::new(File::create(dir.path().join(name)).unwrap());
    zip.set_comment("issue 4").unwrap();
    for (name, content) in members {
        zip.start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap();
}

#[test]
fn an_archive_keeps_its_other_members_and_its_comment() {
    let dir = folder(&[SOUND]);
    let model = read(&dir, "a.stp");
    for name in ["a.zip", "packed.stp"] {
        pack(
            &dir,
            name,
            &[
                ("job/._a.stp", b"\0\x05\x16\x07"),
                ("job/a.stp", &model),
                ("wood.png", b"grain"),
            ],
        );
    }
    for (words, out, member) in [
        ("convert a.zip", "b.xml.zip", "job/a.xml"),
        ("convert b.xml.zip", "b.xml.zip", "job/a.xml"),
        ("convert b.xml.zip", "c.stpZ", "job/a.stp"),
        ("migrate a.zip --to s", "d.xml.zip", "job/a.xml"),
        ("migrate b.xml.zip --to s", "e.zip", "job/a.stp"),
        ("convert packed.stp --normalise", "packed.stp", "job/a.stp"),
    ] {
        let run = expressc(&dir, &format!("{words} -o {out}"));
        assert_eq!(run.code, 0, "{words}: {}", run.err);
        let mut zip = zip::ZipArchive::new(File::open(dir.path().join(out)).unwrap()).unwrap();
        let mut picture = String::new();
        zip.by_name("wood.png")
            .unwrap()
            .read_to_string(&mut picture)
            .unwrap();
        assert_eq!(
            (&*picture, zip.comment(), zip.len()),
            ("grain", &b"issue 4"[..], 3)
        );
        assert!(zip.by_name(member).is_ok(), "{words}");
        assert_eq!(expressc(&dir, &format!("eval {out} 1 mark")).out, "'a'\n");
    }
    let run = expressc(&dir, "convert a.zip -o plain.stp");
    assert!(
        run.code == 0 && run.err.contains("1 other file (wood.png) and comment"),
        "{}",
        run.err
    );
}

#[test]
fn an_archive_whose_model_could_not_be_found_again_is_not_written() {
    let dir = folder(&[SOUND]);
    let model = read(&dir, "a.stp");
    pack(
        &dir,
        "a.zip",
        &[("a.stp", &model), ("parts/nut.stp", &model)],
    );
    let run = expressc(&dir, "convert a.zip -o b.xml.zip");
    assert!(
        run.code == 1 && run.err.contains("could not be told from"),
        "{}",
        run.err
    );
    assert!(!dir.path().join("b.xml.zip").exists());
}

#[test]
fn a_text_that_packs_too_well_still_opens() {
    let dir = folder(&[(
        "a.stp",
        &format!("#1=POST('a',2.,$);{}", " ".repeat(17 << 20)),
    )]);
    for out in ["b.stp.gz", "b.stpZ"] {
        assert_eq!(expressc(&dir, &format!("convert a.stp -o {out}")).code, 0);
        assert_eq!(expressc(&dir, &format!("validate {out}")).code, 0);
    }
}

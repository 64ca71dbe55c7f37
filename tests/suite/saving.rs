//! What is written, and what happens to the file.

use std::fs;

use express_runtime::{Binary, ErrorKind, Logical};

use crate::workshop::*;
use crate::{id, saved, tolerantly, workshop, written};

const SLOPPY: &str = "\u{feff}iso-10303-21;\r\nHEADER; /* kept */\r\nFILE_DESCRIPTION ( ( 'x' ) , '2;1' );\r\n\
FILE_NAME('a','',(''),(''),'','','');\r\nFILE_SCHEMA(('workshop { 1 0 }'));\r\n!MINE(1);\r\nENDSEC;\r\nDATA;\r\n\
#1 = Plate( 'T\\X\\FCr' /* why */, $, $, 1.50E0,\r\n  .raw., () );\r\n  #2=POINT((1.,2.));\r\n#3=WHAT(1, 2);\r\n#4=NOTE(,);\r\n\
ENDSEC;\r\nEND-ISO-10303-21;\r\n";

#[test]
fn an_edit_changes_only_the_values_that_it_touches() {
    let mut model = tolerantly(SLOPPY);
    let plate = id::<Plate>(&model, 1);
    model.edit(plate).unwrap().set_gauge(1.5.into()).unwrap();
    assert_eq!(saved(&model), SLOPPY);

    model.edit(plate).unwrap().set_surface(None).unwrap();
    model.remove(id::<Point>(&model, 2)).unwrap();
    model.insert(Note::new(plate.into_select())).unwrap();
    model.header_mut().name = "ä".into();
    let expected = (SLOPPY
        .replace(".raw.", "$")
        .replace("  #2=POINT((1.,2.));\r\n", ""))
    .replace("#4=NOTE(,);\r\n", "#4=NOTE(,);\r\n#5=NOTE(#1);\r\n")
    .replace("FILE_NAME('a'", "FILE_NAME('\\X2\\00E4\\X0\\'");
    assert_eq!(saved(&model), expected);
}

#[test]
fn the_normalised_form_is_standard_and_keeps_what_was_not_understood() {
    let expected = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('x'),'2;1');\nFILE_NAME('a','',(''),(''),'','','');\n\
FILE_SCHEMA(('workshop { 1 0 }'));\n!MINE(1);\nENDSEC;\nDATA;\n#1=PLATE('T\\X2\\00FC\\X0\\r',$,$,1.5,.RAW.,());\n\
#2=POINT((1.,2.));\n#3=WHAT(1, 2);\n#4=NOTE(,);\nENDSEC;\nEND-ISO-10303-21;\n";
    assert_eq!(
        String::from_utf8(written(&tolerantly(SLOPPY), true)).unwrap(),
        expected
    );
}

#[test]
fn new_values_are_standard_part_21() {
    let mut model = Model::new();
    let sample = Sample {
        text: Some("it's \\ ä€\u{1D11E}\n".into()),
        count: Some(i64::MIN),
        known: Some(Logical::Unknown),
        flag: Some(false),
        bits: Some([true, false, true].into_iter().collect()),
        grid: Some(vec![
            vec![3.0, 1e-7, -0.0, 0.1 + 0.2, 1.5e300, 1e21],
            vec![],
        ]),
        ..Sample::new()
    };
    let records = [
        sample,
        Sample {
            text: Some(String::new()),
            bits: Some(Binary::default()),
            ..Sample::new()
        },
    ]
    .map(|sample| {
        let id = model.insert(sample).unwrap();
        format!("{:?}", model.get(id).unwrap())
    });
    let first = r#"#1=SAMPLE('it''s \\ \X2\00E420AC\X0\\X4\0001D11E\X0\\X2\000A\X0\',$,-9223372036854775808,.U.,.F.,"15",((3.,1.E-7,-0.,0.30000000000000004,1.5E300,1.E21),()),$);"#;
    assert_eq!(records, [first, r#"#2=SAMPLE('',$,$,$,$,"0",$,$);"#]);
    for bad in [f64::NAN, f64::INFINITY] {
        assert_eq!(
            model
                .insert(Sample {
                    number: Some(bad),
                    ..Sample::new()
                })
                .unwrap_err()
                .kind(),
            ErrorKind::InvalidValue
        );
    }
}

#[test]
fn what_is_inserted_into_a_cut_file_is_not_lost_in_the_cut() {
    let whole = saved(&workshop("#1=POINT((1.,2.));\n#2=SAMPLE('cut here"));
    let mut model = tolerantly(&whole[..whole.find(" here").unwrap()]);
    model.insert(Sample::new()).unwrap();
    for is_normalised in [false, true] {
        let again = tolerantly(written(&model, is_normalised));
        assert_eq!((again.len(), again.read_findings().len()), (2, 1));
    }
}

#[test]
fn saving_over_the_opened_file_leaves_nothing_beside_it() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("model.stp");
    workshop("#1=POINT((1.,2.));").save(&path).unwrap();
    let mut model = Model::open(&path).unwrap();
    model.insert(Sample::new()).unwrap();
    model.save(&path).unwrap();
    assert_eq!(
        (
            Model::open(&path).unwrap().len(),
            fs::read_dir(&dir).unwrap().count()
        ),
        (2, 1)
    );
    assert!(
        model
            .save(dir.path().join("missing/model.stp"))
            .unwrap_err()
            .to_string()
            .contains("missing/model.stp")
    );
}

#[cfg(unix)]
#[test]
fn saving_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let dir = tempfile::tempdir().unwrap();
    let (target, link) = (dir.path().join("target.stp"), dir.path().join("link.stp"));
    fs::write(&target, "old").unwrap();
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&target, &link).unwrap();
    Model::new().save(&link).unwrap();
    assert!(link.is_symlink() && Model::open(&target).is_ok());
    assert_eq!(
        fs::metadata(&target).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

/// Runs itself again under a limit on file sizes, which kills the process in the middle of the
/// write or, with the signal ignored, fails the write as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_or_a_kill_leaves_the_old_file_whole() {
    if let Some(path) = std::env::var_os("SAVE_OVER") {
        let mut model = Model::open(&path).unwrap();
        model
            .insert(Sample {
                text: Some("x".repeat(1 << 20)),
                ..Sample::new()
            })
            .unwrap();
        return assert_eq!(model.save(&path).unwrap_err().kind(), ErrorKind::Io);
    }
    for (trap, survives) in [("trap '' XFSZ;", true), ("", false)] {
        let dir = tempfile::tempdir().unwrap();
        let (path, old) = (
            dir.path().join("model.stp"),
            saved(&workshop("#1=POINT((1.,2.));")),
        );
        fs::write(&path, &old).unwrap();
        let script = format!("{trap} ulimit -c 0; ulimit -f 64; exec \"$0\" a_full_disk_or_a_kill");
        let mut child = std::process::Command::new("sh");
        let output = child
            .args(["-c", &script])
            .arg(std::env::current_exe().unwrap())
            .env("SAVE_OVER", &path)
            .output()
            .unwrap();
        assert_eq!(output.status.success(), survives);
        assert_eq!(fs::read_to_string(&path).unwrap(), old);
        assert_eq!(
            fs::read_dir(&dir).unwrap().count(),
            if survives || cfg!(target_os = "linux") {
                1
            } else {
                2
            }
        );
    }
}

use std::fs;

use crate::expressc;

#[test]
fn writes_a_site_and_says_where() {
    let folder = tempfile::tempdir().unwrap();
    let run = expressc(&folder, "doc columns_4 COLUMNS_4X2 -o new/site");
    assert_eq!((run.code, &*run.err), (0, ""));
    assert!(
        run.out
            .contains("for COLUMNS_4, COLUMNS_4X2; open new/site")
    );
    for page in ["IfcColumn", "COLUMNS_4/IfcColumn", "changes-from-COLUMNS_4"] {
        assert!(
            folder
                .path()
                .join(format!("new/site/{page}.html"))
                .is_file()
        );
    }
}

#[test]
fn writes_nothing_when_it_fails() {
    let folder = tempfile::tempdir().unwrap();
    let faulty = "SCHEMA s; ENTITY a; b : nothing; END_ENTITY; END_SCHEMA;";
    fs::write(folder.path().join("faulty.exp"), faulty).unwrap();
    fs::write(folder.path().join("index.html"), "mine").unwrap();
    for (arguments, code, message) in [
        ("doc COLUMNS_4 faulty.exp -o site", 1, "nothing"),
        ("doc absent.exp -o site", 2, "absent.exp"),
        ("doc COLUMNS_4 -o .", 2, "not part of an earlier site"),
        ("doc COLUMNS_4 -o faulty.exp", 2, "cannot write faulty.exp"),
    ] {
        let run = expressc(&folder, arguments);
        assert_eq!(run.code, code, "{arguments}");
        assert!(run.err.contains(message), "{}", run.err);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 2);
    }
}

use std::fs::{self, File};
use std::io::ErrorKind;
use std::time::SystemTime;

use express_compiler::site::Site;

use crate::{AWKWARD, assert_holds, file, load};

fn site(entities: &str) -> Site {
    Site::new([&load(&format!("SCHEMA s; {entities} END_SCHEMA;"))])
}

#[test]
fn a_second_run_replaces_only_what_changed() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    fs::create_dir(path("assets")).unwrap();
    fs::write(path("notes.html"), "mine").unwrap();
    fs::write(path("assets/logo.svg"), "mine too").unwrap();
    site("ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;")
        .write(&folder)
        .unwrap();
    let styles = File::options()
        .write(true)
        .open(path("assets/page.css"))
        .unwrap();
    styles.set_modified(SystemTime::UNIX_EPOCH).unwrap();

    site("ENTITY a; width : REAL; END_ENTITY;")
        .write(&folder)
        .unwrap();

    assert_holds(&fs::read_to_string(path("a.html")).unwrap(), &["width"]);
    assert_eq!(
        styles.metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );
    assert_eq!(fs::read_to_string(path("notes.html")).unwrap(), "mine");
    assert_eq!(
        fs::read_to_string(path("assets/logo.svg")).unwrap(),
        "mine too"
    );
    assert!(path("b.html").exists());
}

#[test]
fn a_file_in_the_way_stops_everything() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.html"), "mine").unwrap();

    let error = site("ENTITY a; END_ENTITY;").write(&folder).unwrap_err();

    assert_eq!(error.kind(), ErrorKind::AlreadyExists);
    assert_holds(&error.to_string(), &["a.html", "choose another folder"]);
    assert_eq!(
        fs::read_to_string(folder.path().join("a.html")).unwrap(),
        "mine"
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn names_that_would_clash_get_a_number() {
    for (page, name) in [
        ("index.html", "awkward"),
        ("index-2.html", "index"),
        ("aux-2.html", "aux"),
        ("helper.html", "helper"),
        ("HELPER-2.html", "HELPER"),
    ] {
        assert_holds(file(&AWKWARD, page), &[&format!("<h1>{name}</h1>")]);
    }
}

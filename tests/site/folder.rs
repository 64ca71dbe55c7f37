use std::fs::{self, File};
use std::io::ErrorKind;
use std::time::SystemTime;

use express_compiler::site::Site;

use crate::{AWKWARD, assert_holds, fence, file, folder_of, load};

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

#[test]
fn an_update_removes_its_own_stale_files_and_no_others() {
    let prose = folder_of(&[("post.md", &b"![A post](a.gif)"[..]), ("a.gif", b"GIF89a")]);
    let earlier = Site::new([&load("SCHEMA old; END_SCHEMA;"), &fence(prose)]);
    let folder = folder_of(&[
        ("mine.html", "mine"),
        ("assets/figure-0000000000000000.gif", "GIF89a"),
    ]);
    let path = |name| folder.path().join(name);
    earlier.write(&folder).unwrap();
    earlier.write(path("nested")).unwrap();
    fs::copy(path("post.html"), path("post copy.html")).unwrap();
    let figure = earlier.figures().next().unwrap().0;
    assert!(earlier.update(&folder).unwrap().is_empty());

    fs::write(path("a.html"), "in the way").unwrap();
    let later = site("ENTITY a; END_ENTITY; ENTITY rail; END_ENTITY;");
    assert!(later.update(&folder).is_err() && path("post.html").exists());
    fs::remove_file(path("a.html")).unwrap();
    assert!(later.update(&folder).unwrap().contains(&path("post.html")));

    for gone in ["post.html", "old", "changes-from-old.html", figure] {
        assert!(!path(gone).exists(), "{gone}");
    }
    for kept in [
        "rail.html",
        "mine.html",
        "post copy.html",
        "assets/figure-0000000000000000.gif",
        "nested/post.html",
    ] {
        assert!(path(kept).exists(), "{kept}");
    }
}

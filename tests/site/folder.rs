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
    fs::create_dir(path("backup")).unwrap();
    let copies = [
        "post copy.html",
        "post-2.html",
        "post_old.html",
        "backup/post.html",
        "old/post.html",
    ];
    for copy in copies {
        fs::copy(path("post.html"), path(copy)).unwrap();
    }
    let figure = earlier.figures().next().unwrap().0;
    assert!(earlier.update(&folder).unwrap().is_empty());

    fs::write(path("a.html"), "in the way").unwrap();
    let later = site("ENTITY a; END_ENTITY; ENTITY rail; END_ENTITY;");
    assert!(later.update(&folder).is_err() && path("post.html").exists());
    fs::remove_file(path("a.html")).unwrap();
    assert!(later.update(&folder).unwrap().contains(&path("post.html")));

    for gone in [
        "post.html",
        "old/index.html",
        "changes-from-old.html",
        figure,
    ] {
        assert!(!path(gone).exists(), "{gone}");
    }
    for kept in [
        "rail.html",
        "mine.html",
        "assets/figure-0000000000000000.gif",
        "nested/post.html",
    ]
    .into_iter()
    .chain(copies)
    {
        assert!(path(kept).exists(), "{kept}");
    }
}

#[test]
fn the_folder_of_a_version_goes_with_its_last_page() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["old", "new"].map(|name| load(&format!("SCHEMA {name}; END_SCHEMA;")));
    Site::new([&old, &new]).write(&folder).unwrap();
    Site::new([&new]).update(&folder).unwrap();
    assert!(!folder.path().join("old").exists());
}

#[test]
fn a_copy_of_a_page_is_not_replaced_either() {
    let folder = tempfile::tempdir().unwrap();
    site("ENTITY a; END_ENTITY;").write(&folder).unwrap();
    fs::copy(folder.path().join("a.html"), folder.path().join("b.html")).unwrap();
    let error = site("ENTITY b; END_ENTITY;").update(&folder).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AlreadyExists);
}

#[test]
fn pages_of_an_earlier_release_are_replaced_but_not_removed() {
    let page = "<!DOCTYPE html>\n<!-- Written by `expressc doc`, which replaces this file. -->\n";
    let folder = folder_of(&[("a.html", page), ("b.html", page)]);
    assert!(
        site("ENTITY a; END_ENTITY;")
            .update(&folder)
            .unwrap()
            .is_empty()
    );
    assert_holds(
        &fs::read_to_string(folder.path().join("a.html")).unwrap(),
        &["<h1>a</h1>"],
    );
}

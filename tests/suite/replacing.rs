//! What saving keeps of the file that it replaces.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::workshop::Model;

const NOBODY: u32 = 65534;

#[test]
fn owner_group_and_extended_attributes_stay() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("a.stp");
    fs::write(&path, "old").unwrap();
    // Only root may give a file away, and not every file system has attributes.
    let _ = chown(&path, Some(NOBODY), Some(NOBODY));
    let _ = xattr::set(&path, "user.origin", b"site");
    let facts = || {
        (
            fs::metadata(&path)
                .map(|it| (it.uid(), it.gid(), it.mode()))
                .unwrap(),
            xattr::get(&path, "user.origin").ok(),
        )
    };
    let before = facts();
    Model::new().save(&path).unwrap();
    assert_eq!(facts(), before);
    assert!(Model::open(&path).is_ok());
}

#[test]
fn a_dangling_link_is_written_through() {
    let dir = tempfile::tempdir().unwrap();
    let path = |name| dir.path().join(name);
    fs::create_dir(path("deep")).unwrap();
    symlink("deep/next", path("link")).unwrap();
    symlink("../a.stp", path("deep/next")).unwrap();
    symlink("loop", path("loop")).unwrap();
    Model::new().save(path("link")).unwrap();
    assert!(path("link").is_symlink() && Model::open(path("a.stp")).is_ok());
    assert!(Model::new().save(path("loop")).is_err() && path("loop").is_symlink());
}

/// Root may write anything, so it runs this test again as another user.
#[test]
fn what_may_not_be_written_is_named() {
    let dir = tempfile::tempdir().unwrap();
    let path = |name| dir.path().join(name);
    let set_mode =
        |name, mode| fs::set_permissions(path(name), Permissions::from_mode(mode)).unwrap();
    if fs::metadata(&dir).unwrap().uid() == 0 {
        // `cp` writes the copy, since no file can be run while another test's fork has it open.
        assert!(
            Command::new("cp")
                .arg(std::env::current_exe().unwrap())
                .arg(path("suite"))
                .status()
                .unwrap()
                .success()
        );
        set_mode("", 0o755);
        let mut again = Command::new(path("suite"));
        let output = again
            .args(["--exact", "replacing::what_may_not_be_written_is_named"])
            .env("TMPDIR", "/tmp")
            .uid(NOBODY)
            .gid(NOBODY)
            .output()
            .unwrap();
        let log = String::from_utf8_lossy(&output.stdout);
        return assert!(log.contains("1 passed"), "{log}");
    }
    fs::create_dir(path("locked")).unwrap();
    for name in ["locked/a.stp", "theirs.stp"] {
        fs::write(path(name), "old").unwrap();
    }
    set_mode("locked", 0o555);
    set_mode("theirs.stp", 0o464);
    let errors = ["locked/a.stp", "theirs.stp"]
        .map(|name| Model::new().save(path(name)).unwrap_err().to_string());
    set_mode("locked", 0o755);
    assert!(
        errors[0].contains(&format!("in the folder {}: ", path("locked").display())),
        "{errors:?}"
    );
    assert!(
        !errors[1].contains("folder") && fs::read(path("theirs.stp")).unwrap() == b"old",
        "{errors:?}"
    );
}

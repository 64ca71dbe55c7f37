//! Rustdoc itself, on doc comments from the published prose and from prose that is meant to trip it.

use std::fs;
use std::path::Path;
use std::process::Command;

use express_tests::{corpus, expressc, succeed, workspace};

#[test]
fn prose_gives_rustdoc_no_warning() {
    let folder = tempfile::tempdir().unwrap();
    let hostile = folder.path().join("prose");
    fs::create_dir(&hostile).unwrap();
    fs::copy(
        workspace().join("tests/site/hostile.md"),
        hostile.join("post.md"),
    )
    .unwrap();
    let only = ["--only", "IfcColumn,IfcDoor,IfcClothoid", "--no-rules"];
    document(
        &corpus("schemas/ifc/IFC4X3_ADD2.exp"),
        &corpus("prose/IFC4X3"),
        &only,
        &folder.path().join("ifc"),
    );
    document(
        &workspace().join("tests/site/fence.exp"),
        &hostile,
        &[],
        &folder.path().join("fence"),
    );
}

fn document(schema: &Path, prose: &Path, options: &[&str], out: &Path) {
    let mut generate = expressc();
    generate
        .arg("generate")
        .arg(schema)
        .args(options)
        .arg("--prose")
        .arg(prose);
    generate
        .args(["--crate", "documented", "-o"])
        .arg(out)
        .arg("--runtime-path")
        .arg(workspace().join("runtime"));
    let mut rustdoc = Command::new("cargo");
    rustdoc
        .args(["doc", "--no-deps", "--lib"])
        .current_dir(out)
        .env("RUSTDOCFLAGS", "-D warnings");
    rustdoc.env("CARGO_TARGET_DIR", workspace().join("target/official"));
    for mut command in [generate, rustdoc] {
        succeed(&mut command);
    }
}

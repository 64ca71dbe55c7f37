//! Folders of models and of schemas, and crates inside workspaces.

use std::fs;

use crate::{command, finish, folder};

#[test]
fn a_folder_stands_for_its_models_and_gets_a_summary() {
    let dir = folder(&[
        ("good.stp", "#1=POST('a',2.,$);"),
        ("bad.stp", "#1=POST('a',0.,$);"),
    ]);
    let path = |name| dir.path().join(name);
    for name in ["in/deep", "in/.git", "empty"] {
        fs::create_dir_all(path(name)).unwrap();
    }
    for (from, to) in [
        ("good.stp", "in/b.STEP"),
        ("bad.stp", "in/deep/a.ifc"),
        ("bad.stp", "in/.git/c.stp"),
        ("bad.stp", "in/notes.txt"),
    ] {
        fs::copy(path(from), path(to)).unwrap();
    }
    let run = finish(&mut command(&dir, "validate in"));
    assert!(
        run.code == 1 && run.out.ends_with("\n2 models: 1 valid, 1 not valid\n"),
        "{}",
        run.out
    );
    let run = finish(&mut command(&dir, "validate in empty --format json"));
    assert_eq!((run.code, run.out.lines().count()), (2, 3));
    assert!(
        run.err.contains("holds no model") && run.err.ends_with("1 could not be validated\n"),
        "{}",
        run.err
    );
    assert!(
        !finish(&mut command(&dir, "validate good.stp bad.stp"))
            .out
            .contains("models:")
    );
}

#[test]
fn interfaced_schemas_are_found_in_subfolders_after_the_folders_themselves() {
    let dir = folder(&[]);
    let schema = |name: &str, entity: &str| {
        format!("SCHEMA {name}; ENTITY {entity}; END_ENTITY; END_SCHEMA;")
    };
    for (file, text) in [
        (
            "root.exp",
            "SCHEMA root; USE FROM a (right_a); USE FROM b (right_b); END_SCHEMA;".to_owned(),
        ),
        (
            "library/all/concatenated.exp",
            schema("a", "wrong") + &schema("other", "wrong"),
        ),
        ("library/modules/a/arm.exp", schema("a", "right_a")),
        ("library/modules/b/arm.exp", schema("b", "wrong")),
        ("own/b.txt", schema("b", "right_b")),
    ] {
        fs::create_dir_all(dir.path().join(file).parent().unwrap()).unwrap();
        fs::write(dir.path().join(file), text).unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", dir.path().join("library/modules/up")).unwrap();
    let run = finish(&mut command(&dir, "check root.exp -I library -I own"));
    assert_eq!(run.code, 0, "{}", run.out);
}

#[test]
fn a_crate_that_a_workspace_would_refuse_comes_with_what_to_add() {
    let dir = folder(&[]);
    fs::write(
        dir.path().join("Cargo.toml"),
        "[workspace]\nmembers = [\"crates/*\"]\nexclude = [\"loose\"]\n",
    )
    .unwrap();
    for (out, needs_advice) in [
        ("crates/s", false),
        ("loose/s", false),
        ("crates/deep/s", true),
        ("s", true),
    ] {
        let run = finish(&mut command(
            &dir,
            &format!("generate s.exp --crate s -o {out}"),
        ));
        assert_eq!(
            run.err.contains(&format!("add \"{out}\" to `members`")),
            needs_advice,
            "{}",
            run.err
        );
    }
}

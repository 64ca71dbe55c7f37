//! Folders of models and of schemas, and crates inside workspaces.

use std::fs;

use crate::{command, expressc, finish, folder};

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
        run.code == 1
            && run
                .out
                .ends_with("extension\n2 models: 1 valid, 1 not valid\n"),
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
fn the_summary_names_what_looks_like_a_model_and_is_skipped() {
    let dir = folder(&[("a.stp", "#1=POST('a',2.,$);")]);
    fs::create_dir(dir.path().join("in")).unwrap();
    for name in ["a.stp", "b.stp.bak", "c.xml", "d.zip", "e.xml.gz", ".f.stp"] {
        assert_eq!(
            expressc(&dir, &format!("convert a.stp -o in/{name}")).code,
            0
        );
    }
    for (name, text) in [
        ("._a.stp", "\0\x05\x16\x07"),
        ("notes.txt", "notes"),
        ("view.xml", "<mvdXML/>"),
    ] {
        fs::write(dir.path().join("in").join(name), text).unwrap();
    }
    let run = expressc(&dir, "validate in");
    let skipped = run
        .out
        .lines()
        .filter_map(|line| line.strip_prefix("skipped in")?[1..].split(':').next());
    assert_eq!(
        Vec::from_iter(skipped),
        [".f.stp", "b.stp.bak", "c.xml", "d.zip", "e.xml.gz"]
    );
    assert!(run.code == 0 && run.out.ends_with("1 model: 1 valid, 0 not valid\n"));
}

#[test]
fn a_rule_to_ignore_must_be_in_the_schema_of_one_model() {
    let dir = folder(&[("b.stp", "#1=POST('a',0.,$);")]);
    let text = fs::read_to_string(dir.path().join("b.stp")).unwrap();
    fs::write(dir.path().join("a.stp"), text.replace("('S')", "('T')")).unwrap();
    fs::write(
        dir.path().join("t.exp"),
        crate::SCHEMA
            .replace("SCHEMA s", "SCHEMA t")
            .replace("tall : height > 1.0;", ""),
    )
    .unwrap();
    for (words, code) in [
        (". --ignore post.tall", 0),
        (". --ignore post.tal", 2),
        ("a.stp --ignore post.tall", 2),
    ] {
        assert_eq!(
            expressc(&dir, &format!("validate {words}")).code,
            code,
            "{words}"
        );
    }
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

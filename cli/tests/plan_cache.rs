//! The cache of compiled schemas changes no result, whatever is in it.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

struct Project(TempDir);

impl Project {
    /// Its schema is large enough to be cached.
    fn new() -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write_schema("n > 0", "");
        let model =
            "ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;#1=E(1);ENDSEC;END-ISO-10303-21;";
        fs::write(project.path("a.stp"), model).unwrap();
        project
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write_schema(&self, rule: &str, head: &str) {
        let filler = format!(
            "ENTITY filler; WHERE long : '{}' <> ''; END_ENTITY;",
            "x".repeat(70_000)
        );
        let text = format!(
            "SCHEMA s; {head} {filler} ENTITY e; n : INTEGER; WHERE w : {rule}; END_ENTITY; END_SCHEMA;"
        );
        fs::write(self.path("s.exp"), text).unwrap();
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command
            .current_dir(self.0.path())
            .args(["validate", "a.stp", "--schema", "s.exp"]);
        command
            .env("EXPRESS_CACHE_DIR", self.path("cache"))
            .env_remove("EXPRESS_NO_PLAN_CACHE");
        command
    }

    fn run(&self) -> Output {
        self.command().output().unwrap()
    }

    fn entries(&self) -> Vec<PathBuf> {
        let files = fs::read_dir(self.path("cache/plans")).into_iter().flatten();
        files.map(|file| file.unwrap().path()).collect()
    }
}

#[test]
fn an_entry_is_used_and_keeps_the_warnings() {
    let project = Project::new();
    project.write_schema("n > 0", "ENTITY slip; WHERE w : missing > 0; END_ENTITY;");
    let first = project.run();
    assert!(String::from_utf8_lossy(&first.stderr).contains("1 fault"));
    let [entry] = &project.entries()[..] else {
        panic!()
    };
    let written = || fs::metadata(entry).unwrap().modified().unwrap();
    let before = written();
    assert_eq!(project.run(), first);
    assert_eq!(written(), before);
    // These need the schema's text too.
    let mut eval = Command::new(env!("CARGO_BIN_EXE_expressc"));
    eval.current_dir(project.0.path())
        .env("EXPRESS_CACHE_DIR", project.path("cache"));
    let output = eval
        .args(["eval", "a.stp", "1", "n + 41", "--schema", "s.exp"])
        .output()
        .unwrap();
    assert!(
        String::from_utf8_lossy(&output.stdout).contains("42"),
        "{output:?}"
    );
}

#[test]
fn a_damaged_truncated_or_foreign_entry_is_replaced() {
    let project = Project::new();
    let wanted = project.run();
    let entry = project.entries().remove(0);
    let good = fs::read_to_string(&entry).unwrap();
    let other = Project::new();
    other.write_schema("n < 0", "");
    assert_ne!(other.run().status, wanted.status);
    let turned = good.replace("test greater n", "test less_equal n");
    assert_ne!(turned, good);
    let foreign = fs::read_to_string(&other.entries()[0]).unwrap();
    for bad in [
        "",
        "junk",
        &good[..good.len() / 2],
        &turned,
        &foreign,
        &good.replace("plan-1", "plan-0"),
    ] {
        fs::write(&entry, bad).unwrap();
        assert_eq!(project.run(), wanted);
        assert_eq!(fs::read_to_string(&entry).unwrap(), good);
    }
}

#[test]
fn a_change_to_any_input_is_seen() {
    let project = Project::new();
    assert!(project.run().status.success());
    project.write_schema("n < 0", "");
    assert!(!project.run().status.success());

    let with_errata = |meant: &str| {
        let errata = format!(
            "ERRATA 1; ERRATUM FOR s; BECAUSE 'A slip.'; IN e.w; WRITTEN n < 0; MEANT {meant}; END_ERRATUM;"
        );
        fs::write(project.path("s.errata"), errata).unwrap();
        project
            .command()
            .args(["--errata", "s.errata"])
            .output()
            .unwrap()
    };
    assert!(with_errata("n > 0").status.success());
    assert_eq!(with_errata("n > 5").status.code(), Some(1));

    project.write_schema("n > least", "REFERENCE FROM base;");
    for (least, is_valid) in [(0, true), (5, false)] {
        let base =
            format!("SCHEMA base; CONSTANT least : INTEGER := {least}; END_CONSTANT; END_SCHEMA;");
        fs::write(project.path("base.exp"), base).unwrap();
        let output = project.command().args(["-I", "."]).output().unwrap();
        assert_eq!(output.status.success(), is_valid, "{output:?}");
    }
}

#[test]
fn it_may_be_off_unwritable_or_shared() {
    let project = Project::new();
    let wanted = project
        .command()
        .env("EXPRESS_NO_PLAN_CACHE", "1")
        .output()
        .unwrap();
    assert!(!project.path("cache").exists());
    // Permissions would not stop root.
    fs::write(project.path("cache"), "no folder").unwrap();
    assert_eq!(project.run(), wanted);
    fs::remove_file(project.path("cache")).unwrap();
    let start = |_| {
        project
            .command()
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    for child in (0..4).map(start).collect::<Vec<_>>() {
        assert_eq!(child.wait_with_output().unwrap(), wanted);
    }
    assert_eq!(project.entries().len(), 1);
}

#[test]
fn its_size_is_bounded() {
    let project = Project::new();
    fs::create_dir_all(project.path("cache/plans")).unwrap();
    let old = project.path("cache/plans/old.plan");
    fs::File::create(&old).unwrap().set_len(64 << 20).unwrap();
    fs::write(project.path("cache/plans/notes.txt"), "not the cache's").unwrap();
    assert!(project.run().status.success());
    assert!(!old.exists());
    assert_eq!(project.entries().len(), 2);
}

#[test]
fn a_rule_file_is_kept_under_its_text_and_its_schemas() {
    let project = Project::new();
    let run = |limit: u32| {
        let text = format!(
            "SCHEMA mine; REFERENCE FROM s; RULE r FOR (e); WHERE SIZEOF(QUERY(x <* e | x.n > {limit})) = 0; END_RULE; END_SCHEMA;"
        );
        fs::write(project.path("mine.exp"), text).unwrap();
        project
            .command()
            .args(["--rules", "mine.exp"])
            .output()
            .unwrap()
    };
    let first = run(0);
    assert_eq!((first.status.code(), project.entries().len()), (Some(1), 2));
    assert_eq!(run(0), first);
    assert_eq!(
        (run(1).status.code(), project.entries().len()),
        (Some(0), 3)
    );

    let schema = fs::read_to_string(project.path("s.exp")).unwrap();
    let renamed = schema.replace("n : INTEGER; WHERE w : n", "m : INTEGER; WHERE w : m");
    fs::write(project.path("s.exp"), renamed).unwrap();
    assert!(String::from_utf8_lossy(&run(1).stderr).contains("unknown-attribute"));
}

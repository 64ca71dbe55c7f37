//! The ways to get the product, each used outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use express_tests::{
    corpus, corpus_models, entity_facet, expressc, git_url, ids, schema_path, succeed, workspace,
};

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Emptied first: cargo takes what it has built from another commit's checkout for fresh.
static TARGET: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = workspace().join("target/install");
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    folder
});

/// All builds share one target folder and profile, so dependencies are compiled once.
fn cargo(dir: &Path, words: &str) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(dir).args(words.split_whitespace());
    cargo
        .env("CARGO_TARGET_DIR", &*TARGET)
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_INCREMENTAL", "0");
    cargo
}

/// The installed command validates a model, and generates a crate whose validator says the same.
fn do_the_main_job(dir: &Path, runtime_flags: &[&str]) {
    let model = workspace().join("schemas/models/columns_4x2_faulty.ifc");
    let expressc = || Command::new(dir.join("installed/bin/expressc"));
    let evaluated = expressc().arg("validate").arg(&model).output().unwrap();
    assert!(String::from_utf8_lossy(&evaluated.stdout).contains("IfcColumn.CorrectTypeAssigned"));
    succeed(
        expressc()
            .current_dir(dir)
            .args("generate COLUMNS_4X2 --crate columns -o columns".split(' '))
            .args(runtime_flags),
    );
    let generated = cargo(&dir.join("columns"), "run --quiet --")
        .arg(&model)
        .output()
        .unwrap();
    assert_eq!(
        (generated.status.code(), &generated.stdout),
        (Some(1), &evaluated.stdout),
        "{}",
        String::from_utf8_lossy(&generated.stderr)
    );
}

#[test]
fn cargo_install_from_git() {
    let dir = tempfile::tempdir().unwrap();
    succeed(
        cargo(
            dir.path(),
            "install expressc --debug --locked --root installed --git",
        )
        .arg(git_url()),
    );
    do_the_main_job(dir.path(), &[]);
    do_the_main_job(dir.path(), &["--runtime-git", git_url()]);
}

#[test]
fn the_archives_of_cargo_package() {
    let dir = tempfile::tempdir().unwrap();
    succeed(&mut cargo(
        workspace(),
        "package --workspace --no-verify --allow-dirty",
    ));
    let mut install = cargo(
        dir.path(),
        &format!("install --debug --root installed --path expressc-{VERSION}"),
    );
    for name in [
        "express-compiler",
        "express-evaluator",
        "express-ifc",
        "express-migrate",
        "express-page",
        "express-prose",
        "express-runtime",
        "express-schemas",
        "express-text",
        "express-toolkit",
        "express-xml",
        "expressc",
    ] {
        let archive = TARGET.join(format!("package/{name}-{VERSION}.crate"));
        succeed(
            Command::new("tar")
                .current_dir(&dir)
                .arg("xzmf")
                .arg(archive),
        );
        let folder = dir.path().join(format!("{name}-{VERSION}"));
        assert!(
            folder.join("LICENSE-MIT").exists() && folder.join("README.md").exists(),
            "{name}"
        );
        // Until the crates are in a registry, each finds the others beside it.
        install.args((name != "expressc").then(|| {
            format!(
                "--config=patch.crates-io.{name}.path='{}'",
                folder.display()
            )
        }));
    }
    succeed(&mut install);
    // The runtime of the crate that it generates needs the same.
    let patch = format!("[patch.crates-io]\nexpress-text.path = 'express-text-{VERSION}'\n");
    fs::create_dir(dir.path().join(".cargo")).unwrap();
    fs::write(dir.path().join(".cargo/config.toml"), patch).unwrap();
    do_the_main_job(dir.path(), &[]);
}

#[test]
fn git_dependencies_of_a_crate_with_a_build_script() {
    let dir = tempfile::tempdir().unwrap();
    succeed(&mut cargo(dir.path(), "new --vcs none --edition 2021 user"));
    let user = dir.path().join("user");
    succeed(cargo(&user, "add express-runtime --git").arg(git_url()));
    succeed(cargo(&user, "add express-compiler --build --git").arg(git_url()));
    for file in ["src/main.rs", "src/columns.rs"] {
        fs::copy(
            workspace().join("examples/quickstart").join(file),
            user.join(file),
        )
        .unwrap();
    }
    let script = r#"fn main() -> Result<(), express_compiler::Error> { express_compiler::Config::new().include_dir(".").compile("s.exp") }"#;
    fs::write(user.join("build.rs"), script).unwrap();
    let schema = fs::read_to_string(workspace().join("schemas/bundled/COLUMNS_4X2.exp")).unwrap();
    let run_with = |schema: &str| {
        fs::write(user.join("s.exp"), schema).unwrap();
        let output = cargo(&user, "run --")
            .arg(workspace().join("schemas/models/columns_4x2_faulty.ifc"))
            .output()
            .unwrap();
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    };

    let [listing, log] = run_with(&schema);
    assert!(
        listing.contains("violates CorrectTypeAssigned") && !log.contains("warning"),
        "{log}"
    );
    // As a build in `target/` would.
    fs::write(user.join("scratch"), "").unwrap();
    let log = succeed(cargo(&user, "build").env_remove("CARGO_TERM_QUIET")).stderr;
    assert!(
        !String::from_utf8_lossy(&log).contains("Compiling"),
        "a build that changes nothing is fresh"
    );
    let [_, log] =
        run_with(&schema.replace("'COLUMNS_4X2.IFCCOLUMNTYPE'", "'COLUMNS_4X2.IFCCOLUMTYPE'"));
    assert!(
        log.lines().any(|line| line.starts_with("warning: user")
            && line.contains("s.exp:")
            && line.contains("IFCCOLUMTYPE")),
        "{log}"
    );
    let [_, log] = run_with(&schema.replace(
        "Tag : OPTIONAL IfcIdentifier",
        "Tag : OPTIONAL IfcIdentifer",
    ));
    assert!(
        log.contains("s.exp:")
            && log.contains("Tag : OPTIONAL IfcIdentifer")
            && log.contains("did you mean"),
        "{log}"
    );

    fs::write(user.join("build.rs"), "fn main() {}").unwrap();
    fs::write(
        user.join("src/main.rs"),
        "::express_runtime::__require_interface!(999, \"9.9.9\");\nfn main() {}",
    )
    .unwrap();
    assert!(
        run_with("")[1]
            .contains("generated by expressc 9.9.9, which this express-runtime does not match")
    );
}

#[test]
fn the_evaluator_alone_counts_the_findings_that_the_command_has() {
    let dir = tempfile::tempdir().unwrap();
    succeed(&mut cargo(dir.path(), "new --vcs none counter"));
    let counter = dir.path().join("counter");
    succeed(cargo(&counter, "add express-evaluator --git").arg(git_url()));
    fs::copy(
        workspace().join("examples/findings/src/main.rs"),
        counter.join("src/main.rs"),
    )
    .unwrap();
    // A debug build would take minutes over the large ones.
    let models = Vec::from_iter(
        corpus_models()
            .into_iter()
            .filter(|path| path.metadata().unwrap().len() < 100_000),
    );
    let counted = succeed(
        cargo(&counter, "run --quiet --")
            .args(&models)
            .env("EXPRESS_SCHEMA_PATH", schema_path()),
    )
    .stdout;
    let reports = expressc()
        .args(["validate", "--format", "json"])
        .args(&models)
        .env("EXPRESS_SCHEMA_PATH", schema_path())
        .output()
        .unwrap()
        .stdout;
    let expected = serde_json::Deserializer::from_slice(&reports)
        .into_iter::<serde_json::Value>()
        .map(Result::unwrap);
    let expected = Vec::from_iter(expected.map(|report| {
        format!(
            "{}: {} findings",
            report["file"].as_str().unwrap(),
            report["findings"].as_array().unwrap().len()
        )
    }));
    assert_eq!(
        Vec::from_iter(
            str::from_utf8(&counted)
                .unwrap()
                .lines()
                .filter(|line| !line.starts_with(' '))
        ),
        expected
    );
    assert!(expected.len() == models.len() && models.len() > 100);
}

#[test]
fn the_toolkit_alone_audits_migrates_and_saves_as_the_command_does() {
    let dir = tempfile::tempdir().unwrap();
    succeed(&mut cargo(dir.path(), "new --vcs none upgrade"));
    let upgrade = dir.path().join("upgrade");
    succeed(cargo(&upgrade, "add express-toolkit --git").arg(git_url()));
    let source = workspace().join("examples/upgrade/src/main.rs");
    fs::copy(source, upgrade.join("src/main.rs")).unwrap();
    succeed(&mut cargo(&upgrade, "build --quiet"));
    fs::copy(
        corpus("xml/models/xbim-4walls.ifcxml"),
        dir.path().join("m.ifcxml"),
    )
    .unwrap();
    // No wall has a description, so the audit fails.
    let described = "<attribute><name><simpleValue>Description</simpleValue></name></attribute>";
    fs::write(
        dir.path().join("r.ids"),
        ids(&entity_facet("IFCWALLSTANDARDCASE"), described),
    )
    .unwrap();
    let run = |mut command: Command, words: &str| {
        command.args(words.split(' ')).current_dir(&dir);
        let output = command
            .env("EXPRESS_SCHEMA_PATH", schema_path())
            .output()
            .unwrap();
        (
            output.status.code(),
            String::from_utf8(output.stdout).unwrap(),
        )
    };
    let program = run(
        Command::new(TARGET.join("debug/upgrade")),
        "m.ifcxml r.ids IFC4X3_ADD2 program.ifc",
    );
    let audit = run(expressc(), "audit m.ifcxml --ids r.ids --format json");
    let migration = run(
        expressc(),
        "migrate m.ifcxml --to IFC4X3_ADD2 -o command.ifc --allow-loss --format json",
    );
    assert!(audit.0 == Some(1) && audit.1.contains("\"instance\":") && migration.0 == Some(0));
    assert_eq!(program, (audit.0, audit.1 + &migration.1));
    let [ours, commands] = ["program.ifc", "command.ifc"]
        .map(|name| fs::read_to_string(dir.path().join(name)).unwrap());
    assert!(ours == commands && ours.contains("IFC4X3_ADD2"));
}

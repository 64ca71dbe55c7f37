//! What the tests that cross crates share.

/// The Rust in the README and the manual, as doctests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident = $path:literal,)*) => {$(
            #[doc = include_str!(concat!("../../", $path))]
            struct $name;
        )*};
    }

    pages! {
        Readme = "README.md",
        Diff = "docs/diff.md",
        Generating = "docs/generating.md",
        AnySchema = "docs/any-schema.md",
        Errata = "docs/errata.md",
        Ifc = "docs/ifc.md",
        Elements = "docs/elements.md",
        Audit = "docs/audit.md",
        Models = "docs/models.md",
        Migrating = "docs/migrating.md",
        Xml = "docs/xml.md",
        RustMapping = "docs/rust-mapping.md",
        Rules = "docs/rules.md",
        Schemas = "docs/schemas.md",
        Site = "docs/site.md",
        Validating = "docs/validating.md",
        Toolkit = "docs/toolkit.md",
    }
}

pub mod random_schema;
pub mod site_links;

mod facts;
mod models;
mod requirements;

pub use facts::Facts;
pub use models::*;
pub use requirements::*;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

/// The root of the checkout.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("the crate lies in the workspace")
}

/// A path in the corpus, which must exist.
pub fn corpus(relative: &str) -> PathBuf {
    let path = workspace().join("../shared/corpus").join(relative);
    assert!(
        path.exists(),
        "the corpus is missing: no {}",
        path.display()
    );
    path
}

/// The release build of `expressc`, which `cargo xtask corpus` brings up to date.
pub fn expressc() -> Command {
    let binary = workspace().join("target/release/expressc");
    assert!(
        binary.exists(),
        "run `cargo xtask corpus tests`, which builds {}",
        binary.display()
    );
    Command::new(binary)
}

/// The address of a new repository with the checkout's files as they are now. The checkout's own may
/// be shallow, or lack the latest changes.
pub fn git_url() -> &'static str {
    static URL: LazyLock<String> = LazyLock::new(|| {
        // One for each test program, since two may run at once.
        let program = std::env::current_exe().expect("a test knows its own path");
        let repository = program.with_extension("git");
        if repository.exists() {
            std::fs::remove_dir_all(&repository).expect("it is a folder of the tests");
        }
        for words in [
            "init --quiet",
            "add --all",
            "-c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet --no-verify --message snapshot",
        ] {
            let mut git = Command::new("git");
            git.args(words.split(' ')).current_dir(workspace());
            git.env("GIT_DIR", &repository)
                .env("GIT_WORK_TREE", workspace());
            assert!(git.status().is_ok_and(|status| status.success()), "{git:?}");
        }
        format!("file://{}", repository.display())
    });
    &URL
}

fn schema_folders() -> [PathBuf; 3] {
    ["schemas/ifc", "schemas/step", "field/schemas"].map(corpus)
}

/// The value of EXPRESS_SCHEMA_PATH under which the corpus's schemas are found by name.
pub fn schema_path() -> std::ffi::OsString {
    std::env::join_paths(schema_folders()).expect("the paths hold no separator")
}

/// The corpus's copy of a catalogued schema.
pub fn official_schema(name: &str) -> PathBuf {
    let mut paths = schema_folders()
        .into_iter()
        .map(|folder| folder.join(format!("{name}.exp")));
    paths
        .find(|path| path.exists())
        .unwrap_or_else(|| panic!("the corpus lacks {name}"))
}

/// The Python that `cargo xtask corpus` has given an IfcOpenShell with IFC4X1 and IFC4X2, or without.
pub fn ifcopenshell_python(has_4x2: bool) -> std::ffi::OsString {
    let variable = if has_4x2 {
        "IFCOPENSHELL_4X2_PYTHON"
    } else {
        "IFCOPENSHELL_PYTHON"
    };
    std::env::var_os(variable).unwrap_or_else(|| panic!("`cargo xtask corpus` sets {variable}"))
}

/// Runs a command, and fails with what it printed unless it succeeds.
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}\n{:.4000}{}",
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr)
    );
    output
}

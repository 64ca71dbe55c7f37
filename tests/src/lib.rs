//! What the tests that cross crates share.

pub mod site_links;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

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

/// The release build of `expressc`, brought up to date on first use.
pub fn expressc() -> Command {
    static BINARY: OnceLock<PathBuf> = OnceLock::new();
    Command::new(BINARY.get_or_init(|| {
        let target = workspace().join("target");
        let status = Command::new(env!("CARGO"))
            .args([
                "build",
                "--release",
                "--package",
                "expressc",
                "--target-dir",
            ])
            .arg(&target)
            .current_dir(workspace())
            .status();
        assert!(
            status.expect("cargo runs").success(),
            "expressc does not build"
        );
        target.join("release/expressc")
    }))
}

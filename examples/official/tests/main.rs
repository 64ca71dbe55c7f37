//! The typed API on the official schemas, and the example programs on published models.

mod columns;
mod programs;

use std::path::{Path, PathBuf};

fn shared(relative: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../../shared")
        .join(relative);
    assert!(
        path.exists(),
        "the corpus is missing: no {}",
        path.display()
    );
    path
}

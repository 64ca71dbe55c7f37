//! Compiles official schemas from `EXPRESS_SCHEMA_PATH`, or from where `expressc fetch` put them.

use std::error::Error;

use express_compiler::{Config, Input};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=EXPRESS_SCHEMA_PATH");
    // The published schemas have unused names, and the defects that docs/errata.md lists.
    let config = ["unused-parameter", "unused-variable"]
        .into_iter()
        .fold(Config::new(), Config::allow)
        .errata(Input::text("official.errata", express_schemas::errata()));

    for name in ["IFC2X3", "IFC4", "IFC4X2"] {
        let found = express_schemas::find(name)?;
        config.compile(found.path().ok_or("an official schema is a file")?)?;
    }
    Ok(())
}

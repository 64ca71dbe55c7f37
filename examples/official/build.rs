//! Compiles official schemas from `EXPRESS_SCHEMA_PATH`, or from where `expressc fetch` put them.

use std::error::Error;

use express_compiler::Config;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-env-changed=EXPRESS_SCHEMA_PATH");
    // The published schemas have these faults; docs/errata.md lists them.
    let config = ["unused-parameter", "unused-variable"]
        .into_iter()
        .fold(Config::new(), Config::allow);

    for name in ["IFC2X3", "IFC4", "IFC4X2"] {
        let found = express_schemas::find(name)?;
        config.compile(found.path().ok_or("an official schema is a file")?)?;
    }
    Ok(())
}

//! `--psets`, alike for every command.

use std::path::PathBuf;

use express_ifc::templates::Templates;

use crate::output;

/// What clap gives for `--psets` without a path.
pub const CATALOGUED: &str = "<official>";

/// The templates at these paths, of which the later win.
pub fn load(paths: &[PathBuf], schema: &str) -> express_ifc::Result<Templates> {
    let mut all = Templates::default();
    for path in paths {
        all = all.with(if path.as_os_str() == CATALOGUED {
            Templates::for_schema(schema)?
        } else {
            Templates::open(path)?
        });
    }
    output::print_warnings(all.warnings(), usize::MAX);
    Ok(all)
}

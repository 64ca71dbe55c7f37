//! The last step of `extract` and `merge`.

use std::io::{self, Write};
use std::path::Path;

use express_toolkit::{Assembled, SaveOptions, Toolkit};

use crate::output::{self, Outcome, counted, printable};

pub fn save(
    toolkit: &Toolkit,
    assembled: &Assembled,
    out: &Path,
    most_warnings: usize,
) -> anyhow::Result<Outcome> {
    let saved = toolkit.save(assembled.model(), out, &SaveOptions::new())?;
    output::print_warnings(assembled.warnings(), most_warnings);
    output::print_warnings(saved.warnings(), usize::MAX);
    let count = counted(assembled.model().len(), "instance");
    let out = printable(&out.display().to_string());
    writeln!(io::stderr(), "{count} written to {out}")?;
    Ok(assembled.outcome().max(saved.outcome()))
}

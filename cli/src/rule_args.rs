//! The option `--rules`, alike for every command.

use std::ffi::OsString;
use std::path::Path;

use express_toolkit::{Input, Reports, ValidateOptions};

#[derive(clap::Args)]
pub struct RuleArgs {
    /// Add the rules of an EXPRESS rule file, or of the pack ifc-agreements or ifc-statements; may repeat
    #[arg(long, value_name = "FILE|PACK")]
    rules: Vec<OsString>,
}

impl RuleArgs {
    pub fn is_empty(&self) -> bool {
        self.rules.is_empty()
    }

    pub fn inputs(&self) -> express_toolkit::Result<Vec<Input>> {
        self.rules
            .iter()
            .map(express_toolkit::rules_input)
            .collect()
    }

    pub fn added_to(&self, options: ValidateOptions) -> express_toolkit::Result<ValidateOptions> {
        Ok(self
            .inputs()?
            .into_iter()
            .fold(options, ValidateOptions::rules))
    }

    /// So that the page lists them, and no report is written over one.
    pub fn named_in(&self, reports: Reports) -> Reports {
        let paths = self.rules.iter().map(Path::new);
        paths.fold(reports, Reports::requirement_file)
    }
}

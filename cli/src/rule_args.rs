//! The option `--rules`, alike for every command.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::Path;

use express_compiler::{Diagnostic, Schema};
use express_toolkit::{Input, Reports, ValidateOptions};

use crate::output;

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

    /// What loading the schemas with these rule files had to say of the latter.
    pub fn print_warnings(&self, schemas: &[Schema]) {
        let is_own = |one: &&Diagnostic| {
            one.code() != "absent-name" && self.rules.iter().any(|given| given == one.file())
        };
        let own = schemas.iter().flat_map(Schema::warnings).filter(is_own);
        let lines = own.map(|one| format!("{}:{}: {}", one.file(), one.line(), one.message()));
        output::print_warnings(&Vec::from_iter(BTreeSet::from_iter(lines)), usize::MAX);
    }

    /// So that the page lists them, and no report is written over one.
    pub fn named_in(&self, reports: Reports) -> Reports {
        let paths = self.rules.iter().map(Path::new);
        paths.fold(reports, Reports::requirement_file)
    }
}

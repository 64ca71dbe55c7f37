//! `--prose`, alike for every command that loads a schema with it.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use express_compiler::{Config, Schema};

use crate::output;
use crate::schema_args::{self, mention_faults, printing_errors};

/// Of each code. Prose for another version of a schema has hundreds.
const WARNINGS_SHOWN: usize = 5;

#[derive(clap::Args)]
pub struct ProseArgs {
    /// A folder of Markdown that describes the declarations, each in Name.md
    #[arg(long, value_name = "DIR")]
    prose: Option<PathBuf>,
}

impl ProseArgs {
    pub fn folder(&self) -> Option<&Path> {
        self.prose.as_deref()
    }

    pub fn added_to(&self, config: Config) -> anyhow::Result<Config> {
        let prose = self.folder().map(express_prose::read).transpose()?;
        Ok(prose.into_iter().fold(config, Config::prose))
    }

    /// `None` if the schema has errors, which have been printed.
    pub fn load(&self, config: Config, schema: &OsStr) -> anyhow::Result<Option<Schema>> {
        let loaded = self.added_to(config)?.load(schema_args::input(schema)?);
        Ok(
            printing_errors("schema", loaded.map_err(Into::into))?.inspect(|schema| {
                mention_faults(schema.warnings());
                print_warnings(schema);
            }),
        )
    }
}

pub fn print_warnings(schema: &Schema) {
    let (mut lines, mut counts) = (Vec::new(), HashMap::new());
    let codes = ["unknown-prose", "incomplete-prose"];
    for warning in schema
        .warnings()
        .iter()
        .filter(|warning| codes.contains(&warning.code()))
    {
        if *counts
            .entry(warning.code())
            .and_modify(|count| *count += 1)
            .or_insert(1)
            <= WARNINGS_SHOWN
        {
            let help = warning
                .help()
                .map(|help| format!("; {help}"))
                .unwrap_or_default();
            lines.push(format!(
                "{}:{}: {}{help} [{}]",
                warning.file(),
                warning.line(),
                warning.message(),
                warning.code()
            ));
        }
    }
    for code in codes {
        if let Some(more @ 1..) = counts
            .get(code)
            .and_then(|count| count.checked_sub(WARNINGS_SHOWN))
        {
            let advice = format!("`--deny {code}` lists them, and `--allow {code}` silences them");
            lines.push(format!("{more} more [{code}]; {advice}"));
        }
    }
    output::print_warnings(&lines, usize::MAX);
}

//! `expressc doc`.

mod additions;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use express_compiler::Schema;
use express_compiler::site::Site;

use crate::output::{self, Outcome, SUCCESS, counted, printable};
use crate::prose_args::ProseArgs;
use crate::rule_args::RuleArgs;
use crate::schema_args::{self, SchemaArgs};
use additions::AdditionArgs;

/// Write a reference site, with diagrams, search and change logs
///
/// With several versions, the prose, sets, concepts, XSD and rule files are those of the newest.
#[derive(clap::Args)]
pub struct Args {
    /// A schema's path or name; several versions, oldest first, add change logs
    #[arg(required = true, value_name = "SCHEMA")]
    schemas: Vec<OsString>,

    /// The folder to write into. Pages of an earlier site are replaced or removed; other files are left alone
    #[arg(short, long, visible_alias = "out", value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    prose: ProseArgs,
    #[command(flatten)]
    additions: AdditionArgs,
    #[command(flatten)]
    rules: RuleArgs,
    #[command(flatten)]
    schema_args: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let (newest, older) = args.schemas.split_last().context("no schema is given")?;
    let config = args.schema_args.config();
    let loaded = older.iter().map(|schema| args.schema_args.load(schema));
    let loaded = loaded.chain(std::iter::once_with(|| {
        args.prose.load(config.clone(), newest)
    }));
    let loaded: Vec<_> = loaded.collect::<anyhow::Result<_>>()?;
    let Some(versions) = loaded.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(Outcome::FaultyInput);
    };
    let mut additions = args
        .additions
        .load(config.clone(), newest, args.prose.folder())?;
    for rules in args.rules.inputs()? {
        let added = additions.rule_file(&config, &versions[older.len()], rules);
        match schema_args::printing_errors("rule file", added.map_err(Into::into))? {
            Some(added) => additions = added,
            None => return Ok(Outcome::FaultyInput),
        }
    }
    let site = Site::within_limits(&versions, &additions)?;
    let removed = match site.update(&args.output)?.len() {
        0 => String::new(),
        count => format!(
            ", and removed {} of an earlier site",
            counted(count, "file")
        ),
    };
    let pages = site.files().filter(|(path, _)| path.ends_with(".html"));
    let pages = counted(pages.count(), "page");
    let index = printable(&args.output.join("index.html").display().to_string());
    let names: Vec<_> = versions.iter().map(Schema::name).collect();
    let names = names.join(", ");
    let mut out = output::stdout();
    writeln!(
        out,
        "{SUCCESS}Wrote{SUCCESS:#} {pages} for {names}{removed}; open {index}"
    )?;
    out.flush()?;
    Ok(Outcome::Clean)
}

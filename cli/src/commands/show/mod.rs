//! `expressc show`.

mod json;
mod sets;
mod text;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use anyhow::anyhow;
use express_compiler::did_you_mean;
use express_compiler::site::outline::{Catalog, Outline, Reference};

use crate::output::{self, Format, Outcome};
use crate::prose_args::ProseArgs;
use crate::schema_args::{self, SchemaArgs};
use crate::template_args::{self, CATALOGUED};

/// Print a declaration with all that it inherits, or list a schema's declarations
#[derive(clap::Args)]
pub struct Args {
    /// A schema's path or name
    schema: OsString,

    /// An entity, type, function, procedure, rule or constant, in any letter case
    name: Option<String>,

    /// How to print it
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// List an entity's property sets by the templates here [default: the official ones, if they have been fetched]
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = CATALOGUED)]
    psets: Vec<PathBuf>,
    #[command(flatten)]
    prose: ProseArgs,
    #[command(flatten)]
    schema_args: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let Some(schema) = args.prose.load(args.schema_args.config(), &args.schema)? else {
        return Ok(Outcome::FaultyInput);
    };
    let mut out = output::stdout();
    match &args.name {
        None => {
            let catalog = Catalog::new(schema.ir());
            match args.format {
                Format::Text => text::schema(&mut out, &catalog)?,
                Format::Json => output::print_json(&json::schema(&catalog))?,
            }
        }
        Some(name) => {
            let reference = Reference::new(schema.ir());
            let catalog = &reference.catalog;
            let id = catalog.find(name).ok_or_else(|| unknown(catalog, name))?;
            let outline = Outline::new(&reference, id);
            let templates = match args.psets.is_empty() {
                true => express_ifc::templates::Templates::for_schema(schema.name()).ok(),
                false => Some(template_args::load(&args.psets, schema.name())?),
            };
            let loader = express_evaluator::Loader::new().config(args.schema_args.config());
            let sets = match &templates {
                Some(templates) => Some(
                    templates.for_entity(loader.schema(schema_args::input(&args.schema)?)?, name),
                ),
                None => None,
            };
            match args.format {
                Format::Text => {
                    text::declaration(&mut out, &outline)?;
                    sets::write(&mut out, &sets.unwrap_or_default())?;
                }
                Format::Json => {
                    output::print_json(&sets::beside(json::named(schema.ir(), id, &outline), sets))?
                }
            }
        }
    }
    out.flush()?;
    Ok(Outcome::Clean)
}

fn unknown(catalog: &Catalog<'_>, name: &str) -> anyhow::Error {
    let help = match near_names(catalog, name)[..] {
        [] => "leave the name out to list its declarations".to_owned(),
        [only] => format!("did you mean `{only}`?"),
        [ref first @ .., last] => format!("did you mean `{}` or `{last}`?", first.join("`, `")),
    };
    anyhow!("{} declares no `{name}`; {help}", catalog.schema.name)
}

/// Slips of the hand, then the shortest names that contain it, then what has such a member.
fn near_names<'a>(catalog: &Catalog<'a>, name: &str) -> Vec<&'a str> {
    const MOST: usize = 5;
    let ids = || catalog.declarations.iter().copied();
    let names = || ids().map(|id| catalog.name(id));
    let part = name.split('.').next().unwrap_or(name);
    let lower = part.to_ascii_lowercase();
    let mut longer: Vec<_> = names()
        .filter(|n| n.to_ascii_lowercase().contains(&lower))
        .collect();
    longer.sort_by_key(|name| name.len());
    let owners = ids().filter(|&id| catalog.find_member(id, name).is_some());
    let candidates = did_you_mean(part, names()).into_iter().chain(longer);
    let mut near = Vec::new();
    for candidate in candidates.chain(owners.map(|id| catalog.name(id))) {
        if near.len() < MOST && !part.is_empty() && !near.contains(&candidate) {
            near.push(candidate);
        }
    }
    near
}

//! `expressc diff`.

mod json;
mod log;
mod markdown;
mod notes;
mod selection;
mod sets;
mod successors;
mod text;

use std::io::{self, Write};
use std::path::PathBuf;

use express_compiler::Schema;
use express_compiler::diff::{self, Diff};
use express_ifc::templates::{Change, Templates};

use crate::output::{self, ERROR, Outcome, counted};
use crate::schema_args::{self, SchemaArgs};
use crate::template_args::{self, CATALOGUED};
use log::Log;
use selection::{Filter, Threshold};

/// List what changed between versions of a schema, and what that breaks
#[derive(clap::Args)]
#[command(after_help = "\
Each change has a verdict (compatible, review or breaking) for old files read under the new
version, for new files read under the old one, and for code that uses the generated Rust.

Examples:
  expressc diff COLUMNS_2X3 COLUMNS_4
  expressc diff IFC2X3 IFC4 IFC4X2 --entity IfcColumn
  expressc diff IFC4 IFC4X2 --only old-files --format markdown
  expressc diff released.exp draft.exp --fail-on old-files")]
pub struct Args {
    /// Two or more paths or names, oldest first; each step gets a log
    #[arg(value_name = "SCHEMA", required = true, num_args = 2..)]
    versions: Vec<PathBuf>,
    /// Text for the terminal, Markdown for release notes, or a line of JSON for each step
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every change, however many there are
    #[arg(long)]
    all: bool,
    /// List every change under its declaration, as the change logs of IFC's pages do
    #[arg(long, value_enum, value_name = "WHAT")]
    group_by: Option<Grouping>,
    /// A migration map of your own, from which removed entities get their successors
    #[arg(long, value_name = "FILE")]
    map: Vec<PathBuf>,
    /// Exit with 1 on these verdicts: breaking, review or any; old-files, new-files, rust-api or old-xml
    /// for what breaks that; or both, as in old-files:review
    #[arg(long, value_name = "VERDICTS", value_delimiter = ',')]
    fail_on: Vec<Threshold>,
    /// Compare the property set templates too: the official ones, or give this once for each version with a path
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = CATALOGUED)]
    psets: Vec<PathBuf>,

    #[command(flatten)]
    filter: Filter,
    #[command(flatten)]
    schema_args: SchemaArgs,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Markdown,
    Json,
    /// The skeleton of a map for `migrate`
    Map,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Grouping {
    Entity,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    if matches!(args.format, Format::Map) {
        return print_map(&args);
    }
    let loaded = args
        .versions
        .iter()
        .map(|version| args.schema_args.load(version));
    let loaded: Vec<_> = loaded.collect::<Result<_, _>>()?;
    // Exit code 1 is for `--fail-on` alone.
    let Some(schemas) = loaded.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(Outcome::CouldNotRun);
    };
    let templates = templates(&args.psets, &schemas)?;
    args.filter.refuse_unknown_names(&schemas, &templates)?;
    let maps = args.map.iter().map(express_migrate::Map::open);
    let maps = maps.collect::<Result<Vec<_>, _>>()?;
    let diffs: Vec<_> = schemas
        .windows(2)
        .map(|pair| diff::compare(&pair[0], &pair[1]))
        .collect();
    let entities = args
        .filter
        .entity
        .as_ref()
        .map(|name| follow(name, &schemas, &diffs))
        .transpose()?;
    let labels = labels(&args.versions, &schemas);

    let mut failures = 0;
    for (step, diff) in diffs.iter().enumerate() {
        let entity = entities.as_ref().map(|names| names[step]);
        let mut changes = match entity {
            Some(name) => diff.for_entity(name),
            None => diff.changes().iter().collect(),
        };
        let unfiltered = changes.len();
        changes.retain(|change| args.filter.keeps(change));
        failures += changes
            .iter()
            .filter(|change| args.fail_on.iter().any(|on| on.selects(change)))
            .count();
        let log = Log {
            old: &labels[step],
            new: &labels[step + 1],
            entity,
            hidden: unfiltered - changes.len(),
            changes,
            successors: successors::find(&schemas[step], &schemas[step + 1], diff, &maps)?,
        };
        let mut set_changes = templates
            .get(step..step + 2)
            .map(|pair| pair[0].changes_to(&pair[1]));
        if let Some(changes) = &mut set_changes {
            changes.retain(|change| args.filter.keeps_set(change));
        }
        print(&args, &log, set_changes.as_deref(), step)?;
    }
    if failures == 0 {
        return Ok(Outcome::Clean);
    }
    writeln!(
        anstream::stderr(),
        "{ERROR}error{ERROR:#}: --fail-on selects {}",
        counted(failures, "change")
    )?;
    Ok(Outcome::FaultyInput)
}

fn print_map(args: &Args) -> anyhow::Result<Outcome> {
    let [old, new] = &args.versions[..] else {
        anyhow::bail!("a map is for two versions")
    };
    let loader = express_evaluator::Loader::new().config(args.schema_args.config());
    let load = |version| {
        schema_args::printing_errors("schema", loader.schema(schema_args::input(version)?))
    };
    let Some((old, new)) = load(old)?.zip(load(new)?) else {
        return Ok(Outcome::CouldNotRun);
    };
    io::stdout().write_all(express_migrate::skeleton(old, new)?.as_bytes())?;
    Ok(Outcome::Clean)
}

/// One for each version, or none.
fn templates(paths: &[PathBuf], schemas: &[Schema]) -> anyhow::Result<Vec<Templates>> {
    let is_official = paths == [PathBuf::from(CATALOGUED)];
    anyhow::ensure!(
        paths.is_empty() || is_official || paths.len() == schemas.len(),
        "give `--psets` alone, or `--psets PATH` once for each version"
    );
    let load = |(path, schema): (&PathBuf, &Schema)| {
        template_args::load(std::slice::from_ref(path), schema.name())
    };
    Ok(paths
        .iter()
        .cycle()
        .zip(schemas)
        .map(load)
        .collect::<Result<_, _>>()?)
}

fn print(args: &Args, log: &Log, set_changes: Option<&[Change]>, step: usize) -> io::Result<()> {
    let mut out = output::stdout();
    if step > 0 && !matches!(args.format, Format::Json) {
        writeln!(out)?;
    }
    let lists_all = args.all || args.filter.narrows() || args.group_by.is_some();
    let sets = set_changes.unwrap_or_default();
    match (args.format, args.group_by) {
        (Format::Json, _) => json::print(log, set_changes.map(sets::json))?,
        (Format::Text, None) => text::write(&mut out, log, lists_all)?,
        (Format::Text, Some(Grouping::Entity)) => text::write_by_declaration(&mut out, log)?,
        (_, Some(Grouping::Entity)) => write!(
            out,
            "{}{}",
            markdown::by_declaration(log),
            sets::markdown_by_set(sets)
        )?,
        (_, None) if args.all => write!(out, "{}", notes::write(log, sets, usize::MAX))?,
        (_, None) => {
            // The steps share the room, and a blank line parts them.
            let most_bytes = notes::MOST_BYTES / (args.versions.len() - 1) - 1;
            write!(out, "{}", notes::write(log, sets, most_bytes))?;
        }
    }
    if let (Some(changes), Format::Text) = (set_changes, args.format) {
        sets::write_text(&mut out, changes, lists_all)?;
    }
    out.flush()
}

/// The schemas' names, or the arguments where names do not tell the versions apart.
fn labels(arguments: &[PathBuf], schemas: &[Schema]) -> Vec<String> {
    if schemas
        .windows(2)
        .any(|pair| pair[0].name().eq_ignore_ascii_case(pair[1].name()))
    {
        arguments
            .iter()
            .map(|argument| argument.display().to_string())
            .collect()
    } else {
        schemas
            .iter()
            .map(|schema| schema.name().to_owned())
            .collect()
    }
}

/// What each step calls the entity that some version calls `name`.
fn follow<'a>(
    name: &str,
    schemas: &'a [Schema],
    diffs: &'a [Diff],
) -> anyhow::Result<Vec<&'a str>> {
    let found = schemas
        .iter()
        .enumerate()
        .rev()
        .find_map(|(version, schema)| {
            let mut names = schema
                .ir()
                .entities
                .iter()
                .map(|entity| entity.name.as_str());
            Some((
                version,
                names.find(|other| other.eq_ignore_ascii_case(name))?,
            ))
        });
    let Some((version, name)) = found else {
        anyhow::bail!(
            "no version has an entity `{name}`; --subject selects any declaration, with `*` for any text"
        );
    };
    let mut names = vec![name; schemas.len()];
    for step in version..diffs.len() {
        names[step + 1] = diffs[step].new_name(names[step]).unwrap_or(names[step]);
    }
    for step in (0..version).rev() {
        names[step] = diffs[step]
            .old_name(names[step + 1])
            .unwrap_or(names[step + 1]);
    }
    Ok(names.split_off(1))
}

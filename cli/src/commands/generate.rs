//! `expressc generate`.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, bail};
use express_compiler::{Config, Generated, Schema, whole_crate};

use crate::crate_files::{self, Runtime};
use crate::output::{self, Outcome, printable};
use crate::prose_args::{self, ProseArgs};
use crate::rule_args::RuleArgs;
use crate::schema_args::{self, SchemaArgs};
use crate::template_args::{self, CATALOGUED};
use crate::workspace;

const EXAMPLES: &str = "\
Examples:
  expressc generate IFC4 -o src                       then: mod ifc4;
  expressc generate IFC4 --crate ifc4 -o crates/ifc4 --runtime-path vendor/expressc/runtime
  expressc generate IFC4 -o src --only IfcColumn,IfcBeam --no-rules
  expressc generate IFC4 -o src --rules house.exp     with your own rules as Rust
  expressc generate IFC2X3 IFC4 -o src --common ifc   then: mod ifc2x3; mod ifc4; mod ifc;
  expressc generate IFC4 mine.exp -o src --extern IFC4=::ifc4
  expressc generate IFC4 -o src --check               in CI: fail if the files are stale";

/// Write Rust modules, or a whole crate, for schemas
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Paths, or names such as IFC4X2
    #[arg(required = true, value_name = "SCHEMA")]
    schemas: Vec<OsString>,

    /// The folder to write into. Only files that were generated are ever replaced
    #[arg(short, long = "out", value_name = "DIR")]
    out: PathBuf,

    /// Write a crate of this name, with a binary NAME-validate
    #[arg(long = "crate", value_name = "NAME", value_parser = crate_files::check_name)]
    crate_name: Option<String>,

    /// The folder of express-runtime, for the crate to depend on [default: the one that this expressc was built with]
    #[arg(
        long,
        value_name = "DIR",
        requires = "crate_name",
        conflicts_with = "runtime_git"
    )]
    runtime_path: Option<PathBuf>,

    /// The git repository of expressc, for the crate to depend on
    #[arg(long, value_name = "URL", requires = "crate_name")]
    runtime_git: Option<String>,

    /// The commit or tag to take from that repository
    #[arg(long, value_name = "REV", requires = "runtime_git")]
    runtime_rev: Option<String>,

    /// Also write a module of this name, with views of what the schemas share. Give the oldest schema first
    #[arg(long, value_name = "NAME")]
    common: Option<String>,
    /// Use the types that an interfaced schema already has in the module at this Rust path, as in IFC4=::ifc4
    #[arg(long = "extern", value_name = "SCHEMA=PATH", value_parser = parse_extern)]
    externs: Vec<(String, String)>,
    /// The folder of a crate that --extern refers to, for the generated crate to depend on
    #[arg(long, value_name = "DIR", requires_all = ["crate_name", "externs"])]
    extern_crate: Vec<PathBuf>,

    /// Give Rust types only to these entities and types, and to what their attributes mention
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out the code of WHERE and global rules; validation then says that it skipped them
    #[arg(long, conflicts_with = "rules")]
    no_rules: bool,
    #[command(flatten)]
    rules: RuleArgs,
    /// Also write types for property sets, from the templates here [default: the official ones]
    #[arg(long, value_name = "PATH", num_args = 0..=1, default_missing_value = CATALOGUED)]
    psets: Vec<PathBuf>,
    /// Only these sets; one that ends in * stands for all that begin so
    #[arg(long, value_name = "NAME", value_delimiter = ',', requires = "psets")]
    sets: Vec<String>,
    /// Write nothing; list the stale files, and exit with 1 if there are any
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    prose: ProseArgs,
    #[command(flatten)]
    options: SchemaArgs,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    let mut config = args
        .prose
        .added_to(args.options.config())?
        .rules(!args.no_rules);
    if !args.only.is_empty() {
        config = config.only(&args.only);
    }
    if let Some(name) = &args.common {
        config = config.common(name);
    }
    for (schema, path) in &args.externs {
        config = config.extern_schema(schema, path);
    }
    config = args
        .rules
        .inputs()?
        .into_iter()
        .fold(config, Config::rule_file);
    let Some(schemas) = schema_args::load_all(config.clone(), &args.schemas)? else {
        return Ok(Outcome::FaultyInput);
    };
    // All have the same: a name is unknown only if none of them declares it.
    schemas
        .first()
        .inspect(|schema| prose_args::print_warnings(schema));
    args.rules.print_warnings(&schemas);
    let calls_ifc = note_host_functions(&schemas, args.crate_name.is_some())?;
    let modules = config.generate(&schemas)?;
    let sets = typed_sets(&args, &schemas)?;
    if let Some((stem, _)) = sets
        .iter()
        .find(|(stem, _)| args.common.as_ref() == Some(stem))
    {
        bail!("--psets writes the module {stem}, so --common needs another name");
    }
    let generated = match &args.crate_name {
        None => {
            let sets = sets
                .into_iter()
                .map(|(stem, text)| whole_crate::single_file(format!("{stem}.rs").into(), text));
            std::iter::once(modules).chain(sets).collect()
        }
        Some(name) => {
            let runtime = match (&args.runtime_path, &args.runtime_git) {
                (Some(path), _) => Runtime::Path(path),
                (_, Some(url)) => Runtime::Git(url, args.runtime_rev.as_deref()),
                (None, None) => Runtime::OwnSource,
            };
            let contents = crate_files::Contents {
                name,
                schemas: &schemas,
                common: args.common.as_deref(),
                sets: &sets,
                calls_ifc,
                runtime,
                externs: &args.externs,
                extern_crates: &args.extern_crate,
            };
            vec![crate_files::generate(&contents, modules, &args.out)?]
        }
    };
    let orphans = match args.crate_name {
        Some(_) => whole_crate::orphans(&generated[0], &args.out),
        None => Vec::new(),
    };
    let stale: Vec<PathBuf> = generated
        .iter()
        .flat_map(|files: &Generated| files.stale_files(&args.out))
        .chain(orphans.iter().cloned())
        .collect();
    let mut out = output::stdout();
    if args.check {
        stale.iter().try_for_each(|path| {
            writeln!(out, "stale: {}", printable(&path.display().to_string()))
        })?;
    } else {
        generated
            .iter()
            .try_for_each(|files| files.write_to(&args.out))?;
        for orphan in &orphans {
            std::fs::remove_file(orphan).with_context(|| orphan.display().to_string())?;
            // This fails unless the folder is now empty.
            let _ = orphan.parent().map(std::fs::remove_dir);
        }
        let (names, state) = (
            schemas.iter().map(Schema::name).collect::<Vec<_>>(),
            if stale.is_empty() {
                "up to date"
            } else {
                "written"
            },
        );
        writeln!(
            anstream::stderr(),
            "{}: {state} in {}",
            names.join(", "),
            printable(&args.out.display().to_string())
        )?;
        if let Some(advice) = args
            .crate_name
            .as_ref()
            .and_then(|_| workspace::advice(&args.out))
        {
            writeln!(anstream::stderr(), "note: {}", printable(&advice))?;
        }
    }
    out.flush()?;
    Ok(if args.check && !stale.is_empty() {
        Outcome::FaultyInput
    } else {
        Outcome::Clean
    })
}

/// Tells what a program has to supply for the rules to be evaluated. Says whether express-ifc has some of that.
fn note_host_functions(schemas: &[Schema], has_validator: bool) -> std::io::Result<bool> {
    let known = express_ifc::rule_functions();
    let names = schemas.iter().flat_map(Schema::host_functions);
    let (of_ifc, others): (BTreeSet<_>, BTreeSet<_>) = names.partition(|name| known.contains(name));
    if !of_ifc.is_empty() {
        let done = if has_validator {
            ", as the validator does"
        } else {
            ""
        };
        writeln!(
            anstream::stderr(),
            "note: the rules call host functions; give `express_ifc::rule_functions()` to `ValidateOptions::functions`{done}"
        )?;
    }
    if !others.is_empty() {
        writeln!(
            anstream::stderr(),
            "note: the rules that call {} are not evaluated unless your program gives those to `ValidateOptions::functions`",
            Vec::from_iter(others).join(", ")
        )?;
    }
    Ok(!of_ifc.is_empty())
}

/// The stem and the text of each schema's module of property sets.
fn typed_sets(args: &Args, schemas: &[Schema]) -> anyhow::Result<Vec<(String, String)>> {
    let loader = express_evaluator::Loader::new().config(args.options.config());
    let mut modules = Vec::new();
    for schema in schemas.iter().filter(|_| !args.psets.is_empty()) {
        let mut templates = template_args::load(&args.psets, schema.name())?;
        if !args.sets.is_empty() {
            templates = templates.only(&args.sets)?;
        }
        let load = |input: express_compiler::Input| {
            loader.schema(input.root_if_declared(schema.name())).ok()
        };
        let loaded = schema_args::inputs(&args.schemas)?
            .into_iter()
            .filter_map(load)
            .find(|loaded| loaded.name() == schema.name());
        let loaded = loaded.with_context(|| {
            format!(
                "{} does not load on its own; name what it interfaces with -I",
                schema.name()
            )
        })?;
        modules.push((
            format!("{}_psets", schema.name().to_ascii_lowercase()),
            templates.generate(loaded),
        ));
    }
    Ok(modules)
}

/// `SCHEMA=PATH`
fn parse_extern(text: &str) -> Result<(String, String), &'static str> {
    let (schema, path) = text
        .split_once('=')
        .ok_or("give the schema and the path of its module, as IFC4=::ifc4")?;
    Ok((schema.to_owned(), path.to_owned()))
}

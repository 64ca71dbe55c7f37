//! `expressc fetch`.

use std::io::{self, Write};
use std::time::Duration;

use anyhow::Context;
use express_schemas::{Fetcher, Official, bundled, catalog, companions, find, official};

use crate::output::{self, Outcome, printable};

/// Download official schemas into your cache; no other command touches the network
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  expressc fetch IFC4 IFC4X2
  expressc fetch IFC4-psets      the property set templates
  expressc fetch --list

It prints the path of each file. A copy with the right digest in the cache or in a folder of
EXPRESS_SCHEMA_PATH is not downloaded again. The cache is EXPRESS_CACHE_DIR if that is set.
ALL_PROXY, HTTPS_PROXY, HTTP_PROXY, NO_PROXY and SSL_CERT_FILE are honoured.")]
pub struct Args {
    /// Names from the catalog, in any letter case
    #[arg(value_name = "NAME", required_unless_present_any = ["all", "list"])]
    names: Vec<String>,
    /// Fetch every schema of the catalog
    #[arg(long, conflicts_with = "names")]
    all: bool,
    /// Download nothing; say where each catalogued and bundled schema is
    #[arg(long, conflicts_with_all = ["names", "all"])]
    list: bool,
    /// Download NAME.exp from under this URL; the digest is checked all the same
    #[arg(long, value_name = "URL")]
    mirror: Option<String>,
    /// Give up on a download after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

pub fn run(args: Args) -> anyhow::Result<Outcome> {
    if args.list {
        list()?;
        return Ok(Outcome::Clean);
    }
    let wanted: Vec<_> = if args.all {
        catalog().iter().collect()
    } else {
        args.names
            .iter()
            .map(|name| catalogued(name))
            .collect::<Result<_, _>>()?
    };
    let mut fetcher = Fetcher::new().timeout(Duration::from_secs(args.timeout.into()));
    if let Some(mirror) = args.mirror {
        fetcher = fetcher.mirror(mirror);
    }

    let mut outcome = Outcome::Clean;
    for schema in wanted {
        let at_hand = schema.locate_verified();
        if at_hand.is_none() {
            writeln!(io::stderr(), "fetching {}", schema.name())?;
        }
        match at_hand.map_or_else(|| fetcher.fetch(schema), Ok) {
            Ok(path) => writeln!(io::stdout(), "{}", printable(&path.to_string_lossy()))?,
            Err(error) => {
                output::print_error(&error.into());
                outcome = Outcome::CouldNotRun;
            }
        }
    }
    Ok(outcome)
}

fn catalogued(name: &str) -> anyhow::Result<&'static Official> {
    official(name).with_context(|| {
        let names: Vec<_> = catalog()
            .iter()
            .chain(companions())
            .map(Official::name)
            .collect();
        format!(
            "`{name}` is not in the catalog, which has {}",
            names.join(", ")
        )
    })
}

fn list() -> io::Result<()> {
    let mut out = output::stdout();
    let official = catalog().iter().map(Official::name);
    for name in official.chain(bundled().iter().map(|schema| schema.name())) {
        let place = match find(name).as_ref().map(|found| found.path()) {
            Ok(Some(path)) => printable(&path.to_string_lossy()),
            Ok(None) => "bundled".to_owned(),
            Err(_) => "not fetched".to_owned(),
        };
        writeln!(out, "{name:12} {place}")?;
    }
    for companion in companions() {
        let place = companion.locate().map_or("not fetched".to_owned(), |path| {
            printable(&path.to_string_lossy())
        });
        writeln!(out, "{:12} {place}", companion.name())?;
    }
    out.flush()
}
